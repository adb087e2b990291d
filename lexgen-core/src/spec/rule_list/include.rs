//! Finds and reads the files that `include` names, and refuses cycles and endless copying.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::diagnostics::error;

/// Reading is recursive, so this bounds the stack.
const MAX_DEPTH: usize = 32;
/// The first reading of a file takes time in proportion to the spec's size. But files that each include the next
/// one twice would double the text at each step, so the further readings have a limit.
const MAX_REPEATED_BYTES: usize = 100_000;

/// The files of one spec.
pub(super) struct Files {
    /// The folder from which paths are found, if it is known.
    root: Option<PathBuf>,
    /// The files that are being read, the outermost first: each by its real path, and as it is written.
    open: Vec<(PathBuf, String)>,
    seen: HashSet<PathBuf>,
    repeated_bytes: usize,
}

impl Files {
    pub(super) fn new(root: Option<&Path>) -> Self {
        let root = root.map(Path::to_owned);
        Self { root, open: Vec::new(), seen: HashSet::new(), repeated_bytes: 0 }
    }

    /// Whether the limit on repeated text has been passed, and reported.
    pub(super) fn is_spent(&self) -> bool {
        self.repeated_bytes > MAX_REPEATED_BYTES
    }

    /// Returns the text of a file, which counts as open until [`close`](Self::close).
    pub(super) fn open(&mut self, literal: &syn::LitStr) -> syn::Result<String> {
        let written = literal.value();
        let Some(root) = &self.root else {
            let problem = format!("cannot find `{written}`, since the package's root is unknown");
            return Err(error(literal, problem, "build with Cargo, or set `CARGO_MANIFEST_DIR`"));
        };
        let (path, text) = read(&root.join(&written)).map_err(|cause| {
            let help =
                "the path is found from the package's root, the folder that has its `Cargo.toml`";
            error(literal, format!("cannot read `{written}`: {cause}"), help)
        })?;
        if let Some(first) = self.open.iter().position(|(open, _)| *open == path) {
            let cycle = Vec::from_iter(self.open[first..].iter().map(|(_, name)| name.as_str()));
            let problem = format!("`{written}` includes itself: {} → {written}", cycle.join(" → "));
            return Err(error(literal, problem, "remove one `include` of this cycle"));
        } else if self.open.len() == MAX_DEPTH {
            let problem =
                format!("with `{written}`, included files nest more than {MAX_DEPTH} deep");
            return Err(error(literal, problem, "include them side by side"));
        }
        if !self.seen.insert(path.clone()) {
            self.repeated_bytes += text.len();
        }
        if self.is_spent() {
            let problem = format!(
                "with `{written}`, the files that are included more than once add over {MAX_REPEATED_BYTES} bytes"
            );
            let help = "to share rules between modes, include them once, in `mode A, B { … }`";
            return Err(error(literal, problem, help));
        }
        self.open.push((path, written));
        Ok(text)
    }

    pub(super) fn close(&mut self) {
        self.open.pop();
    }
}

/// The real path of a file, and its text as rustc would take it: with no byte-order mark, and LF for CRLF.
fn read(path: &Path) -> io::Result<(PathBuf, String)> {
    let path = path.canonicalize()?;
    // A device or a pipe might never end.
    if !path.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    let text = fs::read_to_string(&path)?;
    Ok((path, text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n")))
}
