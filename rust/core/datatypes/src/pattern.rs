//! The regular expressions of XML Schema, as automata over characters.
//!
//! `regex-syntax` parses them after a translation of the dialect. The automata are kept explicit,
//! because [`crate::strings`] counts the words of their product.

use finowl_model::collections::Numbering;
use finowl_model::limits::datatypes::MAX_STATES;
use regex_syntax::hir::{Class, Hir, HirKind};

const NAME_START: &str = r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF";
const NAME_REST: &str = r"\-.0-9\xB7\u0300-\u036F\u203F-\u2040";
const BLOCKS: [(&str, u32, u32); 12] = [
    ("BasicLatin", 0, 0x7F),
    ("Latin-1Supplement", 0x80, 0xFF),
    ("LatinExtended-A", 0x100, 0x17F),
    ("LatinExtended-B", 0x180, 0x24F),
    ("Greek", 0x370, 0x3FF),
    ("Cyrillic", 0x400, 0x4FF),
    ("Hebrew", 0x590, 0x5FF),
    ("Arabic", 0x600, 0x6FF),
    ("Devanagari", 0x900, 0x97F),
    ("Hiragana", 0x3040, 0x309F),
    ("Katakana", 0x30A0, 0x30FF),
    ("CJKUnifiedIdeographs", 0x4E00, 0x9FFF),
];

/// Sorted, disjoint, inclusive ranges.
pub(crate) type Characters = Vec<(char, char)>;

pub(crate) fn includes(characters: &Characters, character: char) -> bool {
    let next = characters.partition_point(|&(_, last)| last < character);
    characters.get(next).is_some_and(|&(first, _)| first <= character)
}

#[derive(Debug)]
enum State {
    /// Reads a character of a class, and goes to a state.
    Read(usize, u32),
    Fork(Vec<u32>),
    Accept,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub(crate) source: String,
    pub(crate) classes: Numbering<Characters>,
    /// State 0 accepts.
    states: Vec<State>,
    pub(crate) start: Vec<u32>,
}

impl Pattern {
    /// None if the expression is malformed or too large.
    pub(crate) fn new(source: &str) -> Option<Self> {
        let hir = regex_syntax::parse(&translate(source, Dialect::Schema)?).ok()?;
        let (classes, states) = (Numbering::default(), vec![State::Accept]);
        let mut pattern = Self { source: source.to_owned(), classes, states, start: Vec::new() };
        let start = pattern.compile(&hir, 0)?;
        pattern.start = pattern.closure(vec![start]);
        Some(pattern)
    }

    fn add(&mut self, state: State) -> Option<u32> {
        self.states.push(state);
        (self.states.len() <= MAX_STATES).then(|| self.states.len() as u32 - 1)
    }

    fn read(&mut self, class: Characters, next: u32) -> Option<u32> {
        let index = self.classes.insert_full(class).0;
        self.add(State::Read(index, next))
    }

    /// The state from which `hir` leads to `next`.
    fn compile(&mut self, hir: &Hir, next: u32) -> Option<u32> {
        match hir.kind() {
            HirKind::Empty => self.add(State::Fork(vec![next])),
            HirKind::Literal(bytes) => (std::str::from_utf8(&bytes.0).ok()?.chars().rev())
                .try_fold(next, |next, character| self.read(vec![(character, character)], next)),
            HirKind::Class(Class::Unicode(class)) => {
                self.read(class.iter().map(|range| (range.start(), range.end())).collect(), next)
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.read(class.iter().map(|r| (r.start().into(), r.end().into())).collect(), next)
            }
            HirKind::Look(_) => None,
            HirKind::Capture(group) => self.compile(&group.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.compile(part, next))
            }
            HirKind::Alternation(ways) => {
                let ways = ways.iter().map(|way| self.compile(way, next)).collect::<Option<_>>()?;
                self.add(State::Fork(ways))
            }
            HirKind::Repetition(repeat) => {
                let mut state = next;
                if let Some(max) = repeat.max {
                    for _ in repeat.min..max {
                        let again = self.compile(&repeat.sub, state)?;
                        state = self.add(State::Fork(vec![again, next]))?;
                    }
                } else {
                    state = self.add(State::Fork(Vec::new()))?;
                    let again = self.compile(&repeat.sub, state)?;
                    self.states[state as usize] = State::Fork(vec![again, next]);
                }
                (0..repeat.min).try_fold(state, |state, _| self.compile(&repeat.sub, state))
            }
        }
    }

    /// The sorted states, other than forks, that these reach without reading.
    fn closure(&self, mut stack: Vec<u32>) -> Vec<u32> {
        let (mut seen, mut found) = (vec![false; self.states.len()], Vec::new());
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut seen[state as usize], true) {
                match &self.states[state as usize] {
                    State::Fork(ways) => stack.extend(ways),
                    _ => found.push(state),
                }
            }
        }
        found.sort_unstable();
        found
    }

    pub(crate) fn step(&self, states: &[u32], character: char) -> Vec<u32> {
        let moved = states.iter().filter_map(|&state| match self.states[state as usize] {
            State::Read(class, next) => includes(&self.classes[class], character).then_some(next),
            _ => None,
        });
        self.closure(moved.collect())
    }

    pub(crate) fn accepts(states: &[u32]) -> bool {
        states.first() == Some(&0)
    }

    pub(crate) fn matches(&self, text: &str) -> bool {
        Self::accepts(&text.chars().fold(self.start.clone(), |states, c| self.step(&states, c)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Schema,
    /// It adds anchors, groups that capture, and flags.
    XPath {
        dot_is_any: bool,
        skips_space: bool,
    },
}

/// XML Schema has no anchors, subtracts classes with `-[`, and has escapes of its own.
pub(crate) fn translate(source: &str, dialect: Dialect) -> Option<String> {
    let mut out = String::new();
    let mut characters = source.chars().peekable();
    // For each open class, whether a subtraction has closed its own part.
    let mut classes: Vec<bool> = Vec::new();
    while let Some(character) = characters.next() {
        let inside = !classes.is_empty();
        match character {
            '\\' => out += &escape(&mut characters)?,
            '[' if !inside || out.ends_with("]--") => {
                out += if characters.next_if_eq(&'^').is_some() { "[[^" } else { "[[" };
                classes.push(false);
            }
            ']' if inside => out += if classes.pop()? { "]" } else { "]]" },
            '-' if inside && characters.peek() == Some(&'[') => {
                *classes.last_mut()? = true;
                out += "]--";
            }
            '.' if !inside && matches!(dialect, Dialect::XPath { dot_is_any: true, .. }) => {
                out += "(?s:.)";
            }
            ' ' | '\t' | '\n' | '\r'
                if !inside && matches!(dialect, Dialect::XPath { skips_space: true, .. }) => {}
            '(' | '^' | '$' | ':' if !inside && dialect != Dialect::Schema => out.push(character),
            '.' if !inside => out += r"[^\n\r]",
            '(' if !inside => out += "(?:",
            '^' | '$' | '&' | '~' | '[' => out.extend(['\\', character]),
            ':' => out += r"\x3A",
            _ => out.push(character),
        }
    }
    Some(out)
}

fn escape(characters: &mut impl Iterator<Item = char>) -> Option<String> {
    let letter = characters.next()?;
    let class = match letter.to_ascii_lowercase() {
        's' => r" \t\n\r".to_owned(),
        'd' => r"\p{Nd}".to_owned(),
        'w' => r"[^\p{P}\p{Z}\p{C}]".to_owned(),
        'i' => format!("[_{NAME_START}]"),
        'c' => format!("[_{NAME_START}{NAME_REST}]"),
        'p' => {
            let name: String = characters.take_while(|&c| c != '}').collect();
            match name.strip_prefix("{Is") {
                Some(block) => {
                    let (_, first, last) = BLOCKS.iter().find(|known| known.0 == block)?;
                    format!(r"\x{{{first:X}}}-\x{{{last:X}}}")
                }
                None => format!(r"\p{name}}}"),
            }
        }
        _ if matches!(letter, 'n' | 'r' | 't') => return Some(format!(r"\{letter}")),
        _ => return letter.is_ascii_punctuation().then(|| format!(r"\x{:02X}", letter as u32)),
    };
    Some(format!("[{}{class}]", if letter.is_ascii_uppercase() { "^" } else { "" }))
}
