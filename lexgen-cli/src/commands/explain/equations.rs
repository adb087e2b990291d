//! `explain --to-regex`: the regex of a lexer, and with `--steps` the equations that give it.

use lexgen_core::automata::ModeId;
use lexgen_core::textbook::arden::{self, Step};

use crate::lexer::automata::Automata;
use crate::render::columns::align;
use crate::render::diagram::{Diagram, Stage, View};
use crate::status::Failure;

/// A line with the regex, or with several modes a line for each.
pub fn solve(automata: &Automata, view: View) -> Result<String, Failure> {
    let (subject, language) = (automata.subject, automata.language()?);
    let (mut text, mut budget) = (String::new(), subject.budget());
    if view.has_steps {
        let diagram = Diagram::of(automata, Stage::Min, View { has_steps: false, ..view })?;
        diagram.check_workable()?;
        text += &diagram.to_table();
        text += "\nX₁ is all that can follow state 1, and R is the regex. By Arden's lemma,\n\
                 X = AX | B has the solution X = A*B.\n";
    }
    for (index, name) in subject.starts.iter().enumerate() {
        let (start, mut steps) = (ModeId::new(index), Vec::new());
        if view.mode.is_some_and(|mode| mode != subject.mode_of(start)) {
            continue;
        }
        let regex =
            arden::solve(&language, start, &mut budget, view.has_steps.then_some(&mut steps));
        let regex = regex.map_err(|why| {
            let help = if subject.is_regex() { "" } else { "; --rule NAME narrows a lexer" };
            Failure::Refused(format!("no regex for {}: {why}{help}", subject.title))
        })?;
        if view.has_steps {
            text += &format!("\n{}\n", working(steps));
        }
        text += &if subject.has_starts() { format!("{name}: {regex}\n") } else { regex + "\n" };
    }
    Ok(text)
}

fn working(steps: Vec<Step>) -> String {
    let (mut rows, mut last) = (Vec::new(), "");
    for step in steps {
        let (heading, equation) = match step {
            Step::Given(equation) => ("given", equation),
            Step::Chosen(equation) => {
                rows.push(Vec::new());
                ("take", equation)
            }
            Step::Solved(equation) => ("by the lemma", equation),
            Step::Substituted(equation) => ("substitute", equation),
        };
        let is_new = std::mem::replace(&mut last, heading) != heading;
        rows.push(vec![if is_new { heading.to_owned() } else { String::new() }, equation]);
    }
    align(&rows)
}
