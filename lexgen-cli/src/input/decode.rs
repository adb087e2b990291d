//! Turns the bytes of one input into UTF-8, a chunk at a time.
//!
//! A byte-order mark decides the encoding, or else `--encoding`. Otherwise it is UTF-8 if it can be,
//! and Windows-1252 if not. A file is read twice to find out. A pipe cannot be, so it turns to
//! Windows-1252 at the chunk in which it stops being UTF-8.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, WINDOWS_1252};

use super::sniff::{self, Start};
use crate::report;
use crate::status::Failure;

const CHUNK_LEN: usize = 64 << 10;

/// One open input. Its text has no byte-order mark.
pub struct Input {
    name: String,
    reader: Box<dyn Read>,
    len: Option<u64>,
    asked: Option<&'static Encoding>,
    /// Where a file stops being UTF-8.
    known_invalid: Option<u64>,
    state: State,
    /// Bytes that have been read and not decoded.
    pending: Vec<u8>,
    /// How many bytes precede them.
    offset: u64,
    notes: Vec<String>,
    /// Whether a byte-order mark was taken off its start.
    pub had_mark: bool,
}

enum State {
    Unread,
    Utf8SoFar {
        is_ascii: bool,
    },
    Decoding(Decoder),
    /// The text before the bad bytes has been handed out.
    Malformed(&'static Encoding),
    Ended,
}

impl Input {
    pub(super) fn from_stream(
        name: String,
        reader: Box<dyn Read>,
        asked: Option<&'static Encoding>,
    ) -> Self {
        let (state, pending, notes) = (State::Unread, Vec::new(), Vec::new());
        Self {
            name,
            reader,
            len: None,
            asked,
            known_invalid: None,
            state,
            pending,
            offset: 0,
            notes,
            had_mark: false,
        }
    }

    pub(super) fn from_file(
        name: String,
        mut file: File,
        asked: Option<&'static Encoding>,
    ) -> io::Result<Self> {
        let metadata = file.metadata()?;
        let len = metadata.is_file().then_some(metadata.len());
        let mut known_invalid = None;
        if len.is_some() && asked.is_none() {
            known_invalid = sniff::find_invalid_utf8(BufReader::with_capacity(CHUNK_LEN, &file))?;
            file.rewind()?;
        }
        Ok(Self { len, known_invalid, ..Self::from_stream(name, Box::new(file), asked) })
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many bytes have been decoded, and how many there are, if that is known.
    pub fn progress(&self) -> (u64, Option<u64>) {
        (self.offset, self.len)
    }

    /// Prints what has been assumed about the encoding since the last call.
    pub fn print_notes(&mut self) {
        self.notes.drain(..).for_each(|note| report::note(&note));
    }

    /// All the text.
    pub fn read_to_end(&mut self) -> Result<String, Failure> {
        let mut text = String::new();
        while self.read_chunk(&mut text)? {}
        self.print_notes();
        Ok(text)
    }

    /// All the bytes, as they are stored.
    pub fn read_undecoded(&mut self) -> Result<Vec<u8>, Failure> {
        while self.fill()? {}
        Ok(std::mem::take(&mut self.pending))
    }

    /// Appends the next chunk to `text`, and returns whether more may follow.
    pub fn read_chunk(&mut self, text: &mut String) -> Result<bool, Failure> {
        match self.state {
            State::Ended => return Ok(false),
            State::Malformed(encoding) => return Err(self.malformed(encoding)),
            _ => {}
        }
        let mut has_more = self.fill()?;
        if let State::Unread = self.state {
            while has_more && sniff::may_become_mark(&self.pending) {
                has_more = self.fill()?;
            }
            self.state = self.first_state()?;
        }
        self.pass_on_utf8(text, has_more);
        self.decode(text, has_more);
        if !has_more && !matches!(self.state, State::Malformed(_)) {
            self.state = State::Ended;
        }
        Ok(!matches!(self.state, State::Ended))
    }

    fn fill(&mut self) -> Result<bool, Failure> {
        let mut chunk = [0; CHUNK_LEN];
        loop {
            match self.reader.read(&mut chunk) {
                Ok(len) => {
                    self.pending.extend_from_slice(&chunk[..len]);
                    return Ok(len > 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(cannot_read(&self.name, &error)),
            }
        }
    }

    fn first_state(&mut self) -> Result<State, Failure> {
        let name = &self.name;
        Ok(match (sniff::start(&self.pending), self.asked) {
            (Start::Marked(encoding, len), _) => {
                self.had_mark = true;
                self.consume(len);
                decoding(encoding)
            }
            (Start::Utf32, _) => {
                return Err(Failure::new(format!("{name} is UTF-32; save it as UTF-8 or UTF-16")));
            }
            (_, Some(encoding)) => decoding(encoding),
            (Start::Binary, None) => {
                return Err(Failure::new(format!(
                    "{name} is binary, not text; to lex it all the same, give --encoding"
                )));
            }
            (Start::UnmarkedUtf16(encoding), None) => {
                self.assume(encoding, "has a zero in every other byte", "it")
            }
            (Start::Plain, None) => match self.known_invalid {
                Some(offset) => self.assume(WINDOWS_1252, &not_utf8(offset), "it"),
                None => State::Utf8SoFar { is_ascii: true },
            },
        })
    }

    fn assume(&mut self, encoding: &'static Encoding, reason: &str, part: &str) -> State {
        let (name, label) = (&self.name, encoding.name());
        self.notes.push(format!(
            "{name} {reason}; reading {part} as {label} (--encoding chooses another)"
        ));
        decoding(encoding)
    }

    /// Hands out pending bytes while they are UTF-8, and turns to Windows-1252 when they are not.
    fn pass_on_utf8(&mut self, text: &mut String, has_more: bool) {
        let State::Utf8SoFar { is_ascii } = self.state else { return };
        let valid = self.pending.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let (valid_len, rest) = (valid.len(), &self.pending[valid.len()..]);
        let may_go_on = match str::from_utf8(rest) {
            Ok(_) => true,
            Err(error) => has_more && error.error_len().is_none(),
        };
        let invalid_at = self.offset + valid_len as u64;
        if may_go_on || !is_ascii {
            text.push_str(valid);
            self.state = State::Utf8SoFar { is_ascii: is_ascii && valid.is_ascii() };
            self.consume(valid_len);
        }
        if !may_go_on {
            let part = if is_ascii { "it" } else { "the rest" };
            self.state = self.assume(WINDOWS_1252, &not_utf8(invalid_at), part);
        }
    }

    fn decode(&mut self, text: &mut String, has_more: bool) {
        while let State::Decoding(decoder) = &mut self.state {
            text.reserve(self.pending.len() + 16);
            let (result, read) =
                decoder.decode_to_string_without_replacement(&self.pending, text, !has_more);
            let encoding = decoder.encoding();
            self.consume(read);
            match result {
                DecoderResult::InputEmpty => return,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(bad, after) => {
                    self.offset -= u64::from(bad + after);
                    self.state = State::Malformed(encoding);
                }
            }
        }
    }

    fn consume(&mut self, len: usize) {
        self.pending.drain(..len);
        self.offset += len as u64;
    }

    fn malformed(&self, encoding: &'static Encoding) -> Failure {
        let (name, label, offset) = (&self.name, encoding.name(), self.offset);
        let hint = match self.asked {
            Some(asked) if asked == encoding => "as --encoding says",
            _ if encoding == UTF_8 => "as its byte-order mark says",
            _ => "as it starts",
        };
        Failure::new(format!("{name} is not valid {label} ({hint}) at byte {offset}"))
    }
}

fn decoding(encoding: &'static Encoding) -> State {
    State::Decoding(encoding.new_decoder_without_bom_handling())
}

fn not_utf8(offset: u64) -> String {
    format!("is not UTF-8 at byte {offset}")
}

pub(super) fn cannot_read(name: &str, error: &io::Error) -> Failure {
    Failure::new(format!("cannot read {name}: {error}"))
}
