//! From a grammar to its DFA: Thompson's construction, ε-removal, and the subset construction.
//!
//! Complement and intersection have no Thompson fragment. Their operands become the rules of a small grammar,
//! which goes through the same three steps. Each state of that DFA knows which operands match there. For
//! `a & !b`, the result accepts in the states where `a` matches and `b` does not. Thompson's construction
//! then copies that DFA into the ε-NFA.

use super::{
    Alphabet, Budget, Dfa, Enfa, Expr, Grammar, Limit, Nfa, RuleId, StateId, Table, TooLarge,
    Verdict, epsilon, hopcroft, subset, thompson,
};

/// The ε-NFA, the NFA and the DFA of a grammar.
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
    let mut operands = Vec::new();
    let mut must_match = Vec::new();
    for conjunct in conjuncts {
        let (operand, is_wanted) = match conjunct {
            Expr::Not(inner) => (&**inner, false),
            _ => (conjunct, true),
        };
        operands.push(operand.clone());
        must_match.push(is_wanted);
    }
    let grammar = Grammar::plain(alphabet.universe(), operands);
    let (.., dfa) = determinize(&grammar, alphabet, budget).map_err(|error| error.limit)?;

    // A complement can accept after all its operands have failed. The dead state must go on rejecting, so
    // the edges into it are turned to a new state, which can accept.
    let mut table = dfa.table;
    let sink = StateId::new(table.state_count());
    table.next.resize(table.next.len() + table.class_count, sink);
    for target in &mut table.next[table.class_count..] {
        if *target == StateId::DEAD {
            *target = sink;
        }
    }
    let verdict = |matching: &[RuleId]| {
        for (index, &is_wanted) in must_match.iter().enumerate() {
            if matching.contains(&RuleId::new(index)) != is_wanted {
                return Verdict::Reject;
            }
        }
        Verdict::Accept(RuleId::new(0))
    };
    table.verdicts.truncate(1);
    for matching in &dfa.matching[1..] {
        table.verdicts.push(verdict(matching));
    }
    table.verdicts.push(verdict(&[]));
    Ok(hopcroft::minimize(&table))
}
