package org.finowl.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.reasoner.NodeSet;

/** The direct types of every named individual. */
final class Realisation {
  private final Taxonomy<OWLClass> classes;
  private final List<OWLNamedIndividual> individuals = new ArrayList<>();
  private final Map<OWLNamedIndividual, Integer> indices = new HashMap<>();
  private final IntLists types;
  private final IntLists instances;

  Realisation(Taxonomy<OWLClass> classes, Map<OWLNamedIndividual, List<OWLClass>> directTypes) {
    this.classes = classes;
    int[][] nodes = new int[directTypes.size()][];
    directTypes.forEach(
        (individual, direct) -> {
          int[] found = classes.findAll(direct);
          nodes[individuals.size()] = found.length == 0 ? new int[] {Taxonomy.TOP} : found;
          indices.put(individual, individuals.size());
          individuals.add(individual);
        });
    types = IntLists.of(nodes);
    instances = types.inverse(classes.size());
  }

  static Realisation read(Taxonomy<OWLClass> classes, Reply reply) {
    Map<OWLNamedIndividual, List<OWLClass>> types = new LinkedHashMap<>();
    for (int left = reply.number(); left > 0; left--) {
      types.put(reply.name(OWLNamedIndividual.class), reply.names(OWLClass.class));
    }
    return new Realisation(classes, types);
  }

  NodeSet<OWLClass> types(OWLNamedIndividual individual, boolean direct) {
    Integer index = indices.get(individual);
    return classes.upwards(index == null ? new int[] {Taxonomy.TOP} : types.get(index), direct);
  }

  List<OWLNamedIndividual> instances(OWLClass type, boolean direct) {
    return Arrays.stream(classes.downwards(classes.findAll(List.of(type)), direct))
        .flatMap(node -> Arrays.stream(instances.get(node)))
        .distinct()
        .mapToObj(individuals::get)
        .collect(Collectors.toList());
  }
}
