//! The solver's constants, for each kind of use.

#[derive(Clone, Copy)]
pub struct Policy {
    /// The limit on learnt clauses grows with the conflicts of all queries, not of the hardest.
    pub(super) accumulates: bool,
    /// After this many conflicts a query counts as hard, and is worth an exact order.
    pub(super) hard_query: u64,
    /// A query is first asked in ever wider windows.
    pub(super) tries_windows: bool,
    /// Decisions follow the circuit, and a model leaves out what the query does not depend on.
    pub(super) justifies: bool,
}

impl Policy {
    /// Many easy queries, as IC3 and sweeping ask. They gain less from learnt clauses than it costs
    /// to visit them.
    pub const SHORT: Self =
        Self { accumulates: false, hard_query: 300, tries_windows: false, justifies: false };

    /// Many comparisons of gates that are mostly equal, as signal correspondence asks.
    pub const LOCAL: Self = Self { tries_windows: true, ..Self::SHORT };

    /// Few hard queries that build on each other, as on an unrolling.
    pub const LONG: Self =
        Self { accumulates: true, hard_query: 0, tries_windows: false, justifies: true };

    /// The check of a proof, which asks both of the last two kinds.
    pub const CHECK: Self = Self { tries_windows: true, ..Self::LONG };
}
