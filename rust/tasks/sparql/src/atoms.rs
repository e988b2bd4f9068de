//! Turns triple patterns about individuals into a question for the logic.

use crate::Error;
use crate::block::Evaluator;
use crate::terms::{literal_cell, literal_term, name_of, parts};
use crate::triple::{Reading, Slot, Triple, Verb, built_in};
use finowl_certain::{ANY_LITERAL, Branch, Question, Rows, Table, enough_rows, first_answers};
use finowl_model::collections::sorted;
use finowl_model::limits::sparql::{ALTERNATIVES, READINGS};
use finowl_model::ontology::{
    ClassExpression as C, DataProperty, Individual, IndividualTerm, Literal, Ontology, Path,
    QueryAtom, Role, Variable,
};
use oxrdf::{Term, TermRef};
use spargebra::algebra::PropertyPathExpression as P;

const NO_WALK: Path = Path::Alternative(Vec::new());
const EMPTY_WALK: Path = Path::Sequence(Vec::new());

impl Evaluator<'_> {
    fn role(&self, iri: &str) -> Option<Role> {
        self.ontology.vocabulary.object_properties.get(iri).map(Role::from)
    }

    pub(crate) fn data_property(&self, triple: &Triple) -> Option<DataProperty> {
        let iri = triple.predicate()?.iri();
        let iri =
            iri.filter(|iri| triple.reading == Some(Reading::Data) || self.role(iri).is_none())?;
        self.ontology.vocabulary.data_properties.get(iri)
    }

    /// Whether it is no property of any kind, so that some model gives it no pair.
    fn is_unused(&self, iri: &str) -> bool {
        let Ontology { vocabulary, annotations, remarks, .. } = self.ontology;
        let is_stated = |property| {
            annotations.iter().any(|stated| stated.property == property)
                || remarks.iter().any(|remark| remark.property == property)
        };
        built_in(iri).is_none()
            && vocabulary.object_properties.get(iri).is_none()
            && vocabulary.data_properties.get(iri).is_none()
            && !vocabulary.resources.get(iri).is_some_and(is_stated)
    }

    /// None unless it has object properties only, beside those that are not used at all.
    pub(crate) fn path(&self, path: &P) -> Option<Path> {
        let repeated = |path, make: fn(Box<Path>) -> Path, of_none| {
            Some(match self.path(path)? {
                inner if inner == NO_WALK => of_none,
                inner if inner == EMPTY_WALK => inner,
                inner => make(Box::new(inner)),
            })
        };
        Some(match path {
            P::NamedNode(iri) if self.kinds_of_property(iri.as_str()).len() > 1 => return None,
            P::NamedNode(iri) if self.is_unused(iri.as_str()) => NO_WALK,
            P::NamedNode(iri) => Path::Role(self.role(iri.as_str())?),
            P::Reverse(path) => self.path(path)?.inverse(),
            P::Sequence(a, b) => match [self.path(a)?, self.path(b)?] {
                both if both.contains(&NO_WALK) => NO_WALK,
                [empty, path] | [path, empty] if empty == EMPTY_WALK => path,
                both => Path::Sequence(both.into()),
            },
            P::Alternative(a, b) => match [self.path(a)?, self.path(b)?] {
                [none, path] | [path, none] if none == NO_WALK => path,
                both => Path::Alternative(both.into()),
            },
            P::ZeroOrMore(path) => repeated(path, Path::ZeroOrMore, EMPTY_WALK)?,
            P::OneOrMore(path) => repeated(path, Path::OneOrMore, NO_WALK)?,
            P::ZeroOrOne(path) => repeated(path, Path::ZeroOrOne, EMPTY_WALK)?,
            // It also has `rdf:type`, the data properties and the annotations.
            P::NegatedPropertySet(_) => return None,
        })
    }

    /// Some of the walks of a path that take object properties only.
    pub(crate) fn object_part(&self, path: &P) -> Option<P> {
        let part = |path| self.object_part(path).map(Box::new);
        let either = |a, b| P::Alternative(Box::new(a), Box::new(b));
        Some(match path {
            P::NamedNode(_) => self.path(path).map(|_| path.clone())?,
            P::Reverse(path) => P::Reverse(part(path)?),
            P::Sequence(a, b) => P::Sequence(part(a)?, part(b)?),
            P::Alternative(a, b) => {
                [a, b].into_iter().filter_map(|path| self.object_part(path)).reduce(either)?
            }
            P::ZeroOrMore(path) => P::ZeroOrMore(part(path)?),
            P::OneOrMore(path) => P::OneOrMore(part(path)?),
            P::ZeroOrOne(path) => P::ZeroOrOne(part(path)?),
            P::NegatedPropertySet(iris) => {
                let others = self.predicates().into_iter().filter(|iri| !iris.contains(iri));
                let mut ways: Vec<P> =
                    others.filter_map(|iri| self.object_part(&P::NamedNode(iri))).collect();
                // In rounds of pairs, so that the path stays shallow.
                while ways.len() > 1 {
                    let pairs = ways.chunks(2).map(|pair| pair.iter().cloned().reduce(either));
                    ways = pairs.flatten().collect();
                }
                ways.pop()?
            }
        })
    }

    /// Whether the path has object properties only, and some walk.
    pub(crate) fn has_walks(&self, path: &P) -> bool {
        self.path(path).is_some_and(|path| path != NO_WALK)
    }

    /// The branch with each path that is followed through names only cut down to its object
    /// properties, which the logic follows everywhere. None if that changes nothing.
    pub(crate) fn object_branch(&self, branch: &[Triple]) -> Option<Vec<Triple>> {
        let cut = |triple: &Triple| match &triple.verb {
            _ if !triple.structure.is_empty() || triple.reading == Some(Reading::Terms) => None,
            Verb::Path(path) if self.path(path).is_none() => {
                Some(Triple { verb: Verb::Path(self.object_part(path)?), ..triple.clone() })
            }
            _ => None,
        };
        branch
            .iter()
            .any(|triple| cut(triple).is_some())
            .then(|| branch.iter().map(|t| cut(t).unwrap_or_else(|| t.clone())).collect())
    }

    /// Takes apart the sequences and multiplies out the alternatives that are not all object
    /// properties.
    pub(crate) fn alternatives(&self, branch: &[Triple]) -> Vec<Vec<Triple>> {
        let (mut todo, mut done) = (vec![branch.to_vec()], Vec::new());
        while let Some(mut branch) = todo.pop() {
            while self.split_sequence(&mut branch) {}
            let room = |triple: &Triple| {
                let most = if triple.predicate().is_some() { READINGS } else { ALTERNATIVES };
                todo.len() + done.len() < most
            };
            let found = branch.iter().enumerate().find_map(|(index, triple)| {
                Some((index, self.ways(triple).filter(|_| room(triple))?))
            });
            let others = todo.len() + done.len();
            let found = found.or_else(|| self.staying(&branch).filter(|_| others < READINGS));
            let found =
                found.map(|(index, ways)| (index, ways.into_iter().map(|way| vec![way]).collect()));
            let found = found.or_else(|| self.staying_unnamed(&branch));
            let Some((index, ways)) =
                found.or_else(|| self.with_hops(&branch, self.fresh(&branch), others))
            else {
                if self.is_existential && (self.shape.demands_elements || !self.shape.is_horn()) {
                    done.extend(self.object_branch(&branch));
                }
                done.push(branch);
                continue;
            };
            todo.extend(ways.into_iter().rev().map(|way| {
                let mut branch = branch.clone();
                branch.splice(index..=index, way);
                branch
            }));
        }
        done
    }

    /// The first variable above all those of the pattern and the branch.
    fn fresh(&self, branch: &[Triple]) -> u32 {
        let used = branch.iter().flat_map(Triple::slots).filter_map(Slot::number);
        used.map(|v| v + 1).fold(self.names.len() as u32, u32::max)
    }

    /// Gives the middle of one such sequence a variable. False if there is none.
    fn split_sequence(&self, branch: &mut Vec<Triple>) -> bool {
        let found = branch.iter().enumerate().find_map(|(index, triple)| match &triple.verb {
            Verb::Path(path @ P::Sequence(a, b))
                if triple.structure.is_empty() && self.path(path).is_none() =>
            {
                Some((index, [a, b].map(|path| Verb::Path((**path).clone()))))
            }
            _ => None,
        });
        let Some((index, [first, second])) = found else { return false };
        let middle = Slot::Blank(self.fresh(branch));
        let Triple { subject, object, .. } = branch.remove(index);
        branch.push(Triple::new(subject, first, middle.clone()));
        branch.push(Triple::new(middle, second, object));
        true
    }

    fn ways(&self, triple: &Triple) -> Option<Vec<Triple>> {
        let Verb::Path(path) = &triple.verb else { return self.readings(triple) };
        if triple.reading.is_some() {
            return None;
        }
        let with = |verb| Triple { verb, ..triple.clone() };
        let single = |term: Term| with(Verb::Single(Slot::Constant(term)));
        match path {
            P::NamedNode(iri) => Some(vec![single(iri.clone().into())]),
            P::Reverse(path) => {
                let (subject, object) = (triple.object.clone(), triple.subject.clone());
                Some(vec![Triple { subject, object, ..with(Verb::Path((**path).clone())) }])
            }
            P::Alternative(a, b) if self.path(path).is_none() => {
                Some([a, b].map(|path| with(Verb::Path((**path).clone()))).into())
            }
            P::NegatedPropertySet(iris) => {
                let others = self.predicates().into_iter().filter(|iri| !iris.contains(iri));
                Some(others.map(|iri| triple.with_predicate(iri.into())).collect())
            }
            _ => None,
        }
    }

    /// Whether the triple speaks of individuals, or may once its variables have values.
    pub(crate) fn can_be_atom(&self, triple: &Triple) -> bool {
        if triple.is_spelt_out(&triple.subject) || triple.reading == Some(Reading::Stated) {
            return false;
        }
        match (&triple.verb, triple.built_in()) {
            (_, Some(("rdf", "type"))) => {
                matches!(triple.object.built_in(), None | Some(("owl", "Thing" | "Nothing")))
            }
            _ if !triple.structure.is_empty() => false,
            (_, Some(("owl", "sameAs"))) => true,
            (Verb::Path(path), _) => match self.path(path) {
                // The empty walk also leads from a class or a literal to itself.
                Some(path) if path == EMPTY_WALK => [&triple.subject, &triple.object]
                    .into_iter()
                    .all(|end| end.number().is_some() || self.is_individual(end)),
                path => path.is_some_and(|path| path != NO_WALK),
            },
            (Verb::Single(slot), _) => {
                slot.iri().and_then(|iri| self.role(iri)).is_some()
                    || slot.number().is_some()
                    || self.data_property(triple).is_some()
            }
        }
    }

    pub(crate) fn is_individual(&self, slot: &Slot) -> bool {
        slot.iri().is_some_and(|iri| self.ontology.vocabulary.individuals.get(iri).is_some())
    }

    /// Whether the slot is no constant, or a class of the ontology.
    pub(crate) fn can_be_class(&self, slot: &Slot) -> bool {
        let classes = &self.ontology.vocabulary.classes;
        slot.number().is_some() || slot.iri().is_some_and(|iri| classes.get(iri).is_some())
    }

    /// Whether the atoms use the variable for a literal.
    pub(crate) fn is_value(&self, atoms: &[Triple], variable: u32) -> bool {
        let has = |atom: &&Triple| atom.object.number() == Some(variable);
        atoms.iter().filter(has).any(|atom| self.data_property(atom).is_some())
    }

    /// The names or the literals, whichever a variable of the atoms can bind to. The literals that
    /// rules compute for its properties are among them.
    pub(crate) fn domain(&mut self, atoms: &[Triple], variable: u32) -> Result<Vec<u32>, Error> {
        if !self.is_value(atoms, variable) {
            return Ok(self.all(|v| &v.individuals));
        }
        let stated = self.ontology.vocabulary.literals.len() as u32;
        let mut literals = Table::of(vec![0], (0..stated).map(|number| [number]));
        for atom in atoms.iter().filter(|atom| atom.object.number() == Some(variable)) {
            let Some(property) = self.data_property(atom) else { continue };
            let certain = self.ask(|own, budget| own.data_pairs(property, budget))?;
            let conditional = self.ask(|own, budget| own.conditional_values(property, budget))?;
            let values = certain.iter().map(|pair| pair.1).chain(conditional);
            values.filter(|value| value.0 >= stated).for_each(|value| literals.push([value.0]));
        }
        Ok(self.cells(literals, &[(variable, true)]).values(variable))
    }

    /// The variables of the atoms that bind to names, and whether each stands for a literal. None
    /// if the atoms use some term both as an individual and as a literal.
    pub(crate) fn answer_variables(
        &self,
        atoms: &[Triple],
        facts: &[Triple],
        kept: &[u32],
    ) -> Option<Vec<(u32, bool)>> {
        let mut uses = Vec::new();
        for atom in atoms {
            for (slot, is_literal) in
                [(&atom.subject, false), (&atom.object, self.data_property(atom).is_some())]
            {
                match slot {
                    Slot::Constant(term) if term.is_literal() != is_literal => return None,
                    _ if atom.is_spelt_out(slot) => {}
                    _ => uses.extend(slot.number().map(|number| (number, is_literal))),
                }
            }
        }
        let mut uses = sorted(uses);
        if uses.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return None;
        }
        // Where no value is demanded and no row holds by cases, values can only join at a literal.
        let joins = |v: u32| atoms.iter().filter(|a| a.object.number() == Some(v)).count() > 1;
        let joins_at_literals = self.is_convex && !self.shape.demands_values;
        uses.retain(|(v, is_literal)| {
            kept.contains(v)
                || *is_literal && joins_at_literals && joins(*v)
                || facts.iter().any(|fact| fact.variables().contains(v))
        });
        Some(uses)
    }

    pub(crate) fn individual(&mut self, term: TermRef<'_>) -> Option<Individual> {
        let name = name_of(term)?;
        let known = self.ontology.vocabulary.individuals.get(&name);
        if self.terms.name(&name).is_none() {
            self.notice(format!("{term} does not occur in the ontology"));
        }
        known.or_else(|| Some(self.reasoner.vocabulary_mut().individuals.intern(&name)))
    }

    pub(crate) fn question(
        &mut self,
        branches: &[Vec<Triple>],
        answers: &[(u32, bool)],
    ) -> Result<Question, Error> {
        let variable = |number: u32| {
            let position = answers.iter().position(|answer| answer.0 == number);
            Variable(position.unwrap_or(answers.len() + number as usize) as u32)
        };
        let mut question = Question { answers: answers.len(), branches: Vec::new() };
        for triples in branches {
            let mut branch = Branch::default();
            for triple in triples {
                let term = |this: &mut Self, slot: &Slot| match slot {
                    Slot::Variable(n) | Slot::Blank(n) => IndividualTerm::Variable(variable(*n)),
                    Slot::Constant(name) => IndividualTerm::Individual(
                        this.individual(name.as_ref()).expect("not a literal"),
                    ),
                };
                let subject = term(self, &triple.subject);
                let path = match (
                    &triple.verb,
                    triple.built_in(),
                    self.data_property(triple),
                    &triple.object,
                ) {
                    (_, Some(("rdf", "type")), _, class) => {
                        let class = self.class(triple, class);
                        let class = class.map_err(|error| error.about(&self.text(triple)))?;
                        branch.atoms.push(QueryAtom::Class(class, subject));
                        continue;
                    }
                    (.., Some(property), Slot::Constant(Term::Literal(literal))) => {
                        let vocabulary = self.reasoner.vocabulary_mut();
                        let datatype = vocabulary.datatypes.intern(literal.datatype().as_str());
                        let value = vocabulary.literals.intern(parts(literal.as_ref(), datatype));
                        branch
                            .atoms
                            .push(QueryAtom::Class(C::DataHasValue(property, value), subject));
                        continue;
                    }
                    (.., Some(property), value) => {
                        branch.values.push((
                            subject,
                            property,
                            variable(value.number().expect("a variable")),
                        ));
                        continue;
                    }
                    (Verb::Path(path), ..) => self.path(path).expect("object properties only"),
                    (Verb::Single(slot), ..) => match slot.iri().and_then(|iri| self.role(iri)) {
                        Some(role) => Path::Role(role),
                        None => EMPTY_WALK,
                    },
                };
                branch.atoms.push(QueryAtom::Path(path, subject, term(self, &triple.object)));
            }
            question.branches.push(branch);
        }
        Ok(question)
    }

    pub(crate) fn certain(
        &mut self,
        branches: &[Vec<Triple>],
        answers: &[(u32, bool)],
    ) -> Result<Rows, Error> {
        let question = self.question(branches, answers)?;
        for triple in branches.iter().flatten() {
            let Verb::Path(path) = &triple.verb else { continue };
            for iri in properties(path) {
                if self.is_unused(iri) {
                    self.notice(format!("<{iri}> is not used as a property in the ontology"));
                }
            }
        }
        let rows = first_answers(self.reasoner, &question, self.enough, self.budget)?;
        self.is_cut |= rows.open.contains(&enough_rows());
        let (certain, undecided) =
            (self.cells(rows.certain, answers), self.cells(rows.undecided, answers));
        Ok(Rows { certain, undecided, ..rows })
    }

    /// Turns the rows of a question into rows of its variables.
    pub(crate) fn cells(&mut self, mut table: Table, answers: &[(u32, bool)]) -> Table {
        let (stated, all) = (&self.ontology.vocabulary, self.reasoner.vocabulary());
        // Rules compute literals that the ontology does not have.
        let has_values = answers.iter().any(|answer| answer.1);
        let later = (stated.literals.len()..all.literals.len()).filter(|_| has_values);
        let later: Vec<u32> =
            later.map(|n| self.terms.intern(literal_term(all, Literal(n as u32)))).collect();
        // A name that only a query has brought in is no answer.
        let is_stated = |cell: u32| (cell as usize) < stated.individuals.len();
        table.retain(|row| row.iter().zip(answers).all(|(&cell, a)| a.1 || is_stated(cell)));
        let cell = |at: usize, cell: u32| match (cell as usize).checked_sub(stated.literals.len()) {
            _ if !answers[at].1 || cell == ANY_LITERAL => cell,
            None => literal_cell(Literal(cell)),
            Some(n) => later[n],
        };
        table.recoded(answers.iter().map(|answer| answer.0).collect(), cell)
    }
}

/// The IRIs that a path follows, outside its negated sets.
pub(crate) fn properties(path: &P) -> impl Iterator<Item = &str> {
    steps(path)
        .into_iter()
        .filter_map(|step| if let P::NamedNode(iri) = step.0 { Some(iri.as_str()) } else { None })
}

/// The properties and negated sets of a path, and whether each is followed backwards.
pub(crate) fn steps(path: &P) -> Vec<(&P, bool)> {
    let (mut todo, mut steps) = (vec![(path, false)], Vec::new());
    while let Some((path, is_reversed)) = todo.pop() {
        match path {
            P::NamedNode(_) | P::NegatedPropertySet(_) => steps.push((path, is_reversed)),
            P::Reverse(inner) => todo.push((inner, !is_reversed)),
            P::Sequence(a, b) | P::Alternative(a, b) => {
                todo.extend([(&**a, is_reversed), (&**b, is_reversed)])
            }
            P::ZeroOrMore(inner) | P::OneOrMore(inner) | P::ZeroOrOne(inner) => {
                todo.push((inner, is_reversed))
            }
        }
    }
    steps
}
