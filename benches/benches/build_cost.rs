//! What a lexer costs its user: build time and binary size, beside logos, on default profiles.
//!
//! It writes a small crate for each generator under `target/`, and times Cargo on it. Name sections
//! to run only those: `first`, `80`, `500`, `calls`, `callbacks` or `javascript`. logos takes minutes over them all.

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

const JAVASCRIPT: &str = include_str!("../../examples/languages/src/javascript.rs");
const THROUGH_CURSOR: &str = "fn checksum(input: &str) -> usize {
    let mut cursor = Token::lexer(input).cursor();
    let mut sum = 0;
    while let Some((item, span)) = cursor.peek() {
        sum += std::hint::black_box(item).as_ref().map_or(0, |it| it.kind() as usize + span.end);
        cursor.next_token();
    }
    sum
}";
const CALLED: &str = "fn checksum(input: &str) -> usize {
    Token::lexer(input).map(std::hint::black_box).count()
}";

const FURTHER_CALLS: usize = 100;
/// The two generators are close on a first build, so the best of several counts.
const FIRST_BUILDS: usize = 3;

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
            "| {measure} | {ours:.decimals$} {unit} | {theirs:.decimals$} {unit} | {:.2} |",
            theirs / ours
        );
    };
    if is_wanted("first") {
        row("First debug build, with dependencies, CPU", "s", &|user| {
            let source = user.source(&grammar(5, ASCII), LEXING);
            let first_build = |_| {
                user.cargo(&["clean"]);
                user.build_for_cpu_time("dev", &source)
            };
            (0..FIRST_BUILDS).map(first_build).fold(f64::INFINITY, f64::min)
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
                user.build(profile, &user.source(&grammar, LEXING))
            });
        }
        row(&format!("{subject}: added to the binary"), "kB", &UserCrate::added_kilobytes);
    }
    if is_wanted("calls") {
        let grammar = grammar(80, ASCII);
        let build = |user: &UserCrate, calls| {
            user.build("release", NOT_LEXING);
            let seconds = user.build("release", &user.source(&grammar, &parser(calls)));
            [seconds, user.binary_len() as f64]
        };
        let each_further = |user: &UserCrate, measure: usize| {
            (build(user, 2 + FURTHER_CALLS)[measure] - build(user, 2)[measure])
                / FURTHER_CALLS as f64
        };
        row("Each further call: release rebuild", "ms", &|user| 1000.0 * each_further(user, 0));
        row("Each further call: added to the binary", "B", &|user| each_further(user, 1));
    }
    if is_wanted("callbacks") {
        row("500 callbacks: release rebuild", "s", &|user| {
            user.build("release", NOT_LEXING);
            user.build("release", &with_callbacks(user.generator, 500))
        });
    }
    if is_wanted("javascript") {
        javascript(&users[0]);
    }
}

/// logos cannot express this lexer, so it has a table of its own.
fn javascript(user: &UserCrate) {
    println!(
        "\n| The JavaScript lexer | debug rebuild, CPU | release rebuild, CPU | added to the binary |"
    );
    println!("|---|--:|--:|--:|");
    for (way, checksum) in [("called", CALLED), ("through the cursor", THROUGH_CURSOR)] {
        let source = format!("{JAVASCRIPT}{checksum}");
        let [debug, release] = ["dev", "release"].map(|profile| {
            user.build(profile, NOT_LEXING);
            user.build_for_cpu_time(profile, &source)
        });
        let added = user.added_kilobytes();
        println!("| {way} | {debug:.2} s | {release:.2} s | {added:.0} kB |");
    }
}

/// A `checksum` that takes its tokens in so many functions.
fn parser(calls: usize) -> String {
    let functions = (0..calls).map(|index| {
        format!(
            "#[inline(never)] fn take{index}(lex: &mut Lexer<Token>) -> Option<usize> {{
                Some(lex.next()?.map_or(0, |token| token as usize * {index} + lex.span().end))
            }}"
        )
    });
    let takes = (0..calls).map(|index| format!("sum += take{index}(lex)?;"));
    format!(
        "{} fn round(lex: &mut Lexer<Token>) -> Option<usize> {{ let mut sum = 0; {} Some(sum) }}
        fn checksum(input: &str) -> usize {{
            let mut lex = Token::lexer(input);
            std::iter::from_fn(|| round(&mut lex)).sum()
        }}",
        String::from_iter(functions),
        String::from_iter(takes),
    )
}

/// A program whose rules each have a callback of their own, which parses, counts and can fail.
fn with_callbacks(generator: Generator, count: usize) -> String {
    let variants = (0..count).map(|index| {
        format!(
            "#[regex(\"k{index}_[0-9]+\", |lex| {{
                lex.extras += {index};
                let digits = lex.slice().rsplit('_').next().unwrap_or_default();
                digits.parse::<u64>().ok().and_then(|value| value.checked_mul({index} + 2))
            }})] V{index}(u64),"
        )
    });
    let (derive, attribute) = match generator {
        Generator::Lexgen => ("lexgen::Lexer", "lexer"),
        Generator::Logos => ("logos::Logos", "logos"),
    };
    format!(
        "use {derive} as Derive;
        #[allow(dead_code)] #[derive(Derive)] #[{attribute}(extras = usize, skip \" +\")]
        enum Token {{ {} }}
        fn checksum(input: &str) -> usize {{ Token::lexer(input).map(std::hint::black_box).count() }}",
        String::from_iter(variants),
    )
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

/// The seconds of processor time that this process's finished children have taken, as Linux counts them.
fn cpu_time_of_children() -> f64 {
    const TICKS_PER_SECOND: f64 = 100.0;
    let status = std::fs::read_to_string("/proc/self/stat").expect("this section needs Linux");
    let (_, after_name) = status.rsplit_once(") ").expect("the name is in parentheses");
    // These are the fields `cutime` and `cstime`.
    let ticks = after_name.split(' ').skip(13).take(2).map(|field| field.parse::<f64>().unwrap());
    ticks.sum::<f64>() / TICKS_PER_SECOND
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

    fn source(&self, grammar: &Grammar, checksum: &str) -> String {
        let import = match self.generator {
            Generator::Lexgen => "lexgen::Lexer",
            Generator::Logos => "logos::{Lexer, Logos}",
        };
        let tokens = grammar.token_enum(self.generator, "case");
        format!("#[allow(unused_imports)] use {import}; {tokens}{checksum}")
    }

    /// Builds the crate with this source, and returns the seconds that it took.
    fn build(&self, profile: &str, source: &str) -> f64 {
        std::fs::write(self.folder.join("src/main.rs"), format!("{source}{MAIN}")).unwrap();
        let started = Instant::now();
        self.cargo(&["build", "--profile", profile]);
        started.elapsed().as_secs_f64()
    }

    /// The same, but it returns the processor time of all the processes that the build starts.
    fn build_for_cpu_time(&self, profile: &str, source: &str) -> f64 {
        let before = cpu_time_of_children();
        self.build(profile, source);
        cpu_time_of_children() - before
    }

    /// How much larger the last release build is than one with no lexer.
    fn added_kilobytes(&self) -> f64 {
        let with_lexer = self.binary_len();
        self.build("release", NOT_LEXING);
        (with_lexer - self.binary_len()) as f64 / 1000.0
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
