"""Makes random nginx sites, each in two versions: guarded by dance, and by ssl_verify_client.

A site's text has $PORT where its listeners' port goes, and <DANCE TEXT|CA TEXT> where the versions
differ. Whatever a client can reach has a tag: a back end, a file, or the text of a `return`.
"""
import random
import re
from dataclasses import dataclass, field

CA_MODES = {"on": "on", "optional": "optional_no_ca", "off": "off"}
NAMES = ["a.test", "b.test", "c.test"]
STATUSES = ["403", "503", "502 503 504", "403 404", "400 403 413 503", "404 405 500", "495 496 497"]


@dataclass
class Abilities:
    """What this nginx and this module can do."""
    http3: bool
    stream_servers: bool  # `pass`, and stream's server_name
    location_modes: bool


@dataclass
class Site:
    number: int
    http: str = ""
    stream: str = ""
    # For each tag, the least that a client must be: "anyone", "neighbour" or "device".
    tags: dict[str, str] = field(default_factory=dict)
    opted_in: set[str] = field(default_factory=set)  # the tags of locations that open themselves
    guarded: set[tuple[str, str]] = field(default_factory=set)  # a host, and a path that leads to `dance on`
    files: dict[str, str] = field(default_factory=dict)
    probes: list[dict] = field(default_factory=list)


def render(text: str, with_dance: bool, port: int) -> str:
    return re.sub(r"<([^<>|]*)\|([^<>|]*)>", r"\1" if with_dance else r"\2", text).replace("$PORT", str(port))


def stricter(*needs: str) -> str:
    return max(needs, key=["anyone", "neighbour", "device"].index)


class Maker:
    def __init__(self, seed: str, number: int, abilities: Abilities):
        self.random, self.abilities, self.site = random.Random(seed), abilities, Site(number)
        self.addresses = 0

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def maybe(self, share: float, *texts: str) -> str:
        return self.random.choice(texts) + " " if self.chance(share) else ""

    def address(self) -> str:
        self.addresses += 1
        return f"127.1.{self.site.number}.{self.addresses}"

    def tag(self, needs: str) -> str:
        name = f"tag{self.site.number}x{len(self.site.tags)}z"
        self.site.tags[name] = needs
        return name

    def guard(self, mode: str, ca_mode: str) -> tuple[str, str]:
        """A server's directives, and who passes its rules."""
        passes = self.random.choice(["device", "neighbour"])
        allow = "dance_allow .device.example.com;" if passes == "device" else ""
        return f"<dance {mode}; {allow}|ssl_verify_client {CA_MODES[ca_mode]};> ", passes


class HttpMaker(Maker):
    def back_end(self, needs: str) -> str:
        return f"proxy_pass http://unix:$DIR/{self.tag(needs)};"

    def static_files(self, needs: str, includes: list[str]) -> str:
        """The files that probes ask for are secret, and the pages are not."""
        tag = self.tag(needs)
        included = "".join(f'<!--# include virtual="{path}" -->' for path in includes)
        for path in ["/file", "/index.html", "/file.copy", "/e0/file", *(f"/l{n}/file" for n in range(4))]:
            self.site.files[tag + path] = tag + included
        self.site.files[f"{tag}/page.html"] = "a page"
        return f"root $DIR/files/{tag};"

    def last_resort(self, needs: str) -> str:
        """What a location does that sends the request nowhere else."""
        return self.random.choice([
            lambda: self.back_end(needs),
            lambda: self.back_end(needs),
            lambda: f"if ($request_method != PUT) {{ {self.back_end(needs)} }}",
            lambda: f"limit_except HEAD {{ {self.back_end(needs)} }}",
            lambda: self.static_files(needs, []),
            lambda: self.static_files(needs, []) + " try_files $uri /page.html =404;",
            lambda: self.static_files(needs, []) + r" rewrite ^/l\d(.*)$ $1 break;",
            lambda: self.static_files(needs, []) + " " + self.random.choice([
                "try_files $uri/index.html /$arg_pick =404;", r"rewrite ^.*/(\w+)$ /$1.copy break;",
                "rewrite ^ /page.html break;", "".join(f"rewrite ^/never$ /l{n}/file break; " for n in range(3))]),
            lambda: self.static_files(needs, []).replace(";", "/$arg_folder;") + " try_files /file =404;",
            lambda: "root $DIR/uploads/$http_x_probe; dav_methods PUT; create_full_put_path on;" if needs != "anyone" else "",
            lambda: 'return 403 "a page";',
        ])()

    def content(self, needs: str, paths: list[str], named: list[str]) -> str:
        """`paths` and `named` are where it may send the request."""
        path, anywhere = self.random.choice(paths), self.random.choice(paths + named)
        return self.random.choice([
            lambda: self.back_end(needs),
            lambda: self.back_end(needs),
            lambda: self.last_resort(needs),
            lambda: f"return 200 {self.tag(needs)};",
            lambda: f"try_files /none {anywhere};",
            lambda: f"rewrite ^ {path} last;",
            lambda: f"proxy_set_header X-Then {anywhere}; proxy_set_header X-Device $device; {self.back_end(needs)}",
            lambda: "proxy_pass http://unix:$DIR/nobody-listens;",
            lambda: "ssi on; " + self.static_files(needs, [path, path]),
        ])()

    def side_trips(self, share: float, paths: list[str], named: list[str]) -> str:
        """What a server or a location can add to any content."""
        pick = self.random.choice
        text = "".join(f"error_page {pick(STATUSES)} {pick(['', '= ', '=200 '])}{pick(paths + named * 2 + ['/page.html', '/e0/$arg_pick'])}; "
                       for _ in range(2) if self.chance(2 * share))
        return text + "".join(self.maybe(share / 2, directive) for directive in [
            f"post_action {pick(paths + named)};", f"auth_request {pick(paths)};", f"mirror {pick(paths)};",
            f"add_after_body {pick(paths)};", "recursive_error_pages on;", "satisfy any; allow all;",
            "client_max_body_size 1;"])

    def server(self, listen: str, name: str) -> str:
        mode = self.random.choice(["on"] * 5 + ["optional", "off"])
        is_mixed = self.abilities.location_modes and self.chance(0.4)
        ends, named = ["/e0/end", "/e1/end"], ["@n0", "@n1"]
        places = [f"/l{n}/" for n in range(4)] + ["/e0/", "/e1/"] + named + ["/"] * self.chance(0.7)
        own_modes = {place: self.random.choice(list(CA_MODES)) for place in places if is_mixed and self.chance(0.3)}
        modes = [mode, *own_modes.values()]
        text, passes = self.guard(mode, next(each for each in CA_MODES if each in modes))

        def needs(place_mode: str) -> str:
            return passes if place_mode == "on" else "anyone"

        text += self.side_trips(0.4, ends, named) + "".join(self.maybe(0.2, script) for script in [
            "set $who $device;", "rewrite ^/old(/.*)$ $1;", "rewrite ^/(.?l3/.*)$ /x$1;",
            "if ($arg_pick) { rewrite ^/page /l3/$arg_pick last; }",
            "if ($arg_closed) { return 503; }", f"if ($arg_say) {{ return 200 {self.tag(needs(mode))}; }}"])
        for n, place in enumerate(places):
            need = needs(own_modes.get(place, mode))
            earlier_tags = set(self.site.tags)
            onward = ends + [f"/l{later}/file" for later in range(n + 1, 4)]
            body = (self.side_trips(0.15, ends, named) + self.content(need, onward, named) if n < 4
                    else self.last_resort(need))
            if place in own_modes and need == "anyone":
                self.site.opted_in |= set(self.site.tags) - earlier_tags
            if n < 3 and need != "anyone":  # the server's script may move /l3/
                self.site.guarded.add((name, f"{place}file"))
            own = f"<dance {own_modes[place]};|> " if place in own_modes else ""
            text += f"\n    location {place} {{ {own}{self.maybe(0.15 * (n < 6), 'internal;')}{body} }}"
        return f"server {{ {listen} server_name {name}; {text}\n}}\n"

    def probe(self, address: str, plain: str, names: list[str]) -> dict:
        pick = self.random.choice
        name, protocol = pick([address, *names, *names]), pick(["1.1", "1.1", "2"] + ["3"] * self.abilities.http3)
        scheme = "http" if protocol == "1.1" and self.chance(0.15) else "https"
        return {
            "address": plain if scheme == "http" and self.chance(0.5) else address,
            "scheme": scheme, "protocol": protocol, "tls12": protocol != "3" and self.chance(0.2),
            "name": name, "host": pick(names) if self.chance(0.2) else name,
            "method": pick(["GET", "GET", "GET", "POST", "PUT"]),
            "path": pick([f"/l{n}/file" for n in range(4)] * 3 + ["/file", "/", "/l0", "/old/l1/file", "/file?say=1"]
                         + ["/l1/file?pick=file", "/l2/file?closed=1"] * 3),
            # nginx rejects the second before any phase has run.
            "headers": pick([{}] * 6 + [{"connection": "close"}, {"content-length": "x"}]) if protocol == "1.1" else {}}

    def make(self) -> Site:
        address, plain, names = self.address(), self.address(), NAMES[:self.random.randint(1, 3)]
        listen = f"listen {address}:$PORT ssl http2; listen {plain}:$PORT;"
        listen += f" listen {address}:$PORT quic;" * self.abilities.http3
        self.site.http = "".join(self.server(listen, name) for name in names)
        self.site.probes = [self.probe(address, plain, names) for _ in range(12)]
        return self.site


class StreamMaker(Maker):
    def web_server(self, needs: str) -> str:
        address = self.address()
        guard, passes = self.guard("on", "on")
        tag = self.tag(stricter(needs, passes))
        self.site.http += (f"server {{ listen {address}:$PORT{' ssl' * self.chance(0.6)}; {guard} "
                           f"location / {{ proxy_pass http://unix:$DIR/{tag}; }} }}\n")
        return address

    def content(self, needs: str, has_tls: bool, depth: int) -> str:
        if not self.abilities.stream_servers or depth == 0 or self.chance(0.5 / depth):
            return f"proxy_pass unix:$DIR/{self.tag(needs)};"
        onward = self.web_server(needs) if has_tls and self.chance(0.35) else self.listener(needs, has_tls, depth - 1)
        return f"pass {onward}:$PORT;"

    def listener(self, needs: str, has_tls: bool, depth: int) -> str:
        address, is_ssl = self.address(), self.chance(0.7)
        has_tls |= is_ssl
        for name in NAMES[:self.random.randint(1, 3) if self.abilities.stream_servers else 1]:
            mode = self.random.choice(["on"] * (4 - depth) + ["optional"] * (1 + depth) + ["off"])
            guard, passes = self.guard(mode, mode)
            need = stricter(needs, passes if mode == "on" else "anyone")
            # Before any handshake, `dance on` lets nobody pass and ssl_verify_client lets everyone.
            content = self.content(need, has_tls, depth if has_tls or mode != "on" else 0)
            named = f"server_name {name}; " * self.abilities.stream_servers
            self.site.stream += (f"server {{ listen {address}:$PORT{' ssl' * is_ssl}; {named}{guard}"
                                 f"{self.maybe(0.35, 'ssl_preread on;')}{content} }}\n")
        return address

    def make(self) -> Site:
        address, pick = self.listener("anyone", False, 2), self.random.choice
        self.site.probes = [{"address": address, "name": pick([None, *NAMES]), "tls12": self.chance(0.2),
                             "inner_name": pick([None, None, *NAMES]), "taken_over": self.chance(0.2)} for _ in range(10)]
        return self.site


def make_site(seed: str, number: int, abilities: Abilities) -> Site:
    return (StreamMaker if number % 2 else HttpMaker)(seed, number, abilities).make()
