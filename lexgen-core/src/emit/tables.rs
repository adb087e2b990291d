//! The MDD as static tables, each with a doc comment that says how to read it.

use std::fmt::Write;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::literals::{array, code, doc, number, numbers, table};
use crate::automata::{Mdd, StateId, Unit, Verdict};
use crate::plan::Width;
use crate::plan::classes::Wide;
use crate::plan::unfinished::Unfinished;

const MAX_RANGES_SHOWN: usize = 8;
const MAX_STATES_SHOWN: usize = 12;

impl Emitter<'_> {
    /// The statics, and the `Machine` that refers to them.
    pub(super) fn tables(self) -> (TokenStream, TokenStream) {
        let (plan, mdd) = (&self.lexer.plan, &self.lexer.stages.mdd);
        let mut items = TokenStream::new();
        let classes = table(&mut items, "CLASSES", &about_classes(mdd), &plan.classes.bytes);
        let wide = wide_classes(&plan.classes.wide, &mut items);
        let transitions = self.transitions(&mut items);
        let verdicts = table(&mut items, "ACCEPTS", &self.about_verdicts(), &plan.verdicts);
        let starts = table(&mut items, "STARTS", &self.about_starts(), &plan.starts);
        let about_probes = "Context. For each probe a row of verdicts, as in `ACCEPTS`: one for each \
                            class of the next\ncharacter, then one for the end of input.";
        let probes = table(&mut items, "PROBES", about_probes, &plan.probes);
        let Unfinished { messages, of_state } =
            Unfinished::new(&mdd.table, &self.lexer.spec.shown_names());
        let about_unfinished =
            "For each state, which of the machine's `messages` an error there has, from 1, or 0.";
        let unfinished = table(&mut items, "UNFINISHED", about_unfinished, &of_state);
        let fingerprint = Literal::u128_unsuffixed(plan.fingerprint());
        let classes_led = mdd.alphabet.classes().filter(|_| self.lexer.spec.follows_logos());
        let lead_bytes =
            array(classes_led.map(|it| Literal::u64_unsuffixed(mdd.alphabet.lead_bytes(it))));
        let looks_behind = plan.looks_behind;
        let numbering = &plan.numbering;
        let [class_count, last_plain, last_skip, last_trivia, last_rule] = [
            mdd.table.class_count,
            numbering.last_plain,
            numbering.last_skip,
            numbering.last_trivia,
            numbering.rules.len(),
        ]
        .map(number);
        let machine = quote!(rt::Machine {
            classes: #classes,
            wide: #wide,
            class_count: #class_count,
            transitions: #transitions,
            verdicts: #verdicts,
            starts: #starts,
            looks_behind: #looks_behind,
            probes: #probes,
            last_plain: #last_plain,
            last_skip: #last_skip,
            last_trivia: #last_trivia,
            last_rule: #last_rule,
            unfinished: #unfinished,
            messages: &[#([#(#messages),*]),*],
            lead_bytes: &#lead_bytes,
            fingerprint: #fingerprint,
        });
        (items, machine)
    }

    fn transitions(self, items: &mut TokenStream) -> TokenStream {
        let (transitions, mdd) = (&self.lexer.plan.transitions, &self.lexer.stages.mdd);
        let Some(packing) = &transitions.packing else { return self.plain_rows(items) };
        let about = format!(
            "The transitions of {} states, packed. State 0 is dead. State `s` goes on class `c` to\n\
             `ODD_TARGET[s]` if `c == ODD_CLASS[s]`, and otherwise to `TRANSITIONS[ROW_OF[s] * {} + c]`.",
            mdd.table.state_count(),
            mdd.table.class_count,
        );
        let rows = table(items, "TRANSITIONS", &about, &transitions.rows);
        let row_of = table(items, "ROW_OF", "The row that each state shares.", &packing.row_of);
        let about = "The class on which each state departs from its row.";
        let odd_class = table(items, "ODD_CLASS", about, &packing.odd_class);
        let odd_target = table(items, "ODD_TARGET", "Where that class leads.", &packing.odd_target);
        quote!(rt::Transitions::Packed {
            rows: #rows,
            row_of: #row_of,
            odd_class: #odd_class,
            odd_target: #odd_target,
        })
    }

    fn plain_rows(self, items: &mut TokenStream) -> TokenStream {
        let (entries, mdd) = (&self.lexer.plan.transitions.rows, &self.lexer.stages.mdd);
        let paths = mdd.table.shortest_paths(&mdd.alphabet.classes().collect::<Vec<_>>());
        let examples: Vec<Unit> =
            mdd.alphabet.classes().map(|class| mdd.alphabet.example(class)).collect();
        let rows = entries.chunks(mdd.table.class_count).enumerate().map(|(index, row)| {
            let state = StateId::new(index);
            let example: Vec<Unit> =
                paths.to(state).iter().map(|class| examples[class.index()]).collect();
            let place = match &example[..] {
                _ if state == StateId::DEAD => "dead".to_owned(),
                [] => "start".to_owned(),
                _ => format!("after {}", code(&mdd.alphabet.universe().quote(&example))),
            };
            let verdict = match mdd.table.verdict(state) {
                Verdict::Reject => String::new(),
                Verdict::Accept(rule) => format!(", accepts `{}`", self.rule_name(rule)),
                Verdict::Ask(probe) => format!(", asks probe {}", probe.index()),
            };
            let (doc, row) = (doc(&format!("{index}: {place}{verdict}")), numbers(row));
            quote!(#doc #row)
        });
        let (width, columns, states) =
            (Width::of(entries), number(mdd.table.class_count), number(mdd.table.state_count()));
        let (ty, variant) = (width.integer_type(), width.variant());
        items.extend(quote! {
            #[doc = " The next state: a row for each state, a column for each class."]
            static TRANSITIONS: [[#ty; #columns]; #states] = [#(#rows,)*];
        });
        quote!(rt::Transitions::Rows(rt::Ints::#variant(rt::flattened(&TRANSITIONS))))
    }

    fn about_verdicts(self) -> String {
        let (spec, plan) = (&self.lexer.spec, &self.lexer.plan);
        let rules = &plan.numbering.rules;
        let mut states_of = vec![Vec::new(); rules.len() + 1];
        for (state, &verdict) in plan.verdicts.iter().enumerate() {
            if let Some(states) = states_of.get_mut(verdict).filter(|s| s.len() <= MAX_STATES_SHOWN)
            {
                states.push(if states.len() < MAX_STATES_SHOWN {
                    state.to_string()
                } else {
                    "…".into()
                });
            }
        }
        let mut about = "The rule that wins in each state, or 0 for none.\n\n".to_owned();
        for (index, id) in rules.iter().enumerate() {
            let rule = &spec.rules[id.index()];
            let (name, pattern) = (spec.rule_name(rule), code(&rule.pattern.abridged()));
            let states = match &states_of[index + 1][..] {
                [] => "through probes".to_owned(),
                [state] => format!("in state {state}"),
                states => format!("in states {}", states.join(", ")),
            };
            let _ = writeln!(about, "- {}: `{name}`, {pattern}, {states}", index + 1);
        }
        if !plan.probes.is_empty() {
            let _ = writeln!(
                about,
                "- {} and up: ask that row of `PROBES`, counting from here",
                rules.len() + 1
            );
        }
        about
    }

    fn about_starts(self) -> String {
        let crate::Compilation { spec, modes, history, .. } = self.lexer;
        let names = Vec::from_iter(history.start_names(spec, modes).iter().map(|name| code(name)));
        let mut about = "The state in which a token starts".to_owned();
        if modes.is_used || names.len() > 1 {
            about += &format!(", for each mode: {}", names.join(", "));
        }
        if self.lexer.plan.looks_behind {
            about += ".\nA row has one for each class of the character before, then one for the start of input";
        }
        about + "."
    }
}

pub(super) fn wide_classes(wide: &Wide, items: &mut TokenStream) -> TokenStream {
    match wide {
        Wide::Absent => quote!(rt::Wide::Absent),
        Wide::Uniform(class) => {
            let class = number(*class);
            quote!(rt::Wide::Uniform(#class))
        }
        Wide::Trie(trie) => {
            let about = "The class of a character `c` beyond ASCII is\n\
                    `WIDE_LEAVES[WIDE_MIDDLE[WIDE_TOP[c >> 12] * 64 + (c >> 6) % 64] * 64 + c % 64]`.";
            let top = table(items, "WIDE_TOP", about, &trie.top);
            let middle = table(items, "WIDE_MIDDLE", "See `WIDE_TOP`.", &trie.middle);
            let leaves = table(items, "WIDE_LEAVES", "See `WIDE_TOP`.", &trie.leaves);
            quote!(rt::Wide::Trie(rt::Trie { top: #top, middle: #middle, leaves: #leaves }))
        }
    }
}

fn about_classes(mdd: &Mdd) -> String {
    let mut about =
        "The class of each byte. No rule tells the members of a class apart.\n\n".to_owned();
    for class in mdd.alphabet.classes() {
        let members =
            mdd.alphabet.members(class).describe(mdd.alphabet.universe(), MAX_RANGES_SHOWN);
        let _ = writeln!(about, "- {}: {}", class.index(), code(&members));
    }
    about
}
