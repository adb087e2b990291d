//! Finds the errors that show only in the automata: rules that tie, and rules that can never win.
//!
//! Each error comes with a shortest input that shows it. The DFA is searched, and not the MDD, because a
//! state of the DFA still knows every rule that matches there.

use crate::Diagnostics;
use crate::automata::epsilon::Move;
use crate::automata::look::Neighbor;
use crate::automata::table::ShortestPaths;
use crate::automata::{Grammar, Limit, RuleId, Stages, StateId, Verdict};
use crate::diagnostics::error;
use crate::resolve::{ResolvedSpec, Rule};
use crate::spec::Ties;
use crate::spec::syntax::Pattern;

/// How many of the rules that hide another are named.
const MAX_NAMED: usize = 4;

/// Reports the rules that tie or that never win, where the spec forbids that.
pub(crate) fn rules(
    spec: &ResolvedSpec,
    grammar: &Grammar,
    stages: &Stages,
    diagnostics: &mut Diagnostics,
) {
    let conventions = &spec.options.conventions;
    let has_ties =
        conventions.ties == Ties::ByLength && report_ties(&spec.rules, stages, diagnostics);
    if !has_ties && conventions.rules_must_win {
        report_losers(&spec.rules, grammar, stages, diagnostics);
    }
}

/// Reports each rule that shares the highest priority on some input. Returns whether there is one.
fn report_ties(rules: &[Rule], stages: &Stages, diagnostics: &mut Diagnostics) -> bool {
    if stages.dfa.table.live_states().all(|state| tie_in(state, rules, stages).is_none()) {
        return false;
    }
    let paths = shortest_paths(stages);
    let mut is_reported = vec![false; rules.len()];
    for &state in &paths.order {
        let Some([first, second]) = tie_in(state, rules, stages) else { continue };
        if std::mem::replace(&mut is_reported[second.index()], true) {
            continue;
        }
        let first = &rules[first.index()];
        let second = &rules[second.index()];
        let problem = format!(
            "{} and {} both match {}, and both have priority {}",
            first.describe(),
            second.describe(),
            example(state, &paths, stages),
            first.priority,
        );
        let higher = first.priority.saturating_add(1);
        let help = format!("give the one that should win `priority = {higher}`");
        diagnostics.push_at(&second.written.origin, error(&second.written.pattern, problem, help));
    }
    true
}

/// The two strongest rules that match in a state, in written order, if they have the same priority.
fn tie_in(state: StateId, rules: &[Rule], Stages { nfa, dfa, .. }: &Stages) -> Option<[RuleId; 2]> {
    let matching = &dfa.matching[state.index()];
    if matching.len() < 2 {
        return None;
    }
    // A rule that ends in an anchor matches only before some characters, so each sort is tried.
    for next in Neighbor::ALL {
        let is_rival = |&&rule: &&RuleId| {
            let accepts = |step: &Move| matches!(step, Move::Accept(accept) if accept.rule == rule && accept.ahead.contains(next));
            let subset = &dfa.subsets[state.index()];
            // logos has no contexts, so a rule with one is simply ranked as it is written.
            !rules[rule.index()].written.options.has_context()
                && subset.iter().any(|member| nfa.states[member.index()].moves.iter().any(accepts))
        };
        let mut rivals = matching.iter().filter(is_rival);
        let Some(&first) = rivals.next() else { continue };
        let Some(&second) = rivals.next() else { continue };
        if rules[first.index()].priority == rules[second.index()].priority {
            return Some([first.min(second), first.max(second)]);
        }
    }
    None
}

/// A shortest way to each state of the DFA, by visible characters where there is a choice.
fn shortest_paths(Stages { alphabet, dfa, .. }: &Stages) -> ShortestPaths {
    dfa.table.shortest_paths(&alphabet.readable_first())
}

/// A shortest input that leads to a state, in quotes.
fn example(state: StateId, paths: &ShortestPaths, Stages { alphabet, .. }: &Stages) -> String {
    let mut units = Vec::new();
    for class in paths.to(state) {
        units.push(alphabet.example(class));
    }
    alphabet.universe().quote(&units)
}

/// Reports each rule that wins on no input.
fn report_losers(
    rules: &[Rule],
    grammar: &Grammar,
    stages: &Stages,
    diagnostics: &mut Diagnostics,
) {
    let wins = winners(rules, grammar, stages);
    let is_loser = |index: usize| !wins[index] && !grammar.is_dropped(RuleId::new(index));
    if !(0..rules.len()).any(is_loser) {
        return;
    }
    let dfa = &stages.dfa;
    let paths = shortest_paths(stages);
    // For each rule the states in which it matches, the nearest first.
    let mut matching_states = vec![Vec::new(); rules.len()];
    for &state in &paths.order {
        if dfa.table.verdict(state) != Verdict::Reject {
            for rule in &dfa.matching[state.index()] {
                matching_states[rule.index()].push(state);
            }
        }
    }
    for (index, rule) in rules.iter().enumerate() {
        if !is_loser(index) {
            continue;
        }
        let mut nearest = None;
        let mut hiders = Vec::new();
        for &state in &matching_states[index] {
            for stronger in &dfa.matching[state.index()] {
                if stronger.index() == index {
                    break;
                }
                // A stronger rule that never wins has its own error, and is not to blame for this one.
                if wins[stronger.index()] {
                    nearest.get_or_insert(state);
                    if hiders.len() <= MAX_NAMED && !hiders.contains(stronger) {
                        hiders.push(*stronger);
                    }
                }
            }
        }
        let error = match nearest {
            Some(state) => {
                let goes_on = |&state: &StateId| {
                    dfa.table.row(state).iter().any(|&next| next != StateId::DEAD)
                };
                let is_swallowed =
                    rule.is_lengthened() && matching_states[index].iter().any(goes_on);
                hidden(rule, &hiders, rules, &example(state, &paths, stages), is_swallowed)
            }
            None => error(
                &rule.written.pattern,
                format!("{} matches nothing", rule.describe()),
                "look for an empty set, `&` or `-` that leaves nothing, or context that cannot hold",
            ),
        };
        diagnostics.push_at(&rule.written.origin, error);
    }
}

/// For each rule, whether it wins on some input.
fn winners(rules: &[Rule], grammar: &Grammar, stages: &Stages) -> Vec<bool> {
    let rule_count = rules.len();
    let mut wins = stages.mdd.winners(rule_count);
    let mut wins_on_text = None;
    for (index, rule) in grammar.rules.iter().enumerate() {
        // An empty match at the end of the input does not excuse a rule that was also meant to match text.
        if rule.expr.is_nullable() && rule.expr.max_len() != Some(0) && !rules[index].pops_on_empty
        {
            wins[index] =
                wins_on_text.get_or_insert_with(|| stages.mdd.winners_of_text(rule_count))[index];
        }
    }
    wins
}

/// The error for a rule all of whose matches go to `hiders`. The first of those takes `example`.
/// `is_swallowed` says that the rule is an opener, and that a match can go on past it.
fn hidden(
    rule: &Rule,
    hiders: &[RuleId],
    rules: &[Rule],
    example: &str,
    is_swallowed: bool,
) -> syn::Error {
    let pattern = &rule.written.pattern;
    let first = &rules[hiders[0].index()];
    let is_same_literal =
        pattern.literal().is_some() && pattern.literal() == first.written.pattern.literal();
    if is_same_literal && have_same_conditions(rule, first) {
        let problem =
            format!("the literal {pattern} is given twice: {} already has it", first.target_name());
        let help =
            "remove one of the two, or tell them apart by mode, or by `followed_by` on the first";
        return error(pattern, problem, help);
    }
    let mut names = Vec::new();
    let mut strongest = first.priority;
    for hider in hiders {
        let hider = &rules[hider.index()];
        names.push(if names.len() < MAX_NAMED { hider.describe() } else { "others".into() });
        strongest = strongest.max(hider.priority);
    }
    let has_context = rule.written.options.has_context();
    let in_context = if has_context { ", even where this rule's context holds," } else { "" };
    let problem = format!(
        "{} can never win: all that it matches goes to {}\nnote: {example}{in_context} goes to {}, {}",
        rule.describe(),
        names.join(" or "),
        first.target_name(),
        first.advantage_over(rule).clause(),
    );
    let help = if is_swallowed {
        // A priority would silence this error, but any longer match would still win over the opener.
        first.help_to_spare(rule)
    } else {
        format!("give this rule `priority = {}`, or remove it", strongest.saturating_add(1))
    };
    error(pattern, problem, help)
}

/// Whether two rules ask the same of letter case, of what follows, and of the previous token.
fn have_same_conditions(rule: &Rule, other: &Rule) -> bool {
    let ours = &rule.written.options;
    let theirs = &other.written.options;
    let text = |context: &Option<Pattern>| context.as_ref().map(Pattern::to_string);
    ours.case == theirs.case
        && text(&ours.followed_by) == text(&theirs.followed_by)
        && text(&ours.not_followed_by) == text(&theirs.not_followed_by)
        && rule.after == other.after
}

/// The error for a rule that passes a limit.
pub(crate) fn too_large(rule: &Rule, limit: Limit) -> syn::Error {
    let help = match limit {
        Limit::NfaStates(_) => {
            "each count of a repeat is a copy of what it repeats: \
             use `+` or `*`, and check the length in a callback"
        }
        Limit::Registers(_) => {
            "each way to split a text that is still open needs its own: \
             let each group end at a character that it cannot hold"
        }
        Limit::DfaStates(_) | Limit::Steps(_) => {
            "a counted repeat that overlaps what precedes it doubles the states with each count: \
             simplify the rule, or raise the limit with `#[lexer(max_states = N)]`"
        }
    };
    error(&rule.written.pattern, format!("{} is too large: {limit}", rule.describe()), help)
}
