//! Maximal munch over an MDD, as the runtime does it, but with no generated code.

use std::ops::Range;

use lexgen::ErrorKind;
use lexgen_core::automata::{ClassId, Mdd, ModeId, RuleId, StateId, Unit, Universe};

use super::subject::{Action, Subject};

/// Backing up this little costs a constant for each token, so it need not be remembered.
pub const MAX_UNGUARDED_BACKUP: usize = 16;

/// An input, as characters or as bytes.
#[derive(Clone, Copy)]
pub enum Text<'t> {
    Chars(&'t str),
    Bytes(&'t [u8]),
}

impl<'t> Text<'t> {
    pub fn new(text: &'t str, universe: Universe) -> Self {
        match universe {
            Universe::Unicode => Self::Chars(text),
            Universe::Bytes => Self::Bytes(text.as_bytes()),
        }
    }

    fn len(self) -> usize {
        match self {
            Self::Chars(text) => text.len(),
            Self::Bytes(bytes) => bytes.len(),
        }
    }

    /// Each unit from an offset on, with the offset after it.
    pub fn units(self, mut at: usize) -> impl Iterator<Item = (Unit, usize)> {
        std::iter::from_fn(move || {
            let (unit, len) = match self {
                Self::Chars(text) => text[at..].chars().next().map(|c| (c.into(), c.len_utf8()))?,
                Self::Bytes(bytes) => (Unit::from(*bytes.get(at)?), 1),
            };
            at += len;
            Some((unit, at))
        })
    }

    pub fn unit_before(self, at: usize) -> Option<Unit> {
        match self {
            Self::Chars(text) => text[..at].chars().next_back().map(Unit::from),
            Self::Bytes(bytes) => bytes[..at].last().copied().map(Unit::from),
        }
    }
}

/// A token, a skip or an error.
pub struct Item {
    pub span: Range<usize>,
    pub kind: Kind,
    /// How it was found. What comes at the end of the input has no walk.
    pub walk: Option<Walk>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Token(RuleId),
    Skip(RuleId),
    Error(ErrorKind),
    /// The `#[fallback]` variant, in place of this error.
    Fallback(ErrorKind),
    Eof,
}

/// One run of the automaton.
pub struct Walk {
    pub mode: ModeId,
    pub start: StateId,
    /// The last step that accepted.
    pub best: Option<Step>,
    pub stop: Stop,
    /// Where the last live state was, or where an error ends if that is later.
    reach: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    Dead,
    EndOfInput,
    /// An earlier walk was in this state at this place, and found no match beyond it.
    KnownFailure,
}

/// The reading of one unit.
#[derive(Clone, Copy)]
pub struct Step {
    pub unit: Unit,
    /// The offset after it.
    pub end: usize,
    pub state: StateId,
    pub winner: Option<RuleId>,
}

impl Kind {
    /// The variant that the lexer yields, if it yields one.
    pub fn variant(self, subject: &Subject) -> Option<&str> {
        match self {
            Self::Token(rule) => Some(&subject.rule(rule).name),
            Self::Fallback(_) => subject.fallback.as_deref(),
            Self::Eof => subject.eof.as_deref(),
            Self::Skip(_) | Self::Error(_) => None,
        }
    }
}

/// The runtime's words for an error.
pub fn message(kind: ErrorKind) -> String {
    lexgen::Error::new(kind).message().to_owned()
}

pub struct Muncher<'a> {
    subject: &'a Subject,
    mdd: &'a Mdd,
    text: Text<'a>,
    at: usize,
    mode: ModeId,
    /// Each mode to return to, with the token that left it.
    pushed: Vec<(ModeId, Range<usize>)>,
    /// The states that find no further match from `at`. No state fails twice at one place, which
    /// keeps the time linear.
    failed: Vec<StateId>,
    has_ended: bool,
    /// For each class, its `Alphabet::lead_bytes`.
    lead_bytes: Vec<u64>,
}

impl<'a> Muncher<'a> {
    pub fn new(subject: &'a Subject, mdd: &'a Mdd, text: Text<'a>) -> Self {
        let (mode, pushed, failed) = (ModeId::new(0), Vec::new(), Vec::new());
        let lead_bytes =
            mdd.alphabet.classes().map(|class| mdd.alphabet.lead_bytes(class)).collect();
        Self { subject, mdd, text, at: 0, mode, pushed, failed, has_ended: false, lead_bytes }
    }

    /// The next item. `observe` sees each step on the way.
    pub fn next_item(&mut self, observe: impl FnMut(Step)) -> Option<Item> {
        let start = self.at;
        let Some((_, after_first)) = self.text.units(start).next() else { return self.ending() };
        let walk = self.walk(observe);
        let end = walk.best.map_or(walk.reach.max(after_first), |best| best.end);
        self.advance(end);
        if let Some(best) = walk.best.filter(|_| walk.reach > end + MAX_UNGUARDED_BACKUP) {
            self.failed.push(best.state);
        }
        let outcome = match walk.best.and_then(|best| best.winner) {
            Some(rule) => self.act(rule, start..end),
            None if walk.stop == Stop::EndOfInput => Err(ErrorKind::UnexpectedEnd),
            None => Err(ErrorKind::UnexpectedChar),
        };
        let kind = outcome.unwrap_or_else(|error| self.recover(error));
        Some(Item { span: start..end, kind, walk: Some(walk) })
    }

    fn walk(&self, mut observe: impl FnMut(Step)) -> Walk {
        let Mdd { table, alphabet } = self.mdd;
        let behind = self.text.unit_before(self.at).map(|unit| alphabet.class_of(unit));
        let start = table.start(self.mode, behind);
        let mut walk =
            Walk { mode: self.mode, start, best: None, stop: Stop::EndOfInput, reach: self.at };
        let (mut state, mut failed) = (start, self.failed.clone());
        for (unit, end) in self.text.units(self.at) {
            let class = alphabet.class_of(unit);
            let from = state;
            state = table.step(from, class);
            let following = self.text.units(end).map(|(unit, _)| alphabet.class_of(unit));
            let step =
                Step { unit, end, state, winner: table.settle(table.verdict(state), following) };
            observe(step);
            if state == StateId::DEAD {
                let takes_it = walk.best.is_none() && self.could_start(from, unit);
                return Walk {
                    stop: Stop::Dead,
                    reach: if takes_it { end } else { walk.reach },
                    ..walk
                };
            }
            walk.reach = end;
            if step.winner.is_some() {
                walk.best = Some(step);
            }
            step_all(self.mdd, &mut failed, class);
            // Without a match the walk goes on, since the error covers all that it reads.
            if walk.best.is_some() && failed.contains(&state) {
                return Walk { stop: Stop::KnownFailure, ..walk };
            }
        }
        walk
    }

    /// Whether logos, which reads bytes, would have gone on from `state` into this character.
    fn could_start(&self, state: StateId, unit: Unit) -> bool {
        let Mdd { table, alphabet } = self.mdd;
        let lead = char::from_u32(unit).map_or(0, |c| c.encode_utf8(&mut [0; 4]).as_bytes()[0]);
        let goes_on = |class: ClassId| {
            table.step(state, class) != StateId::DEAD
                && self.lead_bytes[class.index()] >> (lead % 64) & 1 == 1
        };
        self.subject.errors_end_by_bytes && lead >= 0xC0 && alphabet.classes().any(goes_on)
    }

    fn advance(&mut self, to: usize) {
        for (unit, _) in self.text.units(self.at).take_while(|&(_, end)| end <= to) {
            if self.failed.is_empty() {
                break;
            }
            step_all(self.mdd, &mut self.failed, self.mdd.alphabet.class_of(unit));
        }
        self.at = to;
    }

    fn act(&mut self, id: RuleId, span: Range<usize>) -> Result<Kind, ErrorKind> {
        let rule = self.subject.rule(id);
        self.mode = match rule.action {
            None => self.mode,
            Some(Action::Switch(mode)) => mode,
            Some(Action::Pop) => self.pushed.pop().ok_or(ErrorKind::NothingToPop)?.0,
            Some(Action::Push(_)) if self.pushed.len() == self.subject.max_mode_depth => {
                return Err(ErrorKind::ModeTooDeep);
            }
            Some(Action::Push(mode)) => {
                self.pushed.push((self.mode, span));
                mode
            }
        };
        Ok(if rule.is_skip { Kind::Skip(id) } else { Kind::Token(id) })
    }

    fn recover(&self, error: ErrorKind) -> Kind {
        if self.subject.fallback.is_some() { Kind::Fallback(error) } else { Kind::Error(error) }
    }

    /// One error if any mode is still open, and then the `#[eof]` token.
    fn ending(&mut self) -> Option<Item> {
        let end = self.text.len()..self.text.len();
        if let Some((_, opener)) = std::mem::take(&mut self.pushed).pop() {
            let span = if self.subject.fallback.is_some() { end } else { opener };
            return Some(Item { span, kind: self.recover(ErrorKind::UnclosedMode), walk: None });
        }
        let is_due = !std::mem::replace(&mut self.has_ended, true) && self.subject.eof.is_some();
        is_due.then_some(Item { span: end, kind: Kind::Eof, walk: None })
    }
}

fn step_all(mdd: &Mdd, states: &mut Vec<StateId>, class: ClassId) {
    states.retain_mut(|state| {
        *state = mdd.table.step(*state, class);
        *state != StateId::DEAD
    });
    states.sort_unstable();
    states.dedup();
}

#[cfg(test)]
mod tests {
    use super::*;

    fn steps(rules: &str, input: &str) -> usize {
        let body = format!("enum Token; {rules}").parse().unwrap();
        let lexer = lexgen_core::compile(lexgen_core::spec::from_rule_list(body));
        assert!(lexer.diagnostics.is_empty());
        let (subject, stages) = Subject::of_lexer(lexer);
        let mut muncher = Muncher::new(&subject, &stages.mdd, Text::Chars(input));
        let mut steps = 0;
        while muncher.next_item(|_| steps += 1).is_some() {}
        steps
    }

    #[test]
    fn ten_times_the_input_takes_ten_times_the_steps() {
        for (rules, piece) in [
            ("'g' => G; 'g'+ 'h' => Gh;", "g"),
            (r#"'p' => P; "ppp"+ 'q' => Triples;"#, "p"),
            (r#"'c' => C; 'c'+ => BeforeD, followed_by = "d";"#, "c"),
            (r#"'/' => Slash; '*' => Star; skip "/*" !(_* "*/" _*) "*/";"#, "/* "),
        ] {
            let [few, many] = [500, 5000].map(|count| steps(rules, &piece.repeat(count)));
            assert!(few >= 500 && many <= 11 * few, "{rules}: {few} steps grew to {many}");
        }
    }
}
