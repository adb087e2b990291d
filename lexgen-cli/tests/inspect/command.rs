//! Runs the binary from the root of the workspace.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const LEXERS: &str = "lexgen-cli/tests/inspect/lexers.rs";
pub const LOGIC: &str = "examples/logic.rs";

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

pub fn lexgen(args: &[&str]) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lexgen"));
    let output = command.args(args).current_dir(root()).env("NO_COLOR", "1").output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap(), out, err }
}

/// Runs a subcommand on a file with this source.
pub fn on_source(subcommand: &str, source: &str, args: &[&str]) -> Ran {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, source).unwrap();
    lexgen(&[&[subcommand, file.path().to_str().unwrap()], args].concat())
}

impl Ran {
    #[track_caller]
    pub fn clean(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.clean()).unwrap()
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn assert_fails(&self, status: i32, words: &[&str]) {
        assert_eq!(self.status, status, "{}", self.err);
        assert_has(&self.err, words);
    }
}

#[track_caller]
pub fn assert_has(text: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(text.contains(piece), "{piece:?} is not in:\n{text}");
    }
}
