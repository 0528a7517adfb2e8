//! A sort that is small in the wasm. `sort_unstable` adds 4 kB for each type that it is used on.

use std::collections::BinaryHeap;

pub fn sorted<T: Ord>(items: Vec<T>) -> Vec<T> {
    BinaryHeap::from(items).into_sorted_vec()
}
