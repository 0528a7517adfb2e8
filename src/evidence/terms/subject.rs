//! A proof on terms, joined to its model and found to be well formed.

use crate::evidence::{Rejection, invalid};
use crate::words::{
    Function, Law, MAX_TERM_INDEX, MAX_WIDTH, Node, NodeId, Opacity, Operator, Signature, Sort,
    TermNode, TermProof, Words, nodes_of,
};

pub struct Subject<'a> {
    /// The model, with the nodes of the proof after its own.
    pub words: Words,
    pub opacity: &'a Opacity,
    pub bad: NodeId,
    pub clauses: Vec<Vec<(NodeId, bool)>>,
    /// The nodes that the bad state, a constraint or a clause depends on, each after its operands.
    pub cone: Vec<NodeId>,
    /// The nodes from this one on are the proof's.
    pub first_own: NodeId,
}

impl<'a> Subject<'a> {
    pub fn new(model: &Words, proof: &'a TermProof) -> Result<Self, Rejection> {
        let Some(role) = model.bad.get(proof.property) else {
            return invalid("the model lacks its property");
        };
        let (mut words, mut places) = (model.clone(), Vec::new());
        for node in &proof.nodes {
            let Some(place) = append(&mut words, &places, node) else {
                return invalid("one of its terms is malformed");
            };
            places.push(place);
        }
        let literal = |&(node, value): &(usize, bool)| {
            Some((*places.get(node).filter(|&&place| words.sort(place) == Sort::BIT)?, value))
        };
        let clauses = proof.clauses.iter().map(|clause| clause.iter().map(literal).collect());
        let Some(clauses) = clauses.collect::<Option<Vec<Vec<_>>>>() else {
            return invalid("one of its literals is no term of one bit");
        };
        let (bad, opacity) = (role.nodes[0], &proof.opacity);
        let roots = clauses.iter().flatten().map(|literal| literal.0);
        let inside = words.cone(roots.chain(nodes_of(&words.constraints)).chain([bad]).collect());
        let cone: Vec<NodeId> = (0..inside.len()).filter(|&node| inside[node]).collect();

        if opacity.widths.iter().any(|width| !(2..=MAX_WIDTH).contains(width)) {
            return invalid("a term must have two bits or more");
        }
        let mut indices = cone.iter().map(|&node| words.sort(node).index_width);
        if indices.any(|width| width > MAX_TERM_INDEX || opacity.is_term(width)) {
            return invalid("the index of an array must have bits, and few of them");
        }
        if !opacity.facts.iter().all(|(function, law)| is_well_formed(*function, law)) {
            return invalid("one of its facts is malformed");
        }
        Ok(Self { words, opacity, bad, clauses, cone, first_own: model.nodes.len() })
    }

    pub fn function(&self, node: NodeId) -> Function {
        self.words.function(node)
    }

    pub fn is_opaque(&self, node: NodeId) -> bool {
        self.opacity.hides(self.function(node))
    }

    /// The nodes of the cone that are the proof's. Of the model, they read only states.
    pub fn own(&self) -> &[NodeId] {
        &self.cone[self.cone.partition_point(|&node| node < self.first_own)..]
    }
}

fn append(words: &mut Words, places: &[NodeId], node: &TermNode) -> Option<NodeId> {
    let TermNode { operator, width, number, ref constant, .. } = *node;
    let operands: Vec<NodeId> =
        node.operands.iter().map(|&at| places.get(at).copied()).collect::<Option<_>>()?;
    let sorts: Vec<Sort> = operands.iter().map(|&operand| words.sort(operand)).collect();
    let sort = match operator {
        Operator::State => return words.states.get(number).map(|state| state.node),
        Operator::Const if constant.len() == width && sorts.is_empty() => Sort::word(width),
        _ => result(operator, &sorts, width, number)?,
    };
    let id = words.nodes.len();
    words.nodes.push(Node { operator, sort, operands, number, constant: constant.clone(), id: 0 });
    words.order.push(id);
    (1..=MAX_WIDTH).contains(&width).then_some(id)
}

/// The sort that the operator gives on these, if it takes them and the result has this width.
fn result(operator: Operator, sorts: &[Sort], width: usize, number: usize) -> Option<Sort> {
    let signature = operator.signature();
    let first = sorts.first().filter(|_| sorts.len() == signature.counts().0)?;
    let numbers = match signature {
        Signature::Extension => [width.checked_sub(first.width)?, 0],
        _ => [number.checked_add(width.checked_sub(1)?)?, number],
    };
    signature.result(sorts, &numbers).ok().filter(|sort| sort.width == width)
}

fn is_well_formed(function: Function, law: &Law) -> bool {
    let Function { operator, width, from, number } = function;
    let Some(from) = from.get(..function.arity()) else { return false };
    let sorts: Vec<Sort> = from.iter().copied().map(Sort::word).collect();
    let fits = from.iter().chain([&width]).all(|width| (1..=MAX_WIDTH).contains(width))
        && result(operator, &sorts, width, number).is_some();
    let Law::Gives { operands, result } = law else { return fits };
    let patterns = || operands.iter().zip(from).chain([(result, &width)]);
    let variable = operands.iter().zip(from).find(|pair| pair.0.is_none()).map(|pair| *pair.1);
    fits && operands.len() == from.len()
        && patterns().all(|(one, &width)| one.as_ref().map(Vec::len).or(variable) == Some(width))
}
