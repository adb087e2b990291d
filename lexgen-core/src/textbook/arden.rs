//! Arden's lemma: a DFA in, a regex for its language out.
//!
//! Each state gives an equation for what can follow it: `X = aX | bY`, with `| ε` if it accepts.
//! By the lemma `X = AX | B` has the one solution `X = A*B`, in which `X` no longer occurs.
//! Substituting that into the other equations removes the state, until only the start is left.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::notation::Notation;
use super::terms::{EMPTY, NOTHING, TermId, Terms};
use crate::automata::limits::MAX_NESTING;
use crate::automata::{Alphabet, Budget, Limit, Mdd, ModeId, StateId, Table, Universe, Verdict};

/// How long a regex may be, in bytes. It can be exponential in the number of states.
pub const MAX_REGEX_LEN: usize = 1_000_000;
/// How many bytes of a coefficient the working shows.
const MAX_SHOWN_LEN: usize = 200;

/// Why there is no regex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoRegex {
    /// Whether a text matches depends on its neighbours.
    Context,
    /// It would pass [`MAX_REGEX_LEN`].
    TooLong,
    /// It could pass [`MAX_NESTING`], and so might not be read back.
    TooDeep,
    /// Solving the equations passes the budget.
    TooSlow(Limit),
}

impl fmt::Display for NoRegex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Context => f.write_str("Arden's lemma cannot express context or anchors"),
            Self::TooLong => write!(f, "the regex needs more than {MAX_REGEX_LEN} bytes"),
            Self::TooDeep => write!(f, "the regex nests more than {MAX_NESTING} levels deep"),
            Self::TooSlow(Limit::Steps(max)) => {
                write!(f, "solving the equations takes more than {max} steps")
            }
            Self::TooSlow(limit) => limit.fmt(f),
        }
    }
}

/// A line of the working, with its equation written out. `R` is the answer, and `X₁` belongs to state 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// It is read off the automaton.
    Given(String),
    /// Its unknown is the next to go.
    Chosen(String),
    /// The lemma has taken the unknown out of its own equation.
    Solved(String),
    /// The solution has been put into this one.
    Substituted(String),
}

/// A regex for all that any rule matches in `mode`.
pub fn to_regex(machine: &Mdd, mode: ModeId, budget: &mut Budget) -> Result<String, NoRegex> {
    solve(machine, mode, budget, None)
}

/// The same, and the working goes into `steps`.
pub fn solve(
    machine: &Mdd,
    mode: ModeId,
    budget: &mut Budget,
    mut steps: Option<&mut Vec<Step>>,
) -> Result<String, NoRegex> {
    let Mdd { table, alphabet } = machine;
    let start = table.starts[mode.index()].constant().ok_or(NoRegex::Context)?;
    let mut system = System::of(table, start)?;
    if let Some(steps) = &mut steps {
        let is_used = |state: &StateId| !system.users[state.index()].is_empty();
        let states = [ANSWER].into_iter().chain(table.live_states().filter(is_used));
        steps.extend(states.map(|state| Step::Given(system.write(state, alphabet))));
    }
    let mut queue: BTreeSet<_> = table.live_states().map(|state| system.urgency(state)).collect();
    while let Some((cost, state)) = queue.pop_first() {
        let current = system.urgency(state);
        if current.0 > cost {
            queue.insert(current);
            continue;
        }
        let Some(steps) = &mut steps else {
            system.eliminate(state, budget)?;
            continue;
        };
        let mut users = system.users[state.index()].clone();
        if !users.is_empty() {
            steps.push(Step::Chosen(system.write(state, alphabet)));
        }
        if users.remove(&state) {
            steps.push(Step::Solved(system.write_solved(state, alphabet)));
        }
        system.eliminate(state, budget)?;
        steps.extend(users.into_iter().map(|user| Step::Substituted(system.write(user, alphabet))));
    }
    let answer = system.equations[ANSWER.index()].constant;
    let written = Notation::new(&system.terms, alphabet, MAX_REGEX_LEN).write(answer);
    let flags = if alphabet.universe() == Universe::Bytes { "(?-u)" } else { "" };
    written.map(|regex| format!("{flags}{regex}")).map_err(|_| NoRegex::TooLong)
}

/// The dead state needs no equation, so its place holds `answer = start`.
const ANSWER: StateId = StateId::DEAD;

/// `X = A₁X₁ | A₂X₂ | … | constant`.
#[derive(Clone)]
struct Equation {
    coefficients: BTreeMap<StateId, TermId>,
    constant: TermId,
}

impl Equation {
    const UNUSED: Self = Self { coefficients: BTreeMap::new(), constant: NOTHING };
}

struct System {
    terms: Terms,
    equations: Vec<Equation>,
    /// For each state, the equations in which it occurs.
    users: Vec<BTreeSet<StateId>>,
}

impl System {
    /// The equations of the states that `start` leads to.
    fn of(table: &Table, start: StateId) -> Result<Self, NoRegex> {
        let mut system = Self {
            terms: Terms::new(),
            equations: vec![Equation::UNUSED; table.state_count()],
            users: vec![BTreeSet::new(); table.state_count()],
        };
        let mut unread = Vec::new();
        if start != StateId::DEAD {
            system.add(ANSWER, EMPTY, start);
            unread.push(start);
        }
        while let Some(state) = unread.pop() {
            system.equations[state.index()].constant = match table.verdict(state) {
                Verdict::Reject => NOTHING,
                Verdict::Accept(_) => EMPTY,
                Verdict::Ask(_) => return Err(NoRegex::Context),
            };
            for (target, classes) in table.edges(state) {
                unread.extend(system.users[target.index()].is_empty().then_some(target));
                let set = system.terms.set(classes);
                system.add(state, set, target);
            }
        }
        Ok(system)
    }

    /// The state that is copied least goes first, which keeps the regex short. Among equals the
    /// last does, so that a chain grows at its head, where that is cheap.
    fn urgency(&self, state: StateId) -> ((usize, std::cmp::Reverse<StateId>), StateId) {
        let equation = &self.equations[state.index()];
        let own = usize::from(equation.coefficients.contains_key(&state));
        let choices = equation.coefficients.len() - own + usize::from(equation.constant != NOTHING);
        (((self.users[state.index()].len() - own) * choices, std::cmp::Reverse(state)), state)
    }

    fn eliminate(&mut self, state: StateId, budget: &mut Budget) -> Result<(), NoRegex> {
        let mut solved = std::mem::replace(&mut self.equations[state.index()], Equation::UNUSED);
        for target in solved.coefficients.keys() {
            self.users[target.index()].remove(&state);
        }
        let own = solved.coefficients.remove(&state).unwrap_or(NOTHING);
        let star = self.terms.repeat(own, 0, None);
        for user in std::mem::take(&mut self.users[state.index()]) {
            let way_in = self.equations[user.index()].coefficients.remove(&state);
            let prefix = self.terms.concat(way_in.unwrap_or(NOTHING), star);
            for (&target, &coefficient) in &solved.coefficients {
                let product = self.terms.concat(prefix, coefficient);
                self.add(user, product, target);
                budget.spend(self.terms.take_work()).map_err(NoRegex::TooSlow)?;
            }
            let ending = self.terms.concat(prefix, solved.constant);
            let constant = &mut self.equations[user.index()].constant;
            *constant = self.terms.union(&[*constant, ending]);
            budget.spend(self.terms.take_work()).map_err(NoRegex::TooSlow)?;
            if self.terms.nesting(*constant) > MAX_NESTING {
                return Err(NoRegex::TooDeep);
            }
        }
        Ok(())
    }

    /// Adds `| coefficient · target` to the equation of `user`.
    fn add(&mut self, user: StateId, coefficient: TermId, target: StateId) {
        let sum = self.equations[user.index()].coefficients.entry(target).or_insert(NOTHING);
        *sum = self.terms.union(&[*sum, coefficient]);
        self.users[target.index()].insert(user);
    }

    fn write(&self, state: StateId, alphabet: &Alphabet) -> String {
        let choices = self.write_choices(&self.equations[state.index()], alphabet);
        format!("{} = {}", unknown(state), choices.join(" | "))
    }

    /// `X = AX | B` as `X = A*B`.
    fn write_solved(&mut self, state: StateId, alphabet: &Alphabet) -> String {
        let mut rest = self.equations[state.index()].clone();
        let star = self.terms.repeat(rest.coefficients.remove(&state).unwrap_or(NOTHING), 0, None);
        let (unknown, star) = (unknown(state), self.write_factor(star, alphabet));
        match &self.write_choices(&rest, alphabet)[..] {
            _ if rest.coefficients.is_empty() && rest.constant == EMPTY => {
                format!("{unknown} = {star}")
            }
            [only] => format!("{unknown} = {star}{only}"),
            choices => format!("{unknown} = {star}({})", choices.join(" | ")),
        }
    }

    fn write_choices(&self, equation: &Equation, alphabet: &Alphabet) -> Vec<String> {
        let products = equation.coefficients.iter().map(|(&target, &factor)| match factor {
            EMPTY => unknown(target),
            _ => self.write_factor(factor, alphabet) + &unknown(target),
        });
        let constant = match equation.constant {
            NOTHING => equation.coefficients.is_empty().then(|| "∅".to_owned()),
            EMPTY => Some("ε".to_owned()),
            term => Some(self.write_factor(term, alphabet)),
        };
        products.chain(constant).collect()
    }

    fn write_factor(&self, term: TermId, alphabet: &Alphabet) -> String {
        let written = Notation::new(&self.terms, alphabet, MAX_SHOWN_LEN).write_factor(term);
        written.unwrap_or_else(|start| start + "…")
    }
}

/// Subscripts set it off from the characters of a regex.
fn unknown(state: StateId) -> String {
    let subscript = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    match state {
        ANSWER => "R".to_owned(),
        _ => ['X']
            .into_iter()
            .chain(state.index().to_string().chars().filter_map(subscript))
            .collect(),
    }
}
