//! What a stream keeps its window in.

use alloc::string::String;
use alloc::vec::Vec;
use core::borrow::Borrow;

/// A growing `S`.
pub trait Buffer<S: ?Sized>: Borrow<S> + Default + 'static {
    /// Appends the longest valid prefix of `bytes`, and says why it stopped.
    fn append<'b>(&mut self, bytes: &'b [u8]) -> Appended<'b>;

    /// Removes the first `count` bytes, which end on a boundary.
    fn drop_front(&mut self, count: usize);
}

/// How an append ended.
pub enum Appended<'b> {
    /// With these bytes, which are the start of a character, or none.
    Leaving(&'b [u8]),
    /// At bytes that are not UTF-8.
    Invalid,
}

impl Buffer<str> for String {
    fn append<'b>(&mut self, bytes: &'b [u8]) -> Appended<'b> {
        // Holding back a last character that may be cut lets one pass validate all the rest.
        let is_cut = |&(back, byte): &(usize, &u8)| byte.leading_ones() as usize > back + 1;
        let cut =
            bytes.iter().rev().take(3).enumerate().find(is_cut).map_or(0, |(back, _)| back + 1);
        let (whole, rest) = bytes.split_at(bytes.len() - cut);
        let Ok(text) = core::str::from_utf8(whole) else {
            self.extend(bytes.utf8_chunks().next().map(|chunk| chunk.valid()));
            return Appended::Invalid;
        };
        self.push_str(text);
        match core::str::from_utf8(rest).map_err(|error| error.error_len()) {
            Ok(_) | Err(None) => Appended::Leaving(rest),
            Err(Some(_)) => Appended::Invalid,
        }
    }

    fn drop_front(&mut self, count: usize) {
        self.drain(..count);
    }
}

impl Buffer<[u8]> for Vec<u8> {
    fn append<'b>(&mut self, bytes: &'b [u8]) -> Appended<'b> {
        self.extend_from_slice(bytes);
        Appended::Leaving(&[])
    }

    fn drop_front(&mut self, count: usize) {
        self.drain(..count);
    }
}
