package org.finowl.internal;

import java.util.List;
import org.semanticweb.owlapi.model.OWLAxiom;

/** The logic of an ontology, what is guaranteed in it, and the axioms that deserve a word. */
public final class Profile {
  public final String fragment;
  public final List<String> guarantees;

  /** Axioms set aside or unread, and datatypes treated as opaque. */
  public final List<Remark> notices;

  /** The features of the logic that are in use. */
  public final List<Remark> causes;

  Profile(Reply reply, Snapshot snapshot) {
    fragment = reply.text();
    guarantees = reply.list(reply::text);
    notices = reply.list(() -> new Remark(reply, snapshot));
    causes = reply.list(() -> new Remark(reply, snapshot));
  }

  /** A line for the user. */
  public static final class Remark {
    public final String text;

    /** The axioms concerned, or examples of them. */
    public final List<OWLAxiom> axioms;

    private Remark(Reply reply, Snapshot snapshot) {
      text = reply.text();
      axioms = reply.list(() -> snapshot.axioms.get(reply.number()));
    }
  }
}
