//! Plans the shortcut for identifiers and keywords, which spares walking a keyword letter by letter.
//!
//! A hand-written lexer reads a whole word and then looks it up, as with gperf (Schmidt, 1990). `family`
//! finds where one start of the MDD allows the same. A *family* is one kind of identifier, with the keywords
//! that look like it. This module merges the families of a set of starts. The starts share the vector run and
//! the hash table, and only a word's rule depends on the start.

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
/// If an identifier can go on other than by its loop, as a number can with `.`, the branches suit it better,
/// unless its family has at least this many keywords.
const MIN_KEYWORDS_WITH_EXITS: usize = 8;

/// One family of identifiers.
pub struct Words {
    /// The bytes that start a word.
    pub firsts: ByteSet,
    /// The run over the rest of a word.
    pub run: Run,
    /// The bytes that may continue the token after the run. If one follows, this shortcut gives up.
    pub exits: ByteSet,
    /// The rule of a word that is no keyword.
    pub rule: ByStart<RuleId>,
    /// Whether a word is looked up with the bit of ASCII case set in each byte.
    pub folds_case: bool,
    /// The words that have another rule in some start.
    pub keywords: KeywordTable,
}

impl Words {
    /// Merges the families of a set of starts. Each start has the same number of lists, and the lists at one
    /// index can merge.
    pub(super) fn merge_all(view: &ByteView, lists: &ByStart<&[Rc<WordList>]>) -> Vec<Self> {
        let family_count = lists.values()[0].len();
        debug_assert!(lists.values().iter().all(|lists| lists.len() == family_count));
        let mut families = Vec::new();
        for family in 0..family_count {
            if families.len() == MAX_FAMILIES {
                break;
            }
            if let Some(words) = Self::merge(view, &lists.map(|lists| &*lists[family])) {
                families.push(words);
            }
        }
        families
    }

    /// One family, unless its words are better left to the branches.
    fn merge(view: &ByteView, lists: &ByStart<&WordList>) -> Option<Self> {
        let all = lists.values();
        let mut keywords: Vec<Keyword> = Vec::new();
        let mut places: HashMap<&[u8], usize> = HashMap::new();
        let mut decided = 0;
        let mut exits = ByteSet::default();
        for (member, list) in all.iter().enumerate() {
            for word in &list.keywords {
                let place = *places.entry(&word.text).or_insert(keywords.len());
                if place == keywords.len() {
                    // In a start that does not list this word, it is an identifier.
                    let rule = lists.map(|list| Some(list.rule));
                    keywords.push(Keyword { text: word.text.clone(), rule });
                }
                keywords[place].rule.values_mut()[member] = word.rule;
            }
            decided = decided.max(list.decided_count());
            exits = exits | list.exits;
        }
        if decided < MIN_KEYWORDS_WITH_EXITS && all.iter().any(|list| list.can_continue) {
            return None;
        }
        let mut firsts = all[0].firsts;
        if decided == 0 {
            // Every listed word needs the table, as `http` does if `http://` starts a token. Leaving the
            // first letters of those words to the branches means that the other words need no hash.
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
            exits,
            rule: lists.map(|list| list.rule),
            folds_case: all.iter().all(|list| list.folds_case),
            keywords: KeywordTable::new(keywords)?,
        })
    }
}
