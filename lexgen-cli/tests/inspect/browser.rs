//! Drives the page's stepper in headless Chromium, and holds its tokens against `lexgen run`.
//!
//! Run these with `-- --ignored`. `CHROMIUM` names the browser, if it is not `chromium` on `PATH`.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::command::{LEXERS, lexgen};
use crate::lexers::inputs;
use crate::run::tokens;

const DRIVER: &str = include_str!("driver.js");
const FLAGS: [&str; 8] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--dump-dom",
];

/// Opens the page with the driver after it, and returns the driver's report.
fn drive(page: &str, inputs: &[String]) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("page.html");
    let inputs = json!(inputs).to_string().replace('<', "\\u003c");
    std::fs::write(&file, format!("{page}<script>const inputs = {inputs};\n{DRIVER}</script>"))
        .unwrap();

    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args(FLAGS).arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    // Chromium will not start as root with its sandbox on. A new file's owner says who we are.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&file.metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    let output = browser.arg(&file).stdin(Stdio::null()).output();
    let output = output.expect("Chromium should be on PATH, or named by CHROMIUM");
    let dom = String::from_utf8(output.stdout).unwrap();
    let report = dom.split_once("<script id=\"report\" type=\"application/json\">");
    let (_, report) =
        report.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    serde_json::from_str(report.split_once("</script>").unwrap().0).unwrap()
}

fn assert_stepper_agrees(name: &str) {
    let inputs = inputs(name, 40);
    let explain = |args: &[&str]| lexgen(&[&["explain", LEXERS, "--enum", name], args].concat());
    let report = drive(&explain(&["--format", "html", "--trace", &inputs[0]]).clean(), &inputs);
    assert_eq!(report["failure"], Value::Null);
    assert_eq!(
        (&report["title"], &report["images"]),
        (&json!(format!("{name} · lexgen")), &json!(0))
    );
    assert_eq!(report["initial"], inputs[0]);

    for (input, seen) in inputs.iter().zip(report["runs"].as_array().unwrap()) {
        let listed = lexgen(&["run", LEXERS, "--enum", name, "--format", "json", "-e", input]);
        let stepped = seen["tokens"].as_array().unwrap();
        assert_eq!(tokens(stepped), tokens(&listed.json_lines()), "{name} on {input:?}");
        assert_eq!(seen["finished"], seen["tokens"], "{name} on {input:?}");
        assert_eq!(seen["tape"] == **input, name != "Bytes" || input.is_ascii());

        let trace = explain(&["--format", "json", "--trace", input]).json_lines();
        let is_error = |item: &&Value| item["kind"].is_null() && !item["error"].is_null();
        let errors =
            trace.iter().filter(is_error).map(|it| json!([it["error"], it["start"], it["end"]]));
        assert_eq!(tokens(seen["errors"].as_array().unwrap()), Vec::from_iter(errors), "{input:?}");
        let steps = trace.iter().flat_map(|item| item["steps"].as_array().unwrap());
        let states = steps.map(|step| step["state"].clone()).filter(|state| !state.is_null());
        assert_eq!(seen["lit"], Value::from_iter(states), "{name} on {input:?}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_stepper_lights_the_traces_states_and_finds_the_tokens_of_run() {
    [
        "Munch",
        "Context",
        "Nested",
        "Forgiving",
        "Bytes",
        "Ported",
        "Named",
        "Previous",
        "Recovering",
    ]
    .into_iter()
    .for_each(assert_stepper_agrees);
}

#[test]
#[ignore = "needs Chromium"]
fn markup_in_patterns_and_inputs_stays_text() {
    assert_stepper_agrees("Markup");
}

#[test]
#[ignore = "needs Chromium"]
fn a_regexs_page_zooms_and_says_whether_it_accepts() {
    let page = lexgen(&["explain", "--regex", "(ab){20}c?", "--format", "html"]).clean();
    let report = drive(&page, &["ab".repeat(20), "ab".repeat(40)]);
    let acceptance = [0, 1].map(|run| report["runs"][run]["acceptance"].clone());
    assert_eq!(acceptance, ["Accepted", "Rejected"]);
    let [smaller, back, fitted, actual] =
        [0, 1, 2, 3].map(|it| report["widths"][it].as_f64().unwrap());
    assert!(fitted < smaller && smaller < back && back == actual, "{}", report["widths"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_folded_keyword_lights_the_state_that_stands_for_it() {
    let page = lexgen(&["explain", "imp-lexer/src/lib.rs", "--format", "html"]).clean();
    let runs = drive(&page, &["while".to_owned(), "xxxxx".to_owned()])["runs"].take();
    assert_eq!(
        (&runs[0]["lit"], &runs[0]["tokens"][0]["kind"]),
        (&runs[1]["lit"], &json!("While"))
    );
}
