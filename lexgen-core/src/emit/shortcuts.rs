//! Emits `Automaton::__shortcut`, the code that finds most matches without walking the table.
//!
//! For each set of starts it tests the first byte in this order: spaces, words, one-byte tokens, and then
//! the branches for the other tokens. Each step returns a match, or falls through to the next. What none
//! of them decides is returned as `Found::Nothing`, and the runtime walks the table.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::constants::{Constants, by_mode, modes_pattern};
use super::literals::number;
use crate::automata::RuleId;
use crate::plan::branches::Branches;
use crate::plan::one_byte::OneByte;
use crate::plan::run::Run;
use crate::plan::words::Words;
use crate::plan::{ByteSet, Role, Shortcuts};

/// With at most this many keywords, a test of the first byte and the length rules out most words.
const MAX_RARE_KEYWORDS: usize = 8;
/// One function for many sets of starts is slow to compile, so the later sets share another.
const MAX_INLINED_SETS: usize = 8;

impl Emitter<'_> {
    /// The constants, and the methods of `Automaton` that use them.
    pub(super) fn shortcuts(self) -> (TokenStream, TokenStream) {
        let mut constants = Constants::new(self);
        let body = |shortcuts| {
            constants.enter(shortcuts);
            let lookups = constants.lookups(shortcuts);
            let branches = constants.branches(&shortcuts.branches);
            (modes_pattern(shortcuts.starts.values().iter().flatten()), quote!(#lookups #branches))
        };
        let mut inlined = Vec::from_iter(self.lexer.plan.shortcuts.iter().map(body));
        let signature = quote!((input: &[u8], mut start: usize, mode: usize, settings: &__rt::Settings) -> __rt::Scan);
        let first = load_first();
        let first = quote!(let len = input.len(); let mut first; #first);
        let shared = (inlined.len() > MAX_INLINED_SETS).then(|| {
            let body = by_mode(inlined.split_off(MAX_INLINED_SETS));
            let call =
                quote!(<Self as __rt::Automaton>::__shared_shortcut(input, start, mode, settings));
            inlined.push((quote!(_), call));
            quote!(#[inline(never)] fn __shared_shortcut #signature { #first #body })
        });
        let body = by_mode(inlined);
        let methods = quote!(#[inline(always)] fn __shortcut #signature { #first #body } #shared);
        (constants.into_items(), methods)
    }

    /// The first rule that does just what this one does after its match. An identifier often has
    /// another rule in some starts only to outrank the keywords, and the code need not tell those apart.
    fn first_alike(self, id: RuleId) -> RuleId {
        let rules = &self.lexer.spec.rules;
        let only_makes_token =
            |index: usize| !rules[index].has_own_code() && !rules[index].is_broken;
        let is_alike = |&index: &usize| {
            let [rule, own] = [&rules[index], &rules[id.index()]];
            rule.target == own.target && rule.mark == own.mark && only_makes_token(index)
        };
        match (0..id.index()).find(is_alike) {
            Some(first) if only_makes_token(id.index()) => RuleId::new(first),
            _ => id,
        }
    }

    /// The runtime's `Found` for a match of this rule.
    pub(super) fn found(self, rule: RuleId) -> TokenStream {
        let number = self.rule_number(rule);
        match self.lexer.plan.numbering.role(rule) {
            Role::Plain => quote!(__rt::Found::Plain(#number)),
            Role::ChangesMode => quote!(__rt::Found::ChangesMode(#number)),
            Role::Skip => quote!(__rt::Found::Skip),
            Role::Trivia | Role::Action => quote!(__rt::Found::Action(#number)),
        }
    }
}

/// Returns what was found from `start` to `end`.
pub(super) fn scan(found: TokenStream, end: TokenStream) -> TokenStream {
    quote!(return __rt::Scan(#found, start, #end))
}

pub(super) fn nothing() -> TokenStream {
    scan(quote!(__rt::Found::Nothing), quote!(start))
}

fn load_first() -> TokenStream {
    let nothing = nothing();
    quote! {
        if start >= len { __rt::cold_path(); #nothing; }
        first = input[start];
    }
}

impl<'a> Constants<'a> {
    /// Spaces, words and one-byte tokens: most tokens, for little code.
    fn lookups(&mut self, shortcuts: &'a Shortcuts) -> TokenStream {
        let spaces =
            shortcuts.spaces.as_ref().map(|run| self.spaces(run, shortcuts.kept_spaces.as_ref()));
        let words: Vec<_> = shortcuts.words.iter().map(|words| self.words(words)).collect();
        let one_byte = self.one_byte(&shortcuts.one_byte);
        quote!(#spaces #(#words)* #one_byte)
    }

    fn spaces(&mut self, run: &'a Run, kept: Option<&'a Branches>) -> TokenStream {
        let mut is_space = self.membership(run.bytes, quote!(first));
        if run.bytes.ranges().len() > 1 && run.bytes.iter().all(|byte| byte <= b' ') {
            // This branch often mispredicts, and a comparison settles it sooner than a lookup.
            is_space = quote!(first <= b' ' && #is_space);
        }
        let run = self.run(run);
        let reload = load_first();
        // The table walk stops before the spaces at the end of a partial text, so this leaves them to it.
        let nothing = nothing();
        let if_partial = self
            .emitter
            .lexer
            .spec
            .options
            .conventions
            .stops_before_last_spaces
            .then(|| quote!(if !settings.is_whole() { __rt::cold_path(); #nothing; }));
        let if_kept = kept
            .map(|it| self.branches(it))
            .map(|code| quote!(if settings.keeps_trivia() { #code }));
        quote! {
            if #is_space {
                #if_kept
                #if_partial
                start += 1;
                #reload
                if #is_space {
                    start = #run.end(input, start + 1);
                    #reload
                }
            }
        }
    }

    fn words(&mut self, words: &'a Words) -> TokenStream {
        let starts_word = self.membership(words.firsts, quote!(first));
        let run = self.run(&words.run);
        let nothing = nothing();
        let exits = (!words.exits.is_empty()).then(|| {
            let is_exit = self.membership(words.exits, quote!(input[end]));
            quote!(else if #is_exit { __rt::cold_path(); break 'word; })
        });
        let is_undecided = words.keywords.keywords().any(|it| it.rule.values().contains(&None));
        let label = (exits.is_some() || is_undecided).then(|| quote!('word:));
        let verdict = self.verdict(words, is_undecided);
        quote! {
            if #starts_word { #label {
                let end = #run.end(input, start + 1);
                if end >= len { __rt::cold_path(); if !settings.is_whole() { #nothing; } } #exits
                #verdict;
            } }
        }
    }

    /// Returns the word from `start` to `end` as an identifier or as a keyword.
    fn verdict(&mut self, words: &'a Words, is_undecided: bool) -> TokenStream {
        let emitter = self.emitter;
        let rules = words.rule.map(|&rule| emitter.first_alike(rule));
        let identifier = self.by_start(&rules, |&rule| scan(emitter.found(rule), quote!(end)));
        let keyword_count = words.keywords.keywords().count();
        if keyword_count == 0 {
            return identifier;
        }
        let is_plain = |&rule: &RuleId| emitter.lexer.plan.numbering.role(rule) == Role::Plain;
        let mut keyword_rules = words.keywords.keywords().flat_map(|it| it.rule.values()).flatten();
        let found = if keyword_rules.all(is_plain) {
            quote!(__rt::Found::Plain(rule))
        } else {
            quote!(__rt::Found::of::<Self>(rule))
        };
        let plain_identifier = rules.constant().filter(|rule| is_plain(rule));
        let (keywords, rule_table) = self.keywords(words);
        let rule = quote!(#rule_table[slot] as u32);
        let otherwise = match plain_identifier.map(|&rule| emitter.rule_number(rule)) {
            Some(number) => {
                quote!(let rule = __rt::select_unpredictable(is_keyword, #rule, #number);)
            }
            None => quote!(if !is_keyword { #identifier; } let rule = #rule;),
        };
        let undecided = is_undecided.then(|| {
            quote!(if rule == 0 {
                break 'word;
            })
        });
        let keyword = scan(found, quote!(end));
        let nothing = nothing();
        // An identifier with an action needs a branch anyway, and this one is settled sooner.
        let filter = (plain_identifier.is_none() || keyword_count <= MAX_RARE_KEYWORDS).then(|| {
            let about = "For each first byte, a bit for each length that a keyword has, modulo 16.";
            let lengths = words.keywords.lengths_by_first(words.folds_case);
            let lengths = self.table("LENGTHS", about, lengths.map(usize::from).into());
            quote!(if #lengths[first as usize] as u32 >> ((end - start) % 16) & 1 == 0 { #identifier; })
        });
        quote! {
            #filter
            let __rt::Some((is_keyword, slot)) = #keywords.find(input, start, end) else { #nothing };
            #otherwise
            #undecided
            #keyword
        }
    }

    fn one_byte(&mut self, one_byte: &OneByte) -> TokenStream {
        if one_byte.is_empty() {
            return TokenStream::new();
        }
        let numbering = &self.emitter.lexer.plan.numbering;
        let mut all_rules = one_byte.rules.values().iter().flatten();
        let (found, last_rule) = if all_rules.all(|it| numbering.role(it.1) == Role::Plain) {
            (quote!(__rt::Found::Plain(rule)), numbering.last_plain)
        } else {
            (quote!(__rt::Found::of::<Self>(rule)), numbering.last_fieldless)
        };
        let token = scan(found, quote!(start + 1));
        let token = if one_byte.longer.is_empty() {
            token
        } else {
            let bits = |side: fn(&(ByteSet, ByteSet)) -> ByteSet| {
                let pairs = || one_byte.longer.iter().map(side).enumerate();
                let bits_of =
                    |byte| pairs().map(|(bit, set)| usize::from(set.contains(byte)) << bit).sum();
                (0..=u8::MAX).map(bits_of).collect()
            };
            let about = "A byte of `ONE_BYTE` may start a longer token if its entry here shares a bit\n\
                         with the next byte's in `LONGER_SECOND`.";
            let firsts = self.table("LONGER_FIRST", about, bits(|pair| pair.0));
            let seconds = self.table("LONGER_SECOND", "See `LONGER_FIRST`.", bits(|pair| pair.1));
            quote! {
                if start + 1 < len && #firsts[first as usize] & #seconds[input[start + 1] as usize] == 0 {
                    #token;
                }
            }
        };
        // Told the whole range, the optimiser drops the check in `__plain_token`.
        let last_rule = number(last_rule);
        self.with_rule_of_byte(one_byte, quote!(if let 1..=#last_rule = rule { #token; }))
    }

    /// Wraps `code` so that it runs with `rule` set to the first byte's rule, or 0 if there is none.
    /// The code may be skipped for a byte that is a token in no start.
    fn with_rule_of_byte(&mut self, one_byte: &OneByte, code: TokenStream) -> TokenStream {
        let numbering = &self.emitter.lexer.plan.numbering;
        let row = |rules: &[(u8, RuleId)], bytes: ByteSet| {
            let rule_of = |byte| rules.iter().find(|it| it.0 == byte);
            Vec::from_iter(
                bytes.iter().map(|byte| rule_of(byte).map_or(0, |it| numbering.of(it.1))),
            )
        };
        if let Some(rules) = one_byte.rules.constant() {
            let about = "The rule of each byte that is a token, or 0.";
            let rules = self.table("ONE_BYTE", about, row(rules, !ByteSet::default()));
            return quote!(let rule = #rules[first as usize] as u32; #code);
        }
        // A row for each start would be large, and the branch on it would wait for the previous token.
        let bytes = ByteSet::from_iter(one_byte.rules.values().iter().flatten().map(|it| it.0));
        let mut slots = vec![bytes.len(); 0x100];
        bytes.iter().enumerate().for_each(|(slot, byte)| slots[usize::from(byte)] = slot);
        let about = "For each byte that is a token in some start, its column in `ONE_BYTE`.";
        let slots = self.table("ONE_BYTE_COLUMNS", about, slots);
        let rows = one_byte.rules.map(|rules| row(rules, bytes));
        let rules = self.table_by_start("ONE_BYTE", "The rule of each such byte, or 0.", &rows);
        let slot_count = number(bytes.len());
        quote! {
            let slot = #slots[first as usize] as usize;
            if slot < #slot_count {
                let rule = #rules[slot] as u32;
                #code
            }
        }
    }
}
