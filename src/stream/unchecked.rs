//! A lexer together with the part of a stream that it reads, which safe Rust cannot express.

use core::mem::MaybeUninit;
use core::ops::ControlFlow;

use super::streamable::Streamable;
use crate::lexer::{Automaton, Lexer};
use crate::text::{Text, Window};

pub(super) type Lent<'a, F> = Lexer<'a, <F as Streamable>::Token<'a>>;
pub(super) type Item<'a, F> = Result<<F as Streamable>::Token<'a>, <F as Streamable>::Failure>;

/// A window and a lexer, apart: the lexer's source is empty, so both are free to change.
pub(super) struct Parts<F: Streamable> {
    pub(super) window: Window<F::Text>,
    pub(super) lexer: Lent<'static, F>,
}

/// A window with a lexer that borrows from it.
///
/// The lexer's references to its source only claim to be `'static`. They point into the window's heap
/// block, which stays put and unchanged until `part` has cleared them. Nothing else in the lexer can
/// borrow: its extras have one type for every lifetime, and its other fields are `'static`.
///
/// The parts are always initialised. `MaybeUninit` only tells the compiler to assume nothing about
/// those references, which a function that takes this by value may outlive.
pub(super) struct SelfReferential<F: Streamable>(MaybeUninit<Parts<F>>);

impl<F: Streamable> SelfReferential<F> {
    pub(super) fn new(lexer: Lent<'static, F>) -> Self {
        Self(MaybeUninit::new(Parts { window: Window::default(), lexer }))
    }

    /// Changes the window or the lexer.
    #[inline(always)]
    pub(super) fn edit<R>(&mut self, change: impl FnOnce(&mut Parts<F>) -> R) -> R {
        let parts = self.part();
        let result = change(parts);
        let len = parts.window.text().raw().len();
        parts.window.buffer.pad();
        // SAFETY: this is the false `'static` that the type describes. It never leaves this module.
        let padded: &F::Text = unsafe { &*core::ptr::from_ref(parts.window.text()) };
        parts.lexer.scanner.attach(padded, len);
        result
    }

    #[inline(always)]
    fn part(&mut self) -> &mut Parts<F> {
        // SAFETY: it is initialised, and the false references go before anyone can see them.
        let parts = unsafe { self.0.assume_init_mut() };
        parts.lexer.scanner.detach();
        parts.window.buffer.unpad();
        parts
    }

    #[inline(always)]
    pub(super) fn get(&self) -> &Lent<'_, F> {
        // SAFETY: the two types differ only in a lifetime, so they have one layout. The new one is
        // true, since the window cannot change while `self` is borrowed.
        unsafe { &*(&raw const (*self.0.as_ptr()).lexer).cast() }
    }

    pub(super) fn modes(&self) -> &<F::Token<'static> as Automaton>::Modes {
        // SAFETY: it is initialised, and the modes hold no false reference.
        unsafe { self.0.assume_init_ref().lexer.scanner.modes() }
    }

    pub(super) fn extras_mut(&mut self) -> &mut F::State {
        // SAFETY: it is initialised, and the extras hold no false reference.
        unsafe { &mut self.0.assume_init_mut().lexer.extras }
    }

    /// Runs code that is generic over the lexer's lifetime, as a callback is.
    #[inline(always)]
    pub(super) fn lend<R>(&mut self, run: impl for<'a> FnOnce(&mut Lent<'a, F>) -> R) -> R {
        // SAFETY: as in `get`. The result cannot borrow from the window, and whatever source `run`
        // leaves in the lexer is part of the window or lives for ever.
        run(unsafe { &mut *(&raw mut (*self.0.as_mut_ptr()).lexer).cast() })
    }

    /// The next item, which borrows from the window. While there is none, or the lexer is not
    /// `in_order` after it, `refill` gets its turn.
    #[inline(always)]
    pub(super) fn next_item<'a, Stop>(
        &'a mut self,
        in_order: impl Fn(&Lent<'_, F>) -> bool,
        mut refill: impl FnMut(&mut Parts<F>) -> ControlFlow<Stop>,
    ) -> Result<(Item<'a, F>, &'a Lent<'a, F>), Stop> {
        loop {
            // SAFETY: as in `get`, except that `refill` may change the window before `'a` ends.
            // It runs only when no item is kept, and then nothing but the lexer holds a borrow.
            // Callbacks are generic over `'a`, so whatever source they leave in the lexer is part
            // of the window or lives for ever.
            let lexer: &mut Lent<'a, F> =
                unsafe { &mut *(&raw mut (*self.0.as_mut_ptr()).lexer).cast() };
            match lexer.next_token() {
                Some(item) if in_order(lexer) => return Ok((item, self.get())),
                _ => {}
            }
            crate::hint::cold_path();
            if let ControlFlow::Break(stop) = self.edit(&mut refill) {
                return Err(stop);
            }
        }
    }
}

impl<F: Streamable> Drop for SelfReferential<F> {
    fn drop(&mut self) {
        // SAFETY: it is initialised, and never used again.
        unsafe { core::ptr::drop_in_place(self.part()) }
    }
}
