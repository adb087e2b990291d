//! Works out the items that a lexer must yield for a whole input.
//!
//! [`Matcher`] finds each match. This module applies what the manual says of modes, payloads, trivia, layout
//! and errors to those matches, in the plainest way and with no thought for speed.

use std::ops::Range;

use crate::blocks::Blocks;
use crate::closing;
use crate::parts::{digest_of_groups, unescape};
use crate::results::{Fault, Item, Kind, Lengthened, Lexed, Search, Start, digest, note_call};
use crate::{Action, Duty, Input, MAX_MODE_DEPTH, Match, Matcher, ModeChange, Previous, Rule};

/// Lexes all the input.
pub fn lex(matcher: &mut Matcher, input: &[u8], start: Start) -> Lexed {
    let spec = matcher.spec;
    let blocks = spec.has_layout.then(|| Blocks::new(input, start.offset, spec.has_reset()));
    matcher.previous = Previous::Start;
    let mut run = Run {
        matcher,
        kind: spec.input,
        input,
        mode: start.mode,
        pushed: Vec::new(),
        blocks,
        escape: None,
        lengthened_to: None,
        lexed: Lexed::default(),
    };
    let mut at = start.offset;
    while at < input.len() {
        let found = run.matcher.longest(run.mode, input, at);
        let mut search = run.search(found, at);
        if !run.settle_line(found, at) {
            at = run.take(found, at);
            search.lengthened = found.and_then(|found| run.lengthening(&spec.rules[found.rule]));
        }
        search.item_count = run.lexed.items.len();
        run.lexed.searches.push(search);
    }
    while let Some(found) = run.matcher.at_end(run.mode, input) {
        let depth = run.pushed.len();
        run.take(Some(found), at);
        // A rule that can be empty only at the end of the input has one chance, even if it pops.
        if run.pushed.len() >= depth || !spec.rules[found.rule].pops_on_empty {
            break;
        }
    }
    let unclosed = run.pushed.pop().map(|(_, opener)| run.error(Fault::UnclosedMode, opener));
    let opener = run.blocks.as_mut().and_then(Blocks::reset);
    let unclosed = [unclosed, opener.map(|opener| run.error(Fault::UnclosedBracket, opener))];
    let newline = run.newline_rule();
    let closing = run
        .blocks
        .zip(newline)
        .into_iter()
        .flat_map(|(blocks, rule)| blocks.finish(Kind::Token(rule, 0)));
    let last =
        unclosed.into_iter().flatten().chain(closing).chain(spec.has_eof.then_some(Kind::Eof));
    run.lexed.items.extend(last.map(|kind| Item { kind, span: at..at }));
    run.lexed
}

/// The state of one call of [`lex`].
struct Run<'a, 's> {
    matcher: &'a mut Matcher<'s>,
    kind: Input,
    input: &'a [u8],
    mode: usize,
    /// The modes to return to, each with the token that left it.
    pushed: Vec<(usize, Range<usize>)>,
    blocks: Option<Blocks<'a>>,
    /// The bad escape that the current error points to.
    escape: Option<Range<usize>>,
    /// Where the closer of the current token ends, or the text that its `extend` takes, unless it is unclosed.
    lengthened_to: Option<usize>,
    lexed: Lexed,
}

impl Run<'_, '_> {
    fn error(&self, fault: Fault, span: Range<usize>) -> Kind {
        if self.matcher.spec.has_fallback { Kind::Fallback } else { Kind::Error(fault, span) }
    }

    fn newline_rule(&self) -> Option<usize> {
        self.matcher.spec.rules.iter().position(|rule| rule.duty == Some(Duty::Newline))
    }

    /// The record of a search at `at`, before anything has been done with its match.
    fn search(&self, found: Option<Match>, at: usize) -> Search {
        Search {
            start: Start { mode: self.mode, offset: at },
            previous: self.matcher.previous,
            found,
            lengthened: None,
            margin_end: self.blocks.as_ref().and_then(Blocks::margin_end),
            item_count: self.lexed.items.len(),
        }
    }

    /// What became of the match of this rule that has just been taken.
    fn lengthening(&self, rule: &Rule) -> Option<Lengthened> {
        rule.goes_past_match().then_some(match self.lengthened_to {
            None => Lengthened::Unclosed,
            Some(end) if rule.escape.or(rule.closer_followed_by).is_some() => Lengthened::Near(end),
            Some(end) if rule.is_extended || rule.own_line.is_some() => Lengthened::Before(end),
            Some(end) => Lengthened::Through(end),
        })
    }

    /// Yields the tokens and errors that `layout` puts before a match. Returns whether that has
    /// changed the previous token, in which case the caller must search again.
    fn settle_line(&mut self, found: Option<Match>, at: usize) -> bool {
        let is_blank = |found: Match| {
            let rule = &self.matcher.spec.rules[found.rule];
            rule.action == Action::Skip || rule.is_trivia || rule.duty == Some(Duty::Newline)
        };
        let Some(blocks) = &mut self.blocks else { return false };
        if let Some(found) = found.filter(|&found| is_blank(found)) {
            blocks.blank(at..found.end);
            return false;
        }
        if found.is_some_and(|found| found.end == at) {
            return false;
        }
        let duty = found.and_then(|found| self.matcher.spec.rules[found.rule].duty);
        // The line end that a reset yields may change what matches here, so the margin waits for that search.
        duty == Some(Duty::Reset) && self.reset_brackets(at) || self.settle_margin(at)
    }

    /// Ends the line before, if `at` starts a line inside brackets. Returns whether it did.
    fn reset_brackets(&mut self, at: usize) -> bool {
        let newline = self.newline_rule().expect("layout has a line end");
        let blocks = self.blocks.as_mut().expect("only layout resets");
        if !blocks.is_at_margin() {
            return false;
        }
        let Some(opener) = blocks.reset() else { return false };
        blocks.end_line();
        let kinds = [self.error(Fault::UnclosedBracket, opener), Kind::Token(newline, 0)];
        self.lexed.items.extend(kinds.map(|kind| Item { kind, span: at..at }));
        self.matcher.previous = Previous::Token(newline);
        true
    }

    /// Yields what comes of a line's margin. Returns whether that was any token.
    fn settle_margin(&mut self, at: usize) -> bool {
        let blocks = self.blocks.as_mut().expect("only layout has margins");
        match blocks.before_content() {
            Ok(markers) if markers.is_empty() => false,
            Ok(markers) => {
                self.lexed
                    .items
                    .extend(markers.into_iter().map(|kind| Item { kind, span: at..at }));
                self.matcher.previous = Previous::Marker;
                true
            }
            Err(margin) => {
                let fault = if blocks.extends(margin.clone()) {
                    Fault::IndentTooDeep
                } else {
                    Fault::BadIndent
                };
                self.lexed.items.push(Item { kind: self.error(fault, margin), span: at..at });
                false
            }
        }
    }

    /// Yields the item for a match, or for the lack of one, and returns where it ends.
    fn take(&mut self, found: Option<Match>, at: usize) -> usize {
        let spec = self.matcher.spec;
        let input = self.input;
        let mut span = at..at;
        let outcome = match found {
            Some(Match { rule, end }) => {
                let Rule { action, change, is_trivia, .. } = spec.rules[rule];
                span.end = end;
                let is_left_out = is_trivia && !spec.keeps_trivia;
                // The payload of trivia that is left out is never parsed, so it cannot be an error.
                let is_parsed = matches!(action, Action::Parse | Action::Hex | Action::Unescape);
                let action = if is_left_out && is_parsed { Action::Skip } else { action };
                self.lengthened_to = None;
                let lengthened =
                    self.close(rule, &mut span).and_then(|()| self.extend(rule, &mut span));
                let depth = self.pushed.len();
                let mut payload = lengthened.and_then(|()| {
                    let changed = self.change_mode(change, &span);
                    // The action runs even if the mode could not be changed, but its result is lost.
                    let payload = self.act(Match { rule, end }, action, &mut span);
                    changed.inspect_err(|_| self.escape = None).and(payload)
                });
                if spec.rules[rule].pops_on_empty && span.is_empty() && self.pushed.len() >= depth {
                    span.end = self.kind.unit_at(input, at).map_or(at, |(_, end)| end);
                    payload = payload.and(Err(Fault::NoProgress));
                }
                let outcome = payload.map(|payload| match payload {
                    Some(value) if !is_left_out => self.token(rule, value, span.clone()),
                    _ => None,
                });
                if spec.rules[rule].mark.is_some() {
                    self.matcher.previous = Previous::Mark(rule);
                }
                outcome
            }
            None => {
                let stop = self.matcher.viable_end(self.mode, input, at);
                span.end = stop.max(self.kind.unit_at(input, at).map_or(at, |(_, end)| end));
                Err(if stop == input.len() { Fault::UnexpectedEnd } else { Fault::UnexpectedChar })
            }
        };
        let end = span.end;
        let kind = outcome.unwrap_or_else(|fault| {
            if end > at {
                self.blocks.iter_mut().for_each(Blocks::error);
            }
            let place = self.escape.take().unwrap_or(span.clone());
            Some(self.error(fault, place))
        });
        self.lexed.items.extend(kind.map(|kind| Item { kind, span }));
        end
    }

    /// Tells `layout` and `after` of a token, and returns what the lexer yields for it, if anything.
    fn token(&mut self, rule: usize, value: u64, span: Range<usize>) -> Option<Kind> {
        let spec = self.matcher.spec;
        let Rule { is_trivia, duty, .. } = spec.rules[rule];
        if !is_trivia {
            if self.blocks.as_mut().is_some_and(|blocks| !blocks.token(duty, span)) {
                return spec.keeps_trivia.then_some(Kind::Ignored);
            }
            self.matcher.previous = Previous::Token(rule);
        }
        Some(Kind::Token(rule, value))
    }

    /// Applies a rule's `until`.
    fn close(&mut self, rule: usize, span: &mut Range<usize>) -> Result<(), Fault> {
        let Rule { until: Some(_), is_exclusive, or_end, .. } = self.matcher.spec.rules[rule]
        else {
            return Ok(());
        };
        let found = Match { rule, end: span.end };
        let Some(closer) = closing::closer(self.matcher, self.input, span.start, found) else {
            span.end = self.input.len();
            return if or_end { Ok(()) } else { Err(Fault::UnexpectedEnd) };
        };
        span.end = if is_exclusive { closer.start } else { closer.end };
        self.lengthened_to = Some(closer.end);
        Ok(())
    }

    /// Applies a rule's `extend`.
    fn extend(&mut self, rule: usize, span: &mut Range<usize>) -> Result<(), Fault> {
        if !self.matcher.spec.rules[rule].is_extended {
            return Ok(());
        }
        let space = (span.end..self.input.len()).find(|&at| self.input[at] == b' ');
        span.end = space.map_or(self.input.len(), |at| at + 1);
        self.lengthened_to = space.map(|at| at + 1);
        space.map(drop).ok_or(Fault::UnexpectedEnd)
    }

    fn change_mode(
        &mut self,
        change: Option<ModeChange>,
        span: &Range<usize>,
    ) -> Result<(), Fault> {
        self.mode = match change {
            None => self.mode,
            Some(ModeChange::Switch(mode)) => mode,
            Some(ModeChange::Pop) => self.pushed.pop().ok_or(Fault::NothingToPop)?.0,
            Some(ModeChange::PopTo(mode)) if mode == self.mode => mode,
            Some(ModeChange::PopTo(mode)) => {
                let nearest = self.pushed.iter().rposition(|(outer, _)| *outer == mode);
                self.pushed.truncate(nearest.ok_or(Fault::NothingToPop)?);
                mode
            }
            Some(ModeChange::Push(_)) if self.pushed.len() == MAX_MODE_DEPTH => {
                return Err(Fault::ModeTooDeep);
            }
            Some(ModeChange::Push(mode)) => {
                self.pushed.push((self.mode, span.clone()));
                mode
            }
        };
        Ok(())
    }

    /// The payload of the token, or `None` to skip.
    fn act(
        &mut self,
        found: Match,
        action: Action,
        span: &mut Range<usize>,
    ) -> Result<Option<u64>, Fault> {
        use Action::*;
        let input = self.input;
        let text = &self.input[span.clone()];
        // Groups lie in the match, and not in what `until` and `extend` add. They never go past the token.
        let matched = span.start..found.end;
        if action.has_callback() {
            note_call(&mut self.lexed.calls, span.clone());
        }
        match action {
            Skip => return Ok(None),
            Reject => return Err(Fault::BadValue),
            SkipEven if text.len() % 2 == 0 => return Ok(None),
            RefuseThree if text.len() == 3 => return Err(Fault::BadValue),
            Plain | SkipEven | RefuseThree => {}
            Borrow => return Ok(Some(digest(text))),
            Parse => {
                let number =
                    std::str::from_utf8(text).ok().and_then(|text| text.parse::<u16>().ok());
                return number.map(|number| Some(number.into())).ok_or(Fault::BadValue);
            }
            Groups => {
                let groups = self.matcher.groups(found.rule, input, matched, ["a", "b"]);
                let texts = groups.expect("it has matched").map(|group| {
                    group.map(|at| &input[at.start.min(span.end)..at.end.min(span.end)])
                });
                return Ok(Some(digest_of_groups(texts)));
            }
            Hex => {
                let digits = String::from_utf8_lossy(&input[matched][1..]).replace('_', "");
                let number = u16::from_str_radix(&digits, 16);
                return number.map(|number| Some(number.into())).map_err(|_| Fault::BadValue);
            }
            Unescape => {
                let value = unescape(&input[matched.start + 1..matched.end - 1]);
                self.escape =
                    value.as_ref().err().map(|at| span.start + 1 + at..span.start + 3 + at);
                return value.map(|value| Some(digest(value))).map_err(|_| Fault::BadValue);
            }
            Bump => {
                self.lexed.before_read_ahead.get_or_insert(self.lexed.items.len());
                let wanted = span.end + 1;
                span.end = self.kind.unit_at(input, span.end).map_or(span.end, |(_, end)| end);
                if span.end != wanted {
                    return Err(Fault::BadOffset);
                }
            }
            PushAgain => self.change_mode(Some(ModeChange::Push(self.mode)), span)?,
            Unread if text.is_empty() => return Err(Fault::BadOffset),
            Unread => {
                let end = self.kind.step_back(input, span.end).filter(|&end| end > span.start);
                span.end = end.ok_or(Fault::NoProgress)?;
            }
        }
        Ok(Some(0))
    }
}
