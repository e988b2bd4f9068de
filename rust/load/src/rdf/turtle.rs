//! Turtle and N-Triples, through Rio. No other module names that crate.

use super::Term;
use super::sink::Sink;
use crate::error::{Error, Result};
use crate::feed::Feed;
use crate::text::Text;
use rio_api::model as rio;
use rio_api::parser::{ParseError, TriplesParser};
use std::cell::Cell;
use std::io::BufReader;

impl From<rio_turtle::TurtleError> for Error {
    fn from(error: rio_turtle::TurtleError) -> Self {
        let text = error.to_string();
        let cause = match text.rsplit_once(" on line ").map_or(&*text, |parts| parts.0) {
            "premature end of file" => "the document ends within a statement; it is cut short",
            cause if cause.contains("nested constructions") => {
                "brackets are nested more than 128 deep, which is the limit in Turtle"
            }
            cause => cause,
        };
        let place = error.textual_position().map(|at| (at.line_number(), at.byte_number()));
        let (line, column) = place.unwrap_or_default();
        Self::on_line(line as usize, column as usize, cause.replace(char::is_control, " "))
    }
}

fn turtle_term(term: rio::Term<'_>, line: usize) -> Result<Term<'_>> {
    let literal = |lexical, datatype, language| Term::Literal { lexical, datatype, language };
    Ok(match term {
        rio::Term::NamedNode(node) => Term::Iri(node.iri),
        rio::Term::BlankNode(node) => Term::Blank(node.id),
        rio::Term::Literal(rio::Literal::Simple { value }) => literal(value, "", ""),
        rio::Term::Literal(rio::Literal::LanguageTaggedString { value, language }) => {
            literal(value, "", language)
        }
        rio::Term::Literal(rio::Literal::Typed { value, datatype }) => {
            literal(value, datatype.iri, "")
        }
        rio::Term::Triple(_) => {
            return Err(Error::on_line(line, 0, "quoted triples (RDF-star) are not part of OWL"));
        }
    })
}

pub(crate) fn read(mut sink: Sink<'_, '_>, text: &mut Text<'_>) -> Result<()> {
    let line = Cell::new(0);
    let mut feed = Feed::new(text, &line);
    let base = oxiri::Iri::parse(sink.document().base.clone()).ok();
    let mut parser = rio_turtle::TurtleParser::new(BufReader::with_capacity(1, &mut feed), base);
    let mut is_empty = true;
    let result = parser.parse_all(&mut |triple| {
        let line = line.get();
        let subject = turtle_term(triple.subject.into(), line)?;
        is_empty = false;
        sink.triple(
            [subject, Term::Iri(triple.predicate.iri), turtle_term(triple.object, line)?],
            line,
        )
    });
    let mut prefixes: Vec<_> = parser.prefixes().clone().into_iter().collect();
    prefixes.sort();
    feed.finish(result)?;
    if is_empty {
        return Err(Error::on_line(line.get(), 0, "the document ends before its first triple"));
    }
    sink.finish(prefixes);
    Ok(())
}
