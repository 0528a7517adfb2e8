//! Links `kstep`, whose `wasm.rs` has the exports, as a module.
//!
//! It is a crate of its own because cargo silently skips LTO for one that is also an rlib.

use kstep as _;
