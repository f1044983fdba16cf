//! A connection that ends when it is evicted, makes no call in time, or falls silent.

use std::io::{self, IoSlice};
use std::pin::Pin;
use std::sync::atomic::Ordering;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::sync::oneshot;
use tokio::time::{Instant, Sleep};
use tonic::transport::server::Connected;

use super::Pass;

/// Time is counted in these, so that a coordinator that was itself held up blames nobody for it.
const TICK: Duration = Duration::from_secs(5);
const TICKS_TO_CALL: u32 = 2;
/// On a slow link the system's buffers take minutes to drain, and nothing shows until they have.
const TICKS_OF_SILENCE: u32 = 60;

pub(crate) trait Io: AsyncRead + AsyncWrite + Unpin + Send + 'static {}

impl<T: AsyncRead + AsyncWrite + Unpin + Send + 'static> Io for T {}

pub(crate) struct Guarded {
    io: Box<dyn Io>,
    pass: Pass,
    evicted: Option<oneshot::Receiver<()>>,
    is_over: bool,
    tick: Pin<Box<Sleep>>,
    age: u32,
    /// Ticks since a byte went either way.
    silence: u32,
}

impl Guarded {
    pub(super) fn new(io: Box<dyn Io>, pass: Pass, evicted: oneshot::Receiver<()>) -> Self {
        let tick = Box::pin(tokio::time::sleep(TICK));
        Self { io, pass, evicted: Some(evicted), is_over: false, tick, age: 0, silence: 0 }
    }

    fn check(&mut self, context: &mut Context<'_>) -> io::Result<Pin<&mut dyn Io>> {
        if let Some(evicted) = &mut self.evicted
            && let Poll::Ready(order) = Pin::new(evicted).poll(context)
        {
            self.is_over |= order.is_ok();
            self.evicted = None;
        }
        while self.tick.as_mut().poll(context).is_ready() {
            self.tick.as_mut().reset(Instant::now() + TICK);
            (self.age, self.silence) = (self.age.saturating_add(1), self.silence + 1);
            let has_called = self.pass.0.has_called.load(Ordering::Relaxed);
            self.is_over |= self.age >= TICKS_TO_CALL && !has_called;
            self.is_over |= self.silence >= TICKS_OF_SILENCE;
        }
        if self.is_over { Err(io::ErrorKind::TimedOut.into()) } else { Ok(Pin::new(&mut *self.io)) }
    }

    fn moved<T>(&mut self, outcome: io::Result<T>) -> Poll<io::Result<T>> {
        self.silence = 0;
        Poll::Ready(outcome)
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // That gives up its place.
        self.pass.admit();
    }
}

impl Connected for Guarded {
    type ConnectInfo = Pass;

    fn connect_info(&self) -> Pass {
        self.pass.clone()
    }
}

impl AsyncRead for Guarded {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let read = ready!(self.check(context)?.poll_read(context, buffer));
        self.moved(read)
    }
}

impl AsyncWrite for Guarded {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let written = ready!(self.check(context)?.poll_write(context, bytes));
        self.moved(written)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let written = ready!(self.check(context)?.poll_write_vectored(context, slices));
        self.moved(written)
    }

    fn is_write_vectored(&self) -> bool {
        self.io.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.io).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.io).poll_shutdown(context)
    }
}
