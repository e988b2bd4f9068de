//! Hands text to another crate's parser a line at a time, so that the line is known for whatever
//! that parser gives back.

use crate::error::{Error, Result};
use crate::text::Text;
use crate::xml::Entities;
use std::cell::Cell;
use std::io::{self, Read};

pub(crate) struct Feed<'f, 't> {
    text: &'f mut Text<'t>,
    line: &'f Cell<usize>,
    entities: Option<Entities>,
    buffer: String,
    start: usize,
    failure: Option<Error>,
}

impl<'f, 't> Feed<'f, 't> {
    pub(crate) fn new(text: &'f mut Text<'t>, line: &'f Cell<usize>) -> Self {
        Self { text, line, entities: None, buffer: String::new(), start: 0, failure: None }
    }

    /// XML from its root element on, with the entities of its DTD expanded.
    pub(crate) fn xml(text: &'f mut Text<'t>, line: &'f Cell<usize>) -> Result<Self> {
        let entities = Some(Entities::from_prolog(text)?);
        Ok(Self { entities, ..Self::new(text, line) })
    }

    /// The parser's result, unless the text itself failed: then that is the cause.
    pub(crate) fn finish<T>(self, result: Result<T>) -> Result<T> {
        self.failure.map_or(result, Err)
    }

    fn next_line(&mut self) -> Result<()> {
        self.buffer.clear();
        self.start = 0;
        while self.buffer.is_empty()
            && let Some((line, number)) = self.text.line()?
        {
            self.line.set(number);
            match &mut self.entities {
                None => self.buffer.push_str(line),
                Some(entities) => entities
                    .expand_line(line, &mut self.buffer)
                    .map_err(|cause| Error::on_line(number, 0, cause))?,
            }
        }
        Ok(())
    }
}

impl Read for Feed<'_, '_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.start == self.buffer.len() && self.failure.is_none() {
            self.failure = self.next_line().err();
        }
        if self.failure.is_some() {
            return Err(io::ErrorKind::InvalidData.into());
        }
        let count = (&self.buffer.as_bytes()[self.start..]).read(out)?;
        self.start += count;
        Ok(count)
    }
}
