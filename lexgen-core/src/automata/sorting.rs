//! Sorting, by way of one sort of plain integers.
//!
//! rustc compiles the standard library's sort anew for each element type and each key closure, at thousands
//! of lines of LLVM IR apiece, and every user's first build pays for that. These functions share one copy.

use super::ids::Id;

/// The indices of `keys`, from that of the least key to that of the greatest. Equal keys keep their order.
pub(crate) fn ascending(keys: &[usize]) -> Vec<usize> {
    // The index fills the low half of each integer, where it breaks ties.
    let mut packed = Vec::with_capacity(keys.len());
    for (index, &key) in keys.iter().enumerate() {
        packed.push((key as u128) << 64 | index as u128);
    }
    packed.sort_unstable();
    let mut indices = Vec::with_capacity(keys.len());
    for &entry in &packed {
        indices.push(entry as usize);
    }
    indices
}

/// Sorts ids, and removes the duplicates.
pub(crate) fn sort_and_dedup<T: Id>(ids: &mut Vec<T>) {
    if ids.len() < 2 {
        return;
    }
    let mut indices = Vec::with_capacity(ids.len());
    for &id in &*ids {
        indices.push(id.to_index() as u128);
    }
    indices.sort_unstable();
    ids.clear();
    let mut previous = u128::MAX;
    for &index in &indices {
        if index != previous {
            ids.push(T::from_index(index as usize));
        }
        previous = index;
    }
}
