//! Finds the matches of a conjunction in a graph, one variable at a time.

use crate::avoid::{PathAutomaton, Span, State};
use crate::{Branch, Table};
use finowl_model::budget::Budget;
use finowl_model::collections::sorted;
use finowl_model::ontology::{
    Class, ClassExpression as C, DataProperty, IndividualTerm, QueryAtom, Role, groups,
};
use finowl_normalise::{Roles, Step};
use finowl_reasoner::Error;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// Elements and literals are numbered apart. A variable only ever holds one of the two.
pub(crate) trait Graph {
    /// Those of the sorted nodes, or of all, that are in the class, in order.
    fn members(&mut self, class: &C, among: Option<&[u32]>) -> Result<Vec<u32>, Error>;

    fn is_member(&mut self, class: Class, node: u32) -> Result<bool, Error> {
        Ok(!self.members(&class.into(), Some(&[node]))?.is_empty())
    }

    fn neighbours(&mut self, node: u32, role: Role, found: &mut Vec<u32>) -> Result<(), Error>;

    /// The values of the elements or, `backward`, the elements with each value.
    fn values(&mut self, _property: DataProperty, _backward: bool) -> Result<&Pairs, Error> {
        unreachable!("the atoms about values are left out")
    }

    /// About how many edges the role has.
    fn size(&mut self, role: Role) -> Result<usize, Error>;
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Edge {
    Walk(Span),
    Value(DataProperty),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Conjunction {
    /// Variables that stand for given nodes.
    pub fixed: Vec<(u32, u32)>,
    pub tests: Vec<(u32, C)>,
    pub links: Vec<(u32, Edge, u32)>,
}

impl Conjunction {
    /// Adds the paths to the automaton, spelt out in single edges if `roles` is given.
    pub fn of(branch: &Branch, automaton: &mut PathAutomaton, roles: Option<&Roles>) -> Self {
        let mut conjunction = Self::default();
        let (mut fixed, first) = (Vec::new(), branch.variables());
        let mut variable = |term| match term {
            IndividualTerm::Variable(variable) => variable.0,
            IndividualTerm::Individual(name) => {
                fixed.push(((first + fixed.len()) as u32, name.0));
                fixed[fixed.len() - 1].0
            }
        };
        for atom in &branch.atoms {
            match atom {
                QueryAtom::Class(class, term) => {
                    conjunction.tests.push((variable(*term), class.clone()));
                }
                QueryAtom::Path(path, from, to) => {
                    let walk = Edge::Walk(automaton.add_path(path, roles));
                    conjunction.links.push((variable(*from), walk, variable(*to)));
                }
            }
        }
        for &(subject, property, value) in &branch.values {
            conjunction.links.push((variable(subject), Edge::Value(property), value.0));
        }
        Self { fixed, ..conjunction }
    }

    fn variables(&self) -> impl Iterator<Item = u32> {
        let ends = self.links.iter().flat_map(|link| [link.0, link.2]);
        self.tests.iter().map(|test| test.0).chain(ends)
    }

    fn parts(&self) -> Vec<Self> {
        let count = self.variables().max().map_or(0, |last| last as usize + 1);
        let group = groups(count, self.links.iter().map(|link| (link.0 as usize, link.2 as usize)));
        let leaders = sorted(self.variables().map(|v| group[v as usize]));
        let parts = leaders.into_iter().map(|leader| {
            let mut part = self.clone();
            part.fixed.retain(|fixed| group[fixed.0 as usize] == leader);
            part.tests.retain(|test| group[test.0 as usize] == leader);
            part.links.retain(|link| group[link.0 as usize] == leader);
            part
        });
        parts.collect()
    }
}

pub(crate) struct Matcher<'a, G> {
    pub graph: &'a mut G,
    automaton: &'a PathAutomaton,
    budget: &'a Budget,
    /// The pairs of node and state that the last search met, each with the one before and the step.
    met: FxHashMap<(u32, State), ((u32, State), Step)>,
    effort: usize,
}

impl<'a, G: Graph> Matcher<'a, G> {
    pub fn new(graph: &'a mut G, automaton: &'a PathAutomaton, budget: &'a Budget) -> Self {
        Self { graph, automaton, budget, met: FxHashMap::default(), effort: 0 }
    }

    /// One whole match for each choice of the `kept` variables that has any.
    pub fn matches(&mut self, conjunction: &Conjunction, kept: &[u32]) -> Result<Table, Error> {
        let mut tables = Vec::new();
        for part in conjunction.parts() {
            tables.push(self.connected(part, kept)?);
            if tables[tables.len() - 1].is_empty() {
                return Ok(Table::new(kept.to_vec()));
            }
        }
        Ok(Table::join_all(tables, self.budget)?)
    }

    fn connected(&mut self, mut rest: Conjunction, kept: &[u32]) -> Result<Table, Error> {
        let (columns, row): (Vec<u32>, Vec<u32>) = rest.fixed.iter().copied().unzip();
        let mut table =
            if row.is_empty() { self.start(&mut rest)? } else { Table::of(columns, [row]) };
        let mut idle = 0;
        while !table.is_empty() {
            let bound = |variable| table.position(variable).is_some();
            if let Some(index) = rest.tests.iter().position(|test| bound(test.0)) {
                let (variable, class) = rest.tests.remove(index);
                let members = self.graph.members(&class, Some(&table.values(variable)))?;
                let position = table.position(variable).expect("bound");
                table.retain(|row| members.binary_search(&row[position]).is_ok());
                continue;
            }
            let is_needed = |v: &u32| kept.contains(v) || rest.variables().any(|other| other == *v);
            let needed: Vec<u32> = table.columns().iter().copied().filter(is_needed).collect();
            if table.columns().len() - needed.len() > idle {
                idle = table.columns().len() - needed.len();
                table.distinct_on(&needed);
            }
            let Some(index) = self.cheapest(&rest, Some(&table))? else { break };
            table = self.follow(&table, rest.links.remove(index))?;
        }
        Ok(table)
    }

    /// The nodes for one variable of a conjunction without fixed ones.
    fn start(&mut self, rest: &mut Conjunction) -> Result<Table, Error> {
        let ends = self.cheapest(rest, None)?.map(|i| [rest.links[i].0, rest.links[i].2]);
        let test = rest.tests.iter().position(|test| ends.is_none_or(|e| e.contains(&test.0)));
        let (variable, class) = match test {
            Some(index) => rest.tests.remove(index),
            None => (ends.expect("a test or a link")[0], C::THING),
        };
        Ok(Table::of(vec![variable], self.graph.members(&class, None)?.chunks(1)))
    }

    /// The link to follow next: one that only filters, or starts at a single node, or has few edges.
    fn cheapest(
        &mut self,
        rest: &Conjunction,
        table: Option<&Table>,
    ) -> Result<Option<usize>, Error> {
        let bound = |variable| table.is_some_and(|table| table.position(variable).is_some());
        let links = || rest.links.iter().enumerate();
        let open: Vec<_> =
            links().filter(|l| table.is_none() || bound(l.1.0) || bound(l.1.2)).collect();
        let is_fixed = |variable| rest.fixed.iter().any(|fixed| fixed.0 == variable);
        let filter = open.iter().find(|(_, link)| bound(link.0) && bound(link.2));
        let anchored = open.iter().find(|(_, link)| is_fixed(link.0) || is_fixed(link.2));
        if let Some((index, _)) = filter.or(anchored).or(open.first().filter(|_| open.len() == 1)) {
            return Ok(Some(*index));
        }
        let mut sizes = Vec::new();
        for (index, link) in open {
            let role = self.single_role(link.1);
            sizes.push((role.map_or(Ok(usize::MAX), |role| self.graph.size(role))?, index));
        }
        Ok(sizes.into_iter().min().map(|least| least.1))
    }

    fn single_role(&self, edge: Edge) -> Option<Role> {
        let Edge::Walk(Span { start, end }) = edge else { return None };
        match *self.automaton.steps(start, false) {
            [(Step::Role(role), next)]
                if next == end && self.automaton.steps(end, false).is_empty() =>
            {
                Some(role)
            }
            _ => None,
        }
    }

    /// Extends or filters the rows. The far ends are found once for each near one.
    fn follow(&mut self, table: &Table, link: (u32, Edge, u32)) -> Result<Table, Error> {
        let (from, edge, to) = link;
        let backward = table.position(from).is_none();
        let (near, far) = if backward { (to, from) } else { (from, to) };
        let (near, known) = (table.position(near).expect("one end is bound"), table.position(far));
        let columns = table.columns().iter().copied().chain(known.is_none().then_some(far));
        let mut result = Table::new(columns.collect());
        let mut order: Vec<u32> = (0..table.len() as u32).collect();
        order.sort_by_key(|&number| table.row(number as usize)[near]);
        let (mut last, mut ends) = (None, Vec::new());
        for row in order.into_iter().map(|number| table.row(number as usize)) {
            if last.replace(row[near]) != Some(row[near]) {
                ends.clear();
                match (edge, self.single_role(edge)) {
                    (_, Some(role)) => {
                        let role = if backward { role.inverse() } else { role };
                        self.graph.neighbours(row[near], role, &mut ends)?;
                    }
                    (Edge::Walk(span), _) => self.search(row[near], span, backward, &mut ends)?,
                    (Edge::Value(p), _) => {
                        ends.extend(self.graph.values(p, backward)?.partners(row[near]))
                    }
                }
                ends.sort_unstable();
                ends.dedup();
            }
            match known {
                Some(far) if ends.binary_search(&row[far]).is_ok() => {
                    result.push(row.iter().copied())
                }
                Some(_) => {}
                None => ends.iter().for_each(|&end| result.push(row.iter().copied().chain([end]))),
            }
            self.spend(1 + ends.len())?;
        }
        Ok(result)
    }

    fn spend(&mut self, effort: usize) -> Result<(), Error> {
        self.effort += effort;
        if self.effort > 4096 {
            self.effort = 0;
            self.budget.check()?;
        }
        Ok(())
    }

    fn search(
        &mut self,
        node: u32,
        span: Span,
        backward: bool,
        ends: &mut Vec<u32>,
    ) -> Result<(), Error> {
        let (first, last) = if backward { (span.end, span.start) } else { (span.start, span.end) };
        if self.met.capacity() > 4 * self.met.len() + 256 {
            self.met = FxHashMap::default();
        }
        self.met.clear();
        self.met.insert((node, first), ((node, first), Step::EMPTY));
        let (mut todo, mut next) = (std::collections::VecDeque::from([(node, first)]), Vec::new());
        while let Some(here @ (node, state)) = todo.pop_front() {
            ends.extend((state == last).then_some(node));
            for &(step, state) in self.automaton.steps(state, backward) {
                match step {
                    Step::Role(role) => self.graph.neighbours(node, role, &mut next)?,
                    Step::EMPTY => next.push(node),
                    Step::Test(class) => {
                        next.extend(self.graph.is_member(class, node)?.then_some(node))
                    }
                }
                self.spend(1 + next.len())?;
                for node in next.drain(..) {
                    if let Entry::Vacant(entry) = self.met.entry((node, state)) {
                        entry.insert((here, step));
                        todo.push_back((node, state));
                    }
                }
            }
        }
        Ok(())
    }

    /// The steps of a shortest walk of the span, each between its two nodes. There must be one.
    pub fn witness(
        &mut self,
        from: u32,
        span: Span,
        to: u32,
    ) -> Result<Vec<(u32, Step, u32)>, Error> {
        self.search(from, span, false, &mut Vec::new())?;
        let (mut steps, mut here) = (Vec::new(), (to, span.end));
        while here != (from, span.start) {
            let (before, step) = self.met[&here];
            steps.push((before.0, step, here.0));
            here = before;
        }
        Ok(steps)
    }
}

/// Sorted pairs of nodes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pairs(Vec<(u32, u32)>);

impl FromIterator<(u32, u32)> for Pairs {
    fn from_iter<I: IntoIterator<Item = (u32, u32)>>(pairs: I) -> Self {
        Self(sorted(pairs))
    }
}

impl Pairs {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, u32)> {
        self.0.iter().copied()
    }

    pub fn partners(&self, node: u32) -> impl Iterator<Item = u32> {
        let first = self.0.partition_point(|pair| pair.0 < node);
        self.0[first..].iter().take_while(move |pair| pair.0 == node).map(|pair| pair.1)
    }
}
