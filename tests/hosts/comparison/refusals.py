"""Walks mazes as a stranger, and as a device. ../nginx-refusals.test sets the scene.

Most requests have no TLS, which is fast. The others wait for a lookup, and that must change nothing:
an impostor is answered as a client with no TLS is, and a device as it is by nginx with no module.
"""
import os
import re
import socket
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import clients
import mazes
import servers

MAZES_AT_ONCE, REQUESTS_EACH = 250, 16
STALLED = "stalled"


@dataclass(frozen=True)
class Request:
    host: str
    mark: str
    text: str


def configuration(texts: list[str]) -> str:
    return f"""load_module {os.environ['MODULE']}; {servers.MAIN} http {{ {servers.TEMPORARY}
        dance_allow .example.com; dance_resolver {os.environ['RESOLVER']}; dance_trust_anchor anchor;
        dance_unsignalled on; ssl_protocols TLSv1.3; ssl_certificate server.pem; ssl_certificate_key server.key;
        root $DIR/files; default_type text/html; access_log off; error_log stderr crit;
        server_names_hash_max_size 8192; log_format hits $http_x_probe;
        server {{ listen unix:$DIR/guarded; access_log hits hits; set $kept ""; return 200 reached; }}
        server {{ listen unix:$DIR/open; add_header X-Accel-Redirect $http_x_then; return 200; }}
        {''.join(texts)} }}"""


def without_module(text: str) -> str:
    return re.sub(r"\b(load_module|dance\w*) [^;]*;| listen unix:\$DIR/tls ssl;|ssl_\w+ [^;]*;", "", text)


def connect(client: str | None, host: str) -> socket.socket:
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(clients.PATIENCE)
    connection.connect("tls" if client else "plain")
    return clients.context_for(client, False).wrap_socket(connection, server_hostname=host) if client else connection


def body_of_reply(request: Request, client: str | None = None) -> str:
    with connect(client, request.host) as connection:
        connection.sendall(request.text.encode())
        reply = b""
        try:
            while more := connection.recv(65536):
                reply += more
        except TimeoutError:
            return STALLED
        except ConnectionResetError:
            pass
    return reply.partition(b"\r\n\r\n")[2].decode()


def stored_files() -> dict[str, str]:
    return {f"/{path.relative_to('files')}": path.read_text() for path in Path("files").rglob("*") if path.is_file()}


def walk(seeds: list[str]) -> Iterator[tuple[str, str]]:
    """For each request, how it ended, and how to repeat it."""
    all_mazes = {f"m{seed}": mazes.Maze(seed) for seed in seeds}
    texts = {host: maze.server(host) for host, maze in all_mazes.items()}
    requests = [Request(host, f"{host}-{n}", maze.request(host, f"{host}-{n}"))
                for host, maze in all_mazes.items() for n in range(REQUESTS_EACH)]
    with_tls = requests[::REQUESTS_EACH]
    # A device's would change the files, and the marks of its requests must not count as a stranger's.
    of_device = {request: Request(request.host, "device", request.text.replace(request.mark, "device"))
                 for request in with_tls if not request.text.startswith(("PUT", "DELETE"))}
    whole = configuration(list(texts.values()))
    with servers.running("stock", f"worker_shutdown_timeout 1ms; {without_module(whole)}"):
        stock = {request: body_of_reply(own) for request, own in of_device.items()}
    stock = {request: body for request, body in stock.items() if body != STALLED}  # nginx can by itself
    with servers.running("dance", whole, os.environ["NGINX_ENVIRONMENT"]):
        stranger = {request: body_of_reply(request) for request in requests}
        impostor = {request: body_of_reply(request, "impostor") for request in with_tls}
        device = {request: body_of_reply(of_device[request], "device") for request in stock}
    hits = set(Path("hits").read_text().split())
    for request, body in stranger.items():
        yield ("FAIL: reached a back end" if request.mark in hits
               else "FAIL: read a secret" if mazes.SECRET in body
               else "FAIL: stalled" if body == STALLED
               else "FAIL: a lookup changed the reply" if impostor.get(request, body) != body
               else "FAIL: a device is not served as by stock nginx" if device.get(request) != stock.get(request)
               else "got an error page" if mazes.PAGE in body else "got nothing",
               f"{texts[request.host]}{request.text!r}\n")


def main() -> int:
    servers.write_files(mazes.files())
    for path in "files", *Path("files").rglob("*"):
        os.chmod(path, 0o777)
    seed, count, endings = os.environ.get("DANCE_SEED", "1"), int(os.environ.get("DANCE_SITES", "1000")), Counter()
    for first in range(0, count, MAZES_AT_ONCE):
        for ending, story in walk([f"{seed}.{n}" for n in range(first, min(first + MAZES_AT_ONCE, count))]):
            endings[ending] += 1
            if ending.startswith("FAIL") and endings[ending] == 1:
                print(f"{ending}, in\n{story}")
    endings["FAIL: the files were changed"] += stored_files() != mazes.files()
    for ending, times in sorted((+endings).items()):
        print(f"{times:6} {ending}")
    return 1 if any(ending.startswith("FAIL") for ending in +endings) or not endings["got an error page"] else 0


if __name__ == "__main__":
    sys.exit(main())
