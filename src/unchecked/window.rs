//! A lexer together with the part of a stream that it reads, which safe Rust cannot express.

use core::mem::MaybeUninit;
use core::ops::ControlFlow;

use super::buffer::Buffer;
use crate::source::Text;
use crate::token::Automaton;
use crate::{Lexer, Streamable};

pub(crate) type Lent<'a, F> = Lexer<'a, <F as Streamable>::Token<'a>>;
pub(crate) type Item<'a, F> = Result<<F as Streamable>::Token<'a>, <F as Streamable>::Failure>;

/// A buffer and a lexer, apart: the lexer's source is empty, so both are free to change.
pub(crate) struct Window<F: Streamable> {
    pub(crate) buffer: Buffer<F::Text>,
    pub(crate) lexer: Lent<'static, F>,
}

impl<F: Streamable> Window<F> {
    #[inline(always)]
    pub(crate) fn text(&self) -> &F::Text {
        F::Text::of(&self.buffer)
    }
}

/// A window whose lexer reads its buffer.
///
/// The lexer's `source`, `open` and `padded` only claim to be `'static`. They point into the buffer's heap
/// block, which stays put and unchanged until `part` has cleared them. Nothing else in the lexer can
/// borrow: its extras have one type for every lifetime, and its other fields are `'static`.
///
/// The window is always initialised. `MaybeUninit` only tells the compiler to assume nothing about
/// those references, which a function that takes this by value may outlive.
pub(crate) struct Joined<F: Streamable>(MaybeUninit<Window<F>>);

impl<F: Streamable> Joined<F> {
    pub(crate) fn new(lexer: Lent<'static, F>) -> Self {
        Self(MaybeUninit::new(Window { buffer: Buffer::new(), lexer }))
    }

    /// Changes the buffer or the lexer.
    #[inline(always)]
    pub(crate) fn edit<R>(&mut self, change: impl FnOnce(&mut Window<F>) -> R) -> R {
        let window = self.part();
        let result = change(window);
        let len = window.text().raw().len();
        window.buffer.pad();
        // SAFETY: this is the false `'static` that the type describes. It never leaves this module.
        let padded: &F::Text = unsafe { &*core::ptr::from_ref(window.text()) };
        (window.lexer.scanner.source, window.lexer.scanner.padded) =
            (padded.part(0..len), Some(padded));
        window.lexer.scanner.reopen();
        result
    }

    #[inline(always)]
    fn part(&mut self) -> &mut Window<F> {
        // SAFETY: it is initialised, and the false references go before anyone can see them.
        let window = unsafe { self.0.assume_init_mut() };
        (window.lexer.scanner.source, window.lexer.scanner.open) = (F::Text::EMPTY, &[]);
        window.lexer.scanner.padded = None;
        window.buffer.unpad();
        window
    }

    #[inline(always)]
    pub(crate) fn lexer(&self) -> &Lent<'_, F> {
        // SAFETY: the two types differ only in a lifetime, so they have one layout. The new one is
        // true, since the buffer cannot change while `self` is borrowed.
        unsafe { &*(&raw const (*self.0.as_ptr()).lexer).cast() }
    }

    pub(crate) fn modes(&self) -> &<F::Token<'static> as Automaton>::Modes {
        // SAFETY: it is initialised, and the modes hold no false reference.
        unsafe { &self.0.assume_init_ref().lexer.scanner.modes }
    }

    pub(crate) fn extras_mut(&mut self) -> &mut F::State {
        // SAFETY: it is initialised, and the extras hold no false reference.
        unsafe { &mut self.0.assume_init_mut().lexer.extras }
    }

    /// The next item, which borrows from the buffer. While there is none, or the lexer is not
    /// `in_order` after it, `refill` gets its turn.
    #[inline(always)]
    pub(crate) fn next_item<'a, Stop>(
        &'a mut self,
        in_order: impl Fn(&Lent<'_, F>) -> bool,
        mut refill: impl FnMut(&mut Window<F>) -> ControlFlow<Stop>,
    ) -> Result<(Item<'a, F>, &'a Lent<'a, F>), Stop> {
        loop {
            // SAFETY: as in `lexer`, except that `refill` may change the buffer before `'a` ends.
            // It runs only when no item is kept, and then nothing but the lexer holds a borrow.
            // Callbacks are generic over `'a`, so whatever source they leave in the lexer is part
            // of the buffer or lives for ever.
            let lexer: &mut Lent<'a, F> =
                unsafe { &mut *(&raw mut (*self.0.as_mut_ptr()).lexer).cast() };
            match lexer.next_token() {
                Some(item) if in_order(lexer) => return Ok((item, self.lexer())),
                _ => {}
            }
            crate::hint::cold_path();
            if let ControlFlow::Break(stop) = self.edit(&mut refill) {
                return Err(stop);
            }
        }
    }
}

impl<F: Streamable> Drop for Joined<F> {
    fn drop(&mut self) {
        // SAFETY: it is initialised, and never used again.
        unsafe { core::ptr::drop_in_place(self.part()) }
    }
}
