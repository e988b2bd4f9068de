//! Clauses as annotation assertions, with the properties that OBO tools use.

use super::Reader;
use super::clause::{Clause, quoted, unescape};
use crate::error::Result;
use crate::iri;
use finowl_ontology::AnnotationValue;

const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

impl Reader<'_, '_> {
    pub(super) fn annotation(&mut self, subject: &str, clause: &Clause<'_>) -> Result<()> {
        let (property, value) = match clause.tag {
            "name" => (iri::LABEL.into(), self.string(&clause.text())),
            "property_value" | "relationship" => match self.property_value(clause)? {
                Some(pair) => pair,
                None => return Ok(()),
            },
            _ if self.builder.options.labels_only => return Ok(()),
            _ => self.standard(clause)?,
        };
        self.builder.annotation(subject, &property, value).map_err(|cause| clause.error(cause))
    }

    fn string(&mut self, text: &str) -> AnnotationValue {
        AnnotationValue::Literal(self.builder.plain_literal(text, ""))
    }

    fn reference(&mut self, id: &str, clause: &Clause<'_>) -> Result<AnnotationValue> {
        Ok(AnnotationValue::Resource(self.entity(id, clause, |v| &mut v.resources)?))
    }

    /// `property "text" datatype` or `property identifier`, unless it is not to be kept.
    fn property_value(&mut self, clause: &Clause<'_>) -> Result<Option<(String, AnnotationValue)>> {
        let parts = clause.rest.split_once([' ', '\t']);
        let (id, rest) = parts.ok_or_else(|| clause.error("expected a property and a value"))?;
        let property = self.iri(id.trim_end_matches(':'), clause)?.to_owned();
        if !self.builder.keeps(&property) {
            return Ok(None);
        }
        let value = match quoted(rest) {
            None => self.reference(clause.words().nth(1).unwrap_or_default(), clause)?,
            Some((text, rest)) => match (Clause { rest, ..*clause }).words().next() {
                None => self.string(&text),
                Some(datatype) => {
                    self.iri(datatype, clause)?;
                    AnnotationValue::Literal(self.builder.typed_literal(&text, &self.iri))
                }
            },
        };
        Ok(Some((property, value)))
    }

    fn standard(&mut self, clause: &Clause<'_>) -> Result<(String, AnnotationValue)> {
        let first = || clause.words().next().unwrap_or_default();
        let prose = || quoted(clause.rest).unwrap_or_else(|| (clause.text(), ""));
        let (namespace, local, value) = match clause.tag {
            "comment" => (iri::RDFS, "comment", self.string(&clause.text())),
            "def" => (super::OBO, "IAO_0000115", self.string(&prose().0)),
            "replaced_by" => (super::OBO, "IAO_0100001", self.reference(first(), clause)?),
            "is_obsolete" => {
                let value = self.builder.typed_literal(first(), &[iri::XSD, "boolean"].concat());
                (iri::OWL, "deprecated", AnnotationValue::Literal(value))
            }
            "subset" => (OBO_IN_OWL, "inSubset", self.reference(first(), clause)?),
            "xref" => (OBO_IN_OWL, "hasDbXref", self.string(&unescape(first()))),
            "alt_id" => (OBO_IN_OWL, "hasAlternativeId", self.string(first())),
            "namespace" => (OBO_IN_OWL, "hasOBONamespace", self.string(&clause.text())),
            tag if tag.ends_with("synonym") => {
                let (text, rest) = prose();
                let scope = rest.split_ascii_whitespace().next().unwrap_or_default();
                let local = match (tag, scope) {
                    ("exact_synonym", _) | (_, "EXACT") => "hasExactSynonym",
                    ("narrow_synonym", _) | (_, "NARROW") => "hasNarrowSynonym",
                    ("broad_synonym", _) | (_, "BROAD") => "hasBroadSynonym",
                    _ => "hasRelatedSynonym",
                };
                (OBO_IN_OWL, local, self.string(&text))
            }
            tag => (OBO_IN_OWL, tag, self.string(&clause.text())),
        };
        Ok(([namespace, local].concat(), value))
    }
}
