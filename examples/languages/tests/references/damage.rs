//! Damages real files in one place, and compares their tokens with those of the sound file.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use lexgen::{Error, HasKind, Lex, Span};
use lexgen_language_examples::{go, javascript, python, python312, rust};
use walkdir::WalkDir;

const FILE_COUNT: usize = 300;
const MAX_FILE_LEN: u64 = 60_000;
const LINES_TO_RECOVER: usize = 10;
const TARGET_PERCENT: usize = 95;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Harm {
    DropBracket,
    AddBracket,
    DropQuote,
    AddQuote,
    CutLine,
}

const HARMS: [Harm; 5] =
    [Harm::DropBracket, Harm::AddBracket, Harm::DropQuote, Harm::AddQuote, Harm::CutLine];

/// A token's kind or an error, and the lexer's span.
type Item<K> = (Result<K, Error>, Span);

fn items<'s, T>(text: &'s str) -> Vec<Item<T::Kind>>
where
    T: Lex<'s, Source = str, Extras = (), Error = Error> + HasKind,
{
    T::lexer(text).spanned().map(|(item, span)| (item.map(|it| it.kind()), span)).collect()
}

/// One damaged file beside the sound one.
struct Trial<'a, K> {
    harm: Harm,
    sound_text: &'a str,
    sound: &'a [Item<K>],
    /// The token of the sound text that is damaged, or before which something is added.
    token: Span,
    /// The part of the sound text that is replaced.
    replaced: Span,
    text: String,
    items: Vec<Item<K>>,
}

impl<'a, K: PartialEq> Trial<'a, K> {
    fn new(
        rng: &mut Rng,
        harm: Harm,
        (sound_text, sound): (&'a str, &'a [Item<K>]),
        lex: fn(&str) -> Vec<Item<K>>,
    ) -> Option<Self> {
        let is_fit = |span: &&Span| {
            let token = &sound_text[(*span).clone()];
            match harm {
                Harm::DropBracket => token.len() == 1 && "()[]{}".contains(token),
                Harm::DropQuote => token.ends_with(['"', '\'', '`']) && !token.starts_with('/'),
                _ => !token.trim().is_empty() && !token.starts_with("//"),
            }
        };
        let fit = Vec::from_iter(sound.iter().map(|(_, span)| span).filter(is_fit));
        let token = rng.choice(fit)?.clone();
        let before = token.start..token.start;
        let (replaced, added) = match harm {
            Harm::DropBracket => (token.clone(), ""),
            Harm::AddBracket => (before, rng.choice(["(", ")", "[", "]", "{", "}"])?),
            Harm::AddQuote => (before, rng.choice(["\"", "'"])?),
            Harm::DropQuote => {
                let opening = token.start + sound_text[token.clone()].find(['"', '\'', '`'])?;
                let at = if rng.bool() { opening } else { token.end - 1 };
                (at..at + 1, "")
            }
            Harm::CutLine => {
                let at = sound_text.floor_char_boundary(rng.usize(token.clone()));
                (at..line_end(sound_text, at), "")
            }
        };
        let text = [&sound_text[..replaced.start], added, &sound_text[replaced.end..]].concat();
        Some(Self { harm, sound_text, sound, token, replaced, items: lex(&text), text })
    }

    /// Where an offset of the sound text, after the damage, lies in the damaged one.
    fn moved(&self, offset: usize) -> usize {
        offset + self.text.len() - self.sound_text.len()
    }

    /// Whether the items are those of the sound text, from its item of this index on.
    fn is_right_from(&self, first: usize) -> bool {
        let expected = &self.sound[first..];
        let found = &self.items[self.items.len().saturating_sub(expected.len())..];
        let is_same = |((kind, span), found): (&Item<K>, &Item<K>)| {
            *kind == found.0 && found.1 == (self.moved(span.start)..self.moved(span.end))
        };
        found.len() == expected.len() && expected.iter().zip(found).all(is_same)
    }

    /// Whether the damage has opened a token that runs on past the damaged token's last line.
    fn opens_long_token(&self) -> bool {
        let end = self.moved(line_end(self.sound_text, self.token.end.max(self.replaced.end)));
        let is_sound = |span: &Span| {
            self.sound.iter().any(|(_, it)| {
                it.start > self.token.start
                    && self.moved(it.end.max(self.replaced.end)) == span.end
                    && it.len() == span.len()
            })
        };
        self.items.iter().any(|(_, span)| {
            span.start < end
                && span.end > end
                && !self.text[span.clone()].trim().is_empty()
                && !is_sound(span)
        })
    }

    /// Whether the tokens are right again from the next token of these kinds that starts a line, if there is one.
    fn recovers_by_next(&self, kinds: &[K]) -> Option<bool> {
        let is_next = |(kind, span): &Item<K>| {
            kind.as_ref().is_ok_and(|kind| kinds.contains(kind))
                && span.start > self.replaced.end.max(self.token.end)
                && self.sound_text[..span.start].ends_with('\n')
        };
        Some(self.is_right_from(self.sound.iter().position(is_next)?))
    }

    /// Whether the tokens are right again within ten lines. It is `None` if that is not to be expected.
    fn recovers_soon(&self) -> Option<bool> {
        let (line_end, _) =
            self.sound_text[self.replaced.end..].match_indices('\n').nth(LINES_TO_RECOVER - 1)?;
        let first =
            self.sound.iter().position(|(_, span)| span.start > self.replaced.end + line_end)?;
        (!self.opens_long_token()).then(|| self.is_right_from(first))
    }
}

fn line_end(text: &str, offset: usize) -> usize {
    text[offset..].find(['\r', '\n']).map_or(text.len(), |len| offset + len)
}

/// For each harm, how many trials have passed and how many have counted.
#[derive(Default)]
struct Tally(BTreeMap<Harm, (usize, usize)>);

impl Tally {
    fn add(&mut self, harm: Harm, has_passed: Option<bool>) {
        let Some(has_passed) = has_passed else { return };
        let (passed, counted) = self.0.entry(harm).or_default();
        *passed += usize::from(has_passed);
        *counted += 1;
    }

    #[track_caller]
    fn assert_target(&self, what: &str) {
        let passed: usize = self.0.values().map(|counts| counts.0).sum();
        let counted: usize = self.0.values().map(|counts| counts.1).sum();
        println!("{what}: {passed} of {counted}, {:?}", self.0);
        assert!(counted > FILE_COUNT && 100 * passed >= TARGET_PERCENT * counted, "{what}");
    }
}

/// Does each harm once to each of a seeded sample of the files that lex without an error.
fn for_each_trial<K: PartialEq + Debug>(
    mut paths: Vec<PathBuf>,
    lex: fn(&str) -> Vec<Item<K>>,
    mut judge: impl FnMut(&Trial<K>),
) {
    let mut rng = Rng::with_seed(25);
    rng.shuffle(&mut paths);
    let is_small = |path: &PathBuf| path.metadata().unwrap().len() <= MAX_FILE_LEN;
    let texts = paths.into_iter().filter(is_small).flat_map(std::fs::read_to_string);
    let files = texts.filter(|text| text.lines().count() >= 50).map(|text| (lex(&text), text));
    let sound_files = files.filter(|(items, _)| items.iter().all(|(item, _)| item.is_ok()));
    for (sound, text) in sound_files.take(FILE_COUNT) {
        for harm in HARMS {
            Trial::new(&mut rng, harm, (&text, &sound), lex).inspect(&mut judge);
        }
    }
}

fn files_in(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().flatten();
    let paths = entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path());
    paths.filter(|path| path.extension().is_some_and(|it| it == extension)).collect()
}

fn output_of(program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

fn assert_recovers_soon<K: PartialEq + Debug>(
    language: &str,
    paths: Vec<PathBuf>,
    lex: fn(&str) -> Vec<Item<K>>,
) {
    let mut tally = Tally::default();
    for_each_trial(paths, lex, |trial| tally.add(trial.harm, trial.recovers_soon()));
    tally.assert_target(&format!("{language} is right again within ten lines"));
}

fn python_files() -> Vec<PathBuf> {
    let library =
        output_of("python3", &["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"]);
    let mut paths = files_in(library, "py");
    paths.retain(|path| path.iter().all(|part| part != "site-packages"));
    paths
}

#[test]
#[ignore = "needs Python 3.11"]
fn python312_recovers_by_the_next_definition() {
    use python312::Kind::{Class, Def};
    let mut recovered = Tally::default();
    // Few files have many f-strings, so this takes those that do.
    let mut paths = python_files();
    paths.retain(|path| {
        std::fs::read_to_string(path).is_ok_and(|text| text.matches("f\"").count() > 2)
    });
    let lex = |text: &str| items::<python312::Token>(text);
    for_each_trial(paths, lex, |trial| {
        recovered.add(trial.harm, trial.recovers_by_next(&[Def, Class]))
    });
    recovered.assert_target("Python 3.12 is right again from the next definition");
}

#[test]
#[ignore = "needs Python 3.11"]
fn python_recovers_by_the_next_definition_and_points_to_the_opener() {
    use python::Kind::{Class, Def};
    let mut recovered = Tally::default();
    let mut reported = Tally::default();
    let lex = |text: &str| items::<python::Token>(text);
    for_each_trial(python_files(), lex, |trial| {
        recovered.add(trial.harm, trial.recovers_by_next(&[Def, Class]));
        reported.add(trial.harm, points_to_opener(trial));
    });
    recovered.assert_target("Python is right again from the next definition");
    reported.assert_target("Python reports a dropped closer at its opener");
}

/// Whether some error points to what is left open, if a closing bracket or quote has been dropped.
fn points_to_opener(trial: &Trial<python::Kind>) -> Option<bool> {
    use python::Kind::{LBrace, LBracket, LParen, RBrace, RBracket, RParen};
    let mut places =
        trial.items.iter().filter_map(|(item, _)| Some(item.as_ref().err()?.span().start));
    match trial.harm {
        // A later string on the line pairs its quotes wrongly, so the last of them is the one left open.
        Harm::DropQuote if trial.replaced.end == trial.token.end => {
            let end = trial.moved(line_end(trial.sound_text, trial.token.end));
            Some(places.any(|place| (trial.token.start..end).contains(&place)))
        }
        Harm::DropBracket if ")]}".contains(&trial.sound_text[trial.token.clone()]) => {
            let mut open = Vec::new();
            for (kind, span) in trial.sound.iter().take_while(|(_, span)| *span != trial.token) {
                match kind {
                    Ok(LParen | LBracket | LBrace) => open.push(span.start),
                    Ok(RParen | RBracket | RBrace) => _ = open.pop(),
                    _ => {}
                }
            }
            Some(places.any(|place| place == open[0]))
        }
        _ => None,
    }
}

#[test]
#[ignore = "needs the packages in `npm/`"]
fn javascript_recovers_within_ten_lines() {
    let paths = files_in("npm/node_modules", "js");
    assert_recovers_soon("JavaScript", paths, |text| items::<javascript::Token>(text));
}

#[test]
#[ignore = "needs Go"]
fn go_recovers_within_ten_lines() {
    let paths = files_in(output_of("go", &["env", "GOROOT"]) + "/src", "go");
    assert_recovers_soon("Go", paths, |text| items::<go::Token>(text));
}

#[test]
#[ignore = "reads the sources of the workspace's dependencies"]
fn rust_recovers_within_ten_lines() {
    let paths = crate::rustc::dependency_paths().map(PathBuf::from).collect();
    assert_recovers_soon("Rust", paths, |text| items::<rust::Token>(text));
}
