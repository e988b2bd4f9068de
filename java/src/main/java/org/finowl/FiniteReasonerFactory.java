package org.finowl;

import org.finowl.internal.FiniteReasoner;
import org.finowl.internal.Settings;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;

/**
 * Makes reasoners for which only finite models count.
 *
 * <pre>{@code
 * OWLReasoner reasoner = new FiniteReasonerFactory().createReasoner(ontology);
 * NodeSet<OWLClass> above = reasoner.getSuperClasses(employee, true);
 * reasoner.dispose();
 * }</pre>
 *
 * <p>Making a reasoner does no reasoning. Any number of threads may use one at once. Where an
 * answer has neither a proof nor a countermodel, the reasoner throws {@link UndecidedException}.
 *
 * @see FiniteReasonerConfiguration
 */
public final class FiniteReasonerFactory implements OWLReasonerFactory {
  /** Does not load the native library: the first question does. */
  public FiniteReasonerFactory() {}

  @Override
  public String getReasonerName() {
    return FiniteReasoner.NAME;
  }

  @Override
  public OWLReasoner createReasoner(OWLOntology ontology) {
    return createReasoner(ontology, new FiniteReasonerConfiguration());
  }

  @Override
  public OWLReasoner createNonBufferingReasoner(OWLOntology ontology) {
    return createNonBufferingReasoner(ontology, new FiniteReasonerConfiguration());
  }

  @Override
  public OWLReasoner createReasoner(OWLOntology ontology, OWLReasonerConfiguration configuration) {
    return new FiniteReasoner(ontology, settings(configuration), BufferingMode.BUFFERING);
  }

  @Override
  public OWLReasoner createNonBufferingReasoner(
      OWLOntology ontology, OWLReasonerConfiguration configuration) {
    return new FiniteReasoner(ontology, settings(configuration), BufferingMode.NON_BUFFERING);
  }

  private static Settings settings(OWLReasonerConfiguration configuration) {
    return new FiniteReasonerConfiguration(configuration).settings;
  }
}
