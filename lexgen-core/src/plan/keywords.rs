//! A perfect hash of keywords. The runtime's `scan::keywords` computes the same slots at run time.
//!
//! The key is a word's first 16 bytes, padded with NUL, as two little-endian halves. The hash is
//! the low half plus twice the high one, times a multiplier. Its top bits pick a bucket, the next
//! ones a slot, and the bucket's displacement moves its words to slots that are free.

use super::ByStart;
use super::run::CASE_BIT;
use crate::automata::RuleId;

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
    /// At most [`KEY_LEN`] bytes. If that many, it stands for every word that starts so.
    pub text: Vec<u8>,
    /// Its rule, or `None` if the table must decide.
    pub rule: ByStart<Option<RuleId>>,
}

/// Keywords, each in the slot that its hash picks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeywordTable {
    /// An odd number that spreads these keys.
    pub multiplier: u64,
    /// One for each bucket. Their count is a power of two.
    pub displacements: Vec<u16>,
    /// Their count is a power of two.
    pub slots: Vec<Option<Keyword>>,
}

impl KeywordTable {
    /// Searches in a fixed order, so the same keywords always give the same table.
    pub(super) fn new(keywords: Vec<Keyword>) -> Option<Self> {
        let keys: Vec<u64> = keywords.iter().map(|keyword| key(&keyword.text)).collect();
        let count = keys.len();
        let direct_slots =
            (count * count / 8).max(2 * count).max(2).next_power_of_two().min(MAX_DIRECT_SLOTS);
        let direct_attempts = if count <= MAX_DIRECT_KEYWORDS { DIRECT_ATTEMPTS } else { 0 };
        let slot_count = (count + count / 4 + 1).next_power_of_two();
        let mut attempts = (0..).map(scramble);
        let (multiplier, displacements, places) = attempts
            .by_ref()
            .take(direct_attempts)
            .find_map(|multiplier| {
                Some((multiplier, vec![0], place_directly(&keys, multiplier, direct_slots)?))
            })
            .or_else(|| {
                attempts.take(DISPLACED_ATTEMPTS).find_map(|multiplier| {
                    let (displacements, places) = displace(&keys, multiplier, slot_count)?;
                    Some((multiplier, displacements, places))
                })
            })?;
        let slots = places.iter().map(|place| place.map(|index| keywords[index].clone())).collect();
        Some(Self { multiplier, displacements, slots })
    }

    /// About how many steps the search takes for so many keywords.
    pub(super) fn cost(count: usize) -> usize {
        count * if count <= MAX_DIRECT_KEYWORDS { count * 20 } else { 100 }
    }

    /// The keywords, in the order of their slots.
    pub fn keywords(&self) -> impl Iterator<Item = &Keyword> {
        self.slots.iter().flatten()
    }

    /// For each first byte, a bit for each length, modulo [`KEY_LEN`], at which it can start a keyword.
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
    Some(
        (0..slot_count)
            .map(|slot| keys.iter().position(|key| hash(key, multiplier, bits) == slot))
            .collect(),
    )
}

fn displace(keys: &[u64], multiplier: u64, slot_count: usize) -> Option<(Vec<u16>, Places)> {
    let bucket_count = slot_count / 2;
    let mut buckets = vec![Vec::new(); bucket_count];
    for (index, key) in keys.iter().enumerate() {
        let hash = hash(key, multiplier, bucket_count.ilog2() + slot_count.ilog2());
        buckets[hash / slot_count].push((index, hash % slot_count));
    }
    let mut fullest_first: Vec<usize> = (0..bucket_count).collect();
    fullest_first.sort_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
    let (mut displacements, mut places) = (vec![0; bucket_count], vec![None; slot_count]);
    for bucket in fullest_first {
        let members = &buckets[bucket];
        let is_free =
            |shift: &usize| members.iter().all(|(_, slot)| places[slot ^ shift].is_none());
        let shift = (0..slot_count).find(is_free)?;
        displacements[bucket] = u16::try_from(shift).ok()?;
        for &(index, slot) in members {
            if places[slot ^ shift].replace(index).is_some() {
                return None;
            }
        }
    }
    Some((displacements, places))
}

/// An odd number that looks unrelated to its neighbours'.
fn scramble(index: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let once = (index + 1).wrapping_mul(GOLDEN_RATIO);
    let twice = (once ^ once >> 29).wrapping_mul(GOLDEN_RATIO);
    (twice ^ twice >> 32) | 1
}
