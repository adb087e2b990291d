//! A user with neither `std` nor `alloc`, and with its own meanings for the prelude's names.
//!
//! Built alone like this it has its own panic handler, and fails if anything needs either crate:
//!
//! ```text
//! cargo rustc -p lexgen-no-std --crate-type staticlib -- -C panic=abort
//! ```
#![no_std]
#![allow(dead_code, non_camel_case_types, unused_macros)]

use core::primitive as real;

struct None;
struct Some;
struct Ok;
struct Err;
struct Option;
struct Result;
struct u8;
struct u16;
struct u32;
struct usize;
struct str;
struct bool;
trait Default {}
trait Clone {}
trait Copy {}
trait Sized {}
mod lexgen {}
mod std {}

macro_rules! unreachable {
    () => {};
}
macro_rules! matches {
    () => {};
}

#[derive(::lexgen::Lexer)]
#[lexer(skip r"[ \n]+|(?s:/\*.*?\*/)", extras = real::u32)]
enum Token<'s> {
    #[token("if")]
    #[token("else")]
    #[regex("[/*]")]
    Item,
    #[regex(r"\pL+")]
    Source(&'s real::str),
    #[regex("[0-9]+")]
    #[token("#", |lex| lex.extras)]
    Some(real::u32),
    #[token("(", push = Initial)]
    #[token(")", pop)]
    Ok,
    #[fallback]
    Error(::lexgen::Error),
    #[eof]
    None,
}

::lexgen::lexer! {
    #[lexer(utf8 = false)]
    enum Byte;

    b'\xFF'+ => Error;
    _ => Item(real::u8), |lex| lex.slice()[0];
}

/// The sum of the numbers in a text, and of its bytes that are not 0xFF.
pub fn sums(text: &real::str) -> [real::u32; 2] {
    let numbers = Token::lexer(text).flatten().map(|token| match token {
        Token::Some(number) => number,
        _ => 0,
    });
    let bytes = Byte::lexer(text.as_bytes()).flatten().map(|token| match token {
        Byte::Item(byte) => byte.into(),
        Byte::Error => 0,
    });
    [numbers.fold(0, real::u32::wrapping_add), bytes.fold(0, real::u32::wrapping_add)]
}

#[cfg(all(panic = "abort", not(test)))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[test]
fn it_lexes() {
    assert_eq!(sums("if (40) é /* 1 */ 2")[0], 42);
    assert_eq!(sums("\x01\x02")[1], 3);
}
