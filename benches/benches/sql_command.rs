//! `lexgen sql` from a file to a file, beside the library on the same text in memory. It needs GNU time, and 2.5 GB of disk.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use lexgen_benches::race::Race;
use lexgen_benches::{inputs, table};
use sql_lexer::Dialect::Postgres;

const DUMP_LEN: usize = 1_000_000_000;
/// Its tokens as JSON are some twenty times as long.
const LISTED_LEN: usize = 40_000_000;
const ROUNDS: u64 = 6;

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let build = ["build", "-q", "--release", "-p", "lexgen-cli", "--target-dir", "target"];
    assert!(
        Command::new(env!("CARGO"))
            .args(build)
            .current_dir(&root)
            .status()
            .expect("cargo runs")
            .success()
    );

    let inserts = inputs::corpus()
        .into_iter()
        .find(|it| it.name == "sql-dump")
        .expect("it is one of them")
        .text;
    // The same text as rows, with tabs between their values.
    let copy = format!("COPY t FROM stdin;\n{}\n\\.\n", inserts.replace(", ", "\t"));
    let rows = [
        ("--split, INSERT", measure(&root, &inserts, DUMP_LEN, true)),
        ("--split, COPY", measure(&root, &copy, DUMP_LEN, true)),
        ("tokens, INSERT", measure(&root, &inserts, LISTED_LEN, false)),
    ];
    let headings = ["library MB/s", "command MB/s", "ratio", "written MB/s", "memory in MB"];
    table::print_under("All with `--dialect postgres --format json`.", headings, &rows);
}

fn measure(root: &Path, unit: &str, len: usize, is_split: bool) -> table::Row<5> {
    let sql = unit.repeat(len.div_ceil(unit.len()));
    let [input, output, memory] =
        ["sql", "json", "kb"].map(|it| Path::new(env!("CARGO_TARGET_TMPDIR")).join(it));
    fs::write(&input, &sql).expect("the disk has room");
    let mut race = Race::new(sql.len())
        .with("command", || {
            let mut command = Command::new("time");
            command.args(["-f", "%M", "-o"]).arg(&memory).arg(root.join("target/release/lexgen"));
            command
                .args(["sql", "--dialect=postgres", "--format=json"])
                .args(is_split.then_some("--split"));
            _ = fs::remove_file(&output);
            command.arg(&input).stdout(File::create(&output).expect("the folder is there"));
            assert!(command.status().expect("GNU time is installed").success());
            0
        })
        .with("library", || match is_split {
            true => sql_lexer::split(&sql, Postgres).count() as u64,
            false => sql_lexer::lex(&sql, Postgres).count() as u64,
        });
    race.run(ROUNDS);
    let growth = fs::metadata(&output).expect("it was written").len() as f64 / sql.len() as f64;
    let kilobytes =
        fs::read_to_string(&memory).ok().and_then(|text| text.trim().parse::<f64>().ok());
    [&input, &output].iter().for_each(|path| _ = fs::remove_file(path));
    let speed = race.speed("command");
    [
        race.speed("library"),
        speed,
        race.ratio_to("library"),
        speed.map(|it| it * growth),
        kilobytes.map(|it| it / 1e3),
    ]
}
