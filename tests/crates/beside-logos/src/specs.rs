//! The generator. The build script uses it too.

use fastrand::Rng;

/// Several start with the same byte, and some have a second case beyond ASCII.
const CHARACTERS: &[&str] = &[
    "a", "a", "b", "b", "k", "s", "A", "K", "0", "1", "-", ":", "/", " ", "\n", "é", "è", "É", "ſ",
    "α", "→", "⇒", "\u{212A}", "🦀", "🦊",
];
const ASCII_CLASSES: &[&str] =
    &["[ab]", "[a-z]", "[a-z0-9-]", "[0-9]", "[ \\n]", "[A-Za-z]", "[:/-]", "[^a]", "[^ \\n]", "."];
const WIDE_CLASSES: &[&str] = &["[é-ü]", "[aα-ω]", "[^é]", "[→🦀]", "(?s:.)", "\\s"];
const BYTES: &[&str] = &["\\xC3", "\\xA9", "\\xFF", "[\\x80-\\xFF]", "\\x00"];
const REPEATS: &[&str] = &["*", "+", "+", "?", "{2}", "{1,3}", "{2,}", "*?", "+?", "??"];
const LOOKS: &[&str] = &["$", "(?m:$)", "(?-u:\\b)", "(?-u:\\B)"];

/// Specs whose shapes have gone wrong in real projects, each with text that shows it.
pub const SHAPES: [(&str, &str); 4] = [
    (r#"enum Token { #[regex("[a-z:/.]+")] A, #[regex("[a-z]+://[^ ]+")] B }"#, "ab://a.b/k ab:/k"),
    (
        r#"enum Token { #[regex("[a-z0-9-]+", priority = 2)] A, #[regex(r"\d\d-\d\d")] B }"#,
        "10-01 10-011 a0-01",
    ),
    (
        r#"enum Token { #[regex(".", priority = 1)] A, #[regex("[a-z]+")] B, #[token("-")] C }"#,
        "a ab - é",
    ),
    (
        r#"#[logos(skip "/[a-z/]*")] enum Token { #[regex("//[ab]+")] A, #[token(" ")] B }"#,
        "//ab //abk /a",
    ),
];

/// The attributes and variants of one enum.
pub struct Spec {
    /// Whether it lexes bytes.
    pub reads_bytes: bool,
    subpattern: String,
    /// Each is `token(…)`, `regex(…)` or `skip(…)`.
    pub rules: Vec<String>,
}

impl Spec {
    /// A spec that may have ties, or a rule that matches the empty string.
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let reads_bytes = rng.u8(..5) == 0;
        let subpattern = Regex { rng, is_bytes: false, has_subpattern: false }.sequence(1);
        let rules = (0..rng.usize(2..9)).map(|_| rule(rng, reads_bytes)).collect();
        Self { reads_bytes, subpattern, rules }
    }

    /// The enum `Token`, with no derive.
    pub fn source(&self) -> String {
        let Self { reads_bytes, subpattern, rules } = self;
        let mut head =
            format!("#[logos(utf8 = {}, subpattern part = {subpattern:?})]\n", !reads_bytes);
        let mut variants = String::new();
        for (index, rule) in rules.iter().enumerate() {
            if rule.starts_with("skip") {
                head += &format!("#[logos({rule})]\n");
            } else {
                variants += &format!("    #[{rule}] R{index},\n");
            }
        }
        format!("{head}enum Token {{\n{variants}}}")
    }
}

/// Short text from the characters that the specs use.
pub fn input(rng: &mut Rng) -> String {
    // A few characters make long matches, and many make errors.
    let few: Vec<&str> = (0..rng.usize(1..8)).map(|_| pick(rng, CHARACTERS)).collect();
    (0..rng.usize(..24)).map(|_| pick(rng, &few)).collect()
}

fn pick<'t>(rng: &mut Rng, choices: &[&'t str]) -> &'t str {
    choices[rng.usize(..choices.len())]
}

fn rule(rng: &mut Rng, reads_bytes: bool) -> String {
    let kind = pick(rng, &["token", "token", "regex", "regex", "regex", "regex", "skip"]);
    let is_bytes = reads_bytes && rng.bool();
    let text = match kind {
        "token" => (0..rng.usize(1..4)).map(|_| pick(rng, CHARACTERS)).collect(),
        _ => Regex { rng, is_bytes, has_subpattern: true }.whole(),
    };
    let literal = if is_bytes {
        format!("b\"{}\"", text.as_bytes().escape_ascii())
    } else {
        format!("{text:?}")
    };
    let priority =
        if rng.u8(..3) == 0 { format!(", priority = {}", rng.u8(..9)) } else { String::new() };
    let case = if rng.u8(..5) == 0 { ", ignore(case)" } else { "" };
    format!("{kind}({literal}, allow_greedy = true{priority}{case})")
}

struct Regex<'r> {
    rng: &'r mut Rng,
    is_bytes: bool,
    has_subpattern: bool,
}

impl Regex<'_> {
    /// It starts with something to read, since logos cannot look behind a token.
    fn whole(&mut self) -> String {
        let (first, repeat) = (self.unit(), pick(self.rng, &["", "", "+"]));
        let rest = if self.rng.u8(..4) == 0 { String::new() } else { self.sequence(2) };
        let look = if self.rng.u8(..12) == 0 { pick(self.rng, LOOKS) } else { "" };
        format!("{first}{repeat}{rest}{look}")
    }

    fn sequence(&mut self, depth: usize) -> String {
        let mut text = String::new();
        for _ in 0..self.rng.usize(1..3) {
            text += &match self.rng.u8(..10) {
                0 if self.has_subpattern => "(?&part)".to_owned(),
                1 if depth > 0 => {
                    format!("({}|{})", self.sequence(depth - 1), self.sequence(depth - 1))
                }
                2 if depth > 0 => {
                    format!("(?{}:{})", pick(self.rng, &["", "i", "-i"]), self.sequence(depth - 1))
                }
                _ => self.unit(),
            };
            text += if self.rng.bool() { pick(self.rng, REPEATS) } else { "" };
        }
        text
    }

    fn unit(&mut self) -> String {
        let choices = match (self.rng.u8(..8), self.is_bytes) {
            (0..3, _) => ASCII_CLASSES,
            (3, false) => WIDE_CLASSES,
            (3..5, true) => BYTES,
            _ => CHARACTERS,
        };
        pick(self.rng, choices).to_owned()
    }
}
