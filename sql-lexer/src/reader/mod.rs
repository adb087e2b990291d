//! Reads a script as its client does: the rules' tokens, corrected by what has come before.
//!
//! Most tokens need no correction, so callers take those straight from the lexer: see [`Unwatched`].
//! The reader looks at the first few tokens of each statement, at a few kinds, and at all of them
//! while the script has a delimiter of its own.
//!
//! The lexer may have all of the script, or only the part that a stream holds. In that case the reader
//! may find that it [needs more text](NeedsText). It has then changed nothing that it cannot go on from.

mod commands;
mod delimiter;
mod rows;
mod unwatched;

use lexgen::Lexer;

use crate::script::{Role, Script};
use crate::source::{NeedsText, Rules, View};
use crate::{Dialect, Error, ErrorKind, Kind, Options, Span, errors};
use commands::LineStart;
use rows::Rows;
pub use rows::{Data, PIECE_LEN};
pub use unwatched::Unwatched;

/// A token or an error. Any text between two of them is whitespace that the lexer has skipped.
#[derive(Clone, Debug)]
pub struct Item {
    /// An error's own span is into the whole input.
    pub kind: Result<Kind, Error>,
    pub role: Role,
    /// The text that it covers in the view.
    pub span: Span,
}

impl Item {
    #[inline]
    fn token(kind: Kind, role: Role, span: Span) -> Self {
        Self { kind: Ok(kind), role, span }
    }

    #[inline]
    pub fn is_trivia(&self) -> bool {
        self.kind.as_ref().is_ok_and(|kind| kind.is_trivia())
    }
}

/// The next item, or `None` at the end of the input.
pub type Read = Result<Option<Item>, NeedsText>;

/// All that is known of a script so far, but for what its lexer holds. Its offsets are into the whole input.
#[derive(Clone, Debug)]
pub struct Reader {
    pub script: Script,
    data: Data,
    rows: Option<Rows>,
    /// The `/*!` that is open.
    conditional: Option<Span>,
    line_start: LineStart,
    /// From the lexer's place up to here, no delimiter starts.
    undelimited: usize,
}

impl Reader {
    #[inline]
    pub fn new(options: Options, data: Data) -> Self {
        Self {
            script: Script::new(options),
            data,
            rows: None,
            conditional: None,
            line_start: LineStart::OF_INPUT,
            undelimited: 0,
        }
    }

    /// A lexer for the start of a whole script.
    #[inline]
    pub fn lexer<'s, K: Rules>(&self, sql: &'s K::Text) -> Lexer<'s, K> {
        let mut lexer = K::lexer(sql);
        K::switch_mode(&mut lexer, self.script.mode());
        if self.script.options.keeps_trivia { lexer.with_trivia() } else { lexer }
    }

    /// The tokens that the caller may take from the lexer and use as they are. It must [`settle`](Self::settle)
    /// the lexer's other items. If this is `None`, it must call [`read`](Self::read).
    #[inline]
    pub fn unwatched(&self) -> Option<Unwatched> {
        let follows_lexer = self.rows.is_none()
            && !self.script.awaits_line_end()
            && !self.script.delimiter.is_custom();
        follows_lexer.then(|| Unwatched::of(&self.script))
    }

    /// Reads the next item, and leaves the lexer at its end.
    pub fn read<K: Rules>(&mut self, lexer: &mut Lexer<'_, K>, view: View) -> Read {
        if self.rows.is_some() || self.script.awaits_line_end() {
            let item = self.read_data(view, lexer.span().end)?;
            K::switch_mode(lexer, self.script.mode());
            if let Some(item) = item {
                lexer.seek(item.span.end);
                return Ok(Some(item));
            }
        }
        let (found, span) = if self.script.delimiter.is_custom() {
            self.lex_up_to_delimiter(lexer, view)
        } else {
            (next_kind(lexer), lexer.span())
        };
        self.settle(found, span, lexer, view)
    }

    /// Makes an item of what the lexer has just found, and leaves the lexer at the end of that item.
    #[inline]
    pub fn settle<K: Rules>(
        &mut self,
        found: Option<Result<Kind, Error>>,
        span: Span,
        lexer: &mut Lexer<'_, K>,
        view: View,
    ) -> Read {
        let Some(found) = found else { return self.run_out(view, span) };
        if let Ok(kind) = found {
            if let Some(role) = self.try_follow(kind, span.clone(), lexer, view) {
                return Ok(Some(Item::token(kind, role, span)));
            }
        }
        let item =
            self.interpret(found, span.clone(), view).inspect_err(|_| lexer.seek(span.start))?;
        if item.span.end != span.end {
            lexer.seek(item.span.end);
        }
        if item.role != Role::Sql {
            // A statement that has ended may have changed what a quote means.
            K::switch_mode(lexer, self.script.mode());
        }
        Ok(Some(item))
    }

    /// Settles the lexer's token quickly, if it is one of those that start or end most statements: a `;`,
    /// or a keyword that can be neither a command nor a name.
    #[inline(always)]
    pub fn try_follow<K: Rules>(
        &mut self,
        kind: Kind,
        span: Span,
        lexer: &mut Lexer<'_, K>,
        view: View,
    ) -> Option<Role> {
        let may_be_name = || matches!(view.text.get(span.end), None | Some(b'.'));
        let may_be_command = matches!(kind, Kind::Use | Kind::Exit);
        if kind != Kind::Semicolon && (!kind.is_keyword() || may_be_command || may_be_name()) {
            return None;
        }
        let quoting = self.script.quoting;
        let role = self.script.follow(kind, &view.text[span]);
        if self.script.quoting != quoting {
            K::switch_mode(lexer, self.script.mode());
        }
        Some(role)
    }

    /// Notes what it must know of the text before `offset` in the view, which a stream may now drop.
    pub fn pass(&mut self, view: View, offset: usize) {
        self.line_start = self.line_start.moved_to(view, offset);
    }

    #[inline]
    fn interpret(
        &mut self,
        found: Result<Kind, Error>,
        span: Span,
        view: View,
    ) -> Result<Item, NeedsText> {
        if let Ok(kind @ (Kind::Whitespace | Kind::LineComment | Kind::BlockComment)) = found {
            self.script.follow_trivia(kind);
            return Ok(Item::token(kind, Role::Trivia, span));
        }
        if let Some(command) =
            self.read_command(found.as_ref().ok().copied(), span.clone(), view)?
        {
            return Ok(command);
        }
        match found {
            Ok(kind) => self.read_token(kind, span, view),
            Err(error) => Ok(self.read_error(error, span, view)),
        }
    }

    #[inline]
    fn read_token(
        &mut self,
        mut kind: Kind,
        mut span: Span,
        view: View,
    ) -> Result<Item, NeedsText> {
        let is_mysql = self.script.options.dialect == Dialect::MySql;
        match kind {
            Kind::ConditionalStart => self.conditional = Some(view.in_input(span.clone())),
            Kind::ConditionalEnd if self.conditional.take().is_none() => {
                kind = Kind::Star;
                span.end = span.start + 1;
            }
            // It is a `go` that does not stand alone.
            Kind::Terminator if !is_mysql => kind = Kind::Ident,
            // In MySQL a keyword that qualifies a name is a name too.
            _ if is_mysql && kind.is_keyword() => match view.text[span.end..] {
                [] | [b'.'] if !view.is_last => return Err(NeedsText),
                [b'.', b'$' | b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | 0x80.., ..] => {
                    kind = Kind::Ident;
                }
                _ => {}
            },
            _ => {}
        }
        let role = self.script.follow(kind, &view.text[span.clone()]);
        Ok(Item::token(kind, role, span))
    }

    #[cold]
    fn read_error(&mut self, error: Error, span: Span, view: View) -> Item {
        let text = &view.text[span.clone()];
        let dialect = self.script.options.dialect;
        // SQLite itself lets the end of the input close a comment.
        let role = match dialect == Dialect::Sqlite && text.starts_with(b"/*") {
            true => Role::Trivia,
            false => self.script.follow(Kind::Operator, text),
        };
        let error = errors::explain(error, text, dialect).with_span(view.in_input(span.clone()));
        Item { kind: Err(error), role, span }
    }

    /// The lexer has yielded nothing, and its span is empty.
    #[inline]
    fn run_out(&mut self, view: View, span: Span) -> Read {
        view.end()?;
        Ok(self.conditional.take().map(|opener| {
            let error =
                Error::from(ErrorKind::UnclosedMode).with_message("this `/*!` is never closed");
            Item { kind: Err(error.with_span(opener)), role: Role::Remark, span }
        }))
    }
}

/// The lexer's next item.
#[inline(always)]
pub fn next_kind<K: Rules>(lexer: &mut Lexer<'_, K>) -> Option<Result<Kind, Error>> {
    // With `map`, the optimiser copies all the bytes that an error would have, for every token.
    match lexer.next_token() {
        Some(Ok(kind)) => Some(Ok(kind.into())),
        Some(Err(error)) => Some(Err(error)),
        None => None,
    }
}
