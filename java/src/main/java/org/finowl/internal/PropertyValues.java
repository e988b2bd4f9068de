package org.finowl.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;

/** All pairs of named individuals that have one of the ontology's own object properties. */
final class PropertyValues {
  /** Stands in where nothing could be computed, and is not to be tried again for each pair. */
  static final PropertyValues NONE = new PropertyValues(entity -> true);

  private final Predicate<OWLEntity> signature;
  private final Map<OWLObjectProperty, Map<OWLNamedIndividual, List<OWLNamedIndividual>>> values =
      new HashMap<>();

  private PropertyValues(Predicate<OWLEntity> signature) {
    this.signature = signature;
  }

  static PropertyValues read(Reply reply) {
    PropertyValues all = new PropertyValues(reply.names.signature());
    for (int properties = reply.number(); properties > 0; properties--) {
      Map<OWLNamedIndividual, List<OWLNamedIndividual>> pairs = new HashMap<>();
      all.values.put(reply.name(OWLObjectProperty.class), pairs);
      for (int left = reply.number(); left > 0; left--) {
        pairs
            .computeIfAbsent(reply.name(OWLNamedIndividual.class), subject -> new ArrayList<>(1))
            .add(reply.name(OWLNamedIndividual.class));
      }
    }
    return all;
  }

  boolean covers(OWLNamedIndividual subject, OWLObjectPropertyExpression role) {
    return !role.isAnonymous()
        && !role.isOWLTopObjectProperty()
        && signature.test(role.asOWLObjectProperty())
        && signature.test(subject);
  }

  List<OWLNamedIndividual> of(OWLNamedIndividual subject, OWLObjectProperty property) {
    return values.getOrDefault(property, Map.of()).getOrDefault(subject, List.of());
  }
}
