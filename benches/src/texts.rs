//! Real text for the realistic lexers, gathered from the machine.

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
