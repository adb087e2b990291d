//! Finds the identifiers and keywords of one start of the MDD. A *family* is one kind of identifier, with the
//! keywords that look like it, and comes out as a [`WordList`]. The generated lexer skips to the end of a word
//! and looks the word up in a hash table, where the DFA would take a step for each byte.
//!
//! An identifier is an accepting state that loops on a set of bytes. Take the rules `"if" => If`,
//! `[a-z]+ => Name`, and one for byte strings, which start with `b"`:
//!
//! ```text
//! run         a-z        every state on the way to the identifier has a transition on each of these
//! keywords    if → If    the words that end in a state with another rule
//! exits       "          may continue some word, so any word before it is left to the DFA
//! delimiters  the rest   each of these ends the identifier, though it may continue a few other words
//! ```
//!
//! The invariant: after any of a family's first bytes, no sequence of the run's bytes leads to the dead
//! state. So the DFA would read at least to the end of the run.
//!
//! A word is *undecided* if its text does not settle its rule: its last state does not accept, a delimiter
//! can continue it, or it is too long for a key and could still be a keyword. Such a word is listed without a
//! rule, and the DFA matches it.

use crate::automata::sorting::sort_and_dedup;
use crate::automata::{ClassId, ModeId, RuleId, StateId, Verdict};
use crate::plan::ByteSet;
use crate::plan::byte_view::{ByteView, Step};
use crate::plan::first_bytes::FirstBytes;
use crate::plan::keywords::KEY_LEN;
use crate::plan::run::{CASE_BIT, Run};

/// The most states that are tried as the identifier, in one start.
const MAX_CANDIDATES: usize = 12;
/// A loop on fewer bytes is a number or an operator. Testing for it would slow every later shortcut.
pub(super) const MIN_LETTERS: usize = 16;
/// The most prefixes of words that are tried for one family. A rule such as `[a-z]{1,8}` has too many to
/// list.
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
    /// The word's rule, or `None` if the word is undecided.
    pub(super) rule: Option<RuleId>,
}

impl WordList {
    /// Finds the families of a start, and takes their first bytes.
    pub(super) fn find_all(view: &ByteView, mode: ModeId, firsts: &mut FirstBytes) -> Vec<Self> {
        let mut families = Vec::new();
        for &state in &candidates(view, firsts) {
            if !view.spend(0) {
                break;
            }
            let whole = view.loop_bytes(state);
            let narrow = whole & view.narrow_bytes();
            let words = |exits| {
                let family = |bytes| Family::new(view, mode, state, bytes, firsts, exits);
                // With `ignore(case)`, some keywords go on beyond ASCII, and then a run over wide characters
                // loses their first bytes. A run over ASCII alone keeps them, and makes the other bytes
                // exits.
                let of_narrow = family(narrow);
                let of_whole = if whole == narrow { None } else { family(whole) };
                let first_count =
                    |family: &Option<Family>| family.as_ref().map_or(0, |it| it.firsts.len());
                if first_count(&of_narrow) > first_count(&of_whole) { of_narrow } else { of_whole }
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

    /// How many of the keywords have a known rule, and so need no table walk.
    pub(super) fn decided_count(&self) -> usize {
        self.keywords.len() - undecided(&self.keywords)
    }
}

/// The accepting states with a loop that are at most two units from the start, nearest first.
fn candidates(view: &ByteView, firsts: &FirstBytes) -> Vec<StateId> {
    let table = &view.mdd.table;
    let mut after_first = Vec::new();
    for (_, state) in firsts.iter() {
        if after_first.last() != Some(&state) {
            after_first.push(state);
        }
    }
    let mut nearest = after_first.clone();
    for &state in &after_first {
        nearest.extend_from_slice(table.row(state));
    }
    let mut seen = vec![false; table.state_count()];
    let mut found = Vec::new();
    for &state in &nearest {
        if seen[state.index()] || table.verdict(state) == Verdict::Reject {
            continue;
        }
        seen[state.index()] = true;
        if found.len() < MAX_CANDIDATES && view.loop_bytes(state).len() >= MIN_LETTERS {
            found.push(state);
        }
    }
    found
}

struct KeywordList {
    keywords: Vec<Word>,
    folds_case: bool,
    /// Whether two spellings of some prefix, which differ only in case, lead to different states.
    has_case_that_matters: bool,
}

fn undecided(words: &[Word]) -> usize {
    words.iter().filter(|word| word.rule.is_none()).count()
}

/// Some bytes continue only a few words, as a space continues `order` in `order by`. Such a byte can be an
/// exit, which sends every word before it to the DFA, or else the few words can be undecided. This says
/// which of those bytes become exits.
#[derive(Clone, Copy, PartialEq)]
enum Exits {
    /// Only the bytes that are no token by themselves, such as a quote, and the bytes beyond ASCII. They
    /// seldom follow a word.
    Rare,
    /// All of them. This is the fallback if the words that they continue are too many to list, like the first
    /// groups of UUIDs.
    All,
}

/// A family whose keywords have not been listed yet.
struct Family<'v> {
    view: &'v ByteView<'v>,
    /// For each state, whether it is known to be *plain*: it accepts with the identifier's rule, and so does
    /// every state that the run's bytes lead to from it. The search for keywords stops at such a state.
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
    /// The family of the state `identifier`, with a run over `bytes`. `None` if no first byte in `all` meets
    /// the invariant, or if the bytes do not suit a run.
    fn new(
        view: &'v ByteView,
        mode: ModeId,
        identifier: StateId,
        bytes: ByteSet,
        all: &FirstBytes,
        wanted_exits: Exits,
    ) -> Option<Self> {
        let rule = view.mdd.winner_at_end(identifier)?;
        // Keys are padded with NUL, so no word may contain it.
        if bytes.contains(0) || bytes.len() < MIN_LETTERS {
            return None;
        }
        let run = Run::over(bytes)?;
        let run_classes = view.classes_of(bytes);
        let wide_run_classes = view.classes_of(bytes & !view.narrow_bytes());
        let mut firsts = Vec::new();
        // The states that a word can pass through.
        let mut states = Vec::new();
        // Each state after a first byte, and whether it meets the invariant.
        let mut checked: Vec<(StateId, bool)> = Vec::new();
        for (byte, state) in all.without(ByteSet::single(0)).iter() {
            let place = checked.iter().position(|it| it.0 == state).unwrap_or(checked.len());
            if place == checked.len() {
                let region = region(view, state, identifier, &run_classes, &wide_run_classes);
                checked.push((state, region.is_some()));
                states.extend_from_slice(&region.unwrap_or_default());
            }
            if checked[place].1 {
                firsts.push((byte, state));
            }
        }

        let steps = view.steps(identifier);
        let is_a_token = |class| {
            let first = view.first_step(mode, class).unwrap_or(StateId::DEAD);
            view.mdd.table.verdict(first) != Verdict::Reject
        };
        let wide = view.classes_of(!view.narrow_bytes());
        let continues_a_word =
            |class| states.iter().any(|&state| view.mdd.table.step(state, class) != StateId::DEAD);
        let mut rare = Vec::new();
        for &class in &view.classes_of(!bytes) {
            let is_wanted =
                wanted_exits == Exits::All || wide.contains(&class) || !is_a_token(class);
            if is_wanted && continues_a_word(class) {
                rare.push(class);
            }
        }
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
        if family.firsts.is_empty() { None } else { Some(family) }
    }

    /// Marks the states that accept as the identifier and lead only to plain states. `states` lists each
    /// region nearest first, so going through it in reverse visits most states after their successors.
    fn find_plain_states(&mut self, states: &[StateId], run_classes: &[ClassId]) {
        for &state in states.iter().rev() {
            let leads_to_plain =
                |&class: &ClassId| self.is_plain[self.view.mdd.table.step(state, class).index()];
            if self.winner(state) == Some(self.rule) && run_classes.iter().all(leads_to_plain) {
                self.is_plain[state.index()] = true;
            }
        }
    }

    /// Lists the keywords with their case folded or exactly as spelt, whichever leaves fewer undecided.
    fn list_keywords(&self) -> Option<KeywordList> {
        let folded = self.keywords(CASE_BIT)?;
        // If no word depends on its case, listing every spelling would only use up the budget of other
        // starts.
        let may_gain = folded.has_case_that_matters && undecided(&folded.keywords) > 0;
        let exact = if may_gain { self.keywords(0) } else { None };
        match exact {
            Some(exact) if undecided(&exact.keywords) < undecided(&folded.keywords) => Some(exact),
            _ => Some(folded),
        }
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

    /// Lists the keywords by a depth-first search over their prefixes, with the bits of `fold` set in each
    /// byte. A folded prefix can lead to several states. A word is undecided if those states disagree on its
    /// rule, or if it fills the whole key. `None` if there are too many prefixes, or the budget runs out.
    fn keywords(&self, fold: u8) -> Option<KeywordList> {
        let mut run_classes = Vec::new();
        for byte in self.run.bytes.iter() {
            if let Some(class) = self.view.class(byte) {
                run_classes.push((byte, class));
            }
        }
        let letters = group_by_folded(&run_classes, fold);
        let mut prefixes = Vec::new();
        for (byte, states) in group_by_folded(&self.firsts, fold) {
            prefixes.push((vec![byte], states));
        }
        let mut list = KeywordList {
            keywords: Vec::new(),
            folds_case: fold != 0,
            has_case_that_matters: false,
        };
        for _ in 0..MAX_PREFIXES {
            let Some((text, states)) = prefixes.pop() else { return Some(list) };
            list.has_case_that_matters |= states.len() > 1;
            if self.are_plain(&states) {
                continue;
            }
            if !self.view.spend(states.len() * (letters.len() + self.delimiters.len() / 2)) {
                return None;
            }
            if text.len() == KEY_LEN {
                list.keywords.push(Word { text, rule: None });
                continue;
            }
            for (letter, classes) in &letters {
                if let Some(targets) = self.towards_keywords(&states, classes) {
                    let mut longer = text.clone();
                    longer.push(*letter);
                    prefixes.push((longer, targets));
                }
            }
            let first_rule = self.winner(states[0]);
            let is_decided = states[1..].iter().all(|&state| self.winner(state) == first_rule);
            let rule = if is_decided { first_rule } else { None };
            if rule != Some(self.rule) {
                list.keywords.push(Word { text, rule });
            }
        }
        None
    }

    /// The states that these classes lead to from these states, unless all of them are plain.
    fn towards_keywords(&self, states: &[StateId], classes: &[ClassId]) -> Option<Vec<StateId>> {
        let table = &self.view.mdd.table;
        // Most letters lead from a single state straight to the identifier. That case allocates nothing.
        if let (&[state], &[class]) = (states, classes) {
            if self.is_plain[table.step(state, class).index()] {
                return None;
            }
        }
        self.view.spend(4 + states.len() * classes.len());
        let mut targets = Vec::new();
        for &state in states {
            for &class in classes {
                targets.push(table.step(state, class));
            }
        }
        sort_and_dedup(&mut targets);
        if self.are_plain(&targets) { None } else { Some(targets) }
    }

    fn are_plain(&self, states: &[StateId]) -> bool {
        states.iter().all(|state| self.is_plain[state.index()])
    }

    /// The rule of a word that ends in this state, if it is the same whichever delimiter follows.
    fn winner(&self, state: StateId) -> Option<RuleId> {
        let rule = self.view.mdd.winner_at_end(state)?;
        let stops = |&class: &ClassId| self.view.class_step(state, class) == Step::Stop(rule);
        self.delimiters.iter().all(stops).then_some(rule)
    }
}

/// The states that the run's bytes can lead through from `first`, nearest first. `None` unless they include
/// the identifier, and each has a transition on every byte of the run. Characters beyond ASCII must lead
/// straight to the identifier, since no key holds them.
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
    let mut states = vec![first];
    let mut done = 0;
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
            // A loop on any other state would give infinitely many keywords.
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

/// Groups values by their bytes, with the bits of `fold` set in each byte. A group holds no duplicates.
fn group_by_folded<T: Copy + PartialEq>(items: &[(u8, T)], fold: u8) -> Vec<(u8, Vec<T>)> {
    let mut groups: Vec<(u8, Vec<T>)> = Vec::new();
    for &(byte, value) in items {
        match groups.iter_mut().find(|group| group.0 == byte | fold) {
            Some(group) if group.1.contains(&value) => {}
            Some(group) => group.1.push(value),
            None => groups.push((byte | fold, vec![value])),
        }
    }
    groups
}
