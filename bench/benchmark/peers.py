"""The other reasoners, and the copy of an ontology that all of them can read."""
import functools
import gzip
import re
import subprocess
from pathlib import Path
from typing import Sequence

from .process import ROOT, Run, Setup, need

NAMES = {"konclude": "Konclude", "hermit": "HermiT", "elk": "ELK"}
BEYOND_ELK = re.compile(
    r"<(Object(Inverse|Union|Complement|One)Of|ObjectAllValuesFrom|\w+Cardinality|Data[A-Z]\w+|InverseObject\w+"
    r"|DisjointUnion|DisjointObject\w+|(Functional|InverseFunctional|Symmetric|Asymmetric|Irreflexive)\w+)\b")


@functools.cache
def class_path() -> str:
    """Resolves the Java peers and compiles their driver."""
    build, sources = ROOT / "bench/build", ROOT / "bench/peers"
    build.mkdir(exist_ok=True)
    listing = build / "class-path"
    if not listing.exists() or listing.stat().st_mtime < (sources / "pom.xml").stat().st_mtime:
        subprocess.run([need("mvn", "maven"), "-q", "-B", "-f", sources / "pom.xml", "dependency:build-classpath",
                        f"-Dmdep.outputFile={listing}"], check=True, stdout=2)
    jars = listing.read_text().strip()
    subprocess.run([need("javac", "default-jdk"), "-cp", jars, "-d", build, *sources.glob("*.java")], check=True)
    return f"{jars}:{build}"


def java(setup: Setup) -> list[str]:
    heap = f"-Xmx{int(setup.options.gigabytes * 900)}m"
    return [need("java", "default-jdk"), heap, "-Dslf4j.internal.verbosity=ERROR", "-cp", class_path()]


def unpack(setup: Setup, file: Path) -> Path:
    if file.suffix != ".gz":
        return file
    target = setup.scratch / file.stem
    target.write_bytes(gzip.decompress(file.read_bytes()))
    return target


def common_copies(setup: Setup, files: Sequence[Path]) -> dict[Path, Path]:
    """Each file that the OWL API can read, as OWL/XML without annotations and rules."""
    copies = {file: setup.scratch / f"{file.name}.owx" for file in files}
    if missing := [file for file in files if not copies[file].exists()]:
        subprocess.run([*java(setup), "Rewrite", "logic", "owx", setup.scratch, *missing], check=True)
    return {file: copy for file, copy in copies.items() if copy.exists()}


def konclude(setup: Setup, task: str, copy: Path, output: Path, *more: object) -> Run:
    command = [need("Konclude", "konclude"), task, "-w", "AUTO", "-i", copy, "-o", output, *more]
    run = setup.measure(command, setup.options.peer_seconds)
    log = setup.log.read_bytes()
    if not run.failure and (not output.exists() or b"{error}" in log and b"is inconsistent" not in log):
        run.failure = "error"
    return run


def classify(setup: Setup, peer: str, copy: Path, output: Path) -> Run | None:
    """None if the ontology is outside the peer's logic."""
    output.unlink(missing_ok=True)
    if peer == "konclude":
        return konclude(setup, "classification", copy, output)
    if peer == "elk" and BEYOND_ELK.search(copy.read_text(encoding="utf-8")):
        return None
    return setup.measure([*java(setup), "Classify", peer, copy, output], setup.options.peer_seconds, repeats=1)
