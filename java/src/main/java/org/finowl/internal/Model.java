package org.finowl.internal;

import java.util.List;

/** A checked finite model, or the blueprint of one: kinds of element, with their populations. */
public final class Model {
  public final boolean blueprint;

  /** How many elements, or kinds, there are in all. */
  public final int size;

  /** So many of the first elements are what the question is about. */
  public final int focus;

  public final boolean edgesLeftOut;

  /** The text on each element that is drawn. */
  public final List<String> elements;

  public final List<Edge> edges;

  Model(Reply reply) {
    blueprint = reply.flag();
    size = reply.number();
    focus = reply.number();
    edgesLeftOut = reply.flag();
    elements = reply.list(reply::text);
    edges = reply.list(() -> new Edge(reply));
  }

  /** The properties from one of {@link #elements} to another. */
  public static final class Edge {
    public final int from;
    public final int to;
    public final String text;

    private Edge(Reply reply) {
      from = reply.number();
      to = reply.number();
      text = reply.text();
    }
  }
}
