//! Turns arbitrary bytes into text, and escapes text so that it is safe to print on a terminal.

use std::borrow::Cow;
use std::sync::LazyLock;

/// Decodes the bytes as UTF-8. Each invalid byte becomes its character in Windows-1252, which keeps text in
/// that encoding readable. The result is borrowed exactly when the bytes are valid UTF-8.
pub fn as_text(bytes: &[u8]) -> Cow<'_, str> {
    static CHARACTERS: LazyLock<Vec<char>> = LazyLock::new(|| {
        let all = Vec::from_iter(0..=u8::MAX);
        encoding_rs::WINDOWS_1252.decode_without_bom_handling(&all).0.chars().collect()
    });
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(2 * bytes.len());
    let characters = &**CHARACTERS;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| characters[usize::from(byte)]));
    }
    text.into()
}

/// Replaces each character that a terminal would obey or hide with its Rust escape. The result is one line.
pub fn visible(text: &str) -> Cow<'_, str> {
    let mut shown = String::new();
    let mut copied = 0;
    // Skip printable ASCII and continuation bytes. Decoding every character would take several times as long.
    let unusual =
        text.bytes().enumerate().filter(|(_, byte)| !matches!(byte, b' '..=b'~' | 0x80..0xC0));
    for (at, _) in unusual {
        if let Some(character) = text[at..].chars().next().filter(|&character| is_hidden(character))
        {
            shown.push_str(&text[copied..at]);
            shown.extend(character.escape_default());
            copied = at + character.len_utf8();
        }
    }
    if copied == 0 { text.into() } else { (shown + &text[copied..]).into() }
}

/// Whether this is a control character, a line separator, or an invisible character that reorders or pads
/// text. The zero-width joiner and non-joiner do not count, since some scripts and emoji are spelled with
/// them.
fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{AD}'
                | '\u{61C}'
                | '\u{200B}'
                | '\u{200E}'..='\u{200F}'
                | '\u{2028}'..='\u{202E}'
                | '\u{2060}'..='\u{206F}'
                | '\u{FEFF}'
        )
}
