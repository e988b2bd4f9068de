package org.finowl.internal;

import java.util.List;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.reasoner.impl.DefaultNode;
import org.semanticweb.owlapi.reasoner.impl.DefaultNodeSet;

/** A finished hierarchy. It is immutable, so reading it takes no lock and no native call. */
final class Taxonomy<E extends OWLObject> {
  static final int TOP = 0;
  static final int BOTTOM = 1;
  static final int NONE = -1;

  private final Kind<E> kind;
  private final Names names;
  private final IntLists members;
  private final IntLists parents;
  private final IntLists children;
  private final int[] nodeOfKey;

  private Taxonomy(Kind<E> kind, Names names, IntLists members, IntLists parents) {
    this.kind = kind;
    this.names = names;
    this.members = members;
    this.parents = parents;
    children = parents.inverse(members.size());
    nodeOfKey = members.owners();
  }

  static <E extends OWLObject> Taxonomy<E> read(Kind<E> kind, Reply reply) {
    IntLists members = IntLists.read(reply, () -> kind.readKey(reply));
    return new Taxonomy<>(kind, reply.names, members, IntLists.read(reply, reply::number));
  }

  /** What is known before any reasoning. */
  static <E extends OWLObject> Taxonomy<E> trivial(Kind<E> kind, OWLDataFactory factory) {
    Names names = new Names(2);
    List<E> ends = kind.topAndBottom(factory);
    ends.forEach(end -> names.intern(end, true));
    IntLists members =
        IntLists.of(
            new int[] {kind.key(ends.get(TOP), names)},
            new int[] {kind.key(ends.get(BOTTOM), names)});
    return new Taxonomy<>(kind, names, members, IntLists.of(new int[0], new int[] {TOP}));
  }

  int size() {
    return members.size();
  }

  /** The number of the member's node, or {@link #NONE}. */
  int find(E member) {
    int key = kind.key(member, names);
    return key >= 0 && key < nodeOfKey.length ? nodeOfKey[key] : NONE;
  }

  int[] findAll(List<E> all) {
    return all.stream().mapToInt(this::find).filter(node -> node != NONE).toArray();
  }

  Node<E> node(int number) {
    DefaultNode<E> node = kind.node();
    for (int key : members.get(number)) {
      node.add(kind.member(key, names));
    }
    return node;
  }

  NodeSet<E> nodeSet(int[] numbers) {
    DefaultNodeSet<E> nodes = kind.nodeSet();
    for (int number : numbers) {
      nodes.addNode(node(number));
    }
    return nodes;
  }

  /** These nodes and, unless {@code direct}, all above them. */
  NodeSet<E> upwards(int[] from, boolean direct) {
    return nodeSet(direct ? from : parents.reach(from));
  }

  int[] downwards(int[] from, boolean direct) {
    return direct ? from : children.reach(from);
  }

  /** A name that the ontology does not use stands alone between the top and the bottom. */
  Place place(E member) {
    int node = find(member);
    if (node != NONE) {
      return new Place(node(node), parents.get(node), children.get(node));
    }
    DefaultNode<E> alone = kind.node();
    alone.add(member);
    return new Place(alone, new int[] {TOP}, new int[] {BOTTOM});
  }

  /** The place of an expression, from members of the nodes at it, above it and below it. */
  Place place(List<E> equivalent, List<E> above, List<E> below) {
    return equivalent.isEmpty()
        ? new Place(kind.node(), findAll(above), findAll(below))
        : place(equivalent.get(0));
  }

  /** Where something stands among the nodes. */
  final class Place {
    final Node<E> equivalents;
    private final int[] above;
    private final int[] below;

    private Place(Node<E> equivalents, int[] above, int[] below) {
      this.equivalents = equivalents;
      this.above = above;
      this.below = below;
    }

    NodeSet<E> supers(boolean direct) {
      return upwards(above, direct);
    }

    NodeSet<E> subs(boolean direct) {
      return nodeSet(downwards(below, direct));
    }
  }
}
