//! Reads the text of a query.

use crate::{Error, Form};
use finowl_model::limits::sparql::{BYTES, DOUBLINGS, NESTING, OPERATORS};
use finowl_model::ontology::Ontology;
use finowl_write::render::STANDARD_PREFIXES;
use oxrdf::NamedNode;
use spargebra::{Query, SparqlParser, algebra::GraphPattern};

/// The parser reads the argument of each of these twice, so its time doubles with their nesting.
const READ_TWICE: [&str; 5] = ["!", "REGEX", "REPLACE", "SUBSTR", "GROUP_CONCAT"];

pub(crate) fn top(query: &mut Query) -> &mut GraphPattern {
    let (Query::Select { pattern, .. }
    | Query::Ask { pattern, .. }
    | Query::Construct { pattern, .. }
    | Query::Describe { pattern, .. }) = query;
    pattern
}

/// A row that a LIMIT or an OFFSET would hide in another run is an answer there all the same.
pub(crate) fn without_slice(mut query: Query) -> Query {
    while let GraphPattern::Slice { inner, .. } = top(&mut query) {
        *top(&mut query) = std::mem::take(inner);
    }
    query
}

pub(crate) fn standard_iri((prefix, name): (&str, &str)) -> NamedNode {
    let known = STANDARD_PREFIXES.iter().find(|known| known.0 == prefix);
    NamedNode::new_unchecked([known.expect("a standard prefix").1, name].concat())
}

const REFUSED: [(&str, &str); 8] = [
    ("SERVICE", "queries are answered from the ontology alone"),
    ("FROM", "queries are answered from the ontology alone"),
    ("GRAPH", "an ontology has no named graphs"),
    ("DESCRIBE", "ask for CONSTRUCT WHERE { :name ?p ?o } instead"),
    ("INSERT", "a query cannot change the ontology"),
    ("DELETE", "a query cannot change the ontology"),
    ("LOAD", "a query cannot change the ontology"),
    ("CLEAR", "a query cannot change the ontology"),
];

/// A SELECT, ASK or CONSTRUCT query of SPARQL 1.1.
#[derive(Clone, Debug)]
pub struct Sparql {
    pub(crate) query: Query,
    /// Those that the query declares, then those of the ontology.
    pub(crate) prefixes: Vec<(String, String)>,
}

/// A run of name characters or a single sign, with its place. Strings, IRIs and comments are one
/// token each.
struct Token<'a> {
    text: &'a str,
    place: (usize, usize),
}

/// `PN_CHARS` of the grammar, and what is beyond ASCII but no space.
fn is_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_-".contains(c) || !c.is_ascii() && !c.is_whitespace()
}

/// The length of the prefixed name or the blank node label that starts the text. Either may have
/// dots and hyphens inside, and so any keyword.
fn prefixed_length(text: &str) -> Option<usize> {
    let colon = text.find(|c| !is_name(c) && c != '.')?;
    let (prefix, rest) = text.split_at(colon);
    let local = rest.strip_prefix(':').filter(|_| !prefix.ends_with('.'))?;
    let (mut length, mut is_escaped) = (0, false);
    for (at, c) in local.char_indices() {
        match c {
            _ if std::mem::take(&mut is_escaped) => length = at + c.len_utf8(),
            '\\' => is_escaped = true,
            '.' if at > 0 => {}
            '-' if at == 0 => break,
            _ if is_name(c) || ":%".contains(c) => length = at + c.len_utf8(),
            _ => break,
        }
    }
    Some(colon + 1 + length)
}

fn token_length(rest: &str) -> usize {
    let mut chars = rest.char_indices();
    let Some((_, first)) = chars.next() else { return 0 };
    let end = |found: Option<usize>| found.unwrap_or(rest.len());
    match first {
        '#' => end(rest.find(['\n', '\r'])),
        '<' => match rest[1..].find(|c: char| c <= ' ' || "<>\"{}|^`".contains(c)) {
            Some(close) if rest[1 + close..].starts_with('>') => close + 2,
            _ => 1,
        },
        '"' | '\'' => {
            let long = rest.as_bytes().starts_with(&[first as u8; 3]);
            let quote = &rest[..if long { 3 } else { 1 }];
            let mut escaped = false;
            let close = chars.skip(quote.len() - 1).find(|&(at, c)| {
                let plain = !std::mem::take(&mut escaped);
                escaped = plain && c == '\\';
                plain && rest[at..].starts_with(quote)
            });
            end(close.map(|(at, _)| at + quote.len()))
        }
        '\\' => end(chars.nth(1).map(|next| next.0)),
        '@' => end(chars.find(|&(_, c)| !is_name(c)).map(|next| next.0)),
        _ if first != '-' && is_name(first) || "?$:".contains(first) => {
            let may_be_prefixed = !first.is_ascii_digit() && !"?$".contains(first);
            let word = end(chars.find(|&(_, c)| !is_name(c) || c == '-').map(|next| next.0));
            may_be_prefixed.then(|| prefixed_length(rest)).flatten().unwrap_or(word)
        }
        _ => first.len_utf8(),
    }
}

/// With white space and comments.
fn all_tokens(mut rest: &str) -> impl Iterator<Item = Token<'_>> {
    let mut place = (1, 1);
    std::iter::from_fn(move || {
        let text;
        (text, rest) = rest.split_at(token_length(rest));
        let token = Token { text, place };
        for c in text.chars() {
            place = if c == '\n' { (place.0 + 1, 1) } else { (place.0, place.1 + 1) };
        }
        (!text.is_empty()).then_some(token)
    })
}

fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    all_tokens(text).filter(|token| !token.text.trim().is_empty() && !token.text.starts_with('#'))
}

/// The parser takes only one plain dot in a local name, where the grammar allows any number. Gives
/// the text with those dots escaped, and their places in the original.
fn with_escaped_dots(text: &str) -> (String, Vec<(usize, usize)>) {
    let (mut escaped, mut places) = (String::new(), Vec::new());
    for Token { text, place } in all_tokens(text) {
        let is_prefixed = text.starts_with(|c| c == ':' || c != '_' && is_name(c));
        let (mut is_local, mut last) = (false, ' ');
        for (offset, c) in text.chars().enumerate() {
            if is_local && c == '.' && last != '\\' {
                escaped.push('\\');
                places.push((place.0, place.1 + offset));
            }
            escaped.push(c);
            (is_local, last) = (is_local || is_prefixed && c == ':', c);
        }
    }
    (escaped, places)
}

fn at(token: &Token<'_>, message: String) -> Error {
    Error::Invalid { message, place: Some(token.place) }
}

/// All the tokens, or the fault at the first one that has any.
fn checked<'a>(tokens: impl Iterator<Item = Token<'a>>) -> Result<Vec<Token<'a>>, Error> {
    let mut all = Vec::new();
    // For each open bracket, the doublings that it lies under.
    let (mut brackets, mut doublings, mut operators) = (Vec::new(), 0, 0);
    for token in tokens {
        all.push(token);
        let token = &all[all.len() - 1];
        if let Some((word, why)) = REFUSED.iter().find(|r| r.0.eq_ignore_ascii_case(token.text)) {
            return Err(at(token, format!("{word} is not supported: {why}")));
        }
        match token.text {
            "{" | "(" | "[" => brackets.push(doublings),
            "}" | ")" | "]" => brackets.truncate(brackets.len().saturating_sub(1)),
            _ => {}
        }
        let is_word = |word: &&str| word.eq_ignore_ascii_case(token.text);
        if READ_TWICE.iter().any(is_word) {
            doublings += 1;
        } else if ["}", ")", "]", "&", "|", ",", "=", ".", ";", "/"].contains(&token.text) {
            doublings = brackets.last().copied().unwrap_or(0);
        }
        let signs = ["{", "|", "&", "/", "+", "-", "*", "!", ".", ";", ",", "AS", "FILTER"];
        operators += usize::from(signs.iter().any(is_word));
        if brackets.len() > NESTING {
            return Err(at(token, format!("the query nests more than {NESTING} brackets")));
        } else if doublings > DOUBLINGS {
            let names = READ_TWICE.join(", ");
            return Err(at(token, format!("the query nests more than {DOUBLINGS} of {names}")));
        } else if operators > OPERATORS {
            return Err(at(token, format!("the query has more than {OPERATORS} operators")));
        }
    }
    Ok(all)
}

impl Sparql {
    /// The ontology's prefixes and `owl`, `rdf`, `rdfs` and `xsd` need no declaration.
    pub fn parse(text: &str, ontology: &Ontology) -> Result<Self, Error> {
        if text.len() > BYTES {
            return Err(Error::invalid(format!("the query is longer than {BYTES} bytes")));
        }
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let tokens = checked(tokens(text))?;
        let declared = tokens.windows(3).filter(|w| w[0].text.eq_ignore_ascii_case("PREFIX"));
        let declared = declared.filter_map(|w| {
            Some((w[1].text.strip_suffix(':')?, w[2].text.strip_prefix('<')?.strip_suffix('>')?))
        });
        let own = ontology.prefixes.iter().map(|(name, iri)| (name.as_str(), iri.as_str()));
        let default = ontology.iri.as_ref().map(|iri| match iri.ends_with(['#', '/']) {
            true => iri.clone(),
            false => format!("{iri}#"),
        });
        let (mut parser, mut prefixes) = (SparqlParser::new(), Vec::<(String, String)>::new());
        let all = declared
            .chain(own)
            .chain(STANDARD_PREFIXES)
            .chain(default.as_deref().map(|iri| ("", iri)));
        for (name, iri) in all {
            if prefixes.iter().all(|known| known.0 != name) {
                parser = parser.clone().with_prefix(name, iri).unwrap_or(parser);
                prefixes.push((name.to_owned(), iri.to_owned()));
            }
        }
        let (text, escapes) = with_escaped_dots(text);
        match parser.parse_query(&text) {
            // The parser needs no space after the keyword, so it may have passed for a prefix.
            Ok(query) if query.dataset().is_some() => Err(Error::invalid("FROM is not supported")),
            Ok(query) => Ok(Self { query, prefixes }),
            Err(error) => Err(syntax_error(&error.to_string(), &escapes, &tokens, &prefixes)),
        }
    }

    pub fn form(&self) -> Form {
        match self.query {
            Query::Ask { .. } => Form::Ask,
            Query::Select { .. } => Form::Select,
            Query::Construct { .. } | Query::Describe { .. } => Form::Construct,
        }
    }
}

/// The parser reports `error at LINE:COLUMN: expected …`, with every character class that could follow.
fn syntax_error(
    report: &str,
    escapes: &[(usize, usize)],
    tokens: &[Token<'_>],
    prefixes: &[(String, String)],
) -> Error {
    let parts = report.strip_prefix("error at ").and_then(|rest| {
        let (line, rest) = rest.split_once(':')?;
        let (column, expected) = rest.split_once(": ")?;
        Some(((line.parse().ok()?, column.parse().ok()?), expected))
    });
    let Some((mut place, expected)): Option<((usize, usize), &str)> = parts else {
        return Error::invalid(report);
    };
    for escape in escapes {
        place.1 -= usize::from(escape.0 == place.0 && escape.1 < place.1);
    }
    let read = &tokens[..tokens.partition_point(|token| token.place <= place)];
    for token in
        read.iter().filter(|token| token.text.starts_with(|c: char| c.is_alphabetic() || c == ':'))
    {
        if let Some((name, _)) = token.text.split_once(':')
            && prefixes.iter().all(|known| known.0 != name)
        {
            return at(token, format!("the prefix {name}: is not declared"));
        }
    }
    // The parser's own checks are sentences, among alternatives that are quoted or in capitals.
    let alternatives = expected.trim_start_matches("expected ").trim_start_matches("one of ");
    let is_sentence =
        |text: &&str| text.starts_with(char::is_uppercase) && text.matches(' ').count() > 2;
    if let Some(sentence) = alternatives.split(", ").find(is_sentence) {
        return Error::Invalid { message: sentence.to_owned(), place: Some(place) };
    }
    match read.last() {
        None => Error::invalid("the query is empty"),
        Some(token) if read.len() == tokens.len() && !token.text.contains('}') => at(
            token,
            format!(
                "the query is not valid SPARQL, or ends too early, at `{}`",
                shortened(token.text)
            ),
        ),
        Some(token) => at(
            token,
            format!("the query is not valid SPARQL at or just before `{}`", shortened(token.text)),
        ),
    }
}

fn shortened(text: &str) -> String {
    text.chars().take(40).collect()
}
