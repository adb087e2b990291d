//! `lexgen explain`: shows how a spec or a regex becomes an automaton.
//!
//! By default it prints one stage of the construction, in one of several formats. `--trace` follows an input
//! through the MDD instead, and `--to-regex` turns the automaton back into a regex.

mod equations;
mod setting;
mod trace;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use annotate_snippets::{Group, Level};
use clap::{Args, ValueEnum};
use lexgen_core::lowering::lone_regex;
use lexgen_core::spec::Alternatives;
use lexgen_core::textbook::shape::{self, MAX_DEPTH, TooDeep};

use self::trace::Style;
use crate::lexer::automata::{Automata, Minimizer, Via, name_of};
use crate::lexer::subject::Subject;
use crate::render::diagram::{Diagram, Folding, Stage, View};
use crate::render::page;
use crate::report;
use crate::source::{Source, visible_lines};
use crate::status::{Failure, Outcome, Status};

#[derive(Args)]
pub struct ExplainArgs {
    /// A Rust file with `#[derive(Lexer)]` or `lexer!` in it
    #[arg(value_name = "SPEC.rs", required_unless_present = "regex")]
    spec: Option<PathBuf>,
    /// The lexer to use, if the file has several
    #[arg(long = "enum", value_name = "NAME")]
    name: Option<String>,
    /// Explain this regex in place of a spec
    #[arg(long, value_name = "RE", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["spec", "name", "rule"])]
    regex: Option<String>,
    /// Keep only the rules of this variant, or with `skip` the skip rules. May be repeated
    #[arg(long, value_name = "NAME")]
    rule: Vec<String>,
    /// Keep only the states of this mode, and start a trace in it
    #[arg(long, value_name = "NAME", conflicts_with = "regex")]
    mode: Option<String>,
    /// What becomes of keywords [default: auto for svg, mermaid and html, and else show]
    #[arg(long, value_enum, value_name = "HOW")]
    keywords: Option<Folding>,
    /// The automaton to show
    #[arg(long, value_enum, default_value_t)]
    stage: Stage,
    /// How to show it
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The route to the DFA
    #[arg(long, value_enum, default_value_t)]
    via: Via,
    /// The route from the DFA to the minimal one
    #[arg(long, value_enum, default_value_t)]
    minimizer: Minimizer,
    /// Follow this input through the MDD, step by step
    #[arg(long, value_name = "INPUT", allow_hyphen_values = true, conflicts_with = "stage")]
    trace: Option<String>,
    /// Turn the minimal DFA back into a regex, by Arden's lemma
    #[arg(long, conflicts_with_all = ["stage", "format", "trace"])]
    to_regex: bool,
    /// Show the working of the minimiser, or with --to-regex Arden's equations
    #[arg(long)]
    steps: bool,
    /// Give Thompson's construction a textbook's shape: each `|` has two branches of its own
    #[arg(long)]
    textbook: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// A transition table
    #[default]
    Table,
    /// One object, with a `states` array
    Json,
    /// For Graphviz
    Dot,
    /// For Markdown
    Mermaid,
    /// A picture
    Svg,
    /// One page with every stage, and a stepper
    Html,
}

pub fn explain(args: &ExplainArgs) -> Outcome {
    args.check_usage()?;
    let Some((mut subject, status)) = args.subject()? else { return Ok(Status::Errors) };
    if args.textbook {
        for rule in &mut subject.grammar.rules {
            shape::pair_choices(&mut rule.expr).map_err(|TooDeep| {
                Failure::Refused(format!(
                    "with --textbook, the choices nest more than {MAX_DEPTH} deep"
                ))
            })?;
        }
    }
    let mut out = BufWriter::new(io::stdout().lock());
    Ok(status.max(args.show(&subject, &mut out)?))
}

impl ExplainArgs {
    /// Rejects the combinations of flags that are wrong only for certain values, which clap's conflicts
    /// cannot express.
    fn check_usage(&self) -> Result<(), Failure> {
        if self.trace.is_some()
            && matches!(self.format, Format::Dot | Format::Mermaid | Format::Svg)
        {
            return Err(Failure::new("--trace needs --format table, json or html"));
        }
        if self.steps {
            if !matches!(self.stage, Stage::Min | Stage::Mdd) {
                return Err(Failure::new(
                    "--steps shows a minimiser at work: use --stage min or mdd",
                ));
            }
            if !matches!((self.format, &self.trace), (Format::Table, None) | (Format::Html, _)) {
                return Err(Failure::new(
                    "--steps needs --format html, or a table with no --trace",
                ));
            }
        }
        if !Stage::of_route(self.via).contains(&self.stage) {
            let via = name_of(self.via);
            let stage = name_of(self.stage);
            return Err(Failure::new(format!(
                "--via {via} goes straight to the DFA, so it has no --stage {stage}"
            )));
        }
        Ok(())
    }

    /// Loads the spec or the regex, and prints its errors. A spec with errors is still returned, since its
    /// valid rules are worth seeing. `None` means that there is nothing left to show.
    fn subject(&self) -> Result<Option<(Subject, Status)>, Failure> {
        let alternatives =
            if self.textbook { Alternatives::AsWritten } else { Alternatives::Merged };
        let Some(path) = &self.spec else {
            let regex = self.regex.as_deref().unwrap_or_default();
            if regex.contains(['ε', '∅']) {
                report::note(
                    "ε and ∅ are plain characters here: the empty string is (), and the empty set [a&&b]",
                );
            }
            return Ok(match lone_regex(regex, alternatives) {
                Ok(lowered) => Some((Subject::of_regex(regex, lowered), Status::Clean)),
                Err(error) => {
                    let message = visible_lines(&error.to_string());
                    report::print(&[Group::with_title(Level::ERROR.primary_title(message))]);
                    None
                }
            });
        };
        let mut source = Source::read(path)?;
        source.alternatives = alternatives;
        let Some(lexer) = source.lexer(self.name.as_deref())? else { return Ok(None) };
        let status = source.report(&lexer);
        let (mut subject, _) = Subject::of_lexer(lexer);
        if !self.rule.is_empty() {
            subject.narrow(&self.rule)?;
        }
        Ok(Some((subject, status)))
    }

    fn view(&self, subject: &Subject) -> Result<View, Failure> {
        let is_picture = matches!(self.format, Format::Svg | Format::Mermaid | Format::Html);
        let default_folding = if is_picture { Folding::Auto } else { Folding::Show };
        Ok(View {
            mode: self.mode.as_deref().map(|name| subject.mode(name)).transpose()?,
            keywords: self.keywords.unwrap_or(default_folding),
            has_steps: self.steps,
            has_closures: self.textbook,
        })
    }

    fn show(&self, subject: &Subject, out: &mut impl Write) -> Outcome {
        let view = self.view(subject)?;
        let automata = Automata::build(subject, self.via, self.minimizer)?;
        let diagram = || Diagram::of(&automata, self.stage, view);
        let mut status = Status::Clean;
        match (self.format, &self.trace) {
            _ if self.to_regex => out.write_all(equations::solve(&automata, view)?.as_bytes())?,
            (Format::Html, input) => {
                let stages = Stage::of_route(self.via);
                let page =
                    page::render(&automata, stages, view, input.as_deref().unwrap_or_default())?;
                out.write_all(page.as_bytes())?;
            }
            (format, Some(input)) => {
                if let Some(caveat) = subject.caveat() {
                    report::note(&caveat);
                }
                let style = if matches!(format, Format::Json) { Style::Json } else { Style::Table };
                status = trace::write(&automata, view.mode, input, style, out)?;
            }
            (Format::Table, None) => out.write_all(diagram()?.to_table().as_bytes())?,
            (Format::Json, None) => writeln!(out, "{}", diagram()?.to_json())?,
            (Format::Dot, None) => out.write_all(diagram()?.to_dot().as_bytes())?,
            (Format::Mermaid, None) => out.write_all(diagram()?.to_mermaid()?.as_bytes())?,
            (Format::Svg, None) => out.write_all(diagram()?.to_svg()?.as_bytes())?,
        }
        out.flush()?;
        Ok(status)
    }
}
