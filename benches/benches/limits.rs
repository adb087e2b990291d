//! What the lexers promise at the extremes: linear time on the worst inputs, and a gigabyte through
//! a reader in little memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Read;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use common::mix;
use lexgen::{Lex, Lexer};
use lexgen_benches::race::Race;
use lexgen_benches::{inputs, lexers};

const ROUNDS: u64 = 7;

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(IN_USE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promises are the ones that this call needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promises are the ones that this call needs.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The result of `work`, and the most heap that it held at once.
fn with_peak_heap<R>(work: impl FnOnce() -> R) -> (R, usize) {
    let before = IN_USE.load(Relaxed);
    PEAK.store(before, Relaxed);
    (work(), PEAK.load(Relaxed) - before)
}

#[derive(Lexer)]
enum Overlapping {
    #[token("g")]
    G,
    #[regex("g+h")]
    Gh,
    #[token("p")]
    P,
    #[regex("(p{7})+q")]
    Sevens,
}

fn main() {
    println!("| Rules | Input | 1 MB | 10 MB | Growth | Heap |\n|---|---|--:|--:|--:|--:|");
    worst_case::<Overlapping>("`g`, `g+h`", "g");
    worst_case::<Overlapping>("`p`, `(p{7})+q`", "p");
    worst_case::<lexers::c::Token>("C", "/* ");
    worst_case::<lexers::c::Token>("C", "\"\\");
    worst_case::<lexers::sql::Token>("SQL", "/* ");
    worst_case::<lexers::sql::Token>("SQL", "/*");

    let corpus = inputs::corpus();
    println!(
        "\n| 1 GB through a reader | In memory, MB/s | Reader, MB/s | Ratio | Heap |\n|---|--:|--:|--:|--:|"
    );
    macro_rules! streams {
        ($($name:literal in $grammar:ident),*) => {$({
            use lexers::$grammar::Token;
            let input = corpus.iter().find(|input| input.name == $name).expect("it is in the corpus");
            stream(input, lexers::contender(input.grammar()).fold, |input| {
                let (mut reader, mut sum) = (Token::reader(input), 0);
                while let Some(item) = reader.next_token() {
                    if let Ok(token) = item {
                        sum = mix(sum, token as u32, reader.span());
                    }
                }
                sum
            });
        })*};
    }
    streams!("sql-dump" in sql, "json-records" in json, "c-headers" in c);
}

fn worst_case<T: for<'s> Lex<'s, Source = str, Extras = ()>>(rules: &str, unit: &str) {
    let [small, large] = [1_000_000, 10_000_000].map(|len| unit.repeat(len / unit.len()));
    let count = |input: &str| Lexer::<T>::new(input).count() as u64;
    // The small input runs ten times, or it could slip between bursts of noise that the large cannot.
    let mut race = Race::new(large.len())
        .with("large", || count(&large))
        .with("small", || (0..10).map(|_| count(std::hint::black_box(&small))).sum());
    let (_, heap) = with_peak_heap(|| race.run(ROUNDS));
    let millis = |name, megabytes: f64| 1000.0 * megabytes / race.speed(name).expect("it ran");
    let (small, large) = (millis("small", 1.0), millis("large", 10.0));
    println!(
        "| {rules} | `{unit}` repeated | {small:.1} ms | {large:.0} ms | {:.1} × | {heap} B |",
        large / small
    );
}

/// Reads as a text repeated would.
struct Repeated<'t> {
    text: &'t [u8],
    rest: &'t [u8],
    times: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.rest.is_empty() && self.times > 0 {
            self.rest = self.text;
            self.times -= 1;
        }
        self.rest.read(buffer)
    }
}

fn stream(input: &inputs::Input, fold: fn(&str) -> u64, read: fn(Repeated) -> u64) {
    let times = 1_000_000_000_usize.div_ceil(input.text.len());
    let whole = input.text.repeat(times);
    let repeated = || Repeated { text: input.text.as_bytes(), rest: &[], times };
    let mut race =
        Race::new(whole.len()).with("reader", || read(repeated())).with("memory", || fold(&whole));
    race.check_agreement(input.name);
    let (_, heap) = with_peak_heap(|| race.run(ROUNDS));
    let [in_memory, streamed] = ["memory", "reader"].map(|name| race.speed(name).expect("it ran"));
    let ratio = streamed / in_memory;
    println!(
        "| {} | {in_memory:.0} | {streamed:.0} | {ratio:.2} | {} kB |",
        input.name,
        heap / 1000
    );
}
