//! The text that ends a statement for the mysql client.

/// The client keeps no more of it.
const MAX_LEN: usize = 15;

#[derive(Clone, Copy, Debug)]
pub struct Delimiter {
    bytes: [u8; MAX_LEN],
    len: u8,
}

impl Delimiter {
    pub const SEMICOLON: Self = Self { bytes: [b';'; MAX_LEN], len: 1 };

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len.into()]
    }

    #[inline]
    pub fn is_custom(&self) -> bool {
        self.len > 1 || self.bytes[0] != b';'
    }

    /// Takes the first word, or what the first quotes hold. Like the client, it refuses nothing and a backslash.
    pub fn set(&mut self, arguments: &str) {
        let arguments = arguments.trim_ascii();
        let word = match arguments.chars().next() {
            Some(quote @ ('\'' | '"' | '`')) => arguments[1..].split(quote).next(),
            _ => arguments.split_ascii_whitespace().next(),
        };
        if let Some(word) = word.filter(|word| !word.is_empty() && !word.contains('\\')) {
            let len = (1..=MAX_LEN).rfind(|&len| word.is_char_boundary(len)).unwrap_or(word.len());
            self.bytes[..len].copy_from_slice(&word.as_bytes()[..len]);
            self.len = len as u8;
        }
    }
}
