//! Random forests (Breiman), extremely randomized trees (Geurts, Ernst and Wehenkel), quantile forests
//! (Meinshausen) and distributional forests (Ćevid et al.).

use super::Forest;
use super::bag::Bagging;
use super::fourier::FourierFeatures;
use super::grow::{Grown, Shape};
use super::members::Members;
use super::split::Responses;
use crate::bins::Design;
use crate::sample::{Weights, ensure_codes, ensure_room, ensure_targets, subset};
use leeway_numerics::random::stream;
use leeway_numerics::{Matrix, Progress, Result};
use serde::Deserialize;

/// What the trees learn.
#[derive(Clone, Copy)]
pub enum Target<'a> {
    Values(Matrix<'a>),
    Classes { codes: &'a [u32], count: usize },
}

impl<'a> Target<'a> {
    pub(super) fn checked(self, design: &Design) -> Result<Responses<'a>> {
        match self {
            Self::Values(y) => ensure_targets(y.data(), design.rows() * y.columns()).map(|()| Responses::Values(y)),
            Self::Classes { codes, count } => {
                ensure_codes(codes, design.rows(), count).map(|()| Responses::Classes(codes, count))
            }
        }
    }
}

/// Checked by TypeScript, whose options say what each field means.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub trees: usize,
    pub leaf_size: usize,
    pub depth: Option<usize>,
    pub tried_columns: usize,
    pub random_cuts: bool,
    pub bootstrap: bool,
    pub row_share: f64,
    /// Whether leaves remember their rows, which quantiles and densities need.
    pub keeps_members: bool,
    /// Whether half of a tree's rows choose its splits and the other half fill its leaves.
    pub honest: bool,
    /// With any, splits compare whole distributions through this many random frequencies, and not means.
    pub frequencies: usize,
    pub seed: u32,
}

impl Forest {
    pub fn fit(
        design: &Design,
        target: Target,
        weight: Option<&[f64]>,
        settings: &Settings,
        progress: &mut Progress,
    ) -> Result<Self> {
        let (responses, rows) = (target.checked(design)?, design.rows());
        let weights = Weights::new(weight, rows)?;
        ensure_forest_room(settings, weights.rows.len(), responses.width())?;
        let Settings { leaf_size, tried_columns, random_cuts, seed, bootstrap, row_share: share, .. } = *settings;
        let shape = Shape { leaf_size, tried_columns, random_cuts, depth: settings.depth.unwrap_or(usize::MAX) };
        let unused = (0..rows as u32).filter(|&row| weights.values[row as usize] == 0.0).collect();
        let bagging = Bagging { seed, bootstrap, share, rows, unused, fingerprint: design.fingerprint };
        let mut forest = Self::empty(design, responses.width());
        let (mut members, mut fourier) = (None, None);
        if let Responses::Values(y) = responses {
            members = settings.keeps_members.then(|| Members::new(y, &weights));
            fourier =
                (settings.frequencies > 0).then(|| FourierFeatures::new(y, &weights.rows, settings.frequencies, seed));
        }

        for index in 0..settings.trees {
            progress.report(index, settings.trees)?;
            let mut random = stream(seed, index as u64);
            let draws = bagging.draws(index);
            let drawn: Vec<f64> =
                draws.iter().zip(&weights.values).map(|(&draws, weight)| f64::from(draws) * weight).collect();
            let bag: Vec<u32> = (0..rows as u32).filter(|&row| draws[row as usize] > 0).collect();
            let growing = subset(&mut random, &bag, if settings.honest { 0.5 } else { 1.0 });
            let guide = match &mut fourier {
                Some(fourier) => Responses::Values(fourier.draw(&growing, &mut random)?),
                None => responses,
            };
            Grown::new(design, guide, growing.clone(), &drawn, shape, &mut random).plant(
                &mut forest,
                responses,
                &drawn,
            );
            if let Some(members) = &mut members {
                members.add_tree(&forest.trees[index], &design.binned, &bag, &growing, &mut forest.means[index]);
            }
        }
        if let (Some(members), Some(fourier)) = (&mut members, &fourier) {
            members.choose_bandwidths(&forest.trees, &design.binned, &bagging, &fourier.scales);
        }
        forest.members = members;
        forest.bagging = (bootstrap || share < 1.0).then_some(bagging);
        progress.report(1, 1)?;
        Ok(forest)
    }
}

fn ensure_forest_room(settings: &Settings, rows: usize, outputs: usize) -> Result<()> {
    let sampled = rows as f64 * settings.row_share * if settings.honest { 0.5 } else { 1.0 };
    let deepest = (1_u64 << settings.depth.unwrap_or(40).min(40)) as f64;
    let leaves = (sampled / settings.leaf_size as f64 / 2.0).clamp(1.0, deepest);
    let members = 4.0 * sampled * f64::from(settings.keeps_members);
    let tree = 100.0 + leaves * (32.0 + 8.0 * outputs as f64) + members;
    let working = 8.0 * rows as f64 * 4.0 * settings.frequencies as f64;
    ensure_room(settings.trees as f64 * tree + working, "The forest", "Use fewer trees, or a larger leafSize.")
}
