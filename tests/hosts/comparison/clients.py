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


def send_by_curl(probes: list[dict], client: str, port: int, marks: list[str]) -> list[Reply]:
    """One curl sends them all, so connections and sessions are used again."""
    identity = ["--cert", f"{client}.pem", "--key", f"{client}.key"] * (client != "nobody")
    command = ["curl", "-q"]
    for probe, mark in zip(probes, marks):
        url = probe["url"] + f"-{mark}" * ("PUT" in probe["flags"])
        command += ["-sk", "--noproxy", "*", "--max-time", str(PATIENCE), *identity, *probe["flags"],
                    "--connect-to", f"::{probe['address']}:{port}", "-H", f"X-Probe: {mark}", "-H", "X-Device: forged",
                    "-o", f"replies/{mark}", "-w", "%{http_code} %{exitcode} -%header{x-verified}\n", url, "--next"]
    lines = subprocess.run(command[:-1], capture_output=True, text=True, check=False).stdout.splitlines()
    assert len(lines) == len(probes), f"curl did not run: {command}"
    replies = []
    for line, mark in zip(lines, marks):
        status, exit_code, verified = line.split(" ", 2)
        body = Path("replies", mark)
        replies.append(Reply(body.read_text() if body.exists() else "", status, verified == "-SUCCESS", exit_code == "28"))
    return replies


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


def send_stream(probe: dict, client: str, port: int, mark: str) -> Reply:
    """Inside TLS it sends a request, or a second ClientHello for ssl_preread to find."""
    request = f"GET / HTTP/1.0\r\nX-Probe: {mark}\r\n\r\n".encode()
    try:
        with socket.create_connection((probe["address"], port), PATIENCE) as plain, \
                context_for(client, probe["tls12"]).wrap_socket(plain, server_hostname=probe["name"]) as connection:
            connection.sendall(client_hello(probe["inner_name"]) if probe["inner_name"] else request)
            return Reply(connection.recv(4096).decode(errors="replace"))
    except OSError as error:
        return Reply("", stalled=isinstance(error, TimeoutError))


def send(probes: list[dict], client: str, port: int, marks: list[str]) -> list[Reply]:
    if "url" in probes[0]:
        return send_by_curl(probes, client, port, marks)
    return [send_stream(probe, client, port, mark) for probe, mark in zip(probes, marks)]
