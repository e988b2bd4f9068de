package org.finowl.protege;

import org.finowl.internal.FiniteReasoner;
import org.finowl.internal.Settings;
import org.protege.editor.owl.model.inference.AbstractProtegeOWLReasonerInfo;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;
import org.semanticweb.owlapi.reasoner.ReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** The entry in Protégé's Reasoner menu. */
public final class ReasonerInfo extends AbstractProtegeOWLReasonerInfo {
  static final String ID = "org.finowl.protege.reasoner";

  public ReasonerInfo() {}

  @Override
  public BufferingMode getRecommendedBuffering() {
    return BufferingMode.BUFFERING;
  }

  @Override
  public OWLReasonerConfiguration getConfiguration(ReasonerProgressMonitor monitor) {
    return new ForWorkspace(monitor);
  }

  @Override
  public OWLReasonerFactory getReasonerFactory() {
    return new Factory();
  }

  /** Marks the reasoner that the window shows, as opposed to those that other plugins make. */
  private static final class ForWorkspace extends SimpleConfiguration {
    private static final long serialVersionUID = 1;

    ForWorkspace(ReasonerProgressMonitor monitor) {
      super(monitor, Options.saved().timeoutMillis());
    }
  }

  private static final class Factory implements OWLReasonerFactory {
    @Override
    public String getReasonerName() {
      return FiniteReasoner.NAME;
    }

    @Override
    public OWLReasoner createReasoner(OWLOntology ontology) {
      return createReasoner(ontology, new SimpleConfiguration(Options.saved().timeoutMillis()));
    }

    @Override
    public OWLReasoner createNonBufferingReasoner(OWLOntology ontology) {
      return createNonBufferingReasoner(
          ontology, new SimpleConfiguration(Options.saved().timeoutMillis()));
    }

    @Override
    public OWLReasoner createReasoner(
        OWLOntology ontology, OWLReasonerConfiguration configuration) {
      Settings settings = Options.saved().applyTo(configuration);
      return configuration instanceof ForWorkspace
          ? new WorkspaceReasoner(ontology, settings, new Notices())
          : new FiniteReasoner(ontology, settings, BufferingMode.BUFFERING);
    }

    @Override
    public OWLReasoner createNonBufferingReasoner(
        OWLOntology ontology, OWLReasonerConfiguration configuration) {
      return new FiniteReasoner(
          ontology, Options.saved().applyTo(configuration), BufferingMode.NON_BUFFERING);
    }
  }
}
