mod eval;
mod parser;
mod problem;
mod token;

use std::error::Error;
use std::process::ExitCode;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: calc FILE")?;
    let source = std::fs::read_to_string(&path)?;
    let problems = match parser::parse(&source) {
        Ok(program) => Vec::from_iter(eval::run(&program).err()),
        Err(problems) => problems,
    };
    for problem in &problems {
        eprintln!("{}", problem.render(&path, &source));
    }
    Ok(if problems.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
