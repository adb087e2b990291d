//! Reads a script as its client does. The lexer's tokens go in, and come out corrected by what has come
//! before them, each with its [`Role`] in the statement.
//!
//! The rules alone cannot know that a word is a client's command, that a line is data, or that the script has
//! chosen another delimiter. In this MySQL script:
//!
//! ```text
//! DELIMITER $$     the rules see two names       the reader gives one MetaCommand
//! SELECT 1$$       the rules see SELECT, `1$$`   the reader gives Select, Number and Terminator
//! ```
//!
//! Most tokens need no correction, so callers take those straight from the lexer: see [`Unwatched`]. The
//! reader sees the first few tokens of each statement, and tokens of a few kinds such as `;`. It sees every
//! token while the script has a delimiter of its own.
//!
//! The lexer may hold the whole script, or only the part that a stream has buffered. In a stream the reader
//! may return [`NeedsText`]. The reader and the lexer are then in a state from which the same call can be made
//! again once more text has arrived.

mod commands;
mod delimiter;
mod line_start;
mod rows;
mod unwatched;

use lexgen::Lexer;

use crate::bytes::is_any;
use crate::script::{Role, Script, Settings};
use crate::source::{NeedsText, Rules, View};
use crate::{Dialect, Error, ErrorKind, Kind, Options, Span, Unfinished, errors};
use line_start::{Column, LineStart};
use rows::Rows;
pub use rows::{Data, PIECE_LEN, PIECE_LOOKAHEAD, Piece};
pub use unwatched::Unwatched;

/// A token or an error. Any text between two of them is whitespace that the lexer has skipped.
#[derive(Clone, Debug)]
pub struct Item {
    /// The span inside an error counts from the start of the whole input, unlike `span` below.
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

/// The state of a script, apart from that of its lexer. Its offsets count from the start of the whole input.
#[derive(Clone, Debug)]
pub struct Reader {
    pub script: Script,
    data: Data,
    /// Present while the reader is in the data of a `COPY` or an `.import`.
    rows: Option<Rows>,
    /// The span of MySQL's `/*!`, while one is open.
    conditional: Option<Span>,
    /// Whether the input has ended inside a comment of SQLite.
    has_unclosed_comment: bool,
    line_start: LineStart,
    /// No delimiter starts between the lexer's position and this offset. Remembering that keeps the search for
    /// the delimiter linear in a long run of tokens with no whitespace.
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
            has_unclosed_comment: false,
            line_start: LineStart::new(Column::First),
            undelimited: 0,
        }
    }

    /// A reader for the text of a statement that has been read before.
    ///
    /// The first token was no command then. It is taken to stand in the middle of a line and after no delimiter,
    /// so that it is no command now.
    pub fn of_statement(options: Options, settings: Settings, is_in_conditional: bool) -> Self {
        Self {
            script: Script::with_settings(options, settings),
            conditional: is_in_conditional.then_some(0..0),
            line_start: LineStart::new(Column::AfterText),
            ..Self::new(options, Data::Rows)
        }
    }

    /// A reader for the rows of one piece of data.
    pub fn of_piece(options: Options, piece: Piece) -> Self {
        Self { rows: Some(Rows::new(piece, None)), ..Self::new(options, Data::Rows) }
    }

    /// Whether one of MySQL's `/*!` is open.
    pub fn is_in_conditional(&self) -> bool {
        self.conditional.is_some()
    }

    /// What is left open, once the reader has reached the end of the input.
    pub fn unfinished(&self) -> Option<Unfinished> {
        if self.rows.is_some() || self.script.awaits_data() {
            return Some(Unfinished::Data);
        } else if self.script.has_unsent_statement() {
            return Some(Unfinished::Unsent);
        }
        self.has_unclosed_comment.then_some(Unfinished::Comment)
    }

    /// A lexer for the start of the reader's text.
    #[inline]
    pub fn lexer<'s, K: Rules>(&self, sql: &'s K::Text) -> Lexer<'s, K> {
        let mut lexer = K::lexer(sql);
        K::switch_mode(&mut lexer, self.script.mode());
        if self.script.options.keeps_trivia { lexer.with_trivia() } else { lexer }
    }

    /// The tokens that the caller may take from the lexer and use as they are. The caller must pass the lexer's
    /// other items to [`settle`](Self::settle). If this is `None`, the caller must not run the lexer itself,
    /// and calls [`read`](Self::read) instead.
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
            // A statement may have ended here, and if it was a `SET` it may have changed how quotes are lexed.
            K::switch_mode(lexer, self.script.mode());
            if item.role != Role::Trivia && self.script.options.dialect == Dialect::MySql {
                self.forget_text_before(lexer);
            }
        }
        Ok(Some(item))
    }

    /// In MySQL a `.5` right after a word is a qualified name. The server never sees a command or a delimiter,
    /// so the `g` of `\g.5` must not count as a word.
    #[cold]
    fn forget_text_before<K: Rules>(&self, lexer: &mut Lexer<'_, K>) {
        let fresh = self.lexer::<K>(&lexer.source()[0..0]).snapshot();
        *lexer = lexer.clone().resume(lexer.span().end, &fresh);
    }

    /// The fast path of [`settle`](Self::settle), for the tokens that start or end most statements: a `;`, or a
    /// keyword that can be neither a command nor a name. For any other token it does nothing and returns `None`.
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

    /// The slow path of [`settle`](Self::settle). The item may be longer or shorter than the lexer's token.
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
            // With no `/*!` open, `*/` is two operators. The `/` is lexed again.
            Kind::ConditionalEnd if self.conditional.take().is_none() => {
                kind = Kind::Star;
                span.end = span.start + 1;
            }
            // Had this `go` been alone on its line, `read_command` would have taken it. So it is a name.
            Kind::Terminator if !is_mysql => kind = Kind::Ident,
            // The same goes for the commands of sqlcmd that need no colon.
            Kind::MetaCommand => {
                let is_keyword = is_any(&view.text[span.clone()], &["exit"]);
                kind = if is_keyword { Kind::Exit } else { Kind::Ident };
            }
            // In `x[1:'2']` the colon makes a slice. The quoted text is lexed again.
            Kind::Variable if self.script.expects_slice() && view.text[span.start + 1] != b'{' => {
                kind = Kind::Colon;
                span.end = span.start + 1;
            }
            // In MySQL a keyword that qualifies a name is a name too.
            _ if is_mysql && kind.is_keyword() => match view.text[span.end..] {
                _ if self.script.delimiter.is_at(view.text, span.end) => {}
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
        self.has_unclosed_comment = dialect == Dialect::Sqlite && text.starts_with(b"/*");
        let role = match self.has_unclosed_comment {
            true => Role::Trivia,
            false => self.script.follow(Kind::Operator, text),
        };
        let error = errors::explain(error, text, dialect).with_span(view.in_input(span.clone()));
        Item { kind: Err(error), role, span }
    }

    /// Handles a `None` from the lexer, whose `span` is then empty. At the end of the input it reports a `/*!`
    /// that is still open.
    #[inline]
    pub fn run_out(&mut self, view: View, span: Span) -> Read {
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
