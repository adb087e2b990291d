//! Counts the instructions that each lexer takes for a token, and fails if one has grown.
//!
//! Run it with `cargo run --release -p counts`. With `-- --record` it rewrites `recorded.txt`.
//! valgrind counts the same however busy the machine is, so this can run in CI where a timing cannot.

mod workloads;

use std::process::{Command, ExitCode};

use workloads::WORKLOADS;

const RECORD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/recorded.txt");
/// How far a count may pass the recorded one.
const MAX_GROWTH: f64 = 1.05;

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        [] => return compare(),
        ["--record"] => record(),
        ["--run", name] => println!("{}", workloads::run(name)),
        _ => panic!("expected no argument, or `--record`"),
    }
    ExitCode::SUCCESS
}

fn record() {
    let line = |(name, _)| format!("{name}: {:.1}\n", instructions_per_token(name));
    let text = String::from_iter(WORKLOADS.map(line));
    print!("{text}");
    std::fs::write(RECORD, text).expect("the record can be written");
}

fn compare() -> ExitCode {
    let record = std::fs::read_to_string(RECORD).expect("the record can be read");
    let mut grown = Vec::new();
    println!("| Instructions for a token | recorded | now | ratio |\n|---|--:|--:|--:|");
    for (name, _) in WORKLOADS {
        let figure = record.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        let recorded: f64 = match figure.map(str::parse) {
            Some(Ok(recorded)) => recorded,
            _ => panic!("`{name}` has no recorded count: run this with `--record`"),
        };
        let now = instructions_per_token(name);
        println!("| {name:24} | {recorded:8.1} | {now:5.1} | {:5.2} |", now / recorded);
        if now > recorded * MAX_GROWTH {
            grown.push(name);
        }
    }
    if grown.is_empty() {
        return ExitCode::SUCCESS;
    }
    eprintln!("These have grown by more than 5%: {}.", grown.join("; "));
    eprintln!("If that is meant, or the compiler has changed, run this with `--record`.");
    ExitCode::FAILURE
}

/// Runs this program again under callgrind, which counts only inside `workloads::counted`.
fn instructions_per_token(name: &str) -> f64 {
    let program = std::env::current_exe().expect("the program has a path");
    let profile = program.with_extension("callgrind");
    let output = Command::new("valgrind")
        .args(["--quiet", "--tool=callgrind", "--toggle-collect=*workloads::counted"])
        .arg(format!("--callgrind-out-file={}", profile.display()))
        .arg(&program)
        .args(["--run", name])
        .output()
        .expect("valgrind is installed");
    assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
    let number = |text: &str| text.trim().parse::<f64>().expect("it is a count");
    let tokens = number(&String::from_utf8_lossy(&output.stdout));
    let profile = std::fs::read_to_string(profile).expect("callgrind has written its profile");
    let total = profile.lines().find_map(|line| line.strip_prefix("summary:"));
    let instructions = number(total.expect("the profile has a summary"));
    assert!(tokens > 0.0 && instructions > tokens, "{name}: nothing was counted");
    instructions / tokens
}
