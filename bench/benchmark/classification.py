"""The class hierarchy of each ontology in the folder, by every reasoner."""
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from . import hierarchy, peers, plot, report
from .process import TIMEOUT, Run, Setup

EXTENSIONS = {".owl", ".rdf", ".xml", ".ttl", ".nt", ".ofn", ".owx", ".omn", ".obo"}


@dataclass
class Row:
    name: str
    finite: Run
    unrestricted: Run
    published: Run
    peers: dict[str, Run]
    answers: str

    def time_ratio(self, peer: str) -> float | None:
        """A peer that ran out of time counts at the limit, so the true ratio is lower."""
        run = self.peers.get(peer)
        usable = run and run.failure in ("", TIMEOUT) and not self.finite.failure
        return self.finite.seconds / run.seconds if run and usable else None

    def memory_ratio(self, peer: str) -> float | None:
        run = self.peers.get(peer)
        return self.finite.megabytes / run.megabytes if run and not run.failure and not self.finite.failure else None


def measure(setup: Setup, file: Path, copy: Path) -> Row:
    print(f"classifying {file.name}", file=sys.stderr)
    output, theirs = setup.scratch / "hierarchy.ofn", setup.scratch / "hierarchy.xml"
    runs, found = dict[str, Run](), dict[str, hierarchy.Pairs]()
    for semantics in ("finite", "unrestricted"):
        runs[semantics] = setup.finowl("classify", copy, "--semantics", semantics, "--output", output)
        if not runs[semantics].failure:
            found[semantics] = hierarchy.of_finowl(output)
    published = setup.finowl("classify", file, "--output", output)

    others, agreeing, differing = dict[str, Run](), list[str](), list[str]()
    for peer in setup.options.peers:
        if run := peers.classify(setup, peer, copy, theirs):
            others[peer] = run
            if not run.failure and "unrestricted" in found:
                agrees = hierarchy.of_peer(peer, theirs) == found["unrestricted"]
                (agreeing if agrees else differing).append(peers.NAMES[peer])
    if len(found) == 2 and not hierarchy.contains(found["finite"], found["unrestricted"]):
        differing.append("the finite hierarchy")
    setup.wrong += [f"{file.name}: the unrestricted hierarchy differs from {other}" for other in differing]
    answers = f"differ from {', '.join(differing)}" if differing else "agree" if agreeing else "unchecked"
    if len(found) == 2 and (extra := len(found["finite"] - found["unrestricted"])):
        answers += f"; {extra} finite only"
    return Row(file.name, runs["finite"], runs["unrestricted"], published, others, answers)


def summary(title: str, ratios: dict[str, float | None]) -> list[str]:
    known = {name: ratio for name, ratio in ratios.items() if ratio}
    if not known:
        return [title, "–", "–", "0"]
    worst = max(known, key=known.__getitem__)
    mean = statistics.geometric_mean(known.values())
    return [title, report.number(mean), f"{report.number(known[worst])} ({worst})", str(len(known))]


def run(setup: Setup) -> str:
    options = setup.options
    files = [peers.unpack(setup, file) for file in sorted(options.folder.iterdir())
             if Path(file.name.removesuffix(".gz")).suffix in EXTENSIONS and file.name != "catalog-v001.xml"
             and any(text in file.name for text in options.only)]
    rows = [measure(setup, file, copy) for file, copy in peers.common_copies(setup, files).items()]
    if not rows:
        sys.exit(f"no ontology in {options.folder}")

    names = [peers.NAMES[peer] for peer in options.peers]
    times = {name: {row.name: row.time_ratio(peer) for row in rows} for peer, name in zip(options.peers, names)}
    sizes = {name: {row.name: row.memory_ratio(peer) for row in rows} for peer, name in zip(options.peers, names)}
    semantics = {row.name: row.finite.seconds / row.unrestricted.seconds for row in rows
                 if not row.finite.failure and not row.unrestricted.failure}
    ratios = [summary(f"Time, finowl / {name}", times[name]) for name in names]
    ratios += [summary(f"Peak memory, finowl / {name}", sizes[name]) for name in names]
    ratios += [summary("Time, finite / unrestricted", dict(semantics))]
    details = [[row.name, report.cost(row.finite), *(report.cost(row.peers.get(peer)) for peer in options.peers),
                report.cost(row.unrestricted), report.cost(row.published), row.answers] for row in rows]
    picture = ""
    if options.write and names:
        target = options.write.with_suffix(".svg")
        target.write_text(plot.ratios({"Time": times, "Peak memory": sizes}), encoding="utf-8")
        picture = f"![The time and the peak memory of finowl, as a ratio to each peer's]({target.name})"
    return report.section(
        "Classification",
        "Each program reads the same OWL/XML copy of the ontology, without annotations and rules, and writes the\n"
        "class hierarchy. finowl uses finite semantics, and the peers unrestricted semantics. A peer that runs out\n"
        f"of its {options.peer_seconds:g} s counts at that time; a run that fails otherwise is left out of the ratios."
        " ELK runs only\nwithin its logic. The last column compares finowl's unrestricted hierarchy with those of"
        " the peers that finished.",
        report.table(["Ratio", "Geometric mean", "Highest", "Ontologies"], ratios),
        picture,
        report.table(["Ontology", "finowl", *names, "finowl, unrestricted", "finowl, original file", "Answers"],
                     details),
        report.conditions(setup))
