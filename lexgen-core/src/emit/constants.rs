//! Names and defines the tables and constants that the shortcuts use.
//!
//! The code that writes a shortcut asks [`Constants`] for a byte set, a run, a table or a keyword hash, and
//! gets back a name. Equal constants are defined once. At the end, `into_items` yields all the definitions.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::literals::{array, byte_string, code, doc, listed_table, number, numbers};
use crate::automata::ModeId;
use crate::automata::sorting::{ascending, sort_and_dedup};
use crate::plan::keywords::KEY_LEN;
use crate::plan::run::{Run, Test};
use crate::plan::words::Words;
use crate::plan::{ByStart, ByteSet, Member, Shortcuts, Width};

/// Collects the constants of the shortcuts. All the sets of starts share them.
pub(super) struct Constants<'a> {
    pub(super) emitter: Emitter<'a>,
    /// The starts of the shortcuts that are being written.
    starts: &'a [Vec<ModeId>],
    items: TokenStream,
    runs: Vec<&'a Run>,
    /// The texts of each hash table's keywords, and whether the table folds case.
    hashes: Vec<(Vec<u8>, bool)>,
    tables: Vec<(Vec<usize>, Ident)>,
    /// The stem of each table's name. Later tables with the same stem get a number, as in `ONE_BYTE_2`.
    stems: Vec<&'static str>,
    /// The byte sets that are looked up. Eight share a table, with one bit each.
    sets: Vec<ByteSet>,
}

impl<'a> Constants<'a> {
    pub(super) fn new(emitter: Emitter<'a>) -> Self {
        Self {
            emitter,
            starts: &[],
            items: TokenStream::new(),
            runs: Vec::new(),
            hashes: Vec::new(),
            tables: Vec::new(),
            stems: Vec::new(),
            sets: Vec::new(),
        }
    }

    /// Goes on to the next set of starts.
    pub(super) fn enter(&mut self, shortcuts: &'a Shortcuts) {
        self.starts = shortcuts.starts.values();
    }

    /// A pattern that matches the indices of these starts.
    pub(super) fn start_pattern(&self, members: &[Member]) -> TokenStream {
        modes_pattern(members.iter().flat_map(|member| &self.starts[member.0]))
    }

    /// Code that runs `code` for the current start's value. It tests the start only if the values differ.
    pub(super) fn by_start<T: PartialEq>(
        &self,
        values: &ByStart<T>,
        code: impl Fn(&T) -> TokenStream,
    ) -> TokenStream {
        let cases = values.cases();
        // The case with the most starts comes last, where it needs no pattern.
        let mut sizes = Vec::new();
        for (members, _) in &cases {
            sizes.push(members.len());
        }
        let mut bodies = Vec::new();
        for &index in &ascending(&sizes) {
            let (members, value) = &cases[index];
            bodies.push((self.start_pattern(members), code(value)));
        }
        by_mode(bodies)
    }

    /// The definitions of all the constants that have been named.
    pub(super) fn into_items(self) -> TokenStream {
        let sets = self.set_tables();
        let items = self.items;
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
        let mut tables = TokenStream::new();
        for (index, sets) in self.sets.chunks(8).enumerate() {
            let mut about =
                "For each byte, a bit for each of these sets that holds it.\n\n".to_owned();
            let mut entries = [0; 0x100];
            for (place, set) in sets.iter().enumerate() {
                about += &format!("- {}: {}\n", 1 << place, code(&set.to_string()));
                for byte in set.iter() {
                    entries[usize::from(byte)] |= 1 << place;
                }
            }
            tables.extend(listed_table(&numbered("BYTE_SETS", index), &about, &entries));
        }
        tables
    }

    /// The name of a table of numbers, which is defined if it is new. `about` becomes its doc comment.
    pub(super) fn table(&mut self, stem: &'static str, about: &str, entries: Vec<usize>) -> Ident {
        if let Some((_, name)) = self.tables.iter().find(|table| table.0 == entries) {
            return name.clone();
        }
        let name = self.new_name(stem);
        self.items.extend(listed_table(&name, about, &entries));
        self.tables.push((entries, name.clone()));
        name
    }

    /// An expression for the current start's row of a table. It looks up the start only if the rows differ.
    pub(super) fn table_by_start(
        &mut self,
        stem: &'static str,
        about: &str,
        rows: &ByStart<Vec<usize>>,
    ) -> TokenStream {
        if let Some(row) = rows.constant() {
            let name = self.table(stem, about, row.clone());
            return quote!(#name);
        }
        let name = self.new_name(stem);
        let mut row_of_start = vec![0; self.emitter.lexer.stages.mdd.table.starts.len()];
        let mut distinct = Vec::new();
        let mut width = Width::U8;
        for (members, row) in rows.cases() {
            for member in &members {
                for mode in &self.starts[member.0] {
                    row_of_start[mode.index()] = distinct.len();
                }
            }
            width = width.max(Width::of(row));
            distinct.push(numbers(row));
        }
        let about_rows = format!("For each start in `STARTS`, its row of `{name}`.");
        let row_of = self.table("ROW_OF_START", &about_rows, row_of_start);
        let about = doc(&format!("{about}\n\n`{row_of}` has the row of each start."));
        let ty = width.integer_type();
        let row_count = number(distinct.len());
        let row_len = number(rows.values()[0].len());
        self.items
            .extend(quote!(#about static #name: [[#ty; #row_len]; #row_count] = [#(#distinct),*];));
        quote!(#name[#row_of[mode] as usize])
    }

    fn new_name(&mut self, stem: &'static str) -> Ident {
        let namesakes = self.stems.iter().filter(|&&known| known == stem).count();
        self.stems.push(stem);
        numbered(stem, namesakes)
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
            let low = Literal::byte_character(low);
            let high = Literal::byte_character(high);
            quote!(__rt::Test::#kind(#low, #high))
        });
        let doc = doc(&format!("Skips {} many bytes at a time.", code(&run.bytes.to_string())));
        let len = number(run.tests.len());
        let tests_stop = run.tests_stop;
        let (table, bit) = self.set(run.bytes);
        self.items.extend(quote! {
            #doc
            const #name: __rt::Run<#len> =
                __rt::Run { table: &#table, bit: #bit, tests: [#(#tests),*], tests_stop: #tests_stop };
        });
        name
    }

    /// The name of a family's keyword hash, and an expression for the table of the rule in each slot.
    pub(super) fn keywords(&mut self, words: &'a Words) -> (Ident, TokenStream) {
        let numbering = &self.emitter.lexer.plan.numbering;
        let mut rows = Vec::new();
        for member in 0..self.starts.len() {
            let mut row = Vec::new();
            for slot in &words.keywords.slots {
                let rule = slot.as_ref().and_then(|keyword| keyword.rule.values()[member]);
                row.push(rule.map_or(0, |rule| numbering.of(rule)));
            }
            rows.push(row);
        }
        let about = "The rule of the keyword in each slot, or 0 if the table must decide.";
        let hash = self.hash(words);
        let rules = self.table_by_start("KEYWORD_RULES", about, &rows.into());
        (hash, rules)
    }

    fn hash(&mut self, words: &Words) -> Ident {
        let table = &words.keywords;
        let mut text_bytes = Vec::new();
        for slot in &table.slots {
            let end = text_bytes.len() + KEY_LEN;
            if let Some(keyword) = slot {
                text_bytes.extend_from_slice(&keyword.text);
            }
            text_bytes.resize(end, 0);
        }
        // If an earlier table has the same texts in the same slots, its multiplier finds these keywords too.
        let is_same =
            |known: &(Vec<u8>, bool)| known.0 == text_bytes && known.1 == words.folds_case;
        if let Some(index) = self.hashes.iter().position(is_same) {
            return numbered("KEYWORDS", index);
        }
        let name = numbered("KEYWORDS", self.hashes.len());
        let texts = numbered("KEYWORD_TEXTS", self.hashes.len());
        self.hashes.push((text_bytes.clone(), words.folds_case));
        let slots = number(table.slots.len());
        let buckets = number(table.displacements.len());
        let text_len = number(text_bytes.len());
        let text_bytes = byte_string(&text_bytes);
        let multiplier = Literal::u64_unsuffixed(table.multiplier);
        let displacements =
            array(table.displacements.iter().map(|&shift| Literal::u16_unsuffixed(shift)));
        let folds_case = words.folds_case;
        let about = doc(&format!(
            "A perfect hash of the words that are not `{}`.",
            self.emitter.rule_name(words.rule.values()[0]),
        ));
        self.items.extend(quote! {
            #[doc = " The keyword in each slot, padded to 16 bytes."]
            static #texts: [u8; #text_len] = *#text_bytes;
            #about
            const #name: __rt::Keywords<#slots, #buckets> = __rt::Keywords {
                folds_case: #folds_case,
                multiplier: #multiplier,
                displacements: &#displacements,
                texts: __rt::arrays(&#texts),
            };
        });
        name
    }
}

/// `STEM` for index 0, and then `STEM_2`, `STEM_3` and so on.
fn numbered(stem: &str, index: usize) -> Ident {
    if index == 0 { format_ident!("{stem}") } else { format_ident!("{stem}_{}", index + 1) }
}

/// A pattern that matches the indices of these starts.
pub(super) fn modes_pattern<'m>(modes: impl Iterator<Item = &'m ModeId>) -> TokenStream {
    let mut sorted = Vec::new();
    for &mode in modes {
        sorted.push(mode);
    }
    sort_and_dedup(&mut sorted);
    let ranges =
        sorted.chunk_by(|before, after| before.index() + 1 == after.index()).map(|range| {
            let first = number(range[0].index());
            let last = number(range[range.len() - 1].index());
            if range.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
        });
    quote!(#(#ranges)|*)
}

/// A `match` on the index of the start, from pairs of a pattern and a body. The last body takes every start
/// that is left, so a single body needs no `match`.
pub(super) fn by_mode(mut bodies: Vec<(TokenStream, TokenStream)>) -> TokenStream {
    let last = bodies.pop().map(|(_, body)| body);
    if bodies.is_empty() {
        return quote!(#last);
    }
    let arms = bodies.into_iter().map(|(pattern, body)| quote!(#pattern => { #body }));
    quote!(match mode { #(#arms)* _ => { #last } })
}

/// A pattern that matches these bytes.
pub(super) fn byte_pattern(bytes: ByteSet) -> TokenStream {
    let ranges = bytes.ranges().into_iter().map(|(low, high)| {
        let from = Literal::byte_character(low);
        let to = Literal::byte_character(high);
        if low == high { quote!(#from) } else { quote!(#from..=#to) }
    });
    quote!(#(#ranges)|*)
}
