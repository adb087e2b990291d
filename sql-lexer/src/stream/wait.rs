//! When a reader that ran out of text is worth running again: as soon as it can yield, but seldom enough to stay linear.

use alloc::boxed::Box;

use crate::Kind;
use crate::reader::Need;
use crate::rules::KindMode;

/// Text up to this length may be read again for each byte that arrives.
const SHORT_LEN: usize = 64;

pub struct Wait {
    need: Need,
    /// How much unread text there was at the last try, and at the last look.
    tried: usize,
    seen: usize,
    /// Follows a long token that arrives in small chunks, since it can go on after any byte.
    scout: Option<Box<lexgen::Feeder<Kind>>>,
}

impl Wait {
    pub fn new(need: Need, unread_len: usize) -> Self {
        Self { need, tried: unread_len, seen: unread_len, scout: None }
    }

    pub fn is_over(&mut self, unread: &str, mode: KindMode) -> bool {
        let (old, fresh) = unread.split_at(core::mem::replace(&mut self.seen, unread.len()));
        // Trying again is also linear while the text grows by a part of itself.
        let is_cheap = self.tried <= SHORT_LEN || unread.len() - self.tried >= self.tried / 4;
        match self.need {
            _ if fresh.is_empty() => false,
            _ if is_cheap => true,
            Need::Anything => true,
            Need::LineEnd => fresh.contains(['\r', '\n']),
            Need::TokenEnd => {
                let scout = self.scout.get_or_insert_with(|| {
                    let mut scout =
                        Box::new(Kind::feeder().with_trivia().max_token_len(usize::MAX));
                    scout.switch_mode(mode);
                    scout.feed(old);
                    while scout.next_token().is_some() {}
                    scout
                });
                scout.feed(fresh);
                scout.next_token().is_some()
            }
        }
    }
}
