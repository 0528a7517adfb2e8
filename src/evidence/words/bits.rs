//! The checker's own blaster: each operator on words as a formula, with no rewriting.
//!
//! Its arithmetic has the textbook shapes, as the search's has. A proof may speak of a
//! multiplier's inner signals, and SAT could not relate two multipliers of different shapes.

use crate::circuit::Term;
use crate::evidence::formula::Formula;
use crate::words::{Node, Operator, Operator::*};

/// Lowest bit first.
pub type Bits = Vec<Term>;

fn not(word: &[Term]) -> Bits {
    word.iter().map(|&bit| !bit).collect()
}

fn top(word: &[Term]) -> Term {
    *word.last().expect("a word has a bit")
}

fn extended(word: &[Term], width: usize, signed: bool) -> Bits {
    let mut longer = word.to_vec();
    longer.resize(width, if signed { top(word) } else { Term::FALSE });
    longer
}

impl Formula {
    /// Of a node that is no leaf and takes no array.
    pub fn operate(&mut self, node: &Node, operands: &[&[Term]]) -> Bits {
        let operand = |at: usize| operands.get(at).copied().unwrap_or_default();
        let (a, b, width) = (operand(0), operand(1), node.sort.width);
        let zero = vec![Term::FALSE; width];
        let mut each = |gate: fn(&mut Self, Term, Term) -> Term| -> Bits {
            (0..width).map(|at| gate(self, a[at], b[at])).collect()
        };
        match node.operator {
            Const => node.constant.iter().map(|&bit| Term::from(bit)).collect(),
            Not => not(a),
            Uext | Sext => extended(a, width, node.operator == Sext),
            Slice => a[node.number..node.number + width].to_vec(),
            Concat => [b, a].concat(),
            And => each(Self::both),
            Or => each(Self::either),
            Xor => each(Self::differ),
            Nand => not(&each(Self::both)),
            Nor => not(&each(Self::either)),
            Xnor => not(&each(Self::differ)),
            Ite => self.pick(a[0], b, operand(2)),
            Neg => self.with_sign(a, Term::TRUE),
            Inc => self.adder(a, &zero, Term::TRUE, width),
            Dec => self.adder(a, &not(&zero), Term::FALSE, width),
            Add => self.adder(a, b, Term::FALSE, width),
            Sub => self.adder(a, &not(b), Term::TRUE, width),
            Mul => self.multiplier(a, b),
            Udiv | Urem | Sdiv | Srem | Smod => self.division(node.operator, a, b),
            Sll | Srl | Sra | Rol | Ror => self.shifter(node.operator, a, b),
            test => vec![self.test(test, a, b)],
        }
    }

    fn test(&mut self, operator: Operator, a: &[Term], b: &[Term]) -> Term {
        let width = a.len();
        match operator {
            Redand => self.tree(a, Self::both),
            Redor => self.tree(a, Self::either),
            Redxor => self.tree(a, Self::differ),
            Implies => self.either(!a[0], b[0]),
            Eq | Iff | Neq => self.equal(a, b) ^ (operator == Neq),
            Ult | Usubo | Ugte => self.below(a, b, false) ^ (operator == Ugte),
            Ugt | Ulte => self.below(b, a, false) ^ (operator == Ulte),
            Slt | Sgte => self.below(a, b, true) ^ (operator == Sgte),
            Sgt | Slte => self.below(b, a, true) ^ (operator == Slte),
            Sdivo => {
                let conditions = [&not(&a[..width - 1]), &a[width - 1..], b].concat();
                self.tree(&conditions, Self::both)
            }
            Uaddo | Saddo | Ssubo | Umulo | Smulo => {
                let signed = !matches!(operator, Uaddo | Umulo);
                let wide = if matches!(operator, Umulo | Smulo) { 2 * width } else { width + 1 };
                let (a, b) = (extended(a, wide, signed), extended(b, wide, signed));
                let exact = match operator {
                    Umulo | Smulo => self.multiplier(&a, &b),
                    Ssubo => self.adder(&a, &not(&b), Term::TRUE, wide),
                    _ => self.adder(&a, &b, Term::FALSE, wide),
                };
                !self.equal(&exact[width..], &extended(&exact[..width], wide, signed)[width..])
            }
            other => unreachable!("{} is no test", other.keyword()),
        }
    }

    fn differ(&mut self, a: Term, b: Term) -> Term {
        let (not_both, some) = (!self.both(a, b), self.either(a, b));
        self.both(not_both, some)
    }

    fn tree(&mut self, terms: &[Term], gate: fn(&mut Self, Term, Term) -> Term) -> Term {
        match terms.len() / 2 {
            0 => terms[0],
            half => {
                let halves = [&terms[..half], &terms[half..]].map(|half| self.tree(half, gate));
                gate(self, halves[0], halves[1])
            }
        }
    }

    pub fn equal(&mut self, a: &[Term], b: &[Term]) -> Term {
        if (0..a.len()).any(|at| a[at] == !b[at]) {
            return Term::FALSE;
        }
        let agreements: Bits = (0..a.len()).map(|at| !self.differ(a[at], b[at])).collect();
        self.tree(&agreements, Self::both)
    }

    pub fn pick(&mut self, condition: Term, yes: &[Term], no: &[Term]) -> Bits {
        let bit = |at: usize| {
            if yes[at] == no[at] {
                return yes[at];
            }
            let cases = [self.both(condition, yes[at]), self.both(!condition, no[at])];
            self.either(cases[0], cases[1])
        };
        (0..yes.len()).map(bit).collect()
    }

    fn below(&mut self, a: &[Term], b: &[Term], signed: bool) -> Term {
        let mut so_far = Term::FALSE;
        for at in 0..a.len() {
            let is_sign = signed && at + 1 == a.len();
            let (a, b) = if is_sign { (b[at], a[at]) } else { (a[at], b[at]) };
            let (lower, at_most) = (self.both(!a, b), self.either(!a, b));
            let still = self.both(at_most, so_far);
            so_far = self.either(lower, still);
        }
        so_far
    }

    /// The lowest `width` bits of the sum, whose highest is the carry.
    fn adder(&mut self, a: &[Term], b: &[Term], carry_in: Term, width: usize) -> Bits {
        let mut sum = vec![carry_in];
        for at in 0..a.len() {
            let (carry, propagate) = (sum[at], self.differ(a[at], b[at]));
            sum[at] = self.differ(propagate, carry);
            let causes = [self.both(a[at], b[at]), self.both(propagate, carry)];
            sum.push(self.either(causes[0], causes[1]));
        }
        sum.truncate(width);
        sum
    }

    fn with_sign(&mut self, word: &[Term], negative: Term) -> Bits {
        let complement: Bits = word.iter().map(|&bit| self.differ(bit, negative)).collect();
        self.adder(&complement, &vec![Term::FALSE; word.len()], negative, word.len())
    }

    fn multiplier(&mut self, a: &[Term], b: &[Term]) -> Bits {
        let (a, b) = if a <= b { (a, b) } else { (b, a) };
        let (mut done, mut open) = (Vec::new(), vec![Term::FALSE; a.len()]);
        for &factor in a {
            let partial: Bits = (0..open.len()).map(|at| self.both(factor, b[at])).collect();
            open = self.adder(&open, &partial, Term::FALSE, open.len());
            done.push(open.remove(0));
        }
        done
    }

    fn division(&mut self, operator: Operator, a: &[Term], b: &[Term]) -> Bits {
        let [a_sign, b_sign] = [a, b]
            .map(|word| if matches!(operator, Udiv | Urem) { Term::FALSE } else { top(word) });
        let (dividend, divisor) = (self.with_sign(a, a_sign), self.with_sign(b, b_sign));
        let (mut quotient, mut rest) = (Vec::new(), Vec::new());
        for &bit in dividend.iter().rev() {
            rest.insert(0, bit);
            let length = rest.len();
            let less = self.adder(&rest, &not(&divisor[..length]), Term::TRUE, length + 1);
            let upper = divisor[length..].iter().rev();
            let too_long = upper.fold(Term::FALSE, |any, &bit| self.either(any, bit));
            let goes = self.both(less[length], !too_long);
            rest = self.pick(goes, &less[..length], &rest);
            quotient.insert(0, goes);
        }
        let opposite = self.differ(a_sign, b_sign);
        if matches!(operator, Udiv | Sdiv) {
            return self.with_sign(&quotient, opposite);
        }
        let remainder = self.with_sign(&rest, a_sign);
        if operator != Smod {
            return remainder;
        }
        let inexact = self.tree(&rest, Self::either);
        let moves = self.both(opposite, inexact);
        let moved = self.adder(&remainder, b, Term::FALSE, b.len());
        self.pick(moves, &moved, &remainder)
    }

    /// Each bit of the amount moves the word by its own weight.
    fn shifter(&mut self, operator: Operator, word: &[Term], amount: &[Term]) -> Bits {
        let (width, rotates) = (word.len(), matches!(operator, Rol | Ror));
        let filler = if operator == Sra { top(word) } else { Term::FALSE };
        let (mut word, mut weight, mut out) = (word.to_vec(), 1, Vec::new());
        for &bit in amount {
            weight = if rotates { weight % width } else { weight.min(width) };
            if weight == width {
                out.push(bit);
            } else if weight > 0 {
                let source = |at: usize| match operator {
                    Rol => Some((at + width - weight) % width),
                    Ror => Some((at + weight) % width),
                    Sll => at.checked_sub(weight),
                    _ => Some(at + weight).filter(|&source| source < width),
                };
                let moved: Bits =
                    (0..width).map(|at| source(at).map_or(filler, |at| word[at])).collect();
                word = self.pick(bit, &moved, &word);
            }
            weight *= 2;
        }
        let is_out = if rotates { Term::FALSE } else { self.tree(&out, Self::either) };
        self.pick(is_out, &vec![filler; width], &word)
    }
}
