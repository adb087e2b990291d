//! Finds the longest match at one place. It takes the derivative of every rule by each unit in turn, until all
//! the rules have failed, and then looks back for the last place at which one could end.
//!
//! A rule with a lazy repeat is defined by what the `regex` crate does, so that crate's engine runs
//! such rules.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use regex_automata::Anchored;
use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};

use crate::parts::pike_vm;
use crate::terms::{EVERYTHING, NOTHING, Side, Term, Terms};
use crate::{Groups, Input, Pattern, Previous, Rule, Spec};

/// A match of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// Its index in the spec.
    pub rule: usize,
    /// Where it ends.
    pub end: usize,
}

/// Finds the matches of one spec. It remembers its derivatives, which makes long inputs bearable.
pub struct Matcher<'a> {
    /// The spec.
    pub spec: &'a Spec,
    /// The last token or mark.
    pub previous: Previous,
    terms: Terms,
    groups: HashMap<usize, Groups>,
    /// For each rule with `closer_followed_by`, the engine for that regex.
    closer_contexts: HashMap<usize, Groups>,
    meanings: Vec<Meaning>,
    lazy_rules: Vec<LazyRule>,
    stages: Vec<Stage>,
    stage_ids: HashMap<(Alive, Side), usize>,
    /// For each mode, previous token and side, the first stage without the lazy rules, and with them.
    starts: Vec<[[usize; 2]; Side::TEXTS.len()]>,
}

struct Meaning {
    pattern: Term,
    /// What all the input after a match must be.
    context: Term,
    telling_units: Option<Vec<u32>>,
}

struct LazyRule {
    rule: usize,
    engine: PikeVM,
    cache: Cache,
}

/// The rules that have not failed, each with its derivative so far. They are in the order in which they win ties.
type Alive = Vec<(usize, Term)>;

/// The derivatives of the rules after some units. It is a state of a DFA that is built on demand.
struct Stage {
    alive: Alive,
    behind: Side,
    /// For each side ahead, the rules that can end here.
    ending: [Vec<usize>; Side::TEXTS.len()],
    after_byte: Vec<Option<usize>>,
    after_wide: HashMap<u32, usize>,
    is_viable: Option<bool>,
}

/// The stage in which every rule has failed.
const FAILED: usize = 0;

impl<'a> Matcher<'a> {
    /// A matcher for the rules of `spec`.
    pub fn new(spec: &'a Spec) -> Self {
        let mut terms = Terms::new(spec.input);
        let meanings = spec.rules.iter().map(|rule| Meaning::of(rule, &mut terms)).collect();
        let lazy_rules = spec.rules.iter().enumerate().filter_map(LazyRule::of).collect();
        let previous = Previous::Start;
        let (groups, closer_contexts, stages, stage_ids, starts) = Default::default();
        let mut matcher = Self {
            spec,
            previous,
            terms,
            groups,
            closer_contexts,
            meanings,
            lazy_rules,
            stages,
            stage_ids,
            starts,
        };
        matcher.stage(Vec::new(), Side::EDGE);
        for (mode, families) in
            (0..spec.mode_count).flat_map(|mode| (0..4).map(move |bits| (mode, bits)))
        {
            let is_listed = [families & 1 != 0, families & 2 != 0];
            let mut all: Alive = matcher.meanings.iter().map(|m| m.pattern).enumerate().collect();
            all.retain(|&(rule, _)| {
                spec.rules[rule].modes.contains(&mode) && spec.rules[rule].applies_after(is_listed)
            });
            all.sort_by_key(|&(rule, _)| Reverse(matcher.strength(rule)));
            let mut plain = all.clone();
            plain.retain(|&(rule, _)| matcher.lazy_rules.iter().all(|lazy| lazy.rule != rule));
            let starts = std::array::from_fn(|side| {
                [&plain, &all].map(|alive| matcher.stage(alive.clone(), Side(side)))
            });
            matcher.starts.push(starts);
        }
        matcher
    }

    /// The match that wins at `start`.
    pub fn longest(&mut self, mode: usize, input: &[u8], start: usize) -> Option<Match> {
        let behind = self.side_before(input, start);
        let [mut stage, with_lazy] = self.starts_in(mode)[behind.0];
        let mut at = start;
        let mut passed = vec![(stage, at)];
        while let Some((unit, end)) = self.spec.input.unit_at(input, at) {
            stage = self.step(stage, unit);
            at = end;
            if stage == FAILED {
                break;
            }
            passed.push((stage, at));
        }
        let mut best = passed.iter().rev().find_map(|&(stage, end)| self.ending(stage, input, end));
        for index in 0..self.lazy_rules.len() {
            let (rule, (first, _)) =
                (self.lazy_rules[index].rule, self.spec.input.unit_at(input, start)?);
            let begun = self.step(with_lazy, first);
            if self.stages[begun].alive.iter().any(|alive| alive.0 == rule) {
                let found = self.lazy_match(index, input, start);
                best = best.into_iter().chain(found).max_by_key(|m| (m.end, self.strength(m.rule)));
            }
        }
        best
    }

    /// The match of a lazy rule. If its context refuses that, the next best is one that the engine passed on
    /// its way there.
    fn lazy_match(&mut self, index: usize, input: &[u8], start: usize) -> Option<Match> {
        let mut limit = input.len();
        loop {
            let found = self.lazy_rules[index].find(input, start..limit)?;
            let behind = self.side_before(input, found.end);
            let context = self.meanings[found.rule].context;
            if matches_rest(&mut self.terms, context, behind, input, found.end) {
                return Some(found);
            }
            limit = found.end - 1;
        }
    }

    /// The rule that matches the empty string at the end of the input.
    pub fn at_end(&mut self, mode: usize, input: &[u8]) -> Option<Match> {
        self.ending(
            self.starts_in(mode)[self.side_before(input, input.len()).0][0],
            input,
            input.len(),
        )
    }

    /// Where in the input these groups lie, if the rule's regex matches exactly this span.
    pub fn groups<const N: usize>(
        &mut self,
        rule: usize,
        input: &[u8],
        span: Range<usize>,
        names: [&str; N],
    ) -> Option<[Option<Range<usize>>; N]> {
        let Rule { pattern: Pattern::Regex(regex), case, .. } = &self.spec.rules[rule] else {
            return None;
        };
        let compile = || Groups::new(regex, *case, self.spec.input);
        self.groups.entry(rule).or_insert_with(compile).find(input, span, names)
    }

    /// Whether a rule's `closer_followed_by` holds at `at`, if it has that option.
    pub(crate) fn is_closer_followed(&mut self, rule: usize, input: &[u8], at: usize) -> bool {
        let Rule { closer_followed_by: Some(context), case, .. } = self.spec.rules[rule] else {
            return true;
        };
        let kind = self.spec.input;
        let compile = || Groups::new(context, case, kind);
        let engine = self.closer_contexts.entry(rule).or_insert_with(compile);
        let ends = std::iter::successors(Some(at), |&at| Some(kind.unit_at(input, at)?.1));
        ends.take(3).any(|end| engine.find(input, at..end, []).is_some())
    }

    /// Whether the groups of a match would differ if something else came after it.
    pub fn groups_depend_on_next(&mut self, rule: usize, input: &[u8], span: Range<usize>) -> bool {
        let mut all = Side::TEXTS.iter().filter_map(|next| {
            let text = [&input[..span.end], next.as_bytes()].concat();
            self.groups(rule, &text, span.clone(), ["a", "b", "tag"])
        });
        let first = all.next();
        all.any(|groups| Some(groups) != first)
    }

    fn starts_in(&self, mode: usize) -> &[[usize; 2]] {
        let [first, second] = self.spec.families_of(self.previous);
        &self.starts[4 * mode + usize::from(first) + 2 * usize::from(second)]
    }

    /// The end of the longest text from `start` that could still become a match, were other input to follow it.
    pub fn viable_end(&mut self, mode: usize, input: &[u8], start: usize) -> usize {
        let mut stage = self.starts_in(mode)[self.side_before(input, start).0][1];
        let mut at = start;
        while let Some((unit, end)) = self.spec.input.unit_at(input, at) {
            stage = self.step(stage, unit);
            if !self.is_viable(stage) {
                break;
            }
            at = end;
        }
        at
    }

    /// Among equally long matches, the greatest wins.
    fn strength(&self, index: usize) -> impl Ord + use<> {
        let rule = &self.spec.rules[index];
        (rule.priority, matches!(rule.pattern, Pattern::Literal(_)), Reverse(index))
    }

    fn ending(&mut self, stage: usize, input: &[u8], end: usize) -> Option<Match> {
        let (ahead, Stage { ending, behind, .. }) = (self.side_at(input, end), &self.stages[stage]);
        let is_allowed = |&&rule: &&usize| {
            matches_rest(&mut self.terms, self.meanings[rule].context, *behind, input, end)
        };
        ending[ahead.0].iter().find(is_allowed).map(|&rule| Match { rule, end })
    }

    fn side_at(&self, input: &[u8], at: usize) -> Side {
        let kind = self.spec.input;
        kind.unit_at(input, at).map_or(Side::EDGE, |(unit, _)| Side::of(unit, kind))
    }

    fn side_before(&self, input: &[u8], at: usize) -> Side {
        self.spec.input.step_back(input, at).map_or(Side::EDGE, |at| self.side_at(input, at))
    }

    fn step(&mut self, from: usize, unit: u32) -> usize {
        let Stage { alive, behind, after_byte, after_wide, .. } = &self.stages[from];
        let known = match unit {
            ..=0xFF => after_byte[unit as usize],
            _ => after_wide.get(&unit).copied(),
        };
        if let Some(to) = known {
            return to;
        }
        let derive = |&(rule, term)| (rule, self.terms.derive(term, *behind, unit));
        let alive = alive.iter().map(derive).filter(|&(_, term)| term != NOTHING).collect();
        let to = self.stage(alive, Side::of(unit, self.spec.input));
        match self.stages[from].after_byte.get_mut(unit as usize) {
            Some(slot) => *slot = Some(to),
            None => self.stages[from].after_wide.extend([(unit, to)]),
        }
        to
    }

    fn stage(&mut self, alive: Alive, behind: Side) -> usize {
        let behind = if alive.is_empty() { Side::EDGE } else { behind };
        *self.stage_ids.entry((alive, behind)).or_insert_with_key(|(alive, _)| {
            let ending = std::array::from_fn(|ahead| {
                let ends = |(_, term): &&_| self.terms.is_nullable(*term, behind, Side(ahead));
                alive.iter().filter(ends).map(|&(rule, _)| rule).collect()
            });
            let alive = alive.clone();
            let after_byte = vec![None; 256];
            let after_wide = HashMap::new();
            let is_viable = None;
            self.stages.push(Stage { alive, behind, ending, after_byte, after_wide, is_viable });
            self.stages.len() - 1
        })
    }

    fn is_viable(&mut self, stage: usize) -> bool {
        let (Stage { alive, behind, is_viable, .. }, terms) =
            (&mut self.stages[stage], &mut self.terms);
        let can_match = |&(rule, term): &(usize, Term)| {
            let Meaning { pattern, context, telling_units } = &mut self.meanings[rule];
            let whole = terms.then(*pattern, *context);
            let rest = terms.then(term, *context);
            let units = telling_units.get_or_insert_with(|| terms.telling_units(whole));
            terms.is_inhabited(rest, *behind, units)
        };
        *is_viable.get_or_insert_with(|| alive.iter().any(can_match))
    }
}

fn matches_rest(
    terms: &mut Terms,
    mut term: Term,
    mut behind: Side,
    input: &[u8],
    mut at: usize,
) -> bool {
    let kind: Input = terms.input;
    while term != EVERYTHING && term != NOTHING {
        let Some((unit, end)) = kind.unit_at(input, at) else {
            return terms.is_nullable(term, behind, Side::EDGE);
        };
        term = terms.derive(term, behind, unit);
        behind = Side::of(unit, kind);
        at = end;
    }
    term == EVERYTHING
}

impl Meaning {
    fn of(rule: &Rule, terms: &mut Terms) -> Self {
        let mut starting_with = |regex: &String| {
            let prefix = terms.regex(regex, rule.case);
            terms.then(prefix, EVERYTHING)
        };
        let wanted = rule.followed_by.as_ref().map_or(EVERYTHING, &mut starting_with);
        let unwanted = rule.not_followed_by.as_ref().map_or(NOTHING, &mut starting_with);
        let context = terms.minus(wanted, unwanted);
        Self { pattern: terms.pattern(&rule.pattern, rule.case), context, telling_units: None }
    }
}

impl LazyRule {
    fn of((index, rule): (usize, &Rule)) -> Option<Self> {
        let Pattern::Regex(regex) = &rule.pattern else { return None };
        let (engine, cache) = rule.is_lazy().then(|| pike_vm(regex, rule.case))?;
        Some(Self { rule: index, engine, cache })
    }

    fn find(&mut self, input: &[u8], within: Range<usize>) -> Option<Match> {
        let search = regex_automata::Input::new(input).range(within).anchored(Anchored::Yes);
        let found = self.engine.find(&mut self.cache, search)?;
        Some(Match { rule: self.rule, end: found.end() })
    }
}
