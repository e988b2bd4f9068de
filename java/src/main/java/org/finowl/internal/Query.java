package org.finowl.internal;

import java.util.Map;
import java.util.TreeMap;

/** A SPARQL query, with the semantics to answer it under. */
public final class Query {
  public final String text;
  public final boolean finite;

  /** The namespace of each prefix name, which has no colon. */
  public final Map<String, String> prefixes;

  public Query(String text, boolean finite, Map<String, String> prefixes) {
    this.text = text;
    this.finite = finite;
    this.prefixes = new TreeMap<>(prefixes);
  }
}
