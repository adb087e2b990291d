//! A lexer together with the part of a stream that it reads, which safe Rust cannot express.

use core::borrow::Borrow;
use core::ops::ControlFlow;

use crate::source::Text;
use crate::{Lexer, Streamable};

pub(crate) type Lent<'a, F> = Lexer<'a, <F as Streamable>::Token<'a>>;
pub(crate) type Item<'a, F> = Result<<F as Streamable>::Token<'a>, <F as Streamable>::Failure>;

/// Between calls the lexer's source is empty, so both fields are free to change.
pub(crate) struct Window<F: Streamable> {
    pub(crate) buffer: <F::Text as Text>::Buffer,
    pub(crate) lexer: Lent<'static, F>,
}

/// Takes the buffer back from the lexer, even if a callback panics.
struct Loan<'l, 'a, F: Streamable>(&'l mut Lent<'a, F>);

impl<F: Streamable> Drop for Loan<'_, '_, F> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.0.source, self.0.open) = (F::Text::EMPTY, &[]);
    }
}

impl<F: Streamable> Window<F> {
    #[inline(always)]
    pub(crate) fn text(&self) -> &F::Text {
        self.buffer.borrow()
    }

    /// The next item, which borrows from the buffer. While there is none, `refill` gets its turn.
    #[inline(always)]
    pub(crate) fn next_item<'a, Stop>(
        &'a mut self,
        mut refill: impl FnMut(&mut Self) -> ControlFlow<Stop>,
    ) -> Result<(Item<'a, F>, &'a Self), Stop> {
        loop {
            // SAFETY: the text is borrowed for `'a`, though `refill` may change it sooner. If an
            // item comes, `self` stays borrowed for `'a` and `refill` does not run. If none does,
            // nothing holds the borrow any longer: the loan clears the lexer's two references, its
            // extras have one type for every `'a`, and its other fields are `'static`.
            let text: &'a F::Text = unsafe { &*core::ptr::from_ref(self.text()) };
            // SAFETY: the two types differ only in a lifetime, so they have one layout, and the
            // loan leaves only `'static` references behind.
            let loan = Loan::<F>(unsafe { &mut *(&raw mut self.lexer).cast::<Lent<'a, F>>() });
            loan.0.source = text;
            loan.0.reopen();
            let item = loan.0.next_token();
            drop(loan);
            if let Some(item) = item {
                return Ok((item, self));
            }
            if let ControlFlow::Break(stop) = refill(self) {
                return Err(stop);
            }
        }
    }
}
