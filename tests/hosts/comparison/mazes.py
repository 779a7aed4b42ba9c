"""Makes random servers in which all that follows one guarded location is error pages, and requests for it.

No error page names a secret file in a directive that runs, and every request is for the guarded
location. So a client with no certificate must see no secret, and reach no back end but an open one.
"""
import random
from itertools import product

SECRET, PAGE = "SECRET", "a page"
ENDINGS = ["400", "403", "404", "405", "413", "500", "502", "503"]
# A page with several includes could include itself, and so multiply without end.
INCLUDES = {"/e/ssi0": "/api", "/e/ssi1": "/g/secret", "/e/ssi2": "/copy/$arg_x"}
PAGES = ["/e/page.html", "/e/page.html?for=$uri", "/e/$status.html", "/e/folder/", "/page.html", *INCLUDES]
CHOSEN = ["$uri", "$uri/", "$uri.html", "$uri/index.html", "/copy$uri", "/e/$arg_x", "/e/${arg_x}.html", "/$arg_x",
          "/copy/$kept", "/e/$status/../$arg_x", "$request_uri"]
NAMED = ["@a", "@b"]
FALLBACKS = [*NAMED, "/e/", "= /e/page.html", "/e/folder/", r"~ \.html$", "/copy/", "/api", "/"]
BACK_END, OPEN_BACK_END = "proxy_pass http://unix:$DIR/guarded;", "proxy_pass http://unix:$DIR/open;"


def files() -> dict[str, str]:
    folders = ["", "/g", "/e", "/copy", "/copy/g"]
    names = ["secret", "secret.html", "more/index.html", SECRET]  # the last shows in a listing
    secrets = [f"{folder}/{name}" for folder, name in product(folders, names)]
    pages = ["/page.html", "/e/page.html", "/e/folder/index.html", "/own/g/secret", *(f"/e/{status}.html" for status in ENDINGS)]
    including = {path: f'{PAGE}<!--# include virtual="{included}" -->' for path, included in INCLUDES.items()}
    return {**dict.fromkeys(secrets, SECRET), **dict.fromkeys(pages, PAGE), **including}


class Maze:
    def __init__(self, seed: str):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.mode = self.pick(["on", "on", "off", "off", "optional"])

    def some(self, share: float, *texts: str) -> str:
        return "".join(f"{text} " for text in texts if self.random.random() < share)

    def path(self) -> str:
        return self.pick(self.pick([PAGES, CHOSEN]))

    def target(self) -> str:
        return self.pick([self.path(), self.path(), *NAMED, "/api"])

    def error_pages(self) -> str:
        statuses = " ".join(self.random.sample(ENDINGS, 6))
        return f"error_page {statuses} {self.pick(['', '= ', '=200 '])}{self.target()}; " + self.some(0.3, "recursive_error_pages on;")

    def side_trips(self, share: float) -> str:
        to = ["/api", "/g/secret", "/copy/secret"]
        return self.some(share, f"auth_request {self.pick(to)};", f"mirror {self.pick(to)};", f"add_after_body {self.pick(to)};",
                         f"post_action {self.pick(to + NAMED)};", "ssi on;", "autoindex on;", "index $arg_x secret;",
                         "dav_methods PUT DELETE;", "satisfy any; allow all;")

    def rewrite(self) -> str:
        flag = self.pick(["break", "last", ""])
        rule = self.pick([f"rewrite ^ {self.path()} {flag};", f"rewrite ^ {self.path()} {flag};",
                          f"rewrite ^/g/(.*)$ {self.pick(['/$1', '/e/$1', '/copy/g/$1.html'])} {flag};",
                          f"rewrite ^/never$ /g/secret {flag};"])
        return self.pick([rule, rule, f"if ($arg_x) {{ {rule} }}"])

    def try_files(self) -> str:
        tried = " ".join(self.path() for _ in range(self.random.randint(1, 2)))
        return f"try_files {tried} {self.pick(['=404', self.target()])};"

    def namesake(self) -> str:
        """It names a secret's URI, but as a page under another root, or as a script."""
        onward = self.pick(["$uri", "/$arg_x", "=404"])
        return self.pick([f"root $DIR/files/own; {self.some(0.5, self.rewrite())}try_files /g/secret {onward};",
                          f"root $DIR/files/own; rewrite ^ /g/secret break; try_files /none {onward};",
                          "try_files $uri /g/secret.html;"])

    def fallback(self, place: str) -> str:
        if place in NAMED and self.random.random() < 0.1:
            return self.namesake()
        own_mode = self.pick([""] * 8 + ["on", "off"])
        is_open = own_mode == "off"
        back_end = OPEN_BACK_END if is_open else BACK_END
        is_internal = place not in NAMED and self.random.random() < 0.4
        guards_text = own_mode == "on" or (not own_mode and self.mode == "on" and place == "/" and not is_internal)
        answer = f'return 200 "{SECRET if guards_text else PAGE}";'
        roots = ["root $DIR/files/$arg_folder;", *["alias $DIR/files/$arg_x;"] * (place not in NAMED)]
        return (f"dance {own_mode}; " * bool(own_mode) + "internal; " * is_internal
                + ("root $DIR/none; " if is_open else self.some(0.1, self.pick(roots)))
                + self.some(0.3, self.rewrite(), self.try_files(), self.error_pages()) + self.some(0.1, self.rewrite())
                + self.some(0.4, self.pick([back_end, answer, f"if ($arg_x) {{ {self.pick([back_end, answer])} }}",
                                            f"limit_except HEAD {{ {back_end} }}"]))
                + ("" if is_open else self.side_trips(0.08)))

    def guarded(self) -> str:
        own_mode = "dance on; " if self.mode != "on" else self.some(0.3, "dance on;")
        return (own_mode + self.some(0.2, "internal;") + self.some(0.5, "client_max_body_size 1;", self.error_pages())
                + self.side_trips(0.05) + self.pick([BACK_END, "", f"return 200 {SECRET};"]))

    def entrance(self) -> str:
        """An open location that leads to the guarded one. Nothing that it inherits leads anywhere else."""
        way = self.pick(["try_files /none /g/secret?$args;", "rewrite ^/in(.*)$ /g$1 last;", "mirror /g/secret;",
                         "add_after_body /g/secret;", "proxy_set_header X-Then /g/secret;"])
        return f"dance off; error_page 599 /none; {way} {OPEN_BACK_END}"

    def server(self, name: str) -> str:
        places = {"^~ /g/": self.guarded(), **{place: self.fallback(place) for place in FALLBACKS
                                               if place in NAMED or self.random.random() < 0.5}}
        places["= /g/secret.html"] = f"dance on; {BACK_END}"
        trips = self.side_trips(0.05)
        if not trips and self.random.random() < 0.5:
            places["^~ /in/"] = self.entrance()
        script = self.some(0.25, "set $kept $arg_x;", "if ($arg_closed) { return 503; }", "rewrite ^/e/page /copy/$arg_x;")
        locations = "".join(f"\n    location {place} {{ {body} }}" for place, body in places.items())
        self.starts = ["/g"] * 3 + ["/in"] * ("^~ /in/" in places)
        return f"server {{ listen unix:$DIR/plain; listen unix:$DIR/tls ssl; server_name {name}; dance {self.mode}; {script}{self.error_pages()}{trips}{locations}\n}}\n"

    def request(self, name: str, mark: str) -> str:
        path = self.pick(self.starts) + self.pick(["/secret", "/secret", "/secret", "/secret.html", "/more", "/more/", "/"])
        query = self.pick(["", "?x=secret", "?x=g/secret", "?x=secret&folder=copy", "?closed=1", "?closed=1&x=secret"])
        ending = self.pick(["\r\n", "\r\n", "Content-Length: 4\r\n\r\nbody", "Content-Length: 4\r\n\r\nbody", "Content-Length: x\r\n\r\n"])
        method = self.pick(["GET"] * 5 + ["POST", "PUT", "DELETE", "TRACE"])
        return f"{method} {path}{query} HTTP/1.0\r\nHost: {name}\r\nX-Probe: {mark}\r\n{ending}"
