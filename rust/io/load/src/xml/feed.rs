//! Hands text to the XML parser a line at a time, so that the line of each event is known.

use super::Entities;
use crate::error::{Error, Result};
use crate::text::Text;
use std::cell::Cell;
use std::io::{self, BufRead, Read};

pub(crate) struct Feed<'f, 't> {
    text: &'f mut Text<'t>,
    line: &'f Cell<usize>,
    entities: Entities,
    buffer: String,
    start: usize,
    failure: Option<Error>,
}

impl<'f, 't> Feed<'f, 't> {
    /// XML from its root element on, with the entities of its DTD expanded.
    pub(crate) fn new(text: &'f mut Text<'t>, line: &'f Cell<usize>) -> Result<Self> {
        let entities = Entities::from_prolog(text)?;
        Ok(Self { text, line, entities, buffer: String::new(), start: 0, failure: None })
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
            let expanded = self.entities.expand_line(line, &mut self.buffer);
            expanded.map_err(|cause| Error::on_line(number, 0, cause))?;
        }
        Ok(())
    }
}

impl BufRead for Feed<'_, '_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.buffer.len() && self.failure.is_none() {
            self.failure = self.next_line().err();
        }
        match self.failure {
            Some(_) => Err(io::ErrorKind::InvalidData.into()),
            None => Ok(&self.buffer.as_bytes()[self.start..]),
        }
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}

impl Read for Feed<'_, '_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(out).inspect(|&count| self.consume(count))
    }
}
