//! The triples that are read off the ontology, without reasoning.

use crate::block::Evaluator;
use crate::dataset;
use crate::facts::Pairs;
use crate::plan::Plan;
use crate::sparql::standard_iri;
use crate::terms::literal_cell;
use crate::triple::{Reading, Slot, Triple};
use crate::understood::states_axiom;
use finowl_model::collections::sorted;
use finowl_model::ontology::{
    AnnotationValue, Axiom, ClassExpression, DataProperty, DataRange, Individual, Role,
};
use oxrdf::{NamedNode, Term};
use std::collections::BTreeSet;

/// The prefix and the local name of a built-in term.
type Name = (&'static str, &'static str);

/// The triples between names that an axiom is written as.
enum Written {
    /// A type of a property.
    Type(Option<u32>, &'static str),
    /// A predicate that holds between each name and each later one. None stands for an expression.
    Between(Name, Vec<Option<u32>>),
}

impl Evaluator<'_> {
    /// The ways to read the property of a triple, if it is more than one kind of property. That
    /// happens in RDF, where its values may be names and literals, and its subjects classes too.
    pub(crate) fn readings(&self, triple: &Triple) -> Option<Vec<Triple>> {
        let iri = triple.predicate()?.iri().filter(|_| triple.reading.is_none())?;
        let kinds = self.kinds_of_property(iri);
        let with = |&reading| Triple { reading: Some(reading), ..triple.clone() };
        (kinds.len() > 1).then(|| kinds.iter().map(with).collect())
    }

    pub(crate) fn kinds_of_property(&self, iri: &str) -> Vec<Reading> {
        let vocabulary = &self.ontology.vocabulary;
        let annotates = |property| self.ontology.annotation_properties.contains(&property);
        let kinds = [
            vocabulary.object_properties.get(iri).map(|_| Reading::Object),
            vocabulary.data_properties.get(iri).map(|_| Reading::Data),
            vocabulary.resources.get(iri).filter(|&p| annotates(p)).map(|_| Reading::Stated),
        ];
        kinds.into_iter().flatten().collect()
    }

    /// The annotations and remarks with the triple's predicate.
    pub(crate) fn annotations(&self, triple: &Triple) -> Pairs {
        let ontology = self.ontology;
        let iri = triple.predicate().and_then(|slot| slot.iri());
        let property = iri.and_then(|iri| ontology.vocabulary.resources.get(iri));
        let Some(property) = property.filter(|_| triple.structure.is_empty()) else {
            return Vec::new();
        };
        let cell = |resource| self.terms.entity(|v| &v.resources, resource);
        let annotations =
            ontology.annotations.iter().chain(&ontology.remarks).filter(|a| a.property == property);
        let pairs = annotations.map(|annotation| match annotation.value {
            AnnotationValue::Resource(value) => [cell(annotation.subject), cell(value)],
            AnnotationValue::Literal(value) => [cell(annotation.subject), literal_cell(value)],
        });
        pairs.collect()
    }

    /// Says so if a variable predicate may lack triples that would be inferred for a constant one.
    pub(crate) fn note_stated_only(&mut self, branch: &[Triple]) {
        // None of those predicates is declared as a property, and none has a literal for its object.
        let is_declared = |predicate: &Slot| {
            branch.iter().any(|other| {
                other.subject == *predicate
                    && other.built_in() == Some(("rdf", "type"))
                    && other.object.built_in().is_some_and(|kind| kind.1.ends_with("Property"))
            })
        };
        for triple in branch.iter().filter(|triple| triple.structure.is_empty()) {
            if triple.predicate().is_some_and(|p| p.number().is_some() && !is_declared(p))
                && !matches!(triple.object, Slot::Constant(Term::Literal(_)))
            {
                self.notice(format!(
                    "{} has owl:sameAs, owl:disjointWith, rdfs:domain and the like only where \
                     they are stated; name such a predicate to get all that follows",
                    self.text(triple)
                ));
            }
        }
    }

    /// Says so where an unread variable of an entailed axiom could have a value that is no name.
    pub(crate) fn note_names_only(&mut self, branch: &[Triple], kept: &[u32]) {
        let is_axiom = |triple: &Triple| {
            triple.built_in().is_some_and(|name| states_axiom(name) && name.1 != "type")
                && !self.can_be_atom(triple)
        };
        let mut notices = Vec::new();
        for triple in branch.iter().filter(|triple| is_axiom(triple)) {
            let is_different = triple.built_in() == Some(("owl", "differentFrom"));
            for variable in triple.variables().into_iter().filter(|own| !kept.contains(own)) {
                let uses = branch.iter().filter(|other| other.variables().contains(&variable));
                // Only names have annotations, and a class that is asked little can be the top or the bottom.
                if (is_different || uses.clone().count() > 1)
                    && uses.into_iter().all(|other| is_axiom(other) || self.can_be_atom(other))
                {
                    let what = if is_different { "elements" } else { "expressions" };
                    notices.push(format!(
"in {}, {} stands for names only, so rows that need unnamed {what} there are not found",
self.text(triple), self.word(&Slot::Variable(variable))
));
                }
            }
        }
        notices.into_iter().for_each(|notice| self.notice(notice));
    }

    /// Says so where a subquery's certain rows may be fewer than those of the same pattern in its place.
    pub(crate) fn note_subqueries(&mut self, plan: &Plan) {
        let (shape, heading) = (self.shape, dataset::heading(&plan.query));
        let has_unnamed = shape.demands_elements || shape.demands_values || !shape.is_horn();
        for block in plan.blocks.iter().filter(|block| block.is_nested && !plan.has_aggregate) {
            let atoms = block.branches.iter().flatten().filter(|triple| self.can_be_atom(triple));
            for variable in sorted(atoms.flat_map(Triple::variables)) {
                let Some(name) = &block.names[variable as usize] else { continue };
                if has_unnamed
                    && plan.passed_on.contains(name)
                    && !heading.iter().any(|own| own == name.as_str())
                {
                    self.notice(format!("a subquery selects {name}, so it stands for names only, and rows that need an unnamed element there are not found"));
                }
            }
        }
        if plan.has_subquery_in_union && !shape.is_horn() {
            self.notice("a subquery gives its own certain rows, so rows that hold by cases between it and another branch of a UNION are not found".into());
        }
    }

    /// The predicates of the annotations, of the remarks and of [`Self::stated_axioms`].
    pub(crate) fn stated_predicates(&self) -> Vec<NamedNode> {
        let ontology = self.ontology;
        let annotating = ontology.annotations.iter().chain(&ontology.remarks);
        let used: BTreeSet<_> = annotating.map(|annotation| annotation.property).collect();
        let built_in = ontology.axioms.iter().filter_map(|axiom| match self.written(axiom)? {
            Written::Between(name, _) => Some(name),
            Written::Type(..) => None,
        });
        let used = used.into_iter().map(|p| ontology.vocabulary.resources.name(p));
        let built_in = BTreeSet::from_iter(built_in).into_iter().map(standard_iri);
        used.map(NamedNode::new_unchecked).chain(built_in).collect()
    }

    /// The stated axioms between names that have the triple's predicate. Class assertions and the
    /// two hierarchies are left to the reasoner.
    pub(crate) fn stated_axioms(&mut self, triple: &Triple) -> Result<Pairs, crate::Error> {
        let Some(predicate) = triple.built_in() else { return Ok(Vec::new()) };
        let mut pairs = Vec::new();
        for axiom in &self.ontology.axioms {
            match self.written(axiom) {
                Some(Written::Type(Some(property), kind)) if predicate == ("rdf", "type") => {
                    let kind = standard_iri(("owl", kind));
                    pairs.push([property, self.terms.intern(kind.as_ref().into())]);
                }
                Some(Written::Between(name, cells)) if name == predicate => {
                    let cells: Vec<u32> = cells.into_iter().flatten().collect();
                    for (index, &first) in cells.iter().enumerate() {
                        self.budget.check()?;
                        pairs.extend(cells[index + 1..].iter().map(|&later| [first, later]));
                    }
                }
                _ => {}
            }
        }
        Ok(pairs)
    }

    fn written(&self, axiom: &Axiom) -> Option<Written> {
        use {Axiom as A, Written::Between, Written::Type};
        let terms = &*self.terms;
        let class = |class: &ClassExpression| match *class {
            ClassExpression::Class(class) => Some(terms.entity(|v| &v.classes, class)),
            _ => None,
        };
        let range = |range: &DataRange| match *range {
            DataRange::Datatype(datatype) => Some(terms.entity(|v| &v.datatypes, datatype)),
            _ => None,
        };
        let role = |role: &Role| {
            (!role.is_inverse()).then(|| terms.entity(|v| &v.object_properties, role.property()))
        };
        let data = |property: &DataProperty| Some(terms.entity(|v| &v.data_properties, *property));
        let individual = |individual: &Individual| Some(individual.0);
        let owl = |name, cells| Between(("owl", name), cells);
        Some(match axiom {
            A::EquivalentClasses(all) => owl("equivalentClass", all.iter().map(class).collect()),
            A::DisjointClasses(all) => owl("disjointWith", all.iter().map(class).collect()),
            A::EquivalentObjectProperties(all) => {
                owl("equivalentProperty", all.iter().map(role).collect())
            }
            A::EquivalentDataProperties(all) => {
                owl("equivalentProperty", all.iter().map(data).collect())
            }
            A::DisjointObjectProperties(all) => {
                owl("propertyDisjointWith", all.iter().map(role).collect())
            }
            A::DisjointDataProperties(all) => {
                owl("propertyDisjointWith", all.iter().map(data).collect())
            }
            A::InverseObjectProperties(r, s) => owl("inverseOf", vec![role(r), role(s)]),
            A::SameIndividual(all) => owl("sameAs", all.iter().map(individual).collect()),
            // A longer list is written with `owl:members`, and has very many pairs.
            A::DifferentIndividuals(all) if all.len() == 2 => {
                owl("differentFrom", all.iter().map(individual).collect())
            }
            A::ObjectPropertyDomain(r, c) => Between(("rdfs", "domain"), vec![role(r), class(c)]),
            A::ObjectPropertyRange(r, c) => Between(("rdfs", "range"), vec![role(r), class(c)]),
            A::DataPropertyDomain(p, c) => Between(("rdfs", "domain"), vec![data(p), class(c)]),
            A::DataPropertyRange(p, d) => Between(("rdfs", "range"), vec![data(p), range(d)]),
            A::FunctionalDataProperty(p) => Type(data(p), "FunctionalProperty"),
            A::FunctionalObjectProperty(r) => Type(role(r), "FunctionalProperty"),
            A::InverseFunctionalObjectProperty(r) => Type(role(r), "InverseFunctionalProperty"),
            A::ReflexiveObjectProperty(r) => Type(role(r), "ReflexiveProperty"),
            A::IrreflexiveObjectProperty(r) => Type(role(r), "IrreflexiveProperty"),
            A::SymmetricObjectProperty(r) => Type(role(r), "SymmetricProperty"),
            A::AsymmetricObjectProperty(r) => Type(role(r), "AsymmetricProperty"),
            A::TransitiveObjectProperty(r) => Type(role(r), "TransitiveProperty"),
            _ => return None,
        })
    }
}
