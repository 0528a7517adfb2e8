//! Which inputs a failure depends on.

use super::{Circuit, Lit, Node, Trace, Var};

impl Circuit {
    /// For each step, the inputs that matter, in order. The others may all take any value: each
    /// literal of `goals` still holds in its step, under the constraints. Free latches are held
    /// as they are.
    pub fn relevant_inputs(&self, goals: &[(usize, Lit)], trace: &Trace) -> Vec<Vec<u32>> {
        let mut goals = goals.to_vec();
        goals.sort_unstable();
        let length = goals.last().map_or(0, |last| last.0 + 1);
        let cone = self.cone(goals.iter().map(|goal| goal.1));
        let mut values = self.blank_values();
        values[self.latch_range()].copy_from_slice(&trace.initial);
        let places = || cone.latches.iter().map(|&index| self.latch(index).index());
        let mut states: Vec<Vec<bool>> = Vec::new();
        for inputs in &trace.inputs[..length] {
            states.push(places().map(|place| values[place]).collect());
            values[self.input_range()].copy_from_slice(inputs);
            cone.evaluate(self, &mut values);
            cone.advance(self, &mut values);
        }

        // The last step, counted from 1, in which each variable was needed.
        let mut needed_in = vec![0; self.variables()];
        let mut rows = vec![Vec::new(); length];
        let mut pending: Vec<Var> = Vec::new();
        for (step, state) in states.into_iter().enumerate().rev() {
            places().zip(state).for_each(|(place, value)| values[place] = value);
            values[self.input_range()].copy_from_slice(&trace.inputs[step]);
            cone.evaluate(self, &mut values);
            while let Some((_, goal)) = goals.pop_if(|goal| goal.0 == step) {
                pending.push(goal.var());
            }
            pending.extend(self.constraints.iter().map(|constraint| constraint.var()));
            let mut earlier = Vec::new();
            while let Some(variable) = pending.pop() {
                if std::mem::replace(&mut needed_in[variable.index()], step + 1) == step + 1 {
                    continue;
                }
                match self.node(variable) {
                    Node::Gate(operands) if values[variable.index()] => {
                        pending.extend(operands.map(Lit::var))
                    }
                    Node::Gate(operands) => {
                        // One false operand is enough: best one that is needed anyway, worst an input.
                        let cost = |operand: &Lit| {
                            let is_input = matches!(self.node(operand.var()), Node::Input(_));
                            (needed_in[operand.var().index()] != step + 1, is_input)
                        };
                        let false_operands =
                            operands.into_iter().filter(|operand| !operand.under(&values));
                        pending.extend(false_operands.min_by_key(cost).map(Lit::var));
                    }
                    Node::Latch(index) if step == 0 => {
                        pending.extend(self.latches[index].reset.map(Lit::var))
                    }
                    Node::Latch(index) => earlier.push(self.latches[index].next.var()),
                    Node::Input(index) => rows[step].push(index as u32),
                    Node::False => {}
                }
            }
            rows[step].sort_unstable();
            pending = earlier;
        }
        rows
    }
}
