//! Turns a grammar into its minimal discriminating machine (MDD): the minimal DFA whose states name the rule
//! that wins there.
//!
//! [`Stages::build`] runs the stages in this order:
//!
//! ```text
//! alphabet   groups the characters into classes that no pattern tells apart
//! thompson   builds an ε-NFA from the rules
//! epsilon    removes the ε-edges, and with them the anchors and word boundaries
//! subset     builds the DFA, and has `context` compile the lookahead of each state
//! hopcroft   merges the states that behave alike
//! mdd        merges the classes that behave alike
//! ```
//!
//! Every automaton here reads classes, not characters (see [`Alphabet`]), and nothing here knows of Rust
//! syntax. A *unit* is a character, or a byte in a byte lexer. A *look* is an anchor or a word boundary.

pub mod alphabet;
pub mod backup;
pub mod char_set;
pub(crate) mod context;
mod determinize;
pub mod epsilon;
pub mod expr;
pub mod groups;
pub mod hopcroft;
mod ids;
pub(crate) mod interner;
pub mod limits;
pub mod look;
pub mod mdd;
pub(crate) mod sorting;
pub mod subset;
pub mod table;
pub mod thompson;

pub use alphabet::Alphabet;
pub use char_set::{CharSet, Unit, Universe};
pub use determinize::determinize;
pub use epsilon::Nfa;
pub use expr::{Expr, Grammar, Priority, Rank, Rule};
pub use ids::{ClassId, EnfaState, ModeId, NfaState, ProbeId, RuleId, StateId};
pub use limits::{Budget, Limit, TooLarge};
pub use mdd::Mdd;
pub use subset::Dfa;
pub use table::{Table, Verdict};
pub use thompson::Enfa;

/// Each automaton on the way from a grammar to its MDD.
pub struct Stages {
    /// The classes that `enfa`, `nfa` and `dfa` read. The MDD has its own, which may be coarser.
    pub alphabet: Alphabet,
    /// Thompson's construction.
    pub enfa: Enfa,
    /// The NFA that is left when the ε-edges are removed.
    pub nfa: Nfa,
    /// The subset construction.
    pub dfa: Dfa,
    /// The minimal machine that still tells the rules apart.
    pub mdd: Mdd,
}

impl Stages {
    /// Runs every construction, or stops at the first limit that the grammar exceeds.
    pub fn build(grammar: &Grammar, budget: &mut Budget) -> Result<Self, TooLarge> {
        let alphabet = Alphabet::of(grammar, budget)?;
        let (enfa, nfa, dfa) = determinize(grammar, &alphabet, budget)?;
        let mdd = Mdd::new(&hopcroft::minimize(&dfa.table), &alphabet);
        Ok(Self { alphabet, enfa, nfa, dfa, mdd })
    }
}
