//! Each operator on words, in terms of the few that have gates or rules of their own.

use super::gates::{Gates, Word, constant, inverse, padded, sign};
use super::rewrite::Rewriter;
use crate::circuit::Lit;
use crate::words::{Node, Operator, Operator::*};

fn reversed(word: &[Lit]) -> Word {
    word.iter().rev().copied().collect()
}

/// Signed numbers compare as unsigned ones do once their signs are inverted.
fn biased(word: &[Lit]) -> Word {
    [&word[..word.len() - 1], &[!sign(word)]].concat().into()
}

impl Rewriter {
    pub fn apply(&mut self, node: &Node, operands: &[&Word]) -> Word {
        let [a, .., b] = operands[..] else {
            return operands
                .first()
                .map_or_else(|| constant(&node.constant), |a| self.unary(node, a));
        };
        let gates = &mut self.gates;
        match node.operator {
            Ite => self.choose(a[0], operands[1], b),
            Concat => [&b[..], a].concat().into(),
            And => gates.bitwise(a, b, Gates::and),
            Nand => inverse(&gates.bitwise(a, b, Gates::and)),
            Or => gates.bitwise(a, b, Gates::or),
            Nor => inverse(&gates.bitwise(a, b, Gates::or)),
            Xor => gates.bitwise(a, b, Gates::xor),
            Xnor | Iff => inverse(&gates.bitwise(a, b, Gates::xor)),
            Implies => gates.bitwise(&inverse(a), b, Gates::or),
            Add => self.sum(a, b),
            Sub => self.difference(a, b),
            Mul => gates.multiply(a, b),
            Udiv => gates.divide(a, b)[0].clone(),
            Urem => gates.divide(a, b)[1].clone(),
            Sdiv | Srem | Smod => self.divide_signed(node.operator, a, b),
            Sll => reversed(&gates.shift_down(&reversed(a), b, Lit::FALSE)),
            Srl => gates.shift_down(a, b, Lit::FALSE),
            Sra => gates.shift_down(a, b, sign(a)),
            Rol => reversed(&gates.rotate_down(&reversed(a), b)),
            Ror => gates.rotate_down(a, b),
            predicate => Word::from([self.predicate(predicate, a, b)]),
        }
    }

    fn unary(&mut self, node: &Node, a: &Word) -> Word {
        let width = node.sort.width;
        match node.operator {
            Not => inverse(a),
            Neg => self.gates.negate_if(Lit::TRUE, a),
            Inc => self.sum(a, &padded(&[Lit::TRUE], width, Lit::FALSE)),
            Dec => self.sum(a, &padded(&[], width, Lit::TRUE)),
            Redand => Word::from([self.gates.equal(a, &padded(&[], a.len(), Lit::TRUE))]),
            Redor => Word::from([!self.gates.equal(a, &padded(&[], a.len(), Lit::FALSE))]),
            Redxor => Word::from([self.gates.reduce(a, Gates::xor)]),
            Uext => padded(a, width, Lit::FALSE),
            Sext => padded(a, width, sign(a)),
            Slice => a[node.number..][..width].into(),
            other => unreachable!("{} is not unary", other.keyword()),
        }
    }

    fn divide_signed(&mut self, operator: Operator, a: &Word, b: &Word) -> Word {
        let gates = &mut self.gates;
        let sizes = [a, b].map(|word| gates.negate_if(sign(word), word));
        let [quotient, remainder] = gates.divide(&sizes[0], &sizes[1]);
        let signs_differ = gates.xor(sign(a), sign(b));
        if operator == Sdiv {
            return gates.negate_if(signs_differ, &quotient);
        }
        let signed = gates.negate_if(sign(a), &remainder);
        if operator == Srem {
            return signed;
        }
        let is_left = gates.reduce(&remainder, Gates::or);
        let (wraps, (wrapped, _)) =
            (gates.and(signs_differ, is_left), gates.add(&signed, b, Lit::FALSE));
        gates.multiplex(wraps, &wrapped, &signed)
    }

    fn predicate(&mut self, operator: Operator, a: &Word, b: &Word) -> Lit {
        let (gates, width) = (&mut self.gates, a.len());
        match operator {
            Eq => self.equal(a, b),
            Neq => !self.equal(a, b),
            Ult | Usubo => gates.less(a, b),
            Ugte => !gates.less(a, b),
            Ugt => gates.less(b, a),
            Ulte => !gates.less(b, a),
            Slt => gates.less(&biased(a), &biased(b)),
            Sgte => !gates.less(&biased(a), &biased(b)),
            Sgt => gates.less(&biased(b), &biased(a)),
            Slte => !gates.less(&biased(b), &biased(a)),
            Uaddo => gates.add(a, b, Lit::FALSE).1,
            Saddo | Ssubo => {
                let addend = if operator == Ssubo { inverse(b) } else { b.clone() };
                let (sum, _) = gates.add(a, &addend, Lit::from(operator == Ssubo));
                let turned = [a, &addend].map(|word| gates.xor(sign(word), sign(&sum)));
                gates.and(turned[0], turned[1])
            }
            Umulo | Smulo => {
                let signed = Lit::from(operator == Smulo);
                let [a, b] =
                    [a, b].map(|word| padded(word, 2 * width, gates.and(signed, sign(word))));
                let product = gates.multiply(&a, &b);
                let (low, high) = product.split_at(width);
                let padding = gates.and(signed, sign(low));
                !gates.equal(high, &padded(&[], width, padding))
            }
            Sdivo => gates.reduce(&[inverse(&biased(a)), b.clone()].concat(), Gates::and),
            other => unreachable!("{} is no predicate", other.keyword()),
        }
    }
}
