package org.finowl.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyChange;
import org.semanticweb.owlapi.model.OWLOntologyChangeListener;
import org.semanticweb.owlapi.model.OWLOntologyID;
import org.semanticweb.owlapi.model.OWLOntologyManager;

/**
 * Follows the changes to an imports closure. The manager may call the listener with its write lock
 * held, so the listener takes no lock that is ever held while the ontology is read.
 */
final class ChangeBuffer implements OWLOntologyChangeListener {
  private final OWLOntology root;
  private final OWLOntologyManager manager;

  /** Guarded by itself. */
  private final List<OWLOntologyChange> pending = new ArrayList<>();

  private final AtomicInteger annotationEdits = new AtomicInteger();
  private volatile Snapshot flushed;

  ChangeBuffer(OWLOntology root) {
    this.root = root;
    manager = root.getOWLOntologyManager();
    manager.addOntologyChangeListener(this);
    flushed = Snapshot.of(root);
  }

  @Override
  public void ontologiesChanged(List<? extends OWLOntologyChange> changes) {
    if (root.getOWLOntologyManager() == null) {
      // It was removed from its manager, and has no imports closure any more.
      return;
    }
    Set<OWLOntologyID> closure = Snapshot.closure(root);
    for (OWLOntologyChange change : changes) {
      if (!closure.contains(change.getOntology().getOntologyID())) {
        continue;
      }
      if (change.isImportChange()
          || change.isAxiomChange() && Snapshot.matters(change.getAxiom())) {
        synchronized (pending) {
          pending.add(change);
        }
      }
      if (!change.isAxiomChange() || !change.getAxiom().isLogicalAxiom()) {
        annotationEdits.incrementAndGet();
      }
    }
  }

  /** Changes whenever the annotations may have. */
  int annotationEdits() {
    return annotationEdits.get();
  }

  List<OWLOntologyChange> pending() {
    synchronized (pending) {
      return new ArrayList<>(pending);
    }
  }

  boolean hasPending() {
    synchronized (pending) {
      return !pending.isEmpty();
    }
  }

  Snapshot flushed() {
    return flushed;
  }

  /** What {@link #flush} would give. */
  Snapshot preview() {
    return after(pending());
  }

  synchronized void flush() {
    List<OWLOntologyChange> changes = pending();
    flushed = after(changes);
    synchronized (pending) {
      pending.subList(0, changes.size()).clear();
    }
  }

  private Snapshot after(List<OWLOntologyChange> changes) {
    Set<OWLAxiom> touched = new LinkedHashSet<>();
    for (OWLOntologyChange change : changes) {
      if (change.isImportChange()) {
        return Snapshot.of(root);
      }
      touched.add(change.getAxiom());
    }
    return flushed.after(touched, root);
  }

  void dispose() {
    manager.removeOntologyChangeListener(this);
  }
}
