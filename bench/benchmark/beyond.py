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


HANDS = ["TransitiveObjectProperty(:hasPart)", "SubClassOf(:Hand ObjectMaxCardinality(1 :hasPart :Thumb))",
         "SubClassOf(:Palm ObjectSomeValuesFrom(:hasPart ObjectIntersectionOf(:Thumb :Strong)))",
         "SubClassOf(:Hand ObjectSomeValuesFrom(:hasPart :Palm))", *each("ClassAssertion(:Hand {0})"),
         *each("ClassAssertion(:Thumb {1})"), *each("ObjectPropertyAssertion(:hasPart {0} {1})")]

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
    ("A closure over a function, with a parity",
     ['AnnotationAssertion(<urn:finowl:path> :later ":next*")', "FunctionalObjectProperty(:next)",
      "InverseFunctionalObjectProperty(:next)", "SubClassOf(:Seat ObjectSomeValuesFrom(:next :Seat))",
      "SubClassOf(:Seat ObjectHasValue(:later :head))", "DisjointUnion(:Seat :Host :Guest)",
      "SubClassOf(:Host ObjectAllValuesFrom(:next :Guest))", "SubClassOf(:Guest ObjectAllValuesFrom(:next :Host))",
      "FunctionalObjectProperty(:partner)", "InverseFunctionalObjectProperty(:partner)",
      "DisjointClasses(:Lead :Follower ObjectOneOf(:head))", "SubClassOf(ObjectUnionOf(:Lead :Follower) :Seat)",
      "SubClassOf(:Lead ObjectSomeValuesFrom(:partner :Follower))",
      "SubClassOf(:Follower ObjectSomeValuesFrom(ObjectInverseOf(:partner) :Lead))", "ClassAssertion(:Seat :head)",
      "SubClassOf(:Planner ObjectUnionOf(:Stuck ObjectHasValue(:pleases :head)))",
      "SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(:pleases) owl:Thing)"
      " ObjectAllValuesFrom(:later ObjectUnionOf(:Lead :Follower ObjectOneOf(:head))))",
      *each("ClassAssertion(:Planner {0})")],
     "?x a :Stuck"),
    ("An at-most restriction on a transitive property", HANDS, "?x a :Strong"),
    ("A cycle through a shared witness", [*HANDS, "SubClassOf(:Hand ObjectSomeValuesFrom(:hasPart :Back))",
                                          "SubClassOf(:Back ObjectSomeValuesFrom(:hasPart :Thumb))"],
     "?x a :Hand ; :hasPart ?h . ?h a :Palm ; :hasPart/^:hasPart ?b ; ^:hasPart/:hasPart ?b . ?b a :Back"),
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
