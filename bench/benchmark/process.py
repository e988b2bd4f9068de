"""Measures a whole process: wall time, and peak resident memory, under a limit on each."""
import argparse
import contextlib
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Sequence

ROOT = Path(__file__).resolve().parents[2]
TIMEOUT = "timeout"

# A run that is quicker than this is repeated, and the median counts.
SHORT_SECONDS = 1.0
# Below this, one stall of the machine is as long as the run, so there are three times as many.
BRIEF_SECONDS = 0.25


@dataclass
class Run:
    seconds: float
    megabytes: float
    failure: str = ""


def need(program: str, package: str) -> str:
    return shutil.which(program) or sys.exit(f"{program} is missing: install the package {package}")


def resident_bytes(parent: int) -> int:
    """The memory of the child of a process."""
    try:
        child = Path(f"/proc/{parent}/task/{parent}/children").read_text().split()[0]
        return int(Path(f"/proc/{child}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except (OSError, IndexError):
        return 0


def stop(process: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


@dataclass
class Setup:
    options: argparse.Namespace
    scratch: Path
    wrong: list[str] = field(default_factory=list)

    @property
    def log(self) -> Path:
        """The standard output of the last run."""
        return self.scratch / "log"

    def finowl(self, *arguments: object) -> Run:
        if not self.options.program.is_file():
            sys.exit(f"no program at {self.options.program}: run cargo build --release")
        return self.measure([self.options.program, *arguments], self.options.seconds)

    def measure(self, command: Sequence[object], limit: float, repeats: int = 3) -> Run:
        runs = [self.once(command, limit)]
        repeats *= 3 if repeats > 1 and runs[0].seconds < BRIEF_SECONDS else 1
        while len(runs) < repeats and not runs[-1].failure and runs[0].seconds < SHORT_SECONDS:
            runs.append(self.once(command, limit))
        return runs[-1] if runs[-1].failure else sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def once(self, command: Sequence[object], limit: float) -> Run:
        # A child of this process would inherit its peak memory, so GNU time stands between.
        usage = self.scratch / "usage"
        usage.write_text("0")
        words = [need("time", "time"), "-q", "-f", "%M", "-o", usage, *command]
        ended, failures = threading.Event(), list[str]()

        def watch() -> None:
            while not ended.wait(0.1) and not failures:
                if time.perf_counter() - start > limit:
                    failures.append(TIMEOUT)
                elif resident_bytes(process.pid) > self.options.gigabytes * 2**30:
                    failures.append("out of memory")
            if failures:
                stop(process)

        with open(self.log, "wb") as log:
            start = time.perf_counter()
            process = subprocess.Popen(list(map(str, words)), stdout=log, stderr=subprocess.DEVNULL,
                                       start_new_session=True)
            threading.Thread(target=watch, daemon=True).start()
            try:
                code = process.wait()
            except KeyboardInterrupt:
                stop(process)
                raise
            finally:
                ended.set()
            seconds = time.perf_counter() - start
        failure = failures[0] if failures else {0: "", 3: "undecided"}.get(code, "error")
        return Run(min(seconds, limit), int(usage.read_text().strip() or 0) / 1024, failure)
