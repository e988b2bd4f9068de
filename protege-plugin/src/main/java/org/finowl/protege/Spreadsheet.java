package org.finowl.protege;

import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.finowl.internal.Answers;
import org.semanticweb.owlapi.model.OWLAnnotationValue;
import org.semanticweb.owlapi.model.OWLLiteral;

/** The result table as CSV that a spreadsheet opens safely: no text in it becomes a formula. */
final class Spreadsheet {
  /** Without it, some spreadsheets guess another encoding. */
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-]|[\\t\\r]");
  private static final Pattern NUMBER = Pattern.compile("[+-]?\\d+(\\.\\d+)?([eE][+-]?\\d+)?");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private Spreadsheet() {}

  static String of(Answers answers) {
    StringBuilder csv = new StringBuilder().append(BYTE_ORDER_MARK);
    if (answers.form == Answers.Form.ASK) {
      String status = answers.rows.isEmpty() ? "" : ResultTable.status(answers.rows.get(0));
      return csv.append(line(Stream.of("answer"), "status"))
          .append(line(Stream.of(ResultTable.truth(answers)), status))
          .toString();
    }
    csv.append(line(answers.variables.stream(), "status"));
    for (Answers.Row row : answers.rows) {
      csv.append(line(row.values.stream().map(Spreadsheet::text), ResultTable.status(row)));
    }
    return csv.toString();
  }

  private static String text(OWLAnnotationValue value) {
    return value instanceof OWLLiteral
        ? ((OWLLiteral) value).getLiteral()
        : Objects.toString(value, "");
  }

  private static String line(Stream<String> cells, String last) {
    return Stream.concat(cells, Stream.of(last))
        .map(Spreadsheet::cell)
        .collect(Collectors.joining(",", "", "\r\n"));
  }

  private static String cell(String text) {
    String inert =
        FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches() ? "'" + text : text;
    return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
