package org.finowl.protege;

import java.awt.Color;
import java.util.List;
import java.util.Optional;
import javax.swing.JComponent;
import javax.swing.JScrollPane;
import org.finowl.internal.Differences;
import org.finowl.internal.Insights;
import org.semanticweb.owlapi.model.OWLAxiom;

/** What a classical reasoner would miss in this ontology, each with its counting argument. */
@SuppressWarnings("serial")
public final class ConsequencesView extends ReasonerView {
  private List<Differences.Difference> differences = List.of();
  private AxiomList list;
  private Report details;

  public ConsequencesView() {}

  @Override
  JComponent createContent() {
    list = new AxiomList(getOWLEditorKit());
    details = new Report(getOWLEditorKit());
    list.addListSelectionListener(
        event -> {
          details.clear();
          if (list.getSelectedIndex() >= 0) {
            details.explanation(differences.get(list.getSelectedIndex()).explanation, "");
          }
        });
    return Widgets.split(new JScrollPane(list), details, 0.25);
  }

  @Override
  boolean survivesInconsistency() {
    return true;
  }

  @Override
  void refresh(Optional<WorkspaceReasoner> reasoner) {
    list.setListData(new OWLAxiom[0]);
    details.clear();
    if (reasoner.isPresent()) {
      job.start("Comparing finite models with all models", Insights::differences, this::display);
    }
  }

  private void display(Differences found) {
    differences = found.known;
    list.setListData(
        differences.stream().map(difference -> difference.axiom).toArray(OWLAxiom[]::new));
    list.setSelectedIndex(0);
    if (!found.open.isEmpty()) {
      job.say("There may be others:\n" + Widgets.bullets(found.open), Widgets.WARNING);
    } else if (differences.isEmpty()) {
      details.paragraph(
          "None: a classical reasoner finds the same class hierarchy and the same types in this"
              + " ontology. Queries may still differ.",
          Color.WHITE);
    }
  }
}
