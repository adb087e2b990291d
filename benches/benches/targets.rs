//! lexgen beside logos on other targets: instructions on AArch64, and time in WebAssembly.
//!
//! Name `aarch64` or `wasm32`. The toolchain must have that target's standard library.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use common::Language;
use lexgen_benches::{inputs, table, texts};

const PROBE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/probe");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// An input, and the lexer for it.
struct Case {
    name: &'static str,
    lexer: &'static str,
    file: PathBuf,
}

/// What one round of a loop gave, and what it cost in instructions or nanoseconds.
#[derive(Clone, Copy)]
struct Round {
    result: u64,
    cost: f64,
}

fn main() {
    match std::env::args().nth(1).as_deref() {
        Some("aarch64") => count_instructions(),
        Some("wasm32") => time_in_node(),
        _ => println!("Name a target: `cargo bench --bench targets -- aarch64`, or `wasm32`."),
    }
}

fn count_instructions() {
    let target = "aarch64-unknown-linux-gnu";
    let linker = "linker='aarch64-linux-gnu-gcc'";
    let neon = build(target, "neon", linker, "");
    let portable = build(target, "portable", linker, "portable");
    let plugin = Path::new(SCRATCH).join("count.so");
    numbers(
        Command::new("cc")
            .args(["-shared", "-fPIC", "-o"])
            .arg(&plugin)
            .arg(format!("{PROBE}/count.c")),
    );

    let row = |case: &Case| {
        // The second round alone counts: the first also grows the buffers.
        let count = |probe: &Path, name: &str| {
            let [first, both] = ["1", "2"].map(|rounds| {
                let mut qemu = Command::new("qemu-aarch64");
                qemu.args(["-L", "/usr/aarch64-linux-gnu", "-plugin"]).args([&plugin, probe]);
                qemu.arg(format!("{name} {}", case.lexer)).arg(&case.file).arg(rounds);
                numbers(&mut qemu)
            });
            Round { result: both[0], cost: (both[1] - first[1]) as f64 }
        };
        let [stepped, bulk] = ["stepped", "bulk"].map(|measure| {
            [(&neon, "logos"), (&portable, "lexgen"), (&neon, "lexgen")]
                .map(|(probe, generator)| count(probe, &format!("{generator} {measure}")))
        });
        let costs = [agreed(stepped), agreed(bulk)].concat();
        std::array::from_fn(|column| Some(costs[column] / bulk[0].result as f64))
    };
    let headings = ["logos", "portable", "NEON", "bulk: logos", "bulk: portable", "bulk: NEON"];
    table::print_under("Instructions for each token.", headings, &rows(row));
}

fn time_in_node() {
    let target = "wasm32-unknown-unknown";
    let plain = build(target, "plain", "rustflags=[]", "");
    let simd = build(target, "simd128", "rustflags=['-Ctarget-feature=+simd128']", "");
    let row = |case: &Case| {
        let [plain, simd] = [&plain, &simd].map(|probe| {
            let loops = ["logos stepped", "lexgen stepped", "logos bulk", "lexgen bulk"];
            let mut node = Command::new("node");
            node.arg(format!("{PROBE}/time.mjs")).arg(probe.with_extension("wasm")).arg(&case.file);
            let printed = numbers(node.args(loops.map(|name| format!("{name} {}", case.lexer))));
            let round =
                |at: usize| Round { result: printed[2 * at], cost: printed[2 * at + 1] as f64 };
            [0, 2].map(|at| agreed([round(at), round(at + 1)]))
        });
        let len = case.file.metadata().expect("it was written").len() as f64;
        let ratio = |[logos, lexgen]: [f64; 2]| logos / lexgen;
        [1e3 * len / plain[0][0], ratio(plain[0]), ratio(plain[1]), ratio(simd[0]), ratio(simd[1])]
            .map(Some)
    };
    table::print(
        ["logos MB/s", "stepped", "bulk", "simd128: stepped", "simd128: bulk"],
        &rows(row),
    );
}

/// The costs of rounds that must have found the same tokens.
fn agreed<const COUNT: usize>(rounds: [Round; COUNT]) -> [f64; COUNT] {
    assert!(rounds.iter().all(|round| round.result == rounds[0].result), "the tokens differ");
    rounds.map(|round| round.cost)
}

/// A row for each realistic lexer and each of the seven inputs, and the mean of each group.
fn rows<const COLUMNS: usize>(
    row: impl Fn(&Case) -> table::Row<COLUMNS>,
) -> Vec<(&'static str, table::Row<COLUMNS>)> {
    let case = |name, lexer, text: &str| {
        let file = Path::new(SCRATCH).join(format!("{name}.txt"));
        std::fs::write(&file, text).expect("the folder is writable");
        Case { name, lexer, file }
    };
    let realistic = Language::ALL.map(|language| {
        let name: &str = format!("{language:?}").leak();
        case(name, name, &texts::text(language).unwrap_or_else(|remedy| panic!("{remedy}")))
    });
    let plain =
        Vec::from_iter(inputs::corpus().iter().map(|it| case(it.name, it.grammar(), &it.text)));
    let with_mean = |cases: &[Case]| {
        let mut rows = Vec::from_iter(cases.iter().map(|case| (case.name, row(case))));
        rows.push(("geometric mean", table::geometric_mean(&rows)));
        rows
    };
    [with_mean(&realistic), with_mean(&plain)].concat()
}

/// Builds the probe with one setting for the target, and returns its path.
fn build(target: &str, variant: &str, setting: &str, features: &str) -> PathBuf {
    let folder = Path::new(SCRATCH).join(variant);
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--target", target, "--features", features]);
    cargo.arg("--config").arg(format!("target.{target}.{setting}"));
    numbers(cargo.arg("--target-dir").arg(&folder).current_dir(PROBE));
    folder.join(target).join("release/probe")
}

/// Runs a command that must succeed, and returns the numbers that it prints.
fn numbers(command: &mut Command) -> Vec<u64> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?} failed");
    let printed = String::from_utf8_lossy(&output.stdout);
    printed.split_whitespace().map(|word| word.parse().expect("it prints numbers")).collect()
}
