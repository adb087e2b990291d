//! Prints a diagram as source text for Graphviz or Mermaid, which do their own layout.

use super::Diagram;
use crate::status::Failure;

impl Diagram<'_> {
    /// Graphviz copes with large graphs, so this has no limit.
    pub fn to_dot(&self) -> String {
        let mut lines = vec!["rankdir=LR".to_owned(), "node [shape=ellipse]".to_owned()];
        lines.extend(self.folding.iter().map(|note| format!("label=\"{}\"", dot_text(note))));
        for (index, start) in self.starts.iter().enumerate() {
            let label = dot_text(&self.start_text(start));
            lines.push(format!("start{index} [shape=none, width=0, label=\"{label}\"]"));
            lines.push(format!("start{index} -> {}", start.state));
        }
        for state in &self.states {
            let caption: Vec<_> = state.caption(self.stage).iter().map(|it| dot_text(it)).collect();
            let rings = if state.acceptance.is_accepting { ", peripheries=2" } else { "" };
            lines.push(format!("{} [label=\"{}\"{rings}]", state.id, caption.join("\\n")));
        }
        for (from, edge) in self.edges() {
            let style = if edge.is_silent() { ", style=dashed" } else { "" };
            let label = dot_text(&self.text(&edge.label));
            lines.push(format!("{} -> {} [label=\"{label}\"{style}]", from.id, edge.to));
        }
        format!("digraph {{\n    {}\n}}\n", lines.join("\n    "))
    }

    pub fn to_mermaid(&self) -> Result<String, Failure> {
        self.check_drawable()?;
        let mut lines = vec!["flowchart LR".to_owned()];
        lines.extend(self.folding.iter().map(|note| format!("note[\"{}\"]", mermaid_text(note))));
        for state in &self.states {
            let caption: Vec<_> =
                state.caption(self.stage).iter().map(|it| mermaid_text(it)).collect();
            let (open, close) =
                if state.acceptance.is_accepting { ("(((", ")))") } else { ("(", ")") };
            lines.push(format!("s{}{open}\"{}\"{close}", state.id, caption.join("<br>")));
        }
        for (index, start) in self.starts.iter().enumerate() {
            let label = self.start_text(start);
            let label = if label.is_empty() { "start" } else { &label };
            lines.push(format!("start{index}[\"{}\"] --> s{}", mermaid_text(label), start.state));
        }
        for (from, edge) in self.edges() {
            let arrow = if edge.is_silent() { "-.->" } else { "-->" };
            let label = mermaid_text(&self.text(&edge.label));
            lines.push(format!("s{} {arrow}|\"{label}\"| s{}", from.id, edge.to));
        }
        Ok(lines.join("\n    ") + "\n")
    }
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn dot_text(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Mermaid reads a label as HTML and as Markdown, so all punctuation becomes a numbered entity.
fn mermaid_text(text: &str) -> String {
    let escape = |character: char| match character.is_ascii_punctuation() {
        true => format!("#{};", u32::from(character)),
        false => character.to_string(),
    };
    // Mermaid breaks the line at `\n` even when the backslash is an entity, unless a tag separates the two
    // characters.
    text.chars().map(escape).collect::<String>().replace("#92;n", "#92;<wbr>n")
}
