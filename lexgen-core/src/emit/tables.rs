//! Emits the MDD as static tables, each with a doc comment that says how to read it.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::legend::Legend;
use super::literals::{doc, number, numbers, table};
use crate::automata::Verdict;
use crate::automata::look::Anchors;
use crate::plan::classes::Wide;
use crate::plan::transitions::Packing;
use crate::plan::unfinished::Unfinished;
use crate::plan::{Role, Width};
use crate::resolve::Rule;

impl Emitter<'_> {
    /// The statics, the automaton first, and the `Machine` that refers to them.
    pub(super) fn tables(self) -> (TokenStream, TokenStream) {
        let plan = &self.lexer.plan;
        let mdd = &self.lexer.stages.mdd;
        let mut items = TokenStream::new();
        let mut legend = Legend::new(self);
        let (transitions, verdicts) = match &plan.transitions.packing {
            None => {
                (self.plain_rows(&mut legend, &mut items), self.named_verdicts(&legend, &mut items))
            }
            Some(packing) => (
                self.packed_rows(packing, &legend, &mut items),
                table(&mut items, "ACCEPTS", &legend.of_verdicts(), &plan.verdicts),
            ),
        };
        let starts = table(&mut items, "STARTS", &legend.of_starts(), &plan.starts);
        let about_probes = "Context. For each probe a row of verdicts, as in `ACCEPTS`: one for each \
                            class of the next\ncharacter, then one for the end of input.";
        let probes = table(&mut items, "PROBES", about_probes, &plan.probes);
        let about_classes = "The class of each byte: its column in `TRANSITIONS`.";
        let classes = table(&mut items, "CLASSES", about_classes, &plan.classes.bytes);
        let wide = wide_classes(&plan.classes.wide, &mut items);
        let Unfinished { messages, of_state } =
            Unfinished::new(&mdd.table, &Rule::shown_names(&self.lexer.spec.rules));
        let about_unfinished =
            "For each state, which of the machine's `messages` an error there has, from 1, or 0.";
        let unfinished = table(&mut items, "UNFINISHED", about_unfinished, &of_state);
        let fingerprint = Literal::u128_unsuffixed(plan.fingerprint());
        let mut lead_bytes = Vec::new();
        if self.lexer.spec.options.conventions.errors_end_by_bytes {
            for class in mdd.alphabet.classes() {
                lead_bytes.push(Literal::u64_unsuffixed(mdd.alphabet.lead_bytes(class)));
            }
        }
        let looks_behind = plan.looks_behind;
        let matches_empty = plan.matches_empty;
        let mut resetting = Vec::new();
        let mut marked = Vec::new();
        for &id in &plan.numbering.rules {
            if self.rule(id).resets {
                resetting.push(self.rule_number(id));
            }
            if self.rule(id).mark.is_some() && plan.numbering.role(id) == Role::ChangesMode {
                marked.push(self.rule_number(id));
            }
        }
        let Anchors { start, lines, words } = mdd.alphabet.anchors();
        let numbering = &plan.numbering;
        let [class_count, last_plain, last_fieldless, last_skip, last_trivia, last_rule] = [
            mdd.table.class_count,
            numbering.last_plain,
            numbering.last_fieldless,
            numbering.last_skip,
            numbering.last_trivia,
            numbering.rules.len(),
        ]
        .map(number);
        let machine = quote!(__rt::Machine {
            classes: #classes,
            wide: #wide,
            stray: __rt::None,
            class_count: #class_count,
            transitions: #transitions,
            verdicts: #verdicts,
            starts: #starts,
            looks_behind: #looks_behind,
            anchors: __rt::Anchors { start: #start, lines: #lines, words: #words },
            probes: #probes,
            matches_empty: #matches_empty,
            last_plain: #last_plain,
            last_fieldless: #last_fieldless,
            last_skip: #last_skip,
            last_trivia: #last_trivia,
            last_rule: #last_rule,
            resetting: &[#(#resetting),*],
            marked: &[#(#marked),*],
            unfinished: #unfinished,
            messages: &[#([#(#messages),*]),*],
            lead_bytes: &[#(#lead_bytes),*],
            fingerprint: #fingerprint,
        });
        (items, machine)
    }

    fn packed_rows(
        self,
        packing: &Packing,
        legend: &Legend,
        items: &mut TokenStream,
    ) -> TokenStream {
        let layout = format!(
            "So large a table is packed. To read it, run\n\n\
             `lexgen explain <this file> --enum {}`\n\n\
             State `s` goes on class `c` to `ODD_TARGET[s]` if `c == ODD_CLASS[s]`, and otherwise\n\
             to `TRANSITIONS[ROW_OF[s] * {} + c]`.",
            self.item.name, self.lexer.stages.mdd.table.class_count,
        );
        let rows = &self.lexer.plan.transitions.rows;
        let rows = table(items, "TRANSITIONS", &legend.of_table(&layout), rows);
        let row_of = table(items, "ROW_OF", "The row that each state shares.", &packing.row_of);
        let about = "The class on which each state departs from its row.";
        let odd_class = table(items, "ODD_CLASS", about, &packing.odd_class);
        let odd_target = table(items, "ODD_TARGET", "Where that class leads.", &packing.odd_target);
        quote!(__rt::Transitions::Packed {
            rows: #rows,
            row_of: #row_of,
            odd_class: #odd_class,
            odd_target: #odd_target,
        })
    }

    /// Emits the transitions with a row for each state, and a doc comment on each row.
    fn plain_rows(self, legend: &mut Legend, items: &mut TokenStream) -> TokenStream {
        let entries = &self.lexer.plan.transitions.rows;
        let table = &self.lexer.stages.mdd.table;
        let about = doc(&legend.of_table("Each state has a row of next states."));
        let mut rows = TokenStream::new();
        for (state, about_row) in legend.of_rows().iter().enumerate() {
            let about_row = doc(about_row);
            let row = numbers(&entries[state * table.class_count..][..table.class_count]);
            rows.extend(quote!(#about_row #row,));
        }
        let columns = number(table.class_count);
        let states = number(table.state_count());
        let width = Width::of(entries);
        let ty = width.integer_type();
        let variant = width.variant();
        items.extend(quote!(#about static TRANSITIONS: [[#ty; #columns]; #states] = [#rows];));
        quote!(__rt::Transitions::Rows(__rt::Ints::#variant(__rt::flattened(&TRANSITIONS))))
    }

    /// Emits the verdicts as constants that are named for their rules.
    fn named_verdicts(self, legend: &Legend, items: &mut TokenStream) -> TokenStream {
        let entries = &self.lexer.plan.verdicts;
        let mut names = Vec::new();
        let mut name_of_entry = vec![None; entries.iter().max().map_or(0, |last| last + 1)];
        for (state, &entry) in entries.iter().enumerate() {
            let name = match self.lexer.stages.mdd.table.verdicts[state] {
                Verdict::Reject => format_ident!("NO_RULE"),
                Verdict::Ask(probe) => format_ident!("PROBE_{}", probe.index()),
                Verdict::Accept(rule) => {
                    let name =
                        self.rule(rule).name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
                    format_ident!("RULE_{entry}_{}", name.to_ascii_uppercase())
                }
            };
            name_of_entry[entry] = Some(name.clone());
            names.push(name);
        }
        let width = Width::of(entries);
        let ty = width.integer_type();
        let mut constants = TokenStream::new();
        for (entry, name) in name_of_entry.iter().enumerate() {
            if let Some(name) = name {
                let entry = number(entry);
                constants.extend(quote!(const #name: #ty = #entry;));
            }
        }
        let about = doc(&legend.of_verdicts());
        let len = number(entries.len());
        items.extend(quote!(#about static ACCEPTS: [#ty; #len] = { #constants [#(#names),*] };));
        let variant = width.variant();
        quote!(__rt::Ints::#variant(&ACCEPTS))
    }
}

pub(super) fn wide_classes(wide: &Wide, items: &mut TokenStream) -> TokenStream {
    match wide {
        Wide::Absent => quote!(__rt::Wide::Absent),
        Wide::Uniform(class) => {
            let class = number(*class);
            quote!(__rt::Wide::Uniform(#class))
        }
        Wide::Trie(trie) => {
            let about = "The class of a character `c` beyond ASCII is\n\
                    `WIDE_LEAVES[WIDE_MIDDLE[WIDE_TOP[c >> 12] * 64 + (c >> 6) % 64] * 64 + c % 64]`.";
            let top = table(items, "WIDE_TOP", about, &trie.top);
            let middle = table(items, "WIDE_MIDDLE", "See `WIDE_TOP`.", &trie.middle);
            let leaves = table(items, "WIDE_LEAVES", "See `WIDE_TOP`.", &trie.leaves);
            quote!(__rt::Wide::Trie(__rt::Trie { top: #top, middle: #middle, leaves: #leaves }))
        }
    }
}
