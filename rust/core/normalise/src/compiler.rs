//! The state of a compilation, and the reading of class expressions into it.

use crate::concept::{Concept, Concepts, Node, Operands};
use crate::gap::LooseEnds;
use crate::orders::Orders;
use crate::{Gap, Options, Reason, Roles};
use finowl_model::collections::Numbering;
use finowl_model::ontology::{
    ClassExpression, DataProperty, DataRange, Individual, Literal, ObjectProperty, Role, Vocabulary,
};
use finowl_model::theory::{Atom, Cardinality, Lit, Meaning, Range, Theory, Universal};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// What a fresh literal was made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Name {
    /// A positive atom that implies the concept.
    Implying(Concept),
    /// A positive atom that the concept implies.
    Implied(Concept),
    /// An atom that implies `∀role.filler`, for a non-simple role.
    Paths(Role, Lit),
    /// The first of the atoms for the states of `⊤ ⊑ ∀role.filler`.
    Everywhere(Role, Lit),
    Nominal(Individual),
    SelfLoop(Role),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Compiler {
    pub theory: Theory,
    pub options: Options,
    pub roles: Arc<Roles>,
    pub concepts: Concepts,
    /// The axiom in hand.
    pub current: Option<usize>,
    pub gaps: Vec<Gap>,
    pub loose_ends: LooseEnds,
    pub keys_and_rules: Vec<usize>,
    pub orders: Orders,
    names: FxHashMap<Name, Atom>,
    /// The gaps in the definition of a name, to be charged to each axiom that uses it.
    name_gaps: FxHashMap<Name, Vec<Reason>>,
    /// Every reason met so far, repeats included.
    met: Vec<Reason>,
    reported: FxHashSet<Gap>,
    ranges: FxHashMap<DataRange, Range>,
    has_hub: bool,
}

impl Compiler {
    pub fn new(vocabulary: &Vocabulary, roles: Roles, options: Options) -> Self {
        let mut theory = Theory {
            vocabulary: vocabulary.clone(),
            atoms: vocabulary.classes.ids().map(Meaning::Class).collect(),
            super_roles: roles.super_roles.clone(),
            ..Theory::default()
        };
        if options.unique_names {
            let individuals = &vocabulary.individuals;
            let named: Vec<_> = individuals.ids().filter(|&i| individuals.is_named(i)).collect();
            theory.different.extend((named.len() > 1).then_some(named));
        }
        let mut compiler = Self { theory, options, roles: Arc::new(roles), ..Self::default() };
        if compiler.roles.top_implies_others {
            compiler.need_hub();
        }
        compiler.universal(Atom::THING, ObjectProperty::BOTTOM.into(), Lit::FALSE);
        compiler
    }

    pub fn fresh(&mut self) -> Atom {
        self.theory.add_atom(Meaning::Fresh)
    }

    /// The atom for `name`. On first use it is made, and then `define` is called with it.
    pub fn named(&mut self, name: Name, define: impl FnOnce(&mut Self, Atom)) -> Atom {
        if let Some(&atom) = self.names.get(&name) {
            if !self.name_gaps.is_empty() {
                for reason in self.name_gaps.get(&name).cloned().unwrap_or_default() {
                    self.gap(reason);
                }
            }
            return atom;
        }
        let atom = self.theory.add_atom(match name {
            Name::Nominal(individual) => Meaning::Nominal(individual),
            Name::SelfLoop(role) => Meaning::SelfLoop(role),
            _ => Meaning::Fresh,
        });
        self.names.insert(name, atom);
        let before = self.met.len();
        define(self, atom);
        if self.met.len() > before {
            let reasons = Numbering::from_iter(self.met[before..].iter().cloned());
            self.name_gaps.insert(name, Vec::from_iter(reasons));
        }
        atom
    }

    pub fn gap(&mut self, reason: Reason) {
        self.met.push(reason.clone());
        self.report(Gap { axiom: self.current, reason });
    }

    pub fn report(&mut self, gap: Gap) {
        if self.reported.insert(gap.clone()) {
            self.gaps.push(gap);
        }
    }

    pub fn nominal(&mut self, individual: Individual) -> Atom {
        self.named(Name::Nominal(individual), |this, atom| {
            this.theory.members.push((individual, atom.positive()));
        })
    }

    /// Gives every element a top edge to one hub, so that any two are an edge and its inverse apart.
    pub fn need_hub(&mut self) {
        if !std::mem::replace(&mut self.has_hub, true) {
            let hub = self.theory.vocabulary.individuals.fresh();
            let (role, filler) = (ObjectProperty::TOP.into(), self.nominal(hub).positive());
            self.theory.at_least.push(Cardinality { trigger: Atom::THING, count: 1, role, filler });
        }
    }

    /// `trigger ⊑ ∀role.filler` over single edges.
    pub fn push_universal(&mut self, trigger: Atom, role: Role, filler: Lit) {
        if filler != Lit::TRUE {
            self.theory.universals.push(Universal { trigger, role, filler });
        }
    }

    pub fn range(&mut self, range: DataRange) -> Range {
        *self.ranges.entry(range).or_insert_with_key(|range| {
            self.theory.ranges.push(range.clone());
            Range(self.theory.ranges.len() as u32 - 1)
        })
    }

    pub fn data_at_least(&mut self, count: u64, property: DataProperty, of: &DataRange) -> Concept {
        match count {
            0 => Concept::TRUE,
            _ if property == DataProperty::BOTTOM => Concept::FALSE,
            _ if property == DataProperty::TOP && *of == DataRange::LITERAL => Concept::TRUE,
            _ => {
                let range = self.range(of.clone());
                self.concepts.intern(Node::DataAtLeast(count, property, range))
            }
        }
    }

    pub fn data_all(&mut self, property: DataProperty, range: &DataRange) -> Concept {
        !match range {
            &DataRange::LITERAL => Concept::FALSE,
            DataRange::ComplementOf(inner) => self.data_at_least(1, property, inner),
            _ => self.data_at_least(1, property, &DataRange::ComplementOf(range.clone().into())),
        }
    }

    pub fn data_value(&mut self, property: DataProperty, value: Literal) -> Concept {
        match property {
            DataProperty::TOP => Concept::TRUE,
            DataProperty::BOTTOM => Concept::FALSE,
            _ => {
                let range = self.range(DataRange::OneOf(vec![value]));
                self.concepts.intern(Node::DataValue(property, value, range))
            }
        }
    }

    pub fn concepts_of(&mut self, classes: &[ClassExpression]) -> Operands {
        classes.iter().map(|class| self.concept(class)).collect()
    }

    pub fn concept(&mut self, class: &ClassExpression) -> Concept {
        use ClassExpression as C;
        match class {
            C::Class(class) => Lit::from(*class).into(),
            C::IntersectionOf(operands) => {
                let operands = self.concepts_of(operands);
                self.concepts.and(operands)
            }
            C::UnionOf(operands) => {
                let operands = self.concepts_of(operands);
                self.concepts.or(operands)
            }
            C::ComplementOf(inner) => !self.concept(inner),
            C::OneOf(individuals) => self.concepts.one_of(individuals),
            C::SomeValuesFrom(role, filler) => self.between(1, None, *role, filler),
            C::AllValuesFrom(role, filler) => {
                let filler = self.concept(filler);
                self.concepts.all(*role, filler)
            }
            C::HasValue(role, value) => {
                let filler = self.concepts.one_of(&[*value]);
                self.concepts.some(*role, filler)
            }
            C::HasSelf(role) => self.concepts.self_loop(*role),
            C::MinCardinality(n, role, filler) => self.between(*n, None, *role, filler),
            C::MaxCardinality(n, role, filler) => self.between(0, Some(*n), *role, filler),
            C::ExactCardinality(n, role, filler) => self.between(*n, Some(*n), *role, filler),
            C::DataSomeValuesFrom(property, range) => self.data_at_least(1, *property, range),
            C::DataAllValuesFrom(property, range) => self.data_all(*property, range),
            C::DataHasValue(property, value) => self.data_value(*property, *value),
            C::DataMinCardinality(n, property, range) => {
                self.data_at_least((*n).into(), *property, range)
            }
            C::DataMaxCardinality(n, property, range) => {
                !self.data_at_least(u64::from(*n) + 1, *property, range)
            }
            C::DataExactCardinality(n, property, range) => {
                let enough = self.data_at_least((*n).into(), *property, range);
                let too_many = self.data_at_least(u64::from(*n) + 1, *property, range);
                self.concepts.and([enough, !too_many])
            }
        }
    }

    fn between(&mut self, min: u32, max: Option<u32>, role: Role, of: &ClassExpression) -> Concept {
        let filler = self.concept(of);
        let enough = self.concepts.at_least(min.into(), role, filler);
        let Some(max) = max else { return enough };
        let too_many = self.concepts.at_least(u64::from(max) + 1, role, filler);
        self.concepts.and([enough, !too_many])
    }
}
