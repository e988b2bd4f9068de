//! [Turtle](https://www.w3.org/TR/turtle/) and N-Triples, which is a part of it.
//!
//! Bulk data comes in these syntaxes, and the parsers of other crates spend most of their time on
//! checking IRIs, which the reasoner only compares. This one copies each term once and allocates
//! nothing for a plain triple.

mod lexer;

use super::sink::Sink;
use super::{Term, term, terms};
use crate::error::{Result, quote};
use crate::iri::{self, XSD};
use crate::limits;
use crate::text::Text;
use lexer::Lexer;
use oxiri::Iri;
use rustc_hash::FxHashMap;

pub(crate) fn read(sink: Sink<'_, '_>, text: &mut Text<'_>) -> Result<()> {
    let mut parser = Parser {
        base: Iri::parse_unchecked(sink.document().base.clone()),
        sink,
        lexer: Lexer::new(text)?,
        prefixes: FxHashMap::default(),
        spare: Vec::new(),
        blanks: 0,
        depth: 0,
    };
    let mut has_triples = false;
    while parser.lexer.peek().is_some() {
        has_triples |= parser.statement()?;
    }
    if !has_triples {
        return Err(parser.lexer.error("the document ends before its first triple"));
    }
    let mut prefixes = Vec::from_iter(parser.prefixes);
    prefixes.sort();
    parser.sink.finish(prefixes);
    Ok(())
}

struct Parser<'s, 'b, 'l, 't> {
    sink: Sink<'s, 'b>,
    lexer: Lexer<'l, 't>,
    base: Iri<String>,
    prefixes: FxHashMap<String, String>,
    /// Strings to use again.
    spare: Vec<String>,
    blanks: usize,
    depth: usize,
}

impl Parser<'_, '_, '_, '_> {
    fn string(&mut self) -> String {
        let mut string = self.spare.pop().unwrap_or_default();
        string.clear();
        string
    }

    fn emit(
        &mut self,
        subject: &str,
        predicate: &str,
        object: Term<'_>,
        line: usize,
    ) -> Result<()> {
        self.sink.triple([term(subject), Term::Iri(predicate), object], line)
    }

    /// Whether the statement is triples, and not a directive.
    fn statement(&mut self) -> Result<bool> {
        let is_marked = self.lexer.peek() == Some(b'@');
        if self.lexer.keyword(if is_marked { "@prefix" } else { "prefix" })? {
            let name = self.lexer.name().strip_suffix(':').map(str::to_owned);
            let name = name.ok_or_else(|| self.lexer.expected("`name:`"))?;
            self.lexer.advance(name.len() + 1)?;
            let namespace = self.full_iri()?;
            self.prefixes.insert(name, namespace);
        } else if self.lexer.keyword(if is_marked { "@base" } else { "base" })? {
            self.base = Iri::parse_unchecked(self.full_iri()?);
        } else {
            let is_description = self.lexer.peek() == Some(b'[');
            let subject = self.resource("a subject")?;
            if !is_description || self.lexer.peek() != Some(b'.') {
                self.properties(&subject)?;
            }
            self.spare.push(subject);
            return self.lexer.expect(b'.', "`.`, `;` or `,`").map(|()| true);
        }
        // The SPARQL form has no dot, but people write one.
        if !self.lexer.eat(b'.')? && is_marked {
            return Err(self.lexer.expected("`.`"));
        }
        Ok(false)
    }

    fn properties(&mut self, subject: &str) -> Result<()> {
        loop {
            let is_type = self.lexer.peek() == Some(b'a') && self.lexer.keyword("a")?;
            let predicate =
                if is_type { self.string() + terms::TYPE_IRI } else { self.iri("a predicate")? };
            self.object(subject, &predicate)?;
            while self.lexer.eat(b',')? {
                self.object(subject, &predicate)?;
            }
            self.spare.push(predicate);
            let mut goes_on = false;
            while self.lexer.eat(b';')? {
                goes_on = true;
            }
            if !goes_on || matches!(self.lexer.peek(), Some(b'.' | b']')) {
                return Ok(());
            }
        }
    }

    fn object(&mut self, subject: &str, predicate: &str) -> Result<()> {
        let line = self.lexer.line;
        if matches!(self.lexer.peek(), Some(b'"' | b'\'')) {
            let (mut lexical, mut language) = (self.string(), self.string());
            self.lexer.quoted(&mut lexical)?;
            self.lexer.language(&mut language)?;
            let is_typed = language.is_empty() && self.lexer.datatype_mark()?;
            let datatype = if is_typed { self.iri("a datatype")? } else { self.string() };
            let object =
                Term::Literal { lexical: &lexical, datatype: &datatype, language: &language };
            self.emit(subject, predicate, object, line)?;
            self.spare.extend([lexical, language, datatype]);
        } else if let Some((length, datatype)) = self.lexer.bare_literal() {
            let lexical = self.string() + &self.lexer.rest()[..length];
            let datatype = self.string() + XSD + datatype;
            self.lexer.advance(length)?;
            let object = Term::Literal { lexical: &lexical, datatype: &datatype, language: "" };
            self.emit(subject, predicate, object, line)?;
            self.spare.extend([lexical, datatype]);
        } else {
            let object = self.resource("an object")?;
            self.emit(subject, predicate, term(&object), line)?;
            self.spare.push(object);
        }
        Ok(())
    }

    /// An IRI, or `_:label`.
    fn resource(&mut self, what: &str) -> Result<String> {
        match self.lexer.peek() {
            Some(open @ (b'[' | b'(')) => {
                // A level of an expression is often a list around a description.
                if self.depth == 2 * limits::NESTING {
                    return Err(self.lexer.error(limits::too_deep()));
                }
                self.lexer.advance(1)?;
                self.depth += 1;
                let node = if open == b'[' { self.description() } else { self.collection() };
                self.depth -= 1;
                node
            }
            Some(b'_') if self.lexer.name().starts_with("_:") => {
                let label = self.string() + self.lexer.name();
                self.lexer.advance(label.len()).map(|()| label)
            }
            _ => self.iri(what),
        }
    }

    /// No label in a document starts with `-`.
    fn blank(&mut self) -> String {
        self.blanks += 1;
        format!("_:-{}", self.blanks)
    }

    fn description(&mut self) -> Result<String> {
        let node = self.blank();
        if self.lexer.peek() != Some(b']') {
            self.properties(&node)?;
        }
        self.lexer.expect(b']', "`]`, `;` or `,`").map(|()| node)
    }

    fn collection(&mut self) -> Result<String> {
        if self.lexer.eat(b')')? {
            return Ok(terms::NIL_IRI.into());
        }
        let head = self.blank();
        let mut cell = head.clone();
        while cell != terms::NIL_IRI {
            self.object(&cell, terms::FIRST_IRI)?;
            let next = if self.lexer.eat(b')')? { terms::NIL_IRI.into() } else { self.blank() };
            self.emit(&cell, terms::REST_IRI, term(&next), self.lexer.line)?;
            cell = next;
        }
        Ok(head)
    }

    fn full_iri(&mut self) -> Result<String> {
        let mut reference = self.string();
        self.lexer.full_iri(&mut reference)?;
        if iri::is_absolute(&reference) {
            return Ok(reference);
        }
        Ok(self.base.resolve_unchecked(&reference).into_inner())
    }

    fn iri(&mut self, what: &str) -> Result<String> {
        if self.lexer.peek() == Some(b'<') {
            return self.full_iri();
        }
        let mut iri = self.string();
        let name = self.lexer.name();
        let colon = name.bytes().position(|byte| byte == b':').filter(|_| !name.starts_with('_'));
        let colon = colon.ok_or_else(|| self.lexer.expected(what))?;
        let Some(namespace) = self.prefixes.get(&name[..colon]) else {
            let cause = format!("the prefix {} is not declared", quote(&name[..=colon]));
            return Err(self.lexer.error(cause));
        };
        iri.push_str(namespace);
        match &name[colon + 1..] {
            local if local.as_bytes().contains(&b'\\') => iri.extend(local.split('\\')),
            local => iri.push_str(local),
        }
        self.lexer.advance(name.len()).map(|()| iri)
    }
}
