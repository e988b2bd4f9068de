//! Every tuning number of the reasoner, with its reason.
//!
//! None of them can turn a yes into a no. They decide how fast an answer comes and, where no complete
//! procedure applies, whether it comes before the scheduler gives up.

pub mod scheduler {
    /// What a step is meant to cost. It converts the user's time limit into steps.
    pub const STEPS_PER_SECOND: u64 = 1_000_000;
    /// One round of a loop that does not count its own work.
    pub const STEPS_PER_CHECK: u64 = 4;
    /// The first turn of an engine: enough for most questions, and too short for a person to notice.
    pub const FIRST_ALLOWANCE: u64 = 25_000;
    /// Added to that for each atom, individual and edge, so that a first model fits in one turn.
    pub const STEPS_PER_ITEM: u64 = 20;
    /// What a person will wait for an `unknown`, where no engine is certain to end.
    pub const PATIENCE: u64 = 2 * STEPS_PER_SECOND;
    /// Another thread needs engines of its own, so it joins only for more work than this.
    pub const WORTH_A_THREAD: u64 = 20_000;
}

pub mod normalise {
    /// A search for a state that the others make up gives up after so many sets, and keeps the state.
    pub const UNION_SETS: usize = 200;
    /// The literals that lifting tells elements apart by. Its cells use the first few.
    pub const FEATURES: usize = 256;
    /// The most paths of one restriction that a stronger theory gives disjoint ends.
    pub const DISTINCT_ENDS: u32 = 256;
    /// Comparing states takes quadratic time, so larger automata are not minimised.
    pub const DETERMINISTIC_STATES: usize = 600;
    /// How often an irregular role hierarchy is unfolded. What is left is reported as a gap.
    pub const UNFOLDINGS: usize = 5;
    /// Automata can grow exponentially with the hierarchy. A part beyond this is reported as a gap.
    pub const MAX_STATES: usize = 50_000;
    /// An unfolding that gives an automaton more states than this is the last.
    pub const RECURSIVE_STATES: usize = 64;
    /// The most atoms that divide up the count of one restriction. Each is a choice.
    pub const SLOTS: u32 = 12;
    /// One clause of nominals costs the square of its length, so a longer extent becomes a tree.
    pub const WIDE_ENUMERATION: usize = 1024;
    /// The children of a node in that tree.
    pub const GROUP: usize = 32;
}

pub mod datatypes {
    /// A cache is emptied when it holds this many entries.
    pub const MAX_CACHED: usize = 20_000;
    /// Minimising a clash solves it once for each constraint, so only this many are tried.
    pub const MAX_MINIMISED: usize = 64;
    /// Up to so many constraints are counted as they are. For more, a table of all ranges pays.
    pub const FEW_CONSTRAINTS: usize = 8;
    /// After so many rounds, each of which counts one more constraint exactly, all its rivals join.
    pub const CAREFUL_ROUNDS: usize = 6;
    /// The steps for work that may be left undone: minimising a clash, refuting under unknown
    /// datatypes, and counting values for the saturation, which leaves hard cases to the tableau.
    pub const BRIEF_ATTEMPT: u64 = 500_000;
    /// The values of one individual that are written out for keys and rules, which try each.
    pub const MAX_WITNESSES: usize = 10_000;
    /// The unknown datatypes at one element. All their combinations are listed.
    pub const MAX_UNKNOWNS: usize = 6;
    /// The states of one pattern. Nested repetitions multiply, so a short one can fill the memory.
    pub const MAX_STATES: usize = 20_000;
    /// The transitions of the product of patterns, which can be exponential, and the additions that
    /// count its words. The profile promises nothing for ranges beyond these.
    pub const MAX_TRANSITIONS: usize = 200_000;
    pub const MAX_WORK: usize = 50_000_000;
    /// The longest string and the longest binary value that are made up for a model.
    pub const MAX_WITNESS_LENGTH: u64 = 10_000;
    pub const MAX_OCTETS: u64 = 1 << 20;
    /// The longest bound on a duration. Each month up to it is a cell.
    pub const MAX_MONTHS: i128 = 24_000;
    /// Arithmetic on longer numerals could not be cancelled in time.
    pub const MAX_DIGITS: usize = 5000;
    /// Bounds the size of a defined datatype with the definitions that it uses written out.
    pub const MAX_LEAVES: usize = 100_000;
    /// Definitions are expanded by recursion, so their depth is bounded too.
    pub const MAX_DEFINITION_DEPTH: usize = 200;
    /// Rules that feed on their own results stop at values of this size.
    pub const MAX_BITS: u64 = 16_000;
    pub const MAX_TEXT: usize = 1 << 20;
    /// The compiled patterns of rules that are kept. Each can take megabytes.
    pub const MAX_PATTERNS: usize = 256;
}

pub mod check {
    /// The partial matches that are remembered to lead nowhere. It bounds only memory.
    pub const MAX_REMEMBERED: usize = 1 << 20;
}

pub mod linear {
    /// The cutting planes that are tried before a fraction is rounded by cases.
    pub const CUTS_AT_ONCE: usize = 2;
    /// Each plane that builds on others has larger numbers, so one branch gets no more than these.
    pub const CUTS_ON_A_BRANCH: usize = 12;
    /// A system with more rows is first solved in a way that gives no refutation.
    pub const LARGE: usize = 200;
    /// The branches that the search for an integer point may take before it turns to a surer method.
    pub const BRANCHES: usize = 200;
    /// How often a large system may raise one variable without a pivot. More lets cycles of rows climb.
    pub const RAISES: u8 = 3;
    /// An entry of a table costs a product and a sum of small fractions.
    pub const ENTRIES_PER_STEP: usize = 16;
}

pub mod horn {
    /// The contexts that are evaluated against one state of the store.
    pub const BATCH: usize = 2048;
    /// From this depth on, a class is held as what it adds to its parent. Above it contexts are as quick.
    pub const DEEP: u32 = 64;
    /// The contexts that a thread takes at once. Fewer are not worth waking it for.
    pub const CHUNK: usize = 128;
}

pub mod tableau {
    /// After so many attempts a region doubles each time, so that a long chain takes few.
    pub const CAREFUL_REPAIRS: usize = 3;
    /// Past this many levels a conflict undoes one level only: on large data the levels in between
    /// belong to other individuals, and redoing them after each conflict would take quadratic time.
    pub const LONGEST_JUMP: u32 = 200;
    /// After so many conflicts a search counts as hard. It then branches on the variables of recent
    /// conflicts before it looks at the agenda, and starts afresh as often.
    pub const RESTART_INTERVAL: usize = 50;
    /// No learned clause is forgotten while there are fewer: so few do not slow propagation.
    pub const FEWEST_KEPT: usize = 2000;
    /// Unconnected individuals are solved about this many at a time.
    pub const BATCH: usize = 64;
    /// The members of an enumeration that a clause offers as witnesses at first. Any few usually do.
    pub const FIRST_OFFER: usize = 8;
    /// After so many rounds, each of which packs one more restriction exactly, all its rivals join.
    pub const CAREFUL_ROUNDS: usize = 6;
}

pub mod counting {
    /// Once the integer system has taken so many steps, the smallest domains are tried name by name.
    pub const STEPS_BEFORE_NAMING: u64 = 10_000;
    /// The largest of those domains. A size costs a clause for each subset of it.
    pub const LARGEST_NAMED_DOMAIN: usize = 8;
    /// An atom on which so many solutions have leaned is decided in every cell.
    pub const ROUNDS_ON_AN_ATOM: usize = 4;
    /// With more individuals that are no nominals, a refutation is first sought without them.
    pub const FEW_INDIVIDUALS: usize = 16;
    /// The steps for writing out a blueprint's edges when a task wants to read them. A task makes do
    /// with the types of a larger model.
    pub const MOST_EXPANDED: u64 = 1_000_000;
    /// Counting with totals and the finder join the tableau early in a theory of so many atoms besides
    /// nominals, and some rounds later in a larger one, where their first steps are dear.
    pub const SMALL_THEORY: usize = 400;
    /// After so many systems for single questions, one is solved for all classes at once.
    pub const SOLVES_BEFORE_SEEDING: usize = 3;
    /// A family with at most so many classes starts with all its useful edges.
    pub const FEW_CLASSES: usize = 12;
    /// In a larger family, each class gains so many edges from one refutation.
    pub const EDGES_AT_ONCE: usize = 4;
    /// A question is given up after this many models were rejected for values that were merely picked,
    /// or for new values that the rules computed. Nothing is complete there.
    pub const MAX_VALUE_ROUNDS: usize = 100;
    /// Each so many steps of the user's time limit allow one more of those models.
    pub const STEPS_PER_VALUE_ROUND: u64 = 100_000;
    /// The branches of an integer search that is only a short cut: other steps follow if it fails.
    pub const MOST_BRANCHES: usize = 200;
    /// Paths into a cycle are followed one by one, and there can be very many.
    pub const MOST_UNRAVELLED: usize = 100_000;
    /// The copies of one element on those paths, few enough for sums of them not to overflow.
    pub const MOST_COPIES: i64 = 1 << 40;
    /// A step of a rule is one partial match of its body. A conclusion counts for so many.
    pub const STEPS_PER_ASSERTION: usize = 20;
    pub const STEPS_PER_CLAUSE: usize = 200;
    /// The shares of its quota that a rule which may never end gets, stage by stage.
    pub const DIVISORS: [usize; 3] = [1000, 30, 1];
    /// That quota: enough for a counter to pass 20,000, and more for each individual and assertion.
    pub const RULE_STEPS: usize = 500_000;
    pub const RULE_STEPS_PER_FACT: usize = 100;
    /// So many of them add as many steps again, each, since rules join them in pairs.
    pub const FIRST_FACTS: usize = 2000;
}

pub mod closure {
    /// Refinements for the first proposal of the individuals. Each later one gets half as many more.
    pub const FIRST_REFINEMENTS: usize = 10;
    /// The individuals that are steered to a likely type. Each try is a run of the tableau.
    pub const HINTED: usize = 8;
    /// The types tried for each of them, smallest first.
    pub const TYPES_PER_HINT: usize = 64;
    /// The unnamed elements of a model that is still written out for the checker.
    pub const MOST_ELEMENTS: u64 = 1_000_000;
    /// The combinations of class tests that a path may pass without an edge. They can be exponential.
    pub const MOST_TESTS: usize = 512;
}

pub mod transitive {
    /// The witnesses of one restriction that are named in one go. Each pair costs a clause.
    pub const NAMES_AT_ONCE: u32 = 64;
    /// The individuals above an element that are asked for witnesses. Nominals make up for the rest.
    pub const ANCESTORS: usize = 64;
    /// Larger counts are not routed one by one: the individuals become nominals, which is complete too.
    pub const ROUTED_WITNESSES: u32 = 10_000;
}

pub mod finder {
    /// Up to this size an element may link to any other. The links grow with the square.
    pub const DENSE: u32 = 48;
    /// In a larger domain: how many unnamed elements all share, and how many more each may use.
    pub const WINDOW: u32 = 8;
    /// The nominals that each element of such a domain may link to.
    pub const MAX_NOMINALS: usize = 300;
    /// A broken implication with no more instances than this is grounded whole, which saves rounds.
    pub const MAX_WHOLE: u64 = 1000;
    /// Otherwise, the broken instances that are added at once.
    pub const MAX_BROKEN: usize = 200_000;
    /// With more individuals, no room is made to spare them classes that they need not have.
    pub const MAX_SPARED: u32 = 32;
    /// The values of one region that an element is offered beyond what one restriction needs.
    pub const SPARE_VALUES: u32 = 6;
    /// More data ranges get no common partition, since each is evaluated on every region.
    pub const MAX_RANGES: usize = 400;
    /// For trying to drop one element or fact from a model, which only helps its reader.
    pub const STEPS_PER_DROP: u64 = 20_000;
    /// The first slice of a run of the SAT solver. The budget is looked at between slices.
    pub const FIRST_SLICE: u64 = 10_000;
    /// The broken instances without a head that are added for each element. A few rule out many.
    pub const BROKEN_PER_ELEMENT: usize = 100;
    /// The unnamed elements, and the steps for each size, of a search that nobody should notice.
    pub const QUICK: (u32, u64) = (6, 200_000);
    /// The same for a model that the user has asked for.
    pub const THOROUGH: (u32, u64) = (64, 10_000_000);
    /// What a pair of elements costs at least. It says which size an allowance can reach.
    pub const STEPS_PER_PAIR: u64 = 700;
    /// Beyond this size a SAT solver seldom finds what the other engines missed.
    pub const MOST_UNNAMED: u64 = 256;
}

pub mod reasoner {
    /// For this many individuals with the same atoms, a new theory costs less than a search.
    pub const LARGE_GROUP: usize = 64;
    /// The ontology's literals that are tried where any value would do.
    pub const SAMPLE_LITERALS: usize = 8;
    /// More hypotheses than this are worth a search for their cause, and more atoms are not.
    pub const MANY_HYPOTHESES: usize = 64;
    /// Choosing the triggers of an axiom is quadratic, so one with more entities keeps them all.
    pub const WIDEST_AXIOM: usize = 16;
    /// The candidate classes in one test. A test that fails is wasted, so batches stay small.
    pub const LARGEST_BATCH: usize = 64;
    /// The same for a test by the saturation, which needs no search however many they are.
    pub const LARGEST_INTERSECTION: usize = 1024;
    /// The steps for listing property values that nobody has asked to see yet. A pair counts as one.
    pub const QUICK_LISTING: u64 = super::scheduler::STEPS_PER_SECOND / 50;
    /// The open memberships in unknown datatypes that are tried. Each costs two runs of the engine.
    pub const MAX_MEMBERSHIPS: usize = 32;
    /// The sources times the pairs of a closed property, up to which all merges are spelled out.
    pub const MERGED_PAIRS: usize = 20_000;
    /// The values of a closed data property, up to which each gets an axiom of its own.
    pub const CLOSED_VALUES: usize = 256;
    /// The trades of links, or draws of values, by which one element of test data tries to get a
    /// key of its own.
    pub const KEY_TRIES: usize = 200;
    /// The individuals that are tried at once against a large closed name. An explanation is sought
    /// among so many.
    pub const SUSPECTS_AT_ONCE: usize = 256;
    /// The unnamed elements of a model that is written out because no blueprint can be checked.
    pub const MOST_WRITTEN: u32 = 1_000_000;
    /// The steps of the first attempt at a question about the size of a class.
    pub const FIRST_COUNT: u64 = super::scheduler::STEPS_PER_SECOND / 2;
    /// No class is asked to have more members than this, so that no sum overflows.
    pub const LARGEST_COUNT: u64 = 1 << 48;
}

/// Example models. These decide how natural a model looks, and whether it is listed.
pub mod models {
    /// An at-most restriction above this, beside nominals, is first left to the engine for totals.
    pub const MOST_NAMED: u32 = 12;
    /// The steps that an engine gets in each round, and those added for each axiom.
    pub const ALLOWANCES: [u64; 4] = [100_000, 1_000_000, 10_000_000, 100_000_000];
    pub const STEPS_PER_AXIOM: u64 = 40;
    /// How often one individual's tree may repeat a star type without closing the cycle.
    pub const MOST_REPEATS: u32 = 48;
    /// The old elements that are tried for one edge, besides the ancestors.
    pub const MOST_CANDIDATES: usize = 64;
    /// The unnamed elements that the other individuals, and the focus, get before they share them.
    pub const ROOM: [usize; 2] = [2000, 400];
    /// The facts and axioms that all trials to drop spare elements may visit together.
    pub const PRUNING_WORK: usize = 600_000;
    /// How many improvements of a blueprint are tried, and the steps for each.
    pub const IMPROVEMENTS: usize = 48;
    pub const STEPS_PER_TRY: u64 = 100_000;
    /// In a smaller model no class is made larger than it must be.
    pub const POPULOUS: u64 = 100;
    /// The random values that are tried before one is taken from the list of all.
    pub const RANDOM_VALUES: usize = 12;
    /// How much of that list is drawn on, unless a key needs more.
    pub const LISTED_VALUES: usize = 64;
    /// What an element adds to a picture, where a class adds 1. It orders the choices.
    pub const ELEMENT_COST: u64 = 4;
    /// The consequences of a choice that lie further away than this are not counted.
    pub const COST_DEPTH: u32 = 32;
    /// The combinations of an element's values for one key that are compared. The checker sees all.
    pub const MOST_CODES: usize = 64;
    /// All tries to keep the keys together, so that a key which cannot be kept costs linear time.
    pub const TRIES_PER_ELEMENT: usize = 8;
    pub const SPARE_TRIES: usize = 20_000;
}

pub mod certain {
    /// The cases of a cyclic query's first compilation. Each later one has four times as many.
    pub const FIRST_CASES: u64 = 400_000;
    /// A case builds and hashes a small pattern.
    pub const STEPS_PER_CASE: u64 = 4;
    /// What a sub-role counts for among the cases: it is a disjunct of every existential restriction.
    pub const CASES_PER_ROLE: u64 = 4096;
    /// The least that testing a row costs. It says how many tuples fit in the scheduler's patience.
    pub const STEPS_PER_TUPLE: u64 = 200;
    /// Where nothing is complete, the bounds on runs that are tried. A model seldom needs more.
    pub const RUN_LEVELS: u32 = 3;
    /// The same for the levels of induction, of named witnesses and of colours.
    pub const SEARCH_LEVELS: u32 = 7;
    /// Each doubling of the user's time limit beyond so many steps adds a level to those.
    pub const LONG_TIME_LIMIT: u64 = 100_000_000;
    /// The rounds by which the compilation of a query without cycles leads. It is exact.
    pub const ACYCLIC_LEAD: u32 = 10;
    /// The same with cycles, where it is most often exact but can be large.
    pub const CYCLIC_LEAD: u32 = 6;
    /// The rounds by which proofs for many rows at once lead those for single rows.
    pub const CAUSES_LEAD: u32 = 3;
    /// The rounds by which a strategy that seldom helps follows the rest.
    pub const LAG: u32 = 2;
    /// Up to so many rows are proved one by one, without a search for common causes.
    pub const FEW_ROWS: usize = 32;
    /// The assertions around a row in which a cause is sought. A larger one seldom recurs.
    pub const CAUSE_ASSERTIONS: usize = 32;
    /// The levels of named witnesses for a cause. A row that needs more is proved by itself.
    pub const CAUSE_LEVELS: usize = 6;
    /// The steps for a cause, for the same reason.
    pub const CAUSE_STEPS: u64 = 1_000_000;
    /// After this many individuals have been asked for their neighbours, all pairs are fetched.
    pub const SINGLE_CALLS: usize = 4;
    /// With no more literals than this in the ontology, each is tried in turn if need be.
    pub const FEW_LITERALS: usize = 32;
    /// The unnamed elements of a canonical model. Checking a larger one outlasts the patience.
    pub const MOST_ELEMENTS: u32 = 100_000;
}

pub mod sparql {
    /// The most branches that the alternatives within paths are multiplied out to.
    pub const ALTERNATIVES: usize = 64;
    /// The same for properties that may be object, data or annotation properties.
    pub const READINGS: usize = 4096;
    /// The most combinations of UNION branches. A query with more is refused.
    pub const BRANCHES: usize = 1024;
    /// The most triples in one of them.
    pub const TRIPLES: usize = 200;
    /// The most rows that a guard is tried on, and the most conjunctive queries matched in the model.
    pub const TUPLES: usize = 1 << 20;
    /// The most conjunctive queries in the union for one candidate.
    pub const DISJUNCTS: usize = 2048;
    /// Above so many values, a variable is given their enumeration as its class.
    pub const SPELT_OUT: usize = 4;
    /// Up to so many values of a variable are put into a schema triple one by one. Each takes a module.
    pub const FEW_VALUES: usize = 32;
    /// The seconds, or their worth in steps, that the operators get when reasoning has left none.
    pub const GRACE: u64 = 2;
    /// Under LIMIT, the factor by which a batch of candidates exceeds the one before.
    pub const GROWTH: usize = 8;
    /// The parser and the evaluator recurse over a query, so its size is limited before they see it.
    pub const BYTES: usize = 1 << 20;
    pub const NESTING: usize = 48;
    pub const OPERATORS: usize = 2000;
    /// The nesting of operators whose argument the parser reads twice. Each doubles its time.
    pub const DOUBLINGS: usize = 12;
}

pub mod explain {
    /// The items of a first test. Most explanations are among so many.
    pub const FIRST_PREFIX: usize = 16;
    /// The steps of the engines on one part of a world with totals, and the most of the arithmetic.
    pub const ENGINE_STEPS: u64 = 3 * super::scheduler::FIRST_ALLOWANCE;
    pub const ARITHMETIC_STEPS: u64 = 8 * super::scheduler::FIRST_ALLOWANCE;
    /// The steps for the finite-only marks of a result that waits for them.
    pub const MARKS: u64 = 3 * super::scheduler::STEPS_PER_SECOND;
    /// The same where one run marks a whole hierarchy, or the user already has the rows.
    pub const MARKS_AT_LEISURE: u64 = 4 * MARKS;
    /// Added to either for each axiom and each row.
    pub const MARKS_PER_ITEM: u64 = 200;
    /// With a blueprint to fall back on, a long search for a small model is not worth the wait.
    pub const EXAMPLE_ELEMENTS: u32 = 16;
    pub const EXAMPLE_STEPS: u64 = 1_000_000;
    /// One lemma can open a cycle for the next. This many are tried in a row.
    pub const LEMMA_DEPTH: usize = 4;
    /// The number of sets beyond which no cycle is sought: the tests grow with its square.
    pub const MOST_SETS: usize = 120;
    /// The sets that an arithmetical argument chooses from, and the facts about their sizes.
    pub const MOST_COUNTED: usize = 48;
    pub const MOST_FACTS: usize = 1024;
    /// The branches of one test for a solution of some of those facts.
    pub const MOST_BRANCHES: usize = 200;
    /// The rows that elimination may derive, and the values of a size that a reader is asked to try.
    pub const MOST_ROWS: usize = 20_000;
    pub const MOST_CASES: i64 = 32;
    /// The most repairs for one fault. Each takes a run on the module of the fault to confirm.
    pub const REPAIRS: usize = 6;
    /// For a drawing, a model with more unnamed elements is not written out.
    pub const MOST_DRAWN: u32 = 20_000;
    /// The steps for a proof that there is no model, before one is sought under keys or rules.
    pub const FIRST_LOOK: u64 = 50_000;
}
