//! Constants in base 2, 10 and 16.

use super::quoted;

/// The bits of a constant, lowest first.
pub fn parse(text: &str, base: u32, width: usize) -> Result<Vec<bool>, String> {
    let negative = base == 10 && text.starts_with('-');
    let digits = &text[usize::from(negative)..];
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(base)) {
        return Err(format!("{} is no number in base {base}", quoted(text)));
    }
    if base == 2 {
        if digits.len() != width {
            return Err(format!("the constant has {} digits for {width} bits", digits.len()));
        }
        return Ok(digits.bytes().rev().map(|digit| digit == b'1').collect());
    }
    let mut limbs: Vec<u32> = Vec::new();
    for digit in digits.chars().filter_map(|digit| digit.to_digit(base)) {
        let mut carry = u64::from(digit);
        for limb in &mut limbs {
            carry += u64::from(*limb) * u64::from(base);
            *limb = carry as u32;
            carry >>= 32;
        }
        limbs.extend(Some(carry as u32).filter(|&top| top > 0));
        if limbs.last().is_some_and(|top| 32 * limbs.len() - top.leading_zeros() as usize > width) {
            return Err(format!("{} does not fit in {width} bits", quoted(text)));
        }
    }
    // Negation inverts every bit above the lowest 1.
    let mut inverting = false;
    let bit = |at: usize| {
        let bit = limbs.get(at / 32).is_some_and(|limb| limb >> (at % 32) & 1 == 1);
        let value = bit != inverting;
        inverting |= bit && negative;
        value
    };
    Ok((0..width).map(bit).collect())
}
