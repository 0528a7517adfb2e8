//! The operators that are hard on bits.

use crate::words::{Operator, Operator::*};

pub fn is_costly(operator: Operator) -> bool {
    matches!(operator, Mul | Udiv | Urem | Sdiv | Srem | Smod | Umulo | Smulo)
}

pub fn is_arithmetic(operator: Operator) -> bool {
    is_costly(operator) || matches!(operator, Add | Sub | Sll | Srl | Sra | Rol | Ror)
}
