//! Which equalities a proof must list, so that its check sees the circuit as small as the search did.

use crate::circuit::{Circuit, Lit, Node, Var};
use rustc_hash::FxHashMap;

/// Each variable with its leader, a lower literal that it equals. Left out are the gates that have
/// their leader's operands once the lower merges are made, as the check finds those by hashing.
pub fn unhashed(circuit: &Circuit, leaders: &[Lit]) -> Vec<(Lit, Lit)> {
    let (mut pairs, mut known) = (Vec::new(), FxHashMap::default());
    for (own, &leader) in (0..).map(Var::new).zip(leaders) {
        let mut by_hashing = own.lit();
        if let Node::Gate(operands) = circuit.node(own) {
            let [left, right] = operands.map(|operand| operand.under(leaders));
            by_hashing = match [left.min(right), left.max(right)] {
                [low, high] if low == Lit::FALSE || low == !high => Lit::FALSE,
                [low, high] if low == Lit::TRUE || low == high => high,
                key => known.insert(key, leader).unwrap_or(own.lit()),
            };
        }
        if leader != own.lit() && leader != by_hashing {
            pairs.push((own.lit(), leader));
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use crate::circuit::{Builder, Circuit, Invariant, Lit, Var};
    use crate::evidence::check_proof;
    use crate::simplify::{Reduction, Scope};
    use crate::work::{Meter, finish, within};
    use std::rc::Rc;

    /// Two banks of latches with equal logic, and a bad state where they differ. The second is
    /// written with idle gates, which the search's hashing removes and the check's does not.
    fn twins(width: usize) -> Circuit {
        let (mut builder, mut random) =
            (Builder::new(width, 2 * width), fastrand::Rng::with_seed(1));
        let leaves = |bank: usize| -> Vec<Lit> {
            let latches = (0..width).map(|index| 1 + width + bank * width + index);
            (1..=width).chain(latches).map(|index| Var::new(index).lit()).collect()
        };
        let mut banks = [leaves(0), leaves(1)];
        for _ in 0..10 * width {
            let [a, b, c] = [(); 3].map(|()| banks[0].len() - 1 - random.usize(..2 * width));
            let [one, other] = &mut banks;
            let product = builder.and(one[a], one[b]);
            one.push(builder.choose(product, !one[c], one[c]));
            let product = builder.and(other[a], other[b]);
            builder.circuit.gates.push([product, other[a]]);
            let idle = Var::new(builder.circuit.variables() - 1).lit();
            other.push(builder.choose(other[c], !idle, idle));
        }
        let mut agree = Lit::TRUE;
        for index in 0..width {
            let [one, other] = [0, 1].map(|bank| {
                builder.circuit.latches[bank * width + index].next =
                    banks[bank][11 * width + index];
                banks[bank][width + index]
            });
            let same = builder.choose(one, other, !other);
            agree = builder.and(agree, same);
        }
        Circuit { bad: vec![!agree], ..builder.circuit }
    }

    #[test]
    fn the_check_of_two_merged_versions_costs_about_what_the_search_did() {
        let (circuit, meter) = (twins(32), Rc::<Meter>::default());
        let mut reduction = Reduction::new(&circuit, &circuit.bad, true);
        let scope = Scope { gates: true, depth: 1, asserts: false };
        finish(&meter, reduction.correspond(&circuit, scope, &meter));
        assert_eq!(reduction.circuit.bad, [Lit::FALSE]);
        let claim = Invariant { properties: vec![0], ..Invariant::default() };
        let proof = reduction.original_invariant(claim).detach(&circuit);
        let check = within(&meter, 5 * meter.work(), check_proof(&circuit, &proof, &[], &meter));
        assert_eq!(finish(&meter, check), Some(Ok(())));
    }
}
