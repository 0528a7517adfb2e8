//! Turns a proof into a witness circuit in Cerbtora's format: the model, on words and arrays,
//! with one property that is inductive in one step.
//!
//! For a depth of k it remembers the k - 1 steps before, as the AIGER certificate does. A proof
//! with a prophecy holds for every index, and the format has no quantifier, so the invariant is
//! written once for each.

use super::reference::reference;
use crate::circuit::{Circuit, Lit, Node, Proof, Var};
use crate::evidence::proof::{check_shape, relevant_latches};
use crate::evidence::terms::Subject;
use crate::evidence::{Rejection, invalid};
use crate::format::btor2::{Line, Listing};
use crate::words::{
    Abstraction, Cell, Layout, NodeId, Operator, Part, Sort, TermProof, Words, bits_of, nodes_of,
};
use rustc_hash::FxHashMap;

/// Of the copies of the invariant's literals and of the model's nodes.
const MAX_SIZE: u64 = 1 << 22;

/// One witness circuit for all that the proofs claim, each in its own abstraction of the model.
pub fn certificate(
    words: &Words,
    proofs: &[(Abstraction, Proof)],
    on_terms: &[&TermProof],
) -> Result<String, Rejection> {
    let depth = proofs.iter().map(|(_, proof)| proof.depth).fold(1, usize::max);
    let claims = proofs.iter().enumerate().map(|(number, (abstraction, proof))| {
        Claim::new(number, Layout::new(words, abstraction), proof, depth)
    });
    let claims: Vec<Claim> = claims.collect::<Result<_, _>>()?;
    let subjects = on_terms.iter().map(|proof| Subject::new(words, proof));
    let subjects: Vec<Subject> = subjects.collect::<Result<_, _>>()?;
    let mut writer = Writer {
        words,
        claims: &claims,
        subjects: &subjects,
        listing: Listing::default(),
        lacks_a_word: false,
    };
    writer.write(depth);
    if writer.lacks_a_word {
        return invalid("it speaks of where two arrays differ, which a certificate cannot");
    }
    Ok(writer.listing.text)
}

struct Claim<'a> {
    number: usize,
    layout: Layout<'a>,
    circuit: Circuit,
    proof: &'a Proof,
    /// What each input and latch of the circuit is.
    bits: Vec<(Part, usize)>,
    /// The invariant is written 2 to this many times.
    copies: usize,
}

impl<'a> Claim<'a> {
    fn new(
        number: usize,
        layout: Layout<'a>,
        proof: &'a Proof,
        depth: usize,
    ) -> Result<Self, Rejection> {
        let (circuit, nodes) = (reference(&layout)?, layout.words.nodes.len() as u64);
        check_shape(&circuit, proof)?;
        let prophecies =
            layout.latches.iter().filter(|part| matches!(part.0, Part::Prophecy { .. }));
        let literals = proof.clauses.iter().map(Vec::len).sum::<usize>() + proof.gates.len();
        let is_property_alone = literals == 0 && proof.depth == 1 && !proof.except_initial;
        let copies = if is_property_alone { 0 } else { prophecies.map(|part| part.1).sum() };
        if copies > 0
            && ((literals as u64 + 1) << copies.min(32)).saturating_mul(depth as u64) > MAX_SIZE
        {
            return invalid(format!(
                "it holds for each of 2^{copies} indices of an array, and a certificate would have to list them all"
            ));
        }
        if (depth as u64 - 1).saturating_mul(nodes + literals as u64) > MAX_SIZE {
            return invalid("its depth is too great for a certificate");
        }
        let bits = layout
            .variables()
            .flat_map(|(part, range)| (0..range.len()).map(move |bit| (part, bit)));
        Ok(Self { number, bits: bits.collect(), layout, circuit, proof, copies })
    }
}

/// Where an invariant is written: in a step, with the indices of the prophecies side by side.
#[derive(Clone, Copy)]
struct Instance<'a> {
    claim: &'a Claim<'a>,
    step: &'a Step,
    indices: usize,
}

/// One step: the line of each node, and each remembered access as whether there was one, and its index.
#[derive(Default)]
struct Step {
    nodes: Vec<Line>,
    accesses: FxHashMap<(usize, Part), [Line; 2]>,
    states: Vec<State>,
    /// Each array that starts full of one word, and that word. Its `init` is left out of `states`.
    fillings: Vec<(NodeId, Line)>,
}

/// Of the model, or one that remembers an access.
struct State {
    line: Line,
    sort: Sort,
    init: Option<Line>,
    next: Option<Line>,
}

struct Writer<'a> {
    words: &'a Words,
    claims: &'a [Claim<'a>],
    /// The proofs on terms, which hold of the real operators too.
    subjects: &'a [Subject<'a>],
    listing: Listing,
    lacks_a_word: bool,
}

impl Writer<'_> {
    fn write(&mut self, depth: usize) {
        let words = self.words;
        let (no, yes) = (self.listing.constant(&[false]), self.listing.constant(&[true]));
        let now = self.step(true);
        for &State { line, sort, init, next } in &now.states {
            for (keyword, value) in [("init", init), ("next", next)] {
                value.map(|value| self.listing.apply(keyword, sort, &[line, value]));
            }
        }
        for &(leaf, filling) in &now.fillings {
            self.listing.apply("init", words.sort(leaf), &[now.nodes[leaf], filling]);
        }
        for constraint in nodes_of(&words.constraints) {
            self.listing.root("constraint", now.nodes[constraint]);
        }
        let mut conditions = vec![self.claim(&now)];
        let (mut later, mut later_happened) = (now, yes);
        for _ in 1..depth {
            let (step, happened) = (self.step(false), self.listing.leaf("state", Sort::BIT, ""));
            self.listing.apply("init", Sort::BIT, &[happened, no]);
            self.listing.apply("next", Sort::BIT, &[happened, later_happened]);
            for &input in &words.inputs {
                self.listing.apply(
                    "next",
                    words.sort(input),
                    &[step.nodes[input], later.nodes[input]],
                );
            }
            let (mut on_path, mut initial) = (vec![later_happened, self.claim(&step)], Vec::new());
            on_path.extend(nodes_of(&words.constraints).map(|node| step.nodes[node]));
            for (old, new) in step.states.iter().zip(&later.states) {
                self.listing.apply("next", old.sort, &[old.line, new.line]);
                on_path.extend(old.next.map(|next| self.bit("eq", next, new.line)));
                initial.extend(new.init.map(|init| self.bit("eq", new.line, init)));
            }
            initial.extend(self.filled_cells(&later));
            let (on_path, initial) = (self.all(on_path), self.all(initial));
            conditions.push(-self.bit("and", happened, -on_path));
            conditions.push(-self.all(vec![later_happened, -happened, -initial]));
            (later, later_happened) = (step, happened);
        }
        let holds = self.all(conditions);
        self.listing.root("bad", -holds);
    }

    fn bit(&mut self, keyword: &str, left: Line, right: Line) -> Line {
        self.listing.apply(keyword, Sort::BIT, &[left, right])
    }

    fn all(&mut self, lines: Vec<Line>) -> Line {
        let all = lines.into_iter().reduce(|all, line| self.bit("and", all, line));
        all.unwrap_or_else(|| self.listing.constant(&[true]))
    }

    /// A copy of the model. In a remembered step, the inputs too are states.
    fn step(&mut self, is_now: bool) -> Step {
        let (words, listing) = (self.words, &mut self.listing);
        let mut step = Step { nodes: vec![0; words.nodes.len()], ..Step::default() };
        for &id in &words.order {
            let node = &words.nodes[id];
            step.nodes[id] = if !node.is_leaf() {
                let from = node.operands.first().map_or(0, |&operand| words.sort(operand).width);
                listing.copy(node, node.operands.iter().map(|&one| step.nodes[one]).collect(), from)
            } else if is_now {
                listing.leaf(node.operator.keyword(), node.sort, &format!("={}", node.id))
            } else {
                listing.leaf("state", node.sort, "")
            };
        }
        for state in &words.states {
            let [mut init, next] = [state.init, state.next].map(|node| Some(step.nodes[node?]));
            let sort = words.sort(state.node);
            if state.init.is_some_and(|init| words.sort(init) != sort) {
                step.fillings.extend(init.take().map(|filling| (state.node, filling)));
            }
            step.states.push(State { line: step.nodes[state.node], sort, init, next });
        }
        for claim in self.claims.iter().filter(|claim| claim.copies > 0) {
            (0..claim.layout.abstraction.cells.len())
                .for_each(|cell| self.remember(&mut step, claim, cell));
        }
        step
    }

    fn remember(&mut self, step: &mut Step, claim: &Claim, cell: usize) {
        let kind @ Cell::Prophecy { site, delay } = claim.layout.abstraction.cells[cell] else {
            return;
        };
        let (words, no) = (self.words, self.listing.constant(&[false]));
        let sorts = [Sort::BIT, Sort::word(kind.index_width(words))];
        let conditions = words.enable(site).into_iter();
        let enabled = self.all(
            conditions.map(|(bit, value)| step.nodes[bit] * if value { 1 } else { -1 }).collect(),
        );
        let mut newer = None;
        for age in 1..=delay.max(1) {
            let [any, index] = sorts.map(|sort| self.listing.leaf("state", sort, ""));
            let next = newer.unwrap_or_else(|| {
                // A comparison has no index to remember.
                let is_read = words.nodes[site].operator == Operator::Read;
                let accessed =
                    if is_read { step.nodes[words.nodes[site].operands[1]] } else { index };
                [
                    self.bit("or", enabled, any),
                    self.listing.apply("ite", sorts[1], &[enabled, accessed, index]),
                ]
            });
            step.states.push(State {
                line: any,
                sort: sorts[0],
                init: Some(no),
                next: Some(next[0]),
            });
            step.states.push(State {
                line: index,
                sort: sorts[1],
                init: None,
                next: Some(next[1]),
            });
            step.accesses.insert((claim.number, Part::History { cell, age }), [any, index]);
            newer = Some([any, index]);
        }
    }

    /// No operator says that a word fills an array, so this says it of each cell that is kept.
    fn filled_cells(&mut self, step: &Step) -> Vec<Line> {
        let mut cells = Vec::new();
        for claim in self.claims {
            for &(leaf, filling) in &step.fillings {
                let sort = self.words.sort(leaf);
                for indices in 0..1 << if claim.layout.is_abstract(sort) { claim.copies } else { 0 }
                {
                    for slot in 0..claim.layout.slots(sort) {
                        let cell =
                            self.word(Instance { claim, step, indices }, Part::Slot { leaf, slot });
                        cells.push(self.bit("eq", cell, filling));
                    }
                }
            }
        }
        cells
    }

    fn claim(&mut self, step: &Step) -> Line {
        let mut parts = Vec::new();
        for claim in self.claims {
            parts.extend(
                claim.proof.properties.iter().map(|&at| -step.nodes[self.words.bad[at].nodes[0]]),
            );
            parts.extend(
                (0..1 << claim.copies)
                    .map(|indices| self.invariant(Instance { claim, step, indices })),
            );
        }
        for subject @ Subject { words, bad, clauses, .. } in self.subjects {
            let mut lines = step.nodes.clone();
            lines.resize(words.nodes.len(), 0);
            for &id in subject.own() {
                let operands = words.nodes[id].operands.iter().map(|&one| lines[one]).collect();
                lines[id] =
                    self.listing.copy(&words.nodes[id], operands, words.function(id).from[0]);
            }
            let is_false =
                |&(id, value): &(NodeId, bool)| if value { -lines[id] } else { lines[id] };
            parts.extend(
                clauses.iter().map(|clause| -self.all(clause.iter().map(is_false).collect())),
            );
            parts.push(-lines[*bad]);
        }
        self.all(parts)
    }

    fn invariant(&mut self, at: Instance) -> Line {
        let (circuit, proof) = (&at.claim.circuit, at.claim.proof);
        let (mut of_circuit, mut gates) = (FxHashMap::default(), Vec::new());
        let mut line = |this: &mut Self, gates: &[Line], literal: Lit, is_own: bool| {
            let own = literal.var().index().checked_sub(circuit.first_gate()).filter(|_| is_own);
            let line = own
                .map_or_else(|| this.signal(at, &mut of_circuit, literal.var()), |own| gates[own]);
            if literal.is_negated() { -line } else { line }
        };
        for operands in &proof.gates {
            let [left, right] = operands.map(|operand| line(self, &gates, operand, true));
            gates.push(self.bit("and", left, right));
        }
        let mut clauses = Vec::new();
        for clause in &proof.clauses {
            let cube = clause.iter().map(|&literal| line(self, &gates, !literal, true)).collect();
            clauses.push(-self.all(cube));
        }
        let invariant = self.all(clauses);
        if !proof.except_initial {
            return invariant;
        }
        let mut resets = Vec::new();
        for index in relevant_latches(circuit, &[proof]) {
            if let Some(reset) = circuit.latches[index].reset {
                let [own, reset] =
                    [circuit.latch(index).lit(), reset].map(|one| line(self, &gates, one, false));
                resets.push(self.bit("eq", own, reset));
            }
        }
        let initial = self.all(resets);
        self.bit("or", invariant, initial)
    }

    /// A variable of the reference circuit.
    fn signal(&mut self, at: Instance, known: &mut FxHashMap<Var, Line>, wanted: Var) -> Line {
        let mut pending = vec![wanted];
        while let Some(variable) = pending.pop() {
            let line = match at.claim.circuit.node(variable) {
                _ if known.contains_key(&variable) => continue,
                Node::False => self.listing.constant(&[false]),
                Node::Input(_) | Node::Latch(_) => {
                    let (part, bit) = at.claim.bits[variable.index() - 1];
                    let word = self.word(at, part);
                    self.listing.apply("slice", Sort::BIT, &[word, bit as Line, bit as Line])
                }
                Node::Gate(operands) => {
                    if let Some(missing) =
                        operands.iter().find(|one| !known.contains_key(&one.var()))
                    {
                        pending.extend([variable, missing.var()]);
                        continue;
                    }
                    let [left, right] = operands
                        .map(|one| known[&one.var()] * if one.is_negated() { -1 } else { 1 });
                    self.bit("and", left, right)
                }
            };
            known.insert(variable, line);
        }
        known[&wanted]
    }

    /// What a part stands for in the model.
    fn word(&mut self, at: Instance, part: Part) -> Line {
        let (Instance { claim: Claim { layout, number, .. }, step, indices }, words) =
            (at, self.words);
        let (leaf, index) = match part {
            Part::Slot { leaf, .. } if !words.sort(leaf).is_array() => return step.nodes[leaf],
            Part::Slot { leaf, slot } if layout.is_abstract(words.sort(leaf)) => {
                let cell = layout.cells(words.sort(leaf)).nth(slot).unwrap_or_default();
                (leaf, self.word(at, Part::Prophecy { cell }))
            }
            Part::Slot { leaf, slot } => {
                (leaf, self.listing.constant(&bits_of(slot, words.sort(leaf).index_width)))
            }
            Part::Guess { site, leaf } if words.nodes[site].operator == Operator::Read => {
                (leaf, step.nodes[words.nodes[site].operands[1]])
            }
            Part::Prophecy { cell } => {
                let cells = &layout.abstraction.cells;
                if let Cell::At(node) = cells[cell] {
                    return step.nodes[node];
                }
                let earlier =
                    cells[..cell].iter().filter(|kind| matches!(kind, Cell::Prophecy { .. }));
                let shift: usize = earlier.map(|kind| kind.index_width(words)).sum();
                return self
                    .listing
                    .constant(&bits_of(indices >> shift, cells[cell].index_width(words)));
            }
            Part::History { cell, .. } => {
                let is_read = |site: NodeId| words.nodes[site].operator == Operator::Read;
                self.lacks_a_word |= !matches!(layout.abstraction.cells[cell], Cell::Prophecy { site, .. } if is_read(site));
                let ([any, accessed], index) =
                    (step.accesses[&(*number, part)], self.word(at, Part::Prophecy { cell }));
                let hit = self.bit("eq", accessed, index);
                return self.bit("or", -any, hit);
            }
            Part::Guess { .. } | Part::Difference { .. } | Part::Following { .. } => {
                self.lacks_a_word = true;
                return 0;
            }
        };
        self.listing.apply("read", Sort::word(words.sort(leaf).width), &[step.nodes[leaf], index])
    }
}
