//! SWRL rules, as the OWL API writes them.

use super::Parser;
use crate::error::Result;
use finowl_model::ontology::{DataTerm, IndividualTerm, Rule, RuleAtom, Variable};

impl Parser<'_, '_> {
    pub(super) fn rule(&mut self) -> Result<Rule> {
        let body = self.atoms("Body")?;
        let head = self.atoms("Head")?;
        Ok(self.builder.rule(body, head))
    }

    fn atoms(&mut self, part: &str) -> Result<Vec<RuleAtom>> {
        if !self.open(part) {
            return Err(self.scanner.expected(&format!("`{part}(`")));
        }
        let atoms = self.list(Self::atom)?;
        self.close()?;
        Ok(atoms)
    }

    fn atom(&mut self) -> Result<RuleAtom> {
        let start = self.scanner.offset;
        let atom = match self.keyword("an atom")? {
            "ClassAtom" => RuleAtom::Class(self.class()?, self.term()?),
            "DataRangeAtom" => RuleAtom::DataRange(self.range()?, self.data_term()?),
            "ObjectPropertyAtom" => {
                RuleAtom::ObjectProperty(self.role()?, self.term()?, self.term()?)
            }
            "DataPropertyAtom" => {
                RuleAtom::DataProperty(self.data_property()?, self.term()?, self.data_term()?)
            }
            "SameIndividualAtom" => RuleAtom::SameIndividual(self.term()?, self.term()?),
            "DifferentIndividualsAtom" => {
                RuleAtom::DifferentIndividuals(self.term()?, self.term()?)
            }
            "BuiltInAtom" => RuleAtom::BuiltIn(self.iri()?.to_owned(), self.list(Self::data_term)?),
            _ => return Err(self.scanner.expected_at(start, "an atom")),
        };
        self.close()?;
        Ok(atom)
    }

    fn variable(&mut self) -> Result<Option<Variable>> {
        if !self.open("Variable") {
            return Ok(None);
        }
        self.iri()?;
        let found = self.builder.variable(&self.iri);
        self.close()?;
        Ok(Some(found))
    }

    fn term(&mut self) -> Result<IndividualTerm> {
        Ok(match self.variable()? {
            Some(variable) => IndividualTerm::Variable(variable),
            None => IndividualTerm::Individual(self.individual()?),
        })
    }

    fn data_term(&mut self) -> Result<DataTerm> {
        Ok(match self.variable()? {
            Some(variable) => DataTerm::Variable(variable),
            None => DataTerm::Literal(self.literal()?),
        })
    }
}
