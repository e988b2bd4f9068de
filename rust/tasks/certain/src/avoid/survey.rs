//! What an ontology can force on its unnamed elements.

use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::ontology::{
    Axiom, ClassExpression, Id, Individual, ObjectProperty, Ontology, Role, Semantics, groups,
};
use finowl_model::theory::{Lit, Meaning, Theory};
use finowl_normalise::{Gap, NormalForm, Options, Reason, Roles, Use};
use std::sync::Arc;

/// Read off the normal form of the axioms that are not plain assertions.
#[derive(Clone, Debug)]
pub struct Survey {
    pub roles: Arc<Roles>,
    /// The roles along which an element can be given a new neighbour.
    pub generating: Vec<Role>,
    /// The individuals that an unnamed element can be linked to: along this role, or along any.
    pub nominals: Vec<(Individual, Option<Role>)>,
    /// The roles along which an element can be required to reach a nominal.
    to_nominals: Vec<Role>,
    /// The roles that an element can be forced to have to itself, and their inverses.
    pub(crate) looping: Vec<Role>,
    /// The roles of at-most restrictions.
    pub counted: Vec<Role>,
    /// Why models do not unravel into trees of single edges, if they may not.
    pub tangled: Option<String>,
    /// Whether every model unravels into trees that no edge joins, each with at most one individual.
    pub(crate) is_forest: bool,
    /// Whether the only such reason is that non-simple roles are counted.
    pub only_shares: bool,
}

/// Whether the axiom only states a named class, an edge, a value or an equality of individuals.
pub fn is_plain_assertion(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::ClassAssertion(ClassExpression::Class(_), _)
            | Axiom::ObjectPropertyAssertion(..)
            | Axiom::NegativeObjectPropertyAssertion(..)
            | Axiom::DataPropertyAssertion(..)
            | Axiom::NegativeDataPropertyAssertion(..)
            | Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_)
    )
}

impl Survey {
    pub fn new(ontology: &Ontology, budget: &Budget) -> Result<Self, Undecided> {
        let regular = ontology.axioms.iter().filter_map(|axiom| match axiom {
            Axiom::RegularProperty(property, _) => Some(*property),
            _ => None,
        });
        let regular = sorted(regular);

        let schema = ontology.axioms.iter().filter(|axiom| match axiom {
            Axiom::ObjectPropertyAssertion(role, ..) => regular.contains(&role.property()),
            _ => !is_plain_assertion(axiom),
        });
        let schema: Vec<&Axiom> = schema.collect();
        let vocabulary = &ontology.vocabulary;
        let options = Options { semantics: Semantics::Unrestricted, ..Options::default() };
        let normal = NormalForm::new(vocabulary, schema.iter().copied(), options, budget)?;
        let (theory, roles) = (normal.theory(), normal.roles().clone());

        let counted = sorted(theory.at_most.iter().map(|at_most| at_most.role));
        let is_counted = |role: Role| counted.iter().any(|&sup| roles.is_sub_role(role, sup));
        let (mut generating, mut nominals, mut to_nominals) = (Vec::new(), Vec::new(), Vec::new());
        for some in theory.at_least.iter().filter(|s| s.role.property() != ObjectProperty::TOP) {
            match nominal(theory, some.filler) {
                Some(to) => {
                    nominals.push((to, (!is_counted(some.role)).then_some(some.role)));
                    to_nominals.push(some.role);
                }
                None => generating.push(some.role),
            }
        }
        let fillers = theory.at_least.iter().map(|some| some.filler);
        let forced = theory.clauses.iter().flatten().copied();
        let forced = forced.chain(theory.universals.iter().map(|all| all.filler));
        let forced: Vec<Lit> = forced
            .chain(theory.at_most.iter().map(|at_most| !at_most.filler))
            .chain(fillers.filter(|&filler| nominal(theory, filler).is_none()))
            .chain(theory.data_restrictions.iter().map(|data| !data.trigger))
            .collect();
        nominals.extend(forced.iter().filter_map(|&lit| Some((nominal(theory, lit)?, None))));
        let looping = forced.iter().chain(theory.members.iter().map(|member| &member.1));
        let looping = looping.flat_map(|lit| match theory.atoms[lit.atom().index()] {
            Meaning::SelfLoop(role) if lit.is_positive() => vec![role, role.inverse()],
            _ => Vec::new(),
        });
        let looping = sorted(looping);

        let gaps = normal.gaps().iter().filter(|gap| match gap.reason {
            Reason::NonSimple { construct, .. } => {
                !matches!(construct, Use::Irreflexive | Use::Asymmetric)
            }
            Reason::Irregular(_) | Reason::Overdefined(_) => true,
            _ => false,
        });
        let is_count =
            |gap: &Gap| matches!(gap.reason, Reason::NonSimple { construct: Use::Cardinality, .. });
        let (counts, others): (Vec<&Gap>, Vec<&Gap>) = gaps.partition(|gap| is_count(gap));
        let mut tangled = others.first().map(|gap| gap.reason.describe(vocabulary));
        let top = Role::from(ObjectProperty::TOP);
        if counted.iter().any(|role| role.property() == ObjectProperty::TOP)
            || roles.super_roles(top).iter().any(|role| role.property() != ObjectProperty::TOP)
        {
            tangled = Some("owl:topObjectProperty is counted, or implies another property".into());
        }
        if schema.iter().any(|axiom| has_rule_with_expression(axiom)) {
            tangled = Some("a rule or key holds a class expression".into());
        }
        let only_shares = tangled.is_none() && !counts.is_empty();
        let tangled = tangled.or(counts.first().map(|gap| gap.reason.describe(vocabulary)));
        let is_edge = |axiom: &Axiom| matches!(axiom, Axiom::ObjectPropertyAssertion(..));
        let is_forest = tangled.is_none()
            && counted.is_empty()
            && theory.edges.is_empty()
            && !theory.has_nominals()
            && !ontology.has_keys_or_rules()
            && !ontology.axioms.iter().any(is_edge);
        let (generating, nominals) = (sorted(generating), sorted(nominals));
        Ok(Self {
            roles,
            generating,
            nominals,
            to_nominals: sorted(to_nominals),
            looping,
            counted,
            tangled,
            is_forest,
            only_shares,
        })
    }

    /// Whether an edge of an at-least restriction can count against an at-most restriction at its
    /// target, so that targets can be neither shared nor copied.
    pub fn has_exclusive_edges(&self) -> bool {
        let mut demanded = self.generating.iter().chain(&self.to_nominals);
        demanded.any(|role| self.counted.iter().any(|&c| self.roles.is_sub_role(role.inverse(), c)))
    }

    /// The non-simple roles that are counted, so that their witnesses may have to be shared.
    pub fn shared_roles(&self) -> impl Iterator<Item = Role> {
        self.counted.iter().copied().filter(|&role| !self.roles.is_simple(role))
    }

    /// Whether one role is below both.
    pub fn overlap(&self, first: Role, second: Role) -> bool {
        self.roles.sub_roles(first).iter().any(|&sub| self.roles.is_sub_role(sub, second))
    }

    /// Whether a step can lead to a witness that is shared.
    pub fn enters_shared(&self, step: Role) -> bool {
        self.shared_roles().any(|role| self.overlap(step, role))
    }

    /// The roles of the edges of unnamed elements, in both directions.
    pub fn edges(&self) -> Vec<Role> {
        sorted(self.generating.iter().flat_map(|&role| [role, role.inverse()]))
    }

    /// Whether two unnamed elements, or one and itself, can have an edge of the role.
    pub fn can_link_unnamed(&self, role: Role) -> bool {
        let edges = self.generating.iter().flat_map(|&edge| [edge, edge.inverse()]);
        edges.chain(self.looping.iter().copied()).any(|edge| self.roles.is_sub_role(edge, role))
    }

    /// The individuals, with repeats, to which any unnamed element may have an edge of the role.
    pub fn nominals_along(&self, role: Role) -> impl Iterator<Item = Individual> {
        let is_below = move |edge: Role| self.roles.is_sub_role(edge, role);
        let demanded = || self.to_nominals.iter().flat_map(|&edge| [edge, edge.inverse()]);
        let any =
            !self.nominals.is_empty() && (self.can_link_unnamed(role) || demanded().any(is_below));
        self.nominals.iter().filter(move |n| n.1.map_or(any, is_below)).map(|nominal| nominal.0)
    }

    /// Whether an at-most restriction can merge two edges into one that has more of the `letters`
    /// than either.
    pub(crate) fn merges_edges(&self, letters: &[Role]) -> bool {
        let edges = sorted([self.edges(), self.looping.clone()].concat());
        let position = |role: Role| edges.binary_search(&role).expect("closed under inverses");
        let together = self.counted.iter().flat_map(|&counted| {
            let below = edges.iter().filter(|&&edge| self.roles.is_sub_role(edge, counted));
            let below: Vec<Role> = below.copied().collect();
            let pairs =
                below.windows(2).flat_map(|p| [(p[0], p[1]), (p[0].inverse(), p[1].inverse())]);
            pairs.map(|(a, b)| (position(a), position(b))).collect::<Vec<_>>()
        });
        let group = groups(edges.len(), together);
        let letters = || letters.iter().flat_map(|&letter| [letter, letter.inverse()]);
        let has = |edge: Role, letter: Role| self.roles.is_sub_role(edge, letter);
        let adds = |a: Role, b: Role| letters().any(|letter| has(a, letter) && !has(b, letter));
        edges.iter().any(|&a| {
            let others = edges.iter().filter(|&&b| group[position(a)] == group[position(b)]);
            others.into_iter().any(|&b| adds(a, b) && (adds(b, a) || self.looping.contains(&b)))
        })
    }
}

fn nominal(theory: &Theory, lit: Lit) -> Option<Individual> {
    theory.individual(lit.atom()).filter(|_| lit.is_positive())
}

fn has_rule_with_expression(axiom: &Axiom) -> bool {
    let mut is_found = false;
    if let Axiom::HasKey(..) | Axiom::Rule(_) = axiom {
        axiom.walk(&mut |class| is_found |= !matches!(class, ClassExpression::Class(_)));
    }
    is_found
}
