//! Notices a script that seems to have been cut short, as a dump is when its disk fills up.
//!
//! A cut inside a string or a block is an error of the splitter. Any other cut leaves a script that a client
//! would run, so it gets a note. It shows as a statement with no terminator, as data with no end marker, or, if it
//! falls between two statements, as a dump without the closing line that its program always writes.

use memchr::memmem;
use sql_lexer::{Dialect, ErrorKind, Part, PartKind, Splitter, StreamError, Unfinished};

/// The first and last lines that a program writes, or a piece of each.
struct Frame {
    opening: &'static str,
    /// Any one of these closes it. The note names the first.
    closings: &'static [&'static str],
}

const FRAMES: &[Frame] = &[
    Frame { opening: "\n-- MySQL dump ", closings: &["\n-- Dump completed"] },
    Frame { opening: "\n-- MariaDB dump ", closings: &["\n-- Dump completed"] },
    Frame {
        opening: "\n/*!50530 SET @@SESSION.PSEUDO_SLAVE_MODE=1*/;",
        closings: &["\n# End of log file", "PSEUDO_SLAVE_MODE=0"],
    },
    Frame {
        opening: "\n-- PostgreSQL database cluster dump",
        closings: &["\n-- PostgreSQL database cluster dump complete"],
    },
    Frame {
        opening: "\n-- PostgreSQL database dump",
        closings: &["\n-- PostgreSQL database dump complete"],
    },
    Frame {
        opening: "\nPRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;",
        closings: &["\nCOMMIT;", "\nROLLBACK;"],
    },
];

/// An opening counts only within this many bytes of the start. Every closing is shorter than this.
const HEAD_LEN: usize = 256;

/// The search for the closing of a dump.
enum Search {
    /// Too little text has come to tell whether it is a dump.
    Unstarted,
    For(&'static Frame),
    /// The closing has been found, or the script is no dump.
    Over,
}

/// Watches the text and the parts of one script.
pub struct EndCheck {
    dialect: Dialect,
    search: Search,
    /// The text that has yet to be searched, after enough earlier text to hold the start of a closing.
    window: Vec<u8>,
    /// Whether the last statement lacks the terminator that would make its client send it.
    is_in_statement: bool,
    has_seen_terminator: bool,
    /// Whether an error has already said that the input ends too soon, or has stopped the splitter.
    is_reported: bool,
}

impl EndCheck {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            search: Search::Unstarted,
            // Every opening starts a line, and so can start the input.
            window: b"\n".to_vec(),
            is_in_statement: false,
            has_seen_terminator: false,
            is_reported: false,
        }
    }

    pub fn see_text(&mut self, chunk: &[u8]) {
        if !matches!(self.search, Search::Over) {
            self.window.extend_from_slice(chunk);
            if self.window.len() >= HEAD_LEN {
                self.search_window();
            }
        }
    }

    fn search_window(&mut self) {
        let has = |text: &[u8], wanted: &str| memmem::find(text, wanted.as_bytes()).is_some();
        if let Search::Unstarted = self.search {
            let head = self.window.iter().take(HEAD_LEN).copied();
            let head = Vec::from_iter(head.filter(|&byte| byte != b'\r'));
            let frame = FRAMES.iter().find(|frame| has(&head, frame.opening));
            self.search = frame.map_or(Search::Over, Search::For);
        }
        if let Search::For(frame) = self.search
            && frame.closings.iter().any(|closing| has(&self.window, closing))
        {
            self.search = Search::Over;
        }
        self.window.drain(..self.window.len().saturating_sub(HEAD_LEN));
    }

    pub fn see_part(&mut self, part: Part<'_, [u8]>) {
        if part.kind() != PartKind::Statement {
            return;
        }
        let terminator = part.terminator();
        self.is_in_statement = match terminator {
            Some(_) => false,
            // Many scripts for SQL Server are one batch, and have no use for `GO`.
            None if self.dialect == Dialect::MsSql && !self.has_seen_terminator => {
                part.tokens().flatten().last().is_none_or(|token| token.text() != b";")
            }
            None => true,
        };
        self.has_seen_terminator |= terminator.is_some();
    }

    pub fn see_error(&mut self, error: &StreamError) {
        self.is_reported |= match error {
            StreamError::Lex(error) => error.kind() == ErrorKind::UnexpectedEnd,
            _ => true,
        };
    }

    /// The note for the script, if it needs one. The splitter must have finished.
    pub fn note(mut self, splitter: &Splitter) -> Option<String> {
        self.search_window();
        let sign = match (splitter.unfinished(), self.search) {
            _ if self.is_reported => return None,
            (Some(Unfinished::Data), _) if self.dialect == Dialect::Sqlite => {
                "the data of the last `.import` has no line with its label".into()
            }
            (Some(Unfinished::Data), _) => {
                "the data of the last `COPY` has no `\\.` after it".into()
            }
            (Some(Unfinished::Comment), _) => "the last comment is never closed".into(),
            (unfinished, _) if self.is_in_statement || unfinished == Some(Unfinished::Unsent) => {
                "the last statement has no terminator".into()
            }
            (_, Search::For(frame)) => {
                format!("this dump lacks its closing `{}`", frame.closings[0].trim_start())
            }
            (_, Search::Unstarted | Search::Over) => return None,
        };
        Some(format!("{sign}, so the input may have been cut short"))
    }
}
