"""A relay on loopback that delays every byte, as distance would."""

import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from socketserver import BaseRequestHandler, ThreadingTCPServer
from threading import Thread


@contextmanager
def relay(port: int, delay: float) -> Iterator[int]:
    """A port that leads to `port`, `delay` seconds away in each direction."""

    class Connection(BaseRequestHandler):
        def handle(self) -> None:
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)) as onward:
                back = Thread(target=carry, args=(onward, self.request, delay), daemon=True)
                back.start()
                carry(self.request, onward, delay)
                back.join()

    with ThreadingTCPServer(("127.0.0.1", 0), Connection) as server:
        server.daemon_threads = True
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()


def carry(source: socket.socket, sink: socket.socket, delay: float) -> None:
    """Reads on while earlier bytes wait, so that the delay does not limit the rate."""
    underway: SimpleQueue[tuple[float, bytes]] = SimpleQueue()

    def read() -> None:
        with suppress(OSError):
            while chunk := source.recv(1 << 16):
                underway.put((time.monotonic() + delay, chunk))
        underway.put((0, b""))

    Thread(target=read, daemon=True).start()
    with suppress(OSError):
        sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for due, chunk in iter(underway.get, (0, b"")):
            time.sleep(max(0, due - time.monotonic()))
            sink.sendall(chunk)
        sink.shutdown(socket.SHUT_WR)
