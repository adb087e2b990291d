//! Turns the bytes of one input into UTF-8, a chunk at a time.
//!
//! A byte-order mark decides the encoding, or else `--encoding`. Otherwise it is UTF-8 if it can be,
//! and Windows-1252 if not. A file is read twice to find out. A pipe cannot be, so it turns to
//! Windows-1252 at the chunk in which it stops being UTF-8.
//!
//! SQL is different, since a dump may have any bytes in its literals. There a judge decides, and what it
//! takes for a dump is handed out as it is.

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
    len: Option<u64>,
    asked: Option<&'static Encoding>,
    /// Where a file stops being UTF-8.
    known_invalid: Option<u64>,
    judge: Option<Judge>,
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
    /// SQL that is said to be UTF-8.
    DeclaredUtf8,
    /// A dump, or SQL that has been UTF-8 for so long that nothing else is likely.
    Verbatim,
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
        sql: Option<Options>,
    ) -> Self {
        let (state, pending, notes) = (State::Unread, Vec::new(), Vec::new());
        Self {
            name,
            reader,
            len: None,
            asked,
            known_invalid: None,
            judge: sql.map(Judge::new),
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
        let mut text = Vec::new();
        while self.read_chunk(&mut text)? {}
        self.print_notes();
        String::from_utf8(text).map_err(Failure::new)
    }

    /// All the bytes, as they are stored.
    pub fn read_undecoded(&mut self) -> Result<Vec<u8>, Failure> {
        while self.fill()? {}
        Ok(std::mem::take(&mut self.pending))
    }

    /// Appends the next chunk to `text`, and returns whether more may follow. Only SQL can be other than UTF-8.
    pub fn read_chunk(&mut self, text: &mut Vec<u8>) -> Result<bool, Failure> {
        match self.state {
            State::Ended => return Ok(false),
            State::Malformed(encoding) => return Err(self.malformed(encoding)),
            _ => {}
        }
        let mut has_more = self.fill()?;
        if let State::Unread = self.state {
            // A file's start is judged whole, so that it has one encoding.
            let least = if self.judge.is_some() && self.len.is_some() { JUDGED_LEN } else { 0 };
            while has_more && (self.pending.len() < least || sniff::needs_more(&self.pending)) {
                has_more = self.fill()?;
            }
            self.state = self.first_state()?;
        }
        match self.state {
            State::Utf8SoFar { .. } | State::DeclaredUtf8 if self.judge.is_some() => {
                self.judge(text, &mut has_more)?
            }
            State::Utf8SoFar { is_ascii } => self.pass_on_utf8(text, is_ascii, has_more),
            _ => {}
        }
        if let State::Verbatim = self.state {
            self.pass_on(text, self.pending.len());
        }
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
        let (name, sample) = (&self.name, &self.pending[..self.pending.len().min(SAMPLE_LEN)]);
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

    fn declared(&mut self, encoding: &'static Encoding) -> State {
        let Some(judge) = self.judge.as_mut().filter(|_| encoding == UTF_8) else {
            return decoding(encoding);
        };
        judge.presume_utf8();
        State::DeclaredUtf8
    }

    fn assume(&mut self, encoding: &'static Encoding, reason: &str, part: &str) -> State {
        let (name, label) = (&self.name, encoding.name());
        self.notes.push(format!(
            "{name} {reason}; reading {part} as {label} (--encoding chooses another)"
        ));
        decoding(encoding)
    }

    /// How many pending bytes are UTF-8, and whether the rest may still turn out to be.
    fn valid_start(&self, has_more: bool) -> (usize, bool) {
        match str::from_utf8(&self.pending) {
            Ok(text) => (text.len(), true),
            Err(error) => (error.valid_up_to(), has_more && error.error_len().is_none()),
        }
    }

    /// Hands out pending bytes while they are UTF-8, and turns to Windows-1252 when they are not.
    fn pass_on_utf8(&mut self, text: &mut Vec<u8>, is_ascii: bool, has_more: bool) {
        let (valid_len, may_go_on) = self.valid_start(has_more);
        let invalid_at = self.offset + valid_len as u64;
        if may_go_on || !is_ascii {
            self.pass_on(text, valid_len);
        }
        if !may_go_on {
            self.turn_to_windows_1252(invalid_at);
        }
    }

    /// The same for SQL. At the first byte that is not UTF-8, it reads on until there is a verdict.
    fn judge(&mut self, text: &mut Vec<u8>, has_more: &mut bool) -> Result<(), Failure> {
        let Some(mut judge) = self.judge.take() else { return Ok(()) };
        // A pipe's first chunk may have been less than a sample.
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
        let (mut shown, origin) = (0, judge.seen_len());
        if may_go_on {
            judge.see(&self.pending[..valid_len]);
            self.pass_on(text, valid_len);
            match judge.has_seen_enough() {
                true => self.state = State::Verbatim,
                false => self.judge = Some(judge),
            }
            return Ok(());
        }
        let verdict = loop {
            judge.see(&self.pending[std::mem::replace(&mut shown, self.pending.len())..]);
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
                // A pipe may or may not have given those out, and must not depend on that.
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

    fn pass_on(&mut self, text: &mut Vec<u8>, len: usize) {
        if let State::Utf8SoFar { is_ascii } = &mut self.state {
            *is_ascii &= self.pending[..len].is_ascii();
        }
        text.extend_from_slice(&self.pending[..len]);
        self.consume(len);
    }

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

fn binary(name: &str) -> Failure {
    Failure::new(format!("{name} is binary, not text; to lex it all the same, give --encoding"))
}

fn not_utf8(offset: u64) -> String {
    format!("is not UTF-8 at byte {offset}")
}

pub(super) fn cannot_read(name: &str, error: &io::Error) -> Failure {
    Failure::new(format!("cannot read {name}: {error}"))
}
