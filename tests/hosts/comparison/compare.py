"""compare.py DANCE-PORT CA-PORT: dance against ssl_verify_client. ../nginx-compare.test sets the scene."""
import os
import re
import shutil
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import clients
import servers
from sites import Abilities, Site, make_site, render, stricter

SITES_AT_ONCE = 20
# What each client amounts to. The CA vouches for the first three, and the neighbour is not on every
# allow-list. The impostor's key is wrong, and the last one's lookup fails, which is temporary.
STANDINGS = {"device": "device", "fleeting": "device", "neighbour": "neighbour",
             "nobody": "anyone", "impostor": "anyone", "unlucky": "anyone"}


@dataclass
class Outcome:
    reply: clients.Reply
    reached: set[str]
    names: set[str]  # that back ends were given, where the client needs one
    uploaded: bool


def find_abilities() -> Abilities:
    build = subprocess.run(["nginx", "-V"], capture_output=True, text=True, check=True).stderr
    version = tuple(map(int, re.search(r"nginx/([\d.]+)", build)[1].split(".")))
    abilities = Abilities("http_v3_module" in build, version >= (1, 25, 5), "DANCE_SERVER_MODES_ONLY" not in os.environ)
    if not abilities.http3:
        print("left out, as it needs nginx 1.25: HTTP/3")
    if not abilities.stream_servers:
        print("left out, as it needs nginx 1.25.5: pass, and a choice of stream servers")
    return abilities


def run(sites: list[Site], ports: dict[str, int]) -> dict[tuple[str, int, str], list[Outcome]]:
    """For each version, site and client, the outcome of each probe."""
    for folder in "files", "replies", "uploads":
        shutil.rmtree(folder, ignore_errors=True)
        os.mkdir(folder)
    os.chmod("uploads", 0o777)
    Path("hits").unlink(missing_ok=True)
    jobs = {(version, site.number, client): [f"{version}-{site.number}-{client}-{n}" for n in range(len(site.probes))]
            for site in sites for client in STANDINGS for version in ports}
    with servers.serving(sites, ports["dance"], ports["ca"]), ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(lambda job: clients.send(sites[job[1]].probes, job[2], ports[job[0]], jobs[job]), jobs))
    hits = defaultdict(list)
    for mark, address, name in map(str.split, Path("hits").read_text().splitlines()):
        hits[mark].append((address.rsplit("/", 1)[1], name))
    uploads = set(os.listdir("uploads"))

    def outcome(site: Site, mark: str, reply: clients.Reply) -> Outcome:
        reached = {tag for tag, _ in hits[mark]} | set(re.findall(r"tag\d+x\d+z", reply.text))
        return Outcome(reply, reached, {name for tag, name in hits[mark] if site.tags[tag] != "anyone"}, mark in uploads)

    return {job: [outcome(sites[job[1]], *pair) for pair in zip(marks, sent)]
            for (job, marks), sent in zip(jobs.items(), replies)}


def is_served_for_certificate(site: Site, ca: Outcome, ca_nobody: Outcome) -> bool:
    """Where ssl_verify_client checks nothing, as without TLS, dance refuses."""
    return bool(ca.reached) and not ca_nobody.reached if site.stream else ca.reply.ca_verified and ca.reply.status != "421"


def checks(site: Site, client: str, probe: dict, dance: Outcome, ca: Outcome,
           ca_nobody: Outcome) -> Iterator[tuple[str, bool]]:
    standing = "anyone" if probe.get("taken_over") else STANDINGS[client]
    beyond = {tag for tag, needs in site.tags.items() if stricter(needs, standing) != standing}
    yield "nothing stalls", not dance.reply.stalled
    if standing == "anyone":
        yield "whom ssl_verify_client keeps out, dance keeps out", not dance.reached & (beyond - ca.reached)
        if not site.stream:
            yield "a stranger uploads nothing", not dance.uploaded
        if (probe.get("host"), probe.get("path", "").partition("?")[0]) in site.guarded:
            yield "a refused request reaches only what opts in", dance.reached <= site.opted_in
    yield "each place applies its own rules", not dance.reached & beyond
    if standing == "device" and is_served_for_certificate(site, ca, ca_nobody):
        yield "a device is served as a CA's client is", (dance.reply.status, dance.reached) == (ca.reply.status, ca.reached)
        if not site.stream:
            yield "the back end is given the device's name", dance.names <= {f"{client}.device.example.com"}


def main() -> int:
    ports = {"dance": int(sys.argv[1]), "ca": int(sys.argv[2])}
    seed, abilities = os.environ.get("DANCE_SEED", "1"), find_abilities()
    made, failed = Counter(), Counter()
    for batch in range(int(os.environ.get("DANCE_SITES", "60")) // SITES_AT_ONCE):
        sites = [make_site(f"{seed} {batch} {n}", n, abilities) for n in range(SITES_AT_ONCE)]
        outcomes = run(sites, ports)
        for site, client in ((site, client) for site in sites for client in STANDINGS):
            rows = zip(site.probes, outcomes["dance", site.number, client], outcomes["ca", site.number, client],
                       outcomes["ca", site.number, "nobody"])
            for probe, *seen in rows:
                for rule, holds in checks(site, client, probe, *seen):
                    rule = f"{'stream' if site.stream else 'http'}: {rule}"
                    made[rule] += 1
                    failed[rule] += not holds
                    if not holds and failed[rule] == 1:
                        print(f"FAIL at site {batch * SITES_AT_ONCE + site.number} of seed {seed}: {rule}\n"
                              f"{render(site.stream + site.http, True, ports['dance'])}"
                              f"{client}: {probe}\n  dance: {seen[0]}\n  CA: {seen[1]}\n")
    for rule in sorted(made):
        print(f"{made[rule]:6} checks, {failed[rule]} broken. {rule}")
    served = [made[f"{block}: a device is served as a CA's client is"] for block in ("http", "stream")]
    return 1 if sum(failed.values()) > 0 or min(served) == 0 else 0


if __name__ == "__main__":
    sys.exit(main())
