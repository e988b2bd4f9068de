//! The [OWL 2 datatype map](https://www.w3.org/TR/owl2-syntax/#Datatype_Maps), with the dates,
//! times and durations of XML Schema.
//!
//! A literal denotes a [`Value`], and a data range a [`ValueSet`]. A [`Partition`] cuts the data
//! domain into the regions that some sets tell apart, and knows the size of each. [`DataSolver`]
//! counts over those regions, so no value space is ever listed.
//!
//! ```
//! use finowl_datatypes::{Value, XSD};
//!
//! let value = |lexical, name| Value::parse(lexical, &format!("{XSD}{name}"), "");
//! assert_eq!(value("1.0", "decimal"), value("+01", "byte"));
//! assert_ne!(value("1.0", "decimal"), value("1.0", "double"));
//! ```

mod bans;
mod built_in;
mod cells;
mod counting;
mod defaults;
mod map;
mod number;
mod partition;
mod pattern;
mod ranges;
mod reading;
mod runs;
mod set;
mod solver;
mod strings;
mod supply;
mod swrl;
mod table;
mod time;
mod unknown;
mod value;
mod warnings;
mod xml;

pub use bans::Bans;
pub use map::Datatypes;
pub use number::Number;
pub use partition::{INFINITE, Partition, Region};
pub use set::ValueSet;
pub use solver::{DataSolver, DataVerdict, is_open_reading, open_memberships, open_reading};
pub use supply::Supply;
pub use swrl::Operator;
pub use time::{Duration, Moment};
pub use value::{Value, Written, XSD};
pub use warnings::{is_within_limits, warnings};
