//! Worked cases, and the laws of the calculus on random well-typed terms.

use fastrand::Rng;

use super::eval::{is_value, step, substitute};
use super::parser::parse;
use super::syntax::{Kind, Term, Type};
use super::typing::{Scope, type_of};
use super::{EXAMPLE, run};

fn error(source: &str) -> String {
    run(source).unwrap_err().render(source)
}

#[test]
fn each_step_is_shown() {
    assert_eq!(
        run(r"(\x:Bool.if x then 1 else 0) true -- one").unwrap(),
        "  (λx:Bool. if x then 1 else 0) true : Nat\n→ if true then 1 else 0\n→ 1"
    );
    assert!(run(EXAMPLE).unwrap().ends_with("→ true"));
}

#[test]
fn errors_of_every_pass_point_into_the_source() {
    assert_eq!(error("λx:Nat. x ?"), "1:11: unexpected character\nλx:Nat. x ?\n          ^");
    assert_eq!(error("λx. x"), "1:3: expected `:` and a type\nλx. x\n  ^");
    assert_eq!(error("(true"), "1:6: expected `)`\n(true\n     ^");
    assert_eq!(error("λx:Nat.\n  año\n"), "2:3: `año` is not bound\n  año\n  ^^^");
    assert_eq!(error("12 3"), "1:1: expected a function, found Nat\n12 3\n^^");
    assert_eq!(
        error("(λx:Nat. x) (λy:Nat.\ny)"),
        "1:13: expected Nat, found Nat -> Nat\n(λx:Nat. x) (λy:Nat.\n            ^^^^^^^^"
    );
    assert!(error("if 0 then 1 else 2").starts_with("1:4: expected Bool, found Nat"));
    assert!(error("if true then 1 else false").starts_with("1:21: expected Nat, found Bool"));
    assert!(error("99999999999999999999").starts_with("1:1: integer overflow"));
}

#[test]
fn a_term_that_is_or_grows_too_large_is_an_error() {
    assert!(error(&"(".repeat(100_000)).starts_with("1:501: the term has more than 500 tokens"));
    let twice = "(λf:Nat -> Nat. λx:Nat. f (f x))";
    let source = (0..12).fold("λn:Nat. n".into(), |inner: String, _| format!("{twice} ({inner})"));
    assert!(error(&source).starts_with("1:1: this takes more than"));
}

#[test]
fn substitution_renames_a_binder_that_would_capture() {
    let (term, value) = (parse("λy:Nat. x y y' (λx:Nat. x)").unwrap(), parse("y").unwrap());
    assert_eq!(substitute(&term, "x", &value).to_string(), "λy'':Nat. y y'' y' (λx:Nat. x)");
}

fn random_type(rng: &mut Rng, depth: u32) -> Type {
    match rng.u8(..if depth == 0 { 2 } else { 3 }) {
        0 => Type::Bool,
        1 => Type::Nat,
        _ => Type::Function(random_type(rng, depth - 1).into(), random_type(rng, depth - 1).into()),
    }
}

/// So few that they often shadow each other.
const NAMES: [&str; 3] = ["x", "y", "y'"];

fn random_term(rng: &mut Rng, ty: &Type, scope: &Scope, depth: u32) -> Term {
    let fits = |name: &&str| scope.iter().rfind(|(n, _)| n == name).is_some_and(|(_, t)| t == ty);
    let variable = rng.choice(NAMES.into_iter().filter(fits).collect::<Vec<_>>());
    let (choice, other) = (rng.u8(if depth == 0 { 3..6 } else { 0..6 }), random_type(rng, 1));
    let mut part = |ty: &Type| random_term(rng, ty, scope, depth - 1);
    let kind = match (choice, variable, ty) {
        (0, ..) => Kind::If(part(&Type::Bool), part(ty), part(ty)),
        (1 | 2, ..) => Kind::Apply(
            part(&Type::Function(other.clone().into(), ty.clone().into())),
            part(&other),
        ),
        (3 | 4, Some(name), _) => Kind::Variable(name.into()),
        (.., Type::Bool) => Kind::Bool(rng.bool()),
        (.., Type::Nat) => Kind::Nat(rng.u64(..10)),
        (.., Type::Function(from, to)) => {
            let binding = (rng.choice(NAMES).unwrap().to_owned(), (**from).clone());
            let inner = [&scope[..], std::slice::from_ref(&binding)].concat();
            Kind::Lambda(
                binding.0,
                binding.1,
                random_term(rng, to, &inner, depth.saturating_sub(1)),
            )
        }
    };
    kind.at(0..0)
}

fn closed_terms() -> impl Iterator<Item = (Term, Type)> {
    let mut rng = Rng::with_seed(7);
    (0..1000).map(move |_| {
        let ty = random_type(&mut rng, 2);
        (random_term(&mut rng, &ty, &Scope::new(), 4), ty)
    })
}

#[test]
fn a_step_keeps_the_type_and_only_values_cannot_step() {
    let mut count = 0;
    for (start, ty) in closed_terms() {
        for term in std::iter::successors(Some(start), step) {
            assert_eq!(type_of(&term, &mut Scope::new()).ok().as_ref(), Some(&ty), "{term}");
            assert_eq!(step(&term).is_none(), is_value(&term), "{term}");
            count += usize::from(!is_value(&term));
        }
    }
    assert!(count > 1000, "only {count} steps were tried");
}

#[test]
fn a_printed_term_parses_back() {
    for (term, _) in closed_terms() {
        assert_eq!(parse(&term.to_string()).unwrap(), term);
    }
}

/// Evaluating closed terms never meets a capture, so this takes open ones.
#[test]
fn substituting_an_open_term_keeps_the_type() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..2000 {
        let mut scope: Scope = NAMES.map(|name| (name.into(), random_type(&mut rng, 1))).into();
        let ty = random_type(&mut rng, 2);
        let term = random_term(&mut rng, &ty, &scope, 3);
        let value = random_term(&mut rng, &scope[0].1, &scope, 2);
        let result = substitute(&term, &scope[0].0, &value);
        assert_eq!(type_of(&result, &mut scope).ok(), Some(ty), "{value} in {term}");
    }
}
