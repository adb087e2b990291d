//! Opens the text to lex: files, standard input, or the argument of `-e`.
//!
//! Each becomes an [`Input`], which yields UTF-8 a chunk at a time. `decode` does the reading and decoding,
//! `sniff` guesses an encoding from the first bytes, and `dump` recognises SQL that must not be decoded at
//! all.

mod decode;
mod dump;
mod sniff;

use std::fs::File;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};

use clap::Args;
use encoding_rs::{Encoding, UTF_8};
use sql_lexer::Options;

use crate::status::Failure;
pub use decode::Input;
use decode::cannot_read;

#[derive(Args)]
pub struct InputArgs {
    /// Files to lex. With none, or for `-`, standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Lex this text
    #[arg(short = 'e', value_name = "CODE", conflicts_with = "files", allow_hyphen_values = true)]
    code: Option<String>,
    /// The encoding of input that has no byte-order mark [default: UTF-8, or else Windows-1252]
    #[arg(long, value_name = "LABEL", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

impl InputArgs {
    pub fn has_several(&self) -> bool {
        self.files.len() > 1
    }

    /// Yields the inputs in order, and opens each only when it is reached. `sql` is given if they are SQL,
    /// whose literals may hold bytes that are not UTF-8.
    pub fn inputs(&self, sql: Option<Options>) -> impl Iterator<Item = Result<Input, Failure>> {
        let code = self.code.clone().map(|code| {
            Ok(Input::from_stream("<code>".into(), Box::new(Cursor::new(code)), Some(UTF_8), None))
        });
        let reads_stdin = self.code.is_none() && self.files.is_empty();
        let standard = reads_stdin.then_some(Path::new("-"));
        let paths = self.files.iter().map(PathBuf::as_path).chain(standard);
        code.into_iter().chain(paths.map(move |path| open(path, self.encoding, sql)))
    }
}

/// Opens a file, or standard input for `-`.
pub fn open(
    path: &Path,
    encoding: Option<&'static Encoding>,
    sql: Option<Options>,
) -> Result<Input, Failure> {
    if path == Path::new("-") {
        return Ok(Input::from_stream("<stdin>".into(), Box::new(io::stdin()), encoding, sql));
    }
    let name = path.display().to_string();
    File::open(path)
        .and_then(|file| Input::from_file(name.clone(), file, encoding, sql))
        .map_err(|error| cannot_read(&name, &error))
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or(
        "unknown encoding; some labels are utf-8, utf-16le, latin1, windows-1251 and shift_jis",
    )
}
