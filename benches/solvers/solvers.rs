//! The cost of each solver's steps, and of the kernels under them. Throughput is in rows.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratecheck::Real;
use ratecheck::data::Dataset;
use ratecheck::fit::{Fit, Solver};
use ratecheck::problem::{Oracle, Risk, StandardLoss};

const ROWS: usize = 4000;
const EPOCHS: usize = 7;

/// Rows of about unit length with `width` entries among `columns`, and noisy linear labels.
fn rows(columns: usize, width: usize) -> Dataset<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let (mut indices, mut values, mut targets) = (Vec::new(), Vec::new(), Vec::new());
    let (stride, scale) = (columns / width, (3.0 / width as f64).sqrt());
    for _ in 0..ROWS {
        let mut score = rng.random_range(-0.5..0.5);
        for slot in 0..width {
            let (j, x) = (slot * stride + rng.random_range(0..stride), scale * rng.random_range(-1.0..1.0));
            score += if j % 2 == 0 { x } else { -x };
            indices.push(j as u32);
            values.push(x);
        }
        targets.push(score.signum());
    }
    let offsets = (0..=ROWS).map(|i| i * width).collect();
    match stride {
        1 => Dataset::dense(columns, values, targets).unwrap(),
        _ => Dataset::sparse(columns, offsets, indices, values, targets).unwrap(),
    }
}

/// Whole fits of a few epochs. The parameters are derived beforehand, so no pilot run is timed.
fn solvers(criterion: &mut Criterion) {
    for (name, data) in [("dense", rows(784, 784)), ("sparse", rows(20_000, 64))] {
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        for solver in Solver::all().filter(|&solver| solver != Solver::Auto) {
            let l2 = if solver == Solver::Asga { 0.0 } else { 1.0 / ROWS as f64 };
            let fit = Fit::new(StandardLoss::Logistic).l2(l2).solver(solver).epochs(EPOCHS);
            let first = fit.run(&data).unwrap();
            let fit = first.parameters().iter().fold(fit, |fit, (name, value)| fit.parameter(name, value.clone()));
            group.throughput(Throughput::Elements((ROWS * first.epochs()) as u64));
            group.bench_function(solver.to_string(), |bencher| bencher.iter(|| fit.run(&data).unwrap()));
        }
    }
}

/// One dot product and one scaled addition a row, on 64 dense rows that stay in the cache.
fn kernels<T: Real>(criterion: &mut Criterion) {
    let data = rows(784, 784).convert::<T>().unwrap();
    let risk = Risk::new(&data, &StandardLoss::Squared).unwrap();
    let (batch, w, mut g): (Vec<usize>, _, _) = ((0..64).collect(), vec![T::one(); 784], vec![T::zero(); 784]);
    criterion.benchmark_group("kernels").throughput(Throughput::Elements(64)).bench_function(T::NAME, |bencher| {
        bencher.iter(|| risk.batch(&batch).unwrap().gradient(black_box(&w), &mut g).unwrap());
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(700));
    targets = kernels::<f32>, kernels::<f64>, solvers
}
criterion_main!(benches);
