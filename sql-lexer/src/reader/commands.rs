//! Recognises the commands of psql, mysql, sqlite3 and sqlcmd, which their servers never see.
//!
//! Most commands look like SQL to the main rules: `.mode csv` starts with a `Dot`, and `source a.sql` with an
//! `Ident`. When such a token stands where a command could start, a second, small lexer reads the start of the
//! command. If it finds one, the whole command replaces the token.

use super::line_start::Column;
use super::{Item, Read, Reader};
use crate::bytes::is_line_end;
use crate::script::Role;
use crate::source::{NeedsText, View};
use crate::{Dialect, Kind, Span};

lexgen::lexer! {
    /// The start of a command. `Line` takes the rest of its line. `Named` takes arguments up to the line end or
    /// the delimiter. `AlsoSql` is a command only if its line has no delimiter. `Reset` and `RunAndExit` take the
    /// rest of their lines too, and end the batch.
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
            | "query_attributes" | "ssl_session_data_print"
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
        ':'? "exit" blank* '(' => RunAndExit;
        "reset" rest => Reset, followed_by = r"[\r\n]|\z";
        ("ed" | "exit" | "quit") rest => Line, followed_by = r"[\r\n]|\z";
        ("go" (blank+ (['0'-'9']+ | "$(" [^')' '\r' '\n']+ ')'))? as word) rest
            => Go, capture = word, followed_by = r"[\r\n]|\z";
    }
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
            (Dialect::MsSql, Some(MetaCommand | Terminator | Colon) | None) => OpeningMode::MsSql,
            (_, Some(MetaCommand)) => {
                let role = self.script.follow_psql(&view.text[span.clone()]);
                return Ok(Some(self.command(MetaCommand, role, span)));
            }
            (Dialect::MySql, Some(Ident | Use | Exit | Minus)) if is_first => OpeningMode::MySql,
            (Dialect::Sqlite, Some(Dot | Parameter) | None) if is_first => OpeningMode::Sqlite,
            (Dialect::Sqlite, Some(Terminator | Slash)) if self.script.would_end_at_semicolon() => {
                OpeningMode::Sqlite
            }
            _ => return Ok(None),
        };
        self.read_line(mode, span, view)
    }

    /// Reads a command or a comment that takes the rest of its line, if this token starts one.
    fn read_line(&mut self, mode: OpeningMode, span: Span, view: View) -> Read {
        use Kind::{MetaCommand, Terminator};
        let start = span.start;
        let text = &view.text[start..];
        let column = self.line_start.column_at(view, start);
        let is_alone = column != Column::AfterText;
        if !is_alone && mode != OpeningMode::MySql {
            return Ok(None);
        }
        let mut lexer =
            if view.is_last { Opening::lexer(text) } else { Opening::lexer(text).partial() };
        lexer.switch_mode(mode);
        let line_end = || view.find(start, is_line_end);
        let (kind, role, end) = match lexer.next_token().ok_or(NeedsText)? {
            Ok(Opening::Go(word)) => (Terminator, Role::Send, start + word.len()),
            Ok(_) if mode == OpeningMode::Sqlite && column != Column::First => return Ok(None),
            Ok(Opening::Comment) => (Kind::LineComment, Role::Trivia, line_end()?),
            Ok(Opening::Line) => {
                let end = line_end()?;
                if mode == OpeningMode::Sqlite {
                    self.script.follow_sqlite(&view.text[start..end]);
                }
                (MetaCommand, Role::Command, end)
            }
            Ok(Opening::RunAndExit) => (MetaCommand, Role::Send, line_end()?),
            Ok(Opening::Reset) => (MetaCommand, Role::Discard, line_end()?),
            Ok(Opening::Delimiter) if is_alone => {
                let end = line_end()?;
                self.set_delimiter(&view.text[span.end..end]);
                (MetaCommand, Role::Command, end)
            }
            // `USE shop;` is SQL that the server understands. With no delimiter or `\g`, only the client does.
            Ok(Opening::AlsoSql) if is_alone => {
                let end = arguments_end(span.end, view, |at| {
                    view.text[at..].starts_with(b"\\g") || self.is_delimiter_at(view, at)
                })?;
                if !view.text.get(end).is_none_or(is_line_end) {
                    return Ok(None);
                }
                (MetaCommand, Role::Command, end)
            }
            Ok(Opening::Named) if is_alone => {
                let end = arguments_end(span.end, view, |at| self.is_delimiter_at(view, at))?;
                (MetaCommand, Role::Command, end)
            }
            // In the middle of a line, the client recognises a command only when it reaches the delimiter.
            Ok(Opening::Named) if self.script.follows_delimiter() => {
                let end = self.statement_end_in_line(span.end, view)?;
                if !self.is_delimiter_at(view, end) {
                    return Ok(None);
                }
                (MetaCommand, Role::Command, end)
            }
            _ => return Ok(None),
        };
        Ok(Some(self.command(kind, role, start..end)))
    }

    /// Reads a short mysql command such as `\g`, with any arguments. `span` covers its first two characters.
    fn read_mysql_letter(&mut self, span: Span, view: View) -> Result<Item, NeedsText> {
        let (role, end) = match view.text[span.end - 1] {
            b'g' | b'G' => (Role::Send, span.end),
            b'N' => {
                let role = self.script.follow(Kind::Null, &view.text[span.clone()]);
                return Ok(Item::token(Kind::Null, role, span));
            }
            b'c' => (Role::Discard, span.end),
            b'd' => {
                let word_start = view.find(span.end, |byte| !b" \t".contains(byte))?;
                let end = view.find(word_start, u8::is_ascii_whitespace)?;
                self.set_delimiter(&view.text[word_start..end]);
                (Role::Command, end)
            }
            b'!' | b'.' | b'?' | b'C' | b'P' | b'R' | b'T' | b'h' | b'r' | b'u' => {
                let end = match self.conditional {
                    // mysqlbinlog writes `/*!\C utf8mb4 */`.
                    Some(_) => {
                        arguments_end(span.end, view, |at| view.text[at..].starts_with(b"*/"))?
                    }
                    None => arguments_end(span.end, view, |at| self.is_delimiter_at(view, at))?,
                };
                (Role::Command, end)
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

    fn is_delimiter_at(&self, view: View, at: usize) -> bool {
        self.script.delimiter.is_at(view.text, at)
    }

    /// The first place where a statement could end or the delimiter could change, or else the end of the line.
    ///
    /// If the text turns out to be SQL, the next search starts beyond that place. So the searches take linear
    /// time in all, even in a line that changes its delimiter again and again.
    fn statement_end_in_line(&self, from: usize, view: View) -> Result<usize, NeedsText> {
        arguments_end(from, view, |at| {
            matches!(view.text[at..], [b'\\', b'g' | b'G' | b'c' | b'd', ..])
                || self.is_delimiter_at(view, at)
        })
    }
}

/// Where the arguments of a mysql command end: at the first offset that `is_end` accepts, or with the line.
fn arguments_end(
    from: usize,
    view: View,
    is_end: impl Fn(usize) -> bool,
) -> Result<usize, NeedsText> {
    let end = (from..view.text.len()).find(|&at| is_line_end(&view.text[at]) || is_end(at));
    end.map_or(view.end(), Ok)
}
