//! The body of `Automaton::shortcut`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::constants::Constants;
use super::literals::number;
use crate::automata::RuleId;
use crate::plan::branches::Branches;
use crate::plan::run::Run;
use crate::plan::shortcuts::OneByte;
use crate::plan::words::Words;
use crate::plan::{ByteSet, Role, Shortcuts};

/// With so few keywords, few words pass for one by their first byte and length.
const MAX_RARE_KEYWORDS: usize = 8;
/// One function of many modes is slow to compile, so the later modes share another.
const MAX_INLINED_MODES: usize = 8;

impl Emitter<'_> {
    /// The constants, and the methods of `Automaton` that use them.
    pub(super) fn shortcuts(self) -> (TokenStream, TokenStream) {
        let mut constants = Constants::new(self);
        let bodies = self.lexer.plan.shortcuts.iter().map(|shortcuts| {
            let (lookups, branches) =
                (constants.lookups(shortcuts), constants.branches(&shortcuts.branches));
            quote!(#lookups #branches)
        });
        let mut inlined: Vec<_> = bodies.map(|body| (Vec::new(), body)).collect();
        for (mode, &place) in self.lexer.plan.shortcuts_of_mode.iter().enumerate() {
            inlined[place].0.push(number(mode));
        }
        let signature = quote!((input: &[u8], mut start: usize, mode: usize, is_whole: bool, keeps_trivia: bool) -> rt::Scan);
        let first = load_first();
        let first = quote!(let len = input.len(); let mut first; #first);
        let shared = (inlined.len() > MAX_INLINED_MODES).then(|| {
            let body = by_mode(inlined.split_off(MAX_INLINED_MODES));
            let call = quote!(<Self as rt::Automaton>::shared_shortcut(
                input,
                start,
                mode,
                is_whole,
                keeps_trivia
            ));
            inlined.push((Vec::new(), call));
            quote!(#[inline(never)] fn shared_shortcut #signature { #first #body })
        });
        let body = by_mode(inlined);
        let methods = quote!(#[inline(always)] fn shortcut #signature { #first #body } #shared);
        (constants.into_items(), methods)
    }

    /// The runtime's `Found` for a match of this rule.
    pub(super) fn found(self, rule: RuleId) -> TokenStream {
        let number = self.rule_number(rule);
        match self.lexer.plan.numbering.role(rule) {
            Role::Plain => quote!(rt::Found::Plain(#number)),
            Role::Skip => quote!(rt::Found::Skip),
            Role::Trivia | Role::Action => quote!(rt::Found::Action(#number)),
        }
    }
}

/// Returns what was found from `start` to `end`.
pub(super) fn scan(found: TokenStream, end: TokenStream) -> TokenStream {
    quote!(return rt::Scan(#found, start, #end))
}

pub(super) fn nothing() -> TokenStream {
    scan(quote!(rt::Found::Nothing), quote!(start))
}

fn load_first() -> TokenStream {
    let nothing = nothing();
    quote! {
        if start >= len { rt::cold_path(); #nothing; }
        first = input[start];
    }
}

/// Picks a body by the modes that go with it. The last takes every other mode.
fn by_mode(mut bodies: Vec<(Vec<Literal>, TokenStream)>) -> TokenStream {
    let last = bodies.pop().map(|(_, body)| body);
    if bodies.is_empty() {
        return quote!(#last);
    }
    let arms = bodies.into_iter().map(|(modes, body)| quote!(#(#modes)|* => { #body }));
    quote!(match mode { #(#arms)* _ => { #last } })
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
        let is_space = self.membership(run.bytes, quote!(first));
        let run = self.run(run);
        let reload = load_first();
        // A partial lexer of logos stops before the spaces at its end, as the table does.
        let nothing = nothing();
        let if_partial = self
            .emitter
            .lexer
            .spec
            .follows_logos()
            .then(|| quote!(if !is_whole { rt::cold_path(); #nothing; }));
        let if_kept =
            kept.map(|it| self.branches(it)).map(|code| quote!(if keeps_trivia { #code }));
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
        let (run, nothing) = (self.run(&words.run), nothing());
        let exits = (!words.exits.is_empty()).then(|| {
            let is_exit = self.membership(words.exits, quote!(input[end]));
            quote!(else if #is_exit { rt::cold_path(); break 'word; })
        });
        let is_undecided = words.keywords.keywords().any(|keyword| keyword.rule.is_none());
        let label = (exits.is_some() || is_undecided).then(|| quote!('word:));
        let verdict = self.verdict(words, is_undecided);
        quote! {
            if #starts_word { #label {
                let end = #run.end(input, start + 1);
                if end >= len { rt::cold_path(); if !is_whole { #nothing; } } #exits
                #verdict;
            } }
        }
    }

    /// Returns the word from `start` to `end` as an identifier or as a keyword.
    fn verdict(&mut self, words: &'a Words, is_undecided: bool) -> TokenStream {
        let identifier = scan(self.emitter.found(words.rule), quote!(end));
        let keyword_count = words.keywords.keywords().count();
        if keyword_count == 0 {
            return identifier;
        }
        let is_plain = |rule| self.emitter.lexer.plan.numbering.role(rule) == Role::Plain;
        let found = if words.keywords.keywords().filter_map(|keyword| keyword.rule).all(is_plain) {
            quote!(rt::Found::Plain(rule))
        } else {
            quote!(rt::Found::of::<Self>(rule))
        };
        let otherwise = if is_plain(words.rule) {
            let number = self.emitter.rule_number(words.rule);
            quote!(let rule = rt::select_unpredictable(is_keyword, rule, #number);)
        } else {
            quote!(if !is_keyword { #identifier; })
        };
        let undecided = is_undecided.then(|| {
            quote!(if rule == 0 {
                break 'word;
            })
        });
        let (keywords, keyword, nothing) =
            (self.keywords(words), scan(found, quote!(end)), nothing());
        // An identifier with an action needs a branch anyway, and this one is settled sooner.
        let filter = (!is_plain(words.rule) || keyword_count <= MAX_RARE_KEYWORDS).then(|| {
            let about = "For each first byte, a bit for each length that a keyword has, modulo 16.";
            let lengths = words.keywords.lengths_by_first(words.folds_case);
            let lengths = self.byte_table("LENGTHS", about, lengths.map(usize::from).into());
            quote!(if #lengths[first as usize] as u32 >> ((end - start) % 16) & 1 == 0 { #identifier; })
        });
        quote! {
            #filter
            let Some((is_keyword, rule)) = #keywords.find(input, start, end) else { #nothing };
            #otherwise
            #undecided
            #keyword
        }
    }

    fn one_byte(&mut self, one_byte: &OneByte) -> TokenStream {
        if one_byte.rules.is_empty() {
            return TokenStream::new();
        }
        let mut rules = vec![0; 0x100];
        for &(byte, rule) in &one_byte.rules {
            rules[usize::from(byte)] = self.emitter.lexer.plan.numbering.of(rule);
        }
        let rules =
            self.byte_table("ONE_BYTE", "The rule of each byte that is a token, or 0.", rules);
        let token = scan(quote!(rt::Found::Plain(rule)), quote!(start + 1));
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
            let firsts = self.byte_table("LONGER_FIRST", about, bits(|pair| pair.0));
            let seconds =
                self.byte_table("LONGER_SECOND", "See `LONGER_FIRST`.", bits(|pair| pair.1));
            quote! {
                if start + 1 < len && #firsts[first as usize] & #seconds[input[start + 1] as usize] == 0 {
                    #token;
                }
            }
        };
        // Told the whole range, the optimiser drops the check in `plain_token`.
        let last_plain = number(self.emitter.lexer.plan.numbering.last_plain);
        quote! {
            let rule = #rules[first as usize] as u32;
            if let 1..=#last_plain = rule { #token; }
        }
    }
}
