//! The lines between classes: `A "1" *-- "2..4" B : label`.

use super::cursor::{Cursor, Name, is_in_name, split_braces, without_stereotypes};
use super::{Dialect, Link, Reader, id};
use crate::diagram::{Association, End, Generalisation, Metaclass, Target};
use crate::multiplicity::Multiplicity;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Head {
    #[default]
    None,
    Arrow,
    Triangle,
    Composition,
    /// It does not bear on instances, as a hollow diamond or a cross does not.
    Decoration,
    /// The line joins a class to one that is nested in it, or to a lollipop.
    NoAssociation,
    /// A multiplicity in the crow's foot notation: whether it has a least and a greatest of 1.
    Foot(bool, bool),
}

/// Each head as it is written on the left and on the right. A longer one stands before its start.
const HEADS: [(&str, &str, Head); 15] = [
    ("<|", "|>", Head::Triangle),
    ("^", "^", Head::Triangle),
    ("||", "||", Head::Foot(true, true)),
    ("|o", "o|", Head::Foot(false, true)),
    ("}|", "|{", Head::Foot(true, false)),
    ("}o", "o{", Head::Foot(false, false)),
    ("}", "{", Head::Foot(false, false)),
    ("<<", ">>", Head::Arrow),
    ("<", ">", Head::Arrow),
    ("*", "*", Head::Composition),
    ("o", "o", Head::Decoration),
    ("x", "x", Head::Decoration),
    ("#", "#", Head::Decoration),
    ("+", "+", Head::NoAssociation),
    ("()", "()", Head::NoAssociation),
];

#[derive(Clone, Copy)]
enum Operand<'t> {
    Class(Name<'t>),
    /// The association between two classes.
    Pair([Name<'t>; 2]),
}

#[derive(Clone, Copy, Default)]
struct Side<'t> {
    head: Head,
    /// What is quoted beside the line.
    texts: [&'t str; 2],
    qualifier: Option<&'t str>,
}

struct Relation<'t> {
    operands: [Operand<'t>; 2],
    sides: [Side<'t>; 2],
    /// The line without its heads.
    body: &'t str,
    label: &'t str,
}

fn operand<'t>(cursor: &mut Cursor<'t>) -> Option<Operand<'t>> {
    if !cursor.eat("(") {
        return cursor.name().map(Operand::Class);
    }
    let (first, _, second) = (cursor.name()?, cursor.eat(",").then_some(())?, cursor.name()?);
    cursor.eat(")").then_some(Operand::Pair([first, second]))
}

/// `"text"`, or `"multiplicity"/"role"`.
fn texts<'t>(cursor: &mut Cursor<'t>) -> [&'t str; 2] {
    let first = cursor.quoted().unwrap_or("");
    let role = cursor.eat("/").then(|| cursor.name()).flatten();
    [first, role.map_or("", |name| name.text)]
}

/// The length of the dashes or dots that start the text, with a style and a direction among them.
fn body_length(text: &str) -> Option<usize> {
    let strokes = ['-', '.', '='];
    let mut rest = text.strip_prefix(strokes)?.trim_start_matches(strokes);
    for _ in 0..2 {
        let word = &rest[..rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())];
        let is_direction = ["left", "right", "up", "down"].iter().any(|all| all.starts_with(word));
        if let Some((_, after)) = rest.strip_prefix('[').and_then(|style| style.split_once(']')) {
            rest = after.trim_start_matches(strokes);
        } else if is_direction
            && rest[word.len()..].starts_with(['-', '.', '=', '[', '>', '|', '*'])
        {
            rest = rest[word.len()..].trim_start_matches(strokes);
        }
    }
    Some(text.len() - rest.len())
}

fn parse(mut cursor: Cursor<'_>) -> Option<Relation<'_>> {
    let (first, [mut left, mut right]) = (operand(&mut cursor)?, [Side::default(); 2]);
    left.qualifier = cursor.between("[", "]");
    left.texts = texts(&mut cursor);
    // Mermaid lets blanks stand between the heads and the line.
    left.head = HEADS.iter().find(|head| cursor.eat(head.0)).map_or(Head::None, |head| head.2);
    let body = cursor.advance(body_length(cursor.rest)?);
    let is_head = |&&(_, mark, _): &&(&str, &str, Head)| match cursor.rest.strip_prefix(mark) {
        // A letter may also start the name of the class, or be that name.
        Some(rest) if mark.ends_with(is_in_name) => {
            !rest.starts_with(is_in_name)
                && !matches!(rest.trim_start().chars().next(), None | Some(':'))
        }
        found => found.is_some(),
    };
    if let Some(&(_, mark, head)) = HEADS.iter().find(is_head) {
        cursor.advance(mark.len());
        right.head = head;
    }
    let mut ahead = cursor;
    let quoted = texts(&mut ahead);
    right.qualifier = ahead.between("[", "]");
    // The last quoted text is the name of the class.
    if ahead.rest.starts_with(|c| is_in_name(c) || "\"“`(".contains(c)) {
        (cursor, right.texts) = (ahead, quoted);
    }
    let second = operand(&mut cursor)?;
    while cursor.between("<<", ">>").is_some() || cursor.between("[[", "]]").is_some() {}
    if cursor.rest.starts_with('#') {
        // A colour or a style, which may hold colons.
        let word = cursor.rest.split_whitespace().next().unwrap_or("");
        cursor.advance(word.trim_end_matches(':').len());
    }
    let relation =
        |label| Relation { operands: [first, second], sides: [left, right], body, label };
    (cursor.eat(":") || cursor.rest.is_empty()).then(|| relation(cursor.rest))
}

/// Whether the line is a relation that no other kind of diagram has.
pub(super) fn is_between_classes(line: &str) -> bool {
    parse(Cursor { rest: line, dialect: Dialect::PlantUml }).is_some_and(
        |Relation { sides, .. }| {
            let is_telling = |side: &Side<'_>| {
                !side.texts[0].is_empty()
                    || matches!(side.head, Head::Triangle | Head::Composition | Head::Foot(..))
            };
            sides.iter().any(is_telling) || sides.iter().all(|side| side.head != Head::Arrow)
        },
    )
}

impl Reader<'_> {
    pub(super) fn relation(&mut self, cursor: Cursor<'_>) -> bool {
        let Some(relation) = parse(cursor) else { return false };
        let place = self.place;
        match relation.operands {
            [Operand::Class(a), Operand::Class(b)] => {
                let classes = [self.mention(a), self.mention(b)];
                self.join(classes, &relation);
            }
            [Operand::Pair(pair), Operand::Class(class)]
            | [Operand::Class(class), Operand::Pair(pair)] => {
                let (pair, class) = (pair.map(|name| self.mention(name)), self.mention(class));
                if self.diagram.classifiers[class].metaclass != Metaclass::Foreign {
                    self.links.push(Link { pair, class, place });
                }
                if relation.sides.iter().any(|side| side.texts != ["", ""]) {
                    self.diagram
                        .skip(place, "a multiplicity at an association class is not translated");
                }
            }
            _ => self.diagram.skip_constraint(place, cursor.rest),
        }
        true
    }

    fn join(&mut self, classes: [usize; 2], relation: &Relation<'_>) {
        let (place, heads) = (self.place, relation.sides.map(|side| side.head));
        if relation.body.contains("hidden") || heads.contains(&Head::NoAssociation) {
            return;
        }
        let label = without_stereotypes(&relation.label.replace("\\n", " "));
        let (label, constraints) = split_braces(&label);
        let is_foot = heads.iter().any(|head| matches!(head, Head::Foot(..)));
        if heads.contains(&Head::Triangle) || relation.body.contains('.') && !is_foot {
            for index in (0..2).filter(|&index| heads[index] == Head::Triangle) {
                let (specific, general) = (id(classes[1 - index]), id(classes[index]));
                self.diagram.generalisations.push(Generalisation {
                    specific,
                    general,
                    place,
                    id: String::new(),
                });
            }
            if !constraints.is_empty() {
                self.diagram.skip_constraint(place, relation.label);
            } else if relation.sides.iter().any(|side| Multiplicity::parse(side.texts[0]).is_some())
            {
                let text =
                    "a dependency or a generalisation has no multiplicities; these are ignored";
                self.diagram.warnings.push(self.diagram.remark(place, text));
            }
            return;
        }
        let mut ends = [0, 1].map(|index| self.end(classes[index], relation.sides[index]));
        // A qualifier is drawn at one class, and divides the objects at the other.
        ends[0].is_qualified = relation.sides[1].qualifier.is_some();
        ends[1].is_qualified = relation.sides[0].qualifier.is_some();
        let is_backwards = label.starts_with('<') || label.ends_with('<');
        let is_forwards = label.starts_with('>') || label.ends_with('>');
        if is_backwards || !is_forwards && heads[0] == Head::Arrow && heads[1] != Head::Arrow {
            ends.swap(0, 1);
        }
        self.properties(&mut ends[1], &constraints);
        let mut name = label.trim_matches(['<', '>', '"', ' ']);
        if name
            .split_whitespace()
            .any(|word| word.contains(['*', '.', '1']) && Multiplicity::parse(word).is_some())
        {
            let cause = "a multiplicity in the label belongs to no end; quote it beside its class";
            self.diagram.skip(place, cause);
            name = "";
        }
        let (name, ends) = (name.into(), ends.into());
        self.diagram.associations.push(Association { name, ends, place, ..Association::default() });
    }

    fn end(&mut self, class: usize, side: Side<'_>) -> End {
        let (target, is_whole) = (Target::Element(id(class)), side.head == Head::Composition);
        let mut end = End { target, is_whole, place: self.place, ..End::default() };
        if let Head::Foot(has_least, has_most) = side.head {
            end.multiplicity = Multiplicity::written(has_least.into(), has_most.then_some(1));
        }
        if side.qualifier.and_then(Multiplicity::parse).is_some() {
            let cause = "square brackets hold a qualifier; put a multiplicity in quotes";
            self.diagram.skip(self.place, cause);
        }
        for text in side.texts {
            let text = text.replace("\\n", " ").replace("\\l", " ").replace("\\r", " ");
            let (text, properties) = split_braces(&text);
            self.properties(&mut end, &properties);
            let (role, multiplicity) = role_and_multiplicity(&text);
            if !role.is_empty() {
                end.name = role.trim_matches(['+', '-', '#', '~', '/', ' ', ':', '(', ')']).into();
            }
            if !multiplicity.is_empty() {
                end.multiplicity = self.diagram.multiplicity(self.place, multiplicity);
            }
        }
        end
    }
}

/// Splits what is quoted at an end. What may be a multiplicity is never taken for a role.
fn role_and_multiplicity(text: &str) -> (&str, &str) {
    let is_multiplicity = |text: &str| Multiplicity::parse(text).is_some();
    let is_numeric = |word: &str| {
        let mut parts = word.split(|c: char| !c.is_alphabetic() && !c.is_numeric() && c != '_');
        word.contains('*')
            || word.contains("..")
            || parts.any(|part| part.starts_with(char::is_numeric))
            || word.split(' ').any(|part| part.len() > 1 && is_multiplicity(part))
    };
    let is_role = |text: &str| {
        let word = text.trim_matches(['+', '-', '#', '~', '/', ' ', ':', '(', ')']).to_lowercase();
        let relative = [
            "max", "min", "maximum", "minimum", "most", "least", "upto", "over", "under", "about",
            "plus",
        ];
        word.starts_with(char::is_alphabetic)
            && word.chars().all(is_in_name)
            && !relative.contains(&&*word)
            && !is_multiplicity(&word)
    };
    let role_first =
        text.split_once(' ').filter(|&(role, rest)| is_role(role) && is_multiplicity(rest));
    let role_last =
        text.rsplit_once(' ').filter(|&(rest, role)| is_role(role) && is_multiplicity(rest));
    match role_first.or(role_last.map(|(rest, role)| (role, rest))) {
        _ if is_multiplicity(text) => ("", text),
        Some(parts) => parts,
        None if is_numeric(text) => ("", text),
        None => (text, ""),
    }
}
