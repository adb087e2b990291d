//! What a client remembers of a script: the statement under way, the settings, and the delimiter.

mod delimiter;
mod sql_mode;
mod statement;

use crate::reader::{Rows, Watch};
use crate::rules::KindMode;
use crate::{Dialect, Kind, Options, Span};
use delimiter::Delimiter;
use sql_mode::Variables;
use statement::{Block, Routine, Statement};

/// What a token is to the statement under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A part of it.
    Sql,
    Trivia,
    /// Its end: `;`, or the script's own delimiter.
    Delimiter,
    /// A command that leaves it as it is.
    Command,
    /// A command that ends it, such as `GO`.
    Send,
    /// A command that throws it away, such as mysql's `\c`.
    Discard,
    Data,
    /// An error that has no text of its own, and points back.
    Remark,
}

/// The settings that change where a quote ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Quoting {
    /// Whether a backslash escapes in a string with no prefix.
    pub has_escapes: bool,
    pub has_ansi_quotes: bool,
}

#[derive(Clone, Debug)]
pub struct Script {
    pub options: Options,
    /// Whether it is read for its statements, so that data comes in pieces and not in rows.
    pub is_split: bool,
    pub quoting: Quoting,
    pub delimiter: Delimiter,
    /// The `/*!` that is open.
    pub conditional: Option<Span>,
    /// Whether the next word follows a qualifier's dot. While there is a lexer, its mode says so.
    pub is_qualified: bool,
    pub rows: Option<Rows>,
    /// Whether the last token of a `sqlite3` script is a comment that would hide a `;` after it.
    pub is_in_comment: bool,
    statement: Statement,
    variables: Variables,
    /// psql reads a line at a time, so these two wait for the end of one.
    next_quoting: Quoting,
    copies: usize,
}

impl Script {
    #[inline]
    pub fn new(options: Options) -> Self {
        Self {
            options,
            is_split: false,
            quoting: options.quoting,
            delimiter: Delimiter::SEMICOLON,
            conditional: None,
            is_qualified: false,
            rows: None,
            is_in_comment: false,
            statement: Statement::Unstarted { after: Role::Trivia },
            variables: Variables::default(),
            next_quoting: options.quoting,
            copies: 0,
        }
    }

    pub fn to_split(options: Options) -> Self {
        Self { is_split: true, ..Self::new(options.with_trivia(false)) }
    }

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
            _ if self.awaits_line_end() || self.is_in_comment => Watch::All,
            Statement::Ordinary | Statement::CopyIn | Statement::Block(Block::Inside) => {
                Watch::FewKinds
            }
            Statement::Routine(Routine::Function | Routine::Trigger) => Watch::FewKinds,
            _ => Watch::AllButComments,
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

    #[inline]
    pub fn awaits_line_end(&self) -> bool {
        self.copies > 0 || self.next_quoting != self.quoting
    }

    /// Returns whether data starts on the next line.
    pub fn end_line(&mut self) -> bool {
        self.quoting = self.next_quoting;
        let has_data = self.copies > 0;
        self.copies -= usize::from(has_data);
        has_data
    }

    /// Notes a token that is no comment or command.
    pub fn follow(&mut self, kind: Kind, text: &str) -> Role {
        self.is_in_comment = false;
        let is_end = match kind {
            Kind::Semicolon => {
                self.options.dialect != Dialect::MsSql
                    && !self.delimiter.is_custom()
                    && !self.is_in_block()
            }
            _ => kind == Kind::Terminator,
        };
        if is_end {
            self.end_statement(Role::Delimiter);
            return Role::Delimiter;
        }
        self.statement = self.statement.after(kind, text, self);
        if let Statement::SetMode(set) = &mut self.statement {
            set.follow(kind, text, self.options.quoting, self.quoting, &mut self.variables);
        }
        Role::Sql
    }

    /// Notes a backslash command of psql.
    pub fn follow_psql(&mut self, command: &str) -> Role {
        let name_len =
            command[1..].find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(command.len() - 1);
        match &command[1..=name_len] {
            "g" | "gx" | "gset" | "gexec" | "gdesc" | "crosstabview" | "watch" | "parse"
            | "sendpipeline" => Role::Send,
            "r" | "reset" => Role::Discard,
            "c" | "connect" => {
                self.next_quoting = self.options.quoting;
                Role::Command
            }
            name if is_any(name, &["copy"]) && self.options.dialect == Dialect::Postgres => {
                // A file may be called `stdin.csv`.
                let is_word =
                    |end: usize| !command[1 + end..].starts_with(|c: char| !" \t;(".contains(c));
                // `lex` would put another copy of the lexer's code here.
                let tokens = Kind::lexer(&command[1..]).spanned().filter_map(|(item, span)| {
                    match item.ok()? {
                        Kind::Stdin | Kind::Stdout if !is_word(span.end) => Some(Kind::Ident),
                        kind => (!kind.is_trivia()).then_some(kind),
                    }
                });
                let start = Statement::Unstarted { after: Role::Command };
                let statement =
                    tokens.fold(start, |statement, kind| statement.after(kind, "", self));
                self.copies += usize::from(matches!(statement, Statement::CopyIn));
                Role::Command
            }
            _ => Role::Command,
        }
    }

    /// Does what the statement says, unless it is thrown away.
    pub fn end_statement(&mut self, by: Role) {
        match core::mem::replace(&mut self.statement, Statement::Unstarted { after: by }) {
            _ if by == Role::Discard => {}
            Statement::CopyIn => self.copies += 1,
            Statement::SetsEscapes(has_escapes) => self.next_quoting.has_escapes = has_escapes,
            Statement::SetMode(mut set) => {
                self.quoting = set.finish(&mut self.variables).unwrap_or(self.quoting);
                self.next_quoting = self.quoting;
            }
            _ => {}
        }
    }
}

/// Whether a word is one of these, in any case.
pub fn is_any(word: &str, names: &[&str]) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(word))
}

/// How many parentheses are open after a token. Like psql, it ignores a closer too many.
#[inline]
pub fn nested(depth: usize, kind: Kind) -> usize {
    (depth + usize::from(kind == Kind::LParen)).saturating_sub(usize::from(kind == Kind::RParen))
}
