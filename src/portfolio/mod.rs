//! Searches the bad states of a view. Stage by stage it simplifies, encodes, gives the engines
//! their turns, and turns what they find into claims. Nothing here is trusted.

mod exchange;
pub mod methods;
mod query;
mod search;
mod setting;
mod shrink;

pub use query::{News, Offers, Query, Share, Stage, Wanted};
pub use search::Search;
pub use setting::{Phase, Plan, Progress, Setting};
