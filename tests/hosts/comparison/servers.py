"""Runs sites in three nginx: with dance, with ssl_verify_client and no module, and as their back ends."""
import contextlib
import os
import shlex
import signal
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from sites import Site, render

TEMPORARY = "".join(f"{kind}_temp_path temp; " for kind in ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"])
MAIN = "daemon off; error_log stderr notice; worker_rlimit_nofile 4096; events { worker_connections 4000; }\n"
STREAM_MODULE = "load_module /usr/lib/nginx/modules/ngx_stream_module.so;\n"


def front(sites: list[Site], with_dance: bool, port: int) -> str:
    both = f"""ssl_protocols TLSv1.2 TLSv1.3; ssl_certificate server.pem; ssl_certificate_key server.key;
        <dance_allow .example.com; dance_unsignalled on; dance_resolver {os.environ['RESOLVER']};
        dance_trust_anchor anchor; dance_dns_timeout 20s;|ssl_client_certificate ca.pem;>"""
    text = f"""{STREAM_MODULE} <load_module {os.environ['MODULE']};|> {MAIN}
        http {{ {both} {TEMPORARY} access_log off; default_type text/html; root $DIR/none;
            map "" $device {{ default "<$dance_name|>"; volatile; }}
            proxy_set_header X-Device $device;
            add_header X-Verified $ssl_client_verify always;
            {''.join(site.http for site in sites)} }}
        stream {{ {both} {''.join(site.stream for site in sites)} }}"""
    return render(text, with_dance, port)


def back_ends(sites: list[Site]) -> str:
    return f"""{MAIN} http {{ {TEMPORARY}
        log_format hits '$http_x_probe $server_addr $http_x_device';
        server {{
            {''.join(f'listen unix:$DIR/{tag}; ' for site in sites for tag in site.tags)}
            access_log hits hits;
            add_header X-Accel-Redirect $http_x_then;
            add_header X-Tag $server_addr always;
            default_type text/html;
            return 200 done;
        }} }}"""


@contextlib.contextmanager
def running(name: str, configuration: str, environment: str = "") -> Iterator[None]:
    """It ends gracefully, so that what outlives a reply, such as a post_action, has run."""
    log = Path(f"{name}.log")
    Path(f"{name}.conf").write_text(configuration.replace("$DIR", os.getcwd()))
    with log.open("w") as output:
        nginx = subprocess.Popen(["env", *shlex.split(environment), "nginx", "-p", os.getcwd(), "-c", f"{name}.conf",
                                  "-e", "stderr", "-g", f"pid {name}.pid;"], stdout=output, stderr=output)
    try:
        while "start worker process " not in log.read_text(errors="replace"):
            assert nginx.poll() is None, log.read_text()
            time.sleep(0.02)
        yield
        nginx.send_signal(signal.SIGQUIT)
        nginx.wait(60)
    finally:
        nginx.terminate()
        nginx.wait()
    assert "exited on signal" not in log.read_text(errors="replace"), f"a worker of {name} crashed"


def write_files(texts: dict[str, str]) -> None:
    for name, text in texts.items():
        path = Path("files", name.lstrip("/"))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


@contextlib.contextmanager
def serving(sites: list[Site], dance_port: int, ca_port: int) -> Iterator[None]:
    for site in sites:
        write_files(site.files)
    with running("back", back_ends(sites)), running("ca", front(sites, False, ca_port)), \
            running("dance", front(sites, True, dance_port), os.environ["NGINX_ENVIRONMENT"]):
        yield
