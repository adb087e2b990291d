//! Tracks what a client remembers as it reads a script: the current statement, the settings and the delimiter.
//!
//! The reader passes tokens to [`Script::follow`], which says whether each one ends its statement. The settings
//! choose the lexer's mode.

mod brackets;
mod delimiter;
mod end_marker;
mod sql_mode;
mod statement;

use crate::bytes::is_any;
use crate::rules::{ByteKind, KindMode};
use crate::{Dialect, Kind, Options};
use brackets::Brackets;
use delimiter::Delimiter;
pub use end_marker::EndMarker;
use sql_mode::Variables;
use statement::{Block, Routine, Statement};

/// What an item means for the current statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A part of the statement.
    Sql,
    /// Whitespace or a comment.
    Trivia,
    /// The end of the statement: `;`, or the script's own delimiter.
    Delimiter,
    /// A command that does not affect the statement.
    Command,
    /// A command that ends the statement, such as `GO`.
    Send,
    /// A command that throws the statement away, such as mysql's `\c`.
    Discard,
    /// The rows of a `COPY` or an `.import`.
    Data,
    /// The error for an unclosed `/*!`. It covers no text, and points back to the opener.
    Remark,
}

/// The settings that change where a quote ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Quoting {
    /// Whether a backslash escapes in a string with no prefix.
    pub has_escapes: bool,
    pub has_ansi_quotes: bool,
}

/// Which tokens, other than trivia, must be passed to [`Script::follow`] at present.
#[derive(Clone, Copy)]
pub enum Watch {
    /// Only `Begin`, `Array`, and the kinds that `Kind` declares before `LineComment`.
    FewKinds,
    All,
}

/// A place inside a statement where the next token matters, whatever its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Alert {
    None,
    /// The last token of a `sqlite3` script is a comment that would hide a `;` after it.
    AfterComment,
    InBrackets(Brackets),
}

/// All that a statement's tokens can depend on, of what came before the statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    quoting: Quoting,
    next_quoting: Quoting,
    delimiter: Delimiter,
    copies: usize,
}

/// What the statements that psql's `\;` has ended will do, once they are sent.
#[derive(Clone, Debug, Default)]
struct Unsent {
    /// Whether there is any such statement.
    exists: bool,
    /// How many of the statements are a `COPY` whose data follows in the script.
    copies: usize,
    /// Whether backslashes will escape, if one of the statements sets that.
    has_escapes: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct Script {
    pub options: Options,
    pub quoting: Quoting,
    pub delimiter: Delimiter,
    /// What will end the next data.
    pub end_marker: EndMarker,
    /// Whether the reader must see comments. In SQLite a `--` comment decides whether a `go` or `/` on the next
    /// line ends the statement. With `keep_comments`, they decide where a statement's text starts and ends.
    pub watches_comments: bool,
    alert: Alert,
    statement: Statement,
    unsent: Unsent,
    variables: Variables,
    /// The settings from the next line on. psql reads a line at a time, so a `SET` does not affect its own line.
    next_quoting: Quoting,
    /// How many `COPY` statements and `.import` commands have ended whose data has yet to start.
    copies: usize,
}

impl Script {
    #[inline]
    pub fn new(options: Options) -> Self {
        Self {
            options,
            quoting: options.quoting,
            delimiter: Delimiter::SEMICOLON,
            end_marker: EndMarker::BackslashDot,
            watches_comments: options.dialect == Dialect::Sqlite || options.keeps_comments,
            alert: Alert::None,
            statement: Statement::Unstarted { after: Role::Trivia },
            unsent: Unsent::default(),
            variables: Variables::default(),
            next_quoting: options.quoting,
            copies: 0,
        }
    }

    /// A script that stands between two statements, with these settings.
    pub fn with_settings(options: Options, settings: Settings) -> Self {
        let Settings { quoting, next_quoting, delimiter, copies } = settings;
        Self { quoting, next_quoting, delimiter, copies, ..Self::new(options) }
    }

    #[inline]
    pub fn settings(&self) -> Settings {
        let Self { quoting, next_quoting, delimiter, copies, .. } = *self;
        Settings { quoting, next_quoting, delimiter, copies }
    }

    /// The lexer's mode for this dialect and the current settings.
    #[inline]
    pub fn mode(&self) -> KindMode {
        match (self.options.dialect, self.quoting.has_escapes, self.quoting.has_ansi_quotes) {
            (Dialect::Generic, ..) => KindMode::Generic,
            (Dialect::Postgres, false, _) => KindMode::Postgres,
            (Dialect::Postgres, true, _) => KindMode::PgEscaping,
            (Dialect::MySql, true, false) => KindMode::MySql,
            (Dialect::MySql, false, false) => KindMode::MyRaw,
            (Dialect::MySql, true, true) => KindMode::MyAnsi,
            (Dialect::MySql, false, true) => KindMode::MyAnsiRaw,
            (Dialect::Sqlite, ..) => KindMode::Sqlite,
            (Dialect::MsSql, ..) => KindMode::MsSql,
        }
    }

    #[inline]
    pub fn watch(&self) -> Watch {
        match self.statement {
            _ if self.alert != Alert::None => Watch::All,
            Statement::Ordinary | Statement::CopyIn | Statement::Block(Block::Inside) => {
                Watch::FewKinds
            }
            Statement::Routine(Routine::Function | Routine::Trigger) => Watch::FewKinds,
            _ => Watch::All,
        }
    }

    pub fn is_between_statements(&self) -> bool {
        matches!(self.statement, Statement::Unstarted { .. })
    }

    pub fn follows_delimiter(&self) -> bool {
        matches!(self.statement, Statement::Unstarted { after: Role::Delimiter })
    }

    /// Whether a `;` here would leave the statement open.
    pub fn is_in_block(&self) -> bool {
        matches!(
            self.statement,
            Statement::Block(Block::Inside | Block::AtStatement)
                | Statement::Routine(Routine::AfterAtomic)
        )
    }

    /// Whether sqlite3 would take a `;` on the next line for the end of a statement.
    pub fn would_end_at_semicolon(&self) -> bool {
        !self.is_in_block() && self.alert != Alert::AfterComment
    }

    /// Whether psql's `\;` has ended a statement that has yet to be sent.
    pub fn has_unsent_statement(&self) -> bool {
        self.unsent.exists
    }

    /// Whether data starts when the current line ends.
    #[inline]
    pub fn awaits_data(&self) -> bool {
        self.copies > 0
    }

    /// Whether data starts, or a setting takes effect, when the current line ends.
    #[inline]
    pub fn awaits_line_end(&self) -> bool {
        self.awaits_data() || self.next_quoting != self.quoting
    }

    /// Notes the end of a line. Returns whether data starts on the next line.
    pub fn end_line(&mut self) -> bool {
        self.quoting = self.next_quoting;
        let has_data = self.awaits_data();
        self.copies -= usize::from(has_data);
        has_data
    }

    /// Notes whitespace or a comment.
    #[inline]
    pub fn follow_trivia(&mut self, kind: Kind) {
        if kind != Kind::Whitespace && self.options.dialect == Dialect::Sqlite {
            let hides_semicolon = kind == Kind::LineComment && !self.is_between_statements();
            self.alert = if hides_semicolon { Alert::AfterComment } else { Alert::None };
        }
    }

    /// Notes a token other than trivia or a command, and returns its role.
    #[inline]
    pub fn follow(&mut self, kind: Kind, text: &[u8]) -> Role {
        if self.alert != Alert::None || matches!(kind, Kind::LBracket | Kind::Array) {
            self.follow_on_alert(kind);
        }
        let is_end = match kind {
            Kind::Semicolon => {
                self.options.dialect != Dialect::MsSql
                    && !self.delimiter.is_custom()
                    && !self.is_in_block()
            }
            _ => kind == Kind::Terminator,
        };
        if is_end {
            if kind == Kind::Semicolon && text == b"\\;" {
                self.hold_statement(Role::Delimiter);
                self.unsent.exists = true;
            } else {
                self.end_statement(Role::Delimiter);
            }
            return Role::Delimiter;
        }
        self.statement.follow(kind, text, &self.options);
        if let Statement::SetMode(set) = &mut self.statement {
            set.follow(kind, text, self.options.quoting, self.quoting, &mut self.variables);
        }
        Role::Sql
    }

    #[cold]
    fn follow_on_alert(&mut self, kind: Kind) {
        let brackets = match self.alert {
            Alert::InBrackets(brackets) => brackets.after(kind),
            _ if self.options.dialect == Dialect::Postgres => Brackets::default().after(kind),
            Alert::None | Alert::AfterComment => None,
        };
        self.alert = brackets.map_or(Alert::None, Alert::InBrackets);
    }

    /// Whether a colon here would make a slice, as in `x[1:2]`.
    pub fn expects_slice(&self) -> bool {
        matches!(self.alert, Alert::InBrackets(brackets) if brackets.expects_slice())
    }

    /// Notes a backslash command of psql.
    pub fn follow_psql(&mut self, command: &[u8]) -> Role {
        let words = &command[1..];
        match &words[..words.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()] {
            b"g" | b"gx" | b"gset" | b"gexec" | b"gdesc" | b"crosstabview" | b"watch"
            | b"parse" | b"sendpipeline" => return Role::Send,
            b"r" | b"reset" => return Role::Discard,
            b"c" | b"connect" => self.next_quoting = self.options.quoting,
            name if is_any(name, &["copy"]) && self.options.dialect == Dialect::Postgres => {
                self.copies += usize::from(self.is_copy_in(words));
            }
            _ => {}
        }
        Role::Command
    }

    /// Notes a dot command of sqlite3.
    pub fn follow_sqlite(&mut self, command: &[u8]) {
        if let Some(label) = EndMarker::of_import(command) {
            self.end_marker = label;
            self.copies += 1;
        }
    }

    /// Whether the words of a `\copy` say that its data follows in the script.
    fn is_copy_in(&self, words: &[u8]) -> bool {
        // A file may be called `stdin.csv`.
        let ends_word = |end: usize| words.get(end).is_none_or(|byte| b" \t;(".contains(byte));
        let mut statement = Statement::Unstarted { after: Role::Command };
        for (item, span) in ByteKind::lexer(words).spanned() {
            let kind = match item.map(Kind::from) {
                Ok(Kind::Stdin | Kind::Stdout) if !ends_word(span.end) => Kind::Ident,
                Ok(kind) if !kind.is_trivia() => kind,
                _ => continue,
            };
            statement.follow(kind, b"", &self.options);
        }
        matches!(statement, Statement::CopyIn)
    }

    /// Ends the current statement. Unless `by` throws it away, it is sent together with those that `\;` has held back.
    /// A `SET` among them then takes effect, and a `COPY` awaits its data.
    pub fn end_statement(&mut self, by: Role) {
        self.hold_statement(by);
        let Unsent { copies, has_escapes, .. } = core::mem::take(&mut self.unsent);
        if by != Role::Discard {
            self.copies += copies;
            self.next_quoting.has_escapes = has_escapes.unwrap_or(self.next_quoting.has_escapes);
        }
    }

    /// Ends the current statement without sending it. Only psql can hold a statement back, so MySQL's `SET` need not wait.
    #[inline]
    fn hold_statement(&mut self, by: Role) {
        self.alert = Alert::None;
        match &mut self.statement {
            Statement::CopyIn => self.unsent.copies += 1,
            Statement::SetsEscapes(has_escapes) => self.unsent.has_escapes = Some(*has_escapes),
            Statement::SetMode(set) if by != Role::Discard => {
                self.quoting = set.finish(&mut self.variables).unwrap_or(self.quoting);
                self.next_quoting = self.quoting;
            }
            _ => {}
        }
        self.statement = Statement::Unstarted { after: by };
    }
}

/// How many parentheses are open after a token. Like psql, it ignores a `)` that has no `(`.
#[inline]
pub fn nested(depth: usize, kind: Kind) -> usize {
    (depth + usize::from(kind == Kind::LParen)).saturating_sub(usize::from(kind == Kind::RParen))
}
