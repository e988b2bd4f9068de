//! Cuts a query into blocks, which need reasoning, and the operators around them, which do not.
//!
//! A largest part built from triple patterns, joins and unions is a disjunction. Its branches that
//! have the same variables and lie under the same operators are a block. In the query a block is
//! replaced by a pattern that reads its rows from a table.

use crate::branches::Normaliser;
use crate::dataset;
use crate::structure::gather_structure;
use crate::triple::Triple;
use crate::{Error, Variables};
use finowl_model::collections::sorted;
use oxrdf::{NamedNode, Term, Variable};
use spargebra::Query;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, GraphPattern as G, OrderExpression,
};
use spargebra::term::TermPattern;

/// Stands in a table for a variable without a value.
pub(crate) const BLANK: &str = "urn:finowl:unbound";

/// A union of conjunctions that all have the `kept` variables.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub branches: Vec<Vec<Triple>>,
    /// The variables and blank nodes that bind to names and literals.
    pub kept: Vec<u32>,
    /// By number. A blank node has no name.
    pub names: Vec<Option<Variable>>,
    /// Variables that a VALUES above it confines to these terms.
    pub listed: Vec<(u32, Vec<Term>)>,
    /// Whether it lies in a subquery, whose variables are its own.
    pub is_nested: bool,
}

/// A block of a disjunction.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub block: usize,
    /// The pattern that puts its rows through the operators of its branches, if they have any.
    pub operators: Option<G>,
    /// The variables that those mention.
    pub reads: Vec<u32>,
    /// The kept variables of the disjunction that it can bind.
    pub scope: Vec<u32>,
}

/// A union of blocks, which are next to each other and number their variables alike. If there are
/// several, one more block without branches follows them, for the rows that none has alone.
#[derive(Clone, Debug)]
pub(crate) struct Disjunction {
    pub members: Vec<Member>,
    pub kept: Vec<u32>,
    pub names: Vec<Option<Variable>>,
    /// Whether an aggregate can tell how often a row occurs.
    pub is_counted: bool,
}

pub(crate) struct Plan {
    pub query: Query,
    pub blocks: Vec<Block>,
    /// In the order of their blocks. Each comes after those that its operators read.
    pub disjunctions: Vec<Disjunction>,
    /// Whether more rows in the blocks can only give more rows in the result.
    pub is_monotone: bool,
    pub has_aggregate: bool,
    /// The variables that subqueries select.
    pub passed_on: Vec<Variable>,
    pub has_subquery_in_union: bool,
    /// Set if any rows will do once there are enough: for an ASK, and for a LIMIT on a monotone
    /// pattern without an order.
    pub quota: Option<Quota>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quota {
    pub offset: usize,
    /// The rows of a full result.
    pub rows: usize,
}

fn is_subquery(pattern: &G) -> bool {
    matches!(pattern, G::Project { .. } | G::Distinct { .. } | G::Reduced { .. } | G::Slice { .. })
}

fn is_ordered(pattern: &G) -> bool {
    match pattern {
        G::Project { inner, .. } | G::Distinct { inner } | G::Reduced { inner } => {
            is_ordered(inner)
        }
        other => matches!(other, G::OrderBy { .. }),
    }
}

struct Planner {
    variables: Variables,
    blocks: Vec<Block>,
    disjunctions: Vec<Disjunction>,
    is_monotone: bool,
    has_aggregate: bool,
    projections: usize,
    passed_on: Vec<Variable>,
    has_subquery_in_union: bool,
}

impl Disjunction {
    /// The sets of variables that members with different variables have in common, largest first.
    pub fn overlaps(&self) -> Vec<Vec<u32>> {
        let mut sets: Vec<Vec<u32>> = Vec::new();
        for member in &self.members {
            let common = sets.iter().map(|set| {
                set.iter().copied().filter(|variable| member.scope.contains(variable)).collect()
            });
            sets.extend(common.chain([member.scope.clone()]).collect::<Vec<_>>());
            sets.sort_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
            sets.dedup();
        }
        sets.retain(|set| {
            let is_wider = |scope: &[u32]| scope != set && set.iter().all(|v| scope.contains(v));
            self.members.iter().any(|member| is_wider(&member.scope))
        });
        sets
    }
}

/// The patterns right below an operator, and its expressions.
pub(crate) fn operands(pattern: &mut G) -> (Vec<&mut G>, Vec<&mut Expression>) {
    match pattern {
        G::Bgp { .. } | G::Path { .. } | G::Values { .. } => (vec![], vec![]),
        G::Join { left, right } | G::Union { left, right } | G::Minus { left, right } => {
            (vec![left, right], vec![])
        }
        G::LeftJoin { left, right, expression } => {
            (vec![left, right], expression.iter_mut().collect())
        }
        G::Filter { expr: expression, inner } | G::Extend { inner, expression, .. } => {
            (vec![inner], vec![expression])
        }
        G::OrderBy { inner, expression } => {
            let keys = expression
                .iter_mut()
                .map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key);
            (vec![inner], keys.collect())
        }
        G::Group { inner, aggregates, .. } => {
            let arguments = aggregates.iter_mut().filter_map(|aggregate| match &mut aggregate.1 {
                AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                AggregateExpression::CountSolutions { .. } => None,
            });
            (vec![inner], arguments.collect())
        }
        G::Graph { inner, .. }
        | G::Project { inner, .. }
        | G::Distinct { inner }
        | G::Reduced { inner }
        | G::Slice { inner, .. }
        | G::Service { inner, .. } => (vec![inner], vec![]),
    }
}

/// The expressions right below an expression.
pub(crate) fn parts(expression: &mut Expression) -> Vec<&mut Expression> {
    use Expression as E;
    match expression {
        E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) | E::Exists(_) => vec![],
        E::Or(a, b) | E::And(a, b) | E::Equal(a, b) | E::SameTerm(a, b) => vec![a, b],
        E::Greater(a, b) | E::GreaterOrEqual(a, b) | E::Less(a, b) | E::LessOrEqual(a, b) => {
            vec![a, b]
        }
        E::Add(a, b) | E::Subtract(a, b) | E::Multiply(a, b) | E::Divide(a, b) => vec![a, b],
        E::UnaryPlus(a) | E::UnaryMinus(a) | E::Not(a) => vec![a],
        E::If(a, b, c) => vec![a, b, c],
        E::In(a, list) => list.iter_mut().chain([&mut **a]).collect(),
        E::Coalesce(list) | E::FunctionCall(_, list) => list.iter_mut().collect(),
    }
}

/// Collects the variables that an expression reads, and the patterns of its EXISTS.
fn scan<'a>(expression: &'a mut Expression, read: &mut Vec<Variable>, exists: &mut Vec<&'a mut G>) {
    match expression {
        Expression::Variable(variable) | Expression::Bound(variable) => read.push(variable.clone()),
        Expression::Exists(pattern) => exists.push(pattern),
        _ => parts(expression).into_iter().for_each(|part| scan(part, read, exists)),
    }
}

/// The patterns below an operator, those of EXISTS last, and the variables that it reads itself.
pub(crate) fn children(pattern: &mut G) -> (Vec<&mut G>, Vec<Variable>) {
    let mut read = Vec::new();
    match pattern {
        G::Bgp { .. } | G::Path { .. } | G::Values { .. } => {
            pattern.on_in_scope_variable(|variable| read.push(variable.clone()));
        }
        G::Extend { variable, .. } => read.push(variable.clone()),
        G::Project { variables, .. } => read.extend_from_slice(variables),
        G::Group { inner, variables, aggregates } => {
            read.extend_from_slice(variables);
            if aggregates.iter().any(|a| matches!(a.1, AggregateExpression::CountSolutions { .. }))
            {
                inner.on_in_scope_variable(|variable| read.push(variable.clone()));
            }
        }
        _ => {}
    }
    let (mut patterns, expressions) = operands(pattern);
    expressions.into_iter().for_each(|expression| scan(expression, &mut read, &mut patterns));
    (patterns, read)
}

pub(crate) fn mentioned(pattern: &mut G) -> Vec<Variable> {
    let is_subquery = matches!(pattern, G::Project { .. });
    let (patterns, mut read) = children(pattern);
    if !is_subquery {
        read.extend(patterns.into_iter().flat_map(mentioned));
    }
    read
}

impl Plan {
    pub fn new(query: &Query, variables: Variables) -> Result<Self, Error> {
        let (is_ask, is_select) =
            (matches!(query, Query::Ask { .. }), matches!(query, Query::Select { .. }));
        let mut query = query.clone();
        let (pattern, read) = match &mut query {
            Query::Select { pattern, .. } => (pattern, None),
            Query::Ask { pattern, .. } => (pattern, Some(Vec::new())),
            Query::Construct { pattern, template, .. } => {
                (pattern, Some(mentioned(&mut G::Bgp { patterns: template.clone() })))
            }
            Query::Describe { .. } => return Err(Error::invalid("DESCRIBE is not supported")),
        };
        if let Some(read) = read {
            // The parser projects onto all variables, which would bind them all to names.
            let mut top = &mut *pattern;
            while let G::Slice { inner, .. } = top {
                top = inner;
            }
            if let G::Project { variables, .. } = top {
                variables.retain(|variable| read.contains(variable));
            }
        }
        let mut planner = Planner {
            variables,
            blocks: Vec::new(),
            disjunctions: Vec::new(),
            is_monotone: true,
            has_aggregate: false,
            projections: 0,
            passed_on: Vec::new(),
            has_subquery_in_union: false,
        };
        let is_sliced = matches!(pattern, G::Slice { .. });
        let (pattern, quota) = match pattern {
            G::Slice { inner, start, length } => {
                let rows = length.filter(|_| is_select && !is_ordered(inner));
                (&mut **inner, rows.map(|rows| Quota { offset: *start, rows }))
            }
            _ => (pattern, is_ask.then_some(Quota { offset: 0, rows: 1 })),
        };
        planner.replace(pattern, &[], false)?;
        let Planner {
            blocks,
            disjunctions,
            is_monotone,
            has_aggregate,
            passed_on,
            has_subquery_in_union,
            ..
        } = planner;
        let (quota, is_monotone) = (quota.filter(|_| is_monotone), is_monotone && !is_sliced);
        Ok(Self {
            query,
            blocks,
            disjunctions,
            is_monotone,
            has_aggregate,
            passed_on,
            has_subquery_in_union,
            quota,
        })
    }

    /// A plan for a part of this one's query.
    pub fn selecting(&self, variables: Vec<Variable>, pattern: G) -> Self {
        let pattern = G::Project { inner: Box::new(pattern), variables };
        let base_iri = self.query.base_iri().cloned();
        let query = Query::Select { dataset: None, pattern, base_iri };
        Self {
            query,
            blocks: self.blocks.clone(),
            disjunctions: Vec::new(),
            passed_on: Vec::new(),
            ..*self
        }
    }
}

/// The variables that an operator joins with VALUES in which they are never undefined.
fn listed(operator: &G, names: &[Option<Variable>]) -> Vec<(u32, Vec<Term>)> {
    let G::Join { right, .. } = operator else { return Vec::new() };
    let G::Values { variables, bindings } = &**right else { return Vec::new() };
    let column = |(at, name): (usize, &Variable)| {
        let number = names.iter().position(|own| own.as_ref() == Some(name))?;
        let terms = bindings.iter().map(|row| row[at].clone().map(Term::from));
        Some((number as u32, terms.collect::<Option<_>>()?))
    };
    variables.iter().enumerate().filter_map(column).collect()
}

/// Whether a repeated row can change the aggregate.
fn counts(aggregate: &AggregateExpression) -> bool {
    use AggregateFunction::{Max, Min, Sample};
    match aggregate {
        AggregateExpression::CountSolutions { distinct } => !distinct,
        AggregateExpression::FunctionCall { name, distinct, .. } => {
            !distinct && !matches!(name, Min | Max | Sample)
        }
    }
}

impl Planner {
    /// `outside` holds the variables that the rest of the query mentions.
    fn replace(
        &mut self,
        pattern: &mut G,
        outside: &[Variable],
        counted: bool,
    ) -> Result<(), Error> {
        match pattern {
            G::Union { .. } if self.variables == Variables::Named => {}
            G::Bgp { .. } | G::Path { .. } | G::Join { .. } | G::Union { .. } => {
                *pattern = self.disjunction(pattern, outside, counted)?;
                return Ok(());
            }
            _ => {}
        }
        self.replace_operands(pattern, 0, outside, counted)
    }

    /// Replaces the patterns below an operator, but for the first `skipped`.
    fn replace_operands(
        &mut self,
        pattern: &mut G,
        skipped: usize,
        outside: &[Variable],
        counted: bool,
    ) -> Result<(), Error> {
        let is_subquery = matches!(pattern, G::Project { .. });
        let is_union = matches!(pattern, G::Union { .. });
        let is_minus = matches!(pattern, G::Minus { .. });
        let blocking = matches!(
            pattern,
            G::LeftJoin { .. } | G::Minus { .. } | G::Group { .. } | G::Slice { .. }
        );
        let (counts_below, mut visible) = match pattern {
            G::Group { aggregates, .. } => {
                self.has_aggregate = true;
                let whole = AggregateExpression::CountSolutions { distinct: true };
                let visible = aggregates.iter().any(|a| a.1 == whole).then(Vec::new);
                (aggregates.iter().any(|aggregate| counts(&aggregate.1)), visible)
            }
            G::Distinct { .. } => (false, None),
            _ => (counted, None),
        };
        let own = operands(pattern).0.len();
        let (mut patterns, mut read) = children(pattern);
        if let Some(visible) = &mut visible {
            patterns[0].on_in_scope_variable(|name| {
                visible.extend((!visible.contains(name)).then(|| name.clone()))
            });
        }
        self.is_monotone &= !blocking && patterns.len() == own;
        read.extend_from_slice(if is_subquery { &[] } else { outside });
        let mentions: Vec<_> = patterns.iter_mut().map(|pattern| mentioned(pattern)).collect();
        if is_subquery && self.projections > 0 {
            self.passed_on.extend_from_slice(&read);
        }
        self.projections += usize::from(is_subquery);
        for (index, pattern) in patterns.into_iter().enumerate().skip(skipped) {
            let others = mentions.iter().enumerate().filter(|other| other.0 != index && !is_union);
            let outside: Vec<_> = others.flat_map(|other| other.1).chain(&read).cloned().collect();
            let gives_rows = index < own && !(is_minus && index == 1);
            self.replace(pattern, &outside, counts_below && gives_rows)?;
            // `COUNT(DISTINCT *)` would otherwise tell the rows of a table apart by their numbers.
            if let Some(variables) = visible.take() {
                *pattern = G::Project { inner: Box::new(std::mem::take(pattern)), variables };
            }
        }
        self.projections -= usize::from(is_subquery);
        if is_subquery && !counted && self.variables == Variables::Existential {
            *pattern = G::Distinct { inner: Box::new(std::mem::take(pattern)) };
        }
        Ok(())
    }

    fn disjunction(
        &mut self,
        pattern: &mut G,
        outside: &[Variable],
        counted: bool,
    ) -> Result<G, Error> {
        let mut normaliser = Normaliser::new(pattern, self.variables, outside);
        let branches = normaliser.branches(pattern, false)?;
        let mut operators = std::mem::take(&mut normaliser.operators);
        let scopes: Vec<_> = operators.iter().map(|o| normaliser.scope(&o.pattern)).collect();
        let names = normaliser.nodes.into_iter().map(|node| match node {
            TermPattern::Variable(variable) => Some(variable),
            _ => None,
        });
        let names: Vec<Option<Variable>> = names.collect();
        for at in 0..operators.len() {
            let mut around = Vec::new();
            let users: Vec<_> = branches.iter().filter(|b| b.operators.contains(&at)).collect();
            for branch in &users {
                let others = branch.operators.iter().filter(|&&other| other != at);
                around.extend(others.flat_map(|&other| operators[other].mentions.clone()));
                around.extend(branch.variables());
            }
            let around =
                sorted(around).into_iter().filter_map(|number| names[number as usize].clone());
            let around: Vec<_> = around.chain(outside.iter().cloned()).collect();
            if !users.is_empty() {
                let pattern = &mut operators[at].pattern;
                self.has_subquery_in_union |= users.len() < branches.len()
                    && matches!(pattern, G::Join { right, .. } if is_subquery(right));
                self.replace_operands(pattern, 1, &around, counted)?;
            }
        }

        let is_outside =
            |number: &u32| names[*number as usize].as_ref().is_some_and(|n| outside.contains(n));
        let is_named = self.variables == Variables::Named;
        let (mut members, mut chains) = (Vec::<Member>::new(), Vec::<Vec<usize>>::new());

        for branch in branches {
            let chain = branch.operators;
            let reads = sorted(chain.iter().flat_map(|&at| operators[at].mentions.clone()));
            let is_kept = |number: &u32| is_named || is_outside(number) || reads.contains(number);
            let triples = gather_structure(branch.triples, is_kept);
            let kept = sorted(triples.iter().flat_map(Triple::variables).filter(is_kept));
            let mut known = members.iter().zip(&chains);
            match known.find(|(m, own)| **own == chain && self.blocks[m.block].kept == kept) {
                Some((member, _)) => self.blocks[member.block].branches.push(triples),
                None => {
                    let bound = chain.iter().flat_map(|&at| &scopes[at]).chain(&kept);
                    let scope = sorted(bound.copied().filter(is_outside));
                    members.push(Member {
                        block: self.blocks.len(),
                        operators: None,
                        reads,
                        scope,
                    });
                    let listed =
                        chain.iter().flat_map(|&at| listed(&operators[at].pattern, &names));
                    let listed = listed.collect();
                    chains.push(chain);
                    let (names, is_nested) = (names.clone(), self.projections > 1);
                    self.blocks.push(Block {
                        branches: vec![triples],
                        kept,
                        names,
                        listed,
                        is_nested,
                    });
                }
            }
        }

        let mut parts = Vec::new();
        let is_single = members.len() == 1;
        for (member, chain) in members.iter_mut().zip(&chains) {
            let mut part = dataset::pattern(member.block, &self.blocks[member.block]);
            for &at in chain {
                let mut operator = operators[at].pattern.clone();
                *operands(&mut operator).0[0] = part;
                part = operator;
            }
            if is_single {
                member.scope.clone_from(&self.blocks[member.block].kept);
            } else if !chain.is_empty() {
                member.operators = Some(part.clone());
            }
            parts.push(part);
        }
        let kept = sorted(members.iter().flat_map(|member| member.scope.clone()));
        if !is_single {
            parts.push(self.further_rows(&kept, &names));
        }
        self.disjunctions.push(Disjunction {
            members,
            kept,
            names,
            is_counted: counted && !is_named,
        });
        let union = |left, right| G::Union { left: Box::new(left), right: Box::new(right) };
        Ok(parts.into_iter().reduce(union).expect("a pattern has a branch"))
    }

    /// Adds a block whose rows may have [`BLANK`] cells, and gives the pattern that reads it.
    fn further_rows(&mut self, kept: &[u32], names: &[Option<Variable>]) -> G {
        let table = self.blocks.len();
        let cell = |number: usize| Variable::new_unchecked(format!("cell {table} {number}"));
        let cells = (0..names.len()).map(|number| Some(cell(number))).collect();
        let block = Block {
            branches: Vec::new(),
            kept: kept.to_vec(),
            names: cells,
            listed: Vec::new(),
            is_nested: true,
        };
        let (mut pattern, mut variables) = (dataset::pattern(table, &block), Vec::new());
        self.blocks.push(block);
        for &number in kept {
            let Some(variable) = names[number as usize].clone() else { continue };
            let read = |number| Box::new(Expression::Variable(cell(number)));
            let blank = Box::new(NamedNode::new_unchecked(BLANK).into());
            let is_blank = Box::new(Expression::SameTerm(read(number as usize), blank));
            // No column has the last number, so reading it fails and leaves the variable unbound.
            let expression = Expression::If(is_blank, read(names.len()), read(number as usize));
            variables.push(variable.clone());
            pattern = G::Extend { inner: Box::new(pattern), variable, expression };
        }
        G::Project { inner: Box::new(pattern), variables }
    }
}
