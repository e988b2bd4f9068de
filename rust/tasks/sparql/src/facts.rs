//! The rows of one triple pattern whose variables all bind to names and literals.

use crate::Error;
use crate::block::{Evaluator, parameter};
use crate::structure::node_of;
use crate::triple::{Reading, Slot, Triple, Verb};
use crate::understood::{is_characteristic, states_axiom};
use finowl_certain::{Index, Rows, Table};
use finowl_model::collections::reachable;
use oxrdf::Term;
use spargebra::algebra::PropertyPathExpression as P;

/// Subjects and objects.
pub(crate) type Pairs = Vec<[u32; 2]>;

impl Evaluator<'_> {
    pub(crate) fn fact(&mut self, triple: &Triple) -> Result<Rows, Error> {
        self.budget.check()?;
        if triple.reading == Some(Reading::Expression) {
            return Ok(Rows::from(self.expressions(triple)?));
        }
        let variables = triple.variables();
        let is_plain_type =
            triple.built_in() == Some(("rdf", "type")) && triple.structure.is_empty();
        if let Some(variable) = parameter(triple).filter(|_| !is_plain_type) {
            if let Some(rows) = self.fillers(triple)? {
                return Ok(rows.into());
            }
            let values = self.candidates(triple, variable);
            return self.each_value(std::slice::from_ref(triple), variable, values, &variables);
        }
        let pairs = match &triple.verb {
            Verb::Path(_) if triple.reading == Some(Reading::Stated) => self.stays(),
            Verb::Path(path) => self.walks(triple, path)?,
            Verb::Single(predicate) => {
                let mut stated = self.annotations(triple);
                if triple.reading == Some(Reading::Stated) {
                    stated.extend(self.stated_axioms(triple)?);
                } else if triple.built_in().is_some_and(states_axiom) {
                    let Some(pairs) = self.schema(triple)? else {
                        let mut rows = Rows::from(self.entailed(triple)?);
                        if !stated.is_empty() {
                            rows.add(self.matching(triple, stated).into());
                            rows.tidy();
                        }
                        return Ok(rows);
                    };
                    stated.extend(pairs);
                } else if stated.is_empty() && triple.built_in().is_none() {
                    self.notice(format!("{predicate} is not used as a property in the ontology"));
                }
                stated
            }
        };
        Ok(Rows::from(self.matching(triple, pairs)))
    }

    /// The pairs that fit the triple. What is spelt out has been matched already.
    fn matching(&mut self, triple: &Triple, mut pairs: Pairs) -> Table {
        let (mut columns, mut places) = (Vec::new(), Vec::new());
        for (place, slot) in [&triple.subject, &triple.object].into_iter().enumerate() {
            match slot {
                Slot::Constant(term) => {
                    let cell = self.terms.intern(term.as_ref());
                    pairs.retain(|pair| pair[place] == cell);
                }
                _ if triple.is_spelt_out(slot) => {}
                _ if place == 1 && *slot == triple.subject => {
                    pairs.retain(|pair| pair[0] == pair[1])
                }
                _ => {
                    columns.extend(slot.number());
                    places.push(place);
                }
            }
        }
        let mut table = Table::new(columns.clone());
        pairs.into_iter().for_each(|pair| table.push(places.iter().map(|&place| pair[place])));
        table.distinct_on(&columns);
        table
    }

    /// Each way to give names to the variables.
    fn combinations(&mut self, triple: &Triple, variables: &[u32]) -> Result<Table, Error> {
        let mut rows = Table::unit();
        for &variable in variables {
            let values = self.candidates(triple, variable);
            rows = rows.join(&Table::column(variable, &values), self.budget)?;
        }
        Ok(rows)
    }

    pub(crate) fn ground(&self, triple: &Triple, variables: &[u32], row: &[u32]) -> Triple {
        let values = variables.iter().zip(row);
        values.fold(triple.clone(), |t, (&v, &cell)| t.with(v, &self.terms.term(cell).into_owned()))
    }

    /// The blank node of each expression that the object of the triple can spell out.
    fn expressions(&mut self, triple: &Triple) -> Result<Table, Error> {
        let own = triple.subject.number();
        let mut variables = triple.variables();
        variables.retain(|&variable| Some(variable) != own);
        let mut table = Table::new(variables.iter().copied().chain(own).collect());
        for row in self.combinations(triple, &variables)?.rows() {
            self.budget.check()?;
            let node = Term::from(node_of(&self.ground(triple, &variables, row)));
            if own.is_some() || triple.subject == Slot::Constant(node.clone()) {
                table
                    .push(row.iter().copied().chain(own.map(|_| self.terms.intern(node.as_ref()))));
            }
        }
        Ok(table)
    }

    /// Tries every name for every variable, and keeps those that give entailed axioms.
    fn entailed(&mut self, triple: &Triple) -> Result<Table, Error> {
        let rows = self.combinations(triple, &triple.variables())?;
        self.entailed_among(triple, rows)
    }

    /// The rows whose values make the triple an entailed axiom.
    pub(crate) fn entailed_among(
        &mut self,
        triple: &Triple,
        mut rows: Table,
    ) -> Result<Table, Error> {
        let (mut axioms, mut owners, mut fault) = (Vec::new(), Vec::new(), None);
        let mut holds = vec![false; rows.len()];
        for (number, row) in rows.rows().enumerate() {
            self.budget.check()?;
            match self.well_typed_axioms(&self.ground(triple, rows.columns(), row)) {
                Ok(Some(stated)) => {
                    owners.extend(stated.iter().map(|_| number));
                    axioms.extend(stated);
                    holds[number] = true;
                }
                Ok(None) => {}
                // No data property has a characteristic of object properties.
                Err(_) if triple.object.built_in().is_some_and(is_characteristic) => {}
                Err(error) => fault = Some(error),
            }
        }
        if let Some(fault) = fault.filter(|_| axioms.is_empty()) {
            return Err(fault);
        }
        for (owner, verdict) in
            owners.into_iter().zip(self.reasoner.entails_each(&axioms, self.budget))
        {
            holds[owner] &= verdict == Ok(true);
            self.open.extend(verdict.err().filter(|reason| self.open.last() != Some(reason)));
        }
        let mut holds = holds.into_iter();
        rows.retain(|_| holds.next() == Some(true));
        Ok(rows)
    }

    /// A path with a step that is no object property runs over the names alone.
    fn walks(&mut self, triple: &Triple, path: &P) -> Result<Pairs, Error> {
        if let P::ZeroOrMore(step) | P::OneOrMore(step) = path
            && let P::NamedNode(iri) = &**step
            && crate::triple::built_in(iri.as_str()) == Some(("rdfs", "subClassOf"))
        {
            let single =
                Triple { verb: Verb::Single(Slot::Constant(iri.clone().into())), ..triple.clone() };
            let mut pairs = self.schema(&single)?.unwrap_or_default();
            for slot in [&triple.subject, &triple.object] {
                if let (P::ZeroOrMore(_), Slot::Constant(term), []) =
                    (path, slot, &triple.structure[..])
                {
                    pairs.push([self.terms.intern(term.as_ref()); 2]);
                }
            }
            return Ok(pairs);
        }
        if !triple.structure.is_empty() {
            let (subject, object) = (&triple.subject, &triple.object);
            return Err(Error::invalid(format!(
                "`{subject} {path} {object}` is not understood: this path cannot end in a class expression or a list"
            )));
        }
        let constants =
            [&triple.subject, &triple.object].into_iter().filter_map(|slot| match slot {
                Slot::Constant(term) => Some(self.terms.intern(term.as_ref())),
                _ => None,
            });
        let constants: Vec<u32> = constants.collect();
        let (mut pairs, stays) = self.pairs(path)?;
        if stays {
            let nodes = match constants.is_empty() {
                true => [self.all(|v| &v.individuals), self.all(|v| &v.classes), pairs.concat()]
                    .concat(),
                false => constants,
            };
            pairs.extend(nodes.into_iter().map(|node| [node, node]));
        }
        Ok(pairs)
    }

    /// The pairs of the walks with at least one step, and whether the path has the empty walk.
    fn pairs(&mut self, path: &P) -> Result<(Pairs, bool), Error> {
        let rows = |table: Table| table.rows().map(|row| [row[0], row[1]]).collect::<Pairs>();
        Ok(match path {
            P::NamedNode(_) | P::NegatedPropertySet(_) => {
                let step =
                    Triple::new(Slot::Variable(0), Verb::Path(path.clone()), Slot::Variable(1));
                let found = self.union(vec![vec![step]], &[0, 1])?;
                self.open.extend(found.open);
                (rows(found.certain), false)
            }
            P::Reverse(path) => {
                let (pairs, stays) = self.pairs(path)?;
                (pairs.into_iter().map(|[a, b]| [b, a]).collect(), stays)
            }
            P::Alternative(a, b) => {
                let (a, b) = (self.pairs(a)?, self.pairs(b)?);
                ([a.0, b.0].concat(), a.1 || b.1)
            }
            P::Sequence(a, b) => {
                let (a, b) = (self.pairs(a)?, self.pairs(b)?);
                let both =
                    Table::of(vec![0, 2], &a.0).join(&Table::of(vec![2, 1], &b.0), self.budget)?;
                let mut pairs = rows(both.project(&[0, 1]));
                pairs
                    .extend(a.0.into_iter().filter(|_| b.1).chain(b.0.into_iter().filter(|_| a.1)));
                (pairs, a.1 && b.1)
            }
            P::ZeroOrOne(path) => (self.pairs(path)?.0, true),
            P::ZeroOrMore(step) | P::OneOrMore(step) => {
                let (pairs, stays) = self.pairs(step)?;
                let mut steps = Table::of(vec![0, 1], pairs);
                steps.append(&self.hop_pairs(step)?);
                let (index, mut closure) = (Index::new(&steps, &[0]), Vec::new());
                for start in steps.values(0) {
                    self.budget.check()?;
                    let next = |node: u32| {
                        index
                            .find(&steps, &[node], &[0])
                            .map(|row| steps.row(row)[1])
                            .collect::<Vec<_>>()
                    };
                    closure
                        .extend(reachable(next(start), next).into_iter().map(|end| [start, end]));
                }
                (closure, stays || matches!(path, P::ZeroOrMore(_)))
            }
        })
    }
}
