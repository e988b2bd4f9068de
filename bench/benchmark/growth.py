"""Time and memory from one size to ten times that size, on inputs with known answers."""
import subprocess
import sys
from functools import partial
from pathlib import Path
from typing import Callable

from . import report
from .process import ROOT, Run, Setup


def generate(setup: Setup, generator: str, size: int) -> Path:
    folder = setup.scratch / f"{generator}-{size}"
    if not folder.exists():
        subprocess.run([sys.executable, ROOT / "bench/generators" / generator, str(size), "1", folder], check=True)
    return folder


def lines(file: Path) -> list[str]:
    return file.read_text(encoding="utf-8").splitlines()


def schema(semantics: str, setup: Setup, size: int) -> tuple[Run, bool]:
    folder = generate(setup, "make-schema", size)
    run = setup.finowl("classify", folder / "schema.ofn", "--format", "pairs", "--semantics", semantics)
    return run, set(lines(setup.log)) == set(lines(folder / f"{semantics}.tsv"))


def data(query: str, setup: Setup, size: int) -> tuple[Run, bool]:
    folder = generate(setup, "make-data", size)
    expected = {name: int(finite) for name, finite, _ in map(str.split, lines(folder / "expected.tsv"))}
    run = setup.finowl("query", folder / "data.ttl", folder / f"{query}.rq", "--format", "tsv")
    return run, len(lines(setup.log)) - 1 == expected[f"{query}.rq"]


def chain(setup: Setup, size: int) -> tuple[Run, bool]:
    file, output = setup.scratch / "chain.ofn", setup.scratch / "hierarchy.ofn"
    axioms = [f"SubClassOf(:C{n + 1} :C{n})" for n in range(size)]
    file.write_text("\n".join(["Prefix(:=<urn:chain#>) Ontology(", *axioms, ")"]))
    run = setup.finowl("classify", file, "--output", output)
    return run, not run.failure and {line for line in lines(output) if line.startswith("Sub")} == set(axioms)


def different(setup: Setup, size: int) -> tuple[Run, bool]:
    file = setup.scratch / "different.ttl"
    members = "\n".join(f":i{n}" for n in range(size))
    file.write_text("@prefix : <urn:different#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
                    f"[] a owl:AllDifferent ; owl:members ({members}) .")
    return setup.finowl("consistent", file), lines(setup.log) == ["consistent"]


QUERIES = ["persons", "ancestor-pairs", "cook-or-driver", "mentored", "ancestor-with-loop", "own-ancestor"]
FAMILIES: list[tuple[str, str, Callable[[Setup, int], tuple[Run, bool]], int]] = [
    ("Classes of a schema with counting cycles", "classify", partial(schema, "finite"), 1000),
    ("The same, unrestricted", "classify", partial(schema, "unrestricted"), 1000),
    *(("People, with three triples each", f"query {name}.rq", partial(data, name), 100_000) for name in QUERIES),
    ("Depth of a chain of subclasses", "classify", chain, 10_000),
    ("Members of one AllDifferent", "consistent", different, 20_000),
]


def run(setup: Setup) -> str:
    rows = []
    for title, command, family, base in FAMILIES:
        print(f"growing: {title}, {command}", file=sys.stderr)
        size = max(20, int(base * setup.options.scale))
        outcomes = [family(setup, size), family(setup, 10 * size)]
        if any(not is_right and not measured.failure for measured, is_right in outcomes):
            setup.wrong.append(f"{title}, {command}: not the answer known by construction")
        small, large = (measured for measured, _ in outcomes)
        factors = ["–", "–"] if small.failure or large.failure else [
            report.number(large.seconds / small.seconds), report.number(large.megabytes / small.megabytes)]
        rows.append([title, f"`{command}`", f"{size:,}", report.cost(small), report.cost(large), *factors])
    return report.section(
        "Growth", "Each answer is compared with the one that is known by construction.",
        report.table(["What grows", "Command", "Size", "At that size", "At ten times", "Time factor",
                      "Memory factor"], rows),
        report.conditions(setup))
