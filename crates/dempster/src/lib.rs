//! Dempster-Shafer inference for counts, after Jacob, Gong, Edlefsen and Dempster, "A Gibbs sampler for a
//! class of random convex polytopes". Throughout, `theta` is a vector of category probabilities.

pub mod association;
mod budget;
pub mod counts;
pub mod coupling;
pub mod dirichlet;
pub mod exact;
pub mod gibbs;
pub mod mass;
pub mod part;
pub mod particles;
pub mod paths;
pub mod polytope;
pub mod quantity;
pub mod source;
pub mod subsimplex;
pub mod tally;
pub mod tree;
mod variates;
pub mod vertices;
