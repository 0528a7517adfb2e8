//! Confirms a lasso of the search's circuit on the words of the model.

use super::arrays::AbstractTrace;
use super::context::Context;
use crate::blast::blast;
use crate::circuit::Lasso;
use crate::evidence::{Rejection, check_lasso, words};
use crate::words::{Layout, Touched, Words};

/// Gives the cells that it touches. `None` if it may exist only in the circuit, which leaves out
/// cells of large arrays. `repeats` is how often its loop runs until all latches return.
pub async fn confirm(
    context: &Context,
    model: &Words,
    justice: usize,
    lasso: &mut Lasso,
    repeats: Option<usize>,
) -> Result<Option<Vec<Touched>>, Rejection> {
    let (layout, meter) = (Layout::plain(model), context.meter());
    if !model.has_large_arrays() {
        match repeats {
            Some(rounds) => {
                let stimulus = words::stimulus(&layout, &lasso.unrolled(rounds));
                words::check_lasso(model, justice, &stimulus, meter).await?;
            }
            // Only the bits that matter return. Without rewriting, more bits may seem to matter.
            None if check_lasso(words::judged(&context.model), justice, lasso).is_err() => {
                return Ok(None);
            }
            None => {}
        }
        return Ok(Some(words::record(model, &words::stimulus(&layout, &lasso.trace)).1));
    }
    let blasted = context.blasted.get_or_init(|| blast(&layout));
    // A cell that the loop writes may return only from the second round on.
    for rounds in [1, 2] {
        let stimulus = AbstractTrace::whole(&layout, blasted, &lasso.unrolled(rounds)).stimulus;
        if let Ok(loop_start) = words::check_lasso(model, justice, &stimulus, meter).await {
            let (trace, cells) = words::record(model, &stimulus);
            *lasso = Lasso { trace, loop_start };
            return Ok(Some(cells));
        }
    }
    Ok(None)
}
