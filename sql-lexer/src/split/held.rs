//! A compact queue for the parts and errors that start inside a statement, which must wait until it has ended.
//!
//! Every byte of a statement can be an error, and an [`Error`] takes dozens of bytes. But the items differ in
//! little except their spans. So the queue stores each distinct item once, without its span, and then a few small
//! numbers for each occurrence. That takes at most three bytes for each byte of the statement.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::part::{Contents, Cut, PartKind};
use crate::Error;

/// An item without its offsets. There are only a few, since every message is a constant.
type Shape = Result<(PartKind, Contents), Error>;

/// The bit that says that another byte of a number follows, as in LEB128.
const MORE: u8 = 0x80;

#[derive(Clone, Debug, Default)]
pub struct Held {
    shapes: Vec<Shape>,
    /// For each item: the index of its shape, its distance from the start of the item before, and its length.
    /// A part also has its reach beyond its end, and the length of its terminator.
    numbers: VecDeque<u8>,
    last_pushed_start: usize,
    last_popped_start: usize,
}

impl Held {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    /// An offset at or after which all the items start, or `None` if there are none.
    pub fn floor(&self) -> Option<usize> {
        (!self.is_empty()).then_some(self.last_popped_start)
    }

    /// Adds an item. It must not start before the previous one.
    pub fn push(&mut self, item: Result<Cut, Error>) {
        let span = item.as_ref().map_or_else(Error::span, Cut::span);
        if self.is_empty() {
            self.last_pushed_start = span.start;
            self.last_popped_start = span.start;
        }
        let shape = self.index_of(match &item {
            Ok(cut) => Ok((cut.kind, cut.contents)),
            Err(error) => Err(error.clone().with_span(0..0)),
        });
        self.push_number(shape);
        self.push_number(span.start - self.last_pushed_start);
        self.push_number(span.len());
        if let Ok(cut) = item {
            self.push_number(cut.reach - cut.end);
            self.push_number(cut.terminator_len);
        }
        self.last_pushed_start = span.start;
    }

    pub fn pop(&mut self) -> Option<Result<Cut, Error>> {
        let shape = self.pop_number()?;
        let start = self.last_popped_start + self.pop_number()?;
        let end = start + self.pop_number()?;
        self.last_popped_start = start;
        Some(match self.shapes[shape].clone() {
            Ok((kind, contents)) => {
                let reach = end + self.pop_number()?;
                let terminator_len = self.pop_number()?;
                Ok(Cut { kind, contents, start, end, reach, terminator_len })
            }
            Err(error) => Err(error.with_span(start..end)),
        })
    }

    fn index_of(&mut self, shape: Shape) -> usize {
        self.shapes.iter().position(|known| *known == shape).unwrap_or_else(|| {
            self.shapes.push(shape);
            self.shapes.len() - 1
        })
    }

    /// Stores seven bits in each byte, with the lowest first.
    fn push_number(&mut self, mut number: usize) {
        while number >= MORE.into() {
            self.numbers.push_back(number as u8 | MORE);
            number >>= 7;
        }
        self.numbers.push_back(number as u8);
    }

    fn pop_number(&mut self) -> Option<usize> {
        let mut number = 0;
        let mut shift = 0;
        loop {
            let byte = self.numbers.pop_front()?;
            number |= usize::from(byte & !MORE) << shift;
            if byte & MORE == 0 {
                return Some(number);
            }
            shift += 7;
        }
    }
}
