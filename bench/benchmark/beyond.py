"""Features beyond OWL 2 DL, each in a large ontology of which only a part bears on the question."""
import sys

from . import report
from .growth import lines
from .process import Setup

CLASSES, INDIVIDUALS, CONCERNED = 200, 10_000, 500


def background() -> list[str]:
    """A tree of classes with some disjunctions and existentials, and individuals linked at a stride."""
    tree = [f"SubClassOf(:C{n} :C{(n - 1) // 3})" for n in range(1, CLASSES)]
    covers = [f"SubClassOf(:C{n} ObjectUnionOf(:C{3 * n + 1} :C{3 * n + 2}))" for n in range(40, 60)]
    needs = [f"SubClassOf(:C{n} ObjectSomeValuesFrom(:uses :C{n // 2}))" for n in range(100, CLASSES)]
    members = [f"ClassAssertion(:C{n % CLASSES} :i{n})" for n in range(INDIVIDUALS)]
    links = [f"ObjectPropertyAssertion(:uses :i{n} :i{7 * n % INDIVIDUALS})" for n in range(INDIVIDUALS)]
    return tree + covers + needs + members + links


def each(template: str) -> list[str]:
    return [template.format(f":i{n}", f":i{n + CONCERNED}") for n in range(CONCERNED)]


# Each query returns exactly the concerned individuals.
CASES = [
    ("A cycle through a path",
     ["SubClassOf(:Person ObjectSomeValuesFrom(:parent :Person))", *each("ClassAssertion(:Person {0})")],
     "?x :parent+ ?y . ?y :parent+ ?y"),
    ("An existential over a transitive closure",
     ['AnnotationAssertion(<urn:finowl:path> :ancestor ":parent+")',
      "SubClassOf(:Royal ObjectSomeValuesFrom(:ancestor :King))",
      "EquivalentClasses(:Child ObjectSomeValuesFrom(:parent owl:Thing))", *each("ClassAssertion(:Royal {0})")],
     "?x a :Child"),
    ("An at-most restriction on a transitive property",
     ["TransitiveObjectProperty(:hasPart)", "SubClassOf(:Hand ObjectMaxCardinality(1 :hasPart :Thumb))",
      "SubClassOf(:Palm ObjectSomeValuesFrom(:hasPart ObjectIntersectionOf(:Thumb :Strong)))",
      "SubClassOf(:Hand ObjectSomeValuesFrom(:hasPart :Palm))", *each("ClassAssertion(:Hand {0})"),
      *each("ClassAssertion(:Thumb {1})"), *each("ObjectPropertyAssertion(:hasPart {0} {1})")],
     "?x a :Strong"),
]


def run(setup: Setup) -> str:
    rows, file = [], setup.scratch / "beyond.ofn"
    for title, axioms, pattern in CASES:
        print(f"beyond: {title}", file=sys.stderr)
        head = "Prefix(:=<urn:beyond#>) Prefix(owl:=<http://www.w3.org/2002/07/owl#>) Ontology("
        file.write_text("\n".join([head, *background(), *axioms, ")"]))
        measured = setup.finowl("query", file, "-e", f"SELECT ?x {{ {pattern} }}", "--format", "tsv")
        if not measured.failure and len(lines(setup.log)) - 1 != CONCERNED:
            setup.wrong.append(f"{title}: not the answer known by construction")
        rows.append([title, f"`{pattern}`", report.cost(measured)])
    return report.section(
        "Beyond OWL 2 DL",
        f"Each ontology has {CLASSES} classes and {INDIVIDUALS:,} individuals, and each query has {CONCERNED} rows.",
        report.table(["Feature", "Pattern", "finowl"], rows),
        report.conditions(setup))
