//! The questions of `OWLReasoner`. A node of a hierarchy travels as one of its members.

use crate::reply::{self, Refusal};
use crate::session::{Call, Done};
use crate::wire::{Axioms, Name, Writer};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::reasoner::QUICK_LISTING;
use finowl_model::ontology::{
    Axiom, Class, DataProperty, Id, Individual, ObjectProperty, Ontology, Role, Vocabulary,
};
use finowl_reasoner::{Answer, Error, Hierarchy, Node, Outcome};
use std::sync::Arc;

type Pairs = Arc<[(Individual, Individual)]>;

trait Member: Id {
    fn write(self, writer: &mut Writer<'_>, vocabulary: &Vocabulary);
}

impl Member for Class {
    fn write(self, writer: &mut Writer<'_>, vocabulary: &Vocabulary) {
        writer.name(self, vocabulary);
    }
}

impl Member for DataProperty {
    fn write(self, writer: &mut Writer<'_>, vocabulary: &Vocabulary) {
        writer.name(self, vocabulary);
    }
}

impl Member for Role {
    fn write(self, writer: &mut Writer<'_>, vocabulary: &Vocabulary) {
        writer.role(self, vocabulary);
    }
}

impl Call<'_> {
    pub fn known<T>(&mut self, answer: Answer<T>) -> T {
        reply::partial(&mut self.output, answer, self.reasoner.vocabulary())
    }

    /// The axioms of a question, of which none may be unread.
    pub fn conclusion(&mut self) -> Result<Vec<Axiom>, Refusal> {
        let Axioms { axioms, mut unread } = self.axioms()?;
        match unread.pop() {
            Some((_, cause)) => Err(Undecided::Incomplete(cause).into()),
            None => Ok(axioms),
        }
    }

    pub fn verdict(&mut self, verdict: bool) -> Done {
        reply::complete(&mut self.output);
        self.output.flag(verdict);
        Ok(())
    }

    fn names<N: Name>(&mut self, answer: Answer<Vec<N>>) -> Done {
        let names = self.known(answer);
        self.output.list(names, |w, name| w.name(name, self.reasoner.vocabulary()));
        Ok(())
    }

    fn nodes<T: Member>(&mut self, hierarchy: &Hierarchy<T>, nodes: &[Node]) {
        let vocabulary = self.reasoner.vocabulary();
        self.output.list(nodes, |w, &node| hierarchy.members(node)[0].write(w, vocabulary));
    }

    fn hierarchy<T: Member>(&mut self, hierarchy: &Hierarchy<T>) -> Done {
        let vocabulary = self.reasoner.vocabulary();
        self.output.list(hierarchy.nodes(), |w, node| {
            w.list(hierarchy.members(node), |w, member| member.write(w, vocabulary));
        });
        self.output.list(hierarchy.nodes(), |w, node| {
            w.list(hierarchy.parents(node), |w, parent| w.number(parent.index()));
        });
        Ok(())
    }

    pub fn consistent(&mut self) -> Done {
        let verdict = self.reasoner.is_consistent(self.budget)?;
        self.verdict(verdict)
    }

    pub fn satisfiable(&mut self) -> Done {
        let verdict = self.reasoner.is_satisfiable(&self.input.class()?, self.budget)?;
        self.verdict(verdict)
    }

    /// In a conclusion, anonymous individuals are existential variables.
    pub fn entails(&mut self) -> Done {
        let (anonymous, axioms) = (self.input.flag()?, self.conclusion()?);
        let verdict = if anonymous {
            let vocabulary = self.reasoner.vocabulary().clone();
            let conclusion = Ontology { vocabulary, axioms, ..Ontology::default() };
            self.reasoner.entails_ontology(&conclusion, self.budget)?
        } else {
            self.reasoner.entails(&axioms, self.budget)?
        };
        self.verdict(verdict)
    }

    pub fn class_hierarchy(&mut self) -> Done {
        let answer = self.reasoner.class_hierarchy(self.budget)?;
        let hierarchy = self.known(answer);
        self.hierarchy(&hierarchy)
    }

    pub fn role_hierarchy(&mut self) -> Done {
        let answer = self.reasoner.role_hierarchy(self.budget)?;
        let hierarchy = self.known(answer);
        self.hierarchy(&hierarchy)
    }

    pub fn data_property_hierarchy(&mut self) -> Done {
        let answer = self.reasoner.data_property_hierarchy(self.budget)?;
        let hierarchy = self.known(answer);
        self.hierarchy(&hierarchy)
    }

    pub fn place(&mut self) -> Done {
        let answer = self.reasoner.place(&self.input.class()?, self.budget)?;
        let place = self.known(answer);
        let hierarchy = self.reasoner.class_hierarchy(self.budget)?.known;
        for nodes in [place.equivalent.as_slice(), &place.parents, &place.children] {
            self.nodes(&hierarchy, nodes);
        }
        Ok(())
    }

    fn class_nodes(&mut self, answer: Answer<Vec<Node>>) -> Done {
        let nodes = self.known(answer);
        let hierarchy = self.reasoner.class_hierarchy(self.budget)?.known;
        self.nodes(&hierarchy, &nodes);
        Ok(())
    }

    pub fn disjoint_classes(&mut self) -> Done {
        let answer = self.reasoner.disjoint_classes(&self.input.class()?, self.budget)?;
        self.class_nodes(answer)
    }

    pub fn domains(&mut self) -> Done {
        let answer = self.reasoner.domains(self.input.role()?, self.budget)?;
        self.class_nodes(answer)
    }

    pub fn data_domains(&mut self) -> Done {
        let answer = self.reasoner.data_domains(self.input.name()?, self.budget)?;
        self.class_nodes(answer)
    }

    pub fn disjoint_roles(&mut self) -> Done {
        let answer = self.reasoner.disjoint_roles(self.input.role()?, self.budget)?;
        let nodes = self.known(answer);
        let hierarchy = self.reasoner.role_hierarchy(self.budget)?.known;
        self.nodes(&hierarchy, &nodes);
        Ok(())
    }

    pub fn disjoint_data_properties(&mut self) -> Done {
        let answer = self.reasoner.disjoint_data_properties(self.input.name()?, self.budget)?;
        let nodes = self.known(answer);
        let hierarchy = self.reasoner.data_property_hierarchy(self.budget)?.known;
        self.nodes(&hierarchy, &nodes);
        Ok(())
    }

    pub fn realisation(&mut self) -> Done {
        let answer = self.reasoner.realisation(self.budget)?;
        let realisation = self.known(answer);
        let table = &self.reasoner.ontology().vocabulary.individuals;
        let named: Vec<Individual> = table.ids().filter(|&id| table.is_named(id)).collect();
        self.output.number(named.len());
        for individual in named {
            self.output.name(individual, self.reasoner.vocabulary());
            self.nodes(realisation.hierarchy(), realisation.direct_types(individual));
        }
        Ok(())
    }

    pub fn instances(&mut self) -> Done {
        let class = self.input.class()?;
        let answer = if self.input.flag()? {
            self.reasoner.direct_instances(&class, self.budget)?
        } else {
            self.reasoner.instances(&class, self.budget)?
        };
        self.names(answer)
    }

    fn all_pairs(&mut self, budget: &Budget) -> Outcome<Vec<(ObjectProperty, Pairs)>> {
        let table = self.reasoner.ontology().vocabulary.object_properties.clone();
        let mut all = Answer::complete(Vec::new());
        for property in table.ids().skip(2).filter(|&id| table.is_named(id)) {
            budget.progress("Listing property values", property.index(), table.len());
            let Answer { known, open } = self.reasoner.pairs(property.into(), budget)?;
            if budget.steps_left() < known.len() as u64
                || open.iter().any(|open| open.reason == Undecided::OutOfSteps)
            {
                return Err(Undecided::OutOfSteps.into());
            }
            // What a limit has cut short is marked open.
            let _ = budget.spend(known.len() as u64);
            all.known.push((property, known));
            all.open.extend(open);
        }
        Ok(all)
    }

    /// For every property but the top and the bottom one. The request says whether long work may be
    /// declined, and the reply whether the list follows.
    pub fn pairs(&mut self) -> Done {
        let quick = self.input.flag()?.then(|| self.budget.with_allowance(QUICK_LISTING));
        let all = match self.all_pairs(quick.as_ref().unwrap_or(self.budget)) {
            Err(Error::Undecided(Undecided::OutOfSteps)) => return self.verdict(false),
            all => all?,
        };
        let all = self.known(all);
        self.output.flag(true);
        let vocabulary = self.reasoner.vocabulary();
        self.output.list(all, |w, (property, pairs)| {
            w.name(property, vocabulary);
            w.list(pairs.iter(), |w, &(subject, object)| {
                w.name(subject, vocabulary);
                w.name(object, vocabulary);
            });
        });
        Ok(())
    }

    pub fn object_values(&mut self) -> Done {
        let (subject, role) = (self.input.name()?, self.input.role()?);
        let answer = self.reasoner.object_values(subject, role, self.budget)?;
        self.names(answer)
    }

    pub fn data_values(&mut self) -> Done {
        let (subject, property) = (self.input.name()?, self.input.name()?);
        let answer = self.reasoner.data_values(subject, property, self.budget)?;
        self.names(answer)
    }

    pub fn same_individuals(&mut self) -> Done {
        let answer = self.reasoner.same_individuals(self.budget)?;
        let groups = self.known(answer);
        self.output.list(groups.iter(), |w, group| {
            w.list(group, |w, &member| w.name(member, self.reasoner.vocabulary()));
        });
        Ok(())
    }

    pub fn different_individuals(&mut self) -> Done {
        let answer = self.reasoner.different_individuals(self.input.name()?, self.budget)?;
        self.names(answer)
    }
}
