"""Walks mazes as a stranger, with no TLS and with a key that takes a lookup to refuse.

../nginx-refusals.test sets the scene.
"""
import contextlib
import os
import socket
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import clients
import mazes
import servers

MAZES_AT_ONCE, REQUESTS_EACH, WITH_TLS_EACH = 250, 16, 1


def configuration(texts: list[str]) -> str:
    return f"""load_module {os.environ['MODULE']}; {servers.MAIN} http {{ {servers.TEMPORARY}
        dance_allow .example.com; dance_resolver {os.environ['RESOLVER']}; dance_trust_anchor anchor;
        dance_unsignalled on; ssl_protocols TLSv1.3; ssl_certificate server.pem; ssl_certificate_key server.key;
        root $DIR/files; default_type text/html; access_log off; error_log stderr crit;
        server_names_hash_max_size 8192; log_format hits $http_x_probe;
        server {{ listen unix:$DIR/guarded; access_log hits hits; set $kept ""; return 200; }}
        server {{ listen unix:$DIR/open; add_header X-Accel-Redirect $http_x_then; return 200; }}
        {''.join(texts)} }}"""


def connect(listener: str, name: str) -> socket.socket:
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(clients.PATIENCE)
    connection.connect(listener)
    return clients.context_for("impostor", False).wrap_socket(connection, server_hostname=name) if listener == "tls" else connection


def body_of_reply(listener: str, name: str, request: str) -> str:
    with connect(listener, name) as connection:
        connection.sendall(request.encode())
        reply = b""
        with contextlib.suppress(ConnectionResetError):
            while more := connection.recv(65536):
                reply += more
    return reply.partition(b"\r\n\r\n")[2].decode()


def stored_files() -> dict[str, str]:
    return {f"/{path.relative_to('files')}": path.read_text() for path in Path("files").rglob("*") if path.is_file()}


def walk(seeds: list[str]) -> Iterator[tuple[str, str]]:
    """For each request, how it ended, and how to repeat it."""
    all_mazes = [mazes.Maze(seed) for seed in seeds]
    texts = [maze.server(f"m{n}") for n, maze in enumerate(all_mazes)]
    requests = {f"{n}-{i}": (n, maze.request(f"m{n}", f"{n}-{i}")) for n, maze in enumerate(all_mazes) for i in range(REQUESTS_EACH)}
    Path("hits").unlink(missing_ok=True)
    with servers.running("dance", configuration(texts), os.environ["NGINX_ENVIRONMENT"]):
        bodies = {mark: body_of_reply("plain", f"m{n}", request) for mark, (n, request) in requests.items()}
        after_wait = {mark: body_of_reply("tls", f"m{n}", request) for mark, (n, request) in requests.items()
                      if int(mark.split("-")[1]) < WITH_TLS_EACH}
    hits = set(Path("hits").read_text().split())
    for mark, (n, request) in requests.items():
        yield ("FAIL: reached a back end" if mark in hits else "FAIL: read a secret" if mazes.SECRET in bodies[mark]
               else "FAIL: a lookup changed the reply" if after_wait.get(mark, bodies[mark]) != bodies[mark]
               else "got an error page" if mazes.PAGE in bodies[mark] else "got nothing",
               f"maze {seeds[n]}\n{texts[n]}{request!r}\n")


def main() -> int:
    servers.write_files(mazes.files())
    for folder in "files", *Path("files").rglob("*"):
        os.chmod(folder, 0o777)
    seed, count, endings = os.environ.get("DANCE_SEED", "1"), int(os.environ.get("DANCE_SITES", "2000")), Counter()
    for first in range(0, count, MAZES_AT_ONCE):
        for ending, story in walk([f"{seed}.{n}" for n in range(first, min(first + MAZES_AT_ONCE, count))]):
            endings[ending] += 1
            if ending.startswith("FAIL") and endings[ending] == 1:
                print(f"{ending}, in {story}")
    endings["FAIL: the files were changed"] += stored_files() != mazes.files()
    for ending, times in sorted((+endings).items()):
        print(f"{times:6} {ending}")
    return 1 if any(ending.startswith("FAIL") for ending in +endings) or not endings["got an error page"] else 0


if __name__ == "__main__":
    sys.exit(main())
