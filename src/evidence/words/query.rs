//! Implications between steps of models on words. Arrays are exact here, whatever their size.

use super::arrays::{Array, Encoder, Value, every_index};
use super::bits::Bits;
use crate::circuit::Term;
use crate::evidence::Rejection;
use crate::evidence::implication::require;
use crate::words::{NodeId, Operator, Role, Sort, Words, nodes_of};
use crate::work::Meter;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Checks that none of these bad states holds in the steps below `depth`.
pub async fn check_depth(
    words: &Words,
    properties: &[usize],
    depth: usize,
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    let bad: Vec<Role> = properties.iter().map(|&index| words.bad[index].clone()).collect();
    let (mut query, mut given) = (Query::new(meter), Given::default());
    let (mut constrained, mut goals) = (Term::TRUE, Vec::new());
    for step in 0..depth {
        let values = query.step(words, given, &|_| step == 0).await;
        let formula = &mut query.encoder.formula;
        constrained =
            formula.all(bits(&words.constraints, &values).into_iter().chain([constrained]));
        goals.extend(
            holding(&bad, &values).into_iter().map(|holds| formula.either(!constrained, holds)),
        );
        given = following(words, &values);
    }
    goals.reverse();
    query.require("no shorter run fails", Vec::new(), goals).await
}

/// `before` is how many variables the formula had.
fn work_since(encoder: &mut Encoder, before: usize) -> usize {
    20 + 4 * (encoder.formula.variables() - before) + 40 * std::mem::take(&mut encoder.visits)
}

/// Values for some of the leaves.
pub type Given = FxHashMap<NodeId, Value>;

pub fn bits(roles: &[Role], step: &[Value]) -> Bits {
    nodes_of(roles).map(|node| step[node].bits()[0]).collect()
}

pub fn holding(bad: &[Role], step: &[Value]) -> Bits {
    bits(bad, step).into_iter().map(|bad| !bad).collect()
}

pub fn following(words: &Words, step: &[Value]) -> Given {
    words.states.iter().filter_map(|state| Some((state.node, step[state.next?].clone()))).collect()
}

pub struct Query<'a> {
    encoder: Encoder,
    /// Of large arrays: whether they agree at an index that is free, and so may be a difference.
    comparisons: Vec<(Term, [Value; 2], usize)>,
    /// Those that large arrays are accessed at.
    indices: FxHashSet<Bits>,
    meter: &'a Rc<Meter>,
}

impl<'a> Query<'a> {
    pub fn new(meter: &'a Rc<Meter>) -> Self {
        Self {
            encoder: Encoder::new(),
            comparisons: Vec::new(),
            indices: FxHashSet::default(),
            meter,
        }
    }

    /// A leaf that is not given has its initial value if it `resets`, and is otherwise free.
    pub async fn step(
        &mut self,
        words: &Words,
        mut given: Given,
        resets: &dyn Fn(NodeId) -> bool,
    ) -> Vec<Value> {
        let mut values = vec![Value::Word(Bits::new()); words.nodes.len()];
        for &id in &words.order {
            let (node, before) = (&words.nodes[id], self.encoder.formula.variables());
            let init = words.state(id).and_then(|state| state.init).filter(|_| resets(id));
            values[id] = match (given.remove(&id), init, words.accessed(id)) {
                (Some(value), ..) => value,
                (_, Some(init), _) if node.sort.is_array() => {
                    Value::Array(self.encoder.array(&values[init]))
                }
                (_, Some(init), _) => values[init].clone(),
                _ if node.is_leaf() => self.free(words, node.sort),
                (.., &[one, other]) => {
                    let same = self.same(words, one, &values[one], &values[other]);
                    Value::Word(vec![same ^ (node.operator == Operator::Neq)])
                }
                _ => self.encoder.node(node, &values),
            };
            if matches!(node.operator, Operator::Read | Operator::Write)
                && words.is_large(words.sort(node.operands[0]))
            {
                self.indices.insert(values[node.operands[1]].bits().to_vec());
            }
            self.meter.spend(work_since(&mut self.encoder, before)).await;
        }
        values
    }

    fn free(&mut self, words: &Words, sort: Sort) -> Value {
        let encoder = &mut self.encoder;
        let array = match sort.index_width {
            0 => return Value::Word(encoder.fresh(sort.width)),
            _ if words.is_large(sort) => Array::Partial { width: sort.width, entries: Vec::new() },
            width => Array::Whole((0..1 << width).map(|_| encoder.fresh(sort.width)).collect()),
        };
        Value::Array(encoder.add(array))
    }

    /// Of two values of the sort of `like`. A word stands for the array that it fills.
    pub fn same(&mut self, words: &Words, like: NodeId, one: &Value, other: &Value) -> Term {
        let (sort, encoder) = (words.sort(like), &mut self.encoder);
        if sort.is_array() && encoder.array(one) == encoder.array(other) {
            return Term::TRUE;
        }
        if !words.is_large(sort) {
            let indices = every_index(sort.index_width);
            let agreements: Bits =
                indices.iter().map(|index| encoder.agree(one, other, index)).collect();
            return encoder.formula.all(agreements);
        }
        let index = encoder.fresh(sort.index_width);
        let same = encoder.agree(one, other, &index);
        self.comparisons.push((same, [one.clone(), other.clone()], index.len()));
        self.indices.insert(index);
        same
    }

    pub async fn require(
        &mut self,
        what: &str,
        mut premises: Bits,
        goals: Bits,
    ) -> Result<(), Rejection> {
        let mut indices: Vec<&Bits> = self.indices.iter().collect();
        indices.sort_unstable();
        for (same, [one, other], width) in &self.comparisons {
            for index in indices.iter().filter(|index| index.len() == *width) {
                let before = self.encoder.formula.variables();
                let agree = self.encoder.agree(one, other, index);
                premises.push(self.encoder.formula.either(!*same, agree));
                self.meter.spend(work_since(&mut self.encoder, before)).await;
            }
        }
        let goal = self.encoder.formula.all(goals);
        require(&self.encoder.formula, what, &premises, goal, self.meter).await
    }
}
