//! The replay and both blasters against `num-bigint`, and the two blasters against each other.

use super::{Replay, reference};
use crate::blast::blast;
use crate::circuit::{Circuit, Lanes, Lit};
use crate::format::btor2::random::random_model;
use crate::format::btor2::read_btor2;
use crate::words::{Abstraction, Cell, Choice, Layout, Operator, Signature, Words, nodes_of};
use fastrand::Rng;
use num_bigint::BigInt;

fn power(exponent: usize) -> BigInt {
    BigInt::from(1) << exponent
}

/// The result before it is cut to its width. Extensions add 3 bits, and a slice drops `width / 3`.
fn expected(keyword: &str, width: usize, a: &BigInt, b: &BigInt) -> BigInt {
    let signed = |x: &BigInt| if *x >= power(width - 1) { x - power(width) } else { x.clone() };
    let (x, y, zero) = (&signed(a), &signed(b), &BigInt::ZERO);
    let small = |amount: BigInt| usize::try_from(amount).unwrap();
    let (shift, turn) = (small(b.clone().min(width.into())), small(b % width));
    let misfits = |exact: BigInt| exact >= power(width - 1) || exact < -power(width - 1);
    match keyword {
        "not" => !a,
        "neg" => -a,
        "inc" => a + 1,
        "dec" => a - 1,
        "redand" => (*a == power(width) - 1).into(),
        "redor" => (a != zero).into(),
        "redxor" => a.magnitude().count_ones().into(),
        "uext" => a.clone(),
        "sext" => x.clone(),
        "slice" => a >> (width / 3),
        "concat" => (a << width) + b,
        "ite" => if a.bit(0) { a } else { b }.clone(),
        "and" => a & b,
        "nand" => !(a & b),
        "or" => a | b,
        "nor" => !(a | b),
        "xor" => a ^ b,
        "xnor" => !(a ^ b),
        "add" => a + b,
        "sub" => a - b,
        "mul" => a * b,
        "udiv" if b == zero => (-1).into(),
        "sdiv" if b == zero => if x < zero { 1 } else { -1 }.into(),
        "urem" | "srem" | "smod" if b == zero => a.clone(),
        "udiv" => a / b,
        "urem" => a % b,
        "sdiv" => x / y,
        "srem" => x % y,
        "smod" => (x % y + y) % y,
        "sll" => a << shift,
        "srl" => a >> shift,
        "sra" => x >> shift,
        "rol" => a << turn | a >> (width - turn),
        "ror" => a >> turn | a << (width - turn),
        "eq" | "iff" => (a == b).into(),
        "neq" => (a != b).into(),
        "implies" => (a == zero || b != zero).into(),
        "ult" => (a < b).into(),
        "ulte" => (a <= b).into(),
        "ugt" => (a > b).into(),
        "ugte" => (a >= b).into(),
        "slt" => (x < y).into(),
        "slte" => (x <= y).into(),
        "sgt" => (x > y).into(),
        "sgte" => (x >= y).into(),
        "uaddo" => (a + b >= power(width)).into(),
        "usubo" => (a - b < *zero).into(),
        "umulo" => (a * b >= power(width)).into(),
        "saddo" => misfits(x + y).into(),
        "ssubo" => misfits(x - y).into(),
        "smulo" => misfits(x * y).into(),
        "sdivo" => (y != zero && misfits(x / y)).into(),
        _ => panic!("no arithmetic for {keyword}"),
    }
}

/// Two inputs, and a state whose next value is the operator's result.
fn model_of(keyword: &str, signature: Signature, width: usize) -> Option<Words> {
    let (result, arguments) = match signature {
        Signature::Nothing | Signature::Read | Signature::Write => return None,
        Signature::Logic if width > 1 => return None,
        Signature::Unary => (width, "4".into()),
        Signature::Reduction => (1, "4".into()),
        Signature::Extension => (width + 3, "4 3".into()),
        Signature::Slice => (width - width / 3, format!("4 {} {}", width - 1, width / 3)),
        Signature::Binary => (width, "4 5".into()),
        Signature::Concat => (2 * width, "4 5".into()),
        Signature::Ite => (width, "6 4 5".into()),
        Signature::Logic | Signature::Predicate | Signature::Equality => (1, "4 5".into()),
    };
    let text = format!(
        "1 sort bitvec {width}\n2 sort bitvec {result}\n3 sort bitvec 1\n4 input 1\n5 input 1\n\
         6 slice 3 4 0 0\n7 {keyword} 2 {arguments}\n8 state 2\n9 next 2 8 7\n"
    );
    Some(read_btor2(text.as_bytes()).unwrap())
}

fn bits(number: &BigInt, width: usize) -> Vec<bool> {
    (0..width as u64).map(|at| number.bit(at)).collect()
}

/// For up to 128 rows of inputs at once.
fn next_states(circuit: &Circuit, rows: &[Vec<bool>]) -> Vec<Vec<bool>> {
    let column = |at| {
        Lanes::from_bits(
            rows.iter().rfold(0, |all, row: &Vec<bool>| all << 1 | u128::from(row[at])),
        )
    };
    let inputs: Vec<Lanes> = (0..circuit.inputs).map(column).collect();
    let mut values = circuit.blank_values();
    circuit.evaluate_step(&inputs, &vec![Lanes::default(); circuit.latches.len()], &mut values);
    let next = circuit.next_state(&values);
    (0..rows.len() as u32).map(|lane| next.iter().map(|bit| bit.lane(lane)).collect()).collect()
}

fn check_operators(width: usize, pairs: &[[BigInt; 2]]) {
    for &(_, keyword, signature) in Operator::ALL {
        let Some(words) = model_of(keyword, signature, width) else { continue };
        let (layout, result) = (Layout::plain(&words), words.states[0].next.unwrap());
        let circuits = [blast(&layout).circuit, reference(&layout).unwrap()];
        for circuit in &circuits {
            let estimate: u64 = words.nodes.iter().map(|node| words.gates_of(node)).sum();
            assert!(
                circuit.gates.len() as u64 <= estimate,
                "{keyword} at width {width} is underestimated"
            );
        }
        for pairs in pairs.chunks(128) {
            let rows: Vec<_> =
                pairs.iter().map(|[a, b]| [bits(a, width), bits(b, width)].concat()).collect();
            let [searched, checked] =
                circuits.each_ref().map(|circuit| next_states(circuit, &rows));
            for (row, [a, b]) in pairs.iter().enumerate() {
                let mut replay = Replay::new(&words);
                let choice = |at, value| Choice {
                    leaf: words.inputs[at],
                    index: None,
                    value: bits(value, width),
                };
                replay.advance(&[choice(0, a), choice(1, b)]);
                let wanted = bits(&expected(keyword, width, a, b), words.sort(result).width);
                let found = [&replay.values[result].bits(), &searched[row], &checked[row]];
                assert_eq!(found, [&wanted; 3], "{keyword} of {a} and {b} at width {width}");
            }
        }
    }
}

#[test]
fn each_operator_is_right_on_all_values_of_narrow_words() {
    for width in 1..=5 {
        let pairs = (0..1 << (2 * width))
            .map(|both: u32| [both >> width, both % (1 << width)].map(BigInt::from));
        check_operators(width, &pairs.collect::<Vec<_>>());
    }
}

#[test]
fn each_operator_is_right_on_edges_and_random_values_of_wide_words() {
    let random = &mut Rng::with_seed(1);
    for width in [7, 31, 32, 33, 64, 65, 200] {
        let edges = [
            0.into(),
            1.into(),
            width.into(),
            power(width - 1),
            power(width - 1) - 1,
            power(width) - 1,
        ];
        let mut pairs: Vec<[BigInt; 2]> =
            edges.iter().flat_map(|a| edges.iter().map(|b| [a.clone(), b.clone()])).collect();
        let mut number = || {
            let length =
                [width, random.usize(1..=width), width.ilog2() as usize + 1][random.usize(0..3)];
            let size = (0..length).fold(BigInt::ZERO, |all, _| 2 * all + random.u8(0..2));
            if random.u8(0..4) == 0 { power(width) - 1 - size } else { size }
        };
        pairs.resize_with(128, || [number(), number()]);
        check_operators(width, &pairs);
    }
}

#[test]
fn constants_of_any_width_read_alike_in_each_base() {
    let random = &mut Rng::with_seed(2);
    for width in [1, 7, 32, 64, 65, 200] {
        let value =
            (0..width).fold(BigInt::ZERO, |all, _| 2 * all + random.u8(0..2)) | power(width - 1);
        let forms = [
            format!("const 1 {value:b}"),
            format!("constd 1 {value}"),
            format!("constd 1 {}", &value - power(width)),
            format!("consth 1 00{value:X}"),
        ];
        let read = |form: &str| read_btor2(format!("1 sort bitvec {width}\n2 {form}").as_bytes());
        for form in forms {
            assert_eq!(read(&form).unwrap().nodes[0].constant, bits(&value, width), "{form}");
        }
        assert!(read(&format!("constd 1 {}", power(width))).is_err());
    }
}

/// The rewriter's rules need operands that are related, as those of one operator never are.
#[test]
fn rewriting_keeps_the_meaning_of_sums_comparisons_and_choices() {
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let mut text = "1 sort bitvec 3\n2 sort bitvec 1\n3 input 2\n4 input 1\n5 input 1\n6 zero 1\n7 constd 1 3\n".to_owned();
        let mut lines = vec![4, 5, 6, 7];
        for id in (10..200).step_by(10) {
            let [a, b, c, d] = [(); 4].map(|()| lines[random.usize(..lines.len())]);
            let operation = [
                format!("add 1 {a} {b}"),
                format!("sub 1 {a} {b}"),
                format!("inc 1 {a}"),
                format!("ite 1 3 {a} {b}"),
                format!("ite 1 -3 {a} {b}"),
            ];
            let [equal, state, next, bad] = [id + 1, id + 2, id + 3, id + 4];
            text += &format!("{id} {}\n", operation[random.usize(..5)]);
            text += &format!(
                "{equal} eq 2 {id} {}\n{state} state 1\n{next} next 1 {state} {id}\n{bad} bad {equal}\n",
                c.max(d)
            );
            lines.push(id);
        }
        let words = read_btor2(text.as_bytes()).unwrap();
        assert_alike(&Layout::plain(&words), random, &text);
    }
}

#[test]
fn both_blasters_give_one_function_under_any_abstraction() {
    for seed in 0..1000 {
        let (random, text) = (&mut Rng::with_seed(seed), random_model(seed));
        let mut words = read_btor2(text.as_bytes()).unwrap();
        assert_alike(&Layout::plain(&words), random, &text);
        words.choose_arrays(0);
        let cell = |node| {
            if random.bool() {
                Cell::At(node)
            } else {
                Cell::Prophecy { site: node, delay: random.usize(0..3) }
            }
        };
        let mut cells: Vec<Cell> = (0..words.nodes.len()).map(cell).collect();
        cells.retain(|&cell| Abstraction { expanded: false, cells: vec![cell] }.suits(&words));
        random.shuffle(&mut cells);
        cells.truncate(random.usize(0..4));
        assert_alike(&Layout::new(&words, &Abstraction { expanded: false, cells }), random, &text);
    }
}

fn assert_alike(layout: &Layout, random: &mut Rng, text: &str) {
    let seed = random.u64(..);
    let [searched, checked] = [blast(layout).circuit, reference(layout).unwrap()].map(|circuit| {
        assert!(circuit.try_reset_order().is_ok(), "{text}");
        assert_eq!(circuit.constraints.len(), nodes_of(&layout.words.constraints).count());
        let (mut values, random) = (circuit.blank_values(), &mut Rng::with_seed(seed));
        values[1..circuit.first_gate()].fill_with(|| Lanes::random(random));
        circuit.evaluate(&mut values);
        let latches = circuit.latches.iter().flat_map(|latch| [Some(latch.next), latch.reset]);
        let roles = circuit.bad.iter().chain(&circuit.constraints).copied().map(Some);
        let value = |literal: Lit| literal.under(&values).bits();
        latches.chain(roles).map(|literal| literal.map(value)).collect::<Vec<_>>()
    });
    assert!(searched == checked, "{:?} of\n{text}", layout.abstraction);
}

#[test]
fn a_cell_whose_index_moves_is_refused() {
    let text = "1 sort bitvec 32\n2 sort array 1 1\n3 state 2\n4 next 2 3 3\n5 state 1\n6 inc 1 5\n7 next 1 5 6\n";
    let words = read_btor2(text.as_bytes()).unwrap();
    let moving = Abstraction { expanded: false, cells: vec![Cell::At(words.states[1].node)] };
    assert!(!moving.suits(&words));
    assert!(reference(&Layout::new(&words, &moving)).is_err());
}
