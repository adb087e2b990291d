//! Thompson's construction: a grammar in, an ε-NFA out.
//!
//! Each expression becomes a fragment with one way in and one way out. `ab*` is
//!
//! ```text
//!                 ┌───ε────┐
//!                 ▼        │
//! 0 ──a──▶ 1 ─ε─▶ 2 ──b──▶ 3 ─ε─▶ 4
//!          └──────────ε───────────▲
//! ```
//!
//! A state's edges stand in order of preference, which only rules with lazy repeats heed.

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
    /// How it fares in a tie.
    pub rank: Rank,
    /// Whether its preferred match counts, not its longest.
    pub lazy: bool,
    /// Whether it, or a context of it, holds a look.
    pub has_looks: bool,
}

/// A state of an [`Enfa`].
#[derive(Clone, Debug)]
pub struct State {
    /// The rule that it is part of. A start state that joins rules has none.
    pub rule: Option<RuleId>,
    /// The ways on, the preferred first.
    pub edges: Vec<Edge>,
}

/// A way on from a state.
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
        classes_of_set: HashMap::new(),
        table_of_operation: HashMap::new(),
    };
    for (index, rule) in grammar.rules.iter().enumerate() {
        (builder.rule, builder.rule_is_lazy) = (RuleId::new(index), rule.expr.is_lazy());
        let entry = builder.add_rule(rule).map_err(|limit| limit.by(builder.culprit(limit)))?;
        for mode in rule.modes.iter().filter(|_| !is_lone_rule) {
            builder.link(EnfaState::new(mode.index()), Edge::Epsilon(entry));
        }
    }
    let traits = |rule: &Rule| RuleTraits {
        rank: rule.rank,
        lazy: rule.expr.is_lazy(),
        has_looks: rule.exprs().any(Expr::has_looks),
    };
    Ok(Enfa {
        states: builder.states,
        borders: builder.borders,
        starts: (0..grammar.mode_count).map(EnfaState::new).collect(),
        rules: grammar.rules.iter().map(traits).collect(),
    })
}

struct Builder<'a> {
    alphabet: &'a Alphabet,
    budget: &'a mut Budget,
    evaluate: Evaluate,
    states: Vec<State>,
    borders: Vec<(EnfaState, Rc<Group>, Side)>,
    rule: RuleId,
    rule_is_lazy: bool,
    // Counted repeats build their operand many times, so both are remembered by address.
    classes_of_set: HashMap<*const CharSet, Rc<[ClassId]>>,
    table_of_operation: HashMap<*const Expr, Rc<Table>>,
}

impl Builder<'_> {
    fn add_rule(&mut self, rule: &Rule) -> Result<EnfaState, Limit> {
        let entry = self.add_state()?;
        let exit = self.fragment(&rule.expr, entry)?;
        let contexts = Contexts {
            followed_by: rule.followed_by.as_ref().map(|e| self.context(e)).transpose()?,
            not_followed_by: rule.not_followed_by.as_ref().map(|e| self.context(e)).transpose()?,
        };
        self.link(exit, Edge::Accept(contexts));
        Ok(entry)
    }

    fn context(&mut self, expr: &Expr) -> Result<EnfaState, Limit> {
        let entry = self.add_state()?;
        let exit = self.fragment(expr, entry)?;
        self.link(exit, Edge::Accept(Contexts { followed_by: None, not_followed_by: None }));
        Ok(entry)
    }

    /// Adds `expr` after `entry`, and returns its exit, which has no edges yet.
    fn fragment(&mut self, expr: &Expr, entry: EnfaState) -> Result<EnfaState, Limit> {
        match expr {
            Expr::Set(set) => {
                let alphabet = self.alphabet;
                let known = self.classes_of_set.entry(Rc::as_ptr(set));
                let classes = known.or_insert_with(|| alphabet.classes_in(set).into()).clone();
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

    /// A border has a state to itself, since a repeat beside it may loop back to its neighbour.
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
            choices.extend((min == 0).then_some(at));
            let body = self.extend(at, Edge::Epsilon)?;
            let end = self.fragment(inner, body)?;
            // Within another repeat, the two shapes prefer different matches. A lazy rule needs the
            // one that the `regex` crate has.
            if self.rule_is_lazy && min == 0 && !inner.is_nullable() {
                self.link(end, Edge::Epsilon(at));
            } else {
                self.link(end, Edge::Epsilon(body));
                choices.push(end);
            }
            self.add_state()?
        };
        for choice in choices {
            self.states[choice.index()].edges.insert(usize::from(!lazy), Edge::Epsilon(exit));
        }
        Ok(exit)
    }

    fn operation(&mut self, expr: &Expr) -> Result<Rc<Table>, Limit> {
        if let Some(table) = self.table_of_operation.get(&std::ptr::from_ref(expr)) {
            return Ok(table.clone());
        }
        let table = Rc::new((self.evaluate)(expr, self.alphabet, self.budget)?);
        self.table_of_operation.insert(expr, table.clone());
        Ok(table)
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
            exits.extend((table.verdict(state) != Verdict::Reject).then_some(copy));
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

    /// The current rule may only be the last straw: an earlier one can hold most of the states.
    fn culprit(&self, limit: Limit) -> RuleId {
        let by_rule = self.states.chunk_by(|a, b| a.rule == b.rule);
        let largest = by_rule.max_by_key(|states| states.len());
        let is_full = matches!(limit, Limit::NfaStates(max) if self.states.len() >= max);
        largest.and_then(|states| states[0].rule).filter(|_| is_full).unwrap_or(self.rule)
    }
}
