//! A link to a coordinator that counts its bytes, and may be slow.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread::spawn;
use std::time::Duration;

pub(crate) struct Relay {
    pub(crate) address: String,
    /// To the coordinator, and from it.
    bytes: [Arc<AtomicUsize>; 2],
}

impl Relay {
    /// Each direction passes `bits_a_second`, after a queue with no limit.
    pub(crate) fn to(coordinator: &str, bits_a_second: f64) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let relay =
            Self { address: listener.local_addr().unwrap().to_string(), bytes: Default::default() };
        let (coordinator, [up, down]) = (coordinator.to_owned(), relay.bytes.clone());
        spawn(move || {
            for near in listener.incoming().flatten() {
                let Ok(far) = TcpStream::connect(&coordinator) else { continue };
                pass(
                    near.try_clone().unwrap(),
                    far.try_clone().unwrap(),
                    bits_a_second,
                    up.clone(),
                );
                pass(far, near, bits_a_second, down.clone());
            }
        });
        relay
    }

    /// Since this was last called.
    pub(crate) fn take_bytes(&self) -> [usize; 2] {
        self.bytes.each_ref().map(|bytes| bytes.swap(0, Ordering::SeqCst))
    }
}

fn pass(mut from: TcpStream, mut to: TcpStream, bits_a_second: f64, bytes: Arc<AtomicUsize>) {
    let (queue, queued) = mpsc::channel::<Vec<u8>>();
    spawn(move || {
        let mut piece = [0; 8_192];
        while let Ok(size @ 1..) = from.read(&mut piece) {
            bytes.fetch_add(size, Ordering::SeqCst);
            let _ = queue.send(piece[..size].to_vec());
        }
    });
    to.set_nodelay(true).unwrap();
    spawn(move || {
        for piece in queued {
            std::thread::sleep(Duration::from_secs_f64(8.0 * piece.len() as f64 / bits_a_second));
            if to.write_all(&piece).is_err() {
                break;
            }
        }
        let _ = to.shutdown(Shutdown::Both);
    });
}
