package org.finowl.protege;

import javax.swing.SwingUtilities;
import org.protege.editor.owl.OWLEditorKit;
import org.protege.editor.owl.ui.explanation.io.InconsistentOntologyPluginInstance;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLOntology;

/** Behind the Explain button of Protégé's dialog for an inconsistent ontology. */
public final class InconsistencyExplainer implements InconsistentOntologyPluginInstance {
  private OWLEditorKit kit;

  public InconsistencyExplainer() {}

  static void show(OWLEditorKit kit) {
    OWLDataFactory factory = kit.getOWLModelManager().getOWLDataFactory();
    OWLAxiom inconsistency =
        factory.getOWLSubClassOfAxiom(factory.getOWLThing(), factory.getOWLNothing());
    ExplanationPanel.of(kit, inconsistency)
        .showIn(kit.getOWLWorkspace(), "Why the ontology is inconsistent");
  }

  @Override
  public void setup(OWLEditorKit kit) {
    this.kit = kit;
  }

  @Override
  public void initialise() {}

  @Override
  public void explain(OWLOntology ontology) {
    SwingUtilities.invokeLater(() -> show(kit));
  }

  @Override
  public void dispose() {}
}
