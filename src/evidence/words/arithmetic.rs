//! What each operator gives on numbers.

use super::number::Number;
use crate::words::{Node, Operator, Operator::*};

/// Of a node that is no leaf, no `ite`, and takes no array.
pub fn evaluate(node: &Node, operands: &[&Number]) -> Number {
    let (Some(a), Some(b)) = (operands.first(), operands.last()) else {
        return Number::from_bits(&node.constant);
    };
    let width = node.sort.width;
    let bits = |bit: &dyn Fn(usize) -> bool| Number::from_fn(width, bit);
    let (shift, turn) = (b.at_most(width), b.modulo(width));
    match node.operator {
        Not => a.limbwise(a, |a, _| !a),
        Neg => a.negated_if(true),
        Inc => a.plus(&Number::small(width, 1)),
        Dec => a.minus(&Number::small(width, 1)),
        Uext => a.resized(width, false),
        Sext => a.resized(width, true),
        Slice => bits(&|at| a.bit(node.number + at)),
        Concat => bits(&|at| if at < b.width { b.bit(at) } else { a.bit(at - b.width) }),
        And => a.limbwise(b, |a, b| a & b),
        Nand => a.limbwise(b, |a, b| !(a & b)),
        Or => a.limbwise(b, |a, b| a | b),
        Nor => a.limbwise(b, |a, b| !(a | b)),
        Xor => a.limbwise(b, |a, b| a ^ b),
        Xnor => a.limbwise(b, |a, b| !(a ^ b)),
        Add => a.plus(b),
        Sub => a.minus(b),
        Mul => a.times(b),
        Udiv | Urem | Sdiv | Srem | Smod => divide(node.operator, a, b),
        Sll => bits(&|at| at >= shift && a.bit(at - shift)),
        Srl => bits(&|at| a.bit(at + shift)),
        Sra => bits(&|at| a.bit((at + shift).min(width - 1))),
        Rol => bits(&|at| a.bit((at + width - turn) % width)),
        Ror => bits(&|at| a.bit((at + turn) % width)),
        predicate => Number::small(1, holds(predicate, a, b).into()),
    }
}

fn divide(operator: Operator, a: &Number, b: &Number) -> Number {
    let [a_negative, b_negative] =
        [a, b].map(|one| !matches!(operator, Udiv | Urem) && one.is_negative());
    if b.ones() == 0 {
        let is_quotient = matches!(operator, Udiv | Sdiv);
        return if is_quotient {
            Number::small(a.width, 1).negated_if(!a_negative)
        } else {
            a.clone()
        };
    }
    let [quotient, remainder] = a.negated_if(a_negative).divided_by(&b.negated_if(b_negative));
    match operator {
        Udiv | Sdiv => quotient.negated_if(a_negative != b_negative),
        Smod if a_negative != b_negative && remainder.ones() > 0 => {
            remainder.negated_if(a_negative).plus(b)
        }
        _ => remainder.negated_if(a_negative),
    }
}

fn holds(operator: Operator, a: &Number, b: &Number) -> bool {
    let signed_order = || b.is_negative().cmp(&a.is_negative()).then(a.cmp(b));
    let overflows = |signed: bool, operation: fn(&Number, &Number) -> Number| {
        let wide = 2 * a.width + 1;
        let exact = operation(&a.resized(wide, signed), &b.resized(wide, signed));
        exact != exact.resized(a.width, false).resized(wide, signed)
    };
    match operator {
        Redand => a.ones() == a.width,
        Redor => a.ones() > 0,
        Redxor => a.ones() % 2 == 1,
        Eq | Iff => a == b,
        Neq => a != b,
        Ult => a < b,
        Ulte | Implies => a <= b,
        Ugt => a > b,
        Ugte => a >= b,
        Slt => signed_order().is_lt(),
        Slte => signed_order().is_le(),
        Sgt => signed_order().is_gt(),
        Sgte => signed_order().is_ge(),
        Uaddo | Saddo => overflows(operator == Saddo, Number::plus),
        Usubo | Ssubo => overflows(operator == Ssubo, Number::minus),
        Umulo | Smulo => overflows(operator == Smulo, Number::times),
        Sdivo => a.is_negative() && a.ones() == 1 && b.ones() == b.width,
        other => unreachable!("{} gives no truth value", other.keyword()),
    }
}
