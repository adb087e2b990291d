//! The errors that only the automata can find, each with a shortest input that shows it.

use crate::Diagnostics;
use crate::automata::epsilon::Move;
use crate::automata::look::Neighbor;
use crate::automata::table::ShortestPaths;
use crate::automata::{self, Grammar, Limit, RuleId, Stages, StateId, TooLarge, Unit, Verdict};
use crate::spec::syntax::Pattern;
use crate::spec::{Rule, RuleOptions, Spec, Ties};

/// How many of the rules that hide another are named.
const MAX_NAMED: usize = 4;

/// Reports the rules that tie or that never win, where the spec forbids that.
pub(crate) fn rules(
    spec: &Spec,
    grammar: &Grammar,
    stages: &Stages,
    diagnostics: &mut Diagnostics,
) {
    let has_ties = spec.options.ties == Ties::Logos && report_ties(spec, stages, diagnostics);
    if !has_ties && !spec.follows_logos() {
        rules_can_win(spec, grammar, stages, diagnostics);
    }
}

/// Reports each rule that shares the highest priority on some input. Returns whether there is one.
fn report_ties(spec: &Spec, stages: &Stages, diagnostics: &mut Diagnostics) -> bool {
    let Stages { alphabet, nfa, dfa, .. } = stages;
    let rule = |id: RuleId| &spec.rules[id.index()];
    let tie_in = |state: StateId| {
        let matching = Some(&dfa.matching[state.index()]).filter(|rules| rules.len() > 1)?;
        let moves =
            dfa.subsets[state.index()].iter().flat_map(|state| &nfa.states[state.index()].moves);
        Neighbor::ALL.into_iter().find_map(|next| {
            let accepts = |id: &&RuleId| {
                moves.clone().any(|step| matches!(step, Move::Accept(it) if it.rule == **id && it.ahead.contains(next)))
            };
            // logos has no contexts, and a rule with one is ranked as it is written.
            let mut rivals = matching.iter().filter(|id| !has_context(rule(**id))).filter(accepts);
            let (first, second) = (*rivals.next()?, *rivals.next()?);
            (rule(first).priority() == rule(second).priority()).then_some((first.min(second), first.max(second)))
        })
    };
    if dfa.table.live_states().all(|state| tie_in(state).is_none()) {
        return false;
    }
    let (paths, mut is_reported) = (shortest_paths(stages), vec![false; spec.rules.len()]);
    for (state, (first, second)) in
        paths.order.iter().filter_map(|&state| Some((state, tie_in(state)?)))
    {
        if !std::mem::replace(&mut is_reported[second.index()], true) {
            let units: Vec<Unit> = paths.to(state).iter().map(|&c| alphabet.example(c)).collect();
            let (first, second, example) =
                (rule(first), rule(second), alphabet.universe().quote(&units));
            let problem = format!(
                "{} and {} both match {example}, and both have priority {}",
                spec.describe(first),
                spec.describe(second),
                first.priority(),
            );
            let help = format!(
                "give the one that should win `priority = {}`",
                first.priority().saturating_add(1)
            );
            diagnostics.report(&second.pattern, problem, help);
        }
    }
    true
}

fn has_context(rule: &Rule) -> bool {
    rule.options.followed_by.is_some() || rule.options.not_followed_by.is_some()
}

/// A shortest way to each state of the DFA, by visible characters where there is a choice.
fn shortest_paths(Stages { alphabet, dfa, .. }: &Stages) -> ShortestPaths {
    dfa.table.shortest_paths(&alphabet.readable_first())
}

/// Reports each rule that wins on no input.
fn rules_can_win(spec: &Spec, grammar: &Grammar, stages: &Stages, diagnostics: &mut Diagnostics) {
    let mut wins = stages.mdd.winners(spec.rules.len());
    // Winning at the end of the input does not excuse a rule that was also meant to match text.
    let is_both = |rule: &automata::Rule| rule.expr.is_nullable() && rule.expr.max_len() != Some(0);
    if grammar.rules.iter().any(is_both) {
        let of_text = stages.mdd.winners_of_text(spec.rules.len());
        for (index, _) in grammar.rules.iter().enumerate().filter(|(_, rule)| is_both(rule)) {
            wins[index] = of_text[index];
        }
    }
    let all = (0..spec.rules.len()).map(RuleId::new);
    let losers: Vec<RuleId> =
        all.filter(|&id| !wins[id.index()] && !grammar.is_dropped(id)).collect();
    if losers.is_empty() {
        return;
    }
    let Stages { alphabet, dfa, .. } = stages;
    let paths = shortest_paths(stages);
    let mut matching_states = vec![Vec::new(); spec.rules.len()];
    for &state in paths.order.iter().filter(|&&state| dfa.table.verdict(state) != Verdict::Reject) {
        for rule in &dfa.matching[state.index()] {
            matching_states[rule.index()].push(state);
        }
    }
    for loser in losers {
        let (mut nearest, mut hiders) = (None::<StateId>, Vec::new());
        for &state in &matching_states[loser.index()] {
            let stronger = dfa.matching[state.index()].iter().take_while(|&&rule| rule != loser);
            // One that never wins has its own error, and is not to blame for this one.
            for stronger in stronger.filter(|rule| wins[rule.index()]) {
                nearest.get_or_insert(state);
                if hiders.len() <= MAX_NAMED && !hiders.contains(stronger) {
                    hiders.push(*stronger);
                }
            }
        }
        let rule = &spec.rules[loser.index()];
        match nearest {
            Some(state) => {
                let units: Vec<Unit> = paths.to(state).iter().map(|&c| alphabet.example(c)).collect();
                report_hidden(spec, rule, &hiders, &alphabet.universe().quote(&units), diagnostics);
            }
            None => diagnostics.report(
                &rule.pattern,
                format!("{} matches nothing", spec.describe(rule)),
                "look for an empty set, `&` or `-` that leaves nothing, or context that cannot hold",
            ),
        }
    }
}

fn report_hidden(
    spec: &Spec,
    rule: &Rule,
    hiders: &[RuleId],
    example: &str,
    diagnostics: &mut Diagnostics,
) {
    let hiders: Vec<&Rule> = hiders.iter().map(|id| &spec.rules[id.index()]).collect();
    let first = hiders[0];
    if rule.pattern.literal().is_some()
        && rule.pattern.literal() == first.pattern.literal()
        && conditions(rule) == conditions(first)
    {
        let problem = format!(
            "the literal {} is given twice: {} already has it",
            rule.pattern,
            spec.target_name(first),
        );
        let help =
            "remove one of the two, or tell them apart by mode, or by `followed_by` on the first";
        return diagnostics.report(&rule.pattern, problem, help);
    }
    let mut names: Vec<String> = hiders.iter().take(MAX_NAMED).map(|r| spec.describe(r)).collect();
    names.extend((hiders.len() > MAX_NAMED).then(|| "others".to_owned()));
    let in_context = if has_context(rule) { ", even where this rule's context holds," } else { "" };
    let strongest = hiders.iter().map(|hider| hider.priority()).max().unwrap_or_default();
    let problem = format!(
        "{} can never win: all that it matches goes to {}\nnote: {example}{in_context} goes to {}, {}",
        spec.describe(rule),
        names.join(" or "),
        spec.target_name(first),
        first.advantage_over(rule).clause(),
    );
    let help = format!("give this rule `priority = {}`, or remove it", strongest.saturating_add(1));
    diagnostics.report(&rule.pattern, problem, help);
}

/// What besides its pattern decides where a rule matches, to compare two rules by.
fn conditions(rule: &Rule) -> impl PartialEq {
    let RuleOptions { case, followed_by, not_followed_by, after, not_after, .. } = &rule.options;
    let text = |context: &Option<Pattern>| context.as_ref().map(Pattern::to_string);
    (*case, text(followed_by), text(not_followed_by), after.clone(), not_after.clone())
}

/// Reports a limit at the rule that passes it.
pub(crate) fn report_too_large(spec: &Spec, error: TooLarge, diagnostics: &mut Diagnostics) {
    let Some(rule) = spec.rules.get(error.rule.index()) else { return };
    let help = match error.limit {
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
    let problem = format!("{} is too large: {}", spec.describe(rule), error.limit);
    diagnostics.report(&rule.pattern, problem, help);
}
