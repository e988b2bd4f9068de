package org.finowl.protege;

import static org.finowl.protege.Desktop.*;
import static org.finowl.protege.Screen.*;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotEquals;

import java.awt.Rectangle;
import java.awt.event.MouseEvent;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JTable;
import javax.swing.JTextField;
import org.junit.Test;

/** The steps of the tutorial, and its pictures. */
public class TutorialTest extends WindowCase {
  @Test
  public void aFiniteOnlyInferenceShowsInEveryView() {
    expandInferredHierarchy();
    see(named("InferredOWLClassHierarchyViewComponent"), "Person > Mentor > Employee");
    see(named("ConsequencesView"), "SubClassOf(Newcomer owl:Nothing)");
    see(named("ConsequencesView"), "Why it holds in finite models only");
    JComponent notices = named("NoticesView");
    see(notices, "All of Protégé's questions are answered.");
    assertFalse(onSwing(() -> text(notices)).contains("Fragment"));
    press(notices, "Show the details");
    see(notices, "Fragment: ");
    assertFalse(onSwing(() -> text(notices)).contains("`"));
    press(notices, "Hide the details");
    press(named("QueryView"), "Run");
    see(named("QueryView"), "Employee | Mentor | certain in finite models only");
    JTable rows = find(named("QueryView"), JTable.class);
    assertFalse(onSwing(() -> text(rows)).contains("Newcomer"));
    photograph("first-query", null);
    see(
        query(MENTORS),
        "ada | certain\n"
            + "ben | certain in finite models only\n"
            + "cleo | certain in finite models only\n");
    draw("Employee");
    see(named("ModelView"), "A checked model");
    photograph("protege", null);
    draw("Visitor and not Mentor");
    see(named("ModelView"), "A checked model");
    draw("Newcomer");
    see(named("ModelView"), "No finite model has an instance of Newcomer.");
  }

  @Test
  public void aQueryRowHasItsReasonAndAMissingOneItsCountermodel() {
    JComponent view = query(MENTORS);
    see(view, "3 certain rows");
    JTable table = find(view, JTable.class);
    act(() -> table.setRowSelectionInterval(2, 2));
    photograph("query", view);
    press(view, "Why?");
    JDialog why = dialog("Why this is an answer");
    see(why, "Why it holds in finite models only");
    see(why, "ClassAssertion(Employee cleo)");
    photograph("why", why);
    press(why, "Close");

    press(view, "Why not?");
    JDialog row = dialog("Why not?");
    JComboBox<?> mentor = find(row, JComboBox.class);
    act(() -> mentor.setSelectedItem("dan"));
    photograph("which-row", row);
    press(row, "OK");
    JDialog countermodel = dialog("Why this is no answer");
    see(countermodel, "A checked model");
    photograph("countermodel", countermodel);

    JComboBox<?> semantics = find(view, JComboBox.class);
    act(() -> semantics.setSelectedItem("All models"));
    see(view, "1 certain row over all models");
    see(view, "ada | certain");
    act(() -> semantics.setSelectedItem("Finite models"));
    see(view, "3 certain rows");
    Rectangle ben = onSwing(() -> table.getCellRect(1, 0, false));
    act(
        () ->
            table.dispatchEvent(
                new MouseEvent(
                    table, MouseEvent.MOUSE_CLICKED, 0, 0, ben.x + 5, ben.y + 5, 2, false)));
    await("ben selected", () -> entity("ben").equals(selected()));
  }

  @Test
  public void withTheTutorialsRepairTheConferenceHasAModel() {
    Object mentors = open(Path.of(System.getProperty("finowl.examples"), "conference.ofn"));
    press(named("QueryView"), "Start");
    JComponent view = named("ConsequencesView");
    see(view, "2 × Reviewers ≥ 3 × Papers");
    expandInferredHierarchy();
    pickQuery("Classes that can have no instance");
    see(named("QueryView"), "Paper | certain in finite models only");
    draw("Paper");
    see(named("ModelView"), "No finite model has an instance of Paper.");
    chooseRepair(view, "allow each Reviewer 3 Papers");
    photograph("conference", null);
    Object before = axioms();
    for (String repair : List.of("ask for only 2 Reviewers", "allow each Reviewer 3 Papers")) {
      chooseRepair(view, repair);
      press(view, "Apply repair");
      see(view, "Applied: " + repair);
      assertNotEquals(before, axioms());
      photograph("repair-applied", null);
      undo();
      assertEquals(before, axioms());
      await("no word of the repair", () -> !text(view).contains("Applied"));
    }
    press(view, "Apply repair");
    see(view, "Applied: allow each Reviewer 3 Papers");
    synchronise("INITIALIZED");
    see(view, "None: a classical reasoner finds the same");
    draw("Paper");
    see(named("ModelView"), "A checked model with");
    photograph("conference-repaired", null);
    activate(mentors);
  }

  private static void chooseRepair(JComponent view, String words) {
    JComboBox<?> repairs = find(view, JComboBox.class);
    act(
        () ->
            repairs.setSelectedIndex(
                IntStream.range(0, repairs.getItemCount())
                    .filter(at -> repairs.getItemAt(at).toString().contains(words))
                    .findFirst()
                    .orElseThrow()));
  }

  private static Object axioms() {
    return onSwing(() -> new HashSet<>((Set<?>) call(ontology(), "getAxioms")));
  }

  @Test
  public void withTheSchoolOpenedItNeedsSevenOrEightForms() {
    Object mentors = open(Path.of(System.getProperty("finowl.examples"), "school.ofn"));
    press(named("QueryView"), "Start");
    openTab("Class sizes");
    try {
      see(named("SizesView"), "Form | 7 | 8");
      draw("Form");
      see(named("ModelView"), "checked");
      photograph("school", null);
    } finally {
      openTab("Finite-only consequences");
      activate(mentors);
    }
  }

  @Test
  public void aSizeGivesABoundAndAModel() {
    openTab("Class sizes");
    try {
      JComponent view = named("SizesView");
      see(view, "Newcomer | 0 | 0");
      see(view, "Employee | 1 | no bound");
      select("Mentor");
      JTextField size = find(view, JTextField.class);
      act(() -> size.setText("3..2"));
      press(view, "Set size");
      see(view, "This is no size.");
      act(() -> size.setText("3"));
      press(view, "Set size");
      see(view, "Mentor | 3 | 3 | 3");
      see(view, "Employee | 1 | 3");
      draw("Employee");
      see(named("ModelView"), "A checked model");
      photograph("sizes", null);
      act(() -> size.setText(""));
      press(view, "Set size");
      see(view, "Employee | 1 | no bound");
      select("Visitor");
      press(view, "Closed");
      see(view, "Visitor | 1 | 1 | closed");
      undo();
      synchronise("INITIALIZED");
      see(view, "Visitor | 1 | no bound");
    } finally {
      openTab("Finite-only consequences");
    }
  }
}
