//! The inputs: files from the folder in `LEXGEN_CORPUS`, or seeded stand-ins.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::path::{Path, PathBuf};

use common::{Found, Grammar, RuleKind};

use crate::synthetic;

/// The inputs of the plain grammars. The part before the dash is the grammar.
const CORPUS: [&str; 7] = [
    "sql-queries",
    "sql-schema",
    "sql-dump",
    "json-records",
    "json-indented",
    "json-numbers",
    "c-headers",
];

pub struct Input {
    pub name: &'static str,
    pub text: String,
}

impl Input {
    pub fn grammar(&self) -> &'static str {
        self.name.split('-').next().unwrap_or_default()
    }
}

/// The seven inputs of `CORPUS`.
pub fn corpus() -> Vec<Input> {
    let folder = std::env::var_os("LEXGEN_CORPUS").map(PathBuf::from);
    if folder.is_none() {
        println!("LEXGEN_CORPUS is not set: the inputs are generated from a seed, not real files.");
    }
    let text = |name| match &folder {
        Some(folder) => read(&folder.join(format!("{name}.txt"))),
        None => synthetic::generate(name),
    };
    CORPUS.into_iter().map(|name| Input { name, text: text(name) }).collect()
}

/// This project's own source, as it is and with its words in other scripts.
pub fn rust() -> [Input; 2] {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let paths = ["src", "lexgen-core/src"].map(|folder| files(&root.join(folder), "rs")).concat();
    // The grammar has no raw strings, and a quote inside one would turn the rest inside out.
    let source: String =
        paths.iter().map(|path| read(path)).filter(|text| !text.contains("r#\"")).collect();
    [
        Input { name: "rust-unicode", text: transliterate(&source) },
        Input { name: "rust-source", text: source },
    ]
}

pub(crate) fn read(path: &Path) -> String {
    let bytes = std::fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The files in and under a folder that have this extension, in order.
pub(crate) fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    let within = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => files(&path, extension),
        Some(found) if found == extension => vec![path],
        _ => Vec::new(),
    };
    paths.into_iter().flat_map(within).collect()
}

/// Spells each word but the keywords in Cyrillic, Greek or CJK, the same way each time.
fn transliterate(source: &str) -> String {
    let [.., grammar] = Grammar::all();
    let is_keyword =
        |word: &str| grammar.rules.iter().any(|r| r.kind == RuleKind::Token && r.pattern == word);
    let mut text = String::new();
    for piece in
        source.as_bytes().chunk_by(|a, b| a.is_ascii_alphabetic() == b.is_ascii_alphabetic())
    {
        let word = std::str::from_utf8(piece).expect("the cuts are at ASCII letters");
        let follows_code = text.ends_with(|c: char| c == '\\' || c == '{' || c.is_ascii_digit());
        if !piece[0].is_ascii_alphabetic() || piece.len() < 2 || follows_code || is_keyword(word) {
            text.push_str(word);
            continue;
        }
        let mut hasher = DefaultHasher::new();
        word.hash(&mut hasher);
        let (first, stride, count) =
            [('а', 1, 26), ('α', 1, 25), ('一', 701, 26)][hasher.finish() as usize % 3];
        let letter =
            |byte: &u8| char::from_u32(first as u32 + u32::from(byte & 0x1F) % count * stride);
        text.extend(piece.iter().filter_map(letter));
    }
    text
}

/// Cuts an input between tokens into pieces of 20 to 200 bytes.
pub fn short_pieces(items: &[Found]) -> Vec<Range<usize>> {
    let mut rng = fastrand::Rng::with_seed(20);
    let (mut pieces, mut start, mut wanted) = (Vec::new(), 0, 20);
    for (_, span) in items {
        if span.end - start >= wanted {
            pieces.extend(Some(start..span.end).filter(|piece| piece.len() <= 200));
            start = span.end;
            wanted = rng.usize(20..=190);
        }
    }
    pieces
}
