//! What users ask of a `Lexer`: spans, moves, positions, iterators and the cursor.

mod items;

use items::show;
use lexgen::{Error, ErrorKind, Lex, Lexer, TokenBuffer, lexer};

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(extras = usize)]
    enum Token<'s>;

    skip [" \r\n"]+;
    re(r"\pL+") => Word(&'s str);
    ['0'-'9']+ => Num(u8), |lex| { lex.extras += 1; lex.slice().parse() };
    "<=>" => Compare;
}

#[test]
fn the_lexer_tells_where_it_stands() {
    let mut lex = Token::lexer(" né 1 ");
    assert_eq!((lex.span(), lex.slice(), lex.remainder()), (0..0, "", " né 1 "));
    lex.next_token();
    assert_eq!((lex.span(), lex.slice(), lex.remainder()), (1..4, "né", " 1 "));
    assert_eq!(format!("{lex:?}"), "Lexer { span: 1..4, extras: 0, .. }");
    assert_eq!((lex.nth(1), lex.next(), lex.span()), (None, None, 7..7));
    assert_eq!(lex.source(), " né 1 ");
}

#[test]
fn an_error_covers_the_text_up_to_where_the_automaton_stopped() {
    assert_eq!(
        show(Token::lexer("🦀<=1<=")),
        "UnexpectedChar@0..4 UnexpectedChar@4..6 Num(1) UnexpectedEnd@7..9"
    );
}

#[test]
fn generic_code_takes_any_lexer() {
    fn count<'s, T: Lex<'s, Source = str, Extras: Default>>(source: &'s str) -> usize {
        Lexer::<T>::new(source).count()
    }
    assert_eq!(count::<Token>("a 1 ?"), 3);
}

#[test]
fn spanned_triples_and_the_buffer_agree() {
    let source = "a ? 12";
    let spans: Vec<_> = Token::lexer(source).spanned().map(|(_, span)| span).collect();
    assert_eq!(spans, [0..1, 2..3, 4..6]);
    let triples: Vec<_> = Token::lexer(source).triples().map(|t| t.map_err(|e| e.span())).collect();
    assert_eq!(triples, [Ok((0, Token::Word("a"), 1)), Err(2..3), Ok((4, Token::Num(12), 6))]);

    let mut buffer = TokenBuffer::new();
    Token::lexer("to be forgotten ?").drain_into(&mut buffer);
    Token::lexer(source).drain_into(&mut buffer);
    assert_eq!(buffer.tokens(), [Token::Word("a"), Token::Num(12)]);
    assert_eq!((buffer.span(1), buffer.errors().len(), buffer.error_span(0)), (4..6, 1, 2..3));
}

#[test]
fn the_cursor_peeks_and_recalls() {
    let mut cursor = Token::lexer("1 ? b").cursor();
    let one = (Ok(Token::Num(1)), 0..1);
    assert_eq!(cursor.peek(), Some(&one));
    assert_eq!(cursor.peek(), Some(&one));
    assert_eq!((cursor.last_token(), cursor.lexer().extras), (None, 1));
    assert_eq!(cursor.next_token(), Some(one.clone()));
    assert!(matches!(cursor.peek(), Some((Err(_), span)) if *span == (2..3)));
    assert_eq!(cursor.last_token(), Some(&one));
    assert_eq!(cursor.by_ref().count(), 2);
    assert_eq!(cursor.peek(), None);
    assert_eq!(cursor.last_token(), Some(&(Ok(Token::Word("b")), 4..5)));
}

#[test]
fn positions_count_characters_and_every_kind_of_line_end() {
    let mut lex = Token::lexer("éé a\nb\r\n c\rd");
    let positions = std::iter::from_fn(|| lex.next().map(|_| lex.position().to_string()));
    assert_eq!(positions.collect::<Vec<_>>(), ["1:1", "1:4", "2:1", "3:2", "4:1"]);
}

#[test]
fn position_is_never_taken_for_the_method_of_iterator() {
    lexer! { #[derive(Debug, PartialEq)] enum Lined; '\n' => Line(usize), |lex| lex.position().line; }
    assert_eq!(show(Lined::lexer("\n\n")), "Line(1) Line(2)");
    let lex = Token::lexer("\n a");
    let (mut spanned, mut triples, mut cursor) =
        (lex.clone().spanned(), lex.clone().triples(), lex.cursor());
    assert!(spanned.next().is_some() && triples.next().is_some() && cursor.peek().is_some());
    let positions = [spanned.position(), triples.position(), cursor.position()];
    assert_eq!(positions.map(|position| position.to_string()), ["2:2"; 3]);
}

#[test]
fn a_position_does_not_depend_on_those_asked_for_before() {
    let mut rng = fastrand::Rng::with_seed(1);
    let source: String =
        (0..300).map(|_| rng.choice(['a', 'é', '🦀', '\n', '\r']).unwrap()).collect();
    let mut lex = Token::lexer(&source);
    for _ in 0..2000 {
        let offset =
            (0..=rng.usize(..=source.len())).rfind(|&at| source.is_char_boundary(at)).unwrap();
        // A CR ends no line if its LF is still to come.
        let text = source.replace("\r\n", " \n").replace('\r', "\n");
        let lines: Vec<&str> = text[..offset].split('\n').collect();
        lex.seek(offset);
        let position = lex.position();
        assert_eq!(
            (position.line, position.column),
            (lines.len(), 1 + lines[lines.len() - 1].chars().count())
        );
    }
}

#[test]
fn bump_counts_bytes_and_unread_counts_characters() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Moving<'s>;
        '+' => More(&'s str), |lex| { lex.bump(2); lex.slice() };
        '-' _ _ => Less(&'s str), |lex| { lex.unread(1); lex.slice() };
        '0' _ => Nothing, |lex| lex.unread(2);
        '!' => TooMuch, |lex| lex.unread(2);
        'é' => Acute;
    }
    assert_eq!(show(Moving::lexer("+é-éé")), r#"More("+é") Less("-é") Acute"#);
    assert_eq!(show(Moving::lexer("+€é+a")), "BadOffset@0..4 Acute BadOffset@6..8");
    assert_eq!(show(Moving::lexer("0aé!é")), "NoProgress@0..2 Acute BadOffset@4..5 Acute");
}

#[test]
fn outside_a_callback_the_whole_token_can_be_unread() {
    let mut lex = Token::lexer("né 1");
    lex.next();
    lex.unread(2);
    assert_eq!(show(lex), r#"Word("né") Num(1)"#);
}

#[test]
fn seek_goes_either_way_even_after_the_end() {
    lexer! { #[derive(Debug)] enum Ended; 'é' => E; #[eof] End; }
    let from = |offset| {
        let mut lex = Ended::lexer("éé");
        lex.by_ref().for_each(drop);
        lex.seek(offset);
        show(lex)
    };
    assert_eq!(from(0), "E E End");
    assert_eq!(from(4), "End");
    assert_eq!(from(1), "BadOffset@2..2 E End");
    assert_eq!(from(usize::MAX), "BadOffset@4..4 End");
}

/// Makes a few random moves, many of them impossible.
fn meddle<'s>(lex: &mut Lexer<'s, Unruly>) {
    for _ in 0..lex.extras.usize(..3) {
        let amount = lex.extras.choice([0, 1, 1, 2, 3, 5, 9, usize::MAX]).unwrap();
        match lex.extras.u8(..9) {
            0 => lex.bump(amount),
            1 | 2 => lex.unread(amount),
            3 => lex.seek(amount),
            4 => lex.seek(lex.span().start.saturating_add(amount)),
            5 => lex.push_mode(UnrulyMode::Other),
            6 => lex.pop_mode(),
            7 => assert!(lex.position().line == 1),
            _ if lex.extras.u8(..4) == 0 => drop(lex.next_token()),
            _ => {}
        }
    }
}

lexer! {
    #[lexer(extras = fastrand::Rng, max_mode_depth = 2)]
    #[lexer(error(Error, |lex| { meddle(lex); ErrorKind::BadValue.into() }))]
    enum Unruly;

    mode Initial, Other {
        ["aé"]+ => Word, meddle;
        '€' => Sign, extend = |_, rest| Some(rest.len() % 3), meddle;
        'g' => G;
        'g'+ 'h' => Far, meddle;
    }
}

#[test]
fn no_callback_can_stall_the_lexer_lose_text_or_split_a_character() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..20_000 {
        let source: String = (0..rng.usize(..10))
            .map(|_| rng.choice(['a', 'é', '€', 'g', 'g', 'h', '🦀']).unwrap())
            .collect();
        let (mut covered, mut empty_items) = (0, 0);
        for (_, span) in Unruly::lexer_with_extras(&source, rng.fork()).spanned() {
            assert_eq!(span.start, covered, "in {source:?}");
            assert!(source.get(span.clone()).is_some(), "{span:?} in {source:?}");
            // Only an unclosed mode is an error with no text.
            empty_items += usize::from(span.is_empty());
            assert!(empty_items <= 1, "in {source:?}");
            covered = span.end;
        }
        assert_eq!(covered, source.len(), "in {source:?}");
    }
}

#[test]
fn any_offset_has_a_position() {
    let lex = Token::lexer("né\r\nx");
    let positions = [6, 0, 2, 5, 99].map(|offset| lex.position_at(offset).to_string());
    assert_eq!(positions, ["2:2", "1:1", "1:3", "2:1", "2:2"]);
}

#[test]
fn a_partial_lexer_stops_where_more_input_could_change_a_match() {
    lexgen::lexer! {
        #[derive(Debug, PartialEq)]
        enum Token;

        skip ' ' | '_', |lex| _ = lex.remainder();
        ['a'-'z']+ => Word;
        '<' => Tag, until = ">";
    }
    for (source, tokens, rest) in [("a _ b c", 2, 6), ("<a> <b", 1, 4), ("a <>", 2, 4)] {
        let mut lex = Token::lexer(source).partial();
        assert_eq!((lex.by_ref().flatten().count(), lex.span()), (tokens, rest..rest), "{source}");
        lex.seek(0);
        assert_eq!(lex.count(), tokens);
    }
}
