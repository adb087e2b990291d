//! Makes bytes text, and text safe to show on a terminal.

use std::borrow::Cow;
use std::sync::LazyLock;

/// The bytes as text. Each that is not UTF-8 becomes its character in Windows-1252, so that old text reads well.
pub fn as_text(bytes: &[u8]) -> Cow<'_, str> {
    static CHARACTERS: LazyLock<Vec<char>> = LazyLock::new(|| {
        let all = Vec::from_iter(0..=u8::MAX);
        encoding_rs::WINDOWS_1252.decode_without_bom_handling(&all).0.chars().collect()
    });
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let (mut text, characters) = (String::with_capacity(2 * bytes.len()), &**CHARACTERS);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| characters[usize::from(byte)]));
    }
    text.into()
}

/// `text` on one line, with each character that a terminal would obey or hide as a Rust escape.
pub fn visible(text: &str) -> Cow<'_, str> {
    let (mut shown, mut copied) = (String::new(), 0);
    // Decoding every character would take several times as long.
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

/// Controls, line separators, and the invisible characters that reorder or pad text. The joiners are
/// left alone, since scripts and emoji are spelled with them.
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
