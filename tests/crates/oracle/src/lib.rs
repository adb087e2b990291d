//! Random specs, and a naive lexer to hold them against.
