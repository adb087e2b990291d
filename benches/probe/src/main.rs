//! Runs one loop, named as in `lexgen bulk json`, on one text.

use common::{Language, Loop};
use lexgen_benches::{lexers, realistic};

/// `stepped` takes one token at a time: through a call in a realistic lexer, and otherwise in a fold.
fn find_loop(name: &str) -> Loop {
    let [generator, measure, lexer] = name.split(' ').collect::<Vec<_>>()[..] else {
        panic!("{name:?} names no loop")
    };
    let is_ours = generator == "lexgen";
    let (stepped, bulk): (Loop, Loop) = match Language::ALL
        .into_iter()
        .find(|language| format!("{language:?}") == lexer)
    {
        Some(language) => {
            let loops =
                if is_ours { realistic::contender } else { peers::realistic::contender }(language);
            (loops.called, loops.drained.unwrap_or(loops.pushed))
        }
        None => {
            let mut loops =
                if is_ours { lexers::contender } else { peers::logos::contender }(lexer);
            (Box::new(loops.fold), Box::new(move |text| (loops.bulk)(text)))
        }
    };
    if measure == "bulk" { bulk } else { stepped }
}

/// Takes the loop's name, a file and a count of rounds. Prints the last round's result.
fn main() {
    let [name, path, rounds] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        panic!("expected a loop, a file and a count of rounds")
    };
    let (mut run, text) = (find_loop(name), std::fs::read_to_string(path).expect("it is text"));
    let text: &str = text.leak();
    println!("{}", (0..rounds.parse().expect("it is a count")).fold(0, |_, _: u32| run(text)));
}

/// What `time.mjs` calls. It owns each pointer that it is given, and frees none.
#[cfg(target_arch = "wasm32")]
mod exports {
    use super::*;

    #[unsafe(no_mangle)]
    extern "C" fn new_bytes(len: usize) -> &'static mut Vec<u8> {
        Box::leak(Box::new(vec![0; len]))
    }

    #[unsafe(no_mangle)]
    extern "C" fn start_of(bytes: &mut Vec<u8>) -> *mut u8 {
        bytes.as_mut_ptr()
    }

    #[unsafe(no_mangle)]
    extern "C" fn prepare(name: &Vec<u8>, text: &'static Vec<u8>) -> *mut (Loop, &'static str) {
        let [name, text] =
            [name.clone().leak(), &text[..]].map(|it| str::from_utf8(it).expect("it is text"));
        Box::into_raw(Box::new((find_loop(name), text)))
    }

    #[unsafe(no_mangle)]
    extern "C" fn run((run, text): &mut (Loop, &'static str)) -> u64 {
        run(text)
    }
}
