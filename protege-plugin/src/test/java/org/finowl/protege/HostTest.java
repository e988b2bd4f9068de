package org.finowl.protege;

import static org.finowl.protege.Desktop.*;
import static org.finowl.protege.Screen.*;
import static org.junit.Assert.assertEquals;
import static org.junit.Assume.assumeFalse;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Dictionary;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JFileChooser;
import javax.swing.JList;
import javax.swing.JTextPane;
import javax.swing.SwingUtilities;
import org.junit.Test;

/** The plugin behind Protégé's own views, menus and dialogs. */
public class HostTest extends WindowCase {
  @Test
  public void anIndividualShowsItsInferredValues() {
    openTab("Individuals by class");
    select("ben");
    JList<?> frame = find(named("OWLIndividualPropertyAssertionsViewComponent"), JList.class);
    await(
        "ben's inferred mentor",
        () ->
            IntStream.range(0, frame.getModel().getSize())
                .mapToObj(frame.getModel()::getElementAt)
                .filter(row -> row.getClass().getSimpleName().endsWith("Row"))
                .anyMatch(row -> call(row, "getAxiom").toString().contains("#hasMentor>")));
    photograph("property-values", null);
  }

  @Test
  public void dlQueryTakesAnExpression() {
    openTab("DL Query");
    JComponent view = named("OWLClassExpressionEditorViewComponent");
    JTextPane editor = find(view, JTextPane.class);
    act(() -> editor.setText("Person and (mentors some Employee)"));
    press(view, "Execute");
    JList<?> results = find(view, JList.class);
    await(
        "Employee among the subclasses",
        () ->
            IntStream.range(0, results.getModel().getSize())
                .mapToObj(results.getModel()::getElementAt)
                .anyMatch(
                    row ->
                        row.getClass().getSimpleName().endsWith("Item")
                            && call(row, "getOWLObject").equals(entity("Employee"))));
    photograph("dl-query", null);
  }

  @Test
  public void inconsistencyIsExplained() {
    String edit = "ClassAssertion(:Newcomer :cleo)";
    add(edit);
    try {
      press(null, "Synchronize reasoner");
      JDialog help = dialog("Help for inconsistent");
      press(help, "Finite-model explanation");
      press(help, "Explain");
      JDialog why = dialog("Why the ontology is inconsistent");
      see(why, "ClassAssertion(Newcomer cleo)");
      see(named("QueryView"), "The ontology has no finite model.");
      photograph("inconsistent", null);
      press(why, "Close");
    } finally {
      remove(edit);
      synchronise("INITIALIZED");
    }
  }

  @Test
  public void theQuestionMarkGivesTheCountingArgument() {
    openTab("Entities");
    openTab("Classes");
    select("Employee");
    askWhy(named("OWLClassDescriptionViewComponent"), "SubClassOf(Employee Mentor)");
    JDialog why = dialog("Explanation for");
    chooseOurs(why);
    see(why, "Why it holds in finite models only");
    see(why, "FunctionalObjectProperty(mentors)");
    photograph("explanation", null);
    press(why, "Find another explanation");
    see(why, "There is no other explanation.");

    // The stock explainer makes many reasoners of its own through our factory.
    JComboBox<?> explainers = find(why, JComboBox.class);
    SwingUtilities.invokeLater(
        () -> explainers.setSelectedIndex(1 - explainers.getSelectedIndex()));
    see(why, "Explanation 1");
    await("the end of its search", () -> !text(null).contains("Computing explanations"));
  }

  /** Protégé offers a list where several plugins can explain. */
  private static void chooseOurs(JDialog dialog) {
    JComboBox<?> explainers = find(dialog, JComboBox.class);
    act(
        () ->
            IntStream.range(0, explainers.getItemCount())
                .filter(i -> explainers.getItemAt(i).toString().contains("Finite-model"))
                .forEach(explainers::setSelectedIndex));
  }

  @Test
  public void theUpdaterReadsOurProperties() throws Exception {
    String repository = System.getProperty("finowl.repository");
    assumeFalse(repository.isEmpty());
    ClassLoader plugin = named("QueryView").getClass().getClassLoader();
    Object bundle = call(plugin, "getBundle");
    assertEquals(
        repository + "/releases/latest/download/update.properties",
        ((Dictionary<?, ?>) call(bundle, "getHeaders")).get("Update-Url"));
    Object parser =
        plugin
            .loadClass("org.protege.editor.core.update.PluginInfoDocumentParser")
            .getConstructor(URL.class)
            .newInstance(Path.of(System.getProperty("finowl.update")).toUri().toURL());
    Object offer = call(parser, "parseDocument", Optional.of(bundle));
    Object version = call(bundle, "getVersion");
    assertEquals(version, call(offer, "getAvailableVersion"));
    assertEquals(
        repository + "/releases/download/v" + version + "/finowl-protege.jar",
        call(offer, "getDownloadURL").toString());
  }

  @Test
  public void withADiagramOpenedTheReasonerFindsItsFault() throws IOException {
    Path file = Path.of(System.getProperty("user.home"), "tree.mmd");
    Files.writeString(
        file, "classDiagram\nFork \"1\" --> \"2\" Fork : child\nFork \"2,4\" -- Leaf");
    Object mentors = onSwing(Desktop::ontology);
    press(null, "Open class diagram...");
    JFileChooser chooser = find(dialog("Open a class diagram"), JFileChooser.class);
    act(
        () -> {
          chooser.setSelectedFile(file.toFile());
          chooser.approveSelection();
        });
    JDialog question = dialog("Open the diagram as it was read?");
    see(question, "tree.mmd:3: the multiplicity `2,4`");
    press(question, "OK");
    press(named("QueryView"), "Start");
    see(named("ConsequencesView"), "SubClassOf(<urn:finowl:diagram#Fork> owl:Nothing)");
    activate(mentors);
  }
}
