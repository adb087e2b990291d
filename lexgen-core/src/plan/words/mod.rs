//! Identifiers and keywords, found so that keywords need not be walked.
//!
//! A hand-written lexer reads a whole word and then looks it up, as with gperf (Schmidt, 1990).
//! `family` finds where one start of the MDD allows the same. This module merges what it finds for a
//! set of starts: they share the run and the hash table, and only a word's rule depends on the start.

mod family;
mod finder;

use std::collections::HashMap;
use std::rc::Rc;

use super::byte_view::ByteView;
use super::keywords::{Keyword, KeywordTable};
use super::run::{CASE_BIT, Run};
use super::{ByStart, ByteSet};
use crate::automata::RuleId;
use family::MIN_LETTERS;
pub(super) use family::WordList;
pub(super) use finder::WordFinder;

const MAX_FAMILIES: usize = 3;
/// A loop with other ways on, such as a number's, suits the branches unless it has this many keywords.
const MIN_KEYWORDS_WITH_EXITS: usize = 8;

/// One family of identifiers.
pub struct Words {
    /// The bytes that start one.
    pub firsts: ByteSet,
    /// The bytes that go on.
    pub run: Run,
    /// The bytes after the run with which the table must decide.
    pub exits: ByteSet,
    /// The rule of a word that is no keyword.
    pub rule: ByStart<RuleId>,
    /// Whether a word is looked up with the bit of ASCII case set in each byte.
    pub folds_case: bool,
    /// The words that have another rule in some start.
    pub keywords: KeywordTable,
}

impl Words {
    /// The families of a set of starts, whose lists can merge with those in the same place.
    pub(super) fn merge_all(view: &ByteView, lists: &ByStart<&[Rc<WordList>]>) -> Vec<Self> {
        let merge = |family: usize| Self::merge(view, &lists.map(|lists| &*lists[family]));
        (0..lists.values()[0].len()).filter_map(merge).take(MAX_FAMILIES).collect()
    }

    /// One family, unless its words are better left to the branches.
    fn merge(view: &ByteView, lists: &ByStart<&WordList>) -> Option<Self> {
        let all = lists.values();
        let mut keywords: Vec<Keyword> = Vec::new();
        let mut places = HashMap::new();
        for (member, list) in all.iter().enumerate() {
            for word in &list.keywords {
                let place = *places.entry(&word.text[..]).or_insert_with(|| {
                    let rule = lists.map(|list| Some(list.rule));
                    keywords.push(Keyword { text: word.text.clone(), rule });
                    keywords.len() - 1
                });
                keywords[place].rule.values_mut()[member] = word.rule;
            }
        }
        let decided = all.iter().map(|list| list.decided_count()).max()?;
        if decided < MIN_KEYWORDS_WITH_EXITS && all.iter().any(|list| list.can_continue) {
            return None;
        }
        let mut firsts = all[0].firsts;
        if decided == 0 {
            // The branches take the first letters of such words, as of `http://`, and the rest need no hash.
            let starts = |word: &Keyword, byte| word.text[0] | CASE_BIT == byte | CASE_BIT;
            firsts = firsts & ByteSet::matching(|byte| !keywords.iter().any(|it| starts(it, byte)));
            keywords.clear();
            if firsts.len() < MIN_LETTERS {
                return None;
            }
        }
        view.spend(KeywordTable::cost(keywords.len()));
        Some(Self {
            firsts,
            run: all[0].run.clone(),
            exits: all.iter().fold(ByteSet::default(), |exits, list| exits | list.exits),
            rule: lists.map(|list| list.rule),
            folds_case: all.iter().all(|list| list.folds_case),
            keywords: KeywordTable::new(keywords)?,
        })
    }
}
