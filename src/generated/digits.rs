//! Payloads with `radix` or `separator`. Method lookup chooses how they are read, as in `payload`.

use core::marker::PhantomData;
use core::num::ParseIntError;
use core::str::FromStr;

use super::field::Field;
use super::parts::Excerpt;
use super::payload::{CannotRead, Unparsed};
use crate::text::Text;

/// Text up to this length is joined on the stack. It holds 128 binary digits, with a separator after each.
const MAX_STACK_LEN: usize = 264;

/// What `radix` can fill.
#[diagnostic::on_unimplemented(
    message = "`radix` needs an integer, and this field is `{Self}`",
    label = "not a primitive integer",
    note = "change the field's type, or remove `radix` and convert the text in a callback"
)]
pub trait Integer: Sized {
    /// Its `from_str_radix`.
    fn parse(text: &str, radix: u32) -> Result<Self, ParseIntError>;
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Integer for $ty {
            #[inline(always)]
            fn parse(text: &str, radix: u32) -> Result<Self, ParseIntError> {
                Self::from_str_radix(text, radix)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// Compiles only for an `Integer`. It checks a variant's only field, since among several fields `radix`
/// passes over those that are not integers.
#[inline(always)]
pub fn needs_integer<P: Integer>(_: Field<P>) {}

/// Digits that are to become a `P`.
pub struct Digits<'s, P, S: ?Sized> {
    text: &'s S,
    radix: u32,
    separator: Option<char>,
    payload: PhantomData<P>,
}

impl<'s, P, S: Text + ?Sized> Digits<'s, P, S> {
    /// Wraps the text.
    #[inline(always)]
    pub fn of_field(
        _: Field<P>,
        Excerpt(text, _): Excerpt<'s, S>,
        radix: u32,
        separator: Option<char>,
    ) -> Self {
        Self { text, radix, separator, payload: PhantomData }
    }

    /// Parses `sign` and `digits` as one text, without separators.
    #[inline(always)]
    fn parse<F>(
        &self,
        sign: &str,
        digits: &str,
        parse: impl FnOnce(&str) -> Result<P, F>,
    ) -> Result<P, Unparsed<F>> {
        let is_separator = |c| Some(c) == self.separator;
        let parse = |text: &str| parse(text).map_err(|error| Unparsed(Some(error)));
        if sign.is_empty() && !digits.contains(is_separator) {
            return parse(digits);
        }
        let pieces = [sign].into_iter().chain(digits.split(is_separator));
        #[cfg(feature = "alloc")]
        if sign.len() + digits.len() > MAX_STACK_LEN {
            return parse(&pieces.collect::<alloc::string::String>());
        }
        let mut joined = [0; MAX_STACK_LEN];
        let mut len = 0;
        for piece in pieces {
            let room = joined.get_mut(len..len + piece.len()).ok_or(Unparsed(None))?;
            room.copy_from_slice(piece.as_bytes());
            len += piece.len();
        }
        parse(joined[..len].as_text().ok_or(Unparsed(None))?)
    }
}

impl<P: Integer, S: Text + ?Sized> Digits<'_, P, S> {
    /// The first choice: an integer, which may have the usual prefix of its radix.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn read(self) -> Result<P, Unparsed<ParseIntError>> {
        let text = self.text.as_text().ok_or(Unparsed(None))?;
        let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['+', '-'])));
        let (sign, digits) = match (self.radix, unsigned.as_bytes()) {
            (16, [b'0', b'x' | b'X', ..])
            | (8, [b'0', b'o' | b'O', ..])
            | (2, [b'0', b'b' | b'B', ..]) => (sign, &unsigned[2..]),
            _ => ("", text),
        };
        // A sign after the prefix, as in `0x-1`, must not be taken for the number's sign. With the prefix
        // left in, parsing fails.
        let digits =
            if digits.trim_start_matches(|c| Some(c) == self.separator).starts_with(['+', '-']) {
                text
            } else {
                digits
            };
        self.parse(sign, digits, |text| P::parse(text, self.radix))
    }
}

/// The second choice: `FromStr`.
pub trait ReadJoined<P: FromStr> {
    /// The payload.
    fn read(self) -> Result<P, Unparsed<P::Err>>;
}

impl<P: FromStr, S: Text + ?Sized> ReadJoined<P> for Digits<'_, P, S> {
    #[cfg_attr(not(unoptimised), inline(always))]
    fn read(self) -> Result<P, Unparsed<P::Err>> {
        self.parse("", self.text.as_text().ok_or(Unparsed(None))?, str::parse)
    }
}

impl<P, S: ?Sized> CannotRead for &Digits<'_, P, S> {}
