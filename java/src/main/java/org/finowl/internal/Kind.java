package org.finowl.internal;

import java.util.List;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.reasoner.impl.DefaultNode;
import org.semanticweb.owlapi.reasoner.impl.DefaultNodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLClassNode;
import org.semanticweb.owlapi.reasoner.impl.OWLClassNodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLDataPropertyNode;
import org.semanticweb.owlapi.reasoner.impl.OWLDataPropertyNodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLObjectPropertyNode;
import org.semanticweb.owlapi.reasoner.impl.OWLObjectPropertyNodeSet;

/** How the members of one kind of hierarchy are numbered and grouped. */
abstract class Kind<E extends OWLObject> {
  static final Kind<OWLClass> CLASS =
      new Entities<>(OWLClass.class, Task.CLASS_HIERARCHY) {
        @Override
        DefaultNode<OWLClass> node() {
          return new OWLClassNode();
        }

        @Override
        DefaultNodeSet<OWLClass> nodeSet() {
          return new OWLClassNodeSet();
        }

        @Override
        List<OWLClass> topAndBottom(OWLDataFactory factory) {
          return List.of(factory.getOWLThing(), factory.getOWLNothing());
        }
      };

  static final Kind<OWLDataProperty> DATA_PROPERTY =
      new Entities<>(OWLDataProperty.class, Task.DATA_PROPERTY_HIERARCHY) {
        @Override
        DefaultNode<OWLDataProperty> node() {
          return new OWLDataPropertyNode();
        }

        @Override
        DefaultNodeSet<OWLDataProperty> nodeSet() {
          return new OWLDataPropertyNodeSet();
        }

        @Override
        List<OWLDataProperty> topAndBottom(OWLDataFactory factory) {
          return List.of(factory.getOWLTopDataProperty(), factory.getOWLBottomDataProperty());
        }
      };

  static final Kind<OWLObjectPropertyExpression> ROLE = new Roles();

  final Task hierarchy;

  private Kind(Task hierarchy) {
    this.hierarchy = hierarchy;
  }

  /** A small number for the member, or a negative one if it has none. */
  abstract int key(E member, Names names);

  abstract E member(int key, Names names);

  abstract int readKey(Reply reply);

  abstract DefaultNode<E> node();

  abstract DefaultNodeSet<E> nodeSet();

  abstract List<E> topAndBottom(OWLDataFactory factory);

  List<E> readMembers(Reply reply) {
    return reply.list(() -> member(readKey(reply), reply.names));
  }

  private abstract static class Entities<E extends OWLEntity> extends Kind<E> {
    private final Class<E> type;

    Entities(Class<E> type, Task hierarchy) {
      super(hierarchy);
      this.type = type;
    }

    @Override
    int key(E member, Names names) {
      return names.number(member);
    }

    @Override
    E member(int key, Names names) {
      return type.cast(names.object(key));
    }

    @Override
    int readKey(Reply reply) {
      return reply.nameNumber();
    }
  }

  /** Property n has the keys 2n and 2n + 1. The top and the bottom one are their own inverses. */
  private static final class Roles extends Kind<OWLObjectPropertyExpression> {
    Roles() {
      super(Task.ROLE_HIERARCHY);
    }

    @Override
    int key(OWLObjectPropertyExpression role, Names names) {
      return 2 * names.number(role.getNamedProperty()) + (Request.isInverse(role) ? 1 : 0);
    }

    @Override
    OWLObjectPropertyExpression member(int key, Names names) {
      OWLObjectProperty property = (OWLObjectProperty) names.object(key / 2);
      return key % 2 == 0 || property.isBuiltIn() ? property : property.getInverseProperty();
    }

    @Override
    int readKey(Reply reply) {
      return 2 * reply.nameNumber() + reply.number();
    }

    @Override
    DefaultNode<OWLObjectPropertyExpression> node() {
      return new OWLObjectPropertyNode();
    }

    @Override
    DefaultNodeSet<OWLObjectPropertyExpression> nodeSet() {
      return new OWLObjectPropertyNodeSet();
    }

    @Override
    List<OWLObjectPropertyExpression> topAndBottom(OWLDataFactory factory) {
      return List.of(factory.getOWLTopObjectProperty(), factory.getOWLBottomObjectProperty());
    }
  }
}
