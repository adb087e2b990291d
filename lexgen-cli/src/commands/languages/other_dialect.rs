//! Notices a script that `--split` cuts wrongly because no dialect was chosen.
//!
//! `generic` knows no client, so it takes `GO` or the rows of a `COPY` for SQL. A line that starts like one of
//! those is only a suspicion, since it may be inside a string or name a column. The text is then split again in
//! the suspected dialect, which decides.

use memchr::memchr2_iter;
use sql_lexer::Dialect::{self, MsSql, MySql, Postgres, Sqlite};
use sql_lexer::{Options, Part, PartKind, Span, Unfinished};

/// Something that only one dialect's client understands.
struct Sign {
    /// How its line starts, in lower case.
    opening: &'static str,
    dialect: Dialect,
    /// What the note calls it.
    name: &'static str,
}

const SIGNS: &[Sign] = &[
    Sign { opening: "go", dialect: MsSql, name: "a line with `GO`" },
    Sign { opening: ":setvar", dialect: MsSql, name: "sqlcmd's `:setvar`" },
    Sign { opening: "delimiter", dialect: MySql, name: "a `DELIMITER` command" },
    Sign { opening: "copy", dialect: Postgres, name: "a `COPY … FROM stdin`" },
    Sign { opening: "\\copy", dialect: Postgres, name: "a `\\copy … from stdin`" },
    Sign { opening: ".", dialect: Sqlite, name: "a command of sqlite3" },
];

impl Sign {
    fn opens(&self, line: &[u8]) -> bool {
        let start = line.get(..self.opening.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(self.opening.as_bytes()))
    }

    fn is_in(&self, text: &[u8]) -> bool {
        let mut splitter = Options::new(self.dialect).splitter().max_statement_len(usize::MAX);
        splitter.feed(text);
        splitter.finish();
        while let Some(item) = splitter.next_part() {
            // `generic` reads psql's commands well enough. It is their data that it does not know.
            let is_sign = item.is_ok_and(|part| match part.kind() {
                PartKind::Command => self.dialect != Postgres && self.opens(part.text()),
                kind => kind == PartKind::Data,
            });
            if is_sign {
                return true;
            }
        }
        splitter.unfinished() == Some(Unfinished::Data)
    }
}

/// The text of a generic part that [`note`] must see. It has the terminator, but no comment before the first token,
/// since that token would then not start a line.
pub fn extent(part: Part<'_, [u8]>) -> Span {
    let start = part.tokens().find_map(|item| match item {
        Ok(token) if token.kind().is_trivia() => None,
        Ok(token) => Some(token.span().start),
        Err(_) => Some(part.span().start),
    });
    start.unwrap_or(part.span().start)..part.terminator().unwrap_or(part.span()).end
}

/// A note that names the dialect to choose, if this text needs one. It is the [`extent`] of a part.
pub fn note(text: &[u8]) -> Option<String> {
    let mut is_suspected = [false; SIGNS.len()];
    for start in memchr2_iter(b'\r', b'\n', text).map(|line_end| line_end + 1).chain([0]) {
        let blanks = text[start..].iter().take_while(|byte| b" \t".contains(byte)).count();
        for (sign, is_suspected) in SIGNS.iter().zip(&mut is_suspected) {
            *is_suspected |= sign.opens(&text[start + blanks..]);
        }
    }
    let mut signs = SIGNS.iter().zip(is_suspected);
    let (Sign { name, dialect, .. }, _) =
        signs.find(|&(sign, is_suspected)| is_suspected && sign.is_in(text))?;
    Some(format!(
        "the generic dialect does not know {name}, so the parts may be wrong; try `--dialect {dialect}`"
    ))
}
