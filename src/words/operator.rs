//! The operators of BTOR2: their keywords, and the sorts that they take and give.

use super::Sort;

/// What an operator takes after its sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signature {
    Nothing,
    Unary,
    Reduction,
    /// A word, and a number of bits to add.
    Extension,
    /// A word, its highest bit and its lowest.
    Slice,
    Binary,
    /// Two bits.
    Logic,
    Predicate,
    /// Two words or two arrays.
    Equality,
    Concat,
    Read,
    Ite,
    Write,
}

macro_rules! operators {
    ($($signature:ident: $($operator:ident $keyword:literal)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "lowercase")]
        pub enum Operator {
            $($($operator,)*)*
        }

        impl Operator {
            pub const ALL: &[(Self, &str, Signature)] =
                &[$($((Self::$operator, $keyword, Signature::$signature),)*)*];
        }
    };
}

operators! {
    Nothing: Input "input" State "state" Const "const";
    Unary: Not "not" Neg "neg" Inc "inc" Dec "dec";
    Reduction: Redand "redand" Redor "redor" Redxor "redxor";
    Extension: Uext "uext" Sext "sext";
    Slice: Slice "slice";
    Binary: And "and" Nand "nand" Or "or" Nor "nor" Xor "xor" Xnor "xnor"
        Add "add" Sub "sub" Mul "mul" Udiv "udiv" Urem "urem" Sdiv "sdiv" Srem "srem" Smod "smod"
        Sll "sll" Srl "srl" Sra "sra" Rol "rol" Ror "ror";
    Logic: Iff "iff" Implies "implies";
    Predicate: Ult "ult" Ulte "ulte" Ugt "ugt" Ugte "ugte" Slt "slt" Slte "slte" Sgt "sgt"
        Sgte "sgte" Uaddo "uaddo" Saddo "saddo" Usubo "usubo" Ssubo "ssubo" Umulo "umulo"
        Smulo "smulo" Sdivo "sdivo";
    Equality: Eq "eq" Neq "neq";
    Concat: Concat "concat";
    Read: Read "read";
    Ite: Ite "ite";
    Write: Write "write";
}

impl Operator {
    pub fn from_keyword(keyword: &str) -> Option<Self> {
        Self::ALL.iter().find(|row| row.1 == keyword).map(|row| row.0)
    }

    pub fn keyword(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// Whether its gates grow with the square of the width.
    pub fn is_costly(self) -> bool {
        use Operator::*;
        matches!(self, Mul | Udiv | Urem | Sdiv | Srem | Smod | Umulo | Smulo)
    }

    /// Whether it is hard on bits once it is wide.
    pub fn is_arithmetic(self) -> bool {
        use Operator::*;
        self.is_costly() || matches!(self, Add | Sub | Sll | Srl | Sra | Rol | Ror)
    }

    pub fn signature(self) -> Signature {
        Self::ALL[self as usize].2
    }
}

impl Signature {
    /// How many operands it takes, and how many numbers after them.
    pub fn counts(self) -> (usize, usize) {
        match self {
            Self::Nothing => (0, 0),
            Self::Unary | Self::Reduction => (1, 0),
            Self::Extension => (1, 1),
            Self::Slice => (1, 2),
            Self::Ite | Self::Write => (3, 0),
            _ => (2, 0),
        }
    }

    /// The sort that it gives, or else what it needs.
    pub fn result(self, operands: &[Sort], numbers: &[usize]) -> Result<Sort, &'static str> {
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        let (index, cell) = (Sort::word(first.index_width), Sort::word(first.width));
        let given = |fits: bool, sort: Sort, need| if fits { Ok(sort) } else { Err(need) };
        match self {
            Self::Equality => given(first == last, Sort::BIT, "two operands of one sort"),
            Self::Ite => given(
                first == Sort::BIT && operands[1] == last,
                last,
                "one bit, then two operands of one sort",
            ),
            Self::Read => given(last == index, cell, "an array and one of its indices"),
            Self::Write => given(
                operands[1] == index && last == cell,
                first,
                "an array, one of its indices and a value for a cell",
            ),
            _ if first.is_array() || last.is_array() => Err("words, not arrays"),
            Self::Concat => Ok(Sort::word(first.width + last.width)),
            Self::Extension => Ok(Sort::word(first.width.saturating_add(numbers[0]))),
            Self::Slice if numbers[1] <= numbers[0] && numbers[0] < first.width => {
                Ok(Sort::word(numbers[0] - numbers[1] + 1))
            }
            Self::Slice => Err("its upper bit, then its lower, both within the operand"),
            Self::Logic => given(first == Sort::BIT && last == first, first, "two single bits"),
            Self::Reduction | Self::Predicate => given(first == last, Sort::BIT, "equal widths"),
            Self::Nothing | Self::Unary | Self::Binary => {
                given(first == last, first, "equal widths")
            }
        }
    }
}
