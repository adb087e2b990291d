//! `lexgen check`: a spec's errors, and what it costs.

mod overlaps;
mod shortcuts;
mod traps;

use std::io::{self, Write};

use lexgen_core::Compilation;
use lexgen_core::automata::backup::Backup;

use crate::lexer::subject::Subject;
use crate::render::columns::{align, count};
use crate::source::{Source, SpecArgs};
use crate::status::{Outcome, Status};

pub fn check(args: &SpecArgs) -> Outcome {
    let source = Source::read(&args.spec)?;
    let Some(lexers) = source.lexers(args.name.as_deref())? else { return Ok(Status::Errors) };
    let (mut worst, mut gap) = (Status::Clean, "");
    for lexer in lexers {
        let status = source.report(&lexer);
        worst = worst.max(status);
        // The figures of a lexer that has lost rules to errors would mislead.
        if status == Status::Clean {
            write!(io::stdout(), "{gap}{}", summary(lexer))?;
            gap = "\n";
        }
    }
    Ok(worst)
}

fn summary(lexer: Compilation) -> String {
    let (table_bytes, backup) = (lexer.plan.table_bytes(), lexer.plan.backup);
    let shortcuts = shortcuts::describe(&lexer);
    let (subject, stages) = Subject::of_lexer(lexer);
    let backup = match backup {
        Backup::Bounded(0) => "never".to_owned(),
        Backup::Bounded(units) => format!("at most {}", count(units, subject.unit_name())),
        Backup::Unbounded => "without bound; a guard keeps the time linear".to_owned(),
    };
    let states = format!(
        "{} (ε-NFA {}, NFA {}, DFA {})",
        stages.mdd.table.live_states().count(),
        stages.enfa.states.len(),
        stages.nfa.states.len(),
        stages.dfa.table.live_states().count(),
    );
    let figures = [
        ("rules", subject.rules.len().to_string()),
        ("modes", subject.modes.join(", ")),
        ("states", states),
        ("classes", stages.mdd.alphabet.class_count().to_string()),
        ("table bytes", table_bytes.to_string()),
        ("backs up", backup),
    ];
    let figures = align(&figures.map(|(name, value)| vec![format!("  {name}"), value]));
    let overlaps = section("Overlaps", &overlaps::describe(&subject, &stages));
    let traps = traps::describe(&subject, &stages);
    let warnings = if traps.is_empty() { String::new() } else { section("Warnings", &traps) };
    format!("{}\n{figures}{warnings}{}{overlaps}", subject.title, section("Shortcuts", &shortcuts))
}

fn section(heading: &str, lines: &[String]) -> String {
    let body = if lines.is_empty() { "none".to_owned() } else { lines.join("\n  ") };
    format!("\n{heading}\n  {body}\n")
}
