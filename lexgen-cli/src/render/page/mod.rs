//! `explain --format html`: one page with the rules, every stage, and a stepper that runs the MDD on typed
//! input.
//!
//! The page is a single file that loads nothing. Its pictures, style and scripts are inline, and so is the
//! MDD, as JSON.

mod machine;

use lexgen_core::automata::{ModeId, RuleId};
use serde_json::json;

use super::diagram::{Diagram, Stage, View, escape};
use crate::lexer::automata::{Automata, name_of};
use crate::lexer::subject::Subject;
use crate::status::Failure;

const STYLE: &str = include_str!("page.css");
const CONTROLS: &str = include_str!("stepper.html");
const MUNCH: &str = include_str!("munch.js");
const ZOOM: &str = include_str!("zoom.js");
const STEPPER: &str = include_str!("stepper.js");
/// A longer table is left out, since a browser would be slow to lay it out.
const MAX_TABLE_ROWS: usize = 3000;

/// Returns the page. The stepper's text box starts with `input` in it.
pub fn render(
    automata: &Automata,
    stages: &[Stage],
    view: View,
    input: &str,
) -> Result<String, Failure> {
    let subject = automata.subject;
    let diagrams = stages.iter().map(|&stage| Diagram::of(automata, stage, view));
    let diagrams = diagrams.collect::<Result<Vec<_>, _>>()?;
    let link = |diagram: &Diagram| {
        let id = name_of(diagram.stage);
        let title = diagram.stage.title();
        format!("<a href=\"#{id}\"><b>{title}</b> {}</a>\n", diagram.size())
    };
    let links: String = diagrams.iter().map(link).collect();
    let has_until = subject.rules.iter().flat_map(|rule| &rule.parts).any(|it| it.closer.is_some());
    let beyond_table = (has_until || !subject.markers.is_empty()).then(|| {
        "only the table is walked: `lexgen run` and `--trace` also apply `until` and `layout`"
            .to_owned()
    });
    let notes = subject.caveat().into_iter().chain(beyond_table);
    let caveats: String =
        notes.map(|it| format!("<p class=\"note\">Here {}.</p>", escape(&it))).collect();
    let mut stepper = String::new();
    let mut sections = String::new();
    for diagram in &diagrams {
        match diagram.stage {
            Stage::Mdd => stepper = section(diagram, &format!("{CONTROLS}{caveats}")),
            _ => sections += &section(diagram, ""),
        }
    }
    let mut machine = machine::to_json(subject, &automata.mdd()?, input);
    machine["firstMode"] = json!(view.mode.map_or(0, ModeId::index));
    machine["shownAs"] = json!(diagrams.last().map(|mdd| &mdd.shown_as));
    // Escaping `<` keeps a `</script>` in a pattern or in the input from ending the script element.
    let machine = machine.to_string().replace('<', "\\u003c");
    let title = escape(&subject.title);
    let rules = rules(subject);
    Ok(format!(
        r##"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} · lexgen</title>
<style>
{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
<nav>
<a href="#rules"><b>Rules</b> {}</a>
{links}</nav>
{stepper}<section id="rules">
<h2>Rules</h2>
{rules}</section>
{sections}<script type="application/json" id="machine">{machine}</script>
<script>
{ZOOM}
{MUNCH}
{STEPPER}</script>
</body>
</html>
"##,
        subject.rules.len(),
    ))
}

/// The table of the rules. It has a column for options only if some rule has any.
fn rules(subject: &Subject) -> String {
    let row = |id| {
        let rule = subject.rule(id);
        vec![rule.name.clone(), rule.pattern.clone(), subject.options(id).join(", ")]
    };
    let mut rows = vec![["RULE", "PATTERN", "OPTIONS"].map(str::to_owned).to_vec()];
    rows.extend((0..subject.rules.len()).map(RuleId::new).map(row));
    if rows[1..].iter().all(|row| row[2].is_empty()) {
        rows.iter_mut().for_each(|row| row.truncate(2));
    }
    table(&rows[0], rows[1..].iter().map(|cells| (String::new(), cells)))
}

/// The section for one stage. If the automaton is too large to draw, its transition table starts open
/// instead.
fn section(diagram: &Diagram, controls: &str) -> String {
    let (picture, open) = match diagram.to_svg() {
        Ok(svg) => (format!("<figure><div class=\"pane\">{svg}</div></figure>"), ""),
        Err(reason) => {
            (format!("<p class=\"note\">No picture: {}.</p>", escape(&reason.to_string())), " open")
        }
    };
    let rows = diagram.rows();
    let table = if rows.body.len() > MAX_TABLE_ROWS {
        format!("<p class=\"note\">It has more than {MAX_TABLE_ROWS} rows: use --format table.</p>")
    } else {
        let notes: String = diagram.start_lines().map(|line| line + "\n").collect();
        let notes = escape(&notes);
        let body = rows.body.iter().map(|(id, cells)| (format!(" data-state=\"{id}\""), cells));
        format!("<pre>{notes}</pre>{}", table(&rows.headings, body))
    };
    let working = match &*diagram.working {
        "" => String::new(),
        text => {
            format!("<details open><summary>Working</summary><pre>{}</pre></details>", escape(text))
        }
    };
    format!(
        "<section id=\"{}\">\n<h2>{} <small>{}</small></h2>\n<p>{}</p>\n{controls}{picture}\n\
         <details{open}><summary>Transition table</summary>{table}</details>{working}\n</section>\n",
        name_of(diagram.stage),
        diagram.stage.title(),
        diagram.size(),
        introduction(diagram.stage),
    )
}

fn introduction(stage: Stage) -> &'static str {
    match stage {
        Stage::Enfa => {
            "Thompson’s construction joins a fragment for each piece of each pattern. \
             A dashed edge reads nothing."
        }
        Stage::Nfa => {
            "Each state takes over the edges of its ε-closure, so every edge reads something."
        }
        Stage::Dfa => {
            "Each state stands for all the places at which the rules can be after the same input."
        }
        Stage::Min => "The fewest states that tell whether some rule matches, but not which.",
        Stage::Mdd => {
            "The fewest states that tell which rule wins. \
             This is what the lexer runs: type an input, and step through it."
        }
    }
}

/// An HTML table. Each row is given as the attributes of its `<tr>`, and its cells.
fn table<'r>(headings: &[String], rows: impl Iterator<Item = (String, &'r Vec<String>)>) -> String {
    let cells = |row: &[String], tag| -> String {
        row.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect()
    };
    let rows = rows.map(|(attributes, row)| format!("<tr{attributes}>{}</tr>\n", cells(row, "td")));
    let body: String = rows.collect();
    format!(
        "<div class=\"pane\"><table><thead><tr>{}</tr></thead><tbody>\n{body}</tbody></table></div>\n",
        cells(headings, "th")
    )
}
