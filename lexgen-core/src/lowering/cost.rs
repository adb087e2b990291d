//! Estimates what a regex's classes will cost to build, in steps of the budget.
//!
//! The estimate must come first, because regex-syntax cannot be stopped half way, and a few bytes such
//! as `(?i)\p{Any}` make it visit every character.

use regex_syntax::ast::{Ast, ClassSet, ClassSetItem};

use super::units;
use crate::automata::{CharSet, Universe};

const CHARACTERS: usize = char::MAX as usize;
const FOLDS_PER_STEP: usize = 6;
/// A class that joins another is sorted in among the ranges so far.
const SORTED_RANGES_PER_STEP: usize = 8;

/// An upper bound on the size of a class.
#[derive(Clone, Copy)]
struct Size {
    ranges: usize,
    members: usize,
}

/// Remembers each named class, such as `\w`, in the order of their texts.
#[derive(Default)]
pub(super) struct Costs(Vec<NamedClass>);

struct NamedClass {
    text: String,
    set: CharSet,
    size: Size,
}

/// Adds up the steps for one class of a regex.
struct Meter<'c> {
    known: &'c mut Vec<NamedClass>,
    regex: &'c str,
    folds_case: bool,
    steps: usize,
}

/// What it costs to add the other cases of a set's letters.
pub(super) fn of_folding(set: &CharSet) -> usize {
    size_of(set).members / FOLDS_PER_STEP
}

/// What it costs to make an expression of so many ranges. A byte lexer spells each in UTF-8.
pub(super) fn of_ranges(ranges: usize, lexer: Universe) -> usize {
    ranges * if lexer == Universe::Bytes { 40 } else { 2 }
}

impl Costs {
    /// The named classes that it has met, each with its text.
    pub(super) fn classes(self) -> Vec<(String, CharSet)> {
        let mut classes = Vec::new();
        for class in self.0 {
            classes.push((class.text, class.set));
        }
        classes
    }

    /// The cost of one part of `regex`, without the parts inside it.
    pub(super) fn of(
        &mut self,
        ast: &Ast,
        regex: &str,
        folds_case: bool,
        lexer: Universe,
    ) -> usize {
        let mut meter = Meter { known: &mut self.0, regex, folds_case, steps: 0 };
        let size = match ast {
            Ast::ClassBracketed(class) => meter.set(&class.kind),
            Ast::ClassUnicode(class) => meter.item(&ClassSetItem::Unicode((**class).clone())),
            Ast::ClassPerl(class) => meter.item(&ClassSetItem::Perl((**class).clone())),
            _ => Size { ranges: 1, members: 1 },
        };
        meter.steps + of_ranges(size.ranges, lexer)
    }
}

impl Meter<'_> {
    fn set(&mut self, set: &ClassSet) -> Size {
        let size = match set {
            ClassSet::Item(item) => self.item(item),
            ClassSet::BinaryOp(both) => self.set(&both.lhs).with(self.set(&both.rhs)),
        };
        self.folded(size)
    }

    fn item(&mut self, item: &ClassSetItem) -> Size {
        match item {
            ClassSetItem::Range(range) => {
                Size { ranges: 1, members: range.end.c as usize - range.start.c as usize + 1 }
            }
            ClassSetItem::Perl(_) => self.named(item),
            ClassSetItem::Unicode(class) => {
                let size = self.named(item);
                // regex-syntax folds the class before it negates it.
                self.folded(if class.is_negated() {
                    Size { members: CHARACTERS.saturating_sub(size.members), ..size }
                } else {
                    size
                });
                size
            }
            ClassSetItem::Bracketed(class) => {
                let size = self.set(&class.kind);
                if class.negated { Size { members: CHARACTERS, ..size } } else { size }
            }
            ClassSetItem::Ascii(class) if class.negated => Size { ranges: 4, members: CHARACTERS },
            ClassSetItem::Union(union) => {
                union.items.iter().fold(Size { ranges: 0, members: 0 }, |size, item| {
                    let added = self.item(item);
                    let size = size.with(added);
                    self.steps +=
                        if added.ranges > 1 { size.ranges / SORTED_RANGES_PER_STEP } else { 0 };
                    size
                })
            }
            _ => Size { ranges: 1, members: 1 },
        }
    }

    fn named(&mut self, item: &ClassSetItem) -> Size {
        let text = &self.regex[item.span().start.offset..item.span().end.offset];
        let place = self.known.partition_point(|known| *known.text < *text);
        if self.known.get(place).is_none_or(|known| known.text != text) {
            let set = units::members(item);
            self.known
                .insert(place, NamedClass { text: text.to_owned(), size: size_of(&set), set });
        }
        self.known[place].size
    }

    fn folded(&mut self, size: Size) -> Size {
        self.steps += if self.folds_case { size.members / FOLDS_PER_STEP } else { 0 };
        size
    }
}

impl Size {
    fn with(self, other: Self) -> Self {
        Self {
            ranges: self.ranges + other.ranges,
            members: CHARACTERS.min(self.members + other.members),
        }
    }
}

fn size_of(set: &CharSet) -> Size {
    let members = set.ranges().iter().map(|&(low, high)| (high - low) as usize + 1).sum();
    Size { ranges: set.ranges().len(), members }
}
