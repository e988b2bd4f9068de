//! Writes answers for people and in the W3C result formats.

use crate::{Answers, Form, Status};
use finowl_ontology::Ontology;
use finowl_render::Renderer;
use oxrdf::vocab::xsd;
use oxrdf::{TermRef, Variable};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use std::io::{self, Write};

/// A column is padded to its longest value, but to no more than this.
const WIDTH: usize = 60;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Aligned columns with short names. The triples of a CONSTRUCT are written as Turtle.
    #[default]
    Table,
    Xml,
    Json,
    Csv,
    Tsv,
}

impl Answers {
    /// The W3C formats have no place for a status, so they hold the certain rows only, and nothing
    /// at all for an undecided ASK.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        let syntax = match format {
            Format::Table => return self.write_table(out),
            Format::Xml => QueryResultsFormat::Xml,
            Format::Json => QueryResultsFormat::Json,
            Format::Csv => QueryResultsFormat::Csv,
            Format::Tsv => QueryResultsFormat::Tsv,
        };
        let serializer = QueryResultsSerializer::from_format(syntax);
        if self.form == Form::Ask {
            let Some(truth) = self.truth() else { return Ok(()) };
            return writeln!(serializer.serialize_boolean_to_writer(out, truth)?);
        }
        let variables: Vec<Variable> = self.variables.iter().map(Variable::new_unchecked).collect();
        let mut writer = serializer.serialize_solutions_to_writer(&mut out, variables.clone())?;
        for row in self.rows().filter(|row| row.status != Status::Undecided) {
            let bound = variables.iter().zip(row.values());
            writer.serialize(bound.filter_map(|(variable, value)| Some((variable, value?))))?;
        }
        writer.finish()?;
        if matches!(format, Format::Xml | Format::Json) { writeln!(out) } else { Ok(()) }
    }

    /// Gives a term as Turtle writes it, with the prefixes of the query and the ontology.
    pub fn with_names<T>(&self, work: impl FnOnce(&dyn Fn(TermRef<'_>) -> String) -> T) -> T {
        let names = Ontology { prefixes: self.prefixes.clone(), ..Ontology::default() };
        let renderer = Renderer::new(&names);
        work(&|term| match term {
            TermRef::NamedNode(iri) => renderer.prefixed(iri.as_str()),
            TermRef::Literal(literal)
                if literal.language().is_none() && literal.datatype() != xsd::STRING =>
            {
                let (text, datatype) = (literal.value(), literal.datatype());
                if datatype == xsd::INTEGER && text.parse::<i128>().is_ok()
                    || datatype == xsd::BOOLEAN && matches!(text, "true" | "false")
                {
                    return text.to_owned();
                }
                let quoted = oxrdf::LiteralRef::new_simple_literal(text);
                format!("{quoted}^^{}", renderer.prefixed(datatype.as_str()))
            }
            other => other.to_string(),
        })
    }

    fn write_table(&self, mut out: impl Write) -> io::Result<()> {
        let mark = |status| match status {
            Status::Certain => "",
            Status::FiniteOnly => "finite models only",
            Status::Undecided => "undecided",
        };
        self.with_names(|name| {
            let texts = |row: crate::Row<'_>| -> Vec<String> {
                row.values().map(|value| value.map(name).unwrap_or_default()).collect()
            };
            match (self.form, self.truth()) {
                (Form::Ask, None) => writeln!(out, "unknown"),
                (Form::Ask, _) if self.statuses == [Status::FiniteOnly] => {
                    writeln!(out, "yes (finite models only)")
                }
                (Form::Ask, Some(truth)) => writeln!(out, "{}", if truth { "yes" } else { "no" }),
                (Form::Construct, _) => {
                    for (prefix, namespace) in &self.prefixes {
                        writeln!(out, "@prefix {prefix}: <{namespace}> .")?;
                    }
                    self.rows().try_for_each(|row| match (row.status, texts(row).join(" ")) {
                        (Status::Certain, triple) => writeln!(out, "{triple} ."),
                        (Status::FiniteOnly, triple) => {
                            writeln!(out, "{triple} . # {}", mark(row.status))
                        }
                        (Status::Undecided, triple) => {
                            writeln!(out, "# {}: {triple} .", mark(row.status))
                        }
                    })
                }
                (Form::Select, _) => {
                    let heading: Vec<String> =
                        self.variables.iter().map(|name| format!("?{name}")).collect();
                    let mut widths: Vec<usize> =
                        heading.iter().map(|text| text.chars().count()).collect();
                    for (column, text) in
                        self.rows().flat_map(|row| texts(row).into_iter().enumerate())
                    {
                        widths[column] = widths[column].max(text.chars().count().min(WIDTH));
                    }
                    let mut line = |texts: Vec<String>, mark: &str| {
                        let padded = texts
                            .iter()
                            .zip(&widths)
                            .map(|(text, width)| format!("{text:width$}  "));
                        let mark =
                            if mark.is_empty() { String::new() } else { format!("({mark})") };
                        writeln!(out, "{}", (padded.collect::<String>() + &mark).trim_end())
                    };
                    line(heading, "")?;
                    line(widths.iter().map(|&width| "-".repeat(width)).collect(), "")?;
                    self.rows().try_for_each(|row| line(texts(row), mark(row.status)))
                }
            }
        })
    }
}
