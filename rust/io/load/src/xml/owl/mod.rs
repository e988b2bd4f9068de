//! [OWL/XML](https://www.w3.org/TR/owl2-xml-serialization/), parsed by horned-owl.
//!
//! The [`guard`] cuts the document into small ones in a plain form, which are parsed side by side.

mod guard;
mod operands;

use crate::builder::Builder;
use crate::error::{Error, Result, printable};
use crate::text::Text;
use crate::workers::{PIECE, Workers, without_panic};
use crate::xml::Feed;
use guard::{Guard, Piece};
use horned_owl::error::{HornedError, Location};
use horned_owl::io::{ParserConfiguration, StreamComponent, owx};
use horned_owl::model::{ArcStr, Build, Component};
use std::cell::Cell;

/// horned-owl recurses over nested expressions.
const STACK: usize = 64 << 20;

/// Elements nested no deeper than this can be parsed on any stack.
const SHALLOW: usize = 10;

pub(crate) fn read(builder: &mut Builder<'_>, text: &mut Text<'_>) -> Result<()> {
    let line = Cell::new(0);
    let mut feed = Feed::new(text, &line)?;
    let result = std::thread::scope(|scope| {
        let mut reader = quick_xml::Reader::from_reader(&mut feed);
        let (mut guard, mut buffer) = (Guard::default(), Vec::new());
        let mut workers = Workers::new(scope, builder.options.threads, STACK, parse);
        let (mut pieces, mut last) = (0, None);
        let end = loop {
            buffer.clear();
            reader.config_mut().trim_text_start = !guard.wants_text();
            let event = reader.read_event_into(&mut buffer).map_err(|error| error.to_string());
            let has_more =
                event.and_then(|event| guard.event(event, line.get(), &mut builder.document));
            if has_more != Ok(true) && guard.depth() <= SHALLOW {
                // This thread would only wait, and a small document needs no other.
                last = Some(without_panic(|| parse(&mut (), guard.cut())));
            } else if has_more != Ok(true) || guard.ready() >= PIECE {
                workers.give(pieces % workers.count(), guard.cut())?;
                pieces += 1;
            }
            if has_more != Ok(true) {
                break has_more.map_err(|cause| Error::on_line(line.get(), 0, cause));
            } else if let Some(parsed) = workers.take_surplus()? {
                deliver(parsed, builder)?;
            }
        };
        // An error of the parser stands before that of the guard.
        while let Some(parsed) = workers.take()? {
            deliver(parsed, builder)?;
        }
        if let Some(parsed) = last {
            deliver(parsed?, builder)?;
        }
        if let Some(line) = guard.empty_list {
            builder.warn(Error::on_line(line, 0, crate::functional::EMPTY_LIST));
        }
        end.map(drop)
    });
    feed.finish(result)
}

/// Each axiom with its line.
type Parsed = Result<Vec<(Component<ArcStr>, usize)>>;

fn parse((): &mut (), piece: Piece) -> Parsed {
    let build = Build::<ArcStr>::new();
    let reader = owx::reader::Reader::new(piece.text.as_bytes(), ParserConfiguration::new(&build));
    let mut components = Vec::with_capacity(piece.axioms.len());
    // The first item is the header, which is empty.
    for item in reader.skip(1) {
        let line = piece.axioms.get(components.len()).copied().unwrap_or(0);
        match item {
            Ok(StreamComponent::Component(axiom)) => components.push((axiom.component, line)),
            Ok(StreamComponent::Prefix(..)) => {}
            Err(HornedError::ValidityError(cause, Location::BytePosition(at))) => {
                return Err(Error::on_line(piece.line_before(at as usize), 0, printable(&cause)));
            }
            Err(error) => return Err(Error::on_line(line, 0, printable(&error.to_string()))),
        }
    }
    if components.len() != piece.axioms.len() {
        let line = piece.axioms.first().copied().unwrap_or(0);
        return Err(Error::on_line(line, 0, "the parser miscounted the axioms from here on"));
    }
    Ok(components)
}

fn deliver(parsed: Parsed, builder: &mut Builder<'_>) -> Result<()> {
    parsed?.into_iter().try_for_each(|(component, line)| {
        builder.step()?;
        builder.line = line;
        crate::horned::add(builder, &component).map_err(|cause| Error::on_line(line, 0, cause))
    })
}
