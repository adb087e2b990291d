//! Follows a lexer's items, to say in which modes and after which token each was lexed.
//!
//! The lexer itself remembers only a set that the previous token is in, which would tell a reader little.

use lexgen::__private::Marker;

use crate::lexer::interpreter::{Item, Kind};
use crate::lexer::subject::Subject;

/// How many of the innermost modes are named.
const MAX_NAMED_MODES: usize = 8;

pub struct Setting<'a> {
    subject: &'a Subject,
    /// The stack of modes, with the current mode last.
    modes: Vec<&'a str>,
    /// The variant or the mark of the last item that `after` sees.
    previous: Option<String>,
}

impl<'a> Setting<'a> {
    pub fn new(subject: &'a Subject) -> Self {
        Self { subject, modes: Vec::new(), previous: None }
    }

    /// Returns where the lexer stood before this item, as in ` in Initial > Text, after Name`. That is
    /// empty if it makes no difference to the spec. Every item must be passed, in order.
    pub fn pass(&mut self, item: &Item) -> String {
        debug_assert!(item.depth <= self.modes.len(), "an item pushes at most one mode");
        self.modes.truncate(item.depth);
        self.modes.push(self.subject.mode_name(item.start));
        let description = self.describe();
        let is_token = match item.kind {
            Kind::Token(rule) => !self.subject.rule(rule).is_trivia(),
            Kind::Marker(marker) => marker != Marker::Ignored,
            Kind::Skip | Kind::Error(_) | Kind::Fallback(_) | Kind::Eof => false,
        };
        let mark = item.rule.and_then(|rule| self.subject.rule(rule).written.options.mark.as_ref());
        if let Some(mark) = mark {
            self.previous = Some(mark.to_string());
        } else if is_token {
            self.previous = item.kind.variant(self.subject).map(str::to_owned);
        }
        description
    }

    fn describe(&self) -> String {
        let Subject { modes, starts, .. } = self.subject;
        let mut parts = Vec::new();
        if modes.len() > 1 || self.modes.len() > 1 {
            let unnamed = self.modes.len().saturating_sub(MAX_NAMED_MODES);
            let cut = if unnamed > 0 { "… > " } else { "" };
            parts.push(format!(" in {cut}{}", self.modes[unnamed..].join(" > ")));
        }
        if starts.len() > modes.len() {
            parts.push(format!(" after {}", self.previous.as_deref().unwrap_or("no token")));
        }
        parts.join(",")
    }
}
