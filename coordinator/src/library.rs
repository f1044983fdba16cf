//! The problems that are in memory, so that jobs on one problem share it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, Weak};

use syncroute_model::Problem;
use syncroute_proto::shelf;
use tonic::Status;

use crate::lock::lock;
use crate::store::{Fault, Store, problems};
use crate::submission::Subject;

/// The hash in the store, and whether it is for jobs that only bound the fleet.
type Key = (String, bool);

#[derive(Default)]
pub(crate) struct Library {
    /// A problem leaves memory with the last job that uses it.
    in_use: Mutex<HashMap<Key, Weak<Subject>>>,
    /// Those that are in no store. Copying them into one that is in memory would gain nothing.
    pinned: Mutex<HashMap<Key, Arc<Subject>>>,
}

impl Library {
    /// Returns the copy that is in use already, if there is one.
    pub(crate) fn share(&self, key: Key, subject: Arc<Subject>) -> Arc<Subject> {
        let mut in_use = lock(&self.in_use);
        in_use.get(&key).and_then(Weak::upgrade).unwrap_or_else(|| {
            in_use.retain(|_, subject| subject.strong_count() > 0);
            in_use.insert(key, Arc::downgrade(&subject));
            subject
        })
    }

    pub(crate) fn pin(&self, key: Key, subject: Arc<Subject>) {
        lock(&self.pinned).insert(key, subject);
    }

    /// Lets go of the pinned problems that no job uses.
    pub(crate) fn sweep(&self, store: &Store) {
        let is_used = |hash: &str| store.read(|db| problems::is_used(db, hash)).unwrap_or(true);
        lock(&self.pinned).retain(|(hash, _), _| is_used(hash));
    }

    pub(crate) fn get(&self, store: &Store, key: Key) -> Result<Arc<Subject>, Fault> {
        if let Some(subject) = lock(&self.in_use).get(&key).and_then(Weak::upgrade) {
            return Ok(subject);
        }
        let refused = |cause: String| {
            Status::failed_precondition(format!("the stored problem is refused: {cause}"))
        };
        let problem = match shelf::get(&key.0) {
            Some(problem) => problem,
            None => {
                let wire = store.read(|db| problems::get(db, &key.0))?;
                Arc::new(Problem::try_from(wire).map_err(|error| refused(error.to_string()))?)
            }
        };
        let subject = Subject::of(problem, key.0.clone(), key.1).map_err(refused)?;
        Ok(self.share(key, Arc::new(subject)))
    }
}
