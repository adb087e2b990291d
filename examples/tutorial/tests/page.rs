//! The tutorial shows these very files, and what they really print.

use std::path::Path;
use std::process::Command;

const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(FOLDER).join(path)).unwrap().replace("\r\n", "\n")
}

fn blocks(language: &str) -> Vec<String> {
    let page = read("../../docs/tutorial.md");
    let opening = format!("```{language}\n");
    page.split(&opening).skip(1).map(|rest| rest.split("```").next().unwrap().to_owned()).collect()
}

#[test]
fn the_page_has_every_file() {
    let code = ["token", "first_main", "problem", "parser", "eval", "main"];
    assert_eq!(blocks("rust"), code.map(|name| read(&format!("src/{name}.rs"))));
    assert_eq!(blocks("text"), ["room.calc", "mistakes.calc"].map(read));
}

#[test]
fn each_run_prints_what_the_page_says() {
    let runs = blocks("console");
    assert_eq!(runs.len(), 3);
    for run in runs {
        let (command, expected) = run.split_once('\n').unwrap();
        let args =
            Vec::from_iter(command.strip_prefix("$ cargo run -q").unwrap().split_whitespace());
        let program = match args[..] {
            [] => env!("CARGO_BIN_EXE_calc-first-step"),
            _ => env!("CARGO_BIN_EXE_calc"),
        };
        let output = Command::new(program).args(args).current_dir(FOLDER).output().unwrap();
        assert_eq!(String::from_utf8([output.stdout, output.stderr].concat()).unwrap(), expected);
    }
}
