"""Sends a site's probes as one client. Each gives a Reply."""
import contextlib
import functools
import socket
import ssl
import subprocess
from dataclasses import dataclass
from pathlib import Path

PATIENCE = 15


@dataclass
class Reply:
    text: str
    status: str = ""
    ca_verified: bool = False
    stalled: bool = False


def headers_of(probe: dict, mark: str) -> dict[str, str]:
    return {**probe["headers"], "x-probe": mark, "x-device": "forged"}


def curl_flags(probe: dict, mark: str) -> list[str]:
    flags = [f"--http{probe['protocol']}", "-X", probe["method"], "-H", f"host: {probe['host']}"]
    flags += [word for name, value in headers_of(probe, mark).items() for word in ("-H", f"{name}: {value}")]
    # curl can lose a reply if nginx resets the stream that its body is on, so only HTTP/1.1 has one.
    flags += ["-d", "body"] * (probe["method"] != "GET" and probe["protocol"] == "1.1")
    return flags + ["--tls-max", "1.2"] * probe["tls12"] + [f"{probe['scheme']}://{probe['name']}{probe['path']}"]


def send_by_curl(probes: tuple[dict, ...], client: str, port: int, marks: tuple[str, ...]) -> list[Reply]:
    """One curl sends them all, so connections and sessions are used again."""
    identity = ["--cert", f"{client}.pem", "--key", f"{client}.key"] * (client != "nobody")
    command = ["curl", "-q"]
    for probe, mark in zip(probes, marks):
        command += ["-sk", "--noproxy", "*", "--max-time", str(PATIENCE), *identity, *curl_flags(probe, mark),
                    "--connect-to", f"::{probe['address']}:{port}", "-o", f"replies/{mark}",
                    "-w", "%{http_code} %{exitcode} -%header{x-verified}\n", "--next"]
    lines = subprocess.run(command[:-1], capture_output=True, text=True, check=False).stdout.splitlines()
    assert len(lines) == len(probes), f"curl did not run: {command}"
    replies = []
    for line, mark in zip(lines, marks):
        status, exit_code, verified = line.split(" ", 2)
        body = Path("replies", mark)
        replies.append(Reply(body.read_text() if body.exists() else "", status, verified == "-SUCCESS", exit_code == "28"))
    return replies


def send_by_quic(probes: tuple[dict, ...], client: str, port: int, marks: tuple[str, ...]) -> list[Reply]:
    """Probes with the same SNI are sent at once, on one connection."""
    import http3  # only where nginx has HTTP/3, since Debian 12 lacks aioquic
    replies = {}
    for name in {probe["name"] for probe in probes}:
        address = probes[0]["address"]
        with contextlib.closing(http3.Connection((address, port), None if name == address else name, client)) as connection:
            asked = {mark: connection.ask(probe["method"], probe["host"], probe["path"], headers_of(probe, mark))
                     for probe, mark in zip(probes, marks) if probe["name"] == name}
            finished = connection.wait(PATIENCE)
        for mark, response in asked.items():
            replies[mark] = Reply(response.body.decode(), response.headers.get(b":status", b"000").decode(),
                                  response.headers.get(b"x-verified") == b"SUCCESS", not finished and not response.ended)
    return [replies[mark] for mark in marks]


@functools.cache
def context_for(client: str, tls12: bool) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    if tls12:
        context.maximum_version = ssl.TLSVersion.TLSv1_2
    if client != "nobody":
        context.load_cert_chain(f"{client}.pem", f"{client}.key")
    return context


def client_hello(name: str) -> bytes:
    sent = ssl.MemoryBIO()
    with contextlib.suppress(ssl.SSLWantReadError):
        context_for("nobody", False).wrap_bio(ssl.MemoryBIO(), sent, server_hostname=name).do_handshake()
    return sent.read()


def shake_hands(probe: dict, client: str, port: int) -> ssl.SSLSocket:
    """A connection that is taken over has a second handshake after the client's, with no certificate."""
    plain = socket.create_connection((probe["address"], port), PATIENCE)
    # Under TLS 1.3, tickets would come between the two.
    connection = context_for(client, probe["tls12"] or probe["taken_over"]).wrap_socket(plain, server_hostname=probe["name"])
    if not probe["taken_over"]:
        return connection
    plain = socket.socket(fileno=connection.detach())
    plain.settimeout(PATIENCE)
    return context_for("nobody", False).wrap_socket(plain)


def send_stream(probe: dict, client: str, port: int, mark: str) -> Reply:
    """Inside TLS it sends a request, or a second ClientHello for ssl_preread to find."""
    request = f"GET / HTTP/1.0\r\nX-Probe: {mark}\r\n\r\n".encode()
    try:
        with shake_hands(probe, client, port) as connection:
            connection.sendall(client_hello(probe["inner_name"]) if probe["inner_name"] else request)
            return Reply(connection.recv(4096).decode(errors="replace"))
    except OSError as error:
        return Reply("", stalled=isinstance(error, TimeoutError))


def send(probes: list[dict], client: str, port: int, marks: list[str]) -> list[Reply]:
    if "protocol" not in probes[0]:
        return [send_stream(probe, client, port, mark) for probe, mark in zip(probes, marks)]
    replies = {}
    for sender, protocols in (send_by_curl, ["1.1", "2"]), (send_by_quic, ["3"]):
        if its_own := [pair for pair in zip(probes, marks) if pair[0]["protocol"] in protocols]:
            its_probes, its_marks = zip(*its_own)
            replies.update(zip(its_marks, sender(its_probes, client, port, its_marks)))
    return [replies[mark] for mark in marks]
