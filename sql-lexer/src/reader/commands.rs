//! The commands of psql, mysql, sqlite3 and sqlcmd, which their servers never see.

use core::ops::ControlFlow::{self, Break, Continue};

use super::{Need, Reader, Stop};
use crate::script::Role;
use crate::{Dialect, Kind, Span};

lexgen::lexer! {
    /// How a line starts, where it may be a command.
    #[lexer(ignore(ascii_case), modes(MySql, Sqlite, MsSql), entry_modes(Sqlite, MsSql), max_mode_depth = 1)]
    enum Opening<'s>;

    let blank = [' ' '\t'];
    let rest = (blank | "/*" (!(_* ("*/" | ['\r' '\n']) _*)) "*/")* ("--" [^'\r' '\n']*)?;

    mode MySql {
        "delimiter" => Delimiter, followed_by = r"[ \t]";
        "use" | "help" => AlsoSql, followed_by = r"[ \t]";
        "source" | "system" | "charset" | "connect" | "tee" | "notee" | "pager" | "nopager" | "prompt" | "exit"
            | "quit" | "warnings" | "nowarning" | "rehash" | "sandbox" | "resetconnection"
            => Named, followed_by = r"[\s;]|\z";
        "status" => Named, followed_by = r"[\s;]";
        "--" => Comment;
    }

    mode Sqlite {
        '.' => Line, not_followed_by = "[0-9]";
        '#' => Comment;
        (("go" | '/') as word) rest => Go(&'s str), capture = word, followed_by = r"[\r\n]|\z";
    }

    mode MsSql {
        ":reset" => Reset, followed_by = r"\s|\z";
        ':' ("r" | "setvar" | "on" | "connect" | "out" | "error" | "exit" | "quit" | "list" | "listvar" | "ed"
            | "help" | "xml" | "perftrace" | "serverlist") => Line, followed_by = r"[\s(]|\z";
        ':'? "!!" => Line;
        ("go" (blank+ (['0'-'9']+ | "$(" [^')' '\r' '\n']+ ')'))? as word) rest
            => Go, capture = word, followed_by = r"[\r\n]|\z";
    }
}

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Whether only blanks precede the end of `before` on its line. `otherwise` says so for its start.
pub fn starts_line(before: &str, otherwise: bool) -> bool {
    let before = before.trim_end_matches([' ', '\t', BYTE_ORDER_MARK]);
    before.ends_with(['\r', '\n']) || before.is_empty() && otherwise
}

impl Reader<'_> {
    /// Reads a command that starts with this token or error, if one does.
    #[inline]
    pub(super) fn read_command(
        &mut self,
        kind: Option<Kind>,
        span: Span,
    ) -> ControlFlow<Stop, bool> {
        use Kind::{
            Colon, Dot, Exit, Ident, MetaCommand, Minus, Parameter, Slash, Terminator, Use,
        };
        let is_first = self.script.is_between_statements();
        let mode = match (self.script.options.dialect, kind) {
            (Dialect::MySql, Some(MetaCommand)) => return self.read_mysql_letter(span),
            (_, Some(MetaCommand)) => {
                let role = self.script.follow_psql(&self.view.text[span.clone()]);
                return self.emit(MetaCommand, role, span);
            }
            (Dialect::MySql, Some(Ident | Use | Exit | Minus)) if is_first => OpeningMode::MySql,
            (Dialect::Sqlite, Some(Dot | Parameter) | None) if is_first => OpeningMode::Sqlite,
            (Dialect::Sqlite, Some(Terminator | Slash))
                if !self.script.is_in_block() && !self.script.is_in_comment =>
            {
                OpeningMode::Sqlite
            }
            (Dialect::MsSql, Some(Terminator | Colon) | None) => OpeningMode::MsSql,
            _ => return Continue(false),
        };
        self.read_line(mode, span)
    }

    /// Reads a command or a comment that takes the rest of its line, if this token starts one.
    fn read_line(&mut self, mode: OpeningMode, span: Span) -> ControlFlow<Stop, bool> {
        use Kind::{MetaCommand, Terminator};
        let (before, text) = self.view.text.split_at(span.start);
        let is_alone = starts_line(before, self.view.starts_line);
        let is_unindented = before.is_empty() || before.ends_with(['\r', '\n', BYTE_ORDER_MARK]);
        if !is_alone && mode != OpeningMode::MySql {
            return Continue(false);
        }
        let mut lexer =
            if self.view.is_last { Opening::lexer(text) } else { Opening::lexer(text).partial() };
        lexer.switch_mode(mode);
        let start = span.start;
        let (kind, role, end) = match lexer.next_token() {
            None => return Break(Stop::Needs(Need::LineEnd)),
            Some(Ok(Opening::Go(word))) => (Terminator, Role::Send, start + word.len()),
            Some(Ok(_)) if mode == OpeningMode::Sqlite && !is_unindented => return Continue(false),
            Some(Ok(Opening::Comment)) => (Kind::LineComment, Role::Trivia, self.line_end(start)?),
            Some(Ok(Opening::Line)) => (MetaCommand, Role::Command, self.line_end(start)?),
            Some(Ok(Opening::Reset)) => (MetaCommand, Role::Discard, self.line_end(start)?),
            Some(Ok(Opening::Delimiter)) if is_alone => {
                let end = self.line_end(start)?;
                self.set_delimiter(span.end..end);
                (MetaCommand, Role::Command, end)
            }
            // With its delimiter, `USE` is a statement that any connection takes.
            Some(Ok(Opening::AlsoSql)) if is_alone => match self.arguments_end(span.end)? {
                (end, Ending::Line) => (MetaCommand, Role::Command, end),
                (_, Ending::Delimiter) => return Continue(false),
            },
            Some(Ok(Opening::Named)) if is_alone || self.script.follows_delimiter() => {
                match self.arguments_end(span.end)? {
                    (_, Ending::Line) if !is_alone => return Continue(false),
                    (end, _) => (MetaCommand, Role::Command, end),
                }
            }
            Some(_) => return Continue(false),
        };
        self.emit(kind, role, start..end)
    }

    /// A backslash and one character, which `span` covers, and any arguments.
    fn read_mysql_letter(&mut self, span: Span) -> ControlFlow<Stop, bool> {
        let (role, end) = match self.view.text.as_bytes()[span.end - 1] {
            b'g' | b'G' => (Role::Send, span.end),
            b'N' => return self.read_token(Kind::Null, span).map_continue(|()| true),
            b'c' => (Role::Discard, span.end),
            b'd' => {
                let word = self.view.text[span.end..].trim_start_matches([' ', '\t']);
                let end = match word.find(|c: char| c.is_ascii_whitespace()) {
                    None if !self.view.is_last => return Break(Stop::Needs(Need::LineEnd)),
                    len => self.view.text.len() - word.len() + len.unwrap_or(word.len()),
                };
                self.set_delimiter(span.end..end);
                (Role::Command, end)
            }
            b'!' | b'.' | b'?' | b'C' | b'P' | b'R' | b'T' | b'h' | b'r' | b'u' => {
                (Role::Command, self.arguments_end(span.end)?.0)
            }
            _ => (Role::Command, span.end),
        };
        self.emit(Kind::MetaCommand, role, span.start..end)
    }

    fn emit(&mut self, kind: Kind, role: Role, span: Span) -> ControlFlow<Stop, bool> {
        if matches!(role, Role::Send | Role::Discard) {
            self.script.end_statement(role);
        }
        self.lexer.seek(span.end);
        self.batch.push(kind, role, span);
        Continue(true)
    }

    fn set_delimiter(&mut self, arguments: Span) {
        self.script.delimiter.set(&self.view.text[arguments]);
        self.undelimited = 0;
    }

    fn line_end(&self, from: usize) -> ControlFlow<Stop, usize> {
        match memchr::memchr2(b'\r', b'\n', &self.view.text.as_bytes()[from..]) {
            Some(len) => Continue(from + len),
            None if self.view.is_last => Continue(self.view.text.len()),
            None => Break(Stop::Needs(Need::LineEnd)),
        }
    }

    /// Where the arguments of a mysql command end.
    fn arguments_end(&self, from: usize) -> ControlFlow<Stop, (usize, Ending)> {
        let bytes = self.view.text.as_bytes();
        let ending_at = |at: usize| match bytes[at] {
            b'\r' | b'\n' => Some((at, Ending::Line)),
            _ => bytes[at..]
                .starts_with(self.script.delimiter.bytes())
                .then_some((at, Ending::Delimiter)),
        };
        match (from..bytes.len()).find_map(ending_at) {
            Some(found) => Continue(found),
            None if self.view.is_last => Continue((bytes.len(), Ending::Line)),
            None => Break(Stop::Needs(Need::LineEnd)),
        }
    }
}

enum Ending {
    Line,
    Delimiter,
}
