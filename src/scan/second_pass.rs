//! The tables for the work that some rules do after the DFA has matched them.
//!
//! The DFA knows nothing of capture groups or of `until`. A rule that uses either takes a second pass. It
//! first locates the groups in the match, and then searches for the closer, whose text may repeat them.

use super::closer::Closer;
use super::groups::Groups;
use super::machine::Rule;

/// The second pass of one rule.
#[derive(Clone, Copy)]
pub struct SecondPass {
    /// The rule whose matches take this pass.
    pub rule: Rule,
    /// How many registers the caller must provide to [`Groups::locate`].
    pub register_count: usize,
    /// How to locate the rule's groups.
    pub groups: Groups,
    /// The text that ends the token, if the rule has `until`.
    pub closer: Option<Closer>,
}
