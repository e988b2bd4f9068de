package org.finowl.protege;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.Dimension;
import java.util.List;
import java.util.function.BiFunction;
import javax.swing.JButton;
import org.finowl.internal.Explanation;
import org.finowl.internal.Insights;
import org.protege.editor.owl.OWLEditorKit;
import org.protege.editor.owl.ui.explanation.ExplanationResult;
import org.semanticweb.owlapi.model.OWLAxiom;

/** Shows the first explanation as soon as it is found, and looks for more on request. */
@SuppressWarnings("serial")
final class ExplanationPanel extends ExplanationResult {
  private final BiFunction<Insights, Integer, List<Explanation>> search;
  private final Report report;
  private final JobBar job;
  private final JButton more =
      Widgets.button("Find another explanation", null, this::searchFurther);
  private int shown;

  /** The search takes the number of explanations wanted. */
  ExplanationPanel(OWLEditorKit kit, BiFunction<Insights, Integer, List<Explanation>> search) {

    this.search = search;
    report = new Report(kit);
    job = new JobBar(kit);
    setLayout(new BorderLayout());
    setPreferredSize(new Dimension(720, 400));
    add(Widgets.stack(null, report, Widgets.stack(job, null, Widgets.row(more))));
    searchFurther();
  }

  static ExplanationPanel of(OWLEditorKit kit, OWLAxiom axiom) {
    return new ExplanationPanel(kit, (insights, limit) -> insights.explain(axiom, limit));
  }

  void showIn(Component near, String title) {
    Widgets.showDialog(near, title, this, this::dispose);
  }

  private void searchFurther() {
    int wanted = shown + 1;
    job.start(
        "Looking for an explanation",
        insights -> search.apply(insights, wanted),
        found -> {
          shown = found.size();
          report.clear();
          for (int i = 0; i < shown; i++) {
            report.explanation(
                found.get(i), shown > 1 ? " (" + (i + 1) + " of " + shown + ")" : "");
          }
          if (shown < wanted) {
            more.setEnabled(false);
            job.say(
                shown > 0
                    ? "There is no other explanation."
                    : "It does not follow from the ontology as the reasoner last read it.",
                Widgets.NEUTRAL);
          }
        });
  }

  @Override
  public void dispose() {
    job.drop();
  }
}
