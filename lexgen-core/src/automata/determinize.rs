//! From a grammar to its DFA: Thompson's construction, ε-removal, and the subset construction.
//!
//! Complement and intersection have no Thompson fragment, so their operands take the same route, as
//! the rules of a small grammar. Each state of its DFA knows which of them match there, and the result
//! accepts where the wanted ones do and the unwanted ones do not.

use super::{
    Alphabet, Budget, Dfa, Enfa, Expr, Grammar, Limit, Nfa, RuleId, StateId, Table, TooLarge,
    Verdict, epsilon, hopcroft, subset, thompson,
};

/// The three automata of a grammar.
pub fn determinize(
    grammar: &Grammar,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<(Enfa, Nfa, Dfa), TooLarge> {
    let enfa = thompson::construct(grammar, alphabet, budget, evaluate)?;
    let nfa = epsilon::remove(&enfa, alphabet, budget)?;
    let dfa = subset::determinize(&nfa, alphabet, budget)?;
    Ok((enfa, nfa, dfa))
}

/// The minimal DFA of a `Not` or an `And`.
pub(super) fn evaluate(
    operation: &Expr,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Table, Limit> {
    let conjuncts = match operation {
        Expr::And(parts) => parts,
        _ => std::slice::from_ref(operation),
    };
    let (operands, wanted): (Vec<Expr>, Vec<bool>) = conjuncts
        .iter()
        .map(|conjunct| match conjunct {
            Expr::Not(inner) => ((**inner).clone(), false),
            _ => (conjunct.clone(), true),
        })
        .unzip();
    let grammar = Grammar::plain(alphabet.universe(), operands);
    let (.., dfa) = determinize(&grammar, alphabet, budget).map_err(|error| error.limit)?;

    // The complement may accept where the operands are dead, so that state gets a live copy.
    let mut table = dfa.table;
    let sink = StateId::new(table.state_count());
    table.next.resize(table.next.len() + table.class_count, sink);
    for target in &mut table.next[table.class_count..] {
        if *target == StateId::DEAD {
            *target = sink;
        }
    }
    let verdict = |matching: &[RuleId]| {
        let as_wanted = |(index, &wanted)| matching.contains(&RuleId::new(index)) == wanted;
        let holds = wanted.iter().enumerate().all(as_wanted);
        if holds { Verdict::Accept(RuleId::new(0)) } else { Verdict::Reject }
    };
    table.verdicts.truncate(1);
    table.verdicts.extend(dfa.matching[1..].iter().map(|matching| verdict(matching)));
    table.verdicts.push(verdict(&[]));
    Ok(hopcroft::minimize(&table))
}
