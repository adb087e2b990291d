//! What a lexer costs its user: build time and binary size, beside logos, on default profiles.
//!
//! It writes a small crate for each generator under `target/`, and times Cargo on it. Name sections
//! to run only those: `first`, `80` or `500`. logos takes minutes over them all.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use common::{Generator, Grammar};

const ASCII: &str = "[A-Za-z_][A-Za-z0-9_]*";
const XID: &str = r"[\p{XID_Start}_]\p{XID_Continue}*";
const MAIN: &str = "
fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    println!(\"{}\", checksum(&input));
}";
const LEXING: &str = "fn checksum(input: &str) -> usize {
    Token::lexer(input).flatten().map(|token| token as usize).sum()
}";
const NOT_LEXING: &str = "fn checksum(input: &str) -> usize { input.len() }";

struct UserCrate {
    generator: Generator,
    folder: PathBuf,
}

fn main() {
    let sections: Vec<String> =
        std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let is_wanted =
        |section: &str| sections.is_empty() || sections.iter().any(|name| name == section);
    let users = [Generator::Lexgen, Generator::Logos].map(UserCrate::new);
    println!("| Measure | lexgen | logos | logos / lexgen |\n|---|--:|--:|--:|");
    let row = |measure: &str, unit: &str, of: &dyn Fn(&UserCrate) -> f64| {
        let [ours, theirs] = users.each_ref().map(of);
        let decimals = if unit == "s" { 2 } else { 0 };
        println!(
            "| {measure} | {ours:.decimals$} {unit} | {theirs:.decimals$} {unit} | {:.1} |",
            theirs / ours
        );
    };
    if is_wanted("first") {
        row("First debug build, with dependencies", "s", &|user| {
            user.cargo(&["clean"]);
            user.build("dev", &user.source(&grammar(5, ASCII)))
        });
    }
    for (count, name, identifier) in [(80, "ASCII", ASCII), (500, "XID", XID)] {
        if !is_wanted(&count.to_string()) {
            continue;
        }
        let (grammar, subject) = (grammar(count, identifier), format!("{count} keywords, {name}"));
        for (profile, label) in [("dev", "debug"), ("release", "release")] {
            row(&format!("{subject}: {label} rebuild"), "s", &|user| {
                user.build(profile, NOT_LEXING);
                user.build(profile, &user.source(&grammar))
            });
        }
        row(&format!("{subject}: added to the binary"), "kB", &|user| {
            let with_lexer = user.binary_len();
            user.build("release", NOT_LEXING);
            (with_lexer - user.binary_len()) as f64 / 1000.0
        });
    }
}

/// Seeded keywords of 3 to 12 letters, with identifiers, numbers, strings, comments and operators.
fn grammar(count: usize, identifier: &str) -> Grammar {
    let (mut rng, mut keywords) = (fastrand::Rng::with_seed(500), BTreeSet::new());
    while keywords.len() < count {
        keywords.insert((0..rng.usize(3..=12)).map(|_| rng.lowercase()).collect::<String>());
    }
    let lines = [
        r"skip [ \t\r\n]+",
        r"skip --[^\n]*",
        r"skip /\*([^*]|\*+[^*/])*\*+/",
        &format!("keywords {}", Vec::from_iter(keywords).join(" ")),
        &format!("regex {identifier}"),
        r"regex [0-9]+(\.[0-9]+)?",
        "regex '([^']|'')*'",
        "tokens = <> < > <= >= * + - / , . ; ( )",
    ];
    Grammar::parse("keywords", &lines.join("\n"))
}

impl UserCrate {
    fn new(generator: Generator) -> Self {
        let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let (name, dependency) = match generator {
            Generator::Lexgen => ("uses-lexgen", format!("lexgen-mdd = {{ path = {checkout:?} }}")),
            Generator::Logos => ("uses-logos", "logos = \"0.16.2\"".to_owned()),
        };
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        let manifest = format!(
            "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n"
        );
        std::fs::create_dir_all(folder.join("src")).unwrap();
        std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        std::fs::write(folder.join("src/main.rs"), format!("{NOT_LEXING}{MAIN}")).unwrap();
        let user = Self { generator, folder };
        user.cargo(&["fetch"]);
        user
    }

    fn source(&self, grammar: &Grammar) -> String {
        let import = if self.generator == Generator::Logos { "use logos::Logos;" } else { "" };
        format!("{import}{}{LEXING}", grammar.token_enum(self.generator, "case"))
    }

    /// Builds the crate with this source, and returns the seconds that it took.
    fn build(&self, profile: &str, source: &str) -> f64 {
        std::fs::write(self.folder.join("src/main.rs"), format!("{source}{MAIN}")).unwrap();
        let started = Instant::now();
        self.cargo(&["build", "--profile", profile]);
        started.elapsed().as_secs_f64()
    }

    fn binary_len(&self) -> u64 {
        let binary = format!("target/release/user{}", std::env::consts::EXE_SUFFIX);
        std::fs::metadata(self.folder.join(binary)).unwrap().len()
    }

    fn cargo(&self, arguments: &[&str]) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).arg("--quiet").current_dir(&self.folder);
        let status =
            cargo.env("CARGO_INCREMENTAL", "0").env("CARGO_TARGET_DIR", "target").status().unwrap();
        assert!(status.success(), "cargo {arguments:?} failed in {}", self.folder.display());
    }
}
