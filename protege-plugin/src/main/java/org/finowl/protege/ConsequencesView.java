package org.finowl.protege;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.event.MouseEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.BorderFactory;
import javax.swing.DefaultListCellRenderer;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JList;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.ListSelectionModel;
import org.finowl.internal.Faults;
import org.semanticweb.owlapi.model.OWLOntologyChange;
import org.semanticweb.owlapi.model.OWLOntologyChangeListener;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;

/** What a classical reasoner would miss in this ontology, by cause, each with its repairs. */
@SuppressWarnings("serial")
public final class ConsequencesView extends ReasonerView {
  private List<Faults.Fault> causes = List.of();
  private JList<String> list;
  private Report details;
  private final JComboBox<String> choice = new JComboBox<>();
  private final JPanel repairBar = new JPanel(new BorderLayout(4, 0));
  private final OWLOntologyChangeListener edits = changes -> forgetRepair();

  /** The repairs of the selected cause that can be applied, as {@link #choice} lists them. */
  private final List<Faults.Repair> offered = new ArrayList<>();

  /** Whether the bar below says that a repair was applied. */
  private boolean saysApplied;

  public ConsequencesView() {}

  @Override
  JComponent createContent() {
    list =
        new JList<>() {
          @Override
          public String getToolTipText(MouseEvent event) {
            int row = locationToIndex(event.getPoint());
            return row < 0 ? null : getModel().getElementAt(row);
          }
        };
    // A long line is cut off at the view's edge. A scroll bar would cover a list of one row.
    list.setFixedCellWidth(100);
    list.setCellRenderer(Widgets.plain(new DefaultListCellRenderer()));
    list.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
    list.setBorder(BorderFactory.createEmptyBorder(2, 4, 2, 4));
    details = new Report(getOWLEditorKit());
    list.addListSelectionListener(
        event -> {
          details.clear();
          offered.clear();
          choice.removeAllItems();
          if (list.getSelectedIndex() >= 0) {
            describe(causes.get(list.getSelectedIndex()));
          }
          repairBar.setVisible(!offered.isEmpty());
        });
    // The report is longer than the view is high, so the repairs have a place that does not scroll.
    choice.setRenderer(Widgets.plain(new DefaultListCellRenderer()));
    choice.setPrototypeDisplayValue("");
    repairBar.setBorder(BorderFactory.createEmptyBorder(3, 2, 2, 2));
    repairBar.add(choice);
    repairBar.add(
        Widgets.button(
            "Apply repair",
            "Change this one number in the ontology",
            () -> apply(offered.get(choice.getSelectedIndex()))),
        BorderLayout.EAST);
    repairBar.setVisible(false);
    getOWLModelManager().addOntologyChangeListener(edits);
    return Widgets.stack(null, Widgets.split(new JScrollPane(list), details, 0.17), repairBar);
  }

  @Override
  protected void disposeOWLView() {
    getOWLModelManager().removeOntologyChangeListener(edits);
    super.disposeOWLView();
  }

  /** After another edit, Undo would no longer take the repair back. */
  private void forgetRepair() {
    if (saysApplied) {
      saysApplied = false;
      job.say("", Widgets.NEUTRAL);
    }
  }

  @Override
  boolean survivesInconsistency() {
    return true;
  }

  @Override
  void refresh(Optional<WorkspaceReasoner> reasoner) {
    saysApplied = false;
    list.setListData(new String[0]);
    details.clear();
    if (reasoner.isPresent()) {
      job.start(
          "Comparing finite models with all models",
          insights -> insights.faults(true),
          this::display);
    }
  }

  private void display(Faults found) {
    causes = found.known;
    list.setListData(
        IntStream.range(0, causes.size())
            .mapToObj(at -> "Cause " + (at + 1) + ": " + causes.get(at).summary)
            .toArray(String[]::new));
    list.setSelectedIndex(0);
    if (!found.open.isEmpty()) {
      job.say("There may be others:\n" + Widgets.bullets(found.open), Widgets.WARNING);
    } else if (causes.isEmpty()) {
      details.paragraph(
          "None: a classical reasoner finds the same class hierarchy and the same types in this"
              + " ontology. Queries may still differ.",
          Color.WHITE);
    }
  }

  private void describe(Faults.Fault cause) {
    if (cause.explanation.axioms.isEmpty()) {
      details.paragraph("The cause was not found.", Widgets.WARNING);
    } else {
      details.explanation(cause.explanation, "");
    }
    if (!cause.repairs.isEmpty()) {
      String others =
          cause.setAside.stream().map(at -> "cause " + (at + 1)).collect(Collectors.joining(", "));
      details.heading(
          others.isEmpty()
              ? "Any one of these repairs removes it"
              : "With " + others + " set aside, any one of these repairs removes it");
    }
    for (int at = 0; at < cause.repairs.size(); at++) {
      Faults.Repair repair = cause.repairs.get(at);
      details.paragraph((at + 1) + ". " + repair.text, Color.WHITE);
      if (Repairs.isEditable(repair)) {
        offered.add(repair);
        choice.addItem((at + 1) + ". " + repair.text);
      }
    }
    details.heading("What follows: " + Widgets.count(cause.consequences.size(), "consequence"));
    details.axioms(cause.consequences);
  }

  /** One list of changes is one step of Protégé's history. */
  private void apply(Faults.Repair repair) {
    try {
      List<OWLOntologyChange> changes =
          Repairs.changes(repair, getOWLModelManager().getActiveOntologies());
      if (changes.isEmpty()) {
        job.say("That axiom is no longer in the ontology.", Widgets.WARNING);
      } else {
        getOWLModelManager().applyChanges(changes);
        job.say("Applied: " + repair.text + ". Edit > Undo takes it back.", Widgets.NEUTRAL);
        saysApplied = true;
      }
    } catch (OWLOntologyCreationException e) {
      job.say("The repair could not be applied: " + e.getMessage(), Widgets.ERROR);
    }
  }
}
