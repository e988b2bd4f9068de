//! [SWRL rules](https://www.w3.org/submissions/SWRL/) in RDF.

use super::graph::Node;
use super::mapper::{Fault, Mapper, Mapping};
use super::terms::*;
use finowl_model::ontology::{DataTerm, IndividualTerm, Rule, RuleAtom, Variable};

impl Mapper<'_, '_> {
    pub(super) fn rule(&mut self, node: Node) -> Mapping<Rule> {
        self.builder.variables.clear();
        let mut atoms = |part| {
            let list = self.required(node, part)?;
            self.list(list, Self::atom)
        };
        let (body, head) = (atoms(BODY)?, atoms(HEAD)?);
        Ok(self.builder.rule(body, head))
    }

    fn atom(&mut self, node: Node) -> Mapping<RuleAtom> {
        if let Some(built_in) = self.optional(node, BUILTIN)? {
            if !self.is_iri(built_in) {
                return self.expected("the IRI of a built-in", built_in);
            }
            let list = self.required(node, ARGUMENTS)?;
            let arguments = self.list(list, Self::data_term)?;
            return Ok(RuleAtom::BuiltIn(self.nodes.name(built_in).to_owned(), arguments));
        }
        let first = self.required(node, ARGUMENT_1)?;
        if let Some(range) = self.optional(node, DATA_RANGE_PREDICATE)? {
            return Ok(RuleAtom::DataRange(self.range(range)?, self.data_term(first)?));
        }
        let first = self.term(first)?;
        if let Some(class) = self.optional(node, CLASS_PREDICATE)? {
            return Ok(RuleAtom::Class(self.class(class)?, first));
        }
        let second = self.required(node, ARGUMENT_2)?;
        Ok(match self.optional(node, PROPERTY_PREDICATE)? {
            Some(p) if self.has_type(node, DATAVALUED_PROPERTY_ATOM) => {
                RuleAtom::DataProperty(self.data_property(p)?, first, self.data_term(second)?)
            }
            Some(p) if self.has_type(node, INDIVIDUAL_PROPERTY_ATOM) => {
                RuleAtom::ObjectProperty(self.role(p)?, first, self.term(second)?)
            }
            None if self.has_type(node, SAME_INDIVIDUAL_ATOM) => {
                RuleAtom::SameIndividual(first, self.term(second)?)
            }
            None if self.has_type(node, DIFFERENT_INDIVIDUALS_ATOM) => {
                RuleAtom::DifferentIndividuals(first, self.term(second)?)
            }
            _ => return Err(Fault::Malformed("an atom of the rule lacks its type".into())),
        })
    }

    fn variable(&mut self, node: Node) -> Option<Variable> {
        self.has_type(node, VARIABLE).then(|| self.builder.variable(self.nodes.name(node)))
    }

    fn term(&mut self, node: Node) -> Mapping<IndividualTerm> {
        Ok(match self.variable(node) {
            Some(variable) => IndividualTerm::Variable(variable),
            None => IndividualTerm::Individual(self.individual(node)?),
        })
    }

    fn data_term(&mut self, node: Node) -> Mapping<DataTerm> {
        Ok(match self.variable(node) {
            Some(variable) => DataTerm::Variable(variable),
            None => DataTerm::Literal(self.literal(node)?),
        })
    }
}
