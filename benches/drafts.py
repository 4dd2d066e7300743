#!/usr/bin/env python3
"""Measures what Reibun does to drafts, and the meaning check, on the evaluation data, which is not part of this repository.

quick    fails if right translations are changed or flagged too often, or the check misses too much; CI runs this
full     prints the figures of docs/quality.md

Both need rapidfuzz.
"""

import json
import sys

from quality import PAIRS, Bench, call, each, main, read

DRAFTED_PAIRS = ["en-es", "en-ja", "ja-en"]
POST_EDITED_PAIRS = ["en-es", "en-de"]
FORM_PARTS = ["paradigms", "grammar", "inflector", "agreement"]
# All per 100.
MOST_UNTOUCHED = {"changed": 3, "flagged": 10}
LEAST_FOUND = {"negation": 87, "number": 94}
MOST_FALSE_ALARMS = 3

Figures = dict[str, float]


class DraftBench(Bench):
    def tool(self, name: str, *arguments: object) -> Figures:
        return dict(json.loads(call(sys.executable, self.tools / name, self.reibun, *arguments, "--json", cores=1)))

    def untouched(self, pair: str, has_drafts: bool = False) -> Figures:
        folder = self.data / "manual" / pair
        flags = ["--drafts", folder / "drafts.tsv"] if has_drafts else []
        return self.tool("untouched.py", pair, folder / "memory.tsv.gz", folder / "job.tsv", *flags)

    def errors(self) -> Figures:
        return self.tool("errors.py", self.data / "errors" / "into-english.tsv.gz")

    def guard_untouched(self, pair: str) -> str:
        figures = self.untouched(pair)
        if any(figures[name] > most for name, most in MOST_UNTOUCHED.items()):
            sys.exit(f"{pair}: people's translations are changed or flagged too often: {figures}")
        return f"{pair}, people's translations as drafts: {figures}"

    def quick(self) -> None:
        found = self.errors()
        print(f"spoilt translations found: {found}")
        if found["right"] > MOST_FALSE_ALARMS or any(found[kind] < least for kind, least in LEAST_FOUND.items()):
            sys.exit("the meaning check has slipped")
        each(self.guard_untouched, PAIRS)

    def post_edit_line(self, pair: str) -> str:
        """Replays from an empty project, and counts as untouched.py does."""
        from rapidfuzz.distance import Levenshtein

        rows = [row.split("\t") for row in read(self.data / "postedits" / f"{pair}.tsv").rstrip("\n").split("\n")]
        drafts = self.write(f"{pair}-drafts.tsv", "\n".join(f"{source}\t{draft}" for source, _, draft in rows))
        job = self.write(f"{pair}-job.tsv", "\n".join("\t".join(row[:2]) for row in rows))
        project = self.scratch / f"{pair}-post-edits.reibun"
        call(self.reibun, "new", project, "--from", pair[:2], "--to", pair[3:])
        call(self.reibun, "import", project, drafts, "--as", "drafts")
        edits, changed, helps = [0, 0, 0], 0, []
        for (_, reference, draft), line in zip(rows, call(self.reibun, "replay", project, job, "--json").split("\n")):
            first = json.loads(line)["proposals"][0]
            texts = [draft, first["text"], *(own["text"] for own in first["suggestions"])]
            before, after, *others = (min(Levenshtein.distance(text, reference), len(reference)) for text in texts)
            edits = [sum(both) for both in zip(edits, [before, after, min([after, *others])])]
            changed += first["text"] != draft
            helps += [other < after for other in others]
        shares = " ".join(f"{100 * own / sum(len(row[1]) for row in rows):.1f}" for own in edits)
        return f"{pair}, post-edits: {changed} changed, {sum(helps)} of {len(helps)} suggestions help, edits {shares}"

    def forms_line(self, pair: str) -> str:
        project, scores = self.manual(pair, small=True), []
        for flags in [[], *(["--without", part] for part in FORM_PARTS)]:
            figures = self.evaluate(project, pair, *flags)["bands"]["all"]
            scores.append(f"{' '.join(flags) or 'all'} {figures['edits']:.2f} / {figures['chrF']:.2f}")
        return f"{pair}, small memory: {'; '.join(scores)}"

    def full(self) -> None:
        print(f"spoilt translations found: {self.errors()}")
        each(lambda pair: f"{pair}, people's translations as drafts: {self.untouched(pair)}", PAIRS)
        each(lambda pair: f"{pair}, a model's drafts: {self.untouched(pair, has_drafts=True)}", DRAFTED_PAIRS)
        each(self.post_edit_line, POST_EDITED_PAIRS)
        each(self.forms_line, ["en-es", "en-de", "pt-en"])


if __name__ == "__main__":
    main(DraftBench, ["quick", "full"], __doc__)
