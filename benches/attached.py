#!/usr/bin/env python3
"""Measures attached memories, and the limit on analysed pairs, on evaluation data that is not part of this repository.

gaps     the first post-edits with no memory, and with unrelated pairs imported or attached
large    what an unrelated attached memory costs a project whose own is large
limit    what it costs to analyse a quarter of a memory ahead
million  the start of a project that has a million pairs attached; needs GNU time
"""

import json
import time
from pathlib import Path

from quality import Bench, call, main, read, timed
from speed import spliced

POST_EDITS = 200
MILLION = 1_000_000


class AttachedBench(Bench):
    def rows(self, path: Path) -> list[str]:
        return read(path).rstrip("\n").split("\n")

    def of_rows(self, name: str, pair: str, rows: list[str], *documents: Path) -> Path:
        project, (source, target) = self.scratch / f"{name}.reibun", pair.split("-")
        call(self.reibun, "new", project, "--from", source, "--to", target, *documents)
        if rows:
            call(self.reibun, "import", project, self.write(f"{name}.tsv", "\n".join(rows)))
        return project

    def manual_rows(self, pair: str) -> list[str]:
        return self.rows(self.data / "manual" / pair / "memory.tsv.gz")

    def edits(self, project: Path, job: Path, *flags: str) -> str:
        report = json.loads(call(self.reibun, "eval", project, job, "--json", *flags))
        return f"{report['bands']['all']['edits']:.2f} edits, {report['bands']['all']['chrF']:.1f} chrF"

    def attach(self, project: Path, other: Path, *flags: str) -> str:
        start = time.monotonic()
        call(self.reibun, "attach", project, other, *flags)
        return f"attached in {time.monotonic() - start:.1f} s"

    def gaps(self) -> None:
        rows = ["\t".join(row.split("\t")[:2]) for row in self.rows(self.data / "postedits" / "en-es.tsv")]
        job = self.write("post-edits.tsv", "\n".join(rows[:POST_EDITS]))
        empty, big = self.of_rows("empty", "en-es", []), self.of_rows("big", "en-es", self.manual_rows("en-es"))
        print("no memory:", self.edits(empty, job, "--learn"))
        print("imported:", self.edits(big, job, "--learn"))
        for penalty in ["0", "10"]:
            print(f"penalty {penalty},", self.attach(empty, big, "--penalty", penalty), self.edits(empty, job, "--learn"))

    def large(self) -> None:
        own, job = self.of_rows("own", "ja-en", self.manual_rows("ja-en")), self.data / "manual" / "ja-en" / "job.tsv"
        everyday = self.of_rows("tanaka", "ja-en", self.rows(self.data / "tanaka" / "memory.tsv.gz"))
        print("alone:", self.edits(own, job))
        print(self.attach(own, everyday), self.edits(own, job))

    def limit(self) -> None:
        for pair in ["en-es", "ja-en"]:
            rows, job = self.manual_rows(pair), self.data / "manual" / pair / "job.tsv"
            project = self.of_rows(pair, pair, rows)
            print(pair, "whole:", self.edits(project, job))
            setting = f"most_analysed_pairs: Some({len(rows) // 4}), store:"
            project.write_text(project.read_text().replace("store:", setting))
            print(pair, "a quarter, chosen by words:", self.edits(project, job))
            sources = "\n\n".join(row.split("\t")[0] for row in self.rows(job))
            call(self.reibun, "add", project, self.write(f"{pair}.txt", sources))
            print(pair, "a quarter, chosen by the document:", self.edits(project, job))

    def million(self) -> None:
        real = [(source, target) for source, target in (row.split("\t") for row in self.manual_rows("en-es"))]
        big = self.of_rows("million", "en-es", ["\t".join(row) for row in spliced(real, MILLION)])
        source = self.rows(self.data / "manual" / "en-es" / "job.tsv")[1].split("\t")[0]
        for size in [0, 2000, len(real)]:
            project = self.of_rows(f"own-{size}", "en-es", self.manual_rows("en-es")[:size])
            attached = self.attach(project, big)
            _, seconds, megabytes, _ = timed(self.reibun, "translate", project, text=source)
            print(f"{size} own pairs: {attached}, first proposal in {seconds:.2f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    main(AttachedBench, ["gaps", "large", "limit", "million"], __doc__)
