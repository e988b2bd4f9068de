//! From the rows that some branch gives alone to the certain rows of a pattern.
//!
//! Blocks are answered branch by branch and name by name. That gives a [`LowerBound`], whose rows
//! only this file can read. It hands them on once it has shown that no row is missing, has added
//! those that are, or has recorded why some may be.

use crate::Error;
use crate::block::{Evaluator, parameter};
use crate::cases::Cases;
use crate::mixed::Steps;
use crate::plan::{Block, Disjunction, Plan};
use crate::run::{Bindings, given};
use crate::triple::{Reading, Slot, Triple};
use finowl_certain::Rows;
use finowl_model::budget::Undecided;
use finowl_model::collections::sorted;

/// Certain rows, but perhaps not all of them, even if they give no reason to be open.
pub(crate) struct LowerBound(Rows);

impl From<Rows> for LowerBound {
    fn from(rows: Rows) -> Self {
        Self(rows)
    }
}

impl Evaluator<'_> {
    /// Adds the rows of the blocks of a disjunction to those of the blocks before it.
    pub fn disjunction(
        &mut self,
        plan: &Plan,
        disjunction: &Disjunction,
        bindings: &Bindings,
        tables: &mut Vec<Rows>,
    ) -> Result<(), Error> {
        let blocks = || disjunction.members.iter().map(|member| &plan.blocks[member.block]);
        self.names.clone_from(&disjunction.names);
        let mut triples = blocks().flat_map(|block| block.branches.iter().flatten());
        self.is_convex = self.shape.is_horn()
            && triples.all(|triple| !self.can_be_atom(triple) || self.shape.is_positive(triple));
        self.read.clone_from(&disjunction.kept);
        self.read.retain(|variable| blocks().all(|block| block.kept.contains(variable)));
        for block in blocks() {
            let mut rows = match self.block(block, &given(block, bindings)) {
                Ok(LowerBound(rows)) => rows,
                Err(error) => Rows { open: vec![error.reason()?], ..Rows::new(block.kept.clone()) },
            };
            self.gaps(block)
                .into_iter()
                .for_each(|gap| rows.leave_open(Undecided::Incomplete(gap)));
            self.hide_anonymous(block, &mut rows);
            tables.push(rows);
        }
        let mut more = Rows::new(disjunction.kept.clone());
        if !self.is_cut && self.has_cases(plan, disjunction) {
            let notices = self.notices.len();
            let found = Cases::new(self, plan, disjunction, tables)
                .and_then(|cases| cases.decide(bindings, &mut more));
            if let Err(error) = found {
                more.leave_open(error.reason()?);
            }
            std::mem::take(&mut self.open).into_iter().for_each(|open| more.leave_open(open));
            self.notices.truncate(notices);
            blocks().for_each(|block| self.hide_anonymous(block, &mut more));
        }
        if disjunction.is_counted {
            for member in &disjunction.members {
                let rows = &mut tables[member.block];
                if let Err(error) = self.repeat(&plan.blocks[member.block], rows) {
                    rows.leave_open(error.reason()?);
                }
            }
        }
        if let [only] = &disjunction.members[..] {
            tables[only.block].undecided.retain_in(&more.certain, false);
            tables[only.block].add(more);
        } else {
            tables.push(self.with_blanks_filled(more));
        }
        Ok(())
    }

    /// Lists a row once for each way to bind its existential variables to names and literals, and
    /// once if there is none.
    fn repeat(&mut self, block: &Block, rows: &mut Rows) -> Result<(), Error> {
        let mut repeated = finowl_certain::Table::new(block.kept.clone());
        for branch in &block.branches {
            let all = sorted(branch.iter().flat_map(Triple::variables));
            if all == block.kept && block.branches.len() == 1 {
                return Ok(());
            }
            let ways = self.union(vec![branch.clone()], &all)?;
            repeated.append(&ways.certain);
            let open = ways.open.into_iter().chain(std::mem::take(&mut self.open));
            open.for_each(|reason| rows.leave_open(reason));
        }
        repeated.retain_in(&rows.certain, true);
        rows.certain.retain_in(&repeated, false);
        rows.certain.append(&repeated);
        Ok(())
    }

    /// Drops the rows in which an anonymous individual stands where a name must.
    fn hide_anonymous(&mut self, block: &Block, rows: &mut Rows) {
        if !self.hides_anonymous {
            return;
        }
        let names = &self.ontology.vocabulary.individuals;
        let triples = block.branches.iter().flat_map(|branch| self.alternatives(branch)).flatten();
        let logical = triples.filter(|t| self.can_be_atom(t) || self.logical_steps(t).is_some());
        let variables: Vec<u32> = logical.flat_map(|triple| triple.variables()).collect();
        let is_anonymous = |cell: u32| {
            (cell as usize) < names.len()
                && !names.is_named(finowl_model::ontology::Individual(cell))
        };
        let before = rows.certain.len();
        for table in [&mut rows.certain, &mut rows.undecided] {
            let places: Vec<usize> = variables.iter().filter_map(|&v| table.position(v)).collect();
            table.retain(|row| !places.iter().any(|&place| is_anonymous(row[place])));
        }
        if rows.certain.len() < before {
            let text =
                "rows with blank nodes of the ontology are left out; named variables give them";
            self.notice(text.into());
        }
    }

    /// Whether a row can be certain although no one question to the logic has it as an answer.
    fn has_cases(&self, plan: &Plan, disjunction: &Disjunction) -> bool {
        if !self.is_existential || self.is_convex {
            return false;
        }
        let (mut questions, mut has_choice) = (Vec::new(), false);
        for member in &disjunction.members {
            let block = &plan.blocks[member.block];
            for branch in block.branches.iter().flat_map(|branch| self.alternatives(branch)) {
                let (atoms, facts): (Vec<Triple>, Vec<Triple>) =
                    branch.iter().cloned().partition(|triple| self.can_be_atom(triple));
                let mut named: Vec<u32> = facts.iter().flat_map(Triple::variables).collect();
                named.extend(block.kept.iter().copied().chain(atoms.iter().filter_map(parameter)));
                let mut variables = atoms.iter().flat_map(Triple::variables);
                has_choice |=
                    variables.any(|v| named.contains(&v) && !disjunction.kept.contains(&v));
                let is_whole = self.sort(&branch, &block.kept).atoms == atoms
                    && atoms.iter().all(|atom| parameter(atom).is_none());
                let question = is_whole.then_some((member.block, facts));
                if !atoms.is_empty() && (question.is_none() || !questions.contains(&question)) {
                    questions.push(question);
                }
            }
        }
        has_choice || questions.len() > 1
    }

    /// Why the triples that are matched among names alone may have further matches.
    fn gaps(&self, block: &Block) -> Vec<String> {
        let mut gaps = Vec::new();
        for branch in block.branches.iter().flat_map(|branch| self.alternatives(branch)) {
            for triple in branch.iter().filter(|triple| self.readings(triple).is_some()) {
                let why = "the pattern has too many properties of several kinds";
                gaps.push(format!("{} may have more matches: {why}", self.text(triple)));
            }
            let facts = || branch.iter().filter(|triple| !self.can_be_atom(triple));
            let stated = facts().filter(|fact| self.logical_steps(fact).is_none());
            let mut named: Vec<u32> = stated.flat_map(Triple::variables).collect();
            named.extend(&block.kept);
            for triple in facts().filter(|_| self.is_existential) {
                let is_read = |v: &u32| !block.kept.contains(v);
                let meets_atom = |v: &u32| {
                    branch.iter().any(|t| self.can_be_atom(t) && t.variables().contains(v))
                };
                let steps = self.logical_steps(triple);
                let why = match steps {
                    Some(ref steps) if !self.is_followed_fully(triple, steps, &named) => {
                        "its path mixes steps of different kinds, so it was followed \
                         through names only"
                    }
                    _ if self.has_anonymous
                        && (steps.is_some()
                            || triple.variables().iter().any(|v| is_read(v) && meets_atom(v))) =>
                    {
                        "it was not matched with anonymous individuals, as there are keys or rules"
                    }
                    _ => continue,
                };
                gaps.push(format!("{} may have more matches: {why}", self.text(triple)));
            }
        }
        gaps
    }

    /// Whether following a path from name to name finds all its certain walks.
    fn is_followed_fully(&self, triple: &Triple, steps: &Steps, named: &[u32]) -> bool {
        let is_named = |slot: &Slot| {
            triple.reading == Some(Reading::Terms)
                || slot.number().is_none_or(|v| named.contains(&v))
        };
        let shape = self.shape;
        if shape.is_horn() && !shape.demands_elements && !shape.demands_values {
            return true;
        }
        if !is_named(&triple.subject) || !is_named(&triple.object) {
            return false;
        }
        let has_attribute = steps.has_attribute();
        if self.is_convex && steps.has_hops {
            return true;
        } else if self.ontology.vocabulary.individuals.is_empty() {
            return steps.is_one_way || !has_attribute;
        }
        self.is_convex
            && match (steps.has_role, has_attribute) {
                _ if !shape.demands_elements => steps.is_one_way || !has_attribute,
                (true, true) => false,
                (false, _) => steps.is_one_way,
                (true, false) => steps.is_one_way && !shape.leads_back,
            }
    }
}
