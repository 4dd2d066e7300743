#!/usr/bin/env python3
"""Measures speed and memory beside RapidFuzz and eflomal, for docs/performance.md.

It needs GNU time, and `pip install rapidfuzz eflomal`. The large memories are made up: each row joins the first part of
one real pair to the last part of another.
"""

import json
import os
import random
import re
import time
from pathlib import Path
from subprocess import PIPE, Popen

from learning import Learning, Row, rows_of, tsv
from quality import call, main, timed
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

SIZES = [10_000, 40_000, 100_000, 300_000, 1_000_000]


def cut(text: str, share: float) -> int:
    """At a space, where the text has them."""
    place = int(len(text) * share)
    return text.rfind(" ", 0, place + 1) + 1 if text.isascii() or text.count(" ") * 12 > len(text) else place


def spliced(real: list[Row], size: int) -> list[Row]:
    chance, rows = random.Random(size), dict.fromkeys(real[:size])
    while len(rows) < size:
        first, last, share = chance.choice(real), chance.choice(real), chance.uniform(0.3, 0.7)
        source, target = (a[: cut(a, share)] + b[cut(b, share) :] for a, b in zip(first, last))
        rows[source.strip(), target.strip()] = None
    return list(rows)


class Speed(Learning):
    def scan(self, sources: list[str], queries: list[str], is_spaced: bool) -> float:
        """The milliseconds of a full scan. Each word becomes one character beforehand, which is RapidFuzz's best case."""
        letters: dict[str, str] = {}

        def encoded(text: str) -> str:
            words = re.findall(r"\w+|[^\w\s]", text.lower())
            return "".join(letters.setdefault(word, chr(0x21 + len(letters))) for word in words) if is_spaced else text

        sources, queries = [encoded(text) for text in sources], [encoded(text) for text in queries]
        start = time.perf_counter()
        for query in queries:
            process.extract(query, sources, scorer=Levenshtein.normalized_similarity, limit=5, score_cutoff=0.5)
        return 1000 * (time.perf_counter() - start) / len(queries)

    def eflomal(self, pair: str, rows: list[Row]) -> float:
        """Its CPU seconds for both directions, on the words that Reibun's tokenizer finds."""
        texts = []
        for side, language in enumerate([pair[:2], pair[3:]]):
            trees = call(self.reibun, "parse", "--lang", language, text="\n".join(row[side] for row in rows))
            words = ([line.split("\t")[1] for line in tree.split("\n") if line[:1].isdigit()] for tree in trees.strip().split("\n\n"))
            texts.append(self.write(f"words{side}", "".join(" ".join(own).lower() + "\n" for own in words)))
        outputs = ["-f", self.scratch / "forward", "-r", self.scratch / "back", "--overwrite"]
        return timed("eflomal-align", "-s", texts[0], "-t", texts[1], *outputs)[3]

    def start(self, project: Path, source: str) -> float:
        """The seconds from starting the program to its first proposal; the median of five."""
        times = []
        for _ in range(5):
            start = time.perf_counter()
            with Popen([self.reibun, "translate", project], stdin=PIPE, stdout=PIPE, encoding="utf-8") as program:
                assert program.stdin and program.stdout
                print(source, file=program.stdin, flush=True)
                program.stdout.readline()
                times.append(time.perf_counter() - start)
        return sorted(times)[2]

    def measure(self, pair: str, size: int) -> None:
        rows, job = spliced(self.memory(pair), size), rows_of(self.data / "manual" / pair / "job.tsv")[::5]
        project = self.scratch / f"{pair}-{size}.reibun"
        call(self.reibun, "new", project, "--from", pair[:2], "--to", pair[3:])
        _, seconds, megabytes, cpu = timed(self.reibun, "import", project, self.write("memory.tsv", tsv(rows)))
        peer = f", eflomal {self.eflomal(pair, rows):.1f}" if size <= 40_000 else ""
        print(f"{pair} {size}: import {seconds:.1f} s, {megabytes:.0f} MB, CPU {cpu:.1f} s{peer}")
        seconds, megabytes = self.start(project, job[0][0]), timed(self.reibun, "translate", project, text=job[0][0])[2]
        print(f"  first proposal {seconds:.2f} s, {megabytes:.0f} MB; store {os.path.getsize(project.with_suffix('.sqlite')) >> 20} MB")
        times = json.loads(call(self.reibun, "measure", project, self.write("job.tsv", tsv(job))))
        print("  " + ", ".join(f"{name} {own['mean_ms']:.2f} ms (95% {own['p95_ms']:.1f})" for name, own in times.items()))
        scan = self.scan([row[0] for row in rows], [row[0] for row in job], pair[:2] != "ja")
        print(f"  RapidFuzz {scan:.1f} ms, {scan / times['fuzzy']['mean_ms']:.0f} times as long", flush=True)

    def all(self) -> None:
        for pair in ["en-es", "ja-en"]:
            for size in SIZES:
                self.measure(pair, size)


if __name__ == "__main__":
    main(Speed, ["all"], __doc__)
