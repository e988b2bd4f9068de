//! The built-ins on strings.

use super::arithmetic::as_double;
use super::{Computed, MAX_TEXT, Refusal, TOO_LARGE};
use crate::pattern::{Dialect, translate};
use crate::reading::Cache;
use crate::value::Value;
use finowl_model::limits::datatypes::MAX_PATTERNS;
use regex::{Captures, Regex, RegexBuilder};
use std::sync::{Arc, LazyLock};

const BAD_PATTERN: Refusal = "a pattern or flag that is malformed or not supported";

/// By pattern and flags.
type Compiled = Cache<(String, String), Option<Arc<Regex>>>;

fn texts(values: &[Value]) -> Option<Vec<&str>> {
    values.iter().map(Value::text).collect()
}

/// `flags` is the optional last argument.
fn regex(pattern: &str, flags: &[&str]) -> Result<Arc<Regex>, Refusal> {
    static COMPILED: LazyLock<Compiled> = LazyLock::new(|| Cache::new(MAX_PATTERNS));
    let compiled = COMPILED.get((pattern.to_owned(), flags.concat()), |(pattern, flags)| {
        flags.chars().all(|flag| "smixq".contains(flag)).then_some(())?;
        let dialect =
            Dialect::XPath { dot_is_any: flags.contains('s'), skips_space: flags.contains('x') };
        let source =
            if flags.contains('q') { regex::escape(pattern) } else { translate(pattern, dialect)? };
        let mut builder = RegexBuilder::new(&source);
        builder.case_insensitive(flags.contains('i')).multi_line(flags.contains('m'));
        builder.build().ok().map(Arc::new)
    });
    compiled.ok_or(BAD_PATTERN)
}

fn separator(pattern: &str, flags: &[&str]) -> Result<Arc<Regex>, Refusal> {
    Some(regex(pattern, flags)?)
        .filter(|regex| !regex.is_match(""))
        .ok_or("a pattern that matches the empty string")
}

pub(super) fn test(name: &str, arguments: &[Value]) -> Result<bool, Refusal> {
    let Some(all) = texts(arguments) else { return Ok(false) };
    let (a, b) = (all[0], all[1]);
    Ok(match name {
        "contains" => a.contains(b),
        "containsIgnoreCase" => a.to_lowercase().contains(&b.to_lowercase()),
        "startsWith" => a.starts_with(b),
        "endsWith" => a.ends_with(b),
        "matches" => regex(b, &all[2..])?.is_match(a),
        _ => a.to_lowercase() == b.to_lowercase(),
    })
}

pub(super) fn tokens(operands: &[Value]) -> Result<Vec<Value>, Refusal> {
    let Some(all) = texts(operands).filter(|all| !all[0].is_empty()) else { return Ok(Vec::new()) };
    Ok(separator(all[1], &all[2..])?
        .split(all[0])
        .map(|token| Value::String(token.into()))
        .collect())
}

pub(super) fn compute(name: &str, operands: &[Value]) -> Computed {
    let text = match (name, texts(operands)) {
        ("stringConcat", _) => {
            operands.iter().map(|value| Some(value.written()?.lexical)).collect()
        }
        ("substring", _) => substring(operands),
        (_, None) => None,
        ("stringLength", Some(all)) => {
            return Ok(Some(Value::Number((all[0].chars().count() as i64).into())));
        }
        ("resolveURI", Some(all)) => {
            let resolved = oxiri::Iri::parse(all[1]).and_then(|base| base.resolve(all[0]));
            return Ok(resolved.ok().map(|uri| Value::Uri(uri.as_str().into())));
        }
        ("replace", Some(all)) => Some(replace(&all)?),
        (_, Some(all)) => Some(rewrite(name, &all)),
    };
    Ok(text.map(|text: String| Value::String(text.into())))
}

fn rewrite(name: &str, all: &[&str]) -> String {
    let text = all[0];
    match name {
        "upperCase" => text.to_uppercase(),
        "lowerCase" => text.to_lowercase(),
        "substringBefore" => text.split_once(all[1]).map_or("", |halves| halves.0).to_owned(),
        "substringAfter" => text.split_once(all[1]).map_or("", |halves| halves.1).to_owned(),
        "translate" => (text.chars())
            .filter_map(|own| match all[1].chars().position(|listed| listed == own) {
                Some(at) => all[2].chars().nth(at),
                None => Some(own),
            })
            .collect(),
        _ => text.split_ascii_whitespace().collect::<Vec<_>>().join(" "),
    }
}

/// Characters are counted from 1.
fn substring(operands: &[Value]) -> Option<String> {
    let rounded = |value| Some((as_double(value)? + 0.5).floor());
    let start = rounded(&operands[1])?;
    let end =
        operands.get(2).map_or(Some(f64::INFINITY), |length| Some(start + rounded(length)?))?;
    let numbered = operands[0].text()?.chars().zip(1u32..);
    Some(numbered.filter(|&(_, at)| (start..end).contains(&at.into())).map(|own| own.0).collect())
}

fn replace(all: &[&str]) -> Result<String, Refusal> {
    let (text, template, flags) = (all[0], all[2], &all[3..]);
    let is_verbatim = flags.concat().contains('q');
    let (mut out, mut done) = (String::new(), 0);
    for groups in separator(all[1], flags)?.captures_iter(text) {
        let whole = groups.get(0).expect("the whole match").range();
        out += &text[done..whole.start];
        done = whole.end;
        if is_verbatim {
            out += template
        } else {
            expand(template, &groups, &mut out)?
        }
        (out.len() <= MAX_TEXT).then_some(()).ok_or(TOO_LARGE)?;
    }
    Ok(out + &text[done..])
}

/// `$n` takes as many digits as name a group, and a backslash escapes `$` or itself.
fn expand(template: &str, groups: &Captures<'_>, out: &mut String) -> Result<(), Refusal> {
    const MALFORMED: Refusal = "a malformed replacement";
    let mut rest = template.chars().peekable();
    while let Some(character) = rest.next() {
        match character {
            '\\' => out.push(rest.next_if(|next| matches!(next, '\\' | '$')).ok_or(MALFORMED)?),
            '$' => {
                let digit = |character: &char| Some(character.to_digit(10)? as usize);
                let mut group = rest.next().as_ref().and_then(digit).ok_or(MALFORMED)?;
                while let Some(longer) = rest.peek().and_then(digit).map(|next| group * 10 + next)
                    && longer < groups.len()
                {
                    group = longer;
                    rest.next();
                }
                *out += groups.get(group).map_or("", |group| group.as_str());
                (out.len() <= MAX_TEXT).then_some(()).ok_or(TOO_LARGE)?;
            }
            _ => out.push(character),
        }
    }
    Ok(())
}
