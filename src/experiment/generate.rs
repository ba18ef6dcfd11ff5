//! Seeded stand-ins for the papers' data, and one small real set.

use std::collections::BTreeMap;

use rand::RngExt;
use rand_distr::StandardNormal;

use super::prepare::assemble;
use crate::data::Dataset;
use crate::random::{Stream, stream};
use crate::{Result, vector};

/// The stream of all generated data, far from those of the runs.
const DATA_STREAM: u64 = u64::MAX - 1;

fn normal(rng: &mut Stream) -> f64 {
    rng.sample(StandardNormal)
}

fn label(is_positive: bool) -> f64 {
    if is_positive { 1.0 } else { -1.0 }
}

/// How a target follows from the signal ⟨θ\*, x⟩, whose variance is 1.
#[derive(Clone, Copy)]
pub(super) enum Response {
    /// The signal plus normal noise with this standard deviation.
    Linear(f64),
    /// ±1 from the logistic model.
    Logistic,
}

/// Normal vectors, made orthonormal by the method of Gram and Schmidt.
fn random_basis(dimension: usize, rng: &mut Stream) -> Vec<Vec<f64>> {
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for _ in 0..dimension {
        let mut next: Vec<f64> = (0..dimension).map(|_| normal(rng)).collect();
        for earlier in &basis {
            let overlap = vector::dot(earlier, &next);
            vector::add_scaled(&mut next, -overlap, earlier);
        }
        let length = vector::norm(&next);
        basis.push(next.iter().map(|entry| entry / length).collect());
    }
    basis
}

/// Section 4.1 of Cheng et al. (2022): normal rows whose covariance has random eigenvectors and the
/// eigenvalues 1, ½, ⅓, ….
pub(super) fn gaussian(rows: usize, columns: usize, response: Response, seed: u64) -> Result<Dataset<f64>> {
    let rng = &mut stream(seed, DATA_STREAM);
    let eigenvectors = random_basis(columns, rng);
    // θ* in the basis of the eigenvectors, times the roots of the eigenvalues.
    let effects: Vec<f64> = (1..=columns).map(|k| normal(rng) / (k as f64).sqrt()).collect();
    let (mut values, mut targets) = (vec![0.0; rows * columns], Vec::with_capacity(rows));
    for row in values.chunks_mut(columns) {
        let mut signal = 0.0;
        for (k, eigenvector) in eigenvectors.iter().enumerate() {
            let draw = normal(rng);
            vector::add_scaled(row, draw / (k as f64 + 1.0).sqrt(), eigenvector);
            signal += draw * effects[k];
        }
        signal /= vector::norm(&effects);
        targets.push(match response {
            Response::Linear(sigma) => signal + sigma * normal(rng),
            Response::Logistic => label(rng.random::<f64>() * (1.0 + (-signal).exp()) < 1.0),
        });
    }
    Dataset::dense(columns, values, targets)
}

/// Documents on two topics, as log word counts times a weight for rarity. Words follow Zipf's law, and
/// every eighth belongs mostly to one topic.
pub(super) fn text(documents: usize, words: usize, seed: u64) -> Result<Dataset<f64>> {
    let rng = &mut stream(seed, DATA_STREAM);
    let document = |i: usize| {
        let mut counts = BTreeMap::new();
        for _ in 0..rng.random_range(30..90) {
            let word = (words as f64 + 1.0).powf(rng.random()) as usize - 1;
            let off_topic = word % 16 == 7 + 8 * (i % 2);
            if word < words && (!off_topic || rng.random_bool(0.15)) {
                *counts.entry(word).or_insert(0.0) += 1.0;
            }
        }
        let weigh = |(word, count): (usize, f64)| (word, count.ln_1p() * (word as f64 + 2.0).ln());
        (counts.into_iter().map(weigh).collect(), label(i.is_multiple_of(2)))
    };
    assemble(words, (0..documents).map(document))
}

/// `heart_scale`, built into the command. It has a label, then `column:value` pairs, on each line.
pub(super) fn heart() -> Result<Dataset<f64>> {
    let row = |line: &str| {
        let pairs = line.split_whitespace().filter_map(|pair| pair.split_once(':'));
        let entries = pairs.filter_map(|(j, x)| Some((j.parse::<usize>().ok()? - 1, x.parse().ok()?)));
        (entries.collect(), label(line.starts_with('+')))
    };
    assemble(13, include_str!("../../fixtures/data/heart_scale").lines().map(row))
}

const SIDE: usize = 28;
/// The pen's path through each digit, in pixels to the right of the centre and below it.
const SIX: &[(f64, f64)] = &[
    (3.5, -10.0),
    (-1.0, -6.0),
    (-4.5, 0.0),
    (-4.0, 5.0),
    (0.0, 6.5),
    (4.5, 4.0),
    (5.0, 0.0),
    (1.5, -1.0),
    (-2.0, 4.0),
];
const SEVEN: &[(f64, f64)] = &[(-6.5, -4.0), (-1.0, -5.0), (5.0, -5.0), (2.5, 2.0), (-1.5, 11.0)];

/// Shaky drawings of 6 (+1) and 7 (−1), 28 pixels square, in grey levels up to 255.
pub(super) fn digits(images: usize, seed: u64) -> Result<Dataset<f64>> {
    let rng = &mut stream(seed, DATA_STREAM);
    let image = |i: usize| {
        let is_six = i.is_multiple_of(2);
        let [slant, width, height, right, down] = [0.25, 0.15, 0.08, 1.2, 1.2].map(|spread| spread * normal(rng));
        let pen = rng.random_range(1.2..2.2);
        let place = |&(x, y): &(f64, f64)| {
            let (x, y) = (x * (1.0 + width) + slant * y + right, y * (1.0 + height) + down);
            (13.5 + x + normal(rng), 13.5 + y + normal(rng))
        };
        let path: Vec<_> = if is_six { SIX } else { SEVEN }.iter().map(place).collect();
        let mut pixels = [0.0; SIDE * SIDE];
        path.windows(2).for_each(|ends| stroke(&mut pixels, ends[0], ends[1], pen));
        (pixels.into_iter().enumerate().collect(), label(is_six))
    };
    assemble(SIDE * SIDE, (0..images).map(image))
}

/// Inks the pixels within `pen` of a line segment, fading over the last pixel.
fn stroke(pixels: &mut [f64], from: (f64, f64), to: (f64, f64), pen: f64) {
    let near = |a: f64, b: f64| (a.min(b) - pen) as usize..((a.max(b) + pen + 1.0) as usize).min(SIDE);
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    for row in near(from.1, to.1) {
        for column in near(from.0, to.0) {
            let (x, y) = (column as f64 - from.0, row as f64 - from.1);
            let along = ((x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
            let distance = vector::norm(&[x - along * dx, y - along * dy]);
            let pixel = &mut pixels[row * SIDE + column];
            *pixel = pixel.max((255.0 * (pen - distance).min(1.0)).round());
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::data::Reader;

    #[test]
    fn the_built_in_heart_data_is_the_fixture() {
        let (file, _) = Reader::new().classes(true).read::<f64>("fixtures/data/heart_scale").unwrap();
        assert_eq!(super::heart().unwrap().to_sparse(), file.to_sparse());
    }
}
