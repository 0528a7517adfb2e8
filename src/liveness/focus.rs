//! The part of a model that a justice property depends on, and the way back for evidence.

use super::lassos;
use crate::circuit::{
    Builder, Circuit, Image, Lasso, Latch, Lit, LivenessProof, Monitor, Proof, Trace, Var,
};
use crate::work::Meter;
use std::rc::Rc;

pub struct Focus {
    model: Rc<Circuit>,
    /// Its `bad` are the recurring literals. Nothing is simplified away, so a lasso of it closes on
    /// the model's own cone.
    pub circuit: Circuit,
    /// The literal here of each variable of the model.
    image: Image,
    /// The model's index of each of its inputs and latches.
    inputs: Vec<usize>,
    latches: Vec<usize>,
}

impl Focus {
    /// For the runs of `model` that make all of `recurring` true again and again.
    pub fn new(model: &Rc<Circuit>, recurring: &[Lit]) -> Self {
        let cone = model.cone(recurring.iter().copied());
        let is_read = |&index: &usize| cone.members[model.input(index).index()];
        let inputs: Vec<usize> = (0..model.inputs).filter(is_read).collect();
        let mut builder = Builder::new(inputs.len(), cone.latches.len());
        let leaves = (0..model.first_gate()).filter(|&at| at == 0 || cone.members[at]);
        let mut image: Image =
            leaves.map(Var::new).zip((0..).map(|at| Var::new(at).lit())).collect();
        for &index in &cone.gates {
            let [left, right] = model.gates[index].map(|operand| image.in_cone(operand));
            image.set(Var::new(model.first_gate() + index), builder.and(left, right));
        }
        let copy = |literal| image.in_cone(literal);
        let latch = |&index: &usize| {
            let Latch { next, reset } = model.latches[index];
            Latch { next: copy(next), reset: reset.map(copy) }
        };
        let circuit = Circuit {
            latches: cone.latches.iter().map(latch).collect(),
            bad: recurring.iter().copied().map(copy).collect(),
            constraints: model.constraints.iter().copied().map(copy).collect(),
            ..builder.circuit
        };
        Self { model: Rc::clone(model), circuit, image, inputs, latches: cone.latches }
    }

    /// The image of the model in a circuit that has this image of the focus.
    pub fn image_in(&self, image: &[Lit]) -> Image {
        self.image.iter().map(|(source, own)| (source, own.under(image))).collect()
    }

    /// The image of the model's latches in the copies that liveness-to-safety saves. The copies of
    /// equal latches are equal too, if they start as those do.
    pub fn image_in_copies(&self, monitored: &Circuit) -> Image {
        let starts_alike =
            |pair: &(usize, &usize)| self.model.latches[*pair.1].constant_reset().is_some();
        let copies = (self.latches.len()..).zip(&self.latches).filter(starts_alike);
        copies.map(|(own, &index)| (self.model.latch(index), monitored.latch(own).lit())).collect()
    }

    /// For each latch, whether the model itself resets it to 1, which is what the checker's monitor
    /// goes by. Here hashing may have made more resets constant.
    pub fn blanks(&self) -> Vec<bool> {
        self.latches
            .iter()
            .map(|&at| self.model.latches[at].constant_reset() == Some(true))
            .collect()
    }

    /// The part of a run of the model that lies here.
    pub fn own_trace(&self, trace: &Trace) -> Trace {
        let pick = |row: &Vec<bool>, places: &[usize]| places.iter().map(|&at| row[at]).collect();
        let inputs: Vec<Vec<bool>> =
            trace.inputs.iter().map(|row| pick(row, &self.inputs)).collect();
        let free: Vec<bool> = pick(&trace.initial, &self.latches);
        Trace { initial: self.circuit.initial_state(&inputs[0], &free), inputs }
    }

    /// Those of the model's clauses that name only latches that lie here, for a circuit that has
    /// this one's latches first.
    pub fn own_clauses(&self, clauses: &[Vec<Lit>], monitored: &Circuit) -> Vec<Vec<Lit>> {
        let own = |literal: &Lit| {
            let place = self.latches.binary_search(&self.model.latch_index(literal.var())?).ok()?;
            Some(monitored.latch(place).lit() ^ literal.is_negated())
        };
        clauses.iter().filter_map(|clause| clause.iter().map(own).collect()).collect()
    }

    /// A lasso of the model from a run that has one. The run may have a monitor's inputs and latches
    /// after those that lie here.
    pub fn lasso_in(&self, mut trace: Trace, meter: &Meter) -> Option<Lasso> {
        trace.initial.truncate(self.circuit.latches.len());
        trace.inputs.iter_mut().for_each(|row| row.truncate(self.circuit.inputs));
        Some(self.original_lasso(lassos::lasso_in(&self.circuit, trace, meter)?))
    }

    /// The other inputs and free latches are 0.
    fn original_lasso(&self, Lasso { trace, loop_start }: Lasso) -> Lasso {
        let spread = |row: &Vec<bool>, places: &[usize], length: usize| {
            let mut wide = vec![false; length];
            places.iter().zip(row).for_each(|(&at, &value)| wide[at] = value);
            wide
        };
        let rows = trace.inputs.iter();
        let inputs: Vec<_> = rows.map(|row| spread(row, &self.inputs, self.model.inputs)).collect();
        let free = spread(&trace.initial, &self.latches, self.model.latches.len());
        let initial = self.model.initial_state(&inputs[0], &free);
        Lasso { trace: Trace { initial, inputs }, loop_start }
    }

    /// `proof` is about `monitored`, this circuit with a monitor. That may count further than
    /// `monitor` says: its surplus latches are 0 for as long as the proof holds.
    pub fn original_proof(
        &self,
        mut monitor: Monitor,
        monitored: &Circuit,
        mut proof: Proof,
    ) -> LivenessProof {
        let (inputs, own) = (monitored.inputs - self.inputs.len(), self.latches.len());
        let added = monitored.latches.len() - own;
        let kept = match &mut monitor {
            Monitor::Rounds { rank, shoals, rounds } => {
                let seen = self.circuit.bad.len();
                for (rank, added) in [(rank, 0), (shoals, seen)] {
                    let image = self.numbering(0, added, 0, rank.gates.len());
                    let literals = rank.gates.iter_mut().flatten().chain(&mut rank.bits);
                    literals.for_each(|literal| *literal = literal.under(&image));
                }
                // The checker asks that all are never seen at once. As a clause, that is soonest shown.
                proof
                    .clauses
                    .push((own..own + seen).map(|index| !monitored.latch(index).lit()).collect());
                seen + *rounds + 1
            }
            Monitor::Return { latches } => {
                latches.iter_mut().for_each(|index| *index = self.latches[*index]);
                added
            }
        };
        let image = self.numbering(inputs, kept, added - kept, proof.gates.len());
        let literals = proof.gates.iter_mut().flatten().chain(proof.clauses.iter_mut().flatten());
        literals.for_each(|literal| *literal = literal.under(&image));
        proof.clauses.retain(|clause| !clause.contains(&Lit::TRUE));
        LivenessProof { monitor, safety: Proof { properties: vec![0], ..proof } }
    }

    /// The model's literal for each variable here, when both have so many further inputs, latches
    /// and gates. After the latches, this side has `surplus` more.
    fn numbering(&self, inputs: usize, latches: usize, surplus: usize, gates: usize) -> Vec<Lit> {
        let first_latch = 1 + self.model.inputs + inputs;
        let first_gate = self.model.first_gate() + inputs + latches;
        let own_inputs = self.inputs.iter().map(|index| 1 + index);
        let own_latches = self.latches.iter().map(|index| first_latch + index);
        let variables = (0..1)
            .chain(own_inputs.chain(first_latch - inputs..first_latch))
            .chain(own_latches.chain(first_gate - latches..first_gate))
            .chain(std::iter::repeat_n(0, surplus))
            .chain(first_gate..first_gate + gates);
        variables.map(|index| Var::new(index).lit()).collect()
    }
}
