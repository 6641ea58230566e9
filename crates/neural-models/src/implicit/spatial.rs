//! Priors from the neighbours of a pixel. An image is row-major, with one number for each pixel and class.

use leeway_numerics::special::softmax;
use serde::Deserialize;

/// Applies `filter(line, output)` along every image row and then along every column of each class.
fn separable(image: &[f64], width: usize, classes: usize, mut filter: impl FnMut(&[f64], &mut [f64])) -> Vec<f64> {
    let (mut image, height) = (image.to_vec(), image.len() / classes / width);
    for (lines, line_step, length, step) in [(height, width, width, 1), (width, 1, height, width)] {
        let (mut line, mut output) = (vec![0.0; length], vec![0.0; length]);
        for start in (0..lines).flat_map(|index| (0..classes).map(move |class| index * line_step * classes + class)) {
            line.iter_mut().enumerate().for_each(|(i, value)| *value = image[start + i * step * classes]);
            filter(&line, &mut output);
            output.iter().enumerate().for_each(|(i, value)| image[start + i * step * classes] = *value);
        }
    }
    image
}

/// A Gaussian blur, cut at four deviations and renormalised at the edges.
pub fn blur(image: &[f64], width: usize, classes: usize, deviation: f64) -> Vec<f64> {
    let reach = ((4.0 * deviation) as usize).min(width.max(image.len() / classes / width));
    if reach == 0 {
        return image.to_vec();
    }
    let kernel: Vec<f64> =
        (0..=2 * reach).map(|i| (-0.5 * (i.abs_diff(reach) as f64 / deviation).powi(2)).exp()).collect();
    separable(image, width, classes, |line, output| {
        for (i, value) in output.iter_mut().enumerate() {
            let pairs = line[i.saturating_sub(reach)..].iter().zip(&kernel[reach.saturating_sub(i)..]);
            let (sum, total) = pairs.fold((0.0, 0.0), |(sum, total), (x, weight)| (sum + x * weight, total + weight));
            *value = sum / total;
        }
    })
}

/// The mean over the part of a `size` by `size` window that lies in the image, from running totals.
fn window_means(image: &[f64], width: usize, classes: usize, size: usize) -> Vec<f64> {
    let mut totals = Vec::new();
    separable(image, width, classes, |line, output| {
        totals.clear();
        totals.push(0.0);
        line.iter().enumerate().for_each(|(i, value)| totals.push(totals[i] + value));
        for (i, value) in output.iter_mut().enumerate() {
            let (start, end) = (i.saturating_sub(size / 2), line.len().min(i + size.div_ceil(2)));
            *value = (totals[end] - totals[start]) / (end - start) as f64;
        }
    })
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Contrastive,
    SelfSimilarity,
}

#[derive(Debug, Clone, Copy, Deserialize)]
pub struct Neighborhood {
    pub width: usize,
    pub small: usize,
    pub large: usize,
    pub method: Method,
}

/// The most pixels that the coefficients of a self-similarity prior are fitted to.
const FITTED_PIXELS: usize = 4096;
/// Keeps the coefficients finite when a pixel's neighbours give its class away.
const PENALTY: f64 = 1e-4;

impl Neighborhood {
    /// The softmax over classes of `gamma + alpha * (mean in the small window) + beta * (mean in the large one)`.
    pub fn prior(&self, q: &[f64], classes: usize) -> Vec<f64> {
        let [near, far] = [self.small, self.large].map(|size| window_means(q, self.width, classes, size));
        let features = |entry: usize| [1.0, near[entry], far[entry]];
        let coefficients = match self.method {
            Method::Contrastive => vec![[0.0, 1.0, -1.0]; classes],
            Method::SelfSimilarity => regress(q, classes, &features),
        };
        let mut prior = vec![0.0; q.len()];
        for (pixel, row) in prior.chunks_exact_mut(classes).enumerate() {
            predict(&coefficients, &features, pixel, row);
        }
        prior
    }
}

fn predict(coefficients: &[[f64; 3]], features: &impl Fn(usize) -> [f64; 3], pixel: usize, row: &mut [f64]) {
    let first = pixel * row.len();
    for (class, (value, coefficients)) in row.iter_mut().zip(coefficients).enumerate() {
        *value = features(first + class).iter().zip(coefficients).map(|(x, coefficient)| x * coefficient).sum();
    }
    softmax(row);
}

/// Logistic regression of the soft labels `q` on each class's own features, by accelerated gradient descent.
fn regress(q: &[f64], classes: usize, features: &impl Fn(usize) -> [f64; 3]) -> Vec<[f64; 3]> {
    let pixels = q.len() / classes;
    let count = pixels.min(FITTED_PIXELS);
    // Steps of the golden ratio spread the sample without falling in step with the image's width.
    let pixel_at = |i: usize| {
        if count == pixels { i } else { ((i as f64 * 0.618_033_988_749_895).fract() * pixels as f64) as usize }
    };
    let (mut current, mut row) = (vec![[0.0; 3]; classes], vec![0.0; classes]);
    let mut ahead = current.clone();
    for step in 0..300 {
        let mut slopes = vec![[0.0; 3]; classes];
        for pixel in (0..count).map(pixel_at) {
            predict(&ahead, features, pixel, &mut row);
            for (class, slopes) in slopes.iter_mut().enumerate() {
                let (entry, share) = (pixel * classes + class, row[class]);
                slopes.iter_mut().zip(features(entry)).for_each(|(slope, x)| *slope += (share - q[entry]) * x);
            }
        }
        let momentum = f64::from(step) / f64::from(step + 3);
        let entries = current.as_flattened_mut().iter_mut().zip(ahead.as_flattened_mut());
        for ((current, ahead), slope) in entries.zip(slopes.as_flattened()) {
            // Features lie in [0, 1], so the curvature is at most 3 / 2.
            let next = *ahead - (slope / count as f64 + PENALTY * *ahead) / 1.5;
            (*ahead, *current) = (next + momentum * (next - *current), next);
        }
    }
    current
}
