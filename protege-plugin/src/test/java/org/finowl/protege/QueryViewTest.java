package org.finowl.protege;

import static org.finowl.protege.Desktop.*;
import static org.finowl.protege.Screen.*;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.awt.Rectangle;
import java.awt.event.ActionEvent;
import java.awt.event.MouseEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.prefs.Preferences;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.MenuSelectionManager;
import javax.swing.table.JTableHeader;
import org.junit.Test;

/** The SPARQL view: its editor, its menu and its table. */
public class QueryViewTest extends WindowCase {
  @Test
  public void columnsFitAndSort() {
    JComponent view = query(MENTORS);
    see(view, "would miss 2");
    JTable table = find(view, JTable.class);
    clickHeading(table, 0);
    clickHeading(table, 0);
    see(table, "cleo | certain in finite models only\nben | certain in finite models only\nada");
    act(() -> table.setRowSelectionInterval(0, 0));
    press(view, "Why?");
    JDialog why = dialog("Why this is an answer");
    see(why, "ClassAssertion(Employee cleo)");
    press(why, "Close");

    String wide = "a text that is far wider than its share of the table";
    see(
        query("SELECT ?n ?text { VALUES (?n ?text) { (10 '" + wide + "') (9 'b') (-1.5 'c') } }"),
        "3 certain rows");
    clickHeading(table, 0);
    await("numbers in their order", () -> text(table).matches("(?s)-1.5.*\n9.*\n10.*"));
    assertTrue(
        onSwing(
            () ->
                table.getColumnModel().getColumn(1).getWidth()
                    > table.getFontMetrics(table.getFont()).stringWidth(wide)));
    photograph("columns", null);
  }

  private static void clickHeading(JTable table, int column) {
    act(
        () -> {
          JTableHeader header = table.getTableHeader();
          Rectangle cell = header.getHeaderRect(column);
          header.dispatchEvent(
              new MouseEvent(
                  header,
                  MouseEvent.MOUSE_CLICKED,
                  0,
                  0,
                  (int) cell.getCenterX(),
                  5,
                  1,
                  false,
                  MouseEvent.BUTTON1));
        });
  }

  @Test
  public void queriesAreSuggestedFromTheSelectedNames() {
    JComponent view = named("QueryView");
    select("Mentor");
    select("mentors");
    select("ben");
    press(view, "Queries…");
    photograph("query-menu", null);
    act(() -> MenuSelectionManager.defaultManager().clearSelectedPath());
    Map.of(
            "Classes that can have no instance", "Newcomer | certain in finite models only",
            "Instances of Mentor", "cleo | certain in finite models only",
            "Subclasses of Mentor", "Employee | certain in finite models only",
            "Pairs related by mentors", "ada | ben | certain",
            "Whatever has a value for mentors, named or not", "\nben | certain in finite",
            "Chains of mentors", "ada | ada | certain in finite models only",
            "Must mentors have a cycle?", "yes | certain in finite models only",
            "All about ben", "hasMentor | ada | certain")
        .forEach(
            (title, row) -> {
              pickQuery(title);
              see(view, row);
            });
  }

  @Test
  public void queriesAreKeptAndGoToFiles() throws Exception {
    // Longer than one value of the preferences may be.
    String own = "ASK { :ada a :Person }\n# " + "é".repeat(9000);
    JComponent view = query(own);
    see(view, "yes | certain");
    pickQuery("Save the query…");
    Path file = chooseFile("Save the query", "own.rq");
    see(view, "Saved " + file);
    assertEquals(own, Files.readString(file));

    JTextArea editor = (JTextArea) named("QueryEditor");
    Files.writeString(file, "\uFEFFASK {\r\n}");
    pickQuery("Open a query…");
    chooseFile("Open a query", "own.rq");
    await("the file's text", () -> editor.getText().equals("ASK {\n}"));
    Preferences.userRoot().sync();
    pickQuery("ASK { :ada a :Person }");
    await("the earlier query", () -> editor.getText().equals(own));
  }

  @Test
  public void rowsWithoutProofOrCountermodelAreUndecided() {
    String edit =
        "ClassAssertion(ObjectUnionOf(:Cook :Driver) :dan) DataPropertyAssertion(:age :dan"
            + " \"30\"^^xsd:integer)";
    add(edit);
    try {
      synchronise("INITIALIZED");
      JComponent view =
          query("SELECT ?x ?n {\n  { ?x a :Cook ; :age ?n }\n  UNION { ?x a :Driver }\n}");
      see(view, "dan |  | undecided");
      see(view, "1 undecided row. There may be more answers");
      find(view, JButton.class, "no Why?", why -> why.getText().equals("Why?") && !why.isEnabled());
      photograph("undecided-row", null);
    } finally {
      remove(edit);
      synchronise("INITIALIZED");
    }
  }

  @Test
  public void errorsAreMarkedAndNamesCompleted() {
    JComponent view = query("SELECT ?x\nWHERE { ?x :mentors }");
    see(view, "Line 2, column ");
    photograph("query-error", view);
    JTextArea editor = (JTextArea) named("QueryEditor");
    act(
        () -> {
          editor.setText("ASK { ?x a :newc");
          editor.setCaretPosition(editor.getText().length());
          editor.getActionMap().get("AutoComplete").actionPerformed(new ActionEvent(editor, 0, ""));
        });
    see(editor, "ASK { ?x a :Newcomer");
  }

  @Test
  public void exportKeepsTextAsText() throws IOException {
    JComponent view =
        query(
            "SELECT ?x ?text { ?x :mentors :ben VALUES ?text { '=1+1,2' -3 } } ORDER BY"
                + " str(?text)");
    see(view, "2 certain rows");
    assertEquals(
        "x,text,status\r\nada,-3,certain\r\nada,\"'=1+1,2\",certain\r\n",
        export(view, "rows.csv").substring(1));
    assertTrue(export(view, "rows.json").contains("\"value\":\"=1+1,2\""));
  }

  private static String export(JComponent view, String name) throws IOException {
    press(view, "Export…");
    Path file = chooseFile("Export the rows", name);
    see(view, "Saved " + file);
    return Files.readString(file).replace("http://example.org/mentors#", "");
  }
}
