//! The problems that this process has in memory, by hash. A client, a coordinator and a worker in
//! one process find a problem here, and so neither send it nor hold it twice.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use syncroute_model::Problem;

static SHELF: Mutex<BTreeMap<String, Weak<Problem>>> = Mutex::new(BTreeMap::new());

/// It stays for as long as the copy that this returns is held. That is an earlier one if there is
/// one, so `hash` must be the problem's own.
pub fn put(hash: &str, problem: Arc<Problem>) -> Arc<Problem> {
    let mut shelf = SHELF.lock().unwrap_or_else(PoisonError::into_inner);
    shelf.get(hash).and_then(Weak::upgrade).unwrap_or_else(|| {
        shelf.retain(|_, problem| problem.strong_count() > 0);
        shelf.insert(hash.into(), Arc::downgrade(&problem));
        problem
    })
}

pub fn get(hash: &str) -> Option<Arc<Problem>> {
    SHELF.lock().unwrap_or_else(PoisonError::into_inner).get(hash)?.upgrade()
}
