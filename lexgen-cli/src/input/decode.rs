//! Turns the bytes of one input into UTF-8, a chunk at a time.
//!
//! A byte-order mark decides the encoding, and failing that `--encoding` does. Otherwise the input is UTF-8
//! if it is valid as such, and Windows-1252 if not. A file is read twice to find out which. A pipe cannot be
//! read twice, so it changes to Windows-1252 at the chunk in which it stops being UTF-8.
//!
//! SQL is different, since a dump may have any bytes in its literals. When SQL stops being UTF-8, a [`Judge`]
//! decides whether it is a dump. A dump is passed on unchanged, and is the only case in which the text is not
//! UTF-8.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, WINDOWS_1252};
use sql_lexer::Options;

use super::dump::{JUDGED_LEN, Judge, Verdict};
use super::sniff::{self, SAMPLE_LEN, Start};
use crate::report;
use crate::status::Failure;

const CHUNK_LEN: usize = 64 << 10;

/// One open input. Its text has no byte-order mark.
pub struct Input {
    name: String,
    reader: Box<dyn Read>,
    /// The length in bytes, if the input is a regular file.
    len: Option<u64>,
    /// The encoding that `--encoding` names.
    asked: Option<&'static Encoding>,
    /// The offset at which the first pass over a file found it not to be UTF-8.
    known_invalid: Option<u64>,
    /// Present for SQL, until a verdict is reached or no longer needed.
    judge: Option<Judge>,
    state: State,
    /// Bytes that have been read and not decoded.
    pending: Vec<u8>,
    /// The offset of `pending` in the input. In [`State::Malformed`], the offset of the invalid bytes.
    offset: u64,
    /// Notes about a guessed encoding that have not been printed yet.
    notes: Vec<String>,
    /// Whether a byte-order mark was taken off its start.
    pub had_mark: bool,
}

/// How the next bytes are to be decoded.
enum State {
    /// The start of the input has not been examined yet.
    Unread,
    /// No encoding was declared, and the input has been valid UTF-8 so far.
    Utf8SoFar {
        /// Whether all the text passed on was ASCII, which reads the same in Windows-1252.
        is_ascii: bool,
    },
    /// SQL that a byte-order mark or `--encoding` declares to be UTF-8. It may still turn out to be a dump.
    DeclaredUtf8,
    /// The bytes are passed on unchecked. This is a dump, or SQL that was UTF-8 for all of [`JUDGED_LEN`].
    Verbatim,
    /// The encoding is settled, and invalid bytes are an error.
    Decoding(Decoder),
    /// The text before some invalid bytes has been passed on, and the next read reports the error.
    Malformed(&'static Encoding),
    Ended,
}

impl Input {
    pub(super) fn from_stream(
        name: String,
        reader: Box<dyn Read>,
        asked: Option<&'static Encoding>,
        sql: Option<Options>,
    ) -> Self {
        Self {
            name,
            reader,
            len: None,
            asked,
            known_invalid: None,
            judge: sql.map(Judge::new),
            state: State::Unread,
            pending: Vec::new(),
            offset: 0,
            notes: Vec::new(),
            had_mark: false,
        }
    }

    pub(super) fn from_file(
        name: String,
        mut file: File,
        asked: Option<&'static Encoding>,
        sql: Option<Options>,
    ) -> io::Result<Self> {
        let metadata = file.metadata()?;
        let len = metadata.is_file().then_some(metadata.len());
        let mut known_invalid = None;
        if len.is_some() && asked.is_none() && sql.is_none() {
            known_invalid = sniff::find_invalid_utf8(BufReader::with_capacity(CHUNK_LEN, &file))?;
            file.rewind()?;
        }
        Ok(Self { len, known_invalid, ..Self::from_stream(name, Box::new(file), asked, sql) })
    }

    /// The name of the input in messages.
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

    /// Reads and decodes all the text.
    pub fn read_to_end(&mut self) -> Result<String, Failure> {
        let mut text = Vec::new();
        while self.read_chunk(&mut text)? {}
        self.print_notes();
        String::from_utf8(text).map_err(Failure::new)
    }

    /// Reads all the bytes, without decoding them.
    pub fn read_undecoded(&mut self) -> Result<Vec<u8>, Failure> {
        while self.fill()? {}
        Ok(std::mem::take(&mut self.pending))
    }

    /// Appends the next chunk to `text`, and returns whether more may follow. The text is UTF-8 unless it is
    /// SQL.
    pub fn read_chunk(&mut self, text: &mut Vec<u8>) -> Result<bool, Failure> {
        match self.state {
            State::Ended => return Ok(false),
            State::Malformed(encoding) => return Err(self.malformed(encoding)),
            _ => {}
        }
        let has_backlog = matches!(self.state, State::Verbatim) && !self.pending.is_empty();
        let mut has_more = has_backlog || self.fill()?;
        if let State::Unread = self.state {
            // For a file of SQL, read all that the judge needs before passing any of it on, so that the whole
            // file gets one encoding.
            let least = if self.judge.is_some() && self.len.is_some() { JUDGED_LEN } else { 0 };
            while has_more && (self.pending.len() < least || sniff::needs_more(&self.pending)) {
                has_more = self.fill()?;
            }
            self.state = self.first_state()?;
        }
        match self.state {
            State::Utf8SoFar { .. } | State::DeclaredUtf8 if self.judge.is_some() => {
                self.pass_on_sql(text, &mut has_more)?
            }
            State::Utf8SoFar { is_ascii } => self.pass_on_utf8(text, is_ascii, has_more),
            _ => {}
        }
        // The steps above may have changed the state. The new state deals with the bytes that they left
        // pending.
        if let State::Verbatim = self.state {
            // Up to `JUDGED_LEN` bytes may be pending. They are passed on a chunk at a time, so that the buffers
            // of the listing and the lexer need not grow to that size.
            let len = if has_more { self.pending.len().min(CHUNK_LEN) } else { self.pending.len() };
            self.pass_on(text, len);
        }
        self.decode(text, has_more);
        if !has_more && !matches!(self.state, State::Malformed(_)) {
            self.state = State::Ended;
        }
        Ok(!matches!(self.state, State::Ended))
    }

    /// Reads more bytes into `pending`. Returns false at the end of the input.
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

    /// Chooses how to decode, from the first bytes and from `--encoding`.
    fn first_state(&mut self) -> Result<State, Failure> {
        let name = &self.name;
        let sample = &self.pending[..self.pending.len().min(SAMPLE_LEN)];
        let start = match (sniff::start(sample), &self.judge) {
            (Start::Binary, Some(judge)) if !judge.is_binary(sample) => Start::Plain,
            (start, _) => start,
        };
        Ok(match (start, self.asked) {
            (Start::Marked(encoding, len), _) => {
                self.had_mark = true;
                self.consume(len);
                self.declared(encoding)
            }
            (Start::Utf32, _) => {
                return Err(Failure::new(format!("{name} is UTF-32; save it as UTF-8 or UTF-16")));
            }
            (_, Some(encoding)) => self.declared(encoding),
            (Start::Binary, None) => return Err(binary(name)),
            (Start::UnmarkedUtf16(encoding), None) => {
                self.assume(encoding, "has a zero in every other byte", "it")
            }
            (Start::Plain, None) => match self.known_invalid {
                Some(offset) => self.assume(WINDOWS_1252, &not_utf8(offset), "it"),
                None => State::Utf8SoFar { is_ascii: true },
            },
        })
    }

    /// The state for an encoding that a byte-order mark or `--encoding` declares.
    fn declared(&mut self, encoding: &'static Encoding) -> State {
        match &mut self.judge {
            Some(judge) if encoding == UTF_8 => {
                judge.presume_utf8();
                State::DeclaredUtf8
            }
            _ => decoding(encoding),
        }
    }

    /// The state for a guessed encoding. This also queues a note that tells the user of the guess.
    fn assume(&mut self, encoding: &'static Encoding, reason: &str, part: &str) -> State {
        let name = &self.name;
        let label = encoding.name();
        self.notes.push(format!(
            "{name} {reason}; reading {part} as {label} (--encoding chooses another)"
        ));
        decoding(encoding)
    }

    /// Returns how many pending bytes are valid UTF-8, and whether the input can still be UTF-8. It can if
    /// all of them are valid, or if they end inside a character that the next read may complete.
    fn valid_start(&self, has_more: bool) -> (usize, bool) {
        match str::from_utf8(&self.pending) {
            Ok(text) => (text.len(), true),
            Err(error) => (error.valid_up_to(), has_more && error.error_len().is_none()),
        }
    }

    /// Passes on the pending bytes that are UTF-8, and changes to Windows-1252 if others follow.
    fn pass_on_utf8(&mut self, text: &mut Vec<u8>, is_ascii: bool, has_more: bool) {
        let (valid_len, may_go_on) = self.valid_start(has_more);
        let invalid_at = self.offset + valid_len as u64;
        // If only ASCII has been passed on, the whole input can still be read as Windows-1252, as a file
        // would be. The valid start of this chunk is then left for that decoder.
        if may_go_on || !is_ascii {
            self.pass_on(text, valid_len);
        }
        if !may_go_on {
            self.turn_to_windows_1252(invalid_at);
        }
    }

    /// Like [`Self::pass_on_utf8`], for SQL. At the first byte that is not UTF-8, this keeps reading until the
    /// judge has a verdict.
    fn pass_on_sql(&mut self, text: &mut Vec<u8>, has_more: &mut bool) -> Result<(), Failure> {
        let Some(mut judge) = self.judge.take() else { return Ok(()) };
        // A pipe's first chunk may have been shorter than a sample, so the check for binary data is repeated
        // until a whole sample has been seen.
        let is_in_sample =
            matches!(self.state, State::Utf8SoFar { .. }) && judge.seen_len() < SAMPLE_LEN;
        if is_in_sample
            && self.pending.iter().take(SAMPLE_LEN).any(|&byte| sniff::is_odd_control(byte))
        {
            while *has_more && judge.seen_len() + self.pending.len() < SAMPLE_LEN {
                *has_more = self.fill()?;
            }
            if judge.is_binary(&self.pending) {
                return Err(binary(&self.name));
            }
        }
        let (valid_len, may_go_on) = self.valid_start(*has_more);
        if may_go_on && judge.seen_len() + valid_len >= JUDGED_LEN {
            self.state = State::Verbatim;
            return Ok(());
        } else if may_go_on {
            judge.see(&self.pending[..valid_len]);
            self.pass_on(text, valid_len);
            self.judge = Some(judge);
            return Ok(());
        }
        // The judge's offsets count the bytes that it has seen, and `pending` starts after those.
        let origin = judge.seen_len();
        let mut shown = 0;
        let verdict = loop {
            judge.see(&self.pending[shown..]);
            shown = self.pending.len();
            match judge.verdict(*has_more) {
                Some(verdict) => break verdict,
                None => *has_more = self.fill()?,
            }
        };
        match (verdict, &self.state) {
            (Verdict::Dump, _) => self.state = State::Verbatim,
            (Verdict::OtherEncoding(offset), State::DeclaredUtf8) => {
                self.pass_on(text, offset - origin);
                self.state = State::Malformed(UTF_8);
            }
            (Verdict::OtherEncoding(_), _) => {
                let invalid_at = self.offset + valid_len as u64;
                // With other chunk boundaries, a pipe would have passed on the valid bytes as UTF-8 already.
                // Its text must not depend on those boundaries, so it always passes them on. A file is
                // decoded as a whole.
                self.pass_on(text, if self.len.is_some() { 0 } else { valid_len });
                self.turn_to_windows_1252(invalid_at);
            }
        }
        Ok(())
    }

    fn turn_to_windows_1252(&mut self, invalid_at: u64) {
        let part = if matches!(self.state, State::Utf8SoFar { is_ascii: true }) {
            "it"
        } else {
            "the rest"
        };
        self.state = self.assume(WINDOWS_1252, &not_utf8(invalid_at), part);
    }

    /// Moves the first `len` pending bytes to `text` unchanged.
    fn pass_on(&mut self, text: &mut Vec<u8>, len: usize) {
        if let State::Utf8SoFar { is_ascii } = &mut self.state {
            *is_ascii &= self.pending[..len].is_ascii();
        }
        text.extend_from_slice(&self.pending[..len]);
        self.consume(len);
    }

    /// Decodes the pending bytes into `text`. This does nothing unless the state is [`State::Decoding`].
    fn decode(&mut self, text: &mut Vec<u8>, has_more: bool) {
        while let State::Decoding(decoder) = &mut self.state {
            let mut decoded = String::with_capacity(self.pending.len() + 16);
            let (result, read) = decoder.decode_to_string_without_replacement(
                &self.pending,
                &mut decoded,
                !has_more,
            );
            let encoding = decoder.encoding();
            text.extend_from_slice(decoded.as_bytes());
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
        let Self { name, offset, .. } = self;
        let label = encoding.name();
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

fn binary(name: &str) -> Failure {
    Failure::new(format!("{name} is binary, not text; to lex it all the same, give --encoding"))
}

fn not_utf8(offset: u64) -> String {
    format!("is not UTF-8 at byte {offset}")
}

pub(super) fn cannot_read(name: &str, error: &io::Error) -> Failure {
    Failure::new(format!("cannot read {name}: {error}"))
}
