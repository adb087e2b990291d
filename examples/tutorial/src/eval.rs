use std::collections::HashMap;

use crate::parser::{Expr, Statement};
use crate::problem::Problem;
use crate::token::Kind;

pub fn run(program: &[Statement]) -> Result<(), Problem> {
    let mut names = HashMap::new();
    for statement in program {
        match statement {
            Statement::Let(name, expr) => _ = names.insert(*name, value(expr, &names)?),
            Statement::Print(expr) => println!("{}", value(expr, &names)?),
        }
    }
    Ok(())
}

fn value(expr: &Expr, names: &HashMap<&str, i64>) -> Result<i64, Problem> {
    match expr {
        Expr::Number(number) => Ok(*number),
        Expr::Name(name, span) => names.get(name).copied().ok_or_else(|| Problem {
            message: format!("`{name}` is not defined"),
            span: span.clone(),
        }),
        Expr::Binary(left, operator, span, right) => {
            let left = value(left, names)?;
            let right = value(right, names)?;
            let result = match operator {
                Kind::Plus => left.checked_add(right),
                Kind::Minus => left.checked_sub(right),
                Kind::Times => left.checked_mul(right),
                _ => left.checked_div(right),
            };
            result.ok_or_else(|| Problem {
                message: format!("{operator} has no result for {left} and {right}"),
                span: span.clone(),
            })
        }
    }
}
