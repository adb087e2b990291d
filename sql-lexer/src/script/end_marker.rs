//! The line that ends a script's data: psql's `\.`, or the label of sqlite3's `.import <<END t`.

use core::iter;

use crate::bytes::hash;

#[derive(Clone, Copy, Debug)]
pub enum EndMarker {
    /// A line that is `\.`, perhaps with blanks after it.
    BackslashDot,
    /// Any line that starts with the label.
    Label { len: usize, hash: u64 },
}

impl EndMarker {
    /// The label that a sqlite3 command names, if it is an `.import` whose data follows in the script. A command
    /// that the shell would refuse reads no data.
    pub fn of_import(command: &[u8]) -> Option<Self> {
        let command = command.trim_ascii_end();
        let mut words = words(command.strip_suffix(b";").unwrap_or(command).get(1..)?);
        // The shell takes any prefix of a command's name.
        let name = words.next()?;
        if name.is_empty() || !b"import".starts_with(name) {
            return None;
        }
        let mut file = None;
        let mut operand_count = 0;
        while let Some(word) = words.next() {
            match word.strip_prefix(b"--").or(word.strip_prefix(b"-")) {
                Some(b"ascii" | b"csv" | b"v") => {}
                Some(b"colsep" | b"esc" | b"qesc" | b"rowsep" | b"schema" | b"skip") => {
                    words.next()?;
                }
                Some(_) => return None,
                None => {
                    file.get_or_insert(word);
                    operand_count += 1;
                }
            }
        }
        let label = file?.strip_prefix(b"<<")?;
        let is_valid = operand_count == 2 && !label.trim_ascii().is_empty();
        is_valid.then(|| Self::Label { len: label.len(), hash: hash(label.iter().copied()) })
    }

    /// If this line is the marker, its length without the blanks at its end.
    pub fn len_in(self, line: &[u8]) -> Option<usize> {
        let is_marker = match self {
            Self::BackslashDot => line.trim_ascii_end() == b"\\.",
            Self::Label { len, hash: wanted } => {
                line.get(..len).is_some_and(|start| hash(start.iter().copied()) == wanted)
            }
        };
        is_marker.then(|| line.trim_ascii_end().len())
    }
}

/// The words of a sqlite3 command, without the quotes around them. Escapes are left as they are.
fn words(mut rest: &[u8]) -> impl Iterator<Item = &[u8]> {
    iter::from_fn(move || {
        let (text, len) = match rest.trim_ascii_start() {
            [] => return None,
            [quote @ (b'\'' | b'"'), text @ ..] => (text, quoted_len(text, *quote)),
            text => (text, text.iter().take_while(|byte| !byte.is_ascii_whitespace()).count()),
        };
        rest = text.get(len + 1..).unwrap_or_default();
        Some(&text[..len])
    })
}

/// The length of the text before a closing quote. A backslash escapes only in double quotes.
fn quoted_len(text: &[u8], quote: u8) -> usize {
    let mut len = 0;
    while let Some(&byte) = text.get(len) {
        if byte == quote {
            return len;
        }
        len += if byte == b'\\' && quote == b'"' { 2 } else { 1 };
    }
    text.len()
}
