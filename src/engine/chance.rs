//! Random choices that are the same natively and in wasm. fastrand's own draw a `usize`, whose
//! width changes what they pick.

use fastrand::Rng;

pub fn shuffle<T>(items: &mut [T], random: &mut Rng) {
    for index in 1..items.len() {
        items.swap(index, random.u32(..=index as u32) as usize);
    }
}

pub fn choose<T: Copy>(items: &[T], random: &mut Rng) -> Option<T> {
    (!items.is_empty()).then(|| items[random.u32(0..items.len() as u32) as usize])
}
