//! SWRL rules, as the OWL API writes them: `A(?x), r(?x, ?y) -> B(?y)`.

use super::Parser;
use crate::error::Result;
use finowl_model::ontology::{DataTerm, IndividualTerm, Rule, RuleAtom, Variable};

const BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";

impl Parser<'_, '_> {
    pub(super) fn rule(&mut self) -> Result<Rule> {
        let body = self.atoms()?;
        if !self.scanner.rest().starts_with("->") {
            return Err(self.scanner.expected("`->`"));
        }
        self.scanner.advance(2);
        let head = self.atoms()?;
        Ok(self.builder.rule(body, head))
    }

    fn atoms(&mut self) -> Result<Vec<RuleAtom>> {
        let rest = self.scanner.rest();
        if rest.is_empty() || rest.starts_with("->") || self.heading().is_some() {
            return Ok(Vec::new());
        }
        let mut atoms = vec![self.atom()?];
        while self.scanner.eat(b',') || self.scanner.eat(b'^') {
            atoms.push(self.atom()?);
        }
        Ok(atoms)
    }

    fn atom(&mut self) -> Result<RuleAtom> {
        let word = self.word();
        if self.eat_word("SameAs") {
            let (x, y) = self.pair(Self::term)?;
            return Ok(RuleAtom::SameIndividual(x, y));
        } else if self.eat_word("DifferentFrom") {
            let (x, y) = self.pair(Self::term)?;
            return Ok(RuleAtom::DifferentIndividuals(x, y));
        } else if word == "inverse" || self.at(|v| &v.object_properties) {
            let (role, (x, y)) = (self.role()?, self.pair(Self::term)?);
            return Ok(RuleAtom::ObjectProperty(role, x, y));
        } else if self.at(|v| &v.data_properties) {
            let (property, (x, y)) = (self.data_property()?, self.pair(Self::data_term)?);
            return Ok(RuleAtom::DataProperty(property, x, y));
        }
        let atom = if self.ahead(Self::at_range) {
            let range = self.data_primary()?;
            self.scanner.expect(b'(')?;
            RuleAtom::DataRange(range, self.data_term()?)
        } else if !self.at_name() || self.at(|v| &v.classes) {
            let class = self.primary()?;
            self.scanner.expect(b'(')?;
            RuleAtom::Class(class, self.term()?)
        } else {
            let local = word.strip_prefix("swrlb:").unwrap_or(word);
            let is_standard = !local.is_empty() && !local.contains(':') && self.eat_word(word);
            let iri = if is_standard { [BUILT_INS, local].concat() } else { self.name()? };
            self.scanner.expect(b'(')?;
            RuleAtom::BuiltIn(iri, self.separated(Self::data_term)?)
        };
        self.scanner.expect(b')').map(|()| atom)
    }

    fn pair<T>(&mut self, second: fn(&mut Self) -> Result<T>) -> Result<(IndividualTerm, T)> {
        self.scanner.expect(b'(')?;
        let first = self.term()?;
        self.scanner.expect(b',')?;
        let second = second(self)?;
        self.scanner.expect(b')').map(|()| (first, second))
    }

    fn variable(&mut self) -> Result<Option<Variable>> {
        if !self.scanner.eat(b'?') {
            return Ok(None);
        }
        let word = self.word();
        let is_bare = !word.is_empty() && !word.contains(':') && self.eat_word(word);
        let iri = if is_bare { format!("urn:swrl:var#{word}") } else { self.name()? };
        Ok(Some(self.builder.variable(&iri)))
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
