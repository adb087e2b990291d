//! Real text for the realistic lexers and the example languages, gathered from the machine.

use std::path::{Path, PathBuf};
use std::process::Command;

use common::Language;

use crate::inputs::{files, read};

/// Enough that no branch predictor learns it.
const MAX_LEN: usize = 1_500_000;

/// The files of a language, joined, or what to install to get them.
pub fn text(language: Language) -> Result<String, &'static str> {
    let in_each = |folders: Vec<PathBuf>, extension| {
        folders.iter().flat_map(|folder| files(folder, extension)).collect::<Vec<_>>()
    };
    let (paths, remedy) = match language {
        Language::Toml => (in_each(dependencies(), "toml"), "run `cargo fetch`"),
        Language::Markdown => (in_each(dependencies(), "md"), "run `cargo fetch`"),
        Language::Python => (in_each(python_library(), "py"), "install Python 3"),
        Language::C => {
            let examples = |package| Path::new("/usr/share/doc").join(package).join("examples");
            let folders = ["zlib1g-dev", "libpng-dev", "nettle-dev"].map(examples);
            (in_each(folders.into(), "c"), "install Debian's zlib1g-dev, libpng-dev and nettle-dev")
        }
    };
    let mut text = String::new();
    for path in paths {
        if text.len() < MAX_LEN {
            text += &read(&path);
            text.push('\n');
        }
    }
    if text.is_empty() { Err(remedy) } else { Ok(text) }
}

/// Libraries from npm, one of them minified.
pub fn javascript_files() -> Vec<String> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/languages/npm/node_modules");
    assert!(Path::new(folder).is_dir(), "run `npm ci --ignore-scripts` in examples/languages/npm");
    let libraries = [
        "d3/dist/d3.min.js",
        "jquery/dist/jquery.js",
        "lodash/lodash.js",
        "pdfjs-dist/build/pdf.mjs",
        "react-dom/cjs/react-dom.development.js",
        "three/build/three.module.js",
        "vue/dist/vue.global.js",
    ];
    Vec::from(libraries.map(|library| read(&Path::new(folder).join(library))))
}

/// The modules at the top of Python's standard library.
pub fn python_files() -> Vec<String> {
    let library = python_library().pop().expect("Python 3 is installed");
    let paths = files(&library, "py").into_iter().filter(|path| path.parent() == Some(&library));
    paths.map(|path| read(&path)).collect()
}

/// The Jinja templates of the packages that the Python in `LEXGEN_NEW_PYTHON` has.
pub fn template_files() -> Vec<String> {
    let python =
        std::env::var("LEXGEN_NEW_PYTHON").expect("set `LEXGEN_NEW_PYTHON` as `.ci/run` does");
    let prefix = output(&python, &["-c", "import sys; print(sys.prefix)"]);
    let folder = Path::new(prefix.trim()).join("lib");
    let mut paths =
        Vec::from_iter(["html", "j2", "jinja"].iter().flat_map(|it| files(&folder, it)));
    // A link in that folder may lead to the same files again.
    paths.retain(|path| path.canonicalize().is_ok_and(|real| real == *path));
    paths.iter().map(|path| read(path)).filter(|text| text.contains("{%")).collect()
}

/// The sources of some crates that this project depends on.
pub fn rust_files() -> Vec<String> {
    let is_chosen = |folder: &PathBuf| {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let crates = ["clap_builder-", "regex-automata-", "serde_json-", "syn-3"];
        crates.iter().any(|prefix| name.starts_with(prefix))
    };
    let folders = dependencies().into_iter().filter(is_chosen);
    folders.flat_map(|folder| files(&folder.join("src"), "rs")).map(|path| read(&path)).collect()
}

/// The folders of the published crates that the project's lock file names.
fn dependencies() -> Vec<PathBuf> {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.toml");
    let arguments = ["metadata", "--locked", "--format-version=1", "--manifest-path", manifest];
    let metadata = output(env!("CARGO"), &arguments);
    let manifests = metadata.split("\"manifest_path\":\"").skip(1);
    manifests
        .filter_map(|rest| Path::new(rest.split('"').next()?).parent())
        .filter(|folder| folder.iter().any(|part| part == "registry"))
        .map(Path::to_owned)
        .collect()
}

fn python_library() -> Vec<PathBuf> {
    let folder =
        output("python3", &["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"]);
    folder.lines().map(PathBuf::from).collect()
}

/// What a program prints, which is nothing if it is not installed.
fn output(program: &str, arguments: &[&str]) -> String {
    let printed = Command::new(program).args(arguments).output().map(|output| output.stdout);
    String::from_utf8_lossy(&printed.unwrap_or_default()).into_owned()
}
