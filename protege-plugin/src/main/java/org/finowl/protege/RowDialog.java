package org.finowl.protege;

import java.awt.Component;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.DefaultComboBoxModel;
import javax.swing.DefaultListCellRenderer;
import javax.swing.JComboBox;
import javax.swing.JOptionPane;
import org.protege.editor.owl.model.OWLModelManager;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAnnotationValue;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.vocab.OWL2Datatype;

/** Asks which row the user misses. */
final class RowDialog {
  private static final int OFFERED = 2000;

  private RowDialog() {}

  /** A value for each variable, null where the user left it open; or nothing if they cancel. */
  static Optional<List<OWLAnnotationValue>> ask(
      Component near, OWLModelManager manager, List<String> variables) {
    String[] names =
        Stream.concat(
                Stream.of(""),
                manager.getActiveOntologies().stream()
                    .flatMap(ontology -> ontology.getIndividualsInSignature().stream())
                    .limit(OFFERED)
                    .map(manager::getRendering)
                    .distinct()
                    .sorted())
            .toArray(String[]::new);
    List<Object> form =
        new ArrayList<>(List.of("Which row did you expect? Give a name, a number or a \"text\"."));
    List<JComboBox<String>> fields = new ArrayList<>();
    for (String variable : variables) {
      JComboBox<String> field = new JComboBox<>();
      field.setRenderer(Widgets.plain(new DefaultListCellRenderer()));
      field.setModel(new DefaultComboBoxModel<>(names));
      field.setEditable(true);
      fields.add(field);
      form.add("?" + variable);
      form.add(field);
    }
    while (JOptionPane.showConfirmDialog(
            near,
            form.toArray(),
            "Why not?",
            JOptionPane.OK_CANCEL_OPTION,
            JOptionPane.PLAIN_MESSAGE)
        == JOptionPane.OK_OPTION) {
      try {
        return Optional.of(
            fields.stream()
                .map(field -> term(field.getEditor().getItem().toString().strip(), manager))
                .collect(Collectors.toList()));
      } catch (NoSuchElementException e) {
        Widgets.showError(near, "Why not?", e.getMessage());
      }
    }
    return Optional.empty();
  }

  private static OWLAnnotationValue term(String text, OWLModelManager manager) {
    OWLDataFactory factory = manager.getOWLDataFactory();
    OWLEntity entity = text.isEmpty() ? null : manager.getOWLEntityFinder().getOWLEntity(text);
    Matcher string = Pattern.compile("\"(.*)\"(?:@([\\w-]+))?").matcher(text);
    if (text.isEmpty()) {
      return null;
    } else if (entity != null) {
      return entity.getIRI();
    } else if (text.matches("<.+>")) {
      return IRI.create(text.substring(1, text.length() - 1));
    } else if (string.matches()) {
      return string.group(2) == null
          ? factory.getOWLLiteral(string.group(1))
          : factory.getOWLLiteral(string.group(1), string.group(2));
    } else if (text.matches("[+-]?\\d+(\\.\\d+)?")) {
      return factory.getOWLLiteral(
          text, text.contains(".") ? OWL2Datatype.XSD_DECIMAL : OWL2Datatype.XSD_INTEGER);
    } else if (text.matches("true|false")) {
      return factory.getOWLLiteral(text, OWL2Datatype.XSD_BOOLEAN);
    }
    throw new NoSuchElementException("The ontology has nothing named " + text + ".");
  }
}
