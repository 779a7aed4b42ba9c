"""Two devices hold a request on each journey, and one is then revoked. ../nginx-revocations.test sets the scene."""
import os
import resource
import select
import socket
import ssl
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator

import clients
import servers
from journeys import Journey

JOURNEYS_AT_ONCE = 500
LUA_MODULES = "".join(f"load_module /usr/lib/nginx/modules/{name}_module.so; " for name in ["ndk_http", "ngx_http_lua"])
LUA_SERVER = "server { listen unix:$DIR/unrelated; server_rewrite_by_lua_block { } }"


def configuration(journeys: list[Journey], with_lua: bool) -> str:
    return f"""load_module {os.environ['MODULE']}; {LUA_MODULES * with_lua} worker_shutdown_timeout 1ms;
        {servers.MAIN} http {{ {servers.TEMPORARY}
        dance_allow .example.com; dance_resolver {os.environ['RESOLVER']}; dance_trust_anchor anchor; dance_dns_timeout 20s;
        dance_unsignalled on; ssl_protocols TLSv1.3; ssl_certificate server.pem; ssl_certificate_key server.key;
        root $DIR/none; access_log off; error_log stderr crit; server_names_hash_max_size 8192;
        recursive_error_pages on; proxy_buffering off; client_body_timeout 10m; proxy_read_timeout 10m;
        server {{ listen unix:$DIR/endless; limit_rate_after 500; limit_rate 1; return 200 {'x' * 3000}; }}
        server {{ listen unix:$DIR/redirecting; add_header X-Accel-Redirect $http_x_then; return 200; }}
        server {{ listen unix:$DIR/tls ssl; }} {LUA_SERVER * with_lua}
        {''.join(journey.text for journey in journeys)} }}"""


def send(journey: Journey, device: str, is_whole: bool = True) -> ssl.SSLSocket:
    plain = socket.socket(socket.AF_UNIX)
    plain.settimeout(clients.PATIENCE)
    plain.connect("tls")
    connection = clients.context_for(device, False).wrap_socket(plain, server_hostname=journey.host)
    method = "GET /s0 HTTP/1.0" if is_whole else "POST /s0 HTTP/1.0\r\nContent-Length: 1"
    connection.sendall(f"{method}\r\nHost: {journey.host}\r\n\r\n".encode())
    return connection


def is_open(connection: ssl.SSLSocket) -> bool:
    """It reads nothing, since Python can take one connection's TLS error for the next one's."""
    closing = select.poll()
    closing.register(connection, select.POLLRDHUP)
    return not closing.poll(0)


def is_served(connection: ssl.SSLSocket, rest: bytes = b"") -> bool:
    if not is_open(connection):
        return False
    connection.sendall(rest)
    return connection.recv(4096).startswith(b"HTTP/1.1 200")


def publish(*devices: str) -> None:
    with open("records", "w", encoding="ascii") as records:
        subprocess.run([os.environ["DANCE"], "record", "--ttl", "1", *(f"{name}.pem" for name in devices)], stdout=records, check=True)
    subprocess.run([os.environ["LAB"], "start", os.getcwd()], check=True)


def await_closing(connections: list[ssl.SSLSocket]) -> None:
    end = time.monotonic() + clients.PATIENCE
    while any(map(is_open, connections)) and time.monotonic() < end:
        time.sleep(0.1)
    time.sleep(2)  # for any that should not close to do so


def travel(journeys: list[Journey], with_lua: bool) -> Iterator[tuple[str, Journey]]:
    publish("lasting", "revoked")
    with servers.running("dance", configuration(journeys, with_lua), os.environ["NGINX_ENVIRONMENT"]):
        late = {journey: send(journey, "revoked", False) for journey in journeys if journey.is_refused_if_late()}
        lasting, revoked = ({journey: send(journey, device) for journey in journeys} for device in ("lasting", "revoked"))
        served = {journey for journey in journeys if is_served(lasting[journey]) and is_served(revoked[journey])}
        publish("lasting")
        await_closing([revoked[journey] for journey in journeys if journey.is_rechecked()])
        for journey in journeys:
            stays = is_open(revoked[journey])
            yield ("FAIL: a device is not served" if journey not in served
                   else "FAIL: a device in good standing is closed" if not is_open(lasting[journey])
                   else "FAIL: a revoked device stays" if stays and journey.is_rechecked()
                   else "FAIL: closed where nothing is rechecked" if not stays and journey.is_left_alone()
                   else "stayed" if stays else "closed"), journey
        for journey, connection in late.items():
            yield "FAIL: a revoked device comes in late" if is_served(connection, b"x") else "refused late", journey
        for connection in *late.values(), *lasting.values(), *revoked.values():
            connection.close()


def main() -> int:
    resource.setrlimit(resource.RLIMIT_NOFILE, (4096, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
    seed, count, endings = os.environ.get("DANCE_SEED", "1"), int(os.environ.get("DANCE_SITES", "500")), Counter()
    for first in range(0, count, JOURNEYS_AT_ONCE):
        journeys = [Journey(f"{seed}.{n}") for n in range(first, min(first + JOURNEYS_AT_ONCE, count))]
        for with_lua in False, True:
            for ending, journey in travel(journeys, with_lua):
                endings[ending] += 1
                if ending.startswith("FAIL") and endings[ending] == 1:
                    print(f"{ending}, {'with' if with_lua else 'without'} Lua, in\n{journey.text}")
    for ending, times in sorted(endings.items()):
        print(f"{times:6} {ending}")
    return 0 if set(endings) == {"closed", "stayed", "refused late"} else 1


if __name__ == "__main__":
    sys.exit(main())
