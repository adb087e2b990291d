//! The tables and constants that the shortcuts use, each under a name.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::literals::{array, byte_string, code, doc, listed_table, number, numbers};
use crate::plan::ByteSet;
use crate::plan::keywords::{KEY_LEN, Keyword};
use crate::plan::run::{Run, Test};
use crate::plan::words::Words;

/// Collects the constants of the shortcuts. Modes share those that are equal.
pub(super) struct Constants<'a> {
    pub(super) emitter: Emitter<'a>,
    items: TokenStream,
    runs: Vec<&'a Run>,
    words: Vec<&'a Words>,
    byte_tables: Vec<(Vec<usize>, Ident)>,
    sets: Vec<ByteSet>,
}

impl<'a> Constants<'a> {
    pub(super) fn new(emitter: Emitter<'a>) -> Self {
        let items = TokenStream::new();
        Self { emitter, items, runs: vec![], words: vec![], byte_tables: vec![], sets: vec![] }
    }

    /// The definitions of all that were named.
    pub(super) fn into_items(self) -> TokenStream {
        let (sets, items) = (self.set_tables(), self.items);
        quote!(#items #sets)
    }

    /// A test of whether `byte` is in a set: a pattern if that is short, or else a table.
    pub(super) fn membership(&mut self, bytes: ByteSet, byte: TokenStream) -> TokenStream {
        if bytes.ranges().len() == 1 {
            let pattern = byte_pattern(bytes);
            return quote!(::core::matches!(#byte, #pattern));
        }
        let (table, bit) = self.set(bytes);
        quote!(#table[#byte as usize] & #bit != 0)
    }

    /// The table and the bit that stand for a set.
    fn set(&mut self, bytes: ByteSet) -> (Ident, Literal) {
        let index = self.sets.iter().position(|&known| known == bytes).unwrap_or_else(|| {
            self.sets.push(bytes);
            self.sets.len() - 1
        });
        (numbered("BYTE_SETS", index / 8), number(1 << (index % 8)))
    }

    fn set_tables(&self) -> TokenStream {
        let table = |(index, sets): (usize, &[ByteSet])| {
            let mut about =
                "For each byte, a bit for each of these sets that holds it.\n\n".to_owned();
            let mut entries = [0; 0x100];
            for (place, set) in sets.iter().enumerate() {
                about += &format!("- {}: {}\n", 1 << place, code(&set.to_string()));
                set.iter().for_each(|byte| entries[usize::from(byte)] |= 1 << place);
            }
            listed_table(&numbered("BYTE_SETS", index), &about, &entries)
        };
        self.sets.chunks(8).enumerate().map(table).collect()
    }

    /// The name of a table with an entry for each byte.
    pub(super) fn byte_table(&mut self, stem: &str, about: &str, entries: Vec<usize>) -> Ident {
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
        let (len, tests_stop, (table, bit)) =
            (number(run.tests.len()), run.tests_stop, self.set(run.bytes));
        self.items.extend(quote! {
            #doc
            const #name: rt::Run<#len> =
                rt::Run { table: &#table, bit: #bit, tests: [#(#tests),*], tests_stop: #tests_stop };
        });
        name
    }

    /// The name of the constant for a family's keywords.
    pub(super) fn keywords(&mut self, words: &'a Words) -> Ident {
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
        let text_bytes = byte_string(&text_bytes);
        let multiplier = Literal::u64_unsuffixed(table.multiplier);
        let displacements =
            array(table.displacements.iter().map(|&shift| Literal::u16_unsuffixed(shift)));
        let folds_case = words.folds_case;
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
                multiplier: #multiplier,
                displacements: &#displacements,
                texts: rt::arrays(&#texts),
                rules: &#rules,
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
