package org.finowl.protege;

import org.protege.editor.owl.ui.explanation.ExplanationResult;
import org.protege.editor.owl.ui.explanation.ExplanationService;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.SWRLRule;

/** Behind the "?" button of an inference. */
public final class InferenceExplainer extends ExplanationService {
  public InferenceExplainer() {}

  @Override
  public void initialise() {}

  @Override
  public boolean hasExplanation(OWLAxiom axiom) {
    return axiom.isLogicalAxiom()
        && !(axiom instanceof SWRLRule)
        && WorkspaceReasoner.of(getOWLEditorKit()).isPresent();
  }

  @Override
  public ExplanationResult explain(OWLAxiom axiom) {
    return ExplanationPanel.of(getOWLEditorKit(), axiom);
  }

  @Override
  public void dispose() {}
}
