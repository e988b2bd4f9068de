//! Runs the contexts, the individuals and cycle reversal in turn, until none has more to add.

use crate::Saturation;
use crate::contexts::{ContextId, Stage};
use crate::edit::Edit;
use crate::individuals::Individuals;
use crate::judge::{Batch, flags};
use crate::rules::{Rules, uses};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::Semantics;
use finowl_model::theory::Theory;
use rustc_hash::FxHashSet;
use std::sync::Arc;

impl Saturation {
    /// Saturates and judges what was asked for, and the individuals if they have `moved`.
    pub(crate) fn settle(&mut self, mut moved: bool, budget: &Budget) -> Result<(), Undecided> {
        if self.broken && !moved {
            self.individuals = Individuals::new(&self.contexts);
            moved = true;
        }
        loop {
            if moved {
                self.broken = true;
                self.run_individuals(budget)?;
            }
            self.unjudged.iter().for_each(|&id| self.contexts.demand(id));
            self.contexts.run(budget)?;
            if self.is_consistent() == Some(false) {
                self.broken = false;
                return Ok(());
            }
            let types = if moved { &self.types[..] } else { &[] };
            let roots = [&self.unjudged[..], types].concat();
            let batch =
                self.contexts.survey(&roots, self.semantics == Semantics::Finite, budget)?;
            if !self.reverse_cycles(&batch, &mut moved) {
                self.contexts.judge(&batch, budget)?;
                break;
            }
        }
        self.unjudged.clear();
        if moved {
            self.judge_individuals(budget)?;
        }
        self.broken = false;
        Ok(())
    }

    /// A context with a nominal is that individual. It has the individual's atoms, and if it is known
    /// to have an element, the individual has its core.
    fn run_individuals(&mut self, budget: &Budget) -> Result<(), Undecided> {
        loop {
            self.contexts.demand(ContextId::THING);
            self.individuals.run(&mut self.contexts, budget)?;
            let mut seen = vec![false; self.contexts.all.len()];
            let types = self.individuals.all_representatives().map(|i| self.individuals.type_of(i));
            self.types = types.filter(|k| !std::mem::replace(&mut seen[k.index()], true)).collect();
            if self.individuals.inconsistent || self.contexts.inherited.is_empty() {
                return Ok(());
            }
            let contexts = &self.contexts;
            let named = |atom| contexts.rules.nominal(atom).expect("a nominal");
            let mut open = self.types.clone();
            while let Some(id) = open.pop() {
                for nominal in contexts.nominals(&contexts[id]) {
                    self.individuals.give(contexts, named(nominal), &contexts[id].core);
                }
                let targets = contexts[id].links.iter().map(|link| link.target);
                open.extend(targets.filter(|t| !std::mem::replace(&mut seen[t.index()], true)));
            }
            if !self.individuals.is_at_rest() {
                continue;
            }
            let atoms_of =
                |&atom| (atom, contexts[self.individuals.type_of(named(atom))].atoms.clone());
            self.contexts.inherited = contexts.inherited.keys().map(atoms_of).collect();
            let forgotten = self.contexts.forget(|contexts, context| {
                let mut inherited =
                    contexts.nominals(context).flat_map(|n| &contexts.inherited[&n]);
                inherited.any(|&atom| !context.has(atom))
                    || context.stage == Stage::Judged && context.uses & uses::NOMINAL != 0
            });
            if !self.restore(&forgotten) {
                return Ok(());
            }
        }
    }

    /// Asks again for the forgotten contexts that are in use. Says whether an individual had one.
    fn restore(&mut self, forgotten: &[ContextId]) -> bool {
        self.unjudged.extend(forgotten.iter().filter(|id| self.roots.contains(id)));
        let moved = self.types.iter().any(|&ty| self.contexts[ty].stage == Stage::Idle);
        if moved {
            self.individuals.revisit(&mut self.contexts, forgotten);
        }
        moved
    }

    /// Adds the lemmas of the batch's cycles to the theory, and says whether there were any. A cycle
    /// that gets none leaves its contexts open.
    fn reverse_cycles(&mut self, batch: &Batch, moved: &mut bool) -> bool {
        let found = self.contexts.reversals(batch, &self.names);
        if found.is_empty() {
            return false;
        }
        let first_spare = self.contexts.rules.first_spare;
        let old = self.theory().clone();
        let mut new = Theory::clone(&old);
        let before = self.reversals.len();
        for (members, reversal) in found {
            let atoms = reversal.steps.iter().flat_map(|step| &step.from);
            let fits = atoms.clone().all(|atom| atom.0 < first_spare)
                && new.atoms.len() + members.len() <= first_spare as usize;
            if fits && self.names.add_lemmas(&mut new, &reversal, &mut self.reversed) {
                self.reversals.push(reversal);
            } else {
                members.iter().for_each(|id| self.contexts.all[id.index()].flags |= flags::OPEN);
            }
        }
        if self.reversals.len() == before {
            return false;
        }
        let edit = Edit::between(&old, &new);
        let forgotten = self.contexts.forget(|contexts, context| edit.touches(contexts, context));
        let data = self.contexts.rules.data.clone();
        self.contexts.replace_rules(Rules::new(Arc::new(new), first_spare, data));
        *moved |= self.restore(&forgotten);
        true
    }

    fn judge_individuals(&mut self, budget: &Budget) -> Result<(), Undecided> {
        let contexts = &self.contexts;
        self.individual_flags = self.individuals.judge(contexts, budget)?;
        self.all_flags = match self.individuals.len() {
            0 => contexts[ContextId::THING].flags,
            _ => self.individual_flags.iter().fold(0, |all, own| all | own),
        };
        if contexts.rules.data.as_ref().is_some_and(|data| !data.definitions_hold()) {
            self.all_flags |= flags::OPEN;
        }
        let is_hidden = |id: ContextId| {
            contexts[id].uses & uses::NOMINAL == 0 && contexts[id].flags & flags::NOMINAL != 0
        };
        let targets = self.types.iter().flat_map(|&ty| &contexts[ty].links).map(|l| l.target);
        if targets.collect::<FxHashSet<_>>().into_iter().any(is_hidden) {
            self.all_flags |= flags::HIDDEN_NOMINAL;
        }
        Ok(())
    }
}
