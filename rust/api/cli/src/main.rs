//! The `finowl` command.
//!
//! The work runs on a thread with a large stack, and the main thread [watches](watchdog) it. The
//! process ends without freeing what it holds, which would take a good part of a run.

mod arguments;
mod commands;
mod console;
mod fetch;
mod helpers;
mod memory;
mod output;
mod session;
mod setup;
mod watchdog;

use arguments::{Arguments, Command, Options};
use clap::{Args, CommandFactory, FromArgMatches, Subcommand};
use finowl_model::budget::{Budget, Undecided};
use setup::Setup;
use std::path::PathBuf;

/// Why a command has no answer.
enum Failure {
    /// Bad usage or input.
    Input(String),
    Undecided(Undecided),
}

impl From<Undecided> for Failure {
    fn from(reason: Undecided) -> Self {
        Self::Undecided(reason)
    }
}

impl From<finowl_load::Error> for Failure {
    fn from(error: finowl_load::Error) -> Self {
        match error {
            finowl_load::Error::Undecided(reason) => Self::Undecided(reason),
            input => Self::Input(input.to_string()),
        }
    }
}

/// The exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Decided = 0,
    /// `lint` found a fault.
    Faulty = 1,
    BadInput = 2,
    Undecided = 3,
}

fn main() {
    let arguments = parse_one_command().unwrap_or_else(parse);
    let options = &arguments.options;
    let mut budget = Budget::default();
    if let Some(time) = options.timeout {
        budget = budget.with_timeout(time);
    }
    if let Some(bytes) = options.memory.or_else(memory::default_limit) {
        budget = budget.with_memory(bytes);
    }
    if let Some(observer) = console::start(options.quiet, options.verbose) {
        budget = budget.with_observer(observer);
    }
    if arguments.command.gives_verdict() && options.output.is_none() {
        output::expect_verdict();
    }
    watchdog::run(budget.clone(), move || commands::run(&arguments, budget));
}

/// Reads a correct command line that starts with its command. Preparing all commands, each with a
/// copy of the options, takes as long as classifying a small ontology.
fn parse_one_command() -> Option<Arguments> {
    let all = Command::augment_subcommands(clap::Command::new("finowl"));
    let command = all.find_subcommand(std::env::args_os().nth(1)?)?.clone();
    let program = Options::augment_args(clap::Command::new("finowl")).subcommand(command);
    let matches = program.disable_help_subcommand(true).try_get_matches();
    Arguments::from_arg_matches(&matches.ok()?).ok()
}

/// Carries out the commands that need no ontology, and returns the others.
fn parse() -> Arguments {
    let mut program = Setup::augment_subcommands(Arguments::command());
    let matches = program.clone().get_matches();
    if let Ok(setup) = Setup::from_arg_matches(&matches) {
        exit(setup.run(program, matches.get_one::<PathBuf>("output").map(PathBuf::as_path)));
    }
    Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.format(&mut program).exit())
}

fn exit(result: Result<Status, Failure>) -> ! {
    let status = result.unwrap_or_else(|failure| match failure {
        Failure::Input(message) => {
            console::error(&message);
            Status::BadInput
        }
        Failure::Undecided(reason) => {
            output::give_up();
            console::undecided(&reason.to_string());
            Status::Undecided
        }
    });
    console::finish();
    memory::exit_at_once(status)
}
