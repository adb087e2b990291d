//! Writes a set of characters in the words of its spec, as in `\p{XID_Start} - [w]` or `letter | digit`.
//!
//! The operators are those of `lexer!`, so `-` binds tighter than `|`. The search is for the form that
//! spells out the fewest characters. It may miss the shortest, but what it writes is exact.

use std::cell::Cell;

use crate::automata::{CharSet, Expr, Grammar, Universe};

/// These bound the work for one set to a multiple of its own size.
const MAX_NAMES: usize = 96;
const MAX_TRIALS: usize = 60;
const MAX_DEPTH: usize = 3;
const MAX_SIZE_RATIO: usize = 8;
/// A set that is written out with more ranges would be no help as a name.
const MAX_UNNAMED_RANGES: usize = 8;
/// A definition that joins more sets gets no name.
const MAX_JOINED_SETS: usize = 16;

/// The sets that a spec names or writes out.
pub struct SetNames {
    universe: Universe,
    names: Vec<Name>,
}

struct Name {
    /// `None` for a set that is only written out, such as `[a-z]`.
    text: Option<String>,
    set: CharSet,
}

/// A way to write a set.
enum Form<'n> {
    Listed(CharSet),
    /// `name - first | second`, where either of the two may be missing.
    Named(&'n Name, Option<Box<Form<'n>>>, Option<Box<Form<'n>>>),
}

impl SetNames {
    /// Where two names would do, the earlier is used.
    pub(super) fn new(mut named: Vec<(String, CharSet)>, grammar: &Grammar) -> Self {
        let universe = grammar.universe;
        named.truncate(MAX_NAMES / 2);
        named.push(("any".to_owned(), universe.all()));
        let mut names = Vec::new();
        for (text, set) in named {
            names.push(Name { text: Some(text), set });
        }
        let mut add_written = |expr: &Expr| {
            let Expr::Set(set) = expr else { return };
            let is_useful = set.ranges().len() <= MAX_UNNAMED_RANGES
                && set.ranges().iter().any(|(low, high)| high - low > 2)
                && !set.contains(universe.last());
            if is_useful && names.len() < MAX_NAMES && names.iter().all(|it| it.set != **set) {
                names.push(Name { text: None, set: CharSet::clone(set) });
            }
        };
        for rule in &grammar.rules {
            rule.expr.visit(&mut add_written);
        }
        Self { universe, names }
    }

    /// The set in few words. A list in it is cut after `max_ranges` ranges.
    pub fn describe(&self, set: &CharSet, max_ranges: usize) -> String {
        let trials = Cell::new(MAX_TRIALS);
        match self.shortest(set.clone(), MAX_DEPTH, &trials).1 {
            Form::Listed(set) => set.describe(self.universe, max_ranges),
            form => self.write(&form, max_ranges),
        }
    }

    /// The shortest form that it finds for a set, and the cost of that form: how many characters it
    /// spells out, with one for each name.
    fn shortest(&self, set: CharSet, depth: usize, trials: &Cell<usize>) -> (usize, Form<'_>) {
        let mut cost = written_len(&set).min(written_len(&set.complement(self.universe)));
        let mut best = None;
        // Some name must cover the widest range, or it would have to be listed.
        let widest = set.ranges().iter().max_by_key(|(low, high)| high - low);
        let could_help = |name: &&Name| {
            widest.is_some_and(|&(low, _)| depth > 0 && name.set.contains(low))
                && name.set.ranges().len() <= MAX_SIZE_RATIO * (set.ranges().len() + 1)
        };
        let mut candidates = Vec::new();
        for name in self.names.iter().filter(could_help).take(trials.get()) {
            trials.set(trials.get().saturating_sub(1));
            let parts = [name.set.without(&set), set.without(&name.set)];
            if name.text.is_some() || parts[1].ranges().is_empty() {
                // The candidates stay in order of how much they leave to be written out.
                let rest = written_len(&parts[0]) + written_len(&parts[1]);
                let place = candidates.partition_point(|&(other, _, _)| other <= rest);
                candidates.insert(place, (rest, name, parts));
            }
        }
        for (_, name, parts) in candidates {
            let mut total = if name.text.is_some() { 1 } else { 2 };
            if total + parts.iter().filter(|part| !part.ranges().is_empty()).count() >= cost {
                continue;
            }
            let [less, with] = parts.map(|part| {
                part.ranges().first()?;
                let (cost, form) = self.shortest(part, depth - 1, trials);
                total += cost;
                Some(Box::new(form))
            });
            if total < cost {
                cost = total;
                best = Some(Form::Named(name, less, with));
            }
        }
        (cost, best.unwrap_or(Form::Listed(set)))
    }

    fn write(&self, form: &Form, max_ranges: usize) -> String {
        let list = |set: &CharSet| set.bracketed(self.universe, max_ranges);
        let (name, less, with) = match form {
            Form::Listed(set) => return list(set),
            Form::Named(name, less, with) => (name, less, with),
        };
        let mut text = name.text.clone().unwrap_or_else(|| list(&name.set));
        match less.as_deref() {
            None => {}
            Some(less @ (Form::Listed(_) | Form::Named(_, None, None))) => {
                text += &format!(" - {}", self.write(less, max_ranges));
            }
            Some(less) => text += &format!(" - ({})", self.write(less, max_ranges)),
        }
        text.extend(with.as_deref().map(|with| format!(" | {}", self.write(with, max_ranges))));
        text
    }
}

fn written_len(set: &CharSet) -> usize {
    set.ranges().iter().map(|(low, high)| if low == high { 1 } else { 2 }).sum()
}

/// The set, if the expression is one, or a choice among a few.
pub(super) fn as_set(expr: &Expr) -> Option<CharSet> {
    let mut pending = vec![expr];
    let mut sets = Vec::new();
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Set(set) if sets.len() < MAX_JOINED_SETS => sets.push(set),
            Expr::Concat(parts) if parts.len() == 1 => pending.extend(parts),
            Expr::Union(parts) => pending.extend(parts),
            _ => return None,
        }
    }
    Some(CharSet::new(sets.iter().flat_map(|set| set.ranges()).copied()))
}
