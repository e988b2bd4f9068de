//! The rows that are certain by cases: each model has a branch that matches, but not the same one.
//!
//! A branch is a conjunction of atoms under a *guard*: its facts and operators, which give the same
//! rows in every model. A certain row matches in any one model, which leaves few candidates. For a
//! candidate, each way to satisfy a guard gives a conjunctive query, and the logic decides their union.

use crate::block::{Evaluator, parameter};
use crate::plan::{Disjunction, Member, Plan};
use crate::run::{Bindings, given};
use crate::terms::UNBOUND;
use crate::triple::Triple;
use crate::{Error, dataset};
use finowl_certain::{ANY_LITERAL, Index, Rows, Table, possible_answers};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::sparql::{DISJUNCTS, SPELT_OUT, TUPLES};
use oxrdf::vocab::rdf;
use std::collections::BTreeMap;

/// A branch in which every triple is known to be an atom or a fact.
struct Guarded<'a> {
    member: &'a Member,
    atoms: Vec<Triple>,
    facts: Vec<Table>,
    /// The variables for classes and properties in the atoms, and their values.
    parameters: Table,
    /// The variables of the atoms that bind to names and literals.
    named: Vec<u32>,
}

/// The values of the variables of a branch that satisfy its guard.
struct Guard {
    /// The part that depends on the candidate, with the columns of the candidates.
    local: Table,
    global: Table,
}

pub(crate) struct Cases<'a, 'b> {
    evaluator: &'a mut Evaluator<'b>,
    plan: &'a Plan,
    disjunction: &'a Disjunction,
    tables: &'a [Rows],
    branches: Vec<Guarded<'a>>,
}

fn too_many() -> Error {
    let reason = "a row may hold by cases, and there are too many cases to try";
    Undecided::Incomplete(reason.into()).into()
}

/// The table without its columns that are not among these.
fn within(table: &Table, columns: &[u32]) -> Table {
    let shared = table.columns().iter().copied().filter(|own| columns.contains(own));
    table.project(&shared.collect::<Vec<_>>())
}

/// Removes the tables that are linked to these columns by shared columns.
fn take_linked(tables: &mut Vec<Table>, columns: &[u32]) -> Vec<Table> {
    let (mut columns, mut linked) = (columns.to_vec(), Vec::new());
    while let Some(at) = tables.iter().position(|t| t.columns().iter().any(|c| columns.contains(c)))
    {
        columns.extend(tables[at].columns());
        linked.push(tables.swap_remove(at));
    }
    linked
}

/// Joins the tables that are linked, and multiplies what `reduce` leaves of each such part.
fn product(
    mut tables: Vec<Table>,
    reduce: impl Fn(Table) -> Table,
    budget: &Budget,
) -> Result<Table, Error> {
    let mut product = Table::unit();
    while let Some(first) = tables.pop() {
        let mut linked = take_linked(&mut tables, first.columns());
        linked.push(first);
        let part = reduce(Table::join_all(linked, budget)?);
        if product.len() * part.len() > TUPLES {
            return Err(too_many());
        }
        product = product.join(&part, budget)?;
    }
    Ok(product)
}

impl<'a, 'b> Cases<'a, 'b> {
    /// `tables` has the rows of the blocks up to the last member of the disjunction.
    pub fn new(
        evaluator: &'a mut Evaluator<'b>,
        plan: &'a Plan,
        disjunction: &'a Disjunction,
        tables: &'a [Rows],
    ) -> Result<Self, Error> {
        let mut cases = Self { evaluator, plan, disjunction, tables, branches: Vec::new() };
        for member in &disjunction.members {
            for branch in &plan.blocks[member.block].branches {
                for branch in cases.evaluator.alternatives(branch) {
                    cases.add(member, branch, Vec::new())?;
                }
            }
        }
        Ok(cases)
    }

    fn fact(&mut self, triple: &Triple) -> Result<Table, Error> {
        let rows = self.evaluator.fact(triple)?;
        self.evaluator.open.extend(rows.open);
        Ok(rows.certain)
    }

    /// Adds a branch once for each value of its predicates. `facts` are those read so far.
    fn add(
        &mut self,
        member: &'a Member,
        triples: Vec<Triple>,
        mut facts: Vec<Table>,
    ) -> Result<(), Error> {
        let (atoms, stated): (Vec<Triple>, Vec<Triple>) =
            triples.into_iter().partition(|triple| self.evaluator.can_be_atom(triple));
        if atoms.is_empty() {
            return Ok(());
        }
        for triple in &stated {
            facts.push(self.fact(triple)?);
        }
        if facts.iter().any(Table::is_empty) {
            return Ok(());
        }
        if let Some((atom, variable)) =
            atoms.iter().find_map(|atom| Some((atom, atom.predicate()?.number()?)))
        {
            for cell in sorted(self.values(atom, variable, &facts)) {
                let fixed = self.filled(&atoms, &[variable], &[cell]);
                let ways = self.evaluator.alternatives(&fixed);
                let facts = [&facts[..], &[Table::column(variable, &[cell])]].concat();
                for way in ways {
                    match self.add(member, way, facts.clone()) {
                        // The name is of the wrong kind for its place.
                        Err(Error::Invalid { .. }) => {}
                        done => done?,
                    }
                }
            }
            return Ok(());
        }
        self.add_typed(member, atoms, facts, 0)
    }

    /// `?x a ?c` is an atom if `?c` is a class, and a fact if it is a kind of entity. The atoms before
    /// `from` have been tried as facts.
    fn add_typed(
        &mut self,
        member: &'a Member,
        atoms: Vec<Triple>,
        mut facts: Vec<Table>,
        from: usize,
    ) -> Result<(), Error> {
        let mut parameters = Table::unit();
        for (index, atom) in atoms.iter().enumerate() {
            let is_open = atom.structure.is_empty() && parameter(atom).is_some();
            if index >= from && is_open && atoms.len() > 1 {
                let (mut others, mut facts) = (atoms.clone(), facts.clone());
                facts.push(self.fact(&others.remove(index))?);
                self.add_typed(member, others, facts, index)?;
            }
            let mut rest = atom.clone();
            while let Some(variable) = parameter(&rest) {
                let values = Table::column(variable, &self.values(atom, variable, &facts));
                let values = values.project(&[variable]);
                if parameters.len() * values.len() > TUPLES {
                    return Err(too_many());
                }
                parameters = parameters.join(&values, self.evaluator.budget)?;
                rest = rest.with(variable, &rdf::NIL.into_owned().into());
            }
        }
        if self.branches.len() > DISJUNCTS * 8 {
            return Err(too_many());
        }
        facts.push(parameters.clone());
        let kept = &self.plan.blocks[member.block].kept;
        let mut named = sorted(atoms.iter().flat_map(Triple::variables));
        named.retain(|&v| kept.contains(&v) || facts.iter().any(|t| t.position(v).is_some()));

        self.branches.push(Guarded { member, atoms, facts, parameters, named });
        Ok(())
    }

    /// The names that a parameter of an atom can take.
    fn values(&mut self, atom: &Triple, variable: u32, facts: &[Table]) -> Vec<u32> {
        let mut values = self.evaluator.candidates(atom, variable);
        for table in facts.iter().filter(|table| table.position(variable).is_some()) {
            let allowed = table.values(variable);
            values.retain(|value| allowed.binary_search(value).is_ok());
        }
        values
    }

    fn filled(&self, atoms: &[Triple], variables: &[u32], cells: &[u32]) -> Vec<Triple> {
        let mut atoms = atoms.to_vec();
        for (&variable, &cell) in variables.iter().zip(cells).filter(|pair| *pair.1 != UNBOUND) {
            let value = self.evaluator.terms.term(cell).into_owned();
            atoms.iter_mut().for_each(|atom| *atom = atom.with(variable, &value));
        }
        atoms
    }

    /// The named variables of atoms without parameters. None if a name is of the wrong kind for its
    /// place, so that they have no match.
    fn answers(&mut self, atoms: &[Triple], named: &[u32]) -> Option<Vec<(u32, bool)>> {
        let evaluator = &mut *self.evaluator;
        let is_class = |evaluator: &mut Evaluator<'_>, atom: &Triple| {
            atom.built_in() != Some(("rdf", "type")) || evaluator.class(atom, &atom.object).is_ok()
        };
        let is_typed = atoms.iter().all(|a| evaluator.can_be_atom(a) && is_class(evaluator, a));
        evaluator.answer_variables(atoms, &[], named).filter(|_| is_typed)
    }

    /// The rows with these columns, unbound in those that they lack.
    fn padded(&self, rows: &Table, columns: &[u32]) -> Result<Table, Error> {
        let mut result = within(rows, columns);
        for &missing in columns.iter().filter(|&&own| rows.position(own).is_none()) {
            result = result.join(&Table::column(missing, &[UNBOUND]), self.evaluator.budget)?;
        }
        Ok(result.project(columns))
    }

    /// Puts each literal in the place of [`ANY_LITERAL`], unless only filters read the variable. That
    /// would pair every individual with every literal, just to learn that some pair passes.
    fn spell_out(&mut self, branch: &Guarded<'_>, mut rows: Table) -> Result<Table, Error> {
        let kept = &self.plan.blocks[branch.member.block].kept;
        let binds_more = branch.member.scope.iter().any(|variable| !kept.contains(variable));
        for (place, &variable) in branch.named.iter().enumerate() {
            let is_needed = binds_more
                || self.disjunction.kept.contains(&variable)
                || branch.facts.iter().any(|table| table.position(variable).is_some());
            if is_needed && rows.rows().any(|row| row[place] == ANY_LITERAL) {
                let mut open = rows.clone();
                open.retain(|row| row[place] == ANY_LITERAL);
                rows.retain(|row| row[place] != ANY_LITERAL);
                let others = branch.named.iter().copied().filter(|&other| other != variable);
                let values =
                    Table::column(variable, &self.evaluator.domain(&branch.atoms, variable)?);
                let open = open.project(&others.collect::<Vec<_>>());
                rows.append(&open.join(&values, self.evaluator.budget)?);
            }
        }
        Ok(rows)
    }

    /// What the operators of a member make of these rows of its block.
    fn operate(&mut self, member: &Member, rows: &Table, columns: &[u32]) -> Result<Table, Error> {
        let Some(pattern) = &member.operators else { return self.padded(rows, columns) };
        let names = columns.iter().filter_map(|&v| self.disjunction.names[v as usize].clone());
        let plan = self.plan.selecting(names.collect(), pattern.clone());
        let mut tables: Vec<&Table> = self.tables.iter().map(|rows| &rows.certain).collect();
        tables[member.block] = rows;
        let Evaluator { terms, notices, budget, .. } = &mut *self.evaluator;
        let found = dataset::evaluate(&plan, &tables, terms, notices, budget)?;
        Ok(found.recoded(columns.to_vec(), |_, cell| cell).project(columns))
    }

    /// For each member, at least the rows that its branches have in one model.
    fn possible(&mut self) -> Result<Vec<Table>, Error> {
        let (mut questions, mut sources) = (Vec::new(), Vec::new());
        let (branches, budget) = (std::mem::take(&mut self.branches), self.evaluator.budget);
        let has_names = !self.evaluator.ontology.vocabulary.individuals.is_empty();
        for (number, branch) in branches.iter().enumerate() {
            for values in branch.parameters.rows() {
                budget.check()?;
                let atoms = self.filled(&branch.atoms, branch.parameters.columns(), values);
                if let Some(answers) = self.answers(&atoms, &branch.named)
                    && (has_names || answers.iter().all(|answer| answer.1))
                {
                    questions.push(self.evaluator.question(&[atoms], &answers)?);
                    sources.push((number, values, answers));
                }
            }
            if questions.len() > TUPLES {
                return Err(too_many());
            }
        }
        let mut matches: Vec<Table> =
            branches.iter().map(|b| Table::new(b.named.clone())).collect();
        let found = possible_answers(self.evaluator.reasoner, &questions, budget)?;
        for (table, (number, values, answers)) in found.into_iter().zip(sources) {
            let values = Table::of(branches[number].parameters.columns().to_vec(), [values]);
            matches[number].append(&self.evaluator.cells(table, &answers).join(&values, budget)?);
        }
        let mut possible = Vec::new();
        for member in &self.disjunction.members {
            let mut rows = Table::new(self.plan.blocks[member.block].kept.clone());
            for (branch, table) in branches.iter().zip(&matches) {
                if branch.member.block == member.block && !table.is_empty() {
                    let table = self.spell_out(branch, table.clone())?;
                    let parts = branch.facts.iter().cloned().chain([table]);
                    rows.append(&Table::join_all(parts.collect(), budget)?);
                }
            }
            let mut rows = rows.project(&self.plan.blocks[member.block].kept);
            let mut unfiltered = rows.clone();
            unfiltered.retain(|row| row.contains(&ANY_LITERAL));
            rows.retain(|row| !row.contains(&ANY_LITERAL));
            let mut found = self.operate(member, &rows, &self.disjunction.kept)?;
            found.append(&self.padded(&unfiltered, &self.disjunction.kept)?);
            possible.push(found);
        }
        self.branches = branches;
        Ok(possible)
    }

    /// Adds the rows that no block has.
    pub fn decide(mut self, bindings: &Bindings, rows: &mut Rows) -> Result<(), Error> {
        let Disjunction { members, kept, .. } = self.disjunction;
        let mut known = Table::new(kept.clone());
        for member in members {
            known.append(&self.operate(member, &self.tables[member.block].certain, kept)?);
        }
        if kept.is_empty() && !known.is_empty() || self.branches.is_empty() {
            return Ok(());
        }
        let mut possible = self.possible()?;
        for (member, table) in members.iter().zip(&mut possible) {
            for (variable, value) in given(&self.plan.blocks[member.block], bindings) {
                if kept.contains(&variable) {
                    let cell = self.evaluator.terms.intern(value.as_ref());
                    table.retain_in(&Table::column(variable, &[cell]), true);
                }
            }
        }
        let candidates = |columns: &[u32], known: &Table, takes: &dyn Fn(&Member) -> bool| {
            let mut all = Table::new(columns.to_vec());
            members.iter().zip(&possible).filter(|p| takes(p.0)).for_each(|p| all.append(p.1));
            all.distinct_on(columns);
            all.retain_in(&known.project(columns), false);
            all
        };
        rows.add(self.test(&candidates(kept, &known, &|_| true), &|_| true)?);
        known.append(&rows.certain);

        // Branches that bind different variables have no row in common. Yet what they agree on may
        // hold in every model, and an operator or a projection above them may ask for no more.
        for shared in self.disjunction.overlaps() {
            let takes = |member: &Member| shared.iter().all(|v| member.scope.contains(v));
            let mut found = self.test(&candidates(&shared, &known, &takes), &takes)?;
            found.undecided.append(&found.certain);
            for row in found.undecided.rows() {
                let at = |v| found.undecided.position(v).map_or(UNBOUND, |place| row[place]);
                rows.undecided.push(kept.iter().copied().map(at));
                let reason = "some branch of a UNION matches in every model, but the branches bind \
                              different variables";
                rows.leave_open(Undecided::Incomplete(reason.into()));
            }
        }
        rows.tidy();
        Ok(())
    }

    fn guard(&mut self, number: usize, candidates: &Table) -> Result<Guard, Error> {
        let (budget, branch) = (self.evaluator.budget, &self.branches[number]);
        let (member, named, mut tables) =
            (branch.member, branch.named.clone(), branch.facts.clone());
        let (kept, columns) = (&self.plan.blocks[member.block].kept, candidates.columns());
        let unbound = columns.iter().filter(|v| !member.scope.contains(v));
        tables.extend(unbound.map(|&variable| Table::column(variable, &[UNBOUND])));
        for &variable in named.iter().filter(|v| !columns.contains(v)) {
            if tables.iter().all(|table| table.position(variable).is_none()) {
                tables.push(Table::column(
                    variable,
                    &self.evaluator.domain(&branch.atoms, variable)?,
                ));
            }
        }
        if member.operators.is_some() {
            let read: Vec<u32> =
                kept.iter().copied().filter(|v| member.reads.contains(v)).collect();
            let parts = tables.iter().chain([candidates]).map(|table| within(table, &read));
            let mut input = product(parts.collect(), |part| part, budget)?;
            input.retain(|row| !row.contains(&UNBOUND));
            let any = self.evaluator.blank();
            for &unread in kept.iter().filter(|v| !read.contains(v)) {
                input = input.join(&Table::column(unread, &[any]), budget)?;
            }
            let bound = columns.iter().filter(|v| !kept.contains(v) && member.scope.contains(v));
            let output: Vec<u32> = read.iter().chain(bound).copied().collect();
            tables.push(self.operate(member, &input.project(kept), &output)?);
        }
        let mut local = take_linked(&mut tables, columns);
        local.push(candidates.clone());
        let local = within(&Table::join_all(local, budget)?, &[columns, &named].concat());
        Ok(Guard { local, global: product(tables, |part| within(&part, &named), budget)? })
    }

    /// The candidates that the branches of these members make certain, or leave undecided.
    fn test(&mut self, candidates: &Table, takes: &dyn Fn(&Member) -> bool) -> Result<Rows, Error> {
        let mut rows = Rows::new(candidates.columns().to_vec());
        if candidates.is_empty() {
            return Ok(rows);
        }
        let groups = match self.groups(candidates, takes) {
            Ok(groups) => groups,
            Err(error) => return undecided(candidates, error),
        };
        for (group, guards) in groups {
            rows.add(self.test_group(&group, &guards).or_else(|error| undecided(&group, error))?);
        }
        Ok(rows)
    }

    /// Groups the candidates that satisfy the same guards in the same ways.
    fn groups(
        &mut self,
        candidates: &Table,
        takes: &dyn Fn(&Member) -> bool,
    ) -> Result<Vec<(Table, Ways)>, Error> {
        let (columns, budget) = (candidates.columns(), self.evaluator.budget);
        let (index, mut guards) = (Index::new(candidates, columns), BTreeMap::new());
        let mut keys = vec![BTreeMap::<usize, Vec<Vec<u32>>>::new(); candidates.len()];
        for number in 0..self.branches.len() {
            budget.check()?;
            if !takes(self.branches[number].member) {
                continue;
            }
            let Guard { local, global } = self.guard(number, candidates)?;
            let at: Vec<usize> = columns.iter().filter_map(|&v| local.position(v)).collect();
            let rest: Vec<usize> = (0..local.columns().len()).filter(|i| !at.contains(i)).collect();
            for row in local.rows().filter(|_| !global.is_empty()) {
                for candidate in index.find(candidates, row, &at) {
                    let way = rest.iter().map(|&place| row[place]).collect();
                    keys[candidate].entry(number).or_default().push(way);
                }
            }
            let rest: Vec<u32> = rest.iter().map(|&place| local.columns()[place]).collect();
            guards.insert(number, (rest, global));
        }
        let mut groups = BTreeMap::new();
        for (mut key, row) in keys.into_iter().zip(candidates.rows()).filter(|k| !k.0.is_empty()) {
            key.values_mut().for_each(|ways| ways.sort_unstable());
            let group = groups.entry(key).or_insert_with(|| Table::new(columns.to_vec()));
            group.push(row.iter().copied());
        }
        let groups = groups.into_iter().map(|(key, group)| {
            let ways = key.into_iter().map(|(number, local)| {
                let (columns, global) = &guards[&number];
                Ok((number, Table::of(columns.clone(), local).join(global, budget)?))
            });
            Ok((group, ways.collect::<Result<_, Error>>()?))
        });
        groups.collect()
    }

    /// A variable that stands for an individual in every branch is left to the logic, which then
    /// tests many rows at once. The others are filled in.
    fn test_group(&mut self, group: &Table, ways: &Ways) -> Result<Rows, Error> {
        let branches = || ways.iter().map(|way| &self.branches[way.0]);
        let is_free = |&variable: &u32| {
            group.len() > 1
                && branches().all(|branch| {
                    branch.named.contains(&variable)
                        && branch.parameters.position(variable).is_none()
                        && !self.evaluator.is_value(&branch.atoms, variable)
                })
        };
        let (free, mut fixed): (Vec<u32>, Vec<u32>) =
            group.columns().iter().copied().partition(is_free);
        fixed.retain(|variable| branches().any(|branch| branch.named.contains(variable)));
        let mut rows = Rows::new(group.columns().to_vec());
        let index = Index::new(group, &fixed);
        for cells in group.project(&fixed).rows() {
            let found = index.find(group, cells, &Vec::from_iter(0..fixed.len()));
            let part = Table::of(group.columns().to_vec(), found.map(|number| group.row(number)));
            let found = match self.ask(ways, &fixed, cells, &free) {
                Ok(found) => found,
                Err(error) => {
                    rows.add(undecided(&part, error)?);
                    continue;
                }
            };
            let (mut certain, mut open) = (part.clone(), part);
            certain.retain_in(&found.certain, true);
            open.retain_in(&found.certain, false);
            rows.certain.append(&certain);
            if !found.open.is_empty() && !open.is_empty() {
                rows.undecided.append(&open);
                found.open.into_iter().for_each(|reason| rows.leave_open(reason));
            }
        }
        Ok(rows)
    }

    /// The certain answers of the union of all the ways.
    fn ask(
        &mut self,
        ways: &Ways,
        fixed: &[u32],
        cells: &[u32],
        free: &[u32],
    ) -> Result<Rows, Error> {
        self.evaluator.budget.check()?;
        let mut union = Vec::new();
        for (number, values) in ways {
            let branch = &self.branches[*number];
            let is_unbound = |(v, &cell): (&u32, &u32)| cell == UNBOUND && branch.named.contains(v);
            if fixed.iter().zip(cells).any(is_unbound) {
                continue;
            }
            let atoms = self.filled(&branch.atoms, fixed, cells);
            let disjuncts = match *values.columns() {
                [only]
                    if values.len() > SPELT_OUT && branch.parameters.position(only).is_none() =>
                {
                    self.evaluator.enumerated(&atoms, only, &values.values(only))
                }
                _ => None,
            };
            let disjuncts = match disjuncts {
                Some(atoms) => vec![atoms],
                None if union.len() + values.len() > DISJUNCTS => return Err(too_many()),
                None => {
                    values.rows().map(|row| self.filled(&atoms, values.columns(), row)).collect()
                }
            };
            for atoms in disjuncts {
                if self.answers(&atoms, free).is_some() && !union.contains(&atoms) {
                    union.push(atoms);
                }
            }
        }
        let answers: Vec<(u32, bool)> = free.iter().map(|&variable| (variable, false)).collect();
        self.evaluator.certain(&union, &answers)
    }
}

/// Branches, each with the values of its other named variables that satisfy its guard.
type Ways = Vec<(usize, Table)>;

/// The rows as undecided, unless the error must end the query.
fn undecided(rows: &Table, error: Error) -> Result<Rows, Error> {
    let certain = Table::new(rows.columns().to_vec());
    Ok(Rows { certain, undecided: rows.clone(), open: vec![error.reason()?] })
}
