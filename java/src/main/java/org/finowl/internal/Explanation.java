package org.finowl.internal;

import java.util.List;
import org.semanticweb.owlapi.model.OWLAxiom;

/** A minimal set of the user's axioms that gives an inference. */
public final class Explanation {
  public final List<OWLAxiom> axioms;
  public final boolean finiteOnly;

  /** The counting argument, a sentence for each step. */
  public final List<String> argument;

  Explanation(Reply reply, Snapshot snapshot) {
    axioms = reply.list(() -> snapshot.axioms.get(reply.number()));
    finiteOnly = reply.flag();
    argument = reply.list(reply::text);
  }
}
