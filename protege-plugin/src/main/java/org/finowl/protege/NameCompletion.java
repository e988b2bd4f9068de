package org.finowl.protege;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.swing.DefaultListCellRenderer;
import javax.swing.text.JTextComponent;
import org.fife.ui.autocomplete.BasicCompletion;
import org.fife.ui.autocomplete.Completion;
import org.fife.ui.autocomplete.DefaultCompletionProvider;
import org.protege.editor.owl.model.OWLModelManager;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.vocab.OWLRDFVocabulary;

/** Completes variables, keywords, and the ontology's entities by name or by label. */
final class NameCompletion extends DefaultCompletionProvider {
  private static final int LIMIT = 200;
  private static final Pattern VARIABLE = Pattern.compile("[?$][\\p{L}\\d_]+");

  private final OWLModelManager manager;

  NameCompletion(OWLModelManager manager) {
    this.manager = manager;
    setAutoActivationRules(false, ":");
    setListCellRenderer(Widgets.plain(new DefaultListCellRenderer()));
  }

  @Override
  protected boolean isValidChar(char c) {
    return Character.isLetterOrDigit(c) || "_-:?$".indexOf(c) >= 0;
  }

  @Override
  protected List<Completion> getCompletionsImpl(JTextComponent editor) {
    String typed = getAlreadyEnteredText(editor);
    Map<String, String> labels =
        new TreeMap<>(String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder()));
    if (typed.startsWith("?") || typed.startsWith("$")) {
      VARIABLE
          .matcher(editor.getText())
          .results()
          .map(MatchResult::group)
          .filter(name -> startsWith(name, typed) && !name.equals(typed))
          .forEach(name -> labels.put(name, ""));
    } else {
      SparqlTokens.KEYWORDS.stream()
          .filter(word -> startsWith(word, typed))
          .forEach(word -> labels.put(word, ""));
      entities(typed, labels);
    }
    List<Completion> completions = new ArrayList<>();
    labels.forEach(
        (text, label) ->
            completions.add(
                new BasicCompletion(
                    this, text, label.isEmpty() || text.endsWith(label) ? null : label)));
    return completions;
  }

  private void entities(String typed, Map<String, String> labels) {
    Prefixes prefixes = new Prefixes(manager.getActiveOntology());
    int colon = typed.indexOf(':');
    String word = typed.substring(colon + 1);
    String namespace =
        colon < 0 ? "" : prefixes.namespaces.getOrDefault(typed.substring(0, colon), "");
    Stream<OWLEntity> byName =
        manager.getActiveOntologies().stream()
            .flatMap(ontology -> ontology.getSignature().stream())
            .filter(entity -> startsWith(entity.getIRI().getRemainder().or(""), word));
    Stream<OWLEntity> byLabel =
        word.isEmpty()
            ? Stream.empty()
            : manager.getOWLEntityFinder().getMatchingOWLEntities(word + "*", false).stream();
    Stream<OWLEntity> all =
        Stream.concat(byName, byLabel)
            .filter(entity -> entity.getIRI().toString().startsWith(namespace));
    all.limit(LIMIT)
        .forEach(
            entity -> labels.put(prefixes.write(entity.getIRI()), manager.getRendering(entity)));
    Stream.of(
            OWLRDFVocabulary.RDF_TYPE,
            OWLRDFVocabulary.RDFS_SUBCLASS_OF,
            OWLRDFVocabulary.RDFS_SUB_PROPERTY_OF,
            OWLRDFVocabulary.RDFS_LABEL,
            OWLRDFVocabulary.OWL_SAME_AS,
            OWLRDFVocabulary.OWL_CLASS)
        .map(term -> prefixes.write(term.getIRI()))
        .filter(name -> startsWith(name, typed))
        .forEach(name -> labels.putIfAbsent(name, ""));
  }

  private static boolean startsWith(String text, String start) {
    return text.regionMatches(true, 0, start, 0, start.length());
  }
}
