//! Makes the budget hold even where the work does not poll it, as when it waits for input.

use crate::{Failure, Status, console, exit, helpers, output};
use finowl_model::budget::{Budget, Undecided};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// Only the pages that are used take memory.
pub const STACK: usize = 256 << 20;

const FAULT: &str = "finowl has a fault; please report it";
const TICK: Duration = Duration::from_millis(100);
/// The pauses start at this length, and double until they are a tick.
const FIRST_PAUSE: Duration = Duration::from_millis(5);

/// Runs the work, and ends the process with its result.
pub fn run(budget: Budget, work: impl FnOnce() -> Result<Status, Failure> + Send + 'static) -> ! {
    let (sender, receiver) = channel();
    let worker = std::thread::Builder::new().name("finowl".into()).stack_size(STACK);
    let report = move || {
        _ = sender.send(work());
        // A thread that ends hands back its memory, which would only hold up the exit.
        std::thread::park();
    };
    if worker.spawn(report).is_err() {
        exit(Err(Undecided::OutOfMemory.into()));
    }
    let (start, mut spent_since, mut pause) = (Instant::now(), None, FIRST_PAUSE);
    loop {
        match receiver.recv_timeout(pause) {
            Ok(result) => exit(result),
            Err(RecvTimeoutError::Timeout) => console::tick(),
            Err(_) => exit(Err(Undecided::Incomplete(FAULT.into()).into())),
        }
        helpers::start();
        pause = TICK.min(2 * pause);
        let Err(reason) = budget.spend(0) else {
            spent_since = None;
            continue;
        };
        // The work gets a moment to put together what it knows.
        let spent = *spent_since.get_or_insert_with(Instant::now);
        let grace = ((spent - start) / 10).clamp(Duration::from_secs(1), Duration::from_secs(5));
        if spent.elapsed() > grace && output::withhold() {
            exit(Err(reason.into()));
        }
    }
}
