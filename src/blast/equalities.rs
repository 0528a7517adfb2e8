//! Gives "these two words are equal" a latch of its own, so that a lemma can say it in one literal.
//!
//! Each comparison is pushed through the multiplexers before it, until it has only registers and
//! constants. There it becomes a latch, whose next value is the comparison of theirs, pushed in the
//! same way. So registers that the model never compares get a latch too, if they feed two that it
//! does.

use super::gates::Gates;
use crate::circuit::{Builder, Circuit, Invariant, Latch, Lit, Proof, Var};
use rustc_hash::FxHashMap;

/// Narrower words take few enough clauses over their bits.
const MIN_WIDTH: usize = 4;
const MIN_WIDTH_BESIDE_CONSTANT: usize = 16;
const MAX_LATCHES: usize = 1024;
/// Past these, comparisons stay as they are.
const MAX_WORK: usize = 1 << 21;
const MAX_DEPTH: usize = 256;

/// Bits that are all to be equal: sorted, and with the higher of each pair first and not negated.
type Pairs = Vec<[Lit; 2]>;

/// What the gates of a blasted model were as words. Each speaks only of lower variables.
#[derive(Default)]
pub struct Notes {
    /// For a bit of a word, the condition, and its value if that holds and if not.
    choices: FxHashMap<Var, [Lit; 3]>,
    /// The literal that says that these bits are equal.
    comparisons: FxHashMap<Var, (Lit, Pairs)>,
}

impl Notes {
    pub fn choice(&mut self, word: &[Lit], condition: Lit, then: &[Lit], otherwise: &[Lit]) {
        for (at, bit) in word.iter().enumerate().filter(|_| word.len() >= MIN_WIDTH) {
            let choice = [condition, then[at] ^ bit.is_negated(), otherwise[at] ^ bit.is_negated()];
            if choice.iter().all(|part| part.var() < bit.var()) {
                self.choices.entry(bit.var()).or_insert(choice);
            }
        }
    }

    pub fn comparison(&mut self, equal: Lit, a: &[Lit], b: &[Lit]) {
        let pairs: Pairs = a.iter().zip(b).filter(|(a, b)| a != b).map(|(&a, &b)| [a, b]).collect();
        if is_wide(&pairs) && pairs.iter().flatten().all(|bit| bit.var() < equal.var()) {
            self.comparisons.entry(equal.var()).or_insert((equal, pairs));
        }
    }

    pub fn has_comparisons(&self) -> bool {
        !self.comparisons.is_empty()
    }
}

fn is_wide(pairs: &[[Lit; 2]]) -> bool {
    let variable = pairs.iter().filter(|pair| pair.iter().all(|bit| bit.constant().is_none()));
    pairs.len() >= MIN_WIDTH_BESIDE_CONSTANT || variable.count() >= MIN_WIDTH
}

pub struct Equalities {
    /// This circuit has every run of the source, and the source's inputs and latches first. Only
    /// the comparisons in the cone of the bad state that was asked for are replaced.
    pub circuit: Circuit,
    /// The literal here of each variable of the source.
    pub image: Vec<Lit>,
    /// What each added latch says.
    pub compared: Vec<Pairs>,
    pub work: usize,
}

impl Equalities {
    /// Unless it `is_exact`, an added latch starts free where its first value is no constant. That
    /// adds runs, but keeps the initial states a cube.
    pub fn new(source: &Circuit, notes: &Notes, bad: Lit, is_exact: bool) -> Self {
        let builder = Builder::new(source.inputs, source.latches.len() + MAX_LATCHES);
        let mut maker = Maker {
            source,
            notes,
            gates: Gates::new(builder),
            image: (0..source.first_gate()).map(|index| Var::new(index).lit()).collect(),
            known: FxHashMap::default(),
            compared: Vec::new(),
        };
        let is_inside = source.cone([bad]).members;
        for (own, [left, right]) in (source.first_gate()..).zip(&source.gates) {
            let copy = match notes.comparisons.get(&Var::new(own)).filter(|_| is_inside[own]) {
                Some((equal, pairs)) => maker.equal(pairs.clone(), 0) ^ equal.is_negated(),
                None => {
                    maker.gates.builder.and(left.under(&maker.image), right.under(&maker.image))
                }
            };
            maker.image.push(copy);
        }
        maker.gates.builder.copy_roles(source, &maker.image);
        maker.drive_latches(is_exact);
        let work = maker.gates.work + 4 * source.variables();
        let Maker { gates, image, compared, .. } = maker;
        Self { circuit: gates.builder.circuit, image, compared, work }
    }

    /// Gives the same proof about the source. Each added latch becomes a gate of the proof.
    pub fn proof_back(&self, source: &Circuit, proof: &Proof) -> Proof {
        let own = |index| Var::new(index).lit();
        let mut gates = Gates::new(Builder::new(source.inputs, source.latches.len()));
        let mut image: Vec<Lit> = (0..source.first_gate()).map(own).collect();
        image.extend(self.compared.iter().map(|pairs| compare(&mut gates, pairs, |bit| bit)));
        image.resize(self.circuit.first_gate(), Lit::FALSE);
        for [left, right] in &proof.gates {
            image.push(gates.builder.and(left.under(&image), right.under(&image)));
        }
        let back = |clause: &Vec<Lit>| clause.iter().map(|one| one.under(&image)).collect();
        let Proof { depth, except_initial, .. } = *proof;
        let (properties, clauses) = (proof.properties.clone(), proof.clauses.iter().map(back));
        Invariant { properties, clauses: clauses.collect(), depth, except_initial }
            .detach(&gates.builder.circuit)
    }
}

fn compare(gates: &mut Gates, pairs: &[[Lit; 2]], value: impl Fn(Lit) -> Lit) -> Lit {
    let side = |at: usize| pairs.iter().map(|pair| value(pair[at])).collect::<Vec<Lit>>();
    gates.equal(&side(0), &side(1))
}

struct Maker<'a> {
    source: &'a Circuit,
    notes: &'a Notes,
    gates: Gates,
    /// Of the source's variables. Inputs and latches keep their numbers.
    image: Vec<Lit>,
    known: FxHashMap<Pairs, Lit>,
    compared: Vec<Pairs>,
}

impl Maker<'_> {
    /// Of literals of the source.
    fn equal(&mut self, mut pairs: Pairs, depth: usize) -> Lit {
        self.gates.work += pairs.len();
        pairs.retain(|[one, other]| one != other);
        if pairs.iter().any(|&[one, other]| one == !other) {
            return Lit::FALSE;
        }
        for pair in &mut pairs {
            let (high, low) = (pair[0].max(pair[1]), pair[0].min(pair[1]));
            *pair = [high.var().lit(), low ^ high.is_negated()];
        }
        pairs.sort_unstable();
        pairs.dedup();
        if pairs.is_empty() {
            return Lit::TRUE;
        }
        self.known.get(&pairs).copied().unwrap_or_else(|| {
            let equal = self.push_back(&pairs, depth);
            self.known.insert(pairs, equal);
            equal
        })
    }

    fn push_back(&mut self, pairs: &[[Lit; 2]], depth: usize) -> Lit {
        let choices = &self.notes.choices;
        let is_worth_it = is_wide(pairs) && depth < MAX_DEPTH && self.gates.work < MAX_WORK;
        let last = pairs.iter().flatten().filter(|bit| choices.contains_key(&bit.var())).max();
        let Some(last) = last.filter(|_| is_worth_it) else {
            return self.compare_registers(pairs, depth);
        };
        let condition = choices[&last.var()][0];
        let branch = |bit: Lit, side: usize| match choices.get(&bit.var()) {
            Some(choice) if choice[0] == condition => choice[side] ^ bit.is_negated(),
            _ => bit,
        };
        let (chosen, others): (Pairs, Pairs) =
            pairs.iter().partition(|pair| pair.iter().any(|&bit| branch(bit, 1) != bit));
        let [then, otherwise] = [1, 2].map(|side| {
            let pairs = chosen.iter().map(|pair| pair.map(|bit| branch(bit, side)));
            self.equal(pairs.collect(), depth + 1)
        });
        let chosen = self.gates.choose_bit(condition.under(&self.image), then, otherwise);
        let others = self.equal(others, depth + 1);
        self.gates.and(chosen, others)
    }

    /// Each run of neighbouring latches, beside such a run or a constant, becomes one latch.
    fn compare_registers(&mut self, pairs: &[[Lit; 2]], depth: usize) -> Lit {
        let is_next = |low: Lit, high: Lit| {
            let [low, high] = [low, high]
                .map(|bit| self.source.latch_index(bit.var()).filter(|_| !bit.is_negated()));
            low.is_some_and(|low| high == Some(low + 1))
        };
        let follows = |low: &[Lit; 2], high: &[Lit; 2]| {
            is_next(low[0], high[0])
                && (is_next(low[1], high[1]) || low[1].constant().and(high[1].constant()).is_some())
        };
        let (runs, rest): (Vec<_>, Vec<_>) = pairs.chunk_by(follows).partition(|run| is_wide(run));
        if runs.is_empty() || self.compared.len() == MAX_LATCHES {
            return compare(&mut self.gates, pairs, |bit| bit.under(&self.image));
        }
        if runs[0].len() == pairs.len() {
            self.compared.push(pairs.to_vec());
            return Var::new(self.source.first_gate() + self.compared.len() - 1).lit();
        }
        let parts = runs.into_iter().map(<[_]>::to_vec).chain([rest.concat()]);
        let parts: Vec<Lit> = parts.map(|part| self.equal(part, depth)).collect();
        self.gates.reduce(&parts, Gates::and)
    }

    /// The next value of one may bring in others.
    fn drive_latches(&mut self, is_exact: bool) {
        let source = self.source;
        let latch = |bit: Lit| match source.latch_index(bit.var()) {
            Some(index) => source.latches[index],
            None => Latch { next: bit, reset: Some(bit) },
        };
        let mut done = 0;
        while let Some(pairs) = self.compared.get(done).cloned() {
            let first = |bit| latch(bit).reset.map_or(bit, |reset| reset.under(&self.image));
            let reset = Some(compare(&mut self.gates, &pairs, first))
                .filter(|reset| is_exact || reset.constant().is_some());
            let next =
                self.equal(pairs.iter().map(|pair| pair.map(|bit| latch(bit).next)).collect(), 0);
            self.gates.builder.circuit.latches[source.latches.len() + done] = Latch { next, reset };
            done += 1;
        }
    }
}
