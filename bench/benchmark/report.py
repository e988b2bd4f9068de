"""Markdown for the results."""
import os
import re
from pathlib import Path
from typing import Sequence

from .process import Run, Setup


def number(value: float) -> str:
    """Two significant digits at least, and no exponent."""
    return f"{value:,.0f}" if value >= 10 else f"{value:#.2g}".rstrip(".") if value >= 1e-3 else f"{value:.5f}"


def cost(run: Run | None) -> str:
    return "–" if run is None else run.failure or f"{number(run.seconds)} s, {run.megabytes:,.0f} MB"


def table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heading, ["---"] * len(heading), *rows])


def section(title: str, *paragraphs: str) -> str:
    return "\n\n".join([f"## {title}", *filter(None, paragraphs)]) + "\n"


def conditions(setup: Setup) -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (f"Measured by `bench/run` on {len(os.sched_getaffinity(0))} cores"
            f"{f' of an {processor[1]}' if processor else ''} with {memory:.0f} GB, under a cap of "
            f"{setup.options.gigabytes:g} GB for each process.\nFigures are wall time and peak resident memory. "
            "A native run under a second is the median of three, or of nine under 0.25 s.")


def splice(page: Path, part: str, text: str) -> None:
    """Replaces the part's section of the page, or appends it. Text outside the marks is kept."""
    start, end = f"<!-- bench/run: {part} -->\n", f"<!-- end of {part} -->\n"
    old = page.read_text(encoding="utf-8") if page.exists() else "# Performance\n"
    before, found, rest = old.partition(start)
    after = rest.partition(end)[2]
    page.write_text((before if found else before + "\n") + start + text + end + after, encoding="utf-8")
