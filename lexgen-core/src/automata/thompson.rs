//! Thompson's construction: a grammar in, an ε-NFA out.
//!
//! Each expression becomes a fragment with one entry and one exit. `ab*` becomes:
//!
//! ```text
//!                 ┌───ε────┐
//!                 ▼        │
//! 0 ──a──▶ 1 ─ε─▶ 2 ──b──▶ 3 ─ε─▶ 4
//!          └──────────ε───────────▲
//! ```
//!
//! Each mode has a start state, with an ε-edge to each of its rules. A rule's `followed_by` and
//! `not_followed_by` are separate fragments, to which the rule's accepting edge points.
//!
//! The edges of a state are in order of preference. Only lazy repeats and groups depend on that order.

use std::collections::HashMap;
use std::rc::Rc;

use super::expr::{Group, Repeat};
use super::limits::MAX_NFA_STATES;
use super::look::Look;
use super::{
    Alphabet, Budget, CharSet, ClassId, EnfaState, Expr, Grammar, Limit, Rank, Rule, RuleId,
    StateId, Table, TooLarge, Verdict,
};

/// A nondeterministic automaton with ε-edges.
#[derive(Clone, Debug)]
pub struct Enfa {
    /// Indexed by [`EnfaState`].
    pub states: Vec<State>,
    /// Where each mode starts.
    pub starts: Vec<EnfaState>,
    /// Indexed by [`RuleId`].
    pub rules: Vec<RuleTraits>,
    /// The states at which a group starts or ends.
    pub borders: Vec<(EnfaState, Rc<Group>, Side)>,
}

/// One end of a group.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Side {
    Start,
    End,
}

/// What the later stages must know of a rule.
#[derive(Clone, Copy, Debug)]
pub struct RuleTraits {
    /// Decides a tie with another rule's match of the same length.
    pub rank: Rank,
    /// Whether the rule has a lazy repeat, so that its preferred match counts and not its longest.
    pub lazy: bool,
    /// Whether the rule's pattern or one of its contexts has a look.
    pub has_looks: bool,
}

/// A state of an [`Enfa`].
#[derive(Clone, Debug)]
pub struct State {
    /// The rule that this state belongs to. A start state that joins several rules has none.
    pub rule: Option<RuleId>,
    /// The outgoing edges, the preferred first.
    pub edges: Vec<Edge>,
}

/// An outgoing edge of a [`State`].
#[derive(Clone, Debug)]
pub enum Edge {
    /// Reads nothing.
    Epsilon(EnfaState),
    /// Reads nothing, and is open only where the look holds.
    Look(Look, EnfaState),
    /// Reads a unit of any of these classes.
    Step(Rc<[ClassId]>, EnfaState),
    /// The pattern, or a context, ends here.
    Accept(Contexts<EnfaState>),
}

/// Where the automata for a rule's contexts start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Contexts<S> {
    /// Must accept a prefix of what follows.
    pub followed_by: Option<S>,
    /// Must accept no prefix of what follows.
    pub not_followed_by: Option<S>,
}

/// Gives the DFA of a complement or an intersection, which have no fragment of their own.
pub type Evaluate = fn(&Expr, &Alphabet, &mut Budget) -> Result<Table, Limit>;

/// Builds the ε-NFA of all the rules.
pub fn construct(
    grammar: &Grammar,
    alphabet: &Alphabet,
    budget: &mut Budget,
    evaluate: Evaluate,
) -> Result<Enfa, TooLarge> {
    // A grammar of one rule and one mode starts at the rule's own entry, as the textbook draws it.
    let is_lone_rule =
        grammar.mode_count == 1 && matches!(&grammar.rules[..], [rule] if !rule.modes.is_empty());
    let joining_states = if is_lone_rule { 0 } else { grammar.mode_count };
    let mut builder = Builder {
        alphabet,
        budget,
        evaluate,
        states: vec![State { rule: None, edges: Vec::new() }; joining_states],
        borders: Vec::new(),
        rule: RuleId::new(0),
        rule_is_lazy: false,
        cached: HashMap::new(),
        class_lists: Vec::new(),
        tables: Vec::new(),
    };
    let mut rules = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let lazy = rule.expr.is_lazy();
        builder.rule = RuleId::new(index);
        builder.rule_is_lazy = lazy;
        let entry = builder.add_rule(rule).map_err(|limit| limit.by(builder.culprit(limit)))?;
        if !is_lone_rule {
            for mode in &rule.modes {
                builder.link(EnfaState::new(mode.index()), Edge::Epsilon(entry));
            }
        }
        rules.push(RuleTraits {
            rank: rule.rank,
            lazy,
            has_looks: rule.exprs().any(Expr::has_looks),
        });
    }
    let mut starts = Vec::new();
    for mode in 0..grammar.mode_count {
        starts.push(EnfaState::new(mode));
    }
    Ok(Enfa { states: builder.states, starts, rules, borders: builder.borders })
}

struct Builder<'a> {
    alphabet: &'a Alphabet,
    budget: &'a mut Budget,
    evaluate: Evaluate,
    states: Vec<State>,
    borders: Vec<(EnfaState, Rc<Group>, Side)>,
    rule: RuleId,
    rule_is_lazy: bool,
    /// A counted repeat builds its operand many times, so two results are cached. This maps the address of a
    /// set to its index in `class_lists`, and the address of a `Not` or an `And` to its index in `tables`.
    cached: HashMap<usize, usize>,
    class_lists: Vec<Rc<[ClassId]>>,
    tables: Vec<Rc<Table>>,
}

impl Builder<'_> {
    fn add_rule(&mut self, rule: &Rule) -> Result<EnfaState, Limit> {
        let entry = self.add_state()?;
        let exit = self.fragment(&rule.expr, entry)?;
        let contexts = Contexts {
            followed_by: self.context(rule.followed_by.as_ref())?,
            not_followed_by: self.context(rule.not_followed_by.as_ref())?,
        };
        self.link(exit, Edge::Accept(contexts));
        Ok(entry)
    }

    /// Adds the fragment of a context, if the rule has that context, and returns its entry.
    fn context(&mut self, expr: Option<&Expr>) -> Result<Option<EnfaState>, Limit> {
        let Some(expr) = expr else { return Ok(None) };
        let entry = self.add_state()?;
        let exit = self.fragment(expr, entry)?;
        self.link(exit, Edge::Accept(Contexts { followed_by: None, not_followed_by: None }));
        Ok(Some(entry))
    }

    /// Adds `expr` after `entry`, and returns its exit, which has no edges yet.
    fn fragment(&mut self, expr: &Expr, entry: EnfaState) -> Result<EnfaState, Limit> {
        match expr {
            Expr::Set(set) => {
                let classes = self.classes_in(set);
                self.extend(entry, |exit| Edge::Step(classes, exit))
            }
            Expr::Look(look) => self.extend(entry, |exit| Edge::Look(*look, exit)),
            Expr::Concat(parts) if parts.is_empty() => self.extend(entry, Edge::Epsilon),
            Expr::Concat(parts) => parts.iter().try_fold(entry, |at, part| self.fragment(part, at)),
            Expr::Union(parts) => {
                let mut exits = Vec::new();
                for part in parts {
                    let branch = self.extend(entry, Edge::Epsilon)?;
                    exits.push(self.fragment(part, branch)?);
                }
                self.join(&exits)
            }
            Expr::Repeat(inner, repeat) => self.repeat(inner, *repeat, entry),
            Expr::Not(_) | Expr::And(_) => {
                let table = self.operation(expr)?;
                self.embed(&table, entry)
            }
            Expr::Group(group, inner) => {
                let body = self.border(entry, group, Side::Start)?;
                let end = self.fragment(inner, body)?;
                self.border(end, group, Side::End)
            }
        }
    }

    /// Adds the start or the end of a group. It gets a state of its own, because a repeat next to the group
    /// may loop back to the neighbouring state, and that loop must not cross the border.
    fn border(
        &mut self,
        from: EnfaState,
        group: &Rc<Group>,
        side: Side,
    ) -> Result<EnfaState, Limit> {
        let border = self.extend(from, Edge::Epsilon)?;
        self.borders.push((border, group.clone(), side));
        self.extend(border, Edge::Epsilon)
    }

    fn repeat(
        &mut self,
        inner: &Expr,
        repeat: Repeat,
        entry: EnfaState,
    ) -> Result<EnfaState, Limit> {
        let Repeat { min, max, lazy } = repeat;
        // An unbounded repeat makes its last required copy the body of the loop.
        let required = if max.is_some() { min } else { min.saturating_sub(1) };
        let mut at = entry;
        for _ in 0..required {
            at = self.fragment(inner, at)?;
        }
        // The states at which the repeat may stop, though it could go on.
        let mut choices = Vec::new();
        let exit = if let Some(max) = max {
            for _ in min..max {
                choices.push(at);
                let body = self.extend(at, Edge::Epsilon)?;
                at = self.fragment(inner, body)?;
            }
            self.extend(at, Edge::Epsilon)?
        } else {
            if min == 0 {
                choices.push(at);
            }
            let body = self.extend(at, Edge::Epsilon)?;
            let end = self.fragment(inner, body)?;
            // `x*` can loop back to the choice before `x`, or be built as `(x+)?`. The two match the same
            // texts, but inside another repeat they prefer different matches. A lazy rule needs the `regex`
            // crate's shape.
            if self.rule_is_lazy && min == 0 && !inner.is_nullable() {
                self.link(end, Edge::Epsilon(at));
            } else {
                self.link(end, Edge::Epsilon(body));
                choices.push(end);
            }
            self.add_state()?
        };
        // A lazy repeat prefers stopping to going on, and a greedy repeat prefers going on.
        let place = usize::from(!lazy);
        for choice in &choices {
            self.states[choice.index()].edges.insert(place, Edge::Epsilon(exit));
        }
        Ok(exit)
    }

    fn classes_in(&mut self, set: &Rc<CharSet>) -> Rc<[ClassId]> {
        let index = *self.cached.entry(Rc::as_ptr(set).addr()).or_insert(self.class_lists.len());
        if index == self.class_lists.len() {
            self.class_lists.push(self.alphabet.classes_in(set).into());
        }
        self.class_lists[index].clone()
    }

    /// The DFA of a `Not` or an `And`.
    fn operation(&mut self, expr: &Expr) -> Result<Rc<Table>, Limit> {
        let index =
            *self.cached.entry(std::ptr::from_ref(expr).addr()).or_insert(self.tables.len());
        if index == self.tables.len() {
            self.tables.push(Rc::new((self.evaluate)(expr, self.alphabet, self.budget)?));
        }
        Ok(self.tables[index].clone())
    }

    /// Copies a DFA in as a fragment.
    fn embed(&mut self, table: &Table, entry: EnfaState) -> Result<EnfaState, Limit> {
        self.budget.spend(table.state_count() * table.class_count)?;
        let first = self.states.len();
        let copy_of = |state: StateId| EnfaState::new(first + state.index() - 1);
        let mut exits = Vec::new();
        for state in table.live_states() {
            let copy = self.add_state()?;
            for (target, classes) in table.edges(state) {
                self.link(copy, Edge::Step(classes.into(), copy_of(target)));
            }
            if table.verdict(state) != Verdict::Reject {
                exits.push(copy);
            }
        }
        if table.first_start() != StateId::DEAD {
            self.link(entry, Edge::Epsilon(copy_of(table.first_start())));
        }
        self.join(&exits)
    }

    fn join(&mut self, exits: &[EnfaState]) -> Result<EnfaState, Limit> {
        let joined = self.add_state()?;
        for &exit in exits {
            self.link(exit, Edge::Epsilon(joined));
        }
        Ok(joined)
    }

    /// Adds a state, and an edge to it from `from`.
    fn extend(
        &mut self,
        from: EnfaState,
        edge: impl FnOnce(EnfaState) -> Edge,
    ) -> Result<EnfaState, Limit> {
        let to = self.add_state()?;
        self.link(from, edge(to));
        Ok(to)
    }

    fn add_state(&mut self) -> Result<EnfaState, Limit> {
        if self.states.len() >= MAX_NFA_STATES {
            return Err(Limit::NfaStates(MAX_NFA_STATES));
        }
        self.budget.spend(1)?;
        self.states.push(State { rule: Some(self.rule), edges: Vec::new() });
        Ok(EnfaState::new(self.states.len() - 1))
    }

    fn link(&mut self, from: EnfaState, edge: Edge) {
        self.states[from.index()].edges.push(edge);
    }

    /// The rule to blame for a limit. If the ε-NFA is full, that is the rule with the most states, since the
    /// current rule may have added only the last few.
    fn culprit(&self, limit: Limit) -> RuleId {
        let is_full = matches!(limit, Limit::NfaStates(max) if self.states.len() >= max);
        if !is_full {
            return self.rule;
        }
        let by_rule = self.states.chunk_by(|a, b| a.rule == b.rule);
        let largest = by_rule.max_by_key(|states| states.len());
        largest.and_then(|states| states[0].rule).unwrap_or(self.rule)
    }
}
