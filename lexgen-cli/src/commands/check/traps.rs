//! Finds rules that are valid, but seldom do what their author meant.

use std::collections::{BTreeMap, HashSet, VecDeque};

use lexgen_core::automata::look::Look;
use lexgen_core::automata::{ClassId, Expr, ModeId, RuleId, Stages, StateId, Unit, Verdict};
use lexgen_core::resolve::LayoutEffect;
use lexgen_core::spec::syntax::{Node, Pattern, TextValue};
use lexgen_core::spec::{ModeList, Target, Warning};

use super::{Examples, Finding};
use crate::lexer::subject::Subject;

/// Looks for one kind of trap in a state, and names the rule that is to blame.
type StateTest<'a> = fn(&Search<'a>, StateId) -> Trap;
/// Looks for one kind of trap in a rule, given the nearest state in which the rule matches.
type RuleTest<'a> = fn(&Search<'a>, RuleId, StateId) -> Option<String>;

/// Each trap that its rule does not allow, with an input that shows it and the remedy. One of each kind comes
/// before any second.
pub fn describe(subject: &Subject, stages: &Stages, examples: &Examples) -> Vec<Finding> {
    let search = Search { subject, stages, examples };
    let mut all = Vec::new();
    for name in Warning::NAMES {
        let warning = Warning::named(name).expect("it is one of the names");
        let mut found = search.find(warning);
        found.retain(|&rule, _| !subject.allows(rule, warning));
        for (place, (rule, problem)) in found.into_iter().enumerate() {
            all.push((
                place,
                (rule, format!("{} {problem} [allow = {name}]", subject.describe(rule))),
            ));
        }
    }
    all.sort_by_key(|&(place, (rule, _))| (place, rule));
    all.into_iter().map(|(_, finding)| finding).collect()
}

/// The search for traps. It reads the DFA and not the MDD, since a state of the DFA still knows every rule
/// that matches there.
pub(super) struct Search<'a> {
    pub(super) subject: &'a Subject,
    pub(super) stages: &'a Stages,
    pub(super) examples: &'a Examples<'a>,
}

pub(super) type Trap = Option<Finding>;
/// For each rule that has a trap of one kind, what is wrong with it.
pub(super) type Problems = BTreeMap<RuleId, String>;

impl<'a> Search<'a> {
    fn find(&self, warning: Warning) -> Problems {
        match warning {
            Warning::SwallowedOpener => self.swallowed_openers(),
            Warning::RawText => {
                let mut problems = self.in_states(Self::text_into_opener);
                problems.extend(self.in_rules(Self::text_before_context));
                problems
            }
            Warning::OneBrace => self.in_rules(Self::one_brace),
            Warning::OlderToken => self.in_rules(Self::older_token),
            Warning::HiddenVariant => self.lists_with_hidden_variants(),
            Warning::BeatenEmptyRule => self.beaten_empty_rules(),
            Warning::LoneCr => self.in_states(Self::comment_past_cr),
            Warning::Unclosed => self.in_states(Self::unclosed),
            Warning::UnknownEscape => self.in_states(Self::unknown_escape),
            Warning::SplitRun => self.in_states(Self::split_run),
            Warning::HiddenLineEnd => self.in_states(Self::hidden_line_end),
            Warning::DollarBeforeCr => self.in_rules(Self::line_end_before_cr),
            Warning::DotInContext => self.in_rules(Self::dot_as_context),
            Warning::SkipInOneMode => self.in_rules(Self::skip_in_one_mode),
            Warning::NewlineInLine => self.in_rules(Self::newline_in_line),
            Warning::UnusedGroup => self.in_rules(Self::unused_group),
            Warning::LostInAscii => self.lost_in_ascii(),
            // Overlaps have a section of their own.
            Warning::Overlap => Problems::new(),
        }
    }

    /// The states come nearest first, so each rule's problem has a shortest example.
    fn in_states(&self, test: StateTest<'a>) -> Problems {
        let mut problems = Problems::new();
        for &state in &self.examples.paths.order {
            if let Some((rule, problem)) = test(self, state) {
                problems.entry(rule).or_insert(problem);
            }
        }
        problems
    }

    fn in_rules(&self, test: RuleTest<'a>) -> Problems {
        let mut problems = Problems::new();
        let mut seen = HashSet::new();
        for &state in &self.examples.paths.order {
            for &rule in &self.stages.dfa.matching[state.index()] {
                if seen.insert(rule) {
                    problems.extend(test(self, rule, state).map(|problem| (rule, problem)));
                }
            }
        }
        problems
    }
}

impl Search<'_> {
    /// A comment such as `//[^\n]*`, which runs on past a lone CR.
    fn comment_past_cr(&self, state: StateId) -> Trap {
        let Verdict::Accept(rule) = self.stages.dfa.table.verdict(state) else { return None };
        let is_comment = self.loops_on(state, "a1 \r") && self.step(state, '\n') == StateId::DEAD;
        is_comment.then(|| {
            let input = self.example(state, "\rx");
            (
                rule,
                format!("does not stop at a lone CR, and takes all of {input}: write `[^\\r\\n]`"),
            )
        })
    }

    /// A string that may span lines, so that a missing quote swallows the rest of the input.
    fn unclosed(&self, state: StateId) -> Trap {
        let rule = self.open_rule(state, "a1 \n")?;
        // A comment is meant to span lines. A quote, which closes as it opens, seldom is.
        let Stages { dfa, .. } = self.stages;
        let closes =
            |&quote: &ClassId| !dfa.matching[dfa.table.step(state, quote).index()].is_empty();
        self.examples.paths.to(state).pop().filter(closes)?;
        let input = self.example(state, "a\nb");
        let remedy =
            "leave line ends out of it, or add a rule for the unclosed form that ends at one";
        Some((
            rule,
            format!(
                "makes one error of all the input after an opener that is never closed, as in {input}: {remedy}"
            ),
        ))
    }

    /// A string whose pattern lists its escapes, so that any other escape ends the match half way.
    fn unknown_escape(&self, state: StateId) -> Trap {
        let rule = self.open_rule(state, "a1 ")?;
        let escaping = Some(self.step(state, '\\')).filter(|&next| next != StateId::DEAD)?;
        let letter = ('q'..='z').find(|&letter| self.step(escaping, letter) == StateId::DEAD)?;
        let input = self.example(state, &format!("\\{letter}"));
        let remedy = "match `\\\\.`, and let `unescape` check the escapes";
        Some((
            rule,
            format!(
                "fails half way at an unknown escape, as in {input}, so its closer opens the next: {remedy}"
            ),
        ))
    }

    /// A run such as `[0-9]+` with `not_followed_by`, which gives back its last character where that fails.
    fn split_run(&self, state: StateId) -> Trap {
        let table = &self.stages.dfa.table;
        let alphabet = &self.stages.alphabet;
        let Verdict::Ask(_) = table.verdict(state) else { return None };
        let winner = |state, next| table.settle(table.verdict(state), [next]);
        self.examples.classes.iter().find_map(|&last| {
            let rule = winner(state, last)?;
            let longer = table.step(state, last);
            let has_context = self.subject.grammar.rules[rule.index()].not_followed_by.is_some();
            if !has_context || !self.stages.dfa.matching[longer.index()].contains(&rule) {
                return None;
            }
            let is_refused = |&&next: &&ClassId| {
                winner(longer, next).is_none() && table.step(longer, next) == StateId::DEAD
            };
            let tail = [last, *self.examples.classes.iter().find(is_refused)?]
                .map(|class| alphabet.example(class));
            let input = self.examples.quote(state, tail);
            let part = self.example(state, "");
            let remedy = "add its own last characters to `not_followed_by`";
            Some((
                rule,
                format!("backs up when its context fails, and takes {part} from {input}: {remedy}"),
            ))
        })
    }

    /// A skip that takes a line end away from `layout`. After a backslash that is what is meant.
    fn hidden_line_end(&self, state: StateId) -> Trap {
        let backslash = self.stages.alphabet.class_of(b'\\'.into());
        let hides = |state: StateId, by_closer: bool| {
            let &id = self.stages.dfa.matching[state.index()].first()?;
            let rule = self.subject.rule(id);
            let options = &rule.written.options;
            let ends_line = match &options.until {
                Some(closer) => {
                    by_closer && !options.is_exclusive && closer.value.bytes().ends_with(b"\n")
                }
                None => !by_closer,
            };
            (rule.is_skipped() && ends_line).then_some(id)
        };
        if self.subject.markers.is_empty() || self.examples.paths.to(state).contains(&backslash) {
            return None;
        }
        let rule = hides(self.step(state, '\n'), false).or_else(|| hides(state, true))?;
        let input = self.example(state, "\n");
        Some((
            rule,
            format!(
                "hides a line end from `layout`, as in {input}, so the next margin does not count: leave it to the `newline` rule"
            ),
        ))
    }

    /// A rule that can give an error and has no mark, so that `after` then sees the token before that error.
    fn older_token(&self, id: RuleId, state: StateId) -> Option<String> {
        let Subject { rules, starts, modes, variants, .. } = self.subject;
        let rule = &rules[id.index()];
        let expr = &self.subject.grammar.rules[id.index()].expr;
        if starts.len() == modes.len() || rule.mark.is_some() || expr.max_len() == Some(0) {
            return None;
        }
        let (fault, mark) = match &rule.target {
            Target::Reject(_) => ("is an error", "the variant that it stands for"),
            Target::Variant(variant) if !rule.is_trivia() && rule.callback.is_none() => {
                let has_escapes = rule.written.options.unescape.is_some();
                let is_one_unit = matches!(expr, Expr::Set(_));
                let mut fields = variants[variant.index()].fields.iter();
                if !has_escapes && !fields.any(|field| is_parsed(&field.ty, is_one_unit)) {
                    return None;
                }
                ("has a payload that can fail", &*rule.name)
            }
            Target::Variant(_) | Target::Skip => return None,
        };
        let input = self.example(state, "");
        Some(format!(
            "{fault}, and `after` then sees the token before it, as after {input}: give it `mark = …` with {mark}"
        ))
    }

    /// A rule such as `';' => Newline`, after which `layout` takes the blanks for a margin.
    fn newline_in_line(&self, rule: RuleId, _: StateId) -> Option<String> {
        if self.subject.rule(rule).effect() != Some(LayoutEffect::Newline) {
            return None;
        }
        let starts = self.stages.dfa.table.start(ModeId::new(0), None);
        let mark = ('!'..='~').find(|&mark| {
            self.stages.dfa.matching[self.step(starts, mark).index()].contains(&rule)
        })?;
        Some(format!(
            "is `layout`'s `newline`, so the blanks after \"{mark}\" are a margin: give that a variant of its own"
        ))
    }

    /// A group with the name of the variant's only field, which does not fill that field.
    fn unused_group(&self, rule: RuleId, _: StateId) -> Option<String> {
        let rule = self.subject.rule(rule);
        let field =
            self.subject.variants.get(rule.target.variant()?.index())?.field()?.ident.as_ref()?;
        let Node::Regex(regex) = &rule.written.pattern.node else { return None };
        let has_group =
            String::from_utf8_lossy(regex.value.bytes()).contains(&format!("<{field}>"));
        (has_group && rule.parts.is_none() && rule.callback.is_none()).then(|| {
            format!(
                "gives its only field the whole token, and not the group: add `capture = {field}`"
            )
        })
    }

    /// A `(?m)$`, which does not hold before CRLF.
    fn line_end_before_cr(&self, rule: RuleId, state: StateId) -> Option<String> {
        let mut has_line_end = false;
        for expr in self.subject.grammar.rules[rule.index()].exprs() {
            expr.visit(&mut |part| has_line_end |= *part == Expr::Look(Look::EndLF));
        }
        let takes_cr = self.stages.dfa.matching[self.step(state, '\r').index()].contains(&rule);
        let input = self.example(state, "\r\n");
        (has_line_end && !takes_cr).then(|| {
            format!("has a `$` that does not hold before CRLF, as in {input}: write `(?mR)`")
        })
    }

    /// `followed_by = "."`, which is a regex though it looks like a literal.
    fn dot_as_context(&self, rule: RuleId, state: StateId) -> Option<String> {
        let options = &self.subject.rule(rule).written.options;
        let is_dots = |context: &Pattern| match &context.node {
            Node::Regex(text) => {
                matches!(&text.value, TextValue::Chars(regex) if regex.starts_with('.') && regex.chars().all(|c| ".=<>".contains(c)))
            }
            _ => false,
        };
        let input = self.example(state, "x");
        let problem = format!(
            "has a regex as its context, where `.` is any character, as the last of {input}: write `r\"\\.\"`"
        );
        options.followed_by.iter().chain(&options.not_followed_by).any(is_dots).then_some(problem)
    }

    /// A skip for blanks that names no mode, in a spec that has other modes without one.
    fn skip_in_one_mode(&self, rule: RuleId, _: StateId) -> Option<String> {
        let modes = &self.subject.modes;
        let table = &self.stages.dfa.table;
        let names_no_mode =
            matches!(self.subject.rule(rule).written.options.modes, ModeList::Initial);
        if !self.subject.rule(rule).is_skipped() || !names_no_mode {
            return None;
        }
        let after_blank = |mode| self.step(table.start(ModeId::new(mode), None), ' ');
        let skips_blanks = self.stages.dfa.matching[after_blank(0).index()].contains(&rule);
        let other = (1..modes.len()).find(|&mode| after_blank(mode) == StateId::DEAD)?;
        skips_blanks.then(|| {
            let first = &modes[0];
            let other = &modes[other];
            format!("holds only in {first}, so \" \" is an error in {other}: give it `mode(_)`")
        })
    }

    /// The rules that match some ASCII text, but win on none.
    fn lost_in_ascii(&self) -> Problems {
        let Stages { alphabet, dfa, .. } = self.stages;
        let ascii = self
            .examples
            .classes
            .iter()
            .copied()
            .filter(|&class| alphabet.members(class).ranges()[0].0 < 0x80);
        let ascii: Vec<ClassId> = ascii.collect();
        let paths = dfa.table.shortest_paths(&ascii);
        let mut winners = HashSet::new();
        let mut losses = BTreeMap::new();
        for &state in &paths.order {
            let mut rules = VecDeque::from_iter(dfa.matching[state.index()].iter().copied());
            // Where its context fails, the next rule wins.
            while let Some(winner) = rules.pop_front() {
                winners.insert(winner);
                if !self.subject.has_context(winner) {
                    for loser in rules.drain(..) {
                        losses.entry(loser).or_insert((winner, state));
                    }
                }
            }
        }
        let describe = |(loser, (winner, state)): (RuleId, (RuleId, StateId))| {
            let example = |class| {
                Some(alphabet.example(class))
                    .filter(|&unit| unit < 0x80)
                    .unwrap_or(alphabet.members(class).ranges()[0].0)
            };
            let input = alphabet
                .universe()
                .quote(&Vec::from_iter(paths.to(state).into_iter().map(example)));
            let remedy = "give it a higher `priority`, or remove it";
            (
                loser,
                format!(
                    "wins on no ASCII text: {input} goes to {}; {remedy}",
                    self.subject.describe(winner)
                ),
            )
        };
        losses.into_iter().filter(|(loser, _)| !winners.contains(loser)).map(describe).collect()
    }

    /// The rule that this state is in the middle of, if no rule matches there and it loops on `characters`.
    /// The inside of a string is such a state.
    fn open_rule(&self, state: StateId, characters: &str) -> Option<RuleId> {
        if !self.stages.dfa.matching[state.index()].is_empty() || !self.loops_on(state, characters)
        {
            return None;
        }
        self.rules_under_way(state).next()
    }

    /// The rules whose NFA states make up this state of the DFA. A rule may come more than once.
    pub(super) fn rules_under_way(&self, state: StateId) -> impl Iterator<Item = RuleId> {
        let Stages { nfa, dfa, .. } = self.stages;
        dfa.subsets[state.index()].iter().filter_map(|it| nfa.states[it.index()].rule)
    }

    /// Whether each of these characters leads to a state that loops on all of them, as this one does.
    pub(super) fn loops_on(&self, state: StateId, characters: &str) -> bool {
        let verdict = |state| self.stages.dfa.table.verdict(state);
        let is_alike = |next| next != StateId::DEAD && verdict(next) == verdict(state);
        characters.chars().all(|c| {
            let next = self.step(state, c);
            is_alike(next) && self.step(next, c) == next
        })
    }

    pub(super) fn step(&self, state: StateId, character: char) -> StateId {
        self.stages.dfa.table.step(state, self.stages.alphabet.class_of(character.into()))
    }

    /// A shortest input to a state, and then `tail`, in quotes.
    pub(super) fn example(&self, state: StateId, tail: &str) -> String {
        self.examples.quote(state, tail.chars().map(Unit::from))
    }
}

/// Whether a field of this type seems to be parsed from its text, which can fail. The command sees only how the
/// type is spelt, which is enough for a warning.
fn is_parsed(ty: &syn::Type, is_one_unit: bool) -> bool {
    let syn::Type::Path(path) = ty else { return false };
    let Some(last) = path.path.segments.last() else { return false };
    match (&*last.ident.to_string(), &last.arguments) {
        ("Option", syn::PathArguments::AngleBracketed(list)) => match list.args.first() {
            Some(syn::GenericArgument::Type(inner)) => is_parsed(inner, is_one_unit),
            _ => false,
        },
        ("String" | "Cow" | "Box" | "Rc" | "Arc" | "Vec", _) => false,
        ("char", _) => !is_one_unit,
        _ => true,
    }
}
