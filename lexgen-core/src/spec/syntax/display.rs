//! Prints a pattern from its structure, for messages and for the comments in an expansion.
//!
//! Printing its tokens would be simpler, but rustc and `proc-macro2` space those differently. The macro
//! and the command would then word the same error in two ways.

use std::fmt::{self, Display, Formatter};

use quote::ToTokens;

use super::{Node, Pattern, SetItem, Text};
use crate::automata::expr::Repeat;

impl Pattern {
    /// The pattern on one short line of visible characters.
    pub fn abridged(&self) -> String {
        const MAX_CHARS: usize = 72;
        let whole = self.to_string();
        let mut line = String::new();
        for c in whole.chars().take(MAX_CHARS) {
            match c {
                ' '..='~' => line.push(c),
                _ => line.extend(c.escape_debug()),
            }
        }
        if whole.chars().count() > MAX_CHARS { line + "…" } else { line }
    }

    /// This pattern without the texts that start with a match of `opener`, in the syntax of `lexer!`.
    pub fn without_opener(&self, opener: &Self) -> String {
        let any_text = Node::Repeat(Box::new(Node::Any), Repeat { min: 0, max: None, lazy: false });
        let opened = Node::Concat(vec![opener.node.clone(), any_text]);
        let node = Node::And(vec![self.node.clone(), Node::Not(Box::new(opened))]);
        Self { node, tokens: self.tokens.clone() }.to_string()
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.node {
            Node::Regex(text) => text.fmt(f),
            node => node.write(f, Binding::Union),
        }
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.token.to_token_stream().fmt(f)
    }
}

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    And,
    Concat,
    Not,
    Atom,
}

impl Node {
    fn binding(&self) -> Binding {
        match self {
            Self::Union(_) => Binding::Union,
            Self::And(_) => Binding::And,
            Self::Concat(_) => Binding::Concat,
            Self::Not(_) => Binding::Not,
            _ => Binding::Atom,
        }
    }

    /// Prints the node, in parentheses if it binds less tightly than the operator around it.
    fn write(&self, f: &mut Formatter<'_>, context: Binding) -> fmt::Result {
        if self.binding() < context {
            f.write_str("(")?;
            self.write(f, Binding::Union)?;
            return f.write_str(")");
        }
        match self {
            Self::Literal(text) => text.fmt(f),
            Self::Regex(text) => write!(f, "re({text})"),
            Self::Set { negated, items } => {
                f.write_str(if *negated { "[^" } else { "[" })?;
                let mut gap = "";
                for item in items {
                    match item {
                        SetItem::Each(text) => write!(f, "{gap}{text}")?,
                        SetItem::Range(low, high) => write!(f, "{gap}{low}-{high}")?,
                    }
                    gap = " ";
                }
                f.write_str("]")
            }
            Self::Any => f.write_str("_"),
            Self::Name(name) => name.fmt(f),
            Self::Concat(parts) => write_joined(f, parts, " ", Binding::Not),
            Self::Union(parts) => write_joined(f, parts, " | ", Binding::And),
            Self::And(parts) => write_joined(f, parts, " & ", Binding::Concat),
            Self::Not(inner) => {
                f.write_str("!")?;
                inner.write(f, Binding::Not)
            }
            Self::Repeat(inner, Repeat { min, max, .. }) => {
                inner.write(f, Binding::Atom)?;
                match (min, max) {
                    (0, None) => f.write_str("*"),
                    (1, None) => f.write_str("+"),
                    (0, Some(1)) => f.write_str("?"),
                    (_, None) => write!(f, "{{{min},}}"),
                    (_, Some(max)) if min == max => write!(f, "{{{min}}}"),
                    (_, Some(max)) => write!(f, "{{{min},{max}}}"),
                }
            }
            Self::Group(inner, name) => {
                f.write_str("(")?;
                inner.write(f, Binding::Union)?;
                write!(f, " as {name})")
            }
            Self::Invalid => f.write_str("…"),
        }
    }
}

fn write_joined(
    f: &mut Formatter<'_>,
    parts: &[Node],
    joint: &str,
    context: Binding,
) -> fmt::Result {
    let Some((first, others)) = parts.split_first() else { return Ok(()) };
    first.write(f, context)?;
    for part in others {
        // The parser has turned `a - b` into `a & !b`.
        let (joint, part) = match part {
            Node::Not(inner) if joint == " & " => (" - ", &**inner),
            _ => (joint, part),
        };
        f.write_str(joint)?;
        part.write(f, context)?;
    }
    Ok(())
}
