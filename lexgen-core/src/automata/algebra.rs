//! Complement and intersection, which have no Thompson fragment.
//!
//! The operands become the rules of a small grammar. Each state of its DFA knows which of them
//! match there, so the result accepts where the wanted ones do and the unwanted ones do not.

use super::{
    Alphabet, Budget, Expr, Grammar, Limit, RuleId, StateId, Table, TooLarge, Verdict, epsilon,
    hopcroft, subset, thompson,
};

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
    let dfa = determinize(&grammar, alphabet, budget).map_err(|error| error.limit)?;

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

fn determinize(
    grammar: &Grammar,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<subset::Dfa, TooLarge> {
    let enfa = thompson::construct(grammar, alphabet, budget)?;
    let nfa = epsilon::remove(&enfa, alphabet, budget)?;
    subset::determinize(&nfa, alphabet, budget)
}
