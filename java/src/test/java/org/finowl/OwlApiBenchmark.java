package org.finowl;

import static org.finowl.Ontologies.FINOWL;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.finowl.internal.Probe;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/**
 * What the OWL API adds to the native reasoning time, what synchronising after one edit costs, and
 * how soon a cancel acts. The ontology is in memory before any clock starts.
 */
public final class OwlApiBenchmark {
  private static final int RUNS = 7;
  private static final int EDITS = 21;

  private OwlApiBenchmark() {}

  public static void main(String[] args) throws Exception {
    for (Path file : CommandComparison.files(Path.of(args[0]))) {
      OWLOntology ontology = Ontologies.load(file);
      System.out.printf(
          "%s, %,d logical axioms%n", file.getFileName(), ontology.getLogicalAxiomCount());
      double first = classify(ontology);
      synchronise(ontology, first);
    }
    cancel();
  }

  private static double millis(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e6;
  }

  private static double median(List<Double> times) {
    return times.stream().sorted().skip(times.size() / 2).findFirst().orElseThrow();
  }

  private static double classify(OWLOntology ontology) {
    List<Double> whole = new ArrayList<>();
    List<Double> reasoning = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      System.gc();
      OWLReasoner[] reasoner = new OWLReasoner[1];
      whole.add(
          millis(
              () -> {
                reasoner[0] = FINOWL.createReasoner(ontology);
                reasoner[0].precomputeInferences(InferenceType.CLASS_HIERARCHY);
              }));
      reasoner[0].dispose();
      reasoning.add(Probe.reasoningMillis(ontology));
    }
    double nativeTime = median(reasoning);
    System.out.printf("  native reasoning          %8.1f ms%n", nativeTime);
    System.out.printf(
        "  through the OWL API       %8.1f ms  %5.2f of native%n",
        median(whole), median(whole) / nativeTime);
    System.out.printf(
        "    the JVM's first run     %8.1f ms  %5.2f of native%n",
        whole.get(0), whole.get(0) / nativeTime);
    return median(whole);
  }

  private static void synchronise(OWLOntology ontology, double first) {
    OWLReasoner reasoner = FINOWL.createReasoner(ontology);
    reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
    List<OWLAxiom> axioms = new ArrayList<>(ontology.getLogicalAxioms());
    Collections.sort(axioms);
    Collections.shuffle(axioms, new Random(1));
    Runnable synchronise =
        () -> {
          reasoner.flush();
          reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        };
    List<Double> removing = new ArrayList<>();
    List<Double> adding = new ArrayList<>();
    for (OWLAxiom axiom : axioms.subList(0, Math.min(EDITS, axioms.size()))) {
      ontology.getOWLOntologyManager().removeAxiom(ontology, axiom);
      removing.add(millis(synchronise));
      ontology.getOWLOntologyManager().addAxiom(ontology, axiom);
      adding.add(millis(synchronise));
    }
    reasoner.dispose();
    System.out.printf(
        "  after one removed axiom   %8.1f ms  %5.2f of a whole run (slowest %.1f ms)%n",
        median(removing), median(removing) / first, Collections.max(removing));
    System.out.printf(
        "  after one added axiom     %8.1f ms  %5.2f of a whole run (slowest %.1f ms)%n",
        median(adding), median(adding) / first, Collections.max(adding));
  }

  private static void cancel() throws InterruptedException {
    OWLReasoner reasoner = FINOWL.createReasoner(Ontologies.hard());
    reasoner.isConsistent();
    CompletableFuture<?> work =
        CompletableFuture.runAsync(
                () -> reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY))
            .handle((result, interrupted) -> null);
    Thread.sleep(2000);
    double returned =
        millis(
            () -> {
              reasoner.interrupt();
              work.join();
            });
    double idle = returned + millis(() -> reasoner.isEntailed(Set.of()));
    System.out.printf(
        "cancel: the call returns after %.1f ms, and the next is answered after %.1f ms%n",
        returned, idle);
    reasoner.dispose();
  }
}
