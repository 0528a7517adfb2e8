//! The proofs that have passed their check. A later proof may assume these, and only on these.

use super::{Rejection, check_proof};
use crate::circuit::{Circuit, Proof};
use crate::work::Meter;
use std::cell::RefCell;
use std::rc::Rc;

pub struct CheckedProof {
    pub proof: Proof,
    /// The numbers of the earlier proofs whose claims it assumes.
    pub assumed_proofs: Vec<usize>,
}

/// The store of proofs, which are numbered in the order in which they passed.
#[derive(Default)]
pub struct CheckedProofs(RefCell<Vec<Rc<CheckedProof>>>);

impl CheckedProofs {
    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }

    pub fn get(&self, number: usize) -> Rc<CheckedProof> {
        Rc::clone(&self.0.borrow()[number])
    }

    /// Checks a proof, and gives its number.
    pub async fn add(
        &self,
        circuit: &Circuit,
        mut proof: Proof,
        assumed_proofs: &[usize],
        meter: &Rc<Meter>,
    ) -> Result<usize, Rejection> {
        let mut assumed_proofs = assumed_proofs.to_vec();
        assumed_proofs.sort_unstable();
        assumed_proofs.dedup();
        // What counts as initial depends on the whole claim, so such proofs are checked whole.
        if proof.except_initial
            || assumed_proofs.iter().any(|&one| self.get(one).proof.except_initial)
        {
            let given = self.whole(circuit, std::mem::take(&mut assumed_proofs));
            proof = Proof::union(circuit, [&given, &proof]);
        }
        let given: Vec<_> = assumed_proofs.iter().map(|&number| self.get(number)).collect();
        let given: Vec<&Proof> = given.iter().map(|checked| &checked.proof).collect();
        check_proof(circuit, &proof, &given, meter).await?;
        self.0.borrow_mut().push(Rc::new(CheckedProof { proof, assumed_proofs }));
        Ok(self.count() - 1)
    }

    /// These proofs and all that they assume, as one that stands alone.
    pub fn whole(&self, circuit: &Circuit, mut numbers: Vec<usize>) -> Proof {
        let all = self.0.borrow();
        let mut needed = vec![false; all.len()];
        while let Some(number) = numbers.pop() {
            if !std::mem::replace(&mut needed[number], true) {
                numbers.extend(&all[number].assumed_proofs);
            }
        }
        let parts = all.iter().zip(needed).filter(|pair| pair.1);
        Proof::union(circuit, parts.map(|(checked, _)| &checked.proof))
    }
}
