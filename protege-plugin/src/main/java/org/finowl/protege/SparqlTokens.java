package org.finowl.protege;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.swing.text.Segment;
import org.fife.ui.rsyntaxtextarea.AbstractTokenMaker;
import org.fife.ui.rsyntaxtextarea.Token;
import org.fife.ui.rsyntaxtextarea.TokenMap;

/** Colours a line of SPARQL. It judges nothing: errors come from the real parser. */
final class SparqlTokens extends AbstractTokenMaker {
  static final List<String> KEYWORDS =
      List.of(
          ("AS ASC ASK BASE BIND BY CONSTRUCT DESC DISTINCT EXISTS FILTER GROUP HAVING IN LIMIT"
                  + " MINUS NOT OFFSET OPTIONAL ORDER PREFIX REDUCED SELECT SEPARATOR UNDEF UNION"
                  + " VALUES WHERE")
              .split(" "));

  private static final Pattern TOKEN =
      Pattern.compile(
          String.join(
              "|",
              "(?<space>\\s+)",
              "(?<comment>#.*)",
              "(?<quotes>\"\"\"|''')",
              "(?<string>\"(?:[^\"\\\\]++|\\\\.)*+\"?|'(?:[^'\\\\]++|\\\\.)*+'?)",
              "(?<variable>[?$][\\p{L}\\d_]+)",
              "(?<name><[^<>\"{}|^`\\s]*>|[\\p{L}\\d_-]*:[\\p{L}\\d_%:-]*)",
              "(?<number>\\d+(?:\\.\\d+)?)",
              "(?<word>[\\p{L}_][\\p{L}\\d_]*)",
              "."),
          Pattern.DOTALL);

  private static final Map<String, Integer> TYPES =
      Map.of(
          "space",
          Token.WHITESPACE,
          "comment",
          Token.COMMENT_EOL,
          "string",
          Token.LITERAL_STRING_DOUBLE_QUOTE,
          "variable",
          Token.VARIABLE,
          "name",
          Token.DATA_TYPE,
          "number",
          Token.LITERAL_NUMBER_DECIMAL_INT);

  /** The types of the two kinds of string that may run over several lines. */
  private static final int LONG_DOUBLE = Token.LITERAL_BACKQUOTE, LONG_SINGLE = Token.LITERAL_CHAR;

  @Override
  public TokenMap getWordsToHighlight() {
    return new TokenMap();
  }

  @Override
  public String[] getLineCommentStartAndEnd(int language) {
    return new String[] {"#", null};
  }

  @Override
  public Token getTokenList(Segment line, int carried, int documentOffset) {
    resetTokenList();
    String text = line.toString();
    Matcher token = TOKEN.matcher(text);
    int open = carried == LONG_DOUBLE || carried == LONG_SINGLE ? carried : Token.NULL;
    for (int start = 0, end; start < text.length(); start = end) {
      int type = open;
      end = start;
      if (open == Token.NULL) {
        token.region(start, text.length()).lookingAt();
        type = type(token);
        end = token.end();
      }
      if (type == LONG_DOUBLE || type == LONG_SINGLE) {
        int close = text.indexOf(type == LONG_DOUBLE ? "\"\"\"" : "'''", end);
        open = close < 0 ? type : Token.NULL;
        end = close < 0 ? text.length() : close + 3;
      }
      addToken(line, line.offset + start, line.offset + end - 1, type, documentOffset + start);
    }
    if (open == Token.NULL) {
      addNullToken();
    } else if (text.isEmpty()) {
      addToken(line, line.offset, line.offset - 1, open, documentOffset);
    }
    return firstToken;
  }

  private static int type(Matcher token) {
    if (token.group("quotes") != null) {
      return token.group().startsWith("'") ? LONG_SINGLE : LONG_DOUBLE;
    }
    if (token.group("word") != null) {
      boolean keyword =
          token.group().equals("a") || KEYWORDS.contains(token.group().toUpperCase(Locale.ROOT));
      return keyword ? Token.RESERVED_WORD : Token.FUNCTION;
    }
    return TYPES.keySet().stream()
        .filter(group -> token.group(group) != null)
        .findAny()
        .map(TYPES::get)
        .orElse(Token.IDENTIFIER);
  }
}
