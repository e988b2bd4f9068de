//! Runs the parsers of other crates on threads of their own.
//!
//! The calling thread cuts the text into pieces and builds the ontology, while the pieces are parsed
//! beside it. A parser that recurses gets a stack that suffices for the limit on nesting, and its
//! panic becomes an error.

use crate::error::{Error, Result};
use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, Scope};

/// The bytes of text after which a piece is cut.
pub(crate) const PIECE: usize = 1 << 15;

/// More parsers than this would wait for the calling thread.
const MOST: usize = 4;

const BROKE_DOWN: &str = "the parser broke down on this document";

/// Turns the panic of a parser into an error.
pub(crate) fn without_panic<T>(parse: impl FnOnce() -> T) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(parse))
        .map_err(|_| Error::new(BROKE_DOWN))
}

pub(crate) struct Workers<'s, 'e, State, Piece, Parsed> {
    scope: &'s Scope<'s, 'e>,
    stack: usize,
    parse: fn(&mut State, Piece) -> Parsed,
    count: usize,
    started: Vec<(Sender<Piece>, Receiver<Parsed>)>,
    /// The worker of each piece that is not yet taken back, in the order of the text.
    waiting: VecDeque<usize>,
}

impl<'s, 'e, State, Piece, Parsed> Workers<'s, 'e, State, Piece, Parsed>
where
    State: Default + 's,
    Piece: Send + 's,
    Parsed: Send + 's,
{
    /// Each worker calls `parse` with a state of its own, on a stack of this many bytes.
    /// With `threads` at 0 there is a worker for each core.
    pub(crate) fn new(
        scope: &'s Scope<'s, 'e>,
        threads: usize,
        stack: usize,
        parse: fn(&mut State, Piece) -> Parsed,
    ) -> Self {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let count = if threads == 0 { cores() } else { threads }.min(MOST);
        Self { scope, stack, parse, count, started: Vec::new(), waiting: VecDeque::new() }
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// Gives a piece to the worker of this number, which is below [`Self::count`].
    pub(crate) fn give(&mut self, worker: usize, piece: Piece) -> Result<()> {
        while self.started.len() <= worker {
            let ((to_worker, pieces), (results, from_worker)) = (channel(), channel());
            let parse = self.parse;
            let work = move || {
                let mut state = State::default();
                pieces.into_iter().try_for_each(|piece| results.send(parse(&mut state, piece)))
            };
            // A panic ends the worker, and `take` reports that.
            let work = move || _ = without_panic(work);
            let thread = thread::Builder::new().name("finowl-parser".into()).stack_size(self.stack);
            let started = thread.spawn_scoped(self.scope, work);
            started.map_err(|e| Error::new(format!("no thread for the parser can start: {e}")))?;
            self.started.push((to_worker, from_worker));
        }
        _ = self.started[worker].0.send(piece);
        self.waiting.push_back(worker);
        Ok(())
    }

    /// Waits for the first piece that is not yet taken back.
    pub(crate) fn take(&mut self) -> Result<Option<Parsed>> {
        let parsed = self.waiting.pop_front().map(|worker| self.started[worker].1.recv());
        parsed.transpose().map_err(|_| Error::new(BROKE_DOWN))
    }

    /// Like [`Self::take`], but only once the workers have enough in hand.
    pub(crate) fn take_surplus(&mut self) -> Result<Option<Parsed>> {
        if self.waiting.len() > 4 * self.count { self.take() } else { Ok(None) }
    }
}
