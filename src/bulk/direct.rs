//! Fills a buffer one match at a time, as `next_token` finds them.

use super::items::Items;
use crate::lexer::{Found, History, Lex, Lexer, Scan, Sink, Supply, plain};

/// Takes matches until one ends at `offset` or later, or there are no more.
#[inline(never)]
pub(super) fn drain_until<'s, T: Lex<'s>>(
    lex: &mut Lexer<'s, T>,
    offset: usize,
    items: &mut Items<T, T::Error>,
) {
    // Kept out of the lexer, these stay in registers from one plain token to the next.
    let (mut input, mut at, mut mode) =
        (lex.scanner.open, lex.scanner.end, lex.scanner.start_index());
    while at < offset {
        #[cfg(test)]
        crate::steps::count_steps(1);
        let scan @ Scan(found, start, end) = T::shortcut(
            input,
            at,
            mode,
            matches!(lex.scanner.supply, Supply::Whole),
            lex.scanner.keeps_trivia,
        );
        at = end;
        match found {
            Found::Plain(rule) if const { !T::History::EXISTS } && at < offset => {
                items.push_token(|| plain(rule), start..end)
            }
            Found::Skip if at < offset => {}
            _ => {
                if !lex.conclude(scan, &mut *items) {
                    return;
                }
                (input, at, mode) = (lex.scanner.open, lex.scanner.end, lex.scanner.start_index());
            }
        }
    }
}

impl<'s, T: Lex<'s>> Sink<'s, T> for &mut Items<T, T::Error> {
    /// Whether there may be more.
    type Output = bool;

    #[inline(always)]
    fn token(self, lex: &mut Lexer<'s, T>, token: T) -> bool {
        self.push_token(|| token, lex.scanner.start..lex.scanner.end);
        true
    }

    #[inline(always)]
    fn error(self, lex: &mut Lexer<'s, T>, error: T::Error) -> bool {
        self.push_error(error, lex.scanner.start..lex.scanner.end);
        true
    }

    #[inline(always)]
    fn skip(self, _: &mut Lexer<'s, T>) -> bool {
        true
    }

    #[inline(always)]
    fn stop(self) -> bool {
        false
    }
}
