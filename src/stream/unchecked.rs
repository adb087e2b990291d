//! A window of input together with the lexer that borrows from it, which safe Rust cannot express.
//!
//! [`SelfReferential`] stores the lexer with the lifetime `'static`, which is false, and never lets other
//! code see a reference with that lifetime. There are two ways in:
//!
//! - `edit` first clears the lexer's references to the window, so the window may change.
//! - `get`, `lend` and `next_item` shorten the lifetime to a borrow of `self`, so the window cannot change.

use core::mem::MaybeUninit;
use core::ops::ControlFlow;

use super::streamable::Streamable;
use crate::lexer::{Automaton, Lexer};
use crate::text::{Text, Window};

/// A stream's lexer, while it borrows the window for `'a`.
pub(super) type Lent<'a, T> = Lexer<'a, <T as Streamable>::Token<'a>>;
/// A token that borrows the window for `'a`, or a lexical error.
pub(super) type Item<'a, T> = Result<<T as Streamable>::Token<'a>, <T as Streamable>::Failure>;

/// A window and its lexer while the lexer does not borrow from it. The lexer's source is empty, so both are
/// free to change.
pub(super) struct Detached<T: Streamable> {
    pub(super) window: Window<T::Text>,
    pub(super) lexer: Lent<'static, T>,
}

/// A window with a lexer that borrows from it.
///
/// The `unsafe` blocks below rely on these invariants:
///
/// 1. The contents are always initialised. `MaybeUninit` only stops the compiler from assuming that the
///    lexer's references stay valid, since a function that takes this struct by value may free the window
///    before it returns.
/// 2. The lexer's references to its source only claim to be `'static`. They point into the window's heap
///    block, which neither moves nor changes until `detach` has cleared them.
/// 3. Nothing else in the lexer can borrow from the window. Its extras have the same type for every lifetime,
///    and its other fields really are `'static`.
pub(super) struct SelfReferential<T: Streamable>(MaybeUninit<Detached<T>>);

impl<T: Streamable> SelfReferential<T> {
    pub(super) fn new(lexer: Lent<'static, T>) -> Self {
        Self(MaybeUninit::new(Detached { window: Window::default(), lexer }))
    }

    /// Lets `change` alter the window or the lexer, and then points the lexer at the window again.
    #[inline(always)]
    pub(super) fn edit<R>(&mut self, change: impl FnOnce(&mut Detached<T>) -> R) -> R {
        let detached = self.detach();
        let result = change(detached);
        let len = detached.window.text().raw().len();
        detached.window.buffer.pad();
        // SAFETY: this makes the false `'static` reference of invariant 2. It is stored only in the lexer,
        // and every way to change the window goes through `detach`, which clears it.
        let padded: &T::Text = unsafe { &*core::ptr::from_ref(detached.window.text()) };
        detached.lexer.scanner.attach(padded, len);
        result
    }

    /// Clears the lexer's references to the window, and takes the padding off the window.
    #[inline(always)]
    fn detach(&mut self) -> &mut Detached<T> {
        // SAFETY: the contents are initialised (invariant 1). The next line clears the false references,
        // before the caller can see them.
        let detached = unsafe { self.0.assume_init_mut() };
        detached.lexer.scanner.detach();
        detached.window.buffer.unpad();
        detached
    }

    #[inline(always)]
    pub(super) fn get(&self) -> &Lent<'_, T> {
        // SAFETY: the contents are initialised, and the two lexer types differ only in a lifetime, so they
        // have the same layout. The new lifetime is true, since the window cannot change while `self` is
        // borrowed.
        unsafe { &*(&raw const (*self.0.as_ptr()).lexer).cast() }
    }

    pub(super) fn modes(&self) -> &<T::Token<'static> as Automaton>::__Modes {
        // SAFETY: the contents are initialised, and the modes do not borrow from the window (invariant 3).
        unsafe { self.0.assume_init_ref().lexer.scanner.modes() }
    }

    pub(super) fn extras_mut(&mut self) -> &mut T::State {
        // SAFETY: the contents are initialised, and the extras do not borrow from the window (invariant 3).
        unsafe { &mut self.0.assume_init_mut().lexer.extras }
    }

    /// Calls `run` with the lexer. Like a callback, `run` must work for any lifetime of the source.
    #[inline(always)]
    pub(super) fn lend<R>(&mut self, run: impl for<'a> FnOnce(&mut Lent<'a, T>) -> R) -> R {
        // SAFETY: the cast is valid as in `get`. Because `run` is generic over the lifetime, its result
        // cannot borrow from the window, and any source that it leaves in the lexer either lies in the window
        // or really is `'static`.
        run(unsafe { &mut *(&raw mut (*self.0.as_mut_ptr()).lexer).cast() })
    }

    /// The next item, which borrows from the window, and the lexer.
    ///
    /// If the lexer yields nothing, or `is_allowed` rejects its state after an item, this drops any item and
    /// calls `refill`. It then tries again, unless `refill` breaks.
    #[inline(always)]
    pub(super) fn next_item<'a, Stop>(
        &'a mut self,
        is_allowed: impl Fn(&Lent<'_, T>) -> bool,
        mut refill: impl FnMut(&mut Detached<T>) -> ControlFlow<Stop>,
    ) -> Result<(Item<'a, T>, &'a Lent<'a, T>), Stop> {
        loop {
            // SAFETY: the cast is valid as in `get`, except that `refill` may change the window before `'a`
            // ends. But `refill` runs only after any item has been dropped. Only the lexer borrows the window
            // then, and `edit` clears those references. Callbacks are generic over `'a`, so any source that
            // they leave in the lexer either lies in the window or really is `'static`.
            let lexer: &mut Lent<'a, T> =
                unsafe { &mut *(&raw mut (*self.0.as_mut_ptr()).lexer).cast() };
            match lexer.next_token() {
                Some(item) if is_allowed(lexer) => return Ok((item, self.get())),
                _ => {}
            }
            crate::hint::cold_path();
            if let ControlFlow::Break(stop) = self.edit(&mut refill) {
                return Err(stop);
            }
        }
    }
}

impl<T: Streamable> Drop for SelfReferential<T> {
    fn drop(&mut self) {
        // SAFETY: the contents are initialised, and are never used after this. `MaybeUninit` does not drop
        // them a second time.
        unsafe { core::ptr::drop_in_place(self.detach()) }
    }
}
