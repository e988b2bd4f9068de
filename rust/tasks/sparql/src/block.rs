//! The rows of a block.
//!
//! A triple pattern is an atom of the logic, or a fact: a statement about the schema or an
//! annotation, whose variables all bind to names. A variable in the place of a class or a property
//! is tried with each name in turn.

use crate::Error;
use crate::exact::LowerBound;
use crate::fillers::needs_member;
use crate::horn::Shape;
use crate::plan::{BLANK, Block};
use crate::terms::{Terms, UNBOUND};
use crate::triple::{Slot, Triple, Verb};
use finowl_certain::{Rows, Table, inhabited_classes};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::sparql::FEW_VALUES;

use finowl_model::ontology::Ontology;
use finowl_reasoner::{Answer, Reasoner};
use oxrdf::{NamedNodeRef, Term, Variable};
use rustc_hash::FxHashSet;

pub(crate) struct Evaluator<'a> {
    pub reasoner: &'a mut Reasoner,
    /// Gives the names and the annotations. The reasoner may have fewer axioms.
    pub ontology: &'a Ontology,
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    pub notices: Vec<String>,
    /// Why the facts read so far may be incomplete.
    pub open: Vec<Undecided>,
    /// Of the reasoner's axioms.
    pub shape: Shape,
    /// Whether a union within the pattern at hand is certain only if one of its branches is.
    pub is_convex: bool,
    /// The variables of the pattern at hand, by number.
    pub names: Vec<Option<Variable>>,
    /// Those of them that bind to names and literals in every branch.
    pub read: Vec<u32>,
    /// Whether the query has the semantics of certain answers, and not of the entailment regime.
    pub is_existential: bool,
    /// Whether the reasoner has individuals without names.
    pub has_anonymous: bool,
    /// Whether it has been given names for them, which are no answers.
    pub hides_anonymous: bool,
    /// A search may stop once it has found so many rows.
    pub enough: usize,
    /// Whether one may have done so.
    pub is_cut: bool,
}

/// The triples of a branch, by the way they are matched.
#[derive(Default)]
pub(crate) struct Sorted {
    pub atoms: Vec<Triple>,
    pub facts: Vec<Triple>,
    /// A variable for a class or a property in an atom, and that atom.
    pub parameter: Option<(u32, Triple)>,
}

/// Facts, answer variables, and the atoms of each branch that has them.
type Group = (Vec<Triple>, Vec<(u32, bool)>, Vec<Vec<Triple>>);

fn join(mut parts: Vec<Rows>, budget: &Budget) -> Result<Rows, Undecided> {
    if parts.len() == 1 {
        return Ok(parts.swap_remove(0));
    }
    let undecided = parts.iter().any(|part| !part.undecided.is_empty()).then(|| {
        let possible = parts.iter().map(|part| {
            let mut table = part.certain.clone();
            table.append(&part.undecided);
            table
        });
        Table::join_all(possible.collect(), budget)
    });
    let open: Vec<Undecided> = parts.iter().flat_map(|part| part.open.clone()).collect();
    let certain = Table::join_all(parts.into_iter().map(|part| part.certain).collect(), budget)?;
    let rows = Rows::from(certain);
    Ok(Rows { undecided: undecided.transpose()?.unwrap_or(rows.undecided), open, ..rows })
}

impl Evaluator<'_> {
    /// The rows with these values for some variables.
    pub fn block(&mut self, block: &Block, given: &[(u32, Term)]) -> Result<LowerBound, Error> {
        block.branches.iter().flatten().try_for_each(|t| self.understand(t))?;
        let fill =
            |triple: &Triple| given.iter().fold(triple.clone(), |t, (v, value)| t.with(*v, value));
        let branches = block.branches.iter().map(|branch| branch.iter().map(fill).collect());
        let branches: Vec<Vec<Triple>> = branches.collect();
        for branch in &branches {
            self.note_stated_only(branch);
            self.note_names_only(branch, &block.kept);
        }
        let free = block.kept.iter().copied().filter(|&v| given.iter().all(|known| known.0 != v));
        let listed = block.listed.iter().map(|(variable, terms)| {
            let cells = terms.iter().map(|term| [self.terms.intern(term.as_ref())]);
            Table::of(vec![*variable], cells)
        });
        let listed: Vec<Table> = listed.collect();
        let mut rows = self.union_among(branches, &free.collect::<Vec<_>>(), &listed)?;
        for (variable, value) in given {
            rows = rows.with_column(*variable, self.terms.intern(value.as_ref()), self.budget)?;
        }
        if rows.certain.columns() != block.kept {
            rows.certain = rows.certain.project(&block.kept);
            rows.undecided = rows.undecided.project(&block.kept);
        }
        std::mem::take(&mut self.open).into_iter().for_each(|reason| rows.leave_open(reason));
        Ok(rows.into())
    }

    /// The rows that some branch gives for some names in its facts and parameters. Only branches that
    /// share their facts are answered together.
    pub fn union(&mut self, branches: Vec<Vec<Triple>>, kept: &[u32]) -> Result<Rows, Error> {
        self.union_among(branches, kept, &[])
    }

    /// It may leave out the rows that the `listed` tables do not join with.
    fn union_among(
        &mut self,
        branches: Vec<Vec<Triple>>,
        kept: &[u32],
        listed: &[Table],
    ) -> Result<Rows, Error> {
        self.budget.check()?;
        let mut parts = Vec::new();
        let mut groups: Vec<Group> = Vec::new();
        for branch in
            branches.iter().flat_map(|branch| self.alternatives(branch)).collect::<Vec<_>>()
        {
            let Sorted { atoms, facts, parameter } = self.sort(&branch, kept);
            if let Some((variable, atom)) = parameter {
                let mut values =
                    match facts.iter().find(|fact| fact.variables().contains(&variable)) {
                        Some(fact) => {
                            let rows = self.named_fact(fact)?;
                            self.open.extend(rows.open);
                            rows.certain.values(variable)
                        }
                        None => self.candidates(&atom, variable),
                    };
                if atom.built_in() == Some(("rdf", "type"))
                    && needs_member(&atom, variable)
                    && let Some(classes) = inhabited_classes(self.reasoner, self.budget)?
                {
                    let own = self.ontology.vocabulary.classes.len() as u32;
                    let classes = classes.into_iter().filter(|class| class.0 < own);
                    let mut cells: FxHashSet<u32> =
                        classes.map(|c| self.terms.entity(|v| &v.classes, c)).collect();
                    if !atom.structure.is_empty() {
                        cells.extend(self.all(|v| &v.datatypes));
                    }
                    values.retain(|value| cells.contains(value));
                }
                parts.push(self.each_value(&branch, variable, values, kept)?);
            } else if let Some(answers) = self.answer_variables(&atoms, &facts, kept) {
                match groups.iter_mut().find(|group| group.0 == facts && group.1 == answers) {
                    Some(group) => group.2.push(atoms),
                    None => groups.push((facts, answers, vec![atoms])),
                }
            }
        }
        for (facts, answers, branches) in groups {
            let mut tables = self.facts(&facts, listed)?;
            if !branches.iter().any(Vec::is_empty) {
                tables.push(self.certain(&branches, &answers)?);
            }
            parts.push(join(tables, self.budget)?);
        }
        if parts.len() == 1 && parts[0].certain.columns() == kept && parts[0].undecided.is_empty() {
            return Ok(Rows { undecided: Table::new(kept.to_vec()), ..parts.swap_remove(0) });
        }
        let mut rows = Rows::new(kept.to_vec());
        parts.into_iter().for_each(|part| rows.add(part));
        rows.tidy();
        Ok(rows)
    }

    /// The rows of facts that are to be joined. One that takes reasoning for each class is asked last,
    /// and only about the few values that the others leave to one of its variables, if they do.
    fn facts(&mut self, facts: &[Triple], listed: &[Table]) -> Result<Vec<Rows>, Error> {
        let is_dear = |fact: &&Triple| {
            !fact.structure.is_empty() && parameter(fact).is_some() && fact.reading.is_none()
                || fact.built_in() == Some(("owl", "disjointWith"))
        };
        let (dear, cheap): (Vec<&Triple>, Vec<&Triple>) = facts.iter().partition(is_dear);
        let mut tables =
            cheap.into_iter().map(|fact| self.named_fact(fact)).collect::<Result<Vec<_>, _>>()?;
        for fact in dear {
            let (variables, exact) =
                (fact.variables(), tables.iter().filter(|rows| rows.open.is_empty()));
            let known = exact.map(|rows| &rows.certain).chain(listed);
            let columns = known.flat_map(|table| {
                let own = table.columns().iter().filter(|own| variables.contains(own));
                own.map(|&variable| (variable, table.values(variable)))
            });
            let fewest =
                columns.min_by_key(|own| own.1.len()).filter(|own| own.1.len() <= FEW_VALUES);
            tables.push(match fewest {
                Some((variable, mut values)) => {
                    let allowed = self.candidates(fact, variable);
                    values.retain(|value| allowed.contains(value));
                    self.each_value(std::slice::from_ref(fact), variable, values, &variables)?
                }
                None => self.named_fact(fact)?,
            });
        }
        Ok(tables)
    }

    /// The rows of a branch for each of these values of a variable.
    pub fn each_value(
        &mut self,
        branch: &[Triple],
        variable: u32,
        values: Vec<u32>,
        kept: &[u32],
    ) -> Result<Rows, Error> {
        let rest: Vec<u32> = kept.iter().copied().filter(|&other| other != variable).collect();
        let mut rows = Rows::new(kept.to_vec());
        let notices = self.notices.len();
        for cell in values {
            if self.has_enough(rows.certain.len()) {
                break;
            }
            let value = self.terms.term(cell).into_owned();
            let branch = branch.iter().map(|triple| triple.with(variable, &value)).collect();
            match self.union(vec![branch], &rest) {
                Ok(found) => rows.add(found.with_column(variable, cell, self.budget)?),
                // The name is of the wrong kind for its place.
                Err(Error::Invalid { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        self.notices.truncate(notices);
        rows.tidy();
        Ok(rows)
    }

    /// Whether a search that has found so many rows is to stop before its end.
    pub fn has_enough(&mut self, rows: usize) -> bool {
        let has_enough = rows >= self.enough;
        self.is_cut |= has_enough;
        has_enough
    }

    pub fn sort(&self, branch: &[Triple], kept: &[u32]) -> Sorted {
        let (atoms, mut facts): (Vec<Triple>, Vec<Triple>) =
            branch.iter().cloned().partition(|triple| self.can_be_atom(triple));
        let mut named: Vec<u32> = facts.iter().flat_map(Triple::variables).collect();
        named.extend(kept);
        named.extend(atoms.iter().filter_map(parameter));
        let is_existential = |triple: &Triple, slot: &Slot| {
            !triple.is_spelt_out(slot)
                && slot.number().is_some_and(|number| !named.contains(&number))
        };
        let mut sorted = Sorted::default();
        for triple in atoms {
            let existential =
                [&triple.subject, &triple.object].iter().any(|s| is_existential(&triple, s));
            match parameter(&triple) {
                Some(variable) if existential => sorted.parameter = Some((variable, triple)),
                Some(_) => facts.push(triple),
                None if !existential && triple.built_in() == Some(("owl", "sameAs")) => {
                    facts.push(triple)
                }
                None => sorted.atoms.push(triple),
            }
        }
        Sorted { facts, ..sorted }
    }

    /// The rows of a fact. A refusal names it.
    fn named_fact(&mut self, triple: &Triple) -> Result<Rows, Error> {
        self.fact(triple).map_err(|error| error.about(&self.text(triple)))
    }

    /// The slot as a message quotes it.
    pub fn word(&self, slot: &Slot) -> String {
        let name = slot.number().and_then(|v| self.names.get(v as usize)?.as_ref());
        name.map_or_else(|| slot.to_string(), Variable::to_string)
    }

    /// The triple as a message quotes it.
    pub fn text(&self, triple: &Triple) -> String {
        let word =
            |slot| if triple.is_spelt_out(slot) { "[ … ]".into() } else { self.word(slot) };
        let verb = match &triple.verb {
            Verb::Single(slot) => word(slot),
            Verb::Path(path) => path.to_string(),
        };
        format!("`{} {verb} {}`", word(&triple.subject), word(&triple.object))
    }

    /// The cell of [`BLANK`].
    pub fn blank(&mut self) -> u32 {
        self.terms.intern(NamedNodeRef::new_unchecked(BLANK).into())
    }

    /// The rows with [`BLANK`] where a variable has no value.
    pub fn with_blanks_filled(&mut self, rows: Rows) -> Rows {
        let (blank, columns) = (self.blank(), rows.certain.columns().to_vec());
        let filled = |table: Table| {
            table.recoded(columns.clone(), |_, cell| if cell == UNBOUND { blank } else { cell })
        };
        Rows { certain: filled(rows.certain), undecided: filled(rows.undecided), ..rows }
    }

    /// What the reasoner knows in answer to a question.
    pub fn ask<T>(
        &mut self,
        question: impl FnOnce(&mut Reasoner, &Budget) -> Result<Answer<T>, finowl_reasoner::Error>,
    ) -> Result<T, Error> {
        let answer = question(self.reasoner, self.budget)?;
        Ok(self.take(answer))
    }

    pub fn take<T>(&mut self, answer: Answer<T>) -> T {
        self.open.extend(answer.open.into_iter().map(|open| open.reason));
        self.open.dedup();
        answer.known
    }

    pub fn notice(&mut self, text: String) {
        if !self.notices.contains(&text) {
            self.notices.push(text);
        }
    }
}

/// A variable in the place of a property or a class, or inside a class expression.
pub(crate) fn parameter(triple: &Triple) -> Option<u32> {
    let class = (triple.built_in() == Some(("rdf", "type"))).then_some(&triple.object);
    let inner = triple.structure.iter().map(|part| &part[2]);
    let slots = triple.predicate().into_iter().chain(class).chain(inner);
    slots.filter(|slot| !triple.is_spelt_out(slot)).find_map(Slot::number)
}
