//! WebAssembly exports for credal networks.

mod learning;
mod network;

use leeway_bindings::Outcome;
use leeway_networks::graph::Graph;

fn indices(values: &[u32]) -> Vec<usize> {
    values.iter().map(|&value| value as usize).collect()
}

fn graph(states: &[u32], parent_starts: &[u32], parents: &[u32]) -> Outcome<Graph> {
    Ok(Graph::new(indices(states), indices(parent_starts), indices(parents))?)
}
