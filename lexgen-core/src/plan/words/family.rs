//! Finds the identifiers and keywords of one start of the MDD.
//!
//! An identifier is an accepting state that loops on a set of bytes. With
//! `"if" => If; [a-z]+ => Name; "b\"" … => Bytes`:
//!
//! ```text
//! run        a-z        every state on the way to the identifier reads all of these
//! keywords   if → If    the words that end in a state with another rule
//! exits      "          it may lengthen some word, so the word is left to the branches and the table
//! delimiters the rest   each ends every word
//! ```
//!
//! The invariant: from each of a family's first bytes, every state that the run's bytes lead through
//! reads all of them. So the token ends where the run does, unless an exit follows, and its rule
//! depends on its text alone. A word whose rule cannot be listed is *undecided*, and goes to the table.

use crate::automata::{ClassId, ModeId, RuleId, StateId, Verdict};
use crate::plan::ByteSet;
use crate::plan::byte_view::{ByteView, Step};
use crate::plan::first_bytes::FirstBytes;
use crate::plan::keywords::KEY_LEN;
use crate::plan::run::{CASE_BIT, Run};

const MAX_CANDIDATES: usize = 12;
/// A loop on fewer bytes is a number or an operator. Testing for it would slow every later shortcut.
pub(super) const MIN_LETTERS: usize = 16;
/// Prefixes tried for one family. Rules such as `[a-z]{1,8}` have too many words to list.
const MAX_PREFIXES: usize = 40_000;

/// One family of identifiers in one start. Its fields mean what those of [`Words`](super::Words) do.
pub(in crate::plan) struct WordList {
    pub(super) firsts: ByteSet,
    pub(super) run: Run,
    pub(super) exits: ByteSet,
    pub(super) rule: RuleId,
    pub(super) folds_case: bool,
    pub(super) keywords: Vec<Word>,
    /// Whether the identifier itself can go on in ASCII, other than by its loop.
    pub(super) can_continue: bool,
}

/// A word whose rule is not the identifier's.
pub(super) struct Word {
    pub(super) text: Vec<u8>,
    /// Its rule, or `None` if the table must decide.
    pub(super) rule: Option<RuleId>,
}

impl WordList {
    /// Finds the families of a start, and takes their first bytes.
    pub(super) fn find_all(view: &ByteView, mode: ModeId, firsts: &mut FirstBytes) -> Vec<Self> {
        let mut families = Vec::new();
        for state in candidates(view, firsts).into_iter().take_while(|_| view.spend(0)) {
            let whole = view.loop_bytes(state);
            let narrow = whole & view.narrow_bytes();
            let words = |exits| {
                let family = |bytes| Family::new(view, mode, state, bytes, firsts, exits);
                // `ignore(case)` lets some keywords go on beyond ASCII. Then those bytes are exits.
                let choices = [family(narrow), if whole == narrow { None } else { family(whole) }];
                choices.into_iter().flatten().max_by_key(|family| family.firsts.len())
            };
            let Some(family) = words(Exits::Rare) else { continue };
            if let Some(list) = family.into_list().or_else(|| words(Exits::All)?.into_list()) {
                firsts.take(list.firsts);
                families.push(list);
            }
        }
        families
    }

    /// Whether one run and one hash table can serve both lists.
    pub(in crate::plan) fn can_merge_with(&self, other: &Self) -> bool {
        let has_no_keywords = self.keywords.is_empty() || other.keywords.is_empty();
        self.firsts == other.firsts
            && self.run == other.run
            && (self.folds_case == other.folds_case || has_no_keywords)
    }

    pub(in crate::plan) fn keyword_count(&self) -> usize {
        self.keywords.len()
    }

    /// How many of its keywords need no table walk.
    pub(super) fn decided_count(&self) -> usize {
        self.keywords.len() - undecided(&self.keywords)
    }
}

/// The accepting states with a loop that are at most two units from the start, nearest first.
fn candidates(view: &ByteView, firsts: &FirstBytes) -> Vec<StateId> {
    let table = &view.mdd.table;
    let mut nearest: Vec<StateId> = firsts.iter().map(|(_, state)| state).collect();
    nearest.dedup();
    let mut seen = vec![false; table.state_count()];
    let mut found = Vec::new();
    for &state in nearest.iter().chain(nearest.iter().flat_map(|&state| table.row(state))) {
        let is_new = table.verdict(state) != Verdict::Reject
            && !std::mem::replace(&mut seen[state.index()], true);
        if is_new && found.len() < MAX_CANDIDATES && view.loop_bytes(state).len() >= MIN_LETTERS {
            found.push(state);
        }
    }
    found
}

struct KeywordList {
    keywords: Vec<Word>,
    folds_case: bool,
    /// Whether some folded prefix stands for several states.
    has_case_that_matters: bool,
}

fn undecided(words: &[Word]) -> usize {
    words.iter().filter(|word| word.rule.is_none()).count()
}

/// Which of the bytes that extend only some words are exits after every word.
#[derive(Clone, Copy, PartialEq)]
enum Exits {
    /// Those that seldom follow a word, as a quote. After the others, such as the space in
    /// `order by`, only the words that they extend ask the table.
    Rare,
    /// All, since those words are too many to list, as the first groups of UUIDs are.
    All,
}

struct Family<'v> {
    view: &'v ByteView<'v>,
    /// For each state, whether it is known that no keyword starts with what leads there.
    is_plain: Vec<bool>,
    rule: RuleId,
    run: Run,
    firsts: Vec<(u8, StateId)>,
    exits: ByteSet,
    /// Whether the identifier itself can go on in ASCII, other than by its loop.
    can_continue: bool,
    /// The classes that end a word and are not among `exits`.
    delimiters: Vec<ClassId>,
}

impl<'v> Family<'v> {
    fn new(
        view: &'v ByteView,
        mode: ModeId,
        identifier: StateId,
        bytes: ByteSet,
        all: &FirstBytes,
        wanted_exits: Exits,
    ) -> Option<Self> {
        let rule = view.mdd.winner_at_end(identifier)?;
        // Keys are padded with NUL.
        let run = Run::over(bytes).filter(|_| !bytes.contains(0) && bytes.len() >= MIN_LETTERS)?;
        let run_classes = view.classes_of(bytes);
        let wide_run_classes = view.classes_of(bytes & !view.narrow_bytes());
        let (mut firsts, mut states) = (Vec::new(), Vec::new());
        let mut verdicts: Vec<(StateId, bool)> = Vec::new();
        for (byte, state) in all.iter().filter(|&(byte, _)| byte != 0) {
            let known = verdicts.iter().find(|(known, _)| *known == state).map(|&(_, fits)| fits);
            let fits = known.unwrap_or_else(|| {
                let region = region(view, state, identifier, &run_classes, &wide_run_classes);
                verdicts.push((state, region.is_some()));
                region.map(|region| states.extend(region)).is_some()
            });
            firsts.extend(fits.then_some((byte, state)));
        }

        let steps = view.steps(identifier);
        let is_a_token = |class| {
            let first = view.first_step(mode, class).unwrap_or(StateId::DEAD);
            view.mdd.table.verdict(first) != Verdict::Reject
        };
        let mut rare = view.classes_of(!bytes);
        let wide = view.classes_of(!view.narrow_bytes());
        rare.retain(|&class| {
            wanted_exits == Exits::All || wide.contains(&class) || !is_a_token(class)
        });
        rare.retain(|&class| {
            states.iter().any(|&state| view.mdd.table.step(state, class) != StateId::DEAD)
        });
        let is_rare_exit = |byte| match view.class(byte) {
            Some(class) => rare.contains(&class),
            None => wide.iter().any(|class| rare.contains(class)),
        };
        let stops = |byte| steps[usize::from(byte)] == Step::Stop(rule);
        let exits = !bytes & ByteSet::matching(|byte| !stops(byte) || is_rare_exit(byte));
        let delimiters = view.classes_of(!bytes & !exits);
        let mut is_plain = vec![false; view.mdd.table.state_count()];
        is_plain[identifier.index()] = true;
        let can_continue = !(!bytes & view.narrow_bytes()).iter().all(stops);
        let mut family =
            Self { view, is_plain, rule, run, firsts, exits, can_continue, delimiters };
        if wanted_exits == Exits::All {
            family.find_plain_states(&states, &run_classes);
        }
        Some(family).filter(|family| !family.firsts.is_empty())
    }

    /// Works back from the identifier. `states` lists each region nearest first.
    fn find_plain_states(&mut self, states: &[StateId], run_classes: &[ClassId]) {
        for &state in states.iter().rev() {
            let leads_to_plain =
                |&class: &ClassId| self.is_plain[self.view.mdd.table.step(state, class).index()];
            if self.winner(state) == Some(self.rule) && run_classes.iter().all(leads_to_plain) {
                self.is_plain[state.index()] = true;
            }
        }
    }

    /// The keywords, folded or as they are, whichever leaves fewer to the table.
    fn list_keywords(&self) -> Option<KeywordList> {
        let folded = self.keywords(CASE_BIT)?;
        // Where no word depends on its case, listing every spelling would only use up the time for other modes.
        let may_gain = folded.has_case_that_matters && undecided(&folded.keywords) > 0;
        let exact = may_gain.then(|| self.keywords(0)).flatten();
        Some(
            exact
                .filter(|it| undecided(&it.keywords) < undecided(&folded.keywords))
                .unwrap_or(folded),
        )
    }

    /// The family with its keywords, unless those are too many to list.
    fn into_list(self) -> Option<WordList> {
        let KeywordList { keywords, folds_case, .. } = self.list_keywords()?;
        Some(WordList {
            firsts: self.firsts.iter().map(|&(byte, _)| byte).collect(),
            run: self.run,
            exits: self.exits,
            rule: self.rule,
            // A list with no keywords must not keep a merged one from folding.
            folds_case: folds_case || keywords.is_empty(),
            keywords,
            can_continue: self.can_continue,
        })
    }

    /// Lists the keywords, with `fold` set in each byte. A folded prefix can stand for several
    /// states; if they disagree, or the word fills the key, the table must decide.
    fn keywords(&self, fold: u8) -> Option<KeywordList> {
        let table = &self.view.mdd.table;
        let run_classes =
            self.run.bytes.iter().filter_map(|byte| Some((byte, self.view.class(byte)?)));
        let letters = group_by_folded(run_classes, fold);
        let firsts = group_by_folded(self.firsts.iter().copied(), fold);
        let mut prefixes: Vec<(Vec<u8>, Vec<StateId>)> =
            firsts.into_iter().map(|(byte, states)| (vec![byte], states)).collect();
        let (mut keywords, mut has_case_that_matters) = (Vec::new(), false);
        for _ in 0..MAX_PREFIXES {
            let Some((text, states)) = prefixes.pop() else {
                return Some(KeywordList {
                    keywords,
                    folds_case: fold != 0,
                    has_case_that_matters,
                });
            };
            has_case_that_matters |= states.len() > 1;
            if states.iter().all(|state| self.is_plain[state.index()]) {
                continue;
            }
            if !self.view.spend(states.len() * (letters.len() + self.delimiters.len() / 2)) {
                return None;
            }
            let rule = self.winner(states[0]);
            let is_decided =
                text.len() < KEY_LEN && states[1..].iter().all(|&s| self.winner(s) == rule);
            let rule = rule.filter(|_| is_decided);
            for (letter, classes) in letters.iter().filter(|_| text.len() < KEY_LEN) {
                let is_plain = |state, class| self.is_plain[table.step(state, class).index()];
                if matches!((&states[..], &classes[..]), (&[state], &[class]) if is_plain(state, class))
                {
                    continue;
                }
                self.view.spend(4 + states.len() * classes.len());
                let step =
                    |&state: &StateId| classes.iter().map(move |&class| table.step(state, class));
                let mut targets: Vec<StateId> = states.iter().flat_map(step).collect();
                targets.sort_unstable();
                targets.dedup();
                if !targets.iter().all(|target| self.is_plain[target.index()]) {
                    prefixes.push(([&text[..], &[*letter]].concat(), targets));
                }
            }
            if rule != Some(self.rule) {
                keywords.push(Word { text, rule });
            }
        }
        None
    }

    /// The rule of a word that ends in this state, whichever delimiter follows.
    fn winner(&self, state: StateId) -> Option<RuleId> {
        let rule = self.view.mdd.winner_at_end(state)?;
        let stops = |&class: &ClassId| self.view.class_step(state, class) == Step::Stop(rule);
        self.delimiters.iter().all(stops).then_some(rule)
    }
}

/// The states that the run can lead through from `first`, if each reads all of it and they include
/// the identifier. Characters beyond ASCII must lead straight there, since no key holds them.
fn region(
    view: &ByteView,
    first: StateId,
    identifier: StateId,
    run_classes: &[ClassId],
    wide_run_classes: &[ClassId],
) -> Option<Vec<StateId>> {
    let table = &view.mdd.table;
    let mut seen = vec![false; table.state_count()];
    seen[first.index()] = true;
    let (mut states, mut done) = (vec![first], 0);
    while let Some(&state) = states.get(done) {
        done += 1;
        let row = table.row(state);
        if !view.spend(run_classes.len() / 2)
            || state == StateId::DEAD
            || wide_run_classes.iter().any(|c| row[c.index()] != identifier)
        {
            return None;
        }
        for class in run_classes {
            let target = row[class.index()];
            // Another loop would make the keywords endless.
            if target == state && state != identifier {
                return None;
            }
            if !seen[target.index()] {
                seen[target.index()] = true;
                states.push(target);
            }
        }
    }
    seen[identifier.index()].then_some(states)
}

/// The distinct values of each folded byte.
fn group_by_folded<T: PartialEq>(
    items: impl Iterator<Item = (u8, T)>,
    fold: u8,
) -> Vec<(u8, Vec<T>)> {
    let mut groups: Vec<(u8, Vec<T>)> = Vec::new();
    for (byte, value) in items {
        match groups.iter_mut().find(|group| group.0 == byte | fold) {
            Some(group) if group.1.contains(&value) => {}
            Some(group) => group.1.push(value),
            None => groups.push((byte | fold, vec![value])),
        }
    }
    groups
}
