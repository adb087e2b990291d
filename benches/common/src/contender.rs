//! The loops that are timed. They are a macro, so that each is compiled beside its lexer.

use std::ops::Range;

/// A token's kind, or `None` for an error, and its span.
pub type Found = (Option<u32>, Range<usize>);

/// One generator's lexer for one grammar.
pub struct Contender {
    /// Every item, to check that the contenders agree.
    pub items: fn(&str) -> Vec<Found>,
    /// Each token's kind, start and end go into a checksum.
    pub fold: fn(&str) -> u64,
    /// The same, in a program that also calls the lexer elsewhere.
    pub shared: fn(&str) -> u64,
    /// `fold`, through a four-way `match` to calls that are not inlined.
    pub dispatch: fn(&str) -> u64,
    /// Refills a buffer that it keeps, and returns the count of tokens.
    pub bulk: Box<dyn FnMut(&str) -> u64>,
}

/// Adds a token to a checksum.
#[inline(always)]
pub fn mix(sum: u64, kind: u32, span: Range<usize>) -> u64 {
    sum.rotate_left(5) ^ (u64::from(kind) + span.start as u64 + 2 * span.end as u64)
}

/// How many tokens a loop has seen, and their checksum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub tokens: usize,
    pub checksum: u64,
}

impl Tally {
    #[inline(always)]
    pub fn add(&mut self, kind: u32, span: Range<usize>) {
        self.tokens += 1;
        self.checksum = mix(self.checksum, kind, span);
    }
}

/// Stands in for a parser.
#[derive(Default)]
pub struct Sinks(pub [u64; 4]);

impl Sinks {
    #[inline(never)]
    pub fn take<const WAY: usize>(&mut self, kind: u32, span: Range<usize>) {
        self.0[WAY] = mix(self.0[WAY], kind, span);
    }
}

/// The checksum of an input's tokens.
#[macro_export]
macro_rules! fold {
    ($token:ty, $input:expr) => {{
        let (mut lexer, mut sum) = (<$token>::lexer($input), 0);
        while let Some(item) = lexer.next() {
            if let Ok(token) = item {
                sum = $crate::mix(sum, token as u32, lexer.span());
            }
        }
        sum
    }};
}

/// Makes the [`Contender`] for the `Token`, `Folded` and `Dispatched` in scope, given its bulk closure.
#[macro_export]
macro_rules! contender {
    ($bulk:expr) => {
        $crate::Contender {
            items: |input| {
                let (mut lexer, mut items) = (Token::lexer(input), Vec::new());
                while let Some(item) = lexer.next() {
                    items.push((item.ok().map(|token| token as u32), lexer.span()));
                }
                items
            },
            fold: |input| $crate::fold!(Folded, input),
            shared: |input| $crate::fold!(Token, input),
            dispatch: |input| {
                let (mut lexer, mut sinks) = (Dispatched::lexer(input), $crate::Sinks::default());
                while let Some(item) = lexer.next() {
                    let Ok(token) = item else { continue };
                    match token as u32 % 4 {
                        0 => sinks.take::<0>(token as u32, lexer.span()),
                        1 => sinks.take::<1>(token as u32, lexer.span()),
                        2 => sinks.take::<2>(token as u32, lexer.span()),
                        _ => sinks.take::<3>(token as u32, lexer.span()),
                    }
                }
                sinks.0.iter().fold(0, |all, sum| all ^ sum)
            },
            bulk: Box::new($bulk),
        }
    };
}
