"""Reads the hierarchy that each program writes, in one form that can be compared."""
import re
from collections import defaultdict
from pathlib import Path
from typing import Iterable, Iterator
from xml.etree import ElementTree

OWL = "http://www.w3.org/2002/07/owl#"
THING, NOTHING = OWL + "Thing", OWL + "Nothing"

Edge = tuple[str, str]
Pairs = set[Edge]


def closure(edges: Iterable[Edge]) -> Pairs:
    """The pairs of `finowl classify --format pairs`, without those that hold of owl:Thing."""
    above = defaultdict[str, set[str]](set)
    for sub, sup in edges:
        above[sub].add(sup)

    def reach(start: str) -> set[str]:
        seen, stack = {start}, [start]
        while stack:
            stack.extend(new := above.get(stack.pop(), set()) - seen)
            seen |= new
        return seen

    if NOTHING in (universal := reach(THING)):
        return {(THING, NOTHING)}
    pairs = Pairs()
    for sub in above.keys() - {THING, NOTHING}:
        supers = reach(sub)
        pairs.update((sub, sup) for sup in ({NOTHING} if NOTHING in supers else supers - universal - {sub}))
    return pairs | {(THING, sup) for sup in universal - {THING}}


def edges_of(axiom: str, classes: list[str]) -> Iterator[Edge]:
    if axiom == "SubClassOf":
        yield classes[0], classes[1]
    elif axiom == "EquivalentClasses":
        hub = NOTHING if NOTHING in classes else classes[0]
        for other in classes:
            yield from [(hub, other), (other, hub)] if hub != NOTHING else [(other, hub)]


def of_finowl(file: Path) -> Pairs:
    text = file.read_text(encoding="utf-8")
    prefixes = dict(re.findall(r"^Prefix\((.*?):=<(.*)>\)$", text, re.M))

    def iri(name: str) -> str:
        prefix, _, local = name.partition(":")
        return name[1:-1] if name.startswith("<") else prefixes[prefix] + local

    axioms = re.findall(r"^(SubClassOf|EquivalentClasses)\((.*)\)$", text, re.M)
    return closure(edge for axiom, names in axioms for edge in edges_of(axiom, [iri(n) for n in names.split()]))


def of_peer(peer: str, file: Path) -> Pairs:
    if peer != "konclude":
        lines = file.read_text(encoding="utf-8").splitlines()
        return closure((sub, sup) for sub, sup in (line.split("\t") for line in lines))
    axioms = ElementTree.parse(file).getroot()
    return closure(edge for axiom in axioms
                   for edge in edges_of(axiom.tag.rpartition("}")[2], [c.get("IRI", "") for c in axiom]))


def contains(larger: Pairs, smaller: Pairs) -> bool:
    """Whether one hierarchy says all that another does."""
    return (THING, NOTHING) in larger or all(
        pair in larger or (pair[0], NOTHING) in larger or (THING, pair[1]) in larger for pair in smaller)
