//! The pictures and the terminal output in the docs are what the tool makes today.
//!
//! `UPDATE_DOCS=1 cargo test -p lexgen-cli --test inspect docs` writes them anew.

use crate::command::{LOGIC, lexgen, root};

fn assert_current(path: &str, fresh: &str) {
    let file = root().join(path);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&file, fresh).unwrap();
    }
    assert_eq!(read(path), fresh, "{path} is stale: run this test with UPDATE_DOCS=1");
}

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap().replace("\r\n", "\n")
}

#[test]
fn the_pictures_are_current() {
    for stage in ["enfa", "nfa", "dfa", "min", "mdd"] {
        let svg = lexgen(&["explain", LOGIC, "--stage", stage, "--format", "svg"]).clean();
        assert_current(&format!("docs/pictures/logic-{stage}.svg"), &svg);
        assert!(read("docs/how-it-works.md").contains(&format!("(pictures/logic-{stage}.svg)")));
    }
}

/// Splits at spaces, but for those in single quotes.
fn words(command: &str) -> Vec<&str> {
    let split = |(index, part)| match index % 2 {
        0 => str::split_whitespace(part).collect(),
        _ => vec![part],
    };
    command.split('\'').enumerate().flat_map(split).collect()
}

#[test]
fn each_console_block_shows_the_output_of_its_command() {
    const OPENING: &str = "```console\n$ lexgen ";
    for path in
        ["docs/how-it-works.md", "docs/cli.md", "docs/imp.md", "docs/sql.md", "docs/sql-scripts.md"]
    {
        let page = read(path);
        let mut pieces = page.split(OPENING);
        let mut fresh = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (command, rest) = piece.split_once('\n').unwrap();
            let output = lexgen(&words(command)).out;
            let after = &rest[rest.find("```").unwrap()..];
            fresh += &format!("{OPENING}{command}\n{}\n{after}", output.trim_end());
        }
        assert!(fresh.contains(OPENING));
        assert_current(path, &fresh);
    }
}
