"""Loading an ontology and answering a folder of queries, in one process, by finowl and Konclude."""
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from . import peers, report
from .process import Setup

RESULT = "{http://www.w3.org/2005/sparql-results#}result"

Rows = Counter[frozenset[tuple[str | None, str]]]


def results(file: Path) -> list[Rows]:
    """The rows of each document in a file of SPARQL XML results."""
    documents = file.read_text(encoding="utf-8").split("<?xml")[1:]
    roots = [ElementTree.fromstring(document.partition("?>")[2]) for document in documents]
    return [Counter(frozenset((cell.get("name"), (cell[0].text or "").strip()) for cell in row)
                    for row in root.iter(RESULT)) for root in roots]


def run(setup: Setup) -> str:
    if not setup.options.queries:
        print("the part `queries` is skipped: it needs --queries", file=sys.stderr)
        return ""
    file, folder = peers.unpack(setup, setup.options.queries[0]), setup.options.queries[1]
    copy, texts = peers.common_copies(setup, [file])[file], sorted(folder.glob("*.rq"))
    ours = setup.finowl("query", copy, *texts, "--format", "xml")
    found = [] if ours.failure else results(setup.log)
    rows = [["finowl", report.cost(ours)]]
    rows += [["finowl, original file", report.cost(setup.finowl("query", file, *texts, "--format", "xml"))]]
    verdict = ""
    if "konclude" in setup.options.peers:
        script, output = setup.scratch / "all.sparql", setup.scratch / "answers.xml"
        script.write_text("\n".join(text.read_text(encoding="utf-8") for text in texts), encoding="utf-8")
        theirs = peers.konclude(setup, "sparqlfile", copy, output, "-s", script)
        rows.append(["Konclude", report.cost(theirs)])
        if not ours.failure and not theirs.failure:
            expected = results(output) + [Rows()] * len(texts)
            differing = [text.name for text, one, other in zip(texts, found, expected) if set(one) != set(other)]
            setup.wrong += [f"{name}: the rows differ from Konclude's" for name in differing]
            verdict = (f"finowl takes {report.number(ours.seconds / theirs.seconds)} of Konclude's time and "
                       f"{report.number(ours.megabytes / theirs.megabytes)} of its memory. "
                       f"The rows agree on {len(texts) - len(differing)} of {len(texts)} queries.")
    return report.section(
        "Queries",
        f"One process loads the OWL/XML copy of {file.name} and answers {len(texts)} queries, with "
        f"{sum(answer.total() for answer in found):,} rows in all.",
        report.table(["Program", "Time and peak memory"], rows), verdict, report.conditions(setup))
