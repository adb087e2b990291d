//! The body of `Automaton::shortcut`, and the constants that it uses.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::literals::{array, code, doc, listed_table, number, numbers};

use crate::plan::keywords::{KEY_LEN, Keyword};
use crate::plan::run::{Run, Test};
use crate::plan::shortcuts::OneByte;
use crate::plan::words::Words;
use crate::plan::{ByteSet, Shortcuts};

/// Collects the constants of the shortcuts. Modes share those that are equal.
pub(super) struct Constants<'a> {
    pub(super) emitter: Emitter<'a>,
    items: TokenStream,
    runs: Vec<&'a Run>,
    words: Vec<&'a Words>,
    byte_tables: Vec<(Vec<usize>, Ident)>,
}

/// The shortcuts are inlined wherever `next_token` is called, which is worth their code only up to
/// these limits. What passes them shares one function.
const MAX_INLINED_MODES: usize = 8;
const MAX_INLINED_BRANCH_COST: usize = 160;

impl Emitter<'_> {
    /// The constants, and the methods of `Automaton` that use them.
    pub(super) fn shortcuts(self) -> (TokenStream, TokenStream) {
        let items = TokenStream::new();
        let mut constants =
            Constants { emitter: self, items, runs: vec![], words: vec![], byte_tables: vec![] };
        let call = quote!(<Self as rt::Automaton>::shared_shortcut(input, start, mode, is_whole));
        let first = quote!(let Some(&(mut first)) = input.get(start) else { return rt::Scan::walk(start) };);
        let (mut inlined, mut shared, mut cost) = (Vec::new(), Vec::new(), 0);
        for (mode, shortcuts) in self.lexer.plan.shortcuts.iter().enumerate() {
            let (lookups, branches) =
                (constants.lookups(shortcuts), constants.branches(&shortcuts.branches));
            cost += shortcuts.branches.cost();
            if mode >= MAX_INLINED_MODES {
                inlined.extend((mode == MAX_INLINED_MODES).then(|| (mode, call.clone())));
                shared.push((mode, quote!(#first #lookups #branches)));
            } else if cost > MAX_INLINED_BRANCH_COST {
                inlined.push((mode, quote!(#first #lookups #call)));
                shared.push((mode, quote!(#first #branches)));
            } else {
                inlined.push((mode, quote!(#first #lookups #branches)));
            }
        }
        let signature =
            quote!((input: &[u8], mut start: usize, mode: usize, is_whole: bool) -> rt::Scan);
        let shared = (!shared.is_empty()).then(|| by_mode(shared));
        let shared =
            shared.map(|body| quote!(#[inline(never)] fn shared_shortcut #signature { #body }));
        let body = by_mode(inlined);
        (constants.items, quote!(#[inline(always)] fn shortcut #signature { #body } #shared))
    }
}

/// Picks a body by mode. The last takes every other mode.
fn by_mode(mut bodies: Vec<(usize, TokenStream)>) -> TokenStream {
    let last = bodies.pop().map(|(_, body)| body);
    if bodies.is_empty() {
        return quote!(#last);
    }
    let (modes, bodies): (Vec<_>, Vec<_>) =
        bodies.into_iter().map(|(mode, body)| (number(mode), body)).unzip();
    quote!(match mode { #(#modes => { #bodies })* _ => { #last } })
}

impl<'a> Constants<'a> {
    /// Spaces, words and one-byte tokens: most tokens, for little code.
    fn lookups(&mut self, shortcuts: &'a Shortcuts) -> TokenStream {
        let spaces = shortcuts.spaces.as_ref().map(|run| self.spaces(run));
        let words: Vec<_> = shortcuts.words.iter().map(|words| self.words(words)).collect();
        let one_byte = self.one_byte(&shortcuts.one_byte);
        quote!(#spaces #(#words)* #one_byte)
    }

    fn spaces(&mut self, run: &'a Run) -> TokenStream {
        let is_space = self.membership("IS_SPACE", "is skipped", run.bytes, quote!(first));
        let run = self.run(run);
        let reload = quote! {
            let Some(&next) = input.get(start) else { return rt::Scan::walk(start) };
            first = next;
        };
        quote! {
            if #is_space {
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
        let starts_word =
            self.membership("STARTS_WORD", "starts a word", words.firsts, quote!(first));
        let (run, keywords) = (self.run(&words.run), self.keywords(words));

        let exits = (!words.exits.is_empty()).then(|| {
            let is_exit =
                self.membership("MAY_EXTEND_WORD", "may extend a word", words.exits, quote!(next));
            quote!(if input.get(end).is_some_and(|&next| #is_exit) { break 'word; })
        });
        let undecided = words.keywords.keywords().any(|keyword| keyword.rule.is_none());
        let undecided = undecided.then(|| {
            quote!(if rule == 0 {
                break 'word;
            })
        });
        let label = (exits.is_some() || undecided.is_some()).then(|| quote!('word:));
        quote! {
            if #starts_word { #label {
                let end = #run.end(input, start + 1);
                if end >= input.len() && !is_whole { return rt::Scan::walk(start); }
                #exits
                let rule = #keywords.rule(input, start, end);
                #undecided
                return rt::Scan::token(rule, start, end);
            } }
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
        let token = quote!(return rt::Scan::token(rule, start, start + 1););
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
                let Some(&next) = input.get(start + 1) else {
                    return if is_whole { rt::Scan::token(rule, start, start + 1) } else { rt::Scan::walk(start) };
                };
                if #firsts[first as usize] & #seconds[next as usize] == 0 { #token }
            }
        };
        quote! {
            let rule = #rules[first as usize] as u32;
            if rule != 0 { #token }
        }
    }

    /// A test of whether `byte` is in a set: a pattern if that is short, or else a table.
    fn membership(
        &mut self,
        name: &str,
        meaning: &str,
        bytes: ByteSet,
        byte: TokenStream,
    ) -> TokenStream {
        if bytes.ranges().len() == 1 {
            let pattern = byte_pattern(bytes);
            return quote!(::core::matches!(#byte, #pattern));
        }
        let about = format!("1 for each byte that {meaning}: {}", code(&bytes.to_string()));
        let entries = (0..=u8::MAX).map(|byte| bytes.contains(byte).into()).collect();
        let table = self.byte_table(name, &about, entries);
        quote!(#table[#byte as usize] != 0)
    }

    fn byte_table(&mut self, stem: &str, about: &str, entries: Vec<usize>) -> Ident {
        if let Some((_, name)) = self.byte_tables.iter().find(|table| table.0 == entries) {
            return name.clone();
        }
        let namesakes =
            self.byte_tables.iter().filter(|table| table.1.to_string().starts_with(stem));
        let name = numbered(stem, namesakes.count());
        self.items.extend(listed_table(&name, about, &entries));
        self.byte_tables.push((entries, name.clone()));
        name
    }

    /// The name of the constant for a run.
    pub(super) fn run(&mut self, run: &'a Run) -> Ident {
        if let Some(index) = self.runs.iter().position(|&known| known == run) {
            return numbered("RUN", index);
        }
        let name = numbered("RUN", self.runs.len());
        self.runs.push(run);
        let tests = run.tests.iter().map(|test| {
            let (kind, low, high) = match *test {
                Test::Within(low, high) => (quote!(Within), low, high),
                Test::Letters(low, high) => (quote!(Letters), low, high),
            };
            let [low, high] = [low, high].map(Literal::byte_character);
            quote!(rt::Test::#kind(#low, #high))
        });
        let doc = doc(&format!("Skips {} many bytes at a time.", code(&run.bytes.to_string())));
        let (len, kind) =
            (number(run.tests.len()), if run.tests_stop { quote!(until) } else { quote!(over) });
        self.items.extend(quote!(#doc const #name: rt::Run<#len> = rt::Run::#kind([#(#tests),*]);));
        name
    }

    /// The name of the constant for a family's keywords.
    fn keywords(&mut self, words: &'a Words) -> Ident {
        let is_same = |known: &&Words| {
            (known.rule, known.folds_case) == (words.rule, words.folds_case)
                && known.keywords == words.keywords
        };
        if let Some(index) = self.words.iter().position(is_same) {
            return numbered("KEYWORDS", index);
        }
        let [name, texts, rules] =
            ["KEYWORDS", "KEYWORD_TEXTS", "KEYWORD_RULES"].map(|s| numbered(s, self.words.len()));
        self.words.push(words);
        let (table, numbering) = (&words.keywords, &self.emitter.lexer.plan.numbering);
        let mut text_bytes = Vec::new();
        for slot in &table.slots {
            let end = text_bytes.len() + KEY_LEN;
            text_bytes.extend(slot.iter().flat_map(|keyword| &keyword.text));
            text_bytes.resize(end, 0);
        }
        let rule_of = |slot: &Option<Keyword>| {
            slot.as_ref().and_then(|k| k.rule).map_or(0, |r| numbering.of(r))
        };
        let rule_numbers = numbers(&table.slots.iter().map(rule_of).collect::<Vec<_>>());
        let [slots, buckets, text_len] =
            [table.slots.len(), table.displacements.len(), text_bytes.len()].map(number);
        let text_bytes = Literal::byte_string(&text_bytes);
        let multipliers = array(table.multipliers.map(Literal::u64_unsuffixed));
        let displacements =
            array(table.displacements.iter().map(|&shift| Literal::u16_unsuffixed(shift)));
        let (folds_case, otherwise) = (words.folds_case, self.emitter.rule_number(words.rule));
        let about = doc(&format!(
            "A perfect hash of the words that are not `{}`.",
            self.emitter.rule_name(words.rule),
        ));
        self.items.extend(quote! {
            #[doc = " The keyword in each slot, padded to 16 bytes."]
            static #texts: [u8; #text_len] = *#text_bytes;
            #[doc = " The rule of the keyword in each slot, or 0 if the table must decide."]
            static #rules: [u32; #slots] = #rule_numbers;
            #about
            const #name: rt::Keywords<#slots, #buckets> = rt::Keywords {
                folds_case: #folds_case,
                multipliers: #multipliers,
                displacements: &#displacements,
                texts: &#texts,
                rules: &#rules,
                otherwise: #otherwise,
            };
        });
        name
    }
}

fn numbered(stem: &str, index: usize) -> Ident {
    if index == 0 { format_ident!("{stem}") } else { format_ident!("{stem}_{}", index + 1) }
}

/// A pattern that matches these bytes.
pub(super) fn byte_pattern(bytes: ByteSet) -> TokenStream {
    let ranges = bytes.ranges().into_iter().map(|(low, high)| {
        let [from, to] = [low, high].map(Literal::byte_character);
        if low == high { quote!(#from) } else { quote!(#from..=#to) }
    });
    quote!(#(#ranges)|*)
}
