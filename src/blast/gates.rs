//! Adders, multipliers, dividers and shifters, as gates.

use super::equalities::Notes;
use crate::circuit::{Builder, Lit, Var};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// From this width on, a multiplier or a divider is most of a model, and may never be searched. So
/// it is shared only as a whole, and its gates are hashed once a search takes their cone.
const UNHASHED_WIDTH: usize = 64;

/// Lowest bit first.
pub type Word = Rc<[Lit]>;

pub fn constant(bits: &[bool]) -> Word {
    bits.iter().map(|&bit| Lit::from(bit)).collect()
}

pub fn is_constant(word: &[Lit]) -> bool {
    word.iter().all(|bit| bit.constant().is_some())
}

pub fn inverse(word: &[Lit]) -> Word {
    word.iter().map(|&bit| !bit).collect()
}

pub fn padded(word: &[Lit], width: usize, padding: Lit) -> Word {
    (0..width).map(|at| word.get(at).copied().unwrap_or(padding)).collect()
}

pub fn sign(word: &[Lit]) -> Lit {
    word[word.len() - 1]
}

pub struct Gates {
    pub builder: Builder,
    /// Gates asked for, whether or not they were new.
    pub work: usize,
    /// Kept only if it is there.
    pub notes: Option<Notes>,
    /// By whether they divide, and by their operands.
    wide_operators: FxHashMap<(bool, [Word; 2]), [Word; 2]>,
}

impl Gates {
    pub fn new(builder: Builder) -> Self {
        Self { builder, work: 0, notes: None, wide_operators: FxHashMap::default() }
    }

    /// The operands of a gate that stands for a free variable.
    pub const FREE: [Lit; 2] = [Lit::FALSE; 2];

    /// Only for a circuit whose inputs cannot be counted beforehand.
    pub fn free(&mut self, width: usize) -> Word {
        let circuit = &mut self.builder.circuit;
        let first = circuit.variables();
        circuit.gates.extend(std::iter::repeat_n(Self::FREE, width));
        (first..first + width).map(|index| Var::new(index).lit()).collect()
    }

    pub fn and(&mut self, left: Lit, right: Lit) -> Lit {
        self.work += 1;
        self.builder.and(left, right)
    }

    pub fn or(&mut self, left: Lit, right: Lit) -> Lit {
        !self.and(!left, !right)
    }

    pub fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        self.half_adder(left, right).0
    }

    /// The sum and the carry.
    fn half_adder(&mut self, left: Lit, right: Lit) -> (Lit, Lit) {
        let (both, neither) = (self.and(left, right), self.and(!left, !right));
        (self.and(!both, !neither), both)
    }

    pub fn choose_bit(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        self.work += 3;
        if then == otherwise { then } else { self.builder.choose(condition, then, otherwise) }
    }

    /// Of one literal or more, as a balanced tree.
    pub fn reduce(&mut self, bits: &[Lit], gate: fn(&mut Self, Lit, Lit) -> Lit) -> Lit {
        if let [bit] = bits {
            return *bit;
        }
        let (low, high) = bits.split_at(bits.len() / 2);
        let (low, high) = (self.reduce(low, gate), self.reduce(high, gate));
        gate(self, low, high)
    }

    pub fn bitwise(&mut self, a: &[Lit], b: &[Lit], gate: fn(&mut Self, Lit, Lit) -> Lit) -> Word {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    pub fn multiplex(&mut self, condition: Lit, then: &[Lit], otherwise: &[Lit]) -> Word {
        let word: Word =
            then.iter().zip(otherwise).map(|(&a, &b)| self.choose_bit(condition, a, b)).collect();
        if let Some(notes) = &mut self.notes {
            notes.choice(&word, condition, then, otherwise);
        }
        word
    }

    pub fn equal(&mut self, a: &[Lit], b: &[Lit]) -> Lit {
        self.work += 1;
        if a.iter().zip(b).any(|(&a, &b)| a == !b) {
            return Lit::FALSE;
        }
        let differences = self.bitwise(a, b, Self::xor);
        let equal = !self.reduce(&differences, Self::or);
        if let Some(notes) = &mut self.notes {
            notes.comparison(equal, a, b);
        }
        equal
    }

    pub fn less(&mut self, a: &[Lit], b: &[Lit]) -> Lit {
        a.iter().zip(b).fold(Lit::FALSE, |below, (&a, &b)| {
            let (wins, loses) = (self.and(!a, b), self.and(a, !b));
            let stays = self.and(!loses, below);
            self.or(wins, stays)
        })
    }

    /// The sum, and the carry out of it.
    pub fn add(&mut self, a: &[Lit], b: &[Lit], mut carry: Lit) -> (Word, Lit) {
        let bit = |(&a, &b): (&Lit, &Lit)| {
            let (half, made) = self.half_adder(a, b);
            let (sum, passed) = self.half_adder(half, carry);
            carry = self.or(made, passed);
            sum
        };
        (a.iter().zip(b).map(bit).collect(), carry)
    }

    pub fn negate_if(&mut self, condition: Lit, word: &[Lit]) -> Word {
        let flipped: Word = word.iter().map(|&bit| self.xor(bit, condition)).collect();
        self.add(&flipped, &padded(&[], word.len(), Lit::FALSE), condition).0
    }

    pub fn multiply(&mut self, a: &[Lit], b: &[Lit]) -> Word {
        // Either order gives the same gates, and a constant selects the rows.
        let [product, _] = self.costly(false, a.min(b), a.max(b));
        product
    }

    /// The quotient and the remainder. By zero, these are all ones and the dividend.
    pub fn divide(&mut self, dividend: &[Lit], divisor: &[Lit]) -> [Word; 2] {
        self.costly(true, dividend, divisor)
    }

    fn costly(&mut self, divides: bool, a: &[Lit], b: &[Lit]) -> [Word; 2] {
        let build = |gates: &mut Self| match divides {
            true => gates.divider(a, b),
            false => [gates.multiplier(a, b), Word::default()],
        };
        if a.len() < UNHASHED_WIDTH {
            return build(self);
        }
        let key = (divides, [a, b].map(Word::from));
        self.wide_operators.get(&key).cloned().unwrap_or_else(|| {
            self.builder.is_hashing = false;
            let results = build(self);
            self.builder.is_hashing = true;
            self.wide_operators.insert(key, results.clone());
            results
        })
    }

    fn multiplier(&mut self, rows: &[Lit], row: &[Lit]) -> Word {
        let mut product = vec![Lit::FALSE; row.len()];
        for (shift, &selected) in rows.iter().enumerate().filter(|(_, bit)| **bit != Lit::FALSE) {
            let row: Word =
                row[..row.len() - shift].iter().map(|&bit| self.and(bit, selected)).collect();
            let (sum, _) = self.add(&product[shift..], &row, Lit::FALSE);
            product[shift..].copy_from_slice(&sum);
        }
        product.into()
    }

    fn divider(&mut self, dividend: &[Lit], divisor: &[Lit]) -> [Word; 2] {
        let width = dividend.len();
        let (mut quotient, mut remainder) = (vec![Lit::FALSE; width], Word::default());
        for at in (0..width).rev() {
            let shifted = [&dividend[at..=at], &remainder].concat();
            let (low, high) = divisor.split_at(shifted.len());
            let (difference, reaches) = self.add(&shifted, &inverse(low), Lit::TRUE);
            let is_short = high.iter().rev().fold(Lit::TRUE, |all, &bit| self.and(all, !bit));
            quotient[at] = self.and(reaches, is_short);
            remainder = self.multiplex(quotient[at], &difference, &shifted);
        }
        [quotient.into(), remainder]
    }

    pub fn shift_down(&mut self, word: &[Lit], amount: &[Lit], padding: Lit) -> Word {
        let width = word.len();
        let stages = width.next_power_of_two().ilog2() as usize;
        let mut word = Word::from(word);
        for (stage, &bit) in amount[..stages].iter().enumerate() {
            word = self.multiplex(bit, &padded(&word[1 << stage..], width, padding), &word);
        }
        let beyond = self.reduce(&amount[stages..], Self::or);
        self.multiplex(beyond, &padded(&[], width, padding), &word)
    }

    pub fn rotate_down(&mut self, word: &[Lit], amount: &[Lit]) -> Word {
        let (mut word, mut distance) = (Word::from(word), 1 % word.len());
        for &bit in amount {
            if distance > 0 {
                word = self.multiplex(bit, &[&word[distance..], &word[..distance]].concat(), &word);
            }
            distance = 2 * distance % word.len();
        }
        word
    }

    /// The cell at `index`, of all 2ⁿ.
    pub fn select(&mut self, cells: &[Word], index: &[Lit]) -> Word {
        let Some((&top, index)) = index.split_last() else { return Rc::clone(&cells[0]) };
        let (low, high) = cells.split_at(cells.len() / 2);
        if let Some(is_high) = top.constant() {
            return self.select(if is_high { high } else { low }, index);
        }
        let (low, high) = (self.select(low, index), self.select(high, index));
        self.multiplex(top, &high, &low)
    }
}
