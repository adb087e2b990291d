//! Emits the tables of the second pass, for the rules that have groups or `until`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::literals::{number, table};
use super::tables::wide_classes;
use crate::automata::RuleId;
use crate::automata::groups::{Ends, GroupTable};
use crate::parts::{Closer, Context, GroupId, Groups, Offset, Piece};
use crate::plan::classes::ClassMap;

/// Each inlined search for a closer takes the optimiser over a tenth of a second, so the later rules share one.
const MAX_INLINED_SEARCHES: usize = 10;

impl Emitter<'_> {
    /// The constant of `Automaton` that lists the second passes, in the order of the rules.
    pub(super) fn second_passes(self) -> Option<TokenStream> {
        let mut passes = Vec::new();
        for (index, rule) in self.lexer.spec.rules.iter().enumerate() {
            let Some(parts) = &rule.parts else { continue };
            let rule = self.rule_number(RuleId::new(index));
            let register_count = number(parts.groups.register_count());
            let groups = groups(&parts.groups);
            let closer = parts.closer.as_ref().map_or(quote!(__rt::None), closer);
            passes.push(quote!(__rt::SecondPass {
                rule: #rule,
                register_count: #register_count,
                groups: #groups,
                closer: #closer
            }));
        }
        (!passes.is_empty())
            .then(|| quote!(const __SECOND_PASSES: &'static [__rt::SecondPass] = &[#(#passes),*];))
    }

    /// An expression for one rule's second pass.
    pub(super) fn second_pass(self, rule: RuleId) -> TokenStream {
        let earlier = &self.lexer.spec.rules[..rule.index()];
        let place = number(earlier.iter().filter(|rule| rule.parts.is_some()).count());
        quote!(const { &<Self as __lexgen::Automaton>::__SECOND_PASSES[#place] })
    }

    /// The runtime's function that finds this rule's closer.
    pub(super) fn closer_search(self, rule: RuleId) -> TokenStream {
        let earlier = &self.lexer.spec.rules[..rule.index()];
        let place = earlier.iter().filter(|rule| rule.written.options.until.is_some()).count();
        if place < MAX_INLINED_SEARCHES {
            quote!(__lexgen::until)
        } else {
            quote!(__lexgen::shared_until)
        }
    }
}

fn groups(groups: &Groups) -> TokenStream {
    match groups {
        Groups::Fixed(offsets) => {
            let offsets = offsets.iter().map(offset);
            quote!(__rt::Groups::Fixed(&[#(#offsets),*]))
        }
        Groups::Walked(tables) => group_table(tables),
    }
}

fn offset(offset: &Offset) -> TokenStream {
    let (end, bytes) = match *offset {
        Offset::FromStart(bytes) => (quote!(FromStart), number(bytes)),
        Offset::FromEnd(bytes) => (quote!(FromEnd), number(bytes)),
        Offset::Absent => return quote!(__rt::Offset::Absent),
    };
    quote!(__rt::Offset::#end(#bytes))
}

fn ends(ends: &Ends, items: &mut TokenStream) -> TokenStream {
    let [roots, nodes] = ends.tables();
    let about = "A decision tree for the groups, by the class of the match's last byte. An entry is 0 for\n\
                 the walk, a leaf from 1, or above those a row of `END_NODES`.";
    let roots = table(items, "END_ROOTS", about, &roots);
    let about = "Such entries for each class of the next byte, then one for the end of the match.";
    let nodes = table(items, "END_NODES", about, &nodes);
    let leaves = ends.leaves.iter().flatten().map(offset);
    quote!(__rt::Some(__rt::Ends { roots: #roots, nodes: #nodes, leaves: &[#(#leaves),*] }))
}

fn group_table(tables: &GroupTable) -> TokenStream {
    let mut items = TokenStream::new();
    let class_map = ClassMap::new(&tables.alphabet);
    let wide = wide_classes(&class_map.wide, &mut items);
    let [classes, starts, next, on_step, on_end, writes] = [
        ("CLASSES", "The class of each byte, for the groups of this rule.", &class_map.bytes),
        ("STARTS", "The first state, by the class of the character before.", &tables.starts),
        ("NEXT", "The next state: a row for each state, a column for each class.", &tables.next),
        ("ON_STEP", "Likewise, the place in `WRITES` of what that step does.", &tables.on_step),
        (
            "ON_END",
            "The same for the end of the match, by the class of the character after.",
            &tables.on_end,
        ),
        (
            "WRITES",
            "A count, and as many pairs: a register, and 0 for the offset or 1 + a register.",
            &tables.writes,
        ),
    ]
    .map(|(name, about, entries)| table(&mut items, name, about, entries));
    let ends = tables.ends.as_ref().map_or(quote!(__rt::None), |it| ends(it, &mut items));
    let class_count = number(tables.alphabet.class_count());
    quote!({
        #items
        // Rust 1.85 would drop a temporary in its place.
        const GROUPS: &__rt::GroupTable = &__rt::GroupTable {
            classes: #classes,
            wide: #wide,
            class_count: #class_count,
            starts: #starts,
            next: #next,
            on_step: #on_step,
            on_end: #on_end,
            writes: #writes,
            ends: #ends,
        };
        __rt::Groups::Walked(GROUPS)
    })
}

fn closer(closer: &Closer) -> TokenStream {
    let Closer { text, opener, escape, context, ignores_case, placement, is_exclusive, or_end } =
        closer;
    let text = pieces(text);
    let opener = pieces(opener);
    let escape = pieces(escape);
    let context = match context.as_ref().map(context_tables) {
        Some(tables) => quote!(__rt::Some(#tables)),
        None => quote!(__rt::None),
    };
    let placement = quote::format_ident!("{}", format!("{placement:?}"));
    quote!(__rt::Some(__rt::Closer {
        text: #text,
        opener: #opener,
        escape: #escape,
        context: #context,
        ignores_case: #ignores_case,
        placement: __rt::Placement::#placement,
        is_exclusive: #is_exclusive,
        or_end: #or_end,
    }))
}

fn pieces(pieces: &[Piece]) -> TokenStream {
    let pieces = pieces.iter().map(|piece| match piece {
        Piece::Text(text) => {
            let text = Literal::byte_string(text);
            quote!(__rt::Piece::Text(#text))
        }
        Piece::Group(GroupId(group)) => {
            let group = number(*group);
            quote!(__rt::Piece::Group(#group))
        }
        Piece::Opening => quote!(__rt::Piece::Opening),
    });
    quote!(&[#(#pieces),*])
}

fn context_tables(context: &Context) -> TokenStream {
    let mut items = TokenStream::new();
    let class_map = ClassMap::new(&context.alphabet);
    let wide = wide_classes(&class_map.wide, &mut items);
    let about = "The class of each byte, for what follows the closer of this rule.";
    let classes = table(&mut items, "CLASSES", about, &class_map.bytes);
    let about = "By the class of the closer's last character: 0 if the closer does not count, 1 if it does, or\n\
                 2 plus a row of `PROBES`.";
    let starts = table(&mut items, "STARTS", about, &context.starts);
    let about = "Such entries for each class of the next character, then one for the end of input.";
    let probes = table(&mut items, "PROBES", about, &context.probes);
    let looks_behind = context.looks_behind;
    let class_count = number(context.alphabet.class_count());
    quote!({
        #items
        const CONTEXT: &__rt::Context = &__rt::Context {
            classes: #classes,
            wide: #wide,
            class_count: #class_count,
            starts: #starts,
            looks_behind: #looks_behind,
            probes: #probes,
        };
        CONTEXT
    })
}
