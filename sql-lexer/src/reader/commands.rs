//! Recognises the commands of psql, mysql, sqlite3 and sqlcmd, which their servers never see.
//!
//! Most commands look like SQL to the main rules: `.mode csv` starts with a `Dot`, and `source a.sql` with an
//! `Ident`. When such a token stands where a command could start, a second, small lexer reads the start of the
//! command. If it finds one, the whole command replaces the token.

use super::{Item, Read, Reader};
use crate::bytes::BYTE_ORDER_MARK;
use crate::script::Role;
use crate::source::{NeedsText, View};
use crate::{Dialect, Kind, Span};

lexgen::lexer! {
    /// The start of a command. `Line` takes the rest of its line. `Named` takes arguments up to the line end or
    /// the delimiter. `AlsoSql` is a command only if its line has no delimiter.
    #[lexer(utf8 = false, ignore(ascii_case), max_mode_depth = 1)]
    #[lexer(modes(MySql, Sqlite, MsSql), entry_modes(Sqlite, MsSql))]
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
        (("go" | '/') as word) rest => Go(&'s [u8]), capture = word, followed_by = r"[\r\n]|\z";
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

/// Records whether only blanks stand between the start of a line and an offset in the whole input. A stream
/// may have dropped the start of the line by the time that a command needs to know.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineStart {
    offset: usize,
    is_blank_so_far: bool,
}

impl LineStart {
    pub(super) const OF_INPUT: Self = Self { offset: 0, is_blank_so_far: true };

    /// The record for a later offset, which counts from the start of the view.
    pub(super) fn moved_to(self, view: View, offset: usize) -> Self {
        let mut between = &view.text[self.offset - view.origin..offset];
        while let Some(less) =
            [b" ", b"\t", BYTE_ORDER_MARK].iter().find_map(|it| between.strip_suffix(*it))
        {
            between = less;
        }
        let is_blank_so_far = between.last().map_or(self.is_blank_so_far, is_line_end);
        Self { offset: view.origin + offset, is_blank_so_far }
    }
}

/// What ends the arguments of a mysql command.
enum Ending {
    Line,
    Delimiter,
}

impl Reader {
    /// Reads a command that starts with this token or error, if one does.
    #[inline]
    pub(super) fn read_command(&mut self, kind: Option<Kind>, span: Span, view: View) -> Read {
        use Kind::{
            Colon, Dot, Exit, Ident, MetaCommand, Minus, Parameter, Slash, Terminator, Use,
        };
        let is_first = self.script.is_between_statements();
        let mode = match (self.script.options.dialect, kind) {
            (Dialect::MySql, Some(MetaCommand)) => {
                return self.read_mysql_letter(span, view).map(Some);
            }
            (_, Some(MetaCommand)) => {
                let role = self.script.follow_psql(&view.text[span.clone()]);
                return Ok(Some(self.command(MetaCommand, role, span)));
            }
            (Dialect::MySql, Some(Ident | Use | Exit | Minus)) if is_first => OpeningMode::MySql,
            (Dialect::Sqlite, Some(Dot | Parameter) | None) if is_first => OpeningMode::Sqlite,
            (Dialect::Sqlite, Some(Terminator | Slash)) if self.script.would_end_at_semicolon() => {
                OpeningMode::Sqlite
            }
            (Dialect::MsSql, Some(Terminator | Colon) | None) => OpeningMode::MsSql,
            _ => return Ok(None),
        };
        self.read_line(mode, span, view)
    }

    /// Reads a command or a comment that takes the rest of its line, if this token starts one.
    fn read_line(&mut self, mode: OpeningMode, span: Span, view: View) -> Read {
        use Kind::{MetaCommand, Terminator};
        let start = span.start;
        let (before, text) = view.text.split_at(start);
        let is_alone = self.line_start.moved_to(view, start).is_blank_so_far;
        let is_unindented =
            before.last().is_none_or(is_line_end) || before.ends_with(BYTE_ORDER_MARK);
        if !is_alone && mode != OpeningMode::MySql {
            return Ok(None);
        }
        let mut lexer =
            if view.is_last { Opening::lexer(text) } else { Opening::lexer(text).partial() };
        lexer.switch_mode(mode);
        let line_end = || view.find(start, is_line_end);
        let (kind, role, end) = match lexer.next_token().ok_or(NeedsText)? {
            Ok(Opening::Go(word)) => (Terminator, Role::Send, start + word.len()),
            Ok(_) if mode == OpeningMode::Sqlite && !is_unindented => return Ok(None),
            Ok(Opening::Comment) => (Kind::LineComment, Role::Trivia, line_end()?),
            Ok(Opening::Line) => (MetaCommand, Role::Command, line_end()?),
            Ok(Opening::Reset) => (MetaCommand, Role::Discard, line_end()?),
            Ok(Opening::Delimiter) if is_alone => {
                let end = line_end()?;
                self.set_delimiter(&view.text[span.end..end]);
                (MetaCommand, Role::Command, end)
            }
            // `USE shop;` is SQL that the server understands. With no delimiter, only the client does.
            Ok(Opening::AlsoSql) if is_alone => match self.arguments_end(span.end, view)? {
                (end, Ending::Line) => (MetaCommand, Role::Command, end),
                (_, Ending::Delimiter) => return Ok(None),
            },
            Ok(Opening::Named) if is_alone || self.script.follows_delimiter() => {
                match self.arguments_end(span.end, view)? {
                    (_, Ending::Line) if !is_alone => return Ok(None),
                    (end, _) => (MetaCommand, Role::Command, end),
                }
            }
            _ => return Ok(None),
        };
        Ok(Some(self.command(kind, role, start..end)))
    }

    /// Reads a short mysql command such as `\g`, with any arguments. `span` covers its first two characters.
    fn read_mysql_letter(&mut self, span: Span, view: View) -> Result<Item, NeedsText> {
        let (role, end) = match view.text[span.end - 1] {
            b'g' | b'G' => (Role::Send, span.end),
            b'N' => return self.read_token(Kind::Null, span, view),
            b'c' => (Role::Discard, span.end),
            b'd' => {
                let word_start = view.find(span.end, |byte| !b" \t".contains(byte))?;
                let end = view.find(word_start, u8::is_ascii_whitespace)?;
                self.set_delimiter(&view.text[word_start..end]);
                (Role::Command, end)
            }
            b'!' | b'.' | b'?' | b'C' | b'P' | b'R' | b'T' | b'h' | b'r' | b'u' => {
                (Role::Command, self.arguments_end(span.end, view)?.0)
            }
            _ => (Role::Command, span.end),
        };
        Ok(self.command(Kind::MetaCommand, role, span.start..end))
    }

    /// Makes the item for a command, which may end the statement.
    fn command(&mut self, kind: Kind, role: Role, span: Span) -> Item {
        if matches!(role, Role::Send | Role::Discard) {
            self.script.end_statement(role);
        }
        Item::token(kind, role, span)
    }

    fn set_delimiter(&mut self, arguments: &[u8]) {
        self.script.delimiter.set(arguments);
        self.undelimited = 0;
    }

    /// Where the arguments of a mysql command end.
    fn arguments_end(&self, from: usize, view: View) -> Result<(usize, Ending), NeedsText> {
        for at in from..view.text.len() {
            if is_line_end(&view.text[at]) {
                return Ok((at, Ending::Line));
            } else if self.script.delimiter.is_at(view.text, at) {
                return Ok((at, Ending::Delimiter));
            }
        }
        Ok((view.end()?, Ending::Line))
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}
