//! For tests: small random models with arrays, and what exhaustive search says of them.

use super::{Line, Listing};
use crate::words::{Operator::*, Sort, Words, nodes_of};
use fastrand::Rng;

/// Of all inputs and states, so that every assignment can be tried.
const MAX_BITS: u64 = 13;

struct Generator {
    random: Rng,
    listing: Listing,
    /// Each with whether it depends on an input.
    lines: Vec<(Line, Sort, bool)>,
}

/// In BTOR2, with one bad state.
pub fn random_model(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let (index_width, width) = [(1, 1), (1, 2), (2, 1), (2, 1), (3, 1)][random.usize(0..5)];
    let array = Sort { width, index_width };
    let sorts = [array, Sort::word(index_width), Sort::word(width), Sort::BIT];
    let mut generator = Generator { random, listing: Listing::default(), lines: Vec::new() };
    for sort in &sorts[1..] {
        let bits: Vec<bool> = (0..sort.width).map(|_| generator.random.bool()).collect();
        generator.lines.push((generator.listing.constant(&bits), *sort, false));
    }
    let (mut bits, mut states) = (0, Vec::new());
    for turn in 0..8 {
        let sort = sorts[if turn < 2 { turn } else { generator.random.usize(0..4) }];
        if bits + sort.bits() > MAX_BITS {
            continue;
        }
        bits += sort.bits();
        let is_input = generator.random.u8(0..if sort.is_array() { 8 } else { 3 }) == 0;
        let from = if generator.random.bool() { sort } else { Sort::word(sort.width) };
        let init = generator.pick(from, true).filter(|_| generator.random.u8(0..5) > 0);
        let line = generator.listing.leaf(if is_input { "input" } else { "state" }, sort, "");
        if !is_input {
            states.push((line, sort));
            init.map(|init| generator.listing.apply("init", sort, &[line, init]));
        }
        generator.lines.push((line, sort, is_input));
        generator.operate(sorts);
    }
    for _ in 0..generator.random.usize(5..25) {
        generator.operate(sorts);
    }
    for (line, sort) in states {
        let next = match generator.random.u8(0..10) {
            0 => None,
            1 | 2 => Some(line),
            _ => generator.pick(sort, false),
        };
        next.map(|next| generator.listing.apply("next", sort, &[line, next]));
    }
    let [one, two, three] = [(); 3].map(|()| generator.pick(Sort::BIT, false).unwrap());
    let bad = generator.listing.apply("and", Sort::BIT, &[one, two]);
    generator.listing.line(&format!("bad {bad}"));
    if generator.random.u8(0..3) == 0 {
        generator.listing.line(&format!("constraint {three}"));
    }
    generator.listing.text
}

impl Generator {
    /// Mostly a recent line.
    fn pick(&mut self, sort: Sort, for_init: bool) -> Option<Line> {
        let suits = |line: &&(Line, Sort, bool)| line.1 == sort && !(for_init && line.2);
        let lines: Vec<Line> = self.lines.iter().filter(suits).map(|line| line.0).collect();
        let first = if self.random.bool() { lines.len().saturating_sub(3) } else { 0 };
        let line = *self.random.choice(&lines[first..])?;
        Some(if !sort.is_array() && self.random.u8(0..4) == 0 { -line } else { line })
    }

    fn operate(&mut self, sorts @ [array, index, cell, bit]: [Sort; 4]) {
        let (any, word) = (sorts[self.random.usize(0..4)], sorts[self.random.usize(1..4)]);
        let (keyword, sort, operands) = match self.random.u8(0..12) {
            0..3 => ("read", cell, vec![array, index]),
            3..5 => ("write", array, vec![array, index, cell]),
            5..7 => ("ite", any, vec![bit, any, any]),
            7..9 => (["eq", "neq"][self.random.usize(0..2)], bit, vec![any, any]),
            9 => ("inc", word, vec![word]),
            _ => (["add", "sub", "and", "xor"][self.random.usize(0..4)], word, vec![word, word]),
        };
        let operands: Option<Vec<Line>> =
            operands.iter().map(|&sort| self.pick(sort, false)).collect();
        let Some(operands) = operands else { return };
        let reads_input =
            self.lines.iter().any(|line| line.2 && operands.iter().any(|one| one.abs() == line.0));
        self.lines.push((self.listing.apply(keyword, sort, &operands), sort, reads_input));
    }
}

/// The length of a shortest trace to the first bad state. Here an array is a number too.
pub fn shortest_trace(words: &Words) -> Option<usize> {
    let held = || words.states.iter().filter(|state| state.next.is_some());
    let mut rows = Vec::new();
    for assignment in 0..1u32 << words.leaves().map(|leaf| words.sort(leaf).bits()).sum::<u64>() {
        let values = evaluate(words, assignment);
        let is_initial = words.states.iter().all(|state| {
            let (sort, Some(init)) = (words.sort(state.node), state.init) else { return true };
            let cells = if words.sort(init) == sort { 1 } else { 1 << sort.index_width };
            values[state.node] == (0..cells).fold(0, |all, _| all << sort.width | values[init])
        });
        let pack = |all: u32, node: usize| all << words.sort(node).bits() | values[node];
        let now = held().map(|state| state.node).fold(0, pack) as usize;
        let next = held().filter_map(|state| state.next).fold(0, pack) as usize;
        if nodes_of(&words.constraints).all(|node| values[node] == 1) {
            rows.push((is_initial, now, next, values[words.bad[0].nodes[0]] == 1));
        }
    }
    let mut reached = vec![false; 1 << held().map(|one| words.sort(one.node).bits()).sum::<u64>()];
    let mut possible: Vec<_> = rows.iter().filter(|row| row.0).collect();
    for length in 1.. {
        if possible.iter().any(|row| row.3) {
            return Some(length);
        }
        if possible.iter().filter(|row| !std::mem::replace(&mut reached[row.2], true)).count() == 0
        {
            break;
        }
        possible = rows.iter().filter(|row| reached[row.1]).collect();
    }
    None
}

fn evaluate(words: &Words, mut assignment: u32) -> Vec<u32> {
    let mut values: Vec<u32> = Vec::with_capacity(words.nodes.len());
    for node in &words.nodes {
        let [a, b, c] = [0, 1, 2].map(|at| node.operands.get(at).map_or(0, |&one| values[one]));
        let shift = || b * node.sort.width as u32;
        let value = match node.operator {
            Input | State => {
                let rest = assignment >> node.sort.bits();
                std::mem::replace(&mut assignment, rest)
            }
            Const => node.constant.iter().rfold(0, |all, &bit| all << 1 | u32::from(bit)),
            Read => a >> shift(),
            Write => a & !(((1 << node.sort.width) - 1) << shift()) | c << shift(),
            Ite => [c, b][a as usize],
            Eq => u32::from(a == b),
            Neq => u32::from(a != b),
            Not => !a,
            Inc => a + 1,
            Add => a + b,
            Sub => a.wrapping_sub(b),
            Mul => a * b,
            Udiv => a.checked_div(b).unwrap_or(u32::MAX),
            Urem => a.checked_rem(b).unwrap_or(a),
            Sll => a.checked_shl(b).unwrap_or(0),
            Ult => u32::from(a < b),
            Redor => u32::from(a != 0),
            Slice => a >> node.number,
            Uext => a,
            Concat => a << words.sort(node.operands[1]).width | b,
            Or => a | b,
            And => a & b,
            Xor => a ^ b,
            other => unreachable!("no random model has {other:?}"),
        };
        values.push(value & ((1 << node.sort.bits()) - 1));
    }
    values
}
