"""Times `reibun sync` against a PostgreSQL server of its own on loopback, and prints the figures as JSON."""

import argparse
import json
import os
import pwd
import random
import shutil
import socket
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

EMPTY_SYNCS = 11
PATIENCE_SECONDS = 120


@contextmanager
def server() -> Iterator[str]:
    """Yields the address of a new server with default settings."""
    initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    # PostgreSQL will not run as root.
    user = pwd.getpwnam("nobody").pw_uid if os.getuid() == 0 else None
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        os.chown(folder, user or -1, -1)

        def run(program: str, *arguments: str) -> None:
            command = [str(Path(initdb).with_name(program)), "-D", "data", *arguments]
            subprocess.run(command, cwd=folder, user=user, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "-U", "bench", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        run("pg_ctl", "start", "-l", "log", "-o", f"-p {port} -h 127.0.0.1 -k ''")
        try:
            yield f"postgresql://bench@127.0.0.1:{port}/postgres"
        finally:
            run("pg_ctl", "stop", "-m", "immediate")


class Client:
    """A user with a project of their own."""

    def __init__(self, reibun: Path, folder: Path, address: str) -> None:
        self.reibun, self.folder, self.address = reibun, Path(tempfile.mkdtemp(dir=folder)), address
        self.run("new", "p.reibun", "--from", "en", "--to", "es")

    def run(self, *arguments: str) -> bytes:
        environment = os.environ | {"REIBUN_HOME": str(self.folder), "REIBUN_KEYCHAIN": "off"}
        return subprocess.check_output([self.reibun, *arguments], cwd=self.folder, env=environment)

    def add(self, rows: list[str]) -> None:
        (self.folder / "rows.tsv").write_text("".join(rows))
        self.run("import", "p.reibun", "rows.tsv")

    def sync(self) -> int:
        """Returns how many changes it received."""
        return int(json.loads(self.run("sync", "p.reibun", self.address, "--json"))["received"])

    def timed_sync(self) -> float:
        start = time.monotonic()
        self.sync()
        return time.monotonic() - start

    def pairs(self) -> list[str]:
        self.run("export", "p.reibun", "out.tsv")
        return sorted((self.folder / "out.tsv").read_text().splitlines(keepends=True))


def made_up_rows(count: int, seed: int) -> list[str]:
    """Pairs of twelve words a side, each of them different."""
    chance = random.Random(seed)
    sentences = (chance.choices(range(5000), k=12) for _ in range(count))
    return [
        "\t".join(" ".join(f"{stem}{word}" for word in words) for stem in ("wo", "pa")) + "\n" for words in sentences
    ]


def first_and_empty_syncs(sender: Client, receiver: Client, pairs: int) -> dict[str, float]:
    rows = made_up_rows(pairs, seed=0)
    sender.add(rows)
    sending, receiving = sender.timed_sync(), receiver.timed_sync()
    assert receiver.pairs() == sorted(rows)
    empty = statistics.median(receiver.timed_sync() for _ in range(EMPTY_SYNCS))
    return {"pairs": pairs, "send_s": round(sending, 2), "receive_s": round(receiving, 2), "empty_s": round(empty, 3)}


def crowd(clients: list[Client], rounds: int) -> dict[str, float]:
    """In each round all have one new pair, start at the same moment, and sync until they have everybody's."""
    # A pair comes with the name of its import.
    expected = 2 * (len(clients) - 1)
    start = threading.Barrier(len(clients))

    def time_until_complete(client: Client) -> float:
        start.wait()
        began, received = time.monotonic(), client.sync()
        while received < expected:
            assert time.monotonic() - began < PATIENCE_SECONDS, "a change never arrived"
            received += client.sync()
        return time.monotonic() - began

    delays, rows = [], made_up_rows(rounds * len(clients), seed=1)
    with ThreadPoolExecutor(len(clients)) as pool:
        for first in range(0, len(rows), len(clients)):
            for client, row in zip(clients, rows[first:], strict=False):
                client.add([row])
            delays.append(max(pool.map(time_until_complete, clients)))
    assert all(client.pairs() == sorted(rows) for client in clients)
    return {"clients": len(clients), "median_s": round(statistics.median(delays), 2), "worst_s": round(max(delays), 2)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--reibun", type=Path, required=True, help="the program")
    parser.add_argument("--pairs", type=int, nargs="+", default=[3000, 300_000], help="the sizes of the first syncs")
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    with server() as address, tempfile.TemporaryDirectory() as folder:

        def client(memory: str) -> Client:
            return Client(options.reibun.resolve(), Path(folder), f"{address}?memory={memory}")

        print(json.dumps(crowd([client("crowd") for _ in range(options.clients)], options.rounds)), flush=True)
        for pairs in options.pairs:
            print(json.dumps(first_and_empty_syncs(client(str(pairs)), client(str(pairs)), pairs)), flush=True)


if __name__ == "__main__":
    main()
