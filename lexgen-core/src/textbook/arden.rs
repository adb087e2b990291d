//! Arden's lemma: a DFA in, a regex for its language out.
//!
//! Each state has an unknown, which stands for the texts that lead from that state to a match. The state's
//! edges give an equation such as `X = aX | bY`, with `| ε` added if the state accepts. By the lemma,
//! `X = AX | B` has the solution `X = A*B`, in which `X` no longer occurs on the right. Substituting that
//! solution into the other equations eliminates the state. When every state is gone, the equation of the
//! answer `R` holds the regex.
//!
//! For the DFA `1 -a→ 2 -b→ 2`, in which 2 accepts:
//!
//! ```text
//! given          R = X₁     X₁ = aX₂     X₂ = bX₂ | ε
//! eliminate X₂   R = X₁     X₁ = ab*     since X₂ = b* by the lemma
//! eliminate X₁   R = ab*
//! ```

use std::cmp::Reverse;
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
    /// A match depends on the text before or after it, which the equations cannot express.
    Context,
    /// The regex would be longer than [`MAX_REGEX_LEN`].
    TooLong,
    /// The regex could nest deeper than [`MAX_NESTING`], so lexgen might not be able to parse it again.
    TooDeep,
    /// Solving the equations exceeds the budget.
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
    /// An equation as it is read off the automaton.
    Given(String),
    /// The equation of the unknown that is eliminated next.
    Chosen(String),
    /// The chosen equation, after the lemma has removed the unknown from its right side.
    Solved(String),
    /// An equation into which the chosen unknown's solution has been substituted.
    Substituted(String),
}

/// Returns a regex for every text that some rule matches in `mode`.
pub fn to_regex(machine: &Mdd, mode: ModeId, budget: &mut Budget) -> Result<String, NoRegex> {
    solve(machine, mode, budget, None)
}

/// Like [`to_regex`], but also appends each line of the working to `steps`, if that is given.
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
    let mut queue: BTreeSet<_> = table.live_states().map(|state| system.queue_key(state)).collect();
    while let Some(queued) = queue.pop_first() {
        let (_, Reverse(state)) = queued;
        // Eliminating other states may have made this one more costly since it was queued.
        let current = system.queue_key(state);
        if current > queued {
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
    let Equation { coefficients, constant: answer } = &system.equations[ANSWER.index()];
    debug_assert!(coefficients.is_empty(), "every unknown has been eliminated");
    let written = Notation::new(&system.terms, alphabet, MAX_REGEX_LEN).write(*answer);
    let flags = if alphabet.universe() == Universe::Bytes { "(?-u)" } else { "" };
    written.map(|regex| format!("{flags}{regex}")).map_err(|_| NoRegex::TooLong)
}

/// The index of the answer's equation, `R = start`. The dead state needs no equation, so its index is free.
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

/// The equations of a DFA, indexed by state. An eliminated or unreachable state has [`Equation::UNUSED`].
struct System {
    terms: Terms,
    equations: Vec<Equation>,
    /// For each state, the equations on whose right side its unknown occurs.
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
                // A state that no equation mentions yet has not been reached before.
                if system.users[target.index()].is_empty() {
                    unread.push(target);
                }
                let set = system.terms.set(classes);
                system.add(state, set, target);
            }
        }
        Ok(system)
    }

    /// Orders the states for elimination, the least key first.
    ///
    /// Eliminating a state copies each choice of its equation into each equation that uses it. Taking the
    /// state with the fewest copies keeps the regex short. Among equals the last state goes first, so that
    /// a long concatenation grows at its head, where [`Terms::concat`] is cheap.
    fn queue_key(&self, state: StateId) -> (usize, Reverse<StateId>) {
        let equation = &self.equations[state.index()];
        let own = usize::from(equation.coefficients.contains_key(&state));
        let choices = equation.coefficients.len() - own + usize::from(equation.constant != NOTHING);
        let other_users = self.users[state.index()].len() - own;
        (other_users * choices, Reverse(state))
    }

    /// Solves the state's equation by the lemma, and substitutes the solution wherever its unknown occurs.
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

    /// Writes the state's equation `X = AX | B` in its solved form, `X = A*B`.
    fn write_solved(&mut self, state: StateId, alphabet: &Alphabet) -> String {
        let mut rest = self.equations[state.index()].clone();
        let own = rest.coefficients.remove(&state).unwrap_or(NOTHING);
        let star = self.terms.repeat(own, 0, None);
        let star = self.write_factor(star, alphabet);
        let unknown = unknown(state);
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

/// The name of a state's unknown. Its digits are subscripts, so that they are not read as part of a regex.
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
