//! The tokens of Turtle.
//!
//! The lexer holds a block of whole lines and stands at the start of a token. Only a string in
//! triple quotes can go on past its line, and so past the block.

use crate::error::{Error, Result, quote};
use crate::scanner::{Delimiters, delimiters};
use crate::text::Text;

const ENDS: Delimiters = delimiters(b"()[]{}<>,;\"'^#@\\|&=!?*+~$`/");

pub(super) struct Lexer<'l, 't> {
    text: &'l mut Text<'t>,
    block: String,
    offset: usize,
    pub(super) line: usize,
}

impl<'l, 't> Lexer<'l, 't> {
    pub(super) fn new(text: &'l mut Text<'t>) -> Result<Self> {
        let mut lexer = Self { text, block: String::new(), offset: 0, line: 1 };
        lexer.advance(0).map(|()| lexer)
    }

    #[inline]
    pub(super) fn rest(&self) -> &str {
        &self.block[self.offset..]
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        &self.block.as_bytes()[self.offset..]
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<u8> {
        self.block.as_bytes().get(self.offset).copied()
    }

    /// Whether there is more text. At the end the last block stays, for the place of an error.
    fn next_block(&mut self) -> Result<bool> {
        let has_more = self.text.whole_lines(&mut self.block)?;
        self.offset = if has_more { 0 } else { self.block.len() };
        Ok(has_more)
    }

    /// Moves past a token of this length, and the blanks and comments after it.
    #[inline]
    pub(super) fn advance(&mut self, length: usize) -> Result<()> {
        self.offset += length;
        loop {
            match self.peek() {
                Some(b' ' | b'\t' | b'\r') => self.offset += 1,
                Some(b'\n') => (self.offset, self.line) = (self.offset + 1, self.line + 1),
                Some(b'#') => {
                    let rest = self.bytes();
                    self.offset += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
                }
                None if self.next_block()? => {}
                _ => return Ok(()),
            }
        }
    }

    #[inline]
    pub(super) fn eat(&mut self, symbol: u8) -> Result<bool> {
        if self.peek() == Some(symbol) { self.advance(1).map(|()| true) } else { Ok(false) }
    }

    pub(super) fn expect(&mut self, symbol: u8, what: &str) -> Result<()> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Reads the word, in either case, if it stands here and starts no name.
    pub(super) fn keyword(&mut self, word: &str) -> Result<bool> {
        let Some((start, rest)) = self.bytes().split_at_checked(word.len()) else {
            return Ok(false);
        };
        let ends = |&next: &u8| ENDS[usize::from(next)] || next == b':' && word.starts_with('@');
        let found = start.eq_ignore_ascii_case(word.as_bytes()) && rest.first().is_none_or(ends);
        if found { self.advance(word.len()).map(|()| true) } else { Ok(false) }
    }

    /// The prefixed name or the blank node that stands here. A dot at its end is not part of it.
    #[inline]
    pub(super) fn name(&self) -> &str {
        let (bytes, mut at, mut length) = (self.bytes(), 0, 0);
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'.' => at += 1,
                b'\\'
                    if bytes
                        .get(at + 1)
                        .is_some_and(|&b| b.is_ascii_punctuation() && b != b'\\') =>
                {
                    (at, length) = (at + 2, at + 2);
                }
                _ if ENDS[usize::from(byte)] => break,
                _ => (at, length) = (at + 1, at + 1),
            }
        }
        let name = &self.rest()[..length];
        if name.starts_with("_:-") || name == "_:" { "" } else { name }
    }

    /// The length and the XSD datatype of the number or truth value that stands here.
    pub(super) fn bare_literal(&self) -> Option<(usize, &'static str)> {
        let bytes = self.bytes();
        if let Some(b't' | b'f') = bytes.first() {
            let word = self.name();
            return matches!(word, "true" | "false").then_some((word.len(), "boolean"));
        }
        let sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
        let digits = |at: usize| at + bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count();
        let (start, whole) = (sign(0), digits(sign(0)));
        let fraction = if bytes.get(whole) == Some(&b'.') { digits(whole + 1) } else { whole };
        let has_fraction = fraction > whole + 1;
        if whole == start && !has_fraction {
            return None;
        }
        let exponent = matches!(bytes.get(fraction), Some(b'e' | b'E')).then(|| sign(fraction + 1));
        Some(match exponent.filter(|&at| digits(at) > at) {
            Some(at) => (digits(at), "double"),
            None if has_fraction => (fraction, "decimal"),
            None => (whole, "integer"),
        })
    }

    pub(super) fn full_iri(&mut self, out: &mut String) -> Result<()> {
        if self.rest().starts_with("<<") {
            return Err(self.error("quoted triples (RDF-star) are not part of OWL"));
        } else if self.peek() != Some(b'<') {
            return Err(self.expected("an IRI in `<` and `>`"));
        }
        let rest = &self.rest()[1..];
        let end = memchr::memchr3(b'>', b'<', b'\n', rest.as_bytes());
        let end = end.filter(|&end| rest.as_bytes()[end] == b'>');
        let end = end.ok_or_else(|| self.error("this IRI lacks its closing `>`"))?;
        unescape(&rest[..end], out).map_err(|cause| self.error(cause))?;
        self.advance(end + 2)
    }

    /// Reads the string whose quotation mark stands here.
    pub(super) fn quoted(&mut self, out: &mut String) -> Result<()> {
        let mark = self.bytes()[0];
        let closing = &[mark; 3][..if self.bytes().starts_with(&[mark; 3]) { 3 } else { 1 }];
        let first_line = self.line;
        let unclosed = || Error::on_line(first_line, 0, "this string is never closed");
        self.offset += closing.len();
        let mut at = 0;
        loop {
            let bytes = self.bytes();
            let found = bytes.get(at..).and_then(|rest| memchr::memchr3(mark, b'\\', b'\n', rest));
            at += found.ok_or_else(unclosed)?;
            match bytes[at] {
                b'\\' => at += if bytes.get(at + 1) == Some(&b'\n') { 1 } else { 2 },
                b'\n' if closing.len() == 1 => return Err(unclosed()),
                b'\n' => {
                    unescape(&self.rest()[..=at], out).map_err(|cause| self.error(cause))?;
                    (self.offset, self.line, at) = (self.offset + at + 1, self.line + 1, 0);
                    if self.peek().is_none() {
                        self.next_block()?;
                    }
                }
                _ if bytes[at..].starts_with(closing) => break,
                _ => at += 1,
            }
        }
        unescape(&self.rest()[..at], out).map_err(|cause| self.error(cause))?;
        self.advance(at + closing.len())
    }

    /// Reads `@tag`, if that stands here.
    pub(super) fn language(&mut self, out: &mut String) -> Result<()> {
        let Some(rest) = self.rest().strip_prefix('@') else { return Ok(()) };
        let tag = rest.chars().take_while(|&c| c.is_ascii_alphanumeric() || c == '-');
        out.extend(tag.map(|c| c.to_ascii_lowercase()));
        if out.is_empty() {
            Err(self.expected("a language tag"))
        } else {
            self.advance(out.len() + 1)
        }
    }

    /// Reads `^^`, if that stands here.
    pub(super) fn datatype_mark(&mut self) -> Result<bool> {
        if self.bytes().starts_with(b"^^") { self.advance(2).map(|()| true) } else { Ok(false) }
    }

    #[cold]
    pub(super) fn error(&self, cause: impl std::fmt::Display) -> Error {
        let line = self.block[..self.offset].rsplit('\n').next().unwrap_or_default();
        Error::on_line(self.line, line.chars().count() + 1, cause)
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> Error {
        self.error(match self.rest().split_ascii_whitespace().next() {
            Some(word) => format!("expected {what}, found {}", quote(word)),
            None => format!("expected {what}, found the end of the text"),
        })
    }
}

fn unescape(mut text: &str, out: &mut String) -> std::result::Result<(), &'static str> {
    while let Some(at) = memchr::memchr(b'\\', text.as_bytes()) {
        out.push_str(&text[..at]);
        let code = |digits: usize| {
            let number = u32::from_str_radix(text.get(at + 2..at + 2 + digits)?, 16).ok()?;
            Some((char::from_u32(number)?, digits))
        };
        let escaped = match text.as_bytes().get(at + 1) {
            Some(b'u') => code(4).or_else(|| surrogate_pair(&text[at..]).map(|c| (c, 10))),
            Some(b'U') => code(8),
            Some(letter) => {
                let index = b"tbnrf\"'\\".iter().position(|known| known == letter);
                index.map(|index| (char::from(b"\t\x08\n\r\x0c\"'\\"[index]), 0))
            }
            None => None,
        };
        let (c, digits) = escaped.ok_or("a backslash starts no escape of Turtle")?;
        out.push(c);
        text = &text[at + 2 + digits..];
    }
    out.push_str(text);
    Ok(())
}

/// Java programs write a character beyond U+FFFF as two escapes.
fn surrogate_pair(text: &str) -> Option<char> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    char::decode_utf16([unit(0)?, unit(6)?]).next()?.ok()
}
