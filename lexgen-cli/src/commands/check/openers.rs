//! Finds the traps around openers: a rule that swallows the opener of an `until` rule, and a rule for the text
//! between tags that does not stop where the next tag opens.

use std::collections::{HashMap, HashSet, VecDeque};

use lexgen_core::automata::{ClassId, RuleId, StateId};
use lexgen_core::spec::Target;

use super::traps::{Problems, Search, Trap};

/// The characters on which a rule must loop, to be taken for one of raw text.
const TEXT: &str = "a1 \n";
const TEXT_REMEDY: &str = "match only its first character, and find its end with \
                           `until = \"…\", exclusive = true, or_end = true`";
/// How many pairs of states the search for a half-taken opener may visit.
const MAX_PAIRS: usize = 1000;

impl Search<'_> {
    /// The `until` and `extend` rules whose opener another rule can swallow. Whatever beats the first character of
    /// `exclusive` text is there on purpose, since the tags that end such text must.
    pub(super) fn swallowed_openers(&self) -> Problems {
        let ways = self.ways_to(|state| self.swallower_in(state).is_some());
        let mut problems = Problems::new();
        for &state in &self.examples.paths.order {
            let Some(&opener) = self.stages.dfa.matching[state.index()].first() else { continue };
            let rule = self.subject.rule(opener);
            let is_opener = rule.is_lengthened() && !rule.written.options.is_exclusive;
            if !is_opener || problems.contains_key(&opener) {
                continue;
            }
            let problem = self
                .run_into_opener(state)
                .or_else(|| self.match_past_opener(opener, state, &ways));
            problems.extend(problem.map(|problem| (opener, problem)));
        }
        problems
    }

    /// A longer match that starts with the opener which ends in `opened`, as Lua's line comment does with `--[[`.
    /// `ways` leads to the nearest such match.
    fn match_past_opener(
        &self,
        opener: RuleId,
        opened: StateId,
        ways: &HashMap<StateId, ClassId>,
    ) -> Option<String> {
        let mut end = opened;
        let mut tail = Vec::new();
        let swallower = loop {
            let class = *ways.get(&end)?;
            tail.push(self.stages.alphabet.example(class));
            end = self.stages.dfa.table.step(end, class);
            if let Some(swallower) = self.swallower_in(end) {
                break swallower;
            }
        };
        let input = self.examples.quote(opened, tail);
        let remedy = self.subject.rule(swallower).help_to_spare(self.subject.rule(opener));
        let swallower = self.subject.describe(swallower);
        Some(format!("loses its opener to {swallower}, which takes all of {input}: {remedy}"))
    }

    /// The rule that wins in a state, if it could swallow an opener by mistake. A literal or another opener that
    /// is longer is there on purpose.
    fn swallower_in(&self, state: StateId) -> Option<RuleId> {
        let &id = self.stages.dfa.matching[state.index()].first()?;
        let rule = self.subject.rule(id);
        (!rule.is_lengthened() && rule.written.pattern.literal().is_none()).then_some(id)
    }

    /// A run of operator characters that goes on into the opener which ends in `opened`, as `["+/*"]+` does in `+/*`.
    /// Names, comments and text may hold an opener on purpose, so a rule that takes letters there is left alone.
    fn run_into_opener(&self, opened: StateId) -> Option<String> {
        let table = &self.stages.dfa.table;
        let opener = self.examples.paths.to(opened);
        let start = table.start(self.examples.paths.mode_of(opened), None);
        for symbol in ('!'..='~').filter(char::is_ascii_punctuation) {
            let before = self.step(start, symbol);
            let Some(run) = self.swallower_in(before) else { continue };
            let inside = table.step(before, *opener.first()?);
            let takes_letters = self.swallower_in(self.step(inside, 'a')) == Some(run);
            let winner = table.settle(table.verdict(inside), opener[1..].iter().copied());
            if winner == Some(run) && !takes_letters {
                let tail = opener.iter().map(|&class| self.stages.alphabet.example(class));
                let input = self.examples.quote(before, tail);
                let run = self.subject.describe(run);
                return Some(format!(
                    "loses its opener to {run}, which runs into it in {input}: leave out each match that holds the \
                     opener, as in `pattern - _* opener _*`, and give those that end in its start a `not_followed_by` \
                     with `allow = split_run`"
                ));
            }
        }
        None
    }

    /// For each state from which one step or more can reach a goal, the first class of a shortest way there.
    fn ways_to(&self, is_goal: impl Fn(StateId) -> bool) -> HashMap<StateId, ClassId> {
        let table = &self.stages.dfa.table;
        let mut sources = vec![Vec::new(); table.state_count()];
        for state in table.live_states() {
            let mut targets = HashSet::from([StateId::DEAD]);
            for &class in &self.examples.classes {
                let target = table.step(state, class);
                if targets.insert(target) {
                    sources[target.index()].push((state, class));
                }
            }
        }
        let mut ways = HashMap::new();
        let mut queue = VecDeque::from_iter(table.live_states().filter(|&state| is_goal(state)));
        while let Some(state) = queue.pop_front() {
            for &(source, class) in &sources[state.index()] {
                ways.entry(source).or_insert_with(|| {
                    queue.push_back(source);
                    class
                });
            }
        }
        ways
    }

    /// A closer whose doubled brace stands for one, where the spec has two: its own opener has `{{`, or another rule
    /// matches just what `until` spells.
    pub(super) fn one_brace(&self, rule: RuleId, state: StateId) -> Option<String> {
        let options = &self.subject.rule(rule).written.options;
        let until = options.until.as_ref()?;
        let written = String::from_utf8_lossy(until.value.bytes());
        let doubled = ["{{", "}}"].into_iter().find(|pair| written.contains(pair))?;
        let is_token = self.subject.rules.iter().any(|other| {
            other
                .written
                .pattern
                .literal()
                .is_some_and(|literal| literal.bytes() == written.as_bytes())
        });
        let mirrors_opener = doubled == "}}" && self.example(state, "").contains("{{");
        let is_meant = written.contains(&doubled.repeat(2)) || options.closer_followed_by.is_some();
        ((is_token || mirrors_opener) && !is_meant).then(|| {
            let brace = &doubled[1..];
            format!("ends at one `{brace}`, which is what `{doubled}` means in `until`: for two, write `{doubled}{doubled}`")
        })
    }

    /// A rule such as `(?s).+?` with `followed_by`. A context only tests a match, and does not choose its end.
    pub(super) fn text_before_context(&self, rule: RuleId, state: StateId) -> Option<String> {
        let lowered = &self.subject.grammar.rules[rule.index()];
        lowered.followed_by.as_ref()?;
        let table = &self.stages.dfa.table;
        let next = self.step(state, 'a');
        let takes_anything = table
            .row(next)
            .iter()
            .all(|&after| self.stages.dfa.matching[after.index()].contains(&rule));
        let fault = if lowered.expr.is_lazy() {
            "ends at its shortest match, and does not read on to where its context holds"
        } else if takes_anything {
            "runs on to the last place where its context holds, and not to the first"
        } else {
            return None;
        };
        Some(format!("{fault}: {TEXT_REMEDY}"))
    }

    /// A rule such as `_+ & !(_* "{{" _*)`, whose longest match ends in the middle of the next `{{`.
    pub(super) fn text_into_opener(&self, state: StateId) -> Trap {
        let dfa = &self.stages.dfa;
        let winner = |state: StateId| dfa.matching[state.index()].first().copied();
        let text = winner(state)?;
        let is_rejected = matches!(self.subject.rule(text).target, Target::Reject(_));
        if is_rejected || self.subject.has_context(text) || !self.loops_on(state, TEXT) {
            return None;
        }
        // One walk goes on with the text, while another starts a token at the same place. The trap is a token
        // that goes on where the text must stop, after the text has taken its start.
        let start = dfa.table.start(self.examples.paths.mode_of(state), None);
        let mut queue = VecDeque::from([(state, start, Vec::new())]);
        let mut seen = HashSet::new();
        while let Some((in_text, in_opener, taken)) = queue.pop_front() {
            for &class in &self.examples.classes {
                let next = [in_text, in_opener].map(|state| dfa.table.step(state, class));
                let tail = || [&taken[..], &[self.stages.alphabet.example(class)]].concat();
                let goes_on = winner(next[1]).is_none_or(|rule| rule == text);
                if next[0] == StateId::DEAD && !taken.is_empty() {
                    let Some(opener) = self.other_rule_in(next[1], text) else { continue };
                    let input = self.examples.quote(state, tail());
                    let opener = self.subject.describe(opener);
                    let problem = format!("takes the start of {opener} in {input}");
                    return Some((text, format!("{problem}: {TEXT_REMEDY}")));
                }
                let are_alive = next[1] != StateId::DEAD && winner(next[0]) == Some(text);
                if goes_on && are_alive && seen.len() < MAX_PAIRS && seen.insert(next) {
                    queue.push_back((next[0], next[1], tail()));
                }
            }
        }
        None
    }

    /// A rule other than `text` that wins in this state, or else one that is under way there.
    fn other_rule_in(&self, state: StateId, text: RuleId) -> Option<RuleId> {
        let winner = self.stages.dfa.matching[state.index()].first().copied();
        winner.into_iter().chain(self.rules_under_way(state)).find(|&rule| rule != text)
    }
}
