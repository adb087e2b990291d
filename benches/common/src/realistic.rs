//! The loops that are timed around a lexer with payloads and callbacks.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Toml,
    Markdown,
    Python,
    C,
}

impl Language {
    pub const ALL: [Self; 4] = [Self::Toml, Self::Markdown, Self::Python, Self::C];
}

/// Lexes a text, and returns a count or a checksum. It may keep a buffer.
pub type Loop = Box<dyn FnMut(&'static str) -> u64>;

/// A token as `Debug` shows it, and its span.
pub type Shown = (String, Range<usize>);

/// One generator's lexer for one language.
pub struct Realistic {
    /// Every token, to check that the contenders agree.
    pub tokens: fn(&'static str) -> Vec<Shown>,
    /// A plain loop that folds the spans. The optimiser may drop the payloads.
    pub next: Loop,
    /// The same through one function that is not inlined, with each token kept whole.
    pub called: Loop,
    /// Each token and its span are pushed to a reused `Vec`.
    pub pushed: Loop,
    /// `drain_into` a reused buffer, if the generator has that.
    pub drained: Option<Loop>,
}

/// Makes the [`Realistic`] for the lexers that `$new` makes.
#[macro_export]
macro_rules! realistic_loops {
    ($new:path, $drained:expr) => {{
        #[inline(never)]
        fn call<I: Iterator>(lexer: &mut I) -> Option<I::Item> {
            lexer.next()
        }

        let mut pushed = Vec::new();
        $crate::Realistic {
            tokens: |input| {
                let (mut lexer, mut tokens) = ($new(input), Vec::new());
                while let Some(item) = call(&mut lexer) {
                    tokens.extend(item.ok().map(|token| (format!("{token:?}"), lexer.span())));
                }
                tokens
            },
            next: Box::new(|input| {
                let (mut lexer, mut sum) = ($new(input), 0);
                while let Some(item) = lexer.next() {
                    if item.is_ok() {
                        sum = $crate::mix(sum, 0, lexer.span());
                    }
                }
                sum
            }),
            called: Box::new(|input| {
                let (mut lexer, mut sum) = ($new(input), 0);
                while let Some(item) = call(&mut lexer) {
                    if let Ok(token) = item {
                        std::hint::black_box(&token);
                        sum = $crate::mix(sum, 0, lexer.span());
                    }
                }
                sum
            }),
            pushed: Box::new(move |input| {
                pushed.clear();
                let mut lexer = $new(input);
                while let Some(item) = lexer.next() {
                    if let Ok(token) = item {
                        pushed.push((token, lexer.span()));
                    }
                }
                std::hint::black_box(&pushed).len() as u64
            }),
            drained: $drained,
        }
    }};
}
