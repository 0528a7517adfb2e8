//! Writes a circuit as AIGER 1.9, without symbols.

use crate::circuit::{Circuit, Lit};

pub fn write_aiger(circuit: &Circuit, binary: bool) -> Vec<u8> {
    let mut file = if binary { b"aig ".to_vec() } else { b"aag ".to_vec() };
    let Circuit { inputs, latches, gates, bad, constraints, justice, fairness } = circuit;
    let header = [
        circuit.variables() - 1,
        *inputs,
        latches.len(),
        0,
        gates.len(),
        bad.len(),
        constraints.len(),
        justice.len(),
        fairness.len(),
    ];
    let has_liveness = justice.len() + fairness.len() > 0;
    write_row(&mut file, &header[..if has_liveness { 9 } else { 7 }]);
    if !binary {
        for input in circuit.input_range() {
            write_row(&mut file, &[2 * input]);
        }
    }
    for (own, latch) in circuit.latch_range().zip(latches) {
        let row = [2 * own, latch.next.index(), latch.reset.map_or(2 * own, |reset| reset.index())];
        write_row(&mut file, &row[usize::from(binary)..]);
    }
    for literal in bad.iter().chain(constraints) {
        write_row(&mut file, &[literal.index()]);
    }
    for literals in justice {
        write_row(&mut file, &[literals.len()]);
    }
    for literal in justice.iter().flatten().chain(fairness) {
        write_row(&mut file, &[literal.index()]);
    }
    for (own, [left, right]) in (circuit.first_gate()..).zip(gates) {
        if binary {
            let (high, low) = (left.max(right).index(), left.min(right).index());
            write_delta(&mut file, 2 * own - high);
            write_delta(&mut file, high - low);
        } else {
            write_row(&mut file, &[2 * own, left.index(), right.index()]);
        }
    }
    file
}

/// Each latch in `other_state`, by index, gets a symbol that names the input beside it.
pub fn write_witness_circuit(
    circuit: &Circuit,
    other_state: &[(usize, Lit)],
    binary: bool,
) -> Vec<u8> {
    let mut file = write_aiger(circuit, binary);
    for (latch, input) in other_state {
        file.extend_from_slice(format!("l{latch} < {}\n", input.code()).as_bytes());
    }
    file
}

fn write_row(file: &mut Vec<u8>, numbers: &[usize]) {
    for (place, number) in numbers.iter().enumerate() {
        file.extend_from_slice(number.to_string().as_bytes());
        file.push(if place + 1 == numbers.len() { b'\n' } else { b' ' });
    }
}

fn write_delta(file: &mut Vec<u8>, mut delta: usize) {
    while delta >= 0x80 {
        file.push(delta as u8 | 0x80);
        delta >>= 7;
    }
    file.push(delta as u8);
}
