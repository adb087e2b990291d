//! How a command ends, and its exit status.
//!
//! A command returns a [`Status`] if it has already reported whatever went wrong, and a [`Failure`] if the
//! message has yet to be printed.

use std::process::ExitCode;
use std::{fmt, io};

use crate::report;

/// What every command returns.
pub type Outcome = Result<Status, Failure>;

/// The exit status. When several inputs give different statuses, the command exits with the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Clean = 0,
    /// Lexical or spec errors, which have been reported.
    Errors = 1,
    /// A usage or I/O error, which has been reported.
    Failed = 2,
}

/// Why a command cannot go on. It has not been reported yet.
#[derive(Debug)]
pub enum Failure {
    /// Bad usage, or an input that cannot be read.
    Message(String),
    /// The spec or regex cannot be shown in the way that was asked for, for example because it is too large.
    Refused(String),
    /// Standard output cannot be written.
    Output(io::Error),
}

impl Failure {
    pub fn new(message: impl fmt::Display) -> Self {
        Self::Message(message.to_string())
    }

    /// Prints the message and returns the exit status. A broken pipe is not an error: it only means that a
    /// reader such as `head` has seen enough.
    pub fn report(self) -> Status {
        let status = match &self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Clean;
            }
            Self::Refused(_) => Status::Errors,
            Self::Message(_) | Self::Output(_) => Status::Failed,
        };
        report::error(&self.to_string());
        status
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Message(message) | Self::Refused(message) => f.write_str(message),
            Self::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}

/// Lets `?` be used on writes to standard output. Do not use it for other files, whose errors must name the
/// file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub fn exit_code(outcome: Outcome) -> ExitCode {
    ExitCode::from(outcome.unwrap_or_else(Failure::report) as u8)
}
