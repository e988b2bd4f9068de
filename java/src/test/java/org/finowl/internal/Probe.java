package org.finowl.internal;

import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** Lets the benchmark time the native side alone. */
public final class Probe {
  private Probe() {}

  /** From axioms already decoded on the native side to the hierarchy's bytes, which stay unread. */
  public static double reasoningMillis(OWLOntology ontology) {
    Session session =
        new Session(
            new Settings(new SimpleConfiguration()),
            ontology.getOWLOntologyManager().getOWLDataFactory(),
            Waiting.IN_PLACE);
    try {
      return session.converse(
          Snapshot.of(ontology),
          (link, watch) -> {
            long start = System.nanoTime();
            session.exchange(Task.CLASS_HIERARCHY, request -> {}, Inferences::refuse, watch);
            return (System.nanoTime() - start) / 1e6;
          });
    } finally {
      session.dispose();
    }
  }
}
