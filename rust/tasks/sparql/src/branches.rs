//! The disjunctive normal form of a pattern.
//!
//! Joins are distributed over unions, and moved inside the operators that only test or extend a row,
//! so that the triples of a branch are matched together although a FILTER or a BIND lies between them.

use crate::plan::{mentioned, operands};
use crate::triple::{Slot, Triple, Verb};
use crate::{Error, Variables};
use finowl_model::collections::Numbering;
use finowl_model::limits::sparql::{BRANCHES, TRIPLES};
use oxrdf::Variable;
use spargebra::algebra::GraphPattern as G;
use spargebra::term::{NamedNodePattern, TermPattern};

/// A conjunction of triples, and what is done to its rows.
#[derive(Clone, Default)]
pub(crate) struct Branch {
    pub triples: Vec<Triple>,
    /// Places in [`Normaliser::operators`], in the order in which they apply.
    pub operators: Vec<usize>,
    /// What the operators mention and must not see bound by further triples.
    loose: Vec<u32>,
}

/// A FILTER, BIND, OPTIONAL, MINUS or join that lacks its first operand.
pub(crate) struct Operator {
    pub pattern: G,
    pub mentions: Vec<u32>,
}

pub(crate) struct Normaliser<'a> {
    variables: Variables,
    outside: &'a [Variable],
    /// Each mention of a variable in the whole pattern.
    mentions: Vec<Variable>,
    /// The variables and blank nodes, by number.
    pub nodes: Numbering<TermPattern>,
    pub operators: Vec<Operator>,
}

impl Branch {
    pub fn variables(&self) -> Vec<u32> {
        self.triples.iter().flat_map(Triple::variables).collect()
    }

    fn and(&self, other: &Self) -> Self {
        Self {
            triples: [&self.triples[..], &other.triples].concat(),
            operators: [&self.operators[..], &other.operators].concat(),
            loose: [&self.loose[..], &other.loose].concat(),
        }
    }
}

fn too_many(what: &str, most: usize) -> Error {
    Error::invalid(format!("a pattern has more than {most} {what}"))
}

impl<'a> Normaliser<'a> {
    pub fn new(whole: &mut G, variables: Variables, outside: &'a [Variable]) -> Self {
        let mentions = mentioned(whole);
        Self { variables, outside, mentions, nodes: Numbering::default(), operators: Vec::new() }
    }

    pub fn number(&mut self, node: TermPattern) -> u32 {
        self.nodes.insert_full(node).0 as u32
    }

    fn slot(&mut self, node: &TermPattern) -> Slot {
        match node {
            TermPattern::NamedNode(iri) => Slot::Constant(iri.clone().into()),
            TermPattern::Literal(literal) => Slot::Constant(literal.clone().into()),
            TermPattern::BlankNode(_) => Slot::Blank(self.number(node.clone())),
            TermPattern::Variable(_) => Slot::Variable(self.number(node.clone())),
        }
    }

    /// The variables that a pattern can bind.
    pub fn scope(&mut self, pattern: &G) -> Vec<u32> {
        let mut numbers = Vec::new();
        pattern.on_in_scope_variable(|name| numbers.push(self.number(name.clone().into())));
        numbers
    }

    fn operator(&mut self, mut pattern: G) -> usize {
        let mentions = mentioned(&mut pattern).into_iter().map(|name| self.number(name.into()));
        let mentions = mentions.collect();
        self.operators.push(Operator { pattern, mentions });
        self.operators.len() - 1
    }

    /// The pattern is answered on its own, and its rows are joined.
    fn apart(&mut self, pattern: &G) -> Vec<Branch> {
        let join = G::Join { left: Box::default(), right: Box::new(pattern.clone()) };
        vec![Branch { operators: vec![self.operator(join)], ..Branch::default() }]
    }

    /// Whether the pattern shares no existential variable with the rest, and so may as well be
    /// filtered before it is joined.
    fn is_separate(&self, pattern: &mut G, branch: &Branch) -> bool {
        let own = mentioned(pattern);
        branch.variables().into_iter().all(|number| {
            let TermPattern::Variable(name) = &self.nodes[number as usize] else { return true };
            let count = |all: &[Variable]| all.iter().filter(|other| *other == name).count();
            self.outside.contains(name)
                || branch.operators.iter().any(|&at| self.operators[at].mentions.contains(&number))
                || count(&own) == count(&self.mentions)
        })
    }

    /// The branches of one side of a join, which `other` is joined with.
    fn side(&mut self, pattern: &mut G, other: &G, in_union: bool) -> Result<Vec<Branch>, Error> {
        let branches = self.branches(pattern, in_union)?;
        let scope = self.scope(other);
        let is_disturbed = branches.iter().flat_map(|b| &b.loose).any(|v| scope.contains(v));
        let is_apart = match &branches[..] {
            _ if is_disturbed => true,
            [only] if !in_union && only.operators.iter().any(|&at| !self.is_join(at)) => {
                self.is_separate(pattern, only)
            }
            _ => false,
        };
        Ok(if is_apart { self.apart(pattern) } else { branches })
    }

    fn is_join(&self, operator: usize) -> bool {
        matches!(self.operators[operator].pattern, G::Join { .. })
    }

    pub fn branches(&mut self, pattern: &mut G, in_union: bool) -> Result<Vec<Branch>, Error> {
        let is_existential = self.variables == Variables::Existential;
        let of = |triples| vec![Branch { triples, ..Branch::default() }];
        let found = match pattern {
            G::Bgp { patterns } if patterns.len() > TRIPLES => {
                return Err(too_many("triples", TRIPLES));
            }
            G::Bgp { patterns } => {
                let triples = patterns.iter().map(|triple| {
                    let subject = self.slot(&triple.subject);
                    let verb = match &triple.predicate {
                        NamedNodePattern::NamedNode(iri) => Slot::Constant(iri.clone().into()),
                        NamedNodePattern::Variable(name) => self.slot(&name.clone().into()),
                    };
                    Triple::new(subject, Verb::Single(verb), self.slot(&triple.object))
                });
                of(triples.collect())
            }
            G::Path { subject, path, object } => {
                let verb = Verb::Path(path.clone());
                of(vec![Triple::new(self.slot(subject), verb, self.slot(object))])
            }
            G::Union { left, right } if is_existential => {
                [self.branches(left, true)?, self.branches(right, true)?].concat()
            }
            G::Join { left, right } => {
                let first = self.side(left, right, in_union)?;
                let second = self.side(right, left, in_union)?;
                let pairs = first.iter().flat_map(|a| second.iter().map(|b| a.and(b)));
                pairs.take(BRANCHES + 1).collect()
            }
            G::Filter { .. } | G::Extend { .. } | G::LeftJoin { .. } | G::Minus { .. }
                if is_existential =>
            {
                let mut inner = std::mem::take(operands(pattern).0[0]);
                let operator = self.operator(pattern.clone());
                let mut branches = self.branches(&mut inner, in_union)?;
                *operands(pattern).0[0] = inner;
                for branch in &mut branches {
                    let bound = branch.variables();
                    let mentions = &self.operators[operator].mentions;
                    branch.loose.extend(mentions.iter().filter(|v| !bound.contains(v)));
                    branch.operators.push(operator);
                }
                branches
            }
            _ => self.apart(pattern),
        };
        if found.len() > BRANCHES {
            Err(too_many("combinations of UNION branches", BRANCHES))
        } else if found.iter().any(|branch| branch.triples.len() > TRIPLES) {
            Err(too_many("triples", TRIPLES))
        } else {
            Ok(found)
        }
    }
}
