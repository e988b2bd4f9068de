//! Tells what a line is, and passes over notes, styles and layout.

use super::cursor::{Cursor, Name, is_in_name};
use super::{Dialect, Reader, Scope, Skipped};
use crate::diagram::{Metaclass, Place};
use crate::{NESTING, Result, printable};
use unicode_normalization::UnicodeNormalization;

/// The first words of the lines that only bear on the picture.
const LAYOUT: [&str; 34] = [
    "accdescr",
    "acctitle",
    "allow_mixing",
    "allowmixing",
    "callback",
    "caption",
    "center",
    "classdef",
    "click",
    "cssclass",
    "direction",
    "footer",
    "header",
    "hide",
    "left",
    "legend",
    "link",
    "mainframe",
    "newpage",
    "page",
    "remove",
    "restore",
    "right",
    "scale",
    "set",
    "show",
    "skin",
    "skinparam",
    "sprite",
    "style",
    "title",
    "top",
    "url",
    "bottom",
];

const PACKAGES: [&str; 9] = [
    "package",
    "namespace",
    "together",
    "rectangle",
    "frame",
    "folder",
    "node",
    "cloud",
    "database",
];

impl Reader<'_> {
    pub(super) fn line(&mut self, line: &str) -> Result<()> {
        if self.skipped.is_some() {
            self.pass_over(line);
            return Ok(());
        }
        let line = line.trim_matches(';').trim();
        if let Some(directive) = line.strip_prefix('!') {
            return self.directive(directive);
        }
        // A name is all that identifies a class, and an accent can be typed in two ways.
        let line = &String::from_iter(line.nfc());
        if let Some(&(Scope::Body(owner), _)) = self.open.last() {
            self.body(owner, line);
            return Ok(());
        }
        let cursor = Cursor { rest: line, dialect: self.dialect };
        if line == "}" {
            let Some((Scope::Package(count), _)) = self.open.pop() else {
                return Err(self.diagram.error(self.place, "this `}` closes nothing"));
            };
            self.names.path.truncate(self.names.path.len() - count);
        } else if !(line.is_empty()
            || self.relation(cursor)
            || self.member_line(cursor, true)
            || self.declaration(cursor)
            || self.note(cursor)
            || self.package(cursor)
            || self.layout(line)
            || self.member_line(cursor, false))
        {
            self.diagram.skip(self.place, format!("`{}` is not understood", printable(line)));
            if line.ends_with('{') {
                self.skip_until("}", Some("{"));
            }
        }
        if self.open.len() > NESTING {
            let cause = format!("packages are nested more than {NESTING} deep");
            return Err(self.diagram.error(self.place, cause));
        }
        Ok(())
    }

    fn skip_until(&mut self, end: &str, nested: Option<&'static str>) {
        let (end, place) = (end.to_owned(), self.place);
        self.skipped = Some(Skipped { is_note: end == "endnote", end, nested, depth: 0, place });
    }

    fn pass_over(&mut self, line: &str) {
        let Some(skipped) = &mut self.skipped else { return };
        let packed: String = line.split_whitespace().collect::<String>().to_lowercase();
        let is_brace = skipped.end == "}";
        let has =
            |mark: &str| if is_brace { packed.ends_with(mark) } else { packed.starts_with(mark) };
        if skipped.nested.is_some_and(has) {
            skipped.depth += 1;
        } else if has(&skipped.end) && !(is_brace && packed.contains('{')) {
            match skipped.depth.checked_sub(1) {
                Some(depth) => skipped.depth = depth,
                None => self.skipped = None,
            }
        } else if skipped.is_note {
            self.note_text(line);
        }
    }

    /// A note is prose, unless it is in braces or in OCL.
    fn note_text(&mut self, text: &str) {
        let text = text.trim();
        let is_ocl = text.starts_with("inv ") && text.contains(':')
            || text.contains("inv:")
            || text.starts_with("context ") && text.contains(" inv");
        if text.starts_with('{') || is_ocl {
            self.diagram.skip_constraint(self.place, text);
        }
    }

    fn note(&mut self, mut cursor: Cursor<'_>) -> bool {
        if cursor.keyword("constraint") {
            self.diagram.skip_constraint(self.place, cursor.rest);
            return true;
        }
        if !cursor.keyword("note") || cursor.rest.starts_with(':') {
            return false;
        }
        let head = cursor.rest.replace("::", ".");
        let text = match self.dialect {
            Dialect::Mermaid => Some(head.split('"').nth(1).unwrap_or("")),
            Dialect::PlantUml => cursor.quoted().or(head.split_once(':').map(|parts| parts.1)),
        };
        if cursor.keyword("as")
            && let Some(name) = cursor.name()
        {
            let note = self.declare(name);
            self.diagram.classifiers[note].metaclass = Metaclass::Foreign;
        }
        match text {
            Some(text) => self.note_text(text),
            None if head.ends_with('{') => self.skip_until("}", None),
            None => self.skip_until("endnote", None),
        }
        true
    }

    fn package(&mut self, mut cursor: Cursor<'_>) -> bool {
        if !PACKAGES.iter().any(|word| cursor.keyword(word)) {
            return false;
        }
        let is_open = cursor.rest.ends_with('{');
        let mut name = cursor.name();
        self.names.packages.extend(name.map(|name| name.text.to_owned()));
        if cursor.keyword("as") {
            name = cursor.name().filter(|alias| !alias.is_quoted).or(name);
            self.names.packages.extend(name.map(|name| name.text.to_owned()));
        }
        if is_open {
            let (before, name) =
                (self.names.path.len(), name.filter(|_| self.dialect == Dialect::PlantUml));
            let parts = name.into_iter().flat_map(|name| name.text.split('.'));
            self.names.path.extend(parts.map(String::from));
            self.open.push((Scope::Package(self.names.path.len() - before), self.place));
        }
        // A package with its content on the same line is not read.
        is_open || cursor.rest.split_once('{').is_none_or(|parts| parts.1.trim() == "}")
    }

    fn layout(&mut self, line: &str) -> bool {
        let line = line.to_lowercase();
        if line.starts_with("<style>") {
            if !line.ends_with("</style>") {
                self.skip_until("</style>", None);
            }
            return true;
        }
        let (word, rest) = line.split_at(line.find(|c| !is_in_name(c)).unwrap_or(line.len()));
        // `Title : text` gives a member of the class Title.
        let is_member = self.dialect == Dialect::Mermaid
            && !word.starts_with("acc")
            && rest.trim_start().starts_with(':');
        if !LAYOUT.contains(&word) || is_member {
            return false;
        }
        let positions = ["left", "right", "center", "top", "bottom"];
        let words: Vec<_> =
            line.split_whitespace().filter(|word| !positions.contains(word)).collect();
        match words[..] {
            [word @ ("title" | "legend" | "header" | "footer")]
                if self.dialect == Dialect::PlantUml =>
            {
                self.skip_until(&format!("end{word}"), None);
            }
            _ if line.ends_with('{') => self.skip_until("}", Some("{")),
            _ => {}
        }
        true
    }

    /// `Class : member`, Mermaid's `<<annotation>> Class`, and its class that is only named.
    fn member_line(&mut self, mut cursor: Cursor<'_>, must_be_known: bool) -> bool {
        let annotation = cursor.between("<<", ">>");
        let Some(name): Option<Name<'_>> = cursor.name() else { return false };
        let is_line = cursor.eat(":") || cursor.rest.is_empty() && self.dialect == Dialect::Mermaid;
        if !is_line || must_be_known && self.known(name).is_none() {
            return false;
        }
        let owner = self.mention(name);
        if let Some(annotation) = annotation {
            self.stereotype(owner, annotation);
        }
        self.member(owner, cursor.rest);
        true
    }

    /// A line of PlantUML's preprocessor. Files are included; macros and conditions are unread.
    fn directive(&mut self, directive: &str) -> Result<()> {
        let (word, argument) = directive.split_once([' ', '\t']).unwrap_or((directive, ""));
        match word {
            "theme" | "pragma" | "startsub" | "endsub" => return Ok(()),
            "include" | "include_once" | "include_many" => {
                let from = &self.diagram.files[self.place.file];
                if let Some(name) = self.files.find(from, argument.trim().trim_matches('"')) {
                    return self.include(name);
                }
            }
            "if" | "ifdef" | "ifndef" => self.skip_until("!endif", Some("!if")),
            "while" => self.skip_until("!endwhile", Some("!while")),
            "foreach" => self.skip_until("!endfor", Some("!foreach")),
            "procedure" | "function" | "unquoted" | "definelong"
                if !argument.contains("!return") =>
            {
                let word = if word == "unquoted" { argument.split(' ').next() } else { Some(word) };
                self.skip_until(&format!("!end{}", word.unwrap_or("")), None);
            }
            _ => {}
        }
        let what =
            if word.starts_with("include") { "names no file on disk" } else { "is not expanded" };
        self.diagram.skip(self.place, format!("`!{}` {what}", printable(directive)));
        Ok(())
    }

    fn include(&mut self, name: String) -> Result<()> {
        if self.diagram.files.contains(&name) {
            return Ok(());
        }
        if self.depth == NESTING {
            let cause = format!("files are included more than {NESTING} deep");
            return Err(self.diagram.error(self.place, cause));
        }
        let text = self.files.read(&name)?;
        let start = text.find("@startuml").map_or(0, |at| at + text[at..].find('\n').unwrap_or(0));
        let end = text[start..].find("@enduml").map_or(text.len(), |at| start + at);
        let line = text[..start].matches('\n').count() + 1;
        let first = Place { file: self.diagram.files.len(), line };
        self.diagram.files.push(name);
        self.depth += 1;
        self.lines(&text[start..end], first)?;
        self.depth -= 1;
        Ok(())
    }
}
