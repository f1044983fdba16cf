//! Lets the process end while a thread is still inside a C++ library.

use std::sync::atomic::{AtomicUsize, Ordering};

static GUARDS: AtomicUsize = AtomicUsize::new(0);

/// While one exists, an exit skips the destructors of C++ statics, which a running solver may be
/// reading. The exit code is kept. This works with glibc, and does nothing elsewhere.
#[derive(Debug)]
pub struct ExitGuard(());

impl ExitGuard {
    pub fn hold() -> Self {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        glibc::register();
        GUARDS.fetch_add(1, Ordering::SeqCst);
        Self(())
    }
}

impl Drop for ExitGuard {
    fn drop(&mut self) {
        GUARDS.fetch_sub(1, Ordering::SeqCst);
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc {
    use std::ffi::{c_int, c_void};
    use std::sync::Once;

    use super::{GUARDS, Ordering};

    unsafe extern "C" {
        fn on_exit(handler: extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
        safe fn _exit(code: c_int) -> !;
    }

    /// Rust has flushed standard output by the time this runs.
    extern "C" fn leave_at_once(code: c_int, _: *mut c_void) {
        if GUARDS.load(Ordering::SeqCst) > 0 {
            _exit(code);
        }
    }

    /// Handlers run last first, so this one runs before those registered at start-up.
    pub(super) fn register() {
        static REGISTERED: Once = Once::new();
        // SAFETY: the handler is a plain function that ignores its argument.
        REGISTERED.call_once(|| _ = unsafe { on_exit(leave_at_once, std::ptr::null_mut()) });
    }
}
