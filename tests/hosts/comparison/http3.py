"""An HTTP/3 client, on aioquic. Debian 13's curl now and then stalls on a connection's second request,
against any nginx.

As a command, `http3.py ADDRESS:PORT FIXTURE HOST...` asks each host at once, and prints the statuses.
"""
import contextlib
import socket
import ssl
import sys
import time
from dataclasses import dataclass, field

from aioquic.h3.connection import H3_ALPN, H3Connection
from aioquic.quic.configuration import QuicConfiguration
from aioquic.quic.connection import QuicConnection
from aioquic.quic.events import ConnectionTerminated, StreamReset


@dataclass
class Response:
    headers: dict[bytes, bytes] = field(default_factory=dict)
    body: bytes = b""
    ended: bool = False
    reset_code: int | None = None


class Connection:
    def __init__(self, address: tuple[str, int], name: str | None, client: str):
        configuration = QuicConfiguration(alpn_protocols=H3_ALPN, server_name=name, verify_mode=ssl.CERT_NONE)
        if client != "nobody":
            configuration.load_cert_chain(f"{client}.pem", f"{client}.key")
        self.address, self.socket = address, socket.socket(type=socket.SOCK_DGRAM)
        self.socket.connect(address)
        self.quic = QuicConnection(configuration=configuration)
        self.quic.connect(address, time.monotonic())
        self.http = H3Connection(self.quic)
        self.responses: dict[int, Response] = {}
        self.is_closed = False

    def ask(self, method: str, host: str, path: str, headers: dict[str, str]) -> Response:
        stream = self.quic.get_next_available_stream_id()
        fields = {":method": method, ":scheme": "https", ":authority": host, ":path": path, **headers}
        self.http.send_headers(stream, [(name.encode(), value.encode()) for name, value in fields.items()], True)
        return self.responses.setdefault(stream, Response())

    def flush(self) -> None:
        for datagram, _ in self.quic.datagrams_to_send(time.monotonic()):
            self.socket.send(datagram)

    def take_events(self) -> None:
        while event := self.quic.next_event():
            self.is_closed |= isinstance(event, ConnectionTerminated)
            if isinstance(event, StreamReset) and event.stream_id in self.responses:
                self.responses[event.stream_id].ended = True
                self.responses[event.stream_id].reset_code = event.error_code
            for part in self.http.handle_event(event):
                response = self.responses[part.stream_id]
                response.headers.update(getattr(part, "headers", []))
                response.body += getattr(part, "data", b"")
                response.ended |= part.stream_ended

    def wait(self, patience: float) -> bool:
        """For every response, or for the server to close. False if neither comes."""
        deadline = time.monotonic() + patience
        while not self.is_closed and not all(response.ended for response in self.responses.values()):
            self.flush()
            if time.monotonic() > deadline:
                return False
            timer = self.quic.get_timer()
            self.socket.settimeout(max(0.001, min(timer, deadline) - time.monotonic()))
            with contextlib.suppress(TimeoutError):
                self.quic.receive_datagram(self.socket.recv(65536), self.address, time.monotonic())
            if time.monotonic() >= self.quic.get_timer():
                self.quic.handle_timer(time.monotonic())
            self.take_events()
        return True

    def close(self) -> None:
        self.quic.close()
        self.flush()
        self.socket.close()


if __name__ == "__main__":
    server, _, port = sys.argv[1].rpartition(":")
    with contextlib.closing(Connection((server, int(port)), None, sys.argv[2])) as connection:
        asked = [connection.ask("GET", host, "/", {}) for host in sys.argv[3:]]
        connection.wait(120)
    for each in asked:
        print(each.headers[b":status"].decode() if each.headers else f"reset {each.reset_code}")
