//! A SQL lexer.
