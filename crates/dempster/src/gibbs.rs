//! The Gibbs sampler (Algorithm 2). With two categories it is the interval sampler of section 1.4, and a row
//! drawn directly is that section's Beta shortcut.

use crate::budget::check_numbers;
use crate::counts::Counts;
use crate::polytope::Polytope;
use crate::subsimplex;
use crate::tree::Tree;
use crate::variates::{UnitGamma, exponential, normalize};
use leeway_numerics::Result;
use leeway_numerics::random::{Random, index_below};
use serde::Deserialize;

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scan {
    #[default]
    Fixed,
    Random,
}

/// The `theta` that a chain's first points are drawn around.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Start {
    Center,
    #[default]
    Proportions,
    /// A draw from the flat Dirichlet law.
    Random,
}

/// How the support of a category's conditional law is found.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Solver {
    #[default]
    ShortestPath,
    LinearProgram,
}

/// The transition kernel, with its working memory. The chain's state is a [`Polytope`].
pub struct Gibbs {
    counts: Counts,
    laws: Vec<UnitGamma>,
    tree: Tree,
    /// For each category, its points row by row; `None` if rows are drawn directly.
    points: Option<Vec<Vec<f64>>>,
    pub scan: Scan,
    pub solver: Solver,
}

impl Gibbs {
    /// Draws each row at once, so that a sweep takes O(K^3) time however large the counts are.
    pub fn direct(counts: &Counts) -> Self {
        Self {
            counts: counts.clone(),
            laws: UnitGamma::each(counts.values().iter().copied()),
            tree: Tree::new(counts.size()),
            points: None,
            scan: Scan::default(),
            solver: Solver::default(),
        }
    }

    /// Draws a point for every observation, as published. The polytopes have the same law either way.
    pub fn with_points(counts: &Counts) -> Result<Self> {
        let advice = "The methods \"exact\" and \"gibbs\" need no points.";
        check_numbers(counts.total() * counts.size() as f64, advice)?;
        let points = counts.values().iter().map(|&count| vec![0.0; count as usize * counts.size()]).collect();
        Ok(Self { points: Some(points), ..Self::direct(counts) })
    }

    pub fn points(&self) -> &[Vec<f64>] {
        self.points.as_deref().unwrap_or_default()
    }

    pub(crate) fn steps_per_sweep(&self) -> f64 {
        let (size, observed) = (self.counts.size() as f64, self.counts.observed().len() as f64);
        let points = if self.points.is_some() { self.counts.total() } else { 0.0 };
        let searches = if matches!(self.solver, Solver::LinearProgram) { size } else { 1.0 };
        size * (size * observed * searches + 4.0 * points)
    }

    pub fn start(&mut self, start: Start, random: &mut Random) -> Polytope {
        let mut polytope = Polytope::simplex(self.counts.size());
        match start {
            Start::Proportions if self.counts.total() > 0.0 => polytope.anchor.copy_from_slice(self.counts.values()),
            Start::Random => polytope.anchor.fill_with(|| exponential(random)),
            _ => {}
        }
        normalize(&mut polytope.anchor);
        for position in 0..self.counts.observed().len() {
            self.redraw(&mut polytope, self.counts.observed()[position], random);
        }
        polytope
    }

    /// Makes as many updates as there are observed categories.
    pub fn sweep(&mut self, polytope: &mut Polytope, random: &mut Random) -> Result<()> {
        let observed = self.counts.observed().len();
        for step in 0..observed {
            let position = if self.scan == Scan::Fixed { step } else { index_below(random, observed) };
            let category = self.counts.observed()[position];
            self.favor(polytope, category)?;
            self.redraw(polytope, category, random);
        }
        Ok(())
    }

    /// Moves the anchor to the point whose subsimplex is the support of the category's conditional law.
    #[inline]
    pub(crate) fn favor(&mut self, polytope: &mut Polytope, category: usize) -> Result<()> {
        match self.solver {
            Solver::ShortestPath => {
                let point = self.tree.paths.maximizer(polytope, category);
                polytope.anchor.copy_from_slice(point);
            }
            Solver::LinearProgram => polytope.anchor = self.tree.maximizer(polytope, category)?,
        }
        Ok(())
    }

    #[inline]
    fn redraw(&mut self, polytope: &mut Polytope, category: usize, random: &mut Random) {
        let Some(points) = &mut self.points else {
            return polytope.draw_row(category, self.laws[category].draw(random), random);
        };
        polytope.clear_row(category);
        for point in points[category].chunks_exact_mut(polytope.size()) {
            subsimplex::sample(&polytope.anchor, category, random, point);
            polytope.tighten_row(category, point);
        }
    }
}
