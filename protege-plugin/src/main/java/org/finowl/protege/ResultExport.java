package org.finowl.protege;

import java.awt.Component;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import javax.swing.JFileChooser;
import javax.swing.JOptionPane;
import javax.swing.filechooser.FileNameExtensionFilter;
import org.finowl.internal.Answers;
import org.protege.editor.owl.model.OWLModelManager;

/** Saves the rows of a query in a file of the user's choice, whole or not at all. */
final class ResultExport {
  private static final List<String> EXTENSIONS = List.of("csv", "tsv", "json", "xml");

  private final JFileChooser chooser = new JFileChooser();

  ResultExport() {
    chooser.setDialogTitle("Export the rows");
    chooser.setAcceptAllFileFilterUsed(false);
    for (String extension : EXTENSIONS) {
      String description = extension.equals("csv") ? "Spreadsheet" : "W3C SPARQL results";
      chooser.addChoosableFileFilter(
          new FileNameExtensionFilter(description + " (." + extension + ")", extension));
    }
  }

  void export(Component near, OWLModelManager manager, Answers answers, JobBar job) {
    if (chooser.showSaveDialog(near) != JFileChooser.APPROVE_OPTION) {
      return;
    }
    String typed = chooser.getSelectedFile().getAbsolutePath();
    Optional<String> named =
        EXTENSIONS.stream()
            .filter(extension -> typed.toLowerCase(Locale.ROOT).endsWith("." + extension))
            .findAny();
    String extension =
        named.orElse(((FileNameExtensionFilter) chooser.getFileFilter()).getExtensions()[0]);
    File file = new File(named.isPresent() ? typed : typed + "." + extension);
    if (manager.getOntologies().stream()
        .map(manager::getOntologyPhysicalURI)
        .anyMatch(file.toURI()::equals)) {
      job.say(file + " holds an open ontology. Choose another name.", Widgets.ERROR);
    } else if (!file.exists()
        || JOptionPane.showConfirmDialog(
                near, "The file exists. Replace it?", file.getName(), JOptionPane.YES_NO_OPTION)
            == JOptionPane.YES_OPTION) {
      job.start(
          "Exporting",
          insights ->
              write(
                  file.toPath(),
                  extension.equals("csv")
                      ? Spreadsheet.of(answers)
                      : insights.export(
                          answers, Answers.Format.valueOf(extension.toUpperCase(Locale.ROOT)))),
          saved -> job.say("Saved " + saved + ".", Widgets.NEUTRAL));
    }
  }

  private static Path write(Path file, String text) {
    Path draft = file.resolveSibling(".finowl-" + UUID.randomUUID());
    try {
      Files.writeString(draft, text, StandardOpenOption.CREATE_NEW);
      return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      draft.toFile().delete();
      throw new UncheckedIOException(
          "cannot write " + file + " (" + e.getClass().getSimpleName() + ")", e);
    }
  }
}
