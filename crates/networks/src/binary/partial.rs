//! Iterated partial evaluation: 2U with vacuous messages on cut edges gives outer bounds, and the
//! intersection over cutsets does too.

use super::propagation::Propagation;
use super::{BinaryNetwork, Odds, cutsets};
use crate::inference::Question;
use crate::relevance::ancestors;
use leeway_numerics::{Error, Progress, Result};

/// The most table rows visited over all queries and cutsets.
const MAX_VISITS: f64 = 2e9;

/// Bounds for the queries among the nodes of `whole`.
///
/// A loop through barren variables would widen even a prior, so each query is pruned on its own. Those that
/// are ancestors of the evidence keep the same variables, and share a run.
pub fn run(question: Question, whole: &BinaryNetwork, progress: &mut Progress) -> Result<Vec<Odds>> {
    let Question { network, evidence, queries, settings } = question;
    let is_shared = ancestors(&network.graph, evidence.iter().map(Option::is_some).collect());
    let runs_alone = settings.prune && cutsets::size(&whole.graph) > 0;
    let (alone, shared): (Vec<usize>, Vec<usize>) = queries.iter().partition(|&&query| runs_alone && !is_shared[query]);
    let groups: Vec<&[usize]> = alone.chunks(1).chain([shared.as_slice()]).collect();
    let count = settings.cutsets.list(whole, settings.seed)?.len();
    if groups.len() as f64 * count as f64 * whole.graph.row_count() as f64 > MAX_VISITS {
        return Err(Error::TooLarge("This would take too long. Query fewer variables, or use fewer cutsets.".into()));
    }

    let mut bounds = vec![Odds::VACUOUS; whole.observed.len()];
    for (done, &queries) in groups.iter().enumerate() {
        let part = Question { queries, ..question }.binary_part()?;
        let cutsets = settings.cutsets.list(&part, settings.seed)?;
        let count = cutsets.len();
        for (index, is_cut) in cutsets.into_iter().enumerate() {
            progress.report(done * count + index, groups.len() * count)?;
            let odds = Propagation::with_cut(&part, is_cut).exact()?;
            for (node, own) in queries.iter().filter_map(|&query| whole.node_of[query].zip(part.node_of[query])) {
                let bound = &mut bounds[node];
                *bound = Odds { lower: bound.lower.max(odds[own].lower), upper: bound.upper.min(odds[own].upper) };
            }
        }
    }
    Ok(bounds)
}
