//! `lexgen check`: reports a spec's errors or, if it has none, its likely mistakes, its overlaps and its
//! size.
//!
//! Without `--all`, the report of each lexer is cut to fit one screen. `traps`, `overlaps` and `shortcuts`
//! each produce the lines of a section, `examples` supplies their sample inputs, and `screen` does the
//! cutting.

mod examples;
mod idle;
mod openers;
mod overlaps;
mod screen;
mod shortcuts;
mod traps;

use std::io::{self, Write};

use clap::Args;
use lexgen_core::Compilation;
use lexgen_core::automata::backup::Backup;
use lexgen_core::automata::{RuleId, Stages};

use self::examples::Examples;
use self::screen::{Length, rows};
use crate::escape::visible;
use crate::lexer::subject::Subject;
use crate::render::columns::{align, count};
use crate::source::{Source, SpecArgs};
use crate::status::{Outcome, Status};

/// How many rows the report of one lexer may fill.
const SCREEN_ROWS: usize = 40;
const MAX_SHORTCUT_ROWS: usize = 5;
/// How many rows are kept for overlaps, however many warnings there are.
const MIN_OVERLAP_ROWS: usize = 4;
const MAX_ERRORS: usize = 4;
const MAX_LISTED_MODES: usize = 12;

#[derive(Args)]
pub struct CheckArgs {
    #[command(flatten)]
    spec: SpecArgs,
    /// List every error, warning, overlap and shortcut, and not just a screenful
    #[arg(long)]
    all: bool,
}

/// A sentence about a rule.
type Finding = (RuleId, String);

pub fn check(CheckArgs { spec, all }: &CheckArgs) -> Outcome {
    let source = Source::read(&spec.spec)?;
    let length = if *all { Length::All } else { Length::Screen };
    let Some(lexers) = source.lexers(spec.name.as_deref())? else { return Ok(Status::Errors) };
    let mut status = Status::Clean;
    let mut gap = "";
    for lexer in lexers {
        let errors = lexer.diagnostics.errors();
        // The compiler drops each rule that has an error, so a summary of the remaining rules would mislead.
        if errors.is_empty() {
            write!(io::stdout(), "{gap}{}", summary(lexer, source.name(), length))?;
            gap = "\n";
            continue;
        }
        status = Status::Errors;
        source.print_first(errors, if *all { errors.len() } else { MAX_ERRORS });
    }
    Ok(status)
}

fn summary(lexer: Compilation, file: &str, length: Length) -> String {
    let table_bytes = lexer.plan.table_bytes();
    let backup = lexer.plan.backup;
    let shortcuts = length.list(&shortcuts::describe(&lexer), MAX_SHORTCUT_ROWS);
    let (subject, stages) = Subject::of_lexer(lexer);
    let examples = Examples::new(&stages);
    let located = |findings: Vec<Finding>| {
        let line = |(rule, text)| format!("{}: {text}", visible(&subject.place_of(rule, file)));
        Vec::from_iter(findings.into_iter().map(line))
    };
    let warnings = located(traps::describe(&subject, &stages, &examples));
    let [notable, routine] = overlaps::describe(&subject, &stages, &examples).map(located);

    let title = format!(
        "{}: {}, {}\n",
        subject.title,
        count(warnings.len(), "warning"),
        count(notable.len() + routine.len(), "overlap"),
    );
    let routine = match (length, &routine[..]) {
        (Length::Screen, [first, _, ..]) => {
            let all = routine.len();
            let sum = format!("{all} are routine, and look meant: --all lists them. The first:");
            length.line(&sum) + &length.line(first)
        }
        _ => length.list(&routine, usize::MAX),
    };
    let figures = section("Size", &figures(&subject, &stages, table_bytes, backup));
    let last = figures + &section("Shortcuts", &shortcuts);

    // The warnings and the notable overlaps share the rows that everything else leaves. The four line breaks
    // stand for the headings of their two sections.
    let room = SCREEN_ROWS.saturating_sub(rows(&format!("{title}\n\n\n\n{routine}{last}")));
    let reserved = rows(&length.list(&notable, MIN_OVERLAP_ROWS)).max(1);
    let warnings = length.list(&warnings, room.saturating_sub(reserved));
    let overlaps = length.list(&notable, room.saturating_sub(rows(&warnings))) + &routine;
    let warnings = if warnings.is_empty() { warnings } else { section("Warnings", &warnings) };
    title + &warnings + &section("Overlaps", &overlaps) + &last
}

fn figures(subject: &Subject, stages: &Stages, table_bytes: usize, backup: Backup) -> String {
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
    let modes = match subject.modes.len() {
        0..=MAX_LISTED_MODES => subject.modes.join(", "),
        many => many.to_string(),
    };
    let figures = [
        ("rules", subject.rules.len().to_string()),
        ("modes", modes),
        ("states", states),
        ("classes", stages.mdd.alphabet.class_count().to_string()),
        ("table bytes", table_bytes.to_string()),
        ("backs up", backup),
    ];
    align(&figures.map(|(name, value)| vec![format!("  {name}"), value]))
}

fn section(heading: &str, body: &str) -> String {
    format!("\n{heading}\n{}", if body.is_empty() { "  none\n" } else { body })
}
