//! Ctrl-C, SIGTERM and other signals.

use crate::failure::Failure;

/// Resolves on the first request to stop. Requests count from this call, not from the first poll.
#[cfg(unix)]
pub(crate) fn interruption() -> Result<impl Future<Output = ()>, Failure> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut interrupt = signal(SignalKind::interrupt()).map_err(Failure::system)?;
    let mut terminate = signal(SignalKind::terminate()).map_err(Failure::system)?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

/// Makes a write past the limit on a file's size (`ulimit -f`) an error, and not the end.
pub(crate) fn survive_file_size_limit() {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        const SIGXFSZ: i32 = 25;
        // The handler stays when its stream is dropped.
        drop(signal(SignalKind::from_raw(SIGXFSZ)));
    }
}

#[cfg(windows)]
pub(crate) fn interruption() -> Result<impl Future<Output = ()>, Failure> {
    let mut interrupt = tokio::signal::windows::ctrl_c().map_err(Failure::system)?;
    Ok(async move { drop(interrupt.recv().await) })
}
