//! From the model of horned-owl to ours, an axiom at a time.

use crate::builder::Builder;
use crate::iri::RDFS;
use finowl_model::ontology::{
    AnnotationValue, Axiom, Class, ClassExpression, DataProperty, DataRange, DataTerm, Datatype,
    Facet, Individual, IndividualTerm, Literal, Role, RuleAtom,
};
use horned_owl::model::{self as horned, ArcStr, Component};

/// Adds what the component says, without its annotations. The error is a cause.
pub(crate) fn add(builder: &mut Builder<'_>, component: &Component<ArcStr>) -> Result<(), String> {
    Translator(builder).component(component)
}

/// Starts a name that stands for what the model of horned-owl has no place for: an inverse in
/// `InverseObjectProperties`, or an individual as the subject of a `DataPropertyAtom`. No IRI holds it.
pub(crate) const MARK: char = '>';

struct Translator<'t, 'b>(&'t mut Builder<'b>);

impl Translator<'_, '_> {
    fn component(&mut self, component: &Component<ArcStr>) -> Result<(), String> {
        use {Axiom as A, Component as H};
        let axiom = match component {
            H::SubClassOf(a) => A::SubClassOf(self.class(&a.sub), self.class(&a.sup)),
            H::EquivalentClasses(a) => A::EquivalentClasses(self.all(&a.0, Self::class)),
            H::DisjointClasses(a) => A::DisjointClasses(self.all(&a.0, Self::class)),
            H::DisjointUnion(a) if a.1.is_empty() => {
                A::SubClassOf(self.named(&a.0).into(), ClassExpression::NOTHING)
            }
            H::DisjointUnion(a) => A::DisjointUnion(self.named(&a.0), self.all(&a.1, Self::class)),
            H::SubObjectPropertyOf(a) => match &a.sub {
                horned::SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                    A::SubPropertyChainOf(self.all(chain, Self::role), self.role(&a.sup))
                }
                horned::SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                    A::SubObjectPropertyOf(self.role(sub), self.role(&a.sup))
                }
            },
            H::EquivalentObjectProperties(a) => {
                A::EquivalentObjectProperties(self.all(&a.0, Self::role))
            }
            H::DisjointObjectProperties(a) => {
                A::DisjointObjectProperties(self.all(&a.0, Self::role))
            }
            H::InverseObjectProperties(a) => {
                A::InverseObjectProperties(self.marked_role(&a.0), self.marked_role(&a.1))
            }
            H::ObjectPropertyDomain(a) => {
                A::ObjectPropertyDomain(self.role(&a.ope), self.class(&a.ce))
            }
            H::ObjectPropertyRange(a) => {
                A::ObjectPropertyRange(self.role(&a.ope), self.class(&a.ce))
            }
            H::FunctionalObjectProperty(a) => A::FunctionalObjectProperty(self.role(&a.0)),
            H::InverseFunctionalObjectProperty(a) => {
                A::InverseFunctionalObjectProperty(self.role(&a.0))
            }
            H::ReflexiveObjectProperty(a) => A::ReflexiveObjectProperty(self.role(&a.0)),
            H::IrreflexiveObjectProperty(a) => A::IrreflexiveObjectProperty(self.role(&a.0)),
            H::SymmetricObjectProperty(a) => A::SymmetricObjectProperty(self.role(&a.0)),
            H::AsymmetricObjectProperty(a) => A::AsymmetricObjectProperty(self.role(&a.0)),
            H::TransitiveObjectProperty(a) => A::TransitiveObjectProperty(self.role(&a.0)),
            H::SubDataPropertyOf(a) => A::SubDataPropertyOf(self.data(&a.sub), self.data(&a.sup)),
            H::EquivalentDataProperties(a) => {
                A::EquivalentDataProperties(self.all(&a.0, Self::data))
            }
            H::DisjointDataProperties(a) => A::DisjointDataProperties(self.all(&a.0, Self::data)),
            H::DataPropertyDomain(a) => A::DataPropertyDomain(self.data(&a.dp), self.class(&a.ce)),
            H::DataPropertyRange(a) => A::DataPropertyRange(self.data(&a.dp), self.range(&a.dr)),
            H::FunctionalDataProperty(a) => A::FunctionalDataProperty(self.data(&a.0)),
            H::DatatypeDefinition(a) => {
                A::DatatypeDefinition(self.datatype(&a.kind), self.range(&a.range))
            }
            H::HasKey(a) => self.key(a)?,
            H::SameIndividual(a) => A::SameIndividual(self.all(&a.0, Self::individual)),
            H::DifferentIndividuals(a) => A::DifferentIndividuals(self.all(&a.0, Self::individual)),
            H::ClassAssertion(a) => A::ClassAssertion(self.class(&a.ce), self.individual(&a.i)),
            H::ObjectPropertyAssertion(a) => {
                let (role, from) = (self.role(&a.ope), self.individual(&a.from));
                A::ObjectPropertyAssertion(role, from, self.individual(&a.to))
            }
            H::NegativeObjectPropertyAssertion(a) => {
                let (role, from) = (self.role(&a.ope), self.individual(&a.from));
                A::NegativeObjectPropertyAssertion(role, from, self.individual(&a.to))
            }
            H::DataPropertyAssertion(a) => {
                let (property, from) = (self.data(&a.dp), self.individual(&a.from));
                A::DataPropertyAssertion(property, from, self.literal(&a.to))
            }
            H::NegativeDataPropertyAssertion(a) => {
                let (property, from) = (self.data(&a.dp), self.individual(&a.from));
                A::NegativeDataPropertyAssertion(property, from, self.literal(&a.to))
            }
            H::Rule(rule) => {
                let mut atoms = |atoms: &[_]| -> Result<Vec<_>, String> {
                    atoms.iter().map(|atom| self.atom(atom)).collect()
                };
                let (body, head) = (atoms(&rule.body)?, atoms(&rule.head)?);
                A::Rule(Box::new(self.0.rule(body, head)))
            }
            other => return self.non_logical(other),
        };
        self.0.axiom(axiom);
        Ok(())
    }

    fn non_logical(&mut self, component: &Component<ArcStr>) -> Result<(), String> {
        use Component as H;
        let vocabulary = &mut self.0.ontology.vocabulary;
        match component {
            H::DeclareClass(a) => _ = self.named(&a.0),
            H::DeclareObjectProperty(a) => _ = vocabulary.object_properties.intern(&a.0.0),
            H::DeclareDataProperty(a) => _ = self.data(&a.0),
            H::DeclareNamedIndividual(a) => _ = vocabulary.individuals.intern(&a.0.0),
            H::DeclareDatatype(a) => _ = self.datatype(&a.0),
            H::DeclareAnnotationProperty(a) => self.0.declare_annotation_property(&a.0.0),
            H::AnnotationPropertyDomain(a) => self.remark(&a.ap.0, "domain", &a.iri),
            H::AnnotationPropertyRange(a) => self.remark(&a.ap.0, "range", &a.iri),
            H::SubAnnotationPropertyOf(a) => {
                self.remark(&a.sub.0, "subPropertyOf", &a.sup.0);
                self.0.annotation_property(&a.sup.0);
            }
            H::AnnotationAssertion(a) => match &a.subject {
                horned::AnnotationSubject::IRI(iri) => self.annotation(iri, &a.ann)?,
                horned::AnnotationSubject::AnonymousIndividual(node) => {
                    self.annotation(&self.0.blank_name(&node.0), &a.ann)?;
                }
            },
            H::OntologyAnnotation(a) => self.annotation(&self.0.document.header(), &a.0)?,
            _ => return Err("expected an axiom".into()),
        }
        Ok(())
    }

    /// Keeps an axiom about an annotation property, by its predicate in RDFS.
    fn remark(&mut self, property: &str, predicate: &str, object: &str) {
        self.0.annotation_property(property);
        self.0.remark([property, &[RDFS, predicate].concat(), object]);
    }

    fn annotation(
        &mut self,
        subject: &str,
        annotation: &horned::Annotation<ArcStr>,
    ) -> Result<(), String> {
        use horned::AnnotationValue as H;
        if !self.0.keeps(&annotation.ap.0) {
            return Ok(());
        }
        let value = match &annotation.av {
            H::Literal(literal) => AnnotationValue::Literal(self.literal(literal)),
            H::IRI(iri) => AnnotationValue::Resource(self.0.resource(iri)),
            H::AnonymousIndividual(node) => {
                AnnotationValue::Resource(self.0.resource(&self.0.blank_name(&node.0)))
            }
        };
        self.0.annotation(subject, &annotation.ap.0, value)
    }

    fn key(&mut self, key: &horned::HasKey<ArcStr>) -> Result<Axiom, String> {
        use horned::PropertyExpression as H;
        let (class, mut roles, mut data) = (self.class(&key.ce), Vec::new(), Vec::new());
        for property in &key.vpe {
            match property {
                H::ObjectPropertyExpression(role) => roles.push(self.role(role)),
                H::DataProperty(property) => data.push(self.data(property)),
                H::AnnotationProperty(_) => return Err("a key has an annotation property".into()),
            }
        }
        Ok(Axiom::HasKey(Box::new(class), roles.into(), data.into()))
    }

    fn all<H, T>(&mut self, items: &[H], mut one: impl FnMut(&mut Self, &H) -> T) -> Vec<T> {
        items.iter().map(|item| one(self, item)).collect()
    }

    fn named(&mut self, class: &horned::Class<ArcStr>) -> Class {
        self.0.ontology.vocabulary.classes.intern(&class.0)
    }

    fn data(&mut self, property: &horned::DataProperty<ArcStr>) -> DataProperty {
        self.0.ontology.vocabulary.data_properties.intern(&property.0)
    }

    fn datatype(&mut self, datatype: &horned::Datatype<ArcStr>) -> Datatype {
        self.0.ontology.vocabulary.datatypes.intern(&datatype.0)
    }

    fn role(&mut self, role: &horned::ObjectPropertyExpression<ArcStr>) -> Role {
        use horned::ObjectPropertyExpression as H;
        let properties = &mut self.0.ontology.vocabulary.object_properties;
        match role {
            H::ObjectProperty(name) => properties.intern(&name.0).into(),
            H::InverseObjectProperty(name) => Role::from(properties.intern(&name.0)).inverse(),
        }
    }

    fn marked_role(&mut self, property: &horned::ObjectProperty<ArcStr>) -> Role {
        let properties = &mut self.0.ontology.vocabulary.object_properties;
        match property.0.strip_prefix(MARK) {
            Some(name) => Role::from(properties.intern(name)).inverse(),
            None => properties.intern(&property.0).into(),
        }
    }

    fn individual(&mut self, individual: &horned::Individual<ArcStr>) -> Individual {
        match individual {
            horned::Individual::Anonymous(node) => self.0.anonymous(&node.0),
            horned::Individual::Named(name) => {
                self.0.ontology.vocabulary.individuals.intern(&name.0)
            }
        }
    }

    fn literal(&mut self, literal: &horned::Literal<ArcStr>) -> Literal {
        use horned::Literal as H;
        match literal {
            H::Simple { literal } => self.0.plain_literal(literal, ""),
            H::Language { literal, lang } => self.0.plain_literal(literal, lang),
            H::Datatype { literal, datatype_iri } => self.0.typed_literal(literal, datatype_iri),
        }
    }

    fn class(&mut self, class: &horned::ClassExpression<ArcStr>) -> ClassExpression {
        use {ClassExpression as C, horned::ClassExpression as H};
        match class {
            H::Class(name) => C::Class(self.named(name)),
            H::ObjectIntersectionOf(all) => C::IntersectionOf(self.all(all, Self::class)),
            H::ObjectUnionOf(all) => C::UnionOf(self.all(all, Self::class)),
            H::ObjectComplementOf(class) => C::ComplementOf(self.class(class).into()),
            H::ObjectOneOf(all) => C::OneOf(self.all(all, Self::individual)),
            H::ObjectSomeValuesFrom { ope, bce } => {
                C::SomeValuesFrom(self.role(ope), self.class(bce).into())
            }
            H::ObjectAllValuesFrom { ope, bce } => {
                C::AllValuesFrom(self.role(ope), self.class(bce).into())
            }
            H::ObjectHasValue { ope, i } => C::HasValue(self.role(ope), self.individual(i)),
            H::ObjectHasSelf(role) => C::HasSelf(self.role(role)),
            H::ObjectMinCardinality { n, ope, bce } => {
                C::MinCardinality(*n, self.role(ope), self.class(bce).into())
            }
            H::ObjectMaxCardinality { n, ope, bce } => {
                C::MaxCardinality(*n, self.role(ope), self.class(bce).into())
            }
            H::ObjectExactCardinality { n, ope, bce } => {
                C::ExactCardinality(*n, self.role(ope), self.class(bce).into())
            }
            H::DataSomeValuesFrom { dp, dr } => {
                C::DataSomeValuesFrom(self.data(dp), self.range(dr).into())
            }
            H::DataAllValuesFrom { dp, dr } => {
                C::DataAllValuesFrom(self.data(dp), self.range(dr).into())
            }
            H::DataHasValue { dp, l } => C::DataHasValue(self.data(dp), self.literal(l)),
            H::DataMinCardinality { n, dp, dr } => {
                C::DataMinCardinality(*n, self.data(dp), self.range(dr).into())
            }
            H::DataMaxCardinality { n, dp, dr } => {
                C::DataMaxCardinality(*n, self.data(dp), self.range(dr).into())
            }
            H::DataExactCardinality { n, dp, dr } => {
                C::DataExactCardinality(*n, self.data(dp), self.range(dr).into())
            }
        }
    }

    fn range(&mut self, range: &horned::DataRange<ArcStr>) -> DataRange {
        use horned::DataRange as H;
        match range {
            H::Datatype(name) => DataRange::Datatype(self.datatype(name)),
            H::DataIntersectionOf(all) => DataRange::IntersectionOf(self.all(all, Self::range)),
            H::DataUnionOf(all) => DataRange::UnionOf(self.all(all, Self::range)),
            H::DataComplementOf(range) => DataRange::ComplementOf(self.range(range).into()),
            H::DataOneOf(all) => DataRange::OneOf(self.all(all, Self::literal)),
            H::DatatypeRestriction(name, facets) => {
                DataRange::Restriction(self.datatype(name), self.all(facets, Self::facet))
            }
        }
    }

    fn facet(&mut self, restriction: &horned::FacetRestriction<ArcStr>) -> (Facet, Literal) {
        let facet = Facet::from_iri(restriction.f.as_ref()).expect("both know the facets of OWL 2");
        (facet, self.literal(&restriction.l))
    }

    fn atom(&mut self, atom: &horned::Atom<ArcStr>) -> Result<RuleAtom, String> {
        use {RuleAtom as A, horned::Atom as H};
        Ok(match atom {
            H::ClassAtom { pred, arg } => A::Class(self.class(pred), self.term(arg)),
            H::DataRangeAtom { pred, arg } => A::DataRange(self.range(pred), self.data_term(arg)),
            H::ObjectPropertyAtom { pred, args: (from, to) } => {
                A::ObjectProperty(self.role(pred), self.term(from), self.term(to))
            }
            H::DataPropertyAtom { pred, args: (from, to) } => {
                let (property, from) = (self.data(pred), self.marked_term(from)?);
                A::DataProperty(property, from, self.data_term(to))
            }
            H::SameIndividualAtom(a, b) => A::SameIndividual(self.term(a), self.term(b)),
            H::DifferentIndividualsAtom(a, b) => {
                A::DifferentIndividuals(self.term(a), self.term(b))
            }
            H::BuiltInAtom { pred, args } => {
                A::BuiltIn(pred.to_string(), self.all(args, Self::data_term))
            }
        })
    }

    fn marked_term(&mut self, term: &horned::DArgument<ArcStr>) -> Result<IndividualTerm, String> {
        let horned::DArgument::Variable(name) = term else {
            return Err("expected an individual or a variable, found a literal".into());
        };
        let Some(name) = name.0.strip_prefix(MARK) else {
            return Ok(IndividualTerm::Variable(self.0.variable(&name.0)));
        };
        Ok(IndividualTerm::Individual(match name.strip_prefix("_:") {
            Some(label) => self.0.anonymous(label),
            None => self.0.ontology.vocabulary.individuals.intern(name),
        }))
    }

    fn term(&mut self, term: &horned::IArgument<ArcStr>) -> IndividualTerm {
        match term {
            horned::IArgument::Variable(name) => IndividualTerm::Variable(self.0.variable(&name.0)),
            horned::IArgument::Individual(name) => {
                IndividualTerm::Individual(self.individual(name))
            }
        }
    }

    fn data_term(&mut self, term: &horned::DArgument<ArcStr>) -> DataTerm {
        match term {
            horned::DArgument::Variable(name) => DataTerm::Variable(self.0.variable(&name.0)),
            horned::DArgument::Literal(literal) => DataTerm::Literal(self.literal(literal)),
        }
    }
}
