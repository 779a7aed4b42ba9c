"""Makes random servers in which one request goes through a chain of locations to a back end that never finishes.

It also says what docs/nginx.md promises of that request once its device has been revoked.
"""
import random
from dataclasses import dataclass

BACK_END = "proxy_pass http://unix:$DIR/endless;"
AWAITS_BODY = "proxy_pass http://unix:$DIR/absent; error_page 502 = {to};"
HOPS_TO_ANY = ["try_files /none {to};", "error_page 418 = {to}; return 418;", AWAITS_BODY]
HOPS_TO_PATH = ["rewrite ^ {to} last;", "proxy_set_header X-Then {to}; proxy_pass http://unix:$DIR/redirecting;"]
STRAYING = "internal; error_page 404 = {to};"


@dataclass(frozen=True)
class Place:
    """`own_mode` and `own_recheck` are what it says itself, and may be empty."""
    own_mode: str
    own_recheck: str
    mode: str
    recheck: str

    def text(self) -> str:
        return f"dance {self.own_mode}; " * bool(self.own_mode) + f"dance_recheck {self.own_recheck}; " * bool(self.own_recheck)

    def starts_rechecks(self) -> bool:
        return self.mode != "off" and self.recheck == "on"


class Journey:
    def __init__(self, seed: str):
        self.random = random.Random(seed)
        pick = self.random.choice
        self.host = f"j{seed}"
        self.top = self.place_in(Place("", "", "off", "off"), ["on", "on", "optional", "off"])
        self.own_modes = pick([[""], ["", "", "on", "optional", "off"], ["", "on", "off"]])
        self.places = [self.top]
        self.stops: list[Place] = []
        self.hops: list[str] = []
        self.subrequests: list[bool] = []
        self.text = self.server(self.make_locations(self.random.randint(1, 4)))

    def place_in(self, outer: Place, modes: list[str]) -> Place:
        mode, recheck = self.random.choice(modes), self.random.choice(["", "", "on", "off"])
        return Place(mode, recheck, mode or outer.mode, recheck or outer.recheck)

    def add_place(self, outer: Place) -> Place:
        self.places.append(self.place_in(outer, self.own_modes))
        return self.places[-1]

    def location(self, name: str, body: str) -> str:
        outer = self.add_place(self.top) if name[0] == "/" and self.random.random() < 0.2 else None
        self.stops.append(self.add_place(outer or self.top))
        self.subrequests.append(self.random.random() < 0.25 and not body.startswith(("rewrite", "error_page", "internal")))
        if self.subrequests[-1]:
            body = f"auth_request /allowed; {body}"
        text = f"location {name} {{ {self.stops[-1].text()}{body} }}"
        return f"location {name} {{ {outer.text()}{text} }}" if outer else text

    def make_locations(self, count: int) -> list[str]:
        names = ["/s0", *(f"{self.random.choice('//@')}s{n}" for n in range(1, count))]
        for following in names[1:]:
            hops = HOPS_TO_ANY + HOPS_TO_PATH * (following[0] == "/") + [STRAYING] * 2 * (not self.hops)
            self.hops.append(self.random.choice(hops))
        bodies = [hop.format(to=following) for hop, following in zip(self.hops, names[1:])]
        return [self.location(name, body) for name, body in zip(names, [*bodies, BACK_END])]

    def server(self, texts: list[str]) -> str:
        script = self.random.choice(["", "", "set $seen 1; "])
        locations = "".join(f"\n    {text}" for text in [*texts, "location = /allowed { return 204; }"])
        return f"server {{ listen unix:$DIR/tls ssl; server_name {self.host}; {self.top.text()}{script}{locations}\n}}\n"

    def strays(self) -> bool:
        return STRAYING in self.hops

    def is_rechecked(self) -> bool:
        last = self.stops[-1]
        if self.strays():
            return "off" not in (last.own_mode, last.own_recheck) and any(place.starts_rechecks() for place in self.places)
        rechecked = False
        for stop, has_subrequest in zip(self.stops, self.subrequests):
            rechecked = stop.own_recheck != "off" and (rechecked or stop.starts_rechecks())
            rechecked |= has_subrequest and self.top.starts_rechecks() and (stop.mode == "off" or stop.own_recheck != "off")
        return rechecked

    def is_left_alone(self) -> bool:
        """A place that a stray passes may start rechecks that the page does not promise."""
        return not (self.is_rechecked() or self.strays())

    def is_refused_if_late(self) -> bool:
        """Whether a request that waits for its body until after the revocation is kept from the back end."""
        if AWAITS_BODY not in self.hops or self.stops[-1].mode != "on":
            return False
        passed = self.stops[:self.hops.index(AWAITS_BODY) + 1]
        was_admitted = self.strays() or any(self.subrequests) or any(stop.mode != "off" for stop in passed)
        return self.stops[-1].starts_rechecks() or not was_admitted
