//! Parsers that take their tokens from lexgen.
