#!/usr/bin/env python3
"""Times the window's frames while typing and scrolling in a long document, and its CPU while idle.

Needs Linux, xdotool and a display: xvfb-run -s "-screen 0 1920x1080x24 -noreset" benches/frames.py PROGRAM
"""

import argparse
import os
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

SAMPLE = Path(__file__).resolve().parent.parent / "samples" / "en-es" / "manual-v1.tsv"
IDLE_SECONDS = 5
LONGEST_START_SECONDS = 300
WHEEL_DOWN = "5"


def xdotool(*arguments: str) -> str:
    return subprocess.run(["xdotool", *arguments], check=True, capture_output=True, text=True).stdout.strip()


def make_project(program: str, folder: Path, segments: int) -> Path:
    """Each segment is a sentence of the sample with a word of another and a number, so that none repeats."""
    sentences = [row.split("\t")[0].rstrip(".") for row in SAMPLE.read_text().splitlines()]
    draw = random.Random(1)
    lines = (f"{draw.choice(sentences)} {draw.choice(sentences).split()[-1]} {at}." for at in range(segments))
    document, project = folder / "long.txt", folder / "long.reibun"
    document.write_text("\n\n".join(lines))
    subprocess.run([program, "new", project, "--from", "en", "--to", "es", document], check=True)
    subprocess.run([program, "import", project, SAMPLE], check=True)
    return project


def cpu_ticks(process: int) -> int:
    fields = Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()
    return int(fields[11]) + int(fields[12])


def wait_until_quiet(process: int) -> None:
    for _ in range(LONGEST_START_SECONDS // 2):
        before = cpu_ticks(process)
        time.sleep(2)
        if cpu_ticks(process) - before <= 1:
            return
    raise SystemExit("the window never came to rest")


def type_segments() -> None:
    for _ in range(5):
        xdotool("type", "--delay", "90", "Limpie el filtro de aire cada dos semanas.")
        xdotool("key", "ctrl+Return")


def scroll() -> None:
    xdotool("mousemove", "400", "300", "click", "--repeat", "200", "--delay", "50", WHEEL_DOWN)


def report(name: str, log: Path, action: Callable[[], None]) -> None:
    earlier = len(log.read_text().split())
    action()
    figures = [float(figure) for figure in log.read_text().split()[earlier:]]
    for column, part in enumerate(["layout", "whole frame"]):
        times = sorted(figures[column::2])
        median, slow = statistics.median(times), times[len(times) * 95 // 100]
        print(f"{name}, {part}: {len(times)} frames, median {median:.1f} ms, 95% {slow:.1f}, most {times[-1]:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--segments", type=int, default=100_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        project, log = make_project(arguments.program, folder, arguments.segments), folder / "frames.log"
        environment = {**os.environ, "XDG_DATA_HOME": name, "REIBUN_FRAME_LOG": str(log)}
        with subprocess.Popen([arguments.program, project], env=environment) as process:
            try:
                window = xdotool("search", "--sync", "--name", "^long.*Reibun")
                xdotool("windowmove", window, "0", "0", "windowsize", window, "1920", "1080", "windowfocus", window)
                wait_until_quiet(process.pid)
                report("typing", log, type_segments)
                report("scrolling", log, scroll)
                wait_until_quiet(process.pid)
                ticks, frames = cpu_ticks(process.pid), log.read_text().count("\n")
                time.sleep(IDLE_SECONDS)
                seconds = (cpu_ticks(process.pid) - ticks) / os.sysconf("SC_CLK_TCK")
                frames = log.read_text().count("\n") - frames
                print(f"idle for {IDLE_SECONDS} s: {frames} frames, {seconds} s of CPU")
            finally:
                process.terminate()


if __name__ == "__main__":
    main()
