package org.finowl.protege;

import static org.finowl.protege.Desktop.*;
import static org.finowl.protege.Screen.*;
import static org.junit.Assert.assertNull;

import java.util.List;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JTabbedPane;
import javax.swing.JTable;
import org.junit.Test;

/** What is undecided or set aside, and the preferences that bear on it. */
public class NoticesTest extends WindowCase {
  @Test
  public void undecidedAnswersGetOneNoticeAndMarkupStaysText() {
    String edit =
        "AnnotationAssertion(<urn:finowl:path> :odd \"<html><b>(\")"
            + " AnnotationAssertion(rdfs:comment :ada \"<html><b>bold\")";
    add(edit);
    try {
      synchronise("INITIALIZED");
      JDialog notice = dialog("Some questions are undecided");
      see(notice, "class hierarchy");
      see(named("NoticesView"), "Some inferences may be missing.");
      see(named("NoticesView"), "Set aside");
      JTable table = find(query("SELECT ?text WHERE { :ada rdfs:comment ?text }"), JTable.class);
      see(table, "<html><b>bold");
      assertNull(
          onSwing(
              () ->
                  ((JComponent) table.prepareRenderer(table.getCellRenderer(0, 0), 0, 0))
                      .getClientProperty("html")));
      photograph("undecided", null);
    } finally {
      remove(edit);
      synchronise("INITIALIZED");
    }
  }

  private static void choosePreference(String label) {
    press(null, "Configure...");
    JDialog preferences = dialog("Preferences");
    JTabbedPane pages =
        find(
            preferences,
            JTabbedPane.class,
            "our page",
            pane -> pane.indexOfTab("Finite models") >= 0);
    act(() -> pages.setSelectedIndex(pages.indexOfTab("Finite models")));
    press(preferences, label);
    photograph("preferences", preferences);
    press(preferences, "OK");
    press(named("QueryView"), "Start");
  }

  @Test
  public void unreadAxiomsLeaveMarksUndecidedUnlessTheyAreIgnored() {
    String edit = "AnnotationAssertion(<urn:finowl:path> :odd \"(\")";
    String preference = "Ignore them, and answer about the rest";
    add(edit);
    try {
      synchronise("INITIALIZED");
      JComponent view = query(MENTORS);
      see(view, "the finite-only mark is undecided for 2 rows");
      see(view, "ada | certain\nben | certain; mark undecided");
      choosePreference(preference);
      see(named("NoticesView"), "ignored: ");
      see(query(MENTORS), "ben | certain in finite models only");
    } finally {
      remove(edit);
    }
    choosePreference(preference);
    awaitStatus("INITIALIZED");
  }

  @Test
  public void unrestrictedSemanticsIsAPreference() {
    for (String semantics :
        List.of("All models, as in the OWL 2 Direct Semantics", "Finite models only")) {
      choosePreference(semantics);
      see(
          named("NoticesView"),
          semantics.startsWith("All")
              ? "Reasoning over all models"
              : "Reasoning over finite models");
      expandInferredHierarchy();
      see(
          named("InferredOWLClassHierarchyViewComponent"),
          semantics.startsWith("All")
              ? "Person > Employee > Newcomer"
              : "Person > Mentor > Employee");
    }
  }
}
