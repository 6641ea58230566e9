//! Lists a polytope's vertices by walking along all of its edges.

use crate::polytope::Polytope;
use crate::tree::Tree;
use leeway_numerics::random::{stream, uniform};
use leeway_numerics::{Error, Result};
use std::collections::BTreeSet;

/// K categories give up to C(2K - 2, K - 1) vertices: 48,620 for 10.
const MOST_CATEGORIES: usize = 10;
/// Loosening each ratio by up to this share breaks ties, which would hide edges from the walk.
const JITTER: f64 = 1e-11;
/// Vertices are told apart on a grid this fine; a prime keeps round fractions off the cell borders.
const GRID: f64 = 999_999_999_989.0;

/// The vertices, row by row.
pub fn vertices(polytope: &Polytope) -> Result<Vec<f64>> {
    let size = polytope.size();
    if size > MOST_CATEGORIES {
        let message = format!("Vertices are listed for up to {MOST_CATEGORIES} categories, but there are {size}.");
        return Err(Error::TooLarge(message + " Use halfSpaces() or extreme() instead."));
    }
    let Some(root) = polytope.first_observed() else {
        return Ok((0..size * size).map(|index| f64::from(index % (size + 1) == 0)).collect());
    };
    let (mut loose, mut random) = (polytope.clone(), stream(0, 0));
    loose.ratios.iter_mut().for_each(|ratio| *ratio *= 1.0 + JITTER * uniform(&mut random));

    let mut tree = Tree::new(size);
    tree.plant(&loose, root);
    let mut waiting = vec![tree.links.clone()];
    let mut trees = BTreeSet::from([tree.links.clone()]);
    let (mut cells, mut found) = (BTreeSet::new(), Vec::new());
    while let Some(links) = waiting.pop() {
        tree.links.clone_from(&links);
        tree.locate(polytope);
        let point = tree.point();
        if cells.insert(point.iter().map(|share| (share * GRID + 0.499) as u64).collect::<Vec<_>>()) {
            found.extend(point);
        }
        tree.locate(&loose);
        for cut in (0..size).filter(|&l| l != root) {
            tree.pivot(&loose, cut);
            if trees.insert(tree.links.clone()) {
                waiting.push(tree.links.clone());
            }
            tree.links.clone_from(&links);
        }
    }
    Ok(found)
}
