//! Unsigned numbers of a fixed width, with arithmetic modulo 2 to that width.

use std::cmp::Ordering;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Number {
    pub width: usize,
    /// Lowest first. The bits above the width are 0.
    limbs: Vec<u32>,
}

impl Number {
    fn from_limbs(width: usize, limb: impl FnMut(usize) -> u32) -> Self {
        let mut limbs: Vec<u32> = (0..width.div_ceil(32)).map(limb).collect();
        if let Some(top) = limbs.last_mut() {
            *top &= u32::MAX >> (width.wrapping_neg() % 32);
        }
        Self { width, limbs }
    }

    pub fn from_fn(width: usize, bit: &dyn Fn(usize) -> bool) -> Self {
        let mut number = Self::small(width, 0);
        (0..width).for_each(|at| number.limbs[at / 32] |= u32::from(bit(at)) << (at % 32));
        number
    }

    pub fn from_bits(bits: &[bool]) -> Self {
        Self::from_fn(bits.len(), &|at| bits[at])
    }

    pub fn small(width: usize, value: u32) -> Self {
        Self::from_limbs(width, |at| if at == 0 { value } else { 0 })
    }

    /// Above the width, 0.
    pub fn bit(&self, at: usize) -> bool {
        self.limbs.get(at / 32).is_some_and(|limb| limb >> (at % 32) & 1 == 1)
    }

    pub fn bits(&self) -> Vec<bool> {
        (0..self.width).map(|at| self.bit(at)).collect()
    }

    pub fn is_negative(&self) -> bool {
        self.bit(self.width - 1)
    }

    pub fn ones(&self) -> usize {
        self.limbs.iter().map(|limb| limb.count_ones() as usize).sum()
    }

    /// Cut short, or padded with zeros or with its sign.
    pub fn resized(&self, width: usize, signed: bool) -> Self {
        let padding = signed && self.is_negative();
        Self::from_fn(width, &|at| if at < self.width { self.bit(at) } else { padding })
    }

    pub fn limbwise(&self, other: &Self, combine: fn(u32, u32) -> u32) -> Self {
        Self::from_limbs(self.width, |at| combine(self.limbs[at], other.limbs[at]))
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut carry = 0;
        Self::from_limbs(self.width, |at| {
            carry = (carry >> 32) + u64::from(self.limbs[at]) + u64::from(other.limbs[at]);
            carry as u32
        })
    }

    pub fn minus(&self, other: &Self) -> Self {
        let mut borrow = 0;
        Self::from_limbs(self.width, |at| {
            borrow = (borrow >> 32) + i64::from(self.limbs[at]) - i64::from(other.limbs[at]);
            borrow as u32
        })
    }

    pub fn negated_if(&self, condition: bool) -> Self {
        if condition { Self::small(self.width, 0).minus(self) } else { self.clone() }
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut column = 0u128;
        Self::from_limbs(self.width, |at| {
            column >>= 32;
            for low in 0..=at {
                column += u128::from(u64::from(self.limbs[low]) * u64::from(other.limbs[at - low]));
            }
            column as u32
        })
    }

    /// The quotient and the remainder. The divisor is not 0.
    pub fn divided_by(&self, divisor: &Self) -> [Self; 2] {
        let wider = self.width + 1;
        let divisor = divisor.resized(wider, false);
        let (mut quotient, mut remainder) = (Self::small(self.width, 0), Self::small(wider, 0));
        for at in (0..self.width).rev() {
            remainder = remainder.plus(&remainder);
            remainder.limbs[0] |= u32::from(self.bit(at));
            if remainder >= divisor {
                remainder = remainder.minus(&divisor);
                quotient.limbs[at / 32] |= 1 << (at % 32);
            }
        }
        [quotient, remainder.resized(self.width, false)]
    }

    pub fn at_most(&self, limit: usize) -> usize {
        let is_small = self.limbs[1..].iter().all(|&limb| limb == 0);
        if is_small { limit.min(self.limbs[0] as usize) } else { limit }
    }

    pub fn modulo(&self, modulus: usize) -> usize {
        let fold = |rest: u64, &limb: &u32| (rest << 32 | u64::from(limb)) % modulus as u64;
        self.limbs.iter().rev().fold(0, fold) as usize
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_value = || self.limbs.iter().rev().cmp(other.limbs.iter().rev());
        self.width.cmp(&other.width).then_with(by_value)
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
