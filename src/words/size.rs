//! How large a model's circuit will be, known before it is built. `docs/btor2.md` has the limits.

use super::{Node, NodeId, Operator, Words};
use rustc_hash::FxHashMap;

pub const MAX_WIDTH: usize = 1 << 16;
/// Of all inputs and states, large arrays apart.
pub const MAX_BITS: u64 = 2 << 20;
pub const MAX_GATES: u64 = 32 << 20;
/// Stored proofs name latches by number, so they depend on this.
pub const SMALL_ARRAY: u64 = 2048;
/// The largest array that becomes words when nothing else will do.
pub const MAX_EXPANDED: u64 = 1 << 18;

impl Words {
    /// About as many gates as a node takes at most, if it accesses no array. A wire counts as one.
    pub fn gates_of(&self, node: &Node) -> u64 {
        use Operator::*;
        let operands = node.operands.iter().map(|&operand| self.sort(operand).width);
        let width = operands.fold(node.sort.width, usize::max) as u64;
        let per_bit = match node.operator {
            Mul => 5 * width,
            Udiv | Urem | Sdiv | Srem | Smod | Umulo => 15 * width + 40,
            Smulo => 20 * width,
            Rol | Ror if !width.is_power_of_two() => 3 * width,
            Rol | Ror | Sll | Srl | Sra => 4 * u64::from(width.ilog2() + 2),
            Input | State | Const | Not | Uext | Sext | Slice | Concat | Read | Write => 1,
            And | Nand | Or | Nor | Redand | Redor | Implies => 1,
            Xor | Xnor | Iff | Redxor | Eq | Neq | Ite => 4,
            _ => 9,
        };
        width * per_bit
    }

    /// Whether the circuit stays within `limit` gates, if arrays of up to `expanded` bits are
    /// words. If not, gives the node at which it passes the limit.
    pub fn fits(&self, expanded: u64, limit: u64) -> Result<(), NodeId> {
        let mut gates = 0u64;
        // For each leaf that is not expanded, its sites so far: with a constant index, and others.
        let mut sites: FxHashMap<NodeId, [u64; 2]> = FxHashMap::default();
        for (id, node) in self.nodes.iter().enumerate() {
            let updates = self.state(id).filter(|_| node.sort.is_array());
            let updates = updates.map(|state| state.init.into_iter().chain(state.next));
            let arrays = updates.map_or_else(|| self.accessed(id).to_vec(), Iterator::collect);
            let is_read = node.operator == Operator::Read;
            let is_constant = |node: NodeId| self.nodes[node].operator == Operator::Const;
            let fixed = !is_read || is_constant(node.operands[1]);
            for array in self.arrays_under(&arrays) {
                let Node { sort, operator, ref operands, .. } = self.nodes[array];
                let choice = 4 * (sort.width + sort.index_width) as u64;
                let is_expanded = sort.bits() <= expanded;
                let cells = if is_expanded { 1 << sort.index_width } else { 1 };
                let each = match operator {
                    Operator::Write if fixed && is_constant(operands[1]) => 1,
                    Operator::Write | Operator::Ite => choice,
                    _ if is_expanded && !fixed => 3 * sort.bits(),
                    _ if is_expanded || node.is_leaf() => choice,
                    _ => {
                        let earlier = sites.entry(array).or_default();
                        let fixed = fixed && is_read;
                        earlier[usize::from(!fixed)] += 1;
                        choice * earlier[1] + earlier[0] * if fixed { 1 } else { choice }
                    }
                };
                gates += each * if is_read { 1 } else { cells };
            }
            gates += self.gates_of(node);
            if gates > limit {
                return Err(id);
            }
        }
        Ok(())
    }

    /// Of all inputs and states, if arrays of up to `expanded` bits are words.
    pub fn leaf_bits(&self, expanded: u64) -> u64 {
        let sorts = self.leaves().map(|leaf| self.sort(leaf));
        sorts.filter(|sort| !sort.is_array() || sort.bits() <= expanded).map(|s| s.bits()).sum()
    }

    /// Whether large arrays can be words too, at a cost that is worth trying.
    pub fn can_expand(&self) -> bool {
        self.leaves().all(|leaf| self.sort(leaf).bits() <= MAX_EXPANDED)
            && self.leaf_bits(MAX_EXPANDED) <= MAX_BITS
            && self.fits(MAX_EXPANDED, MAX_GATES / 2).is_ok()
    }
}
