//! Ready-made tables of the escapes in JSON, Rust and C. The first entry that matches applies, so the entry
//! for a bare backslash comes after the others that start with one.

use super::{Escape, Escapes, Meaning, Unit};

/// The escapes of JSON: `\"`, `\\`, `\/`, `\b`, `\f`, `\n`, `\r`, `\t`, and `\u` with four digits, alone or
/// in a surrogate pair.
pub const JSON: Escapes = Escapes::new(&[
    Escape::text(r"\n", "\n"),
    Escape::text(r#"\""#, "\""),
    Escape::text(r"\\", "\\"),
    Escape::utf16(r"\u", 16, 4..=4),
    Escape::text(r"\/", "/"),
    Escape::text(r"\t", "\t"),
    Escape::text(r"\r", "\r"),
    Escape::text(r"\b", "\x08"),
    Escape::text(r"\f", "\x0C"),
    Escape::invalid(r"\"),
]);

/// The escapes of Rust: `\'`, `\"`, `\\`, `\0`, `\n`, `\r`, `\t`, `\x7F`, `\u{…}`, and a backslash that ends
/// a line. As in rustc, a CRLF in the text stands for LF, and any other CR is an error.
///
/// When the result is bytes, `\x` goes up to `FF`, and `\u{…}` is an error.
pub const RUST: Escapes = Escapes::new(&[
    Escape::text(r"\n", "\n"),
    Escape::text(r#"\""#, "\""),
    Escape::text(r"\\", "\\"),
    Escape::text(r"\'", "'"),
    Escape::text(r"\t", "\t"),
    Escape::text(r"\r", "\r"),
    Escape::text(r"\0", "\0"),
    Escape::ascii_or_byte(r"\x", 16, 2..=2),
    Escape::code(r"\u{", Unit::CharacterOfText, 16, 1..=6).ignoring("_").closed_by("}"),
    Escape::text("\\\n", "").ignoring(" \t\r\n"),
    Escape::text("\\\r\n", "").ignoring(" \t\r\n"),
    Escape::invalid(r"\"),
    Escape::text("\r\n", "\n"),
    Escape::new("\r", Meaning::Refused("a bare carriage return must be written as `\\r`")),
]);

/// The escapes of C: `\'`, `\"`, `\?`, `\\`, `\a`, `\b`, `\f`, `\n`, `\r`, `\t`, `\v`, bytes in octal and
/// after `\x`, characters after `\u` and `\U`, and a backslash that ends a line.
///
/// C joins lines before it reads escapes. This table does not, so a line may not end inside an escape.
pub const C: Escapes = Escapes::new(&[
    Escape::text(r"\n", "\n"),
    Escape::text(r#"\""#, "\""),
    Escape::text(r"\\", "\\"),
    Escape::text(r"\'", "'"),
    Escape::text(r"\t", "\t"),
    Escape::text(r"\r", "\r"),
    Escape::text(r"\?", "?"),
    Escape::text(r"\a", "\x07"),
    Escape::text(r"\b", "\x08"),
    Escape::text(r"\f", "\x0C"),
    Escape::text(r"\v", "\x0B"),
    Escape::byte(r"\x", 16, 1..=usize::MAX),
    Escape::character(r"\u", 16, 4..=4),
    Escape::character(r"\U", 16, 8..=8),
    Escape::text("\\\n", ""),
    Escape::text("\\\r\n", ""),
    Escape::byte(r"\", 8, 1..=3),
]);
