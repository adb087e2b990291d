//! `lexgen imp` and `lexgen sql`, run as a user runs them.

mod dumps;
mod encodings;
mod errors;
mod output;
mod splitting;
mod streaming;

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Output, Stdio};

use serde_json::Value;

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn new(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap(), stdout, stderr }
    }

    fn objects(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One string field of each token.
    fn field(&self, name: &str) -> Vec<String> {
        self.objects().iter().map(|token| token[name].as_str().unwrap().to_owned()).collect()
    }
}

fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lexgen"));
    command.args(args).env_remove("CLICOLOR_FORCE");
    command
}

fn spawn(args: &[&str]) -> Child {
    let mut command = command(args);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn run_on_pipe(args: &[&str], input: &[u8]) -> Run {
    let mut child = spawn(args);
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // The command may rightly stop reading early.
        scope.spawn(move || stdin.write_all(input));
        Run::new(child.wait_with_output().unwrap())
    })
}

/// Runs in a fresh folder that has these files.
fn run_among(args: &[&str], files: &[(&str, &[u8])]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    Run::new(command(args).current_dir(&folder).output().unwrap())
}

fn run(args: &[&str]) -> Run {
    run_among(args, &[])
}

/// Runs on a file called `input`.
fn run_on_file(args: &[&str], input: &[u8]) -> Run {
    run_among(&[args, &["input"]].concat(), &[("input", input)])
}

const SQL_JSON: &[&str] = &["sql", "--format", "json"];
