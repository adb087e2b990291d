//! The part of a stream that is still needed, as text that the rules can read.
//!
//! A byte that is not UTF-8 has a letter in its place there. That has its length, and is as much at home in a
//! string, a comment or a name. So one lexer serves text and bytes, and a token's bytes are cut from a second buffer.

use alloc::string::String;
use alloc::vec::Vec;

use crate::Span;
use crate::reader::{View, starts_line};

/// No prefix of a string or a number is this letter, and no word that a client heeds has it.
const STAND_IN: char = 'z';

/// What to do about bytes that are not UTF-8.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strays {
    Refuse,
    /// The caller has the bytes.
    Replace,
    ReplaceAndKeep,
}

pub struct Window {
    strays: Strays,
    text: String,
    bytes: Vec<u8>,
    /// The start of a character that a chunk ended in.
    unfinished: Vec<u8>,
    origin: usize,
    starts_line: bool,
}

pub struct NotUtf8;

impl Window {
    pub fn new(strays: Strays) -> Self {
        let (text, bytes, unfinished) = Default::default();
        Self { strays, text, bytes, unfinished, origin: 0, starts_line: true }
    }

    pub fn view(&self, is_last: bool) -> View<'_> {
        View { text: &self.text, origin: self.origin, starts_line: self.starts_line, is_last }
    }

    /// Where its text ends in the whole input.
    pub fn end(&self) -> usize {
        self.origin + self.text.len()
    }

    #[inline]
    pub fn text(&self, span: Span) -> &str {
        &self.text[span.start - self.origin..span.end - self.origin]
    }

    #[inline]
    pub fn bytes(&self, span: Span) -> &[u8] {
        &self.bytes[span.start - self.origin..span.end - self.origin]
    }

    /// Takes in a chunk, or as much of it as comes before an error.
    pub fn push(&mut self, mut chunk: &[u8]) -> Result<(), NotUtf8> {
        if self.strays == Strays::ReplaceAndKeep {
            self.bytes.extend_from_slice(chunk);
        }
        while let (false, Some((&byte, rest))) = (self.unfinished.is_empty(), chunk.split_first()) {
            let mut joined = core::mem::take(&mut self.unfinished);
            joined.push(byte);
            self.decode(&joined)?;
            chunk = rest;
        }
        self.decode(chunk)
    }

    pub fn finish(&mut self) -> Result<(), NotUtf8> {
        let len = core::mem::take(&mut self.unfinished).len();
        self.replace(len)
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<(), NotUtf8> {
        // This is several times quicker than the loop.
        if let Ok(text) = core::str::from_utf8(bytes) {
            self.text.push_str(text);
            return Ok(());
        }
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            self.text.push_str(chunk.valid());
            if chunks.peek().is_none() && matches!(chunk.invalid(), [0xC2..=0xF4, ..]) {
                self.unfinished.extend_from_slice(chunk.invalid());
            } else {
                self.replace(chunk.invalid().len())?;
            }
        }
        Ok(())
    }

    fn replace(&mut self, len: usize) -> Result<(), NotUtf8> {
        if len > 0 && self.strays == Strays::Refuse {
            return Err(NotUtf8);
        }
        (0..len).for_each(|_| self.text.push(STAND_IN));
        Ok(())
    }

    /// Drops what precedes `offset`, but for the character that the rules may look back at.
    pub fn forget_before(&mut self, offset: usize) {
        let before = &self.text[..offset - self.origin];
        let len = before.char_indices().next_back().map_or(0, |(at, _)| at);
        // Moving no more than is dropped keeps the copying linear.
        if len > self.text.len() / 2 {
            self.starts_line = starts_line(&before[..len], self.starts_line);
            self.text.drain(..len);
            self.bytes.drain(..len.min(self.bytes.len()));
            self.origin += len;
        }
    }
}
