//! The choices behind a generated instance.
//!
//! A generator asks for named genes in \[0, 1). Unset ones come from a seed, so the same generator
//! serves `verify` (seeds alone), the property tests (which set and shrink genes) and `search`
//! (which mutates them). A gene of 0 gives the smallest or simplest choice.
//!
//! Numbers keep only a few binary digits, so an instance is the same in every float type.

use std::collections::BTreeMap;

use rand::RngExt;

use crate::random;

/// A name and an index under it.
pub(in crate::check) type Locus = (&'static str, usize);

#[derive(Clone, Debug)]
pub(in crate::check) struct Genome {
    seed: u64,
    genes: BTreeMap<Locus, f64>,
    read: Vec<Locus>,
}

impl Genome {
    pub(in crate::check) fn new(seed: u64) -> Self {
        Self { seed, genes: BTreeMap::new(), read: Vec::new() }
    }

    /// The genome of instance `index` of the claim `id`.
    pub(in crate::check) fn for_claim(seed: u64, id: &str, index: usize) -> Self {
        Self::new(random::stream(seed, stream_index(id, index)).random())
    }

    pub(in crate::check) fn set(&mut self, locus: Locus, gene: f64) {
        self.genes.insert(locus, gene.clamp(0.0, 1.0 - f64::EPSILON));
    }

    /// The genes read since the last call, in the order of reading.
    pub(in crate::check) fn take_read(&mut self) -> Vec<Locus> {
        std::mem::take(&mut self.read)
    }

    pub(in crate::check) fn peek(&mut self, locus: Locus) -> f64 {
        *self.genes.entry(locus).or_insert_with(|| random::stream(self.seed, stream_index(locus.0, locus.1)).random())
    }

    pub(in crate::check) fn gene(&mut self, name: &'static str, index: usize) -> f64 {
        self.read.push((name, index));
        self.peek((name, index))
    }

    /// A seed for the sampler. It is no gene, so a search cannot tune it. It fits a JSON number.
    pub(in crate::check) fn sampling_seed(&self) -> u64 {
        self.seed >> 40
    }

    /// One of `0..count`.
    pub(in crate::check) fn index(&mut self, name: &'static str, index: usize, count: usize) -> usize {
        (self.gene(name, index) * count as f64) as usize
    }

    pub(in crate::check) fn pick<V: Copy>(&mut self, name: &'static str, options: &[V]) -> V {
        options[self.index(name, 0, options.len())]
    }

    pub(in crate::check) fn chance(&mut self, name: &'static str, probability: f64) -> bool {
        self.gene(name, 0) >= 1.0 - probability
    }

    /// One of `1..=most`, uniform in its logarithm.
    pub(in crate::check) fn count(&mut self, name: &'static str, most: usize) -> usize {
        (((most + 1) as f64).powf(self.gene(name, 0)) as usize).min(most)
    }

    /// From 2^`low` to 2^`high`, uniform in its logarithm.
    pub(in crate::check) fn scale(&mut self, name: &'static str, low: f64, high: f64) -> f64 {
        rounded((low + (high - low) * self.gene(name, 0)).exp2(), 8, f64::round)
    }

    /// A multiple of 1/64 in \[−1, 1\]. As the gene rises it goes 0, 1, 0, −1, 0.
    pub(in crate::check) fn signed(&mut self, name: &'static str, index: usize) -> f64 {
        let phase = (self.gene(name, index) + 0.75) % 1.0;
        (((4.0 * phase - 2.0).abs() - 1.0) * 64.0).round() / 64.0 + 0.0
    }

    /// A multiple of 1/64 in \[−1, 1\] that falls from 1 as the gene rises.
    pub(in crate::check) fn entry(&mut self, name: &'static str, index: usize) -> f64 {
        ((1.0 - 2.0 * self.gene(name, index)) * 64.0).round() / 64.0 + 0.0
    }
}

/// FNV-1a of the name, then the index. The standard library's hash may change between releases.
fn stream_index(name: &str, index: usize) -> u64 {
    let hash = name
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    hash.wrapping_add(index as u64)
}

/// `x` with `bits` binary digits after its leading one.
pub(super) fn rounded(x: f64, bits: i32, round: fn(f64) -> f64) -> f64 {
    if !x.is_normal() {
        return x;
    }
    let unit = 2_f64.powi(x.abs().log2().floor() as i32 - bits);
    round(x / unit) * unit
}

/// A short number that is at least `x` ≥ 0, but for the rounding in `x` itself.
pub(in crate::check) fn round_up(x: f64) -> f64 {
    rounded(x * (1.0 - 1e-14), 16, f64::ceil)
}

/// A short number that is at most `x` ≥ 0, but for the rounding in `x` itself.
pub(in crate::check) fn round_down(x: f64) -> f64 {
    rounded(x * (1.0 + 1e-14), 16, f64::floor)
}
