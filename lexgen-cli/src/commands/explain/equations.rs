//! `explain --to-regex`: turns a lexer's minimal DFA back into a regex. With `--steps`, it also shows the
//! equations.

use lexgen_core::automata::ModeId;
use lexgen_core::textbook::arden::{self, Step};

use crate::lexer::automata::Automata;
use crate::render::columns::align;
use crate::render::diagram::{Diagram, Stage, View};
use crate::status::Failure;

/// Returns the text to print. It has a line with the regex for each start of the lexer.
pub fn solve(automata: &Automata, view: View) -> Result<String, Failure> {
    let subject = automata.subject;
    let language = automata.language()?;
    let mut text = String::new();
    let mut budget = subject.budget();
    if view.has_steps {
        let diagram = Diagram::of(automata, Stage::Min, View { has_steps: false, ..view })?;
        diagram.check_workable()?;
        text += &diagram.to_table();
        text += "\nX₁ is all that can follow state 1, and R is the regex. By Arden's lemma,\n\
                 X = AX | B has the solution X = A*B.\n";
    }
    for (index, name) in subject.starts.iter().enumerate() {
        let start = ModeId::new(index);
        if view.mode.is_some_and(|mode| mode != subject.mode_of(start)) {
            continue;
        }
        let mut steps = Vec::new();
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

/// Lays out the equations in two columns. A run of steps of the same kind has its heading only on the first.
fn working(steps: Vec<Step>) -> String {
    let mut rows = Vec::new();
    let mut last_heading = "";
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
        let shown = if heading == last_heading { "" } else { heading };
        rows.push(vec![shown.to_owned(), equation]);
        last_heading = heading;
    }
    align(&rows)
}
