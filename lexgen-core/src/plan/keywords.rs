//! Builds a perfect hash table of keywords. The runtime's `scan::keywords` must compute the same slots.
//!
//! A word's key is its first 16 bytes, padded with NUL and read as two little-endian halves. Its hash is
//! `(low + 2 * high) * multiplier`, modulo 2⁶⁴. The search tries one multiplier after another, for two
//! layouts:
//!
//! - *Direct*, which is tried first if there are few keywords. The top bits of the hash are the slot. There
//!   is one bucket, whose displacement is 0, so the lexer need not load it.
//! - *Displaced*. The top bits of the hash pick a bucket, and the next bits a slot. That slot is then XORed
//!   with the bucket's displacement, which is chosen to move all the bucket's words to free slots.
//!
//! If no multiplier works, there is no table, and the words get no shortcut.

use super::ByStart;
use super::run::CASE_BIT;
use crate::automata::RuleId;
use crate::automata::sorting::ascending;

/// The bytes in a key.
pub const KEY_LEN: usize = 16;
/// Up to this many keywords can do without buckets, and so with one load less.
const MAX_DIRECT_KEYWORDS: usize = 70;
const MAX_DIRECT_SLOTS: usize = 256;
const DIRECT_ATTEMPTS: usize = 20_000;
const DISPLACED_ATTEMPTS: usize = 50;

/// A word whose rule, in some start, is not the identifier's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Keyword {
    /// At most [`KEY_LEN`] bytes. A text of that full length stands for every word that starts with it.
    pub text: Vec<u8>,
    /// The word's rule in each start, or `None` if the table walk must decide.
    pub rule: ByStart<Option<RuleId>>,
}

/// Keywords, each in the slot that its hash picks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeywordTable {
    /// An odd number that spreads these keys.
    pub multiplier: u64,
    /// The displacement of each bucket. The number of buckets is a power of two.
    pub displacements: Vec<u16>,
    /// The keyword in each slot. The number of slots is a power of two.
    pub slots: Vec<Option<Keyword>>,
}

impl KeywordTable {
    /// Searches in a fixed order, so the same keywords always give the same table.
    pub(super) fn new(keywords: Vec<Keyword>) -> Option<Self> {
        let mut keys = Vec::with_capacity(keywords.len());
        for keyword in &keywords {
            keys.push(key(&keyword.text));
        }
        let table = |multiplier, displacements, places: Places| {
            let mut slots = Vec::with_capacity(places.len());
            for place in &places {
                slots.push(place.map(|index| keywords[index].clone()));
            }
            Self { multiplier, displacements, slots }
        };
        let count = keys.len();

        // With n² / 8 slots, about one multiplier in e⁴ = 55 leaves n keys without a collision.
        let wanted_slots = (count * count / 8).max(2 * count).max(2);
        let direct_slots = wanted_slots.next_power_of_two().min(MAX_DIRECT_SLOTS);
        let direct_attempts = if count <= MAX_DIRECT_KEYWORDS { DIRECT_ATTEMPTS } else { 0 };
        for attempt in 0..direct_attempts {
            let multiplier = scramble(attempt as u64);
            if let Some(places) = place_directly(&keys, multiplier, direct_slots) {
                return Some(table(multiplier, vec![0], places));
            }
        }

        let slot_count = (count + count / 4 + 1).next_power_of_two();
        for attempt in direct_attempts..direct_attempts + DISPLACED_ATTEMPTS {
            let multiplier = scramble(attempt as u64);
            if let Some((displacements, places)) = displace(&keys, multiplier, slot_count) {
                return Some(table(multiplier, displacements, places));
            }
        }
        None
    }

    /// About how many steps the search takes for so many keywords.
    pub(super) fn cost(count: usize) -> usize {
        count * if count <= MAX_DIRECT_KEYWORDS { count * 20 } else { 100 }
    }

    /// The keywords, in the order of their slots.
    pub fn keywords(&self) -> impl Iterator<Item = &Keyword> {
        self.slots.iter().flatten()
    }

    /// For each first byte, a bit for each length, modulo [`KEY_LEN`], that a keyword with that first byte
    /// has. The lexer tests it to rule out most identifiers without hashing them.
    pub fn lengths_by_first(&self, folds_case: bool) -> [u16; 0x100] {
        let mut lengths = [0; 0x100];
        for Keyword { text, .. } in self.keywords() {
            let bits = if text.len() < KEY_LEN { 1 << text.len() } else { u16::MAX };
            let other_case = if folds_case { text[0] & !CASE_BIT } else { text[0] };
            lengths[usize::from(text[0])] |= bits;
            lengths[usize::from(other_case)] |= bits;
        }
        lengths
    }
}

/// For each slot, the index of its key.
type Places = Vec<Option<usize>>;

/// A word's key, with its two halves combined.
fn key(text: &[u8]) -> u64 {
    let mut padded = [0; KEY_LEN];
    padded[..text.len()].copy_from_slice(text);
    let whole = u128::from_le_bytes(padded);
    (whole as u64).wrapping_add(((whole >> 64) as u64) << 1)
}

/// The top `bits` of a key's hash.
#[inline(always)]
fn hash(key: &u64, multiplier: u64, bits: u32) -> usize {
    (key.wrapping_mul(multiplier) >> (64 - bits)) as usize
}

/// The direct layout, unless two keys share a slot.
fn place_directly(keys: &[u64], multiplier: u64, slot_count: usize) -> Option<Places> {
    let bits = slot_count.ilog2();
    // Nearly every attempt fails, so the test comes first and allocates nothing.
    let mut taken = [false; MAX_DIRECT_SLOTS];
    for key in keys {
        let slot = hash(key, multiplier, bits);
        if taken[slot] {
            return None;
        }
        taken[slot] = true;
    }
    let mut places = vec![None; slot_count];
    for (index, key) in keys.iter().enumerate() {
        places[hash(key, multiplier, bits)] = Some(index);
    }
    Some(places)
}

/// The displaced layout: the displacement of each bucket, and the slots. `None` if some bucket does not fit.
fn displace(keys: &[u64], multiplier: u64, slot_count: usize) -> Option<(Vec<u16>, Places)> {
    let bucket_count = slot_count / 2;
    let mut buckets = vec![Vec::new(); bucket_count];
    for (index, key) in keys.iter().enumerate() {
        let hash = hash(key, multiplier, bucket_count.ilog2() + slot_count.ilog2());
        buckets[hash / slot_count].push((index, hash % slot_count));
    }
    // The fullest buckets are the hardest to fit, so they go first, while most slots are free.
    let mut emptiness = Vec::with_capacity(bucket_count);
    for members in &buckets {
        emptiness.push(keys.len() - members.len());
    }
    let mut displacements = vec![0; bucket_count];
    let mut places = vec![None; slot_count];
    for &bucket in &ascending(&emptiness) {
        let members = &buckets[bucket];
        let is_free =
            |shift: &usize| members.iter().all(|(_, slot)| places[slot ^ shift].is_none());
        let shift = (0..slot_count).find(is_free)?;
        displacements[bucket] = u16::try_from(shift).ok()?;
        for &(index, slot) in members {
            // Two keys with the same bucket and the same slot collide under every displacement.
            if places[slot ^ shift].replace(index).is_some() {
                return None;
            }
        }
    }
    Some((displacements, places))
}

/// The multiplier for an attempt: an odd number that looks random, but is the same in every build.
fn scramble(index: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let once = (index + 1).wrapping_mul(GOLDEN_RATIO);
    let twice = (once ^ once >> 29).wrapping_mul(GOLDEN_RATIO);
    (twice ^ twice >> 32) | 1
}
