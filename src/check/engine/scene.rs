//! One problem and one run, as a checker sees them.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::optimum::{Bracket, Effort};
use super::{Halt, Optimum, Outcome};
use crate::check::instance::{Run, Sampling, Terms};
use crate::check::penalty::Penalty;
use crate::check::subject::Subjects;
use crate::problem::constants::{RowSizes, Spectrum};
use crate::problem::{Oracle, Regulariser, Risk};
use crate::{Error, Real, Result, vector};

/// Stored entries from which a pass over the data is too dear to make at every step.
const LARGE: usize = 1024;

/// Entries that a checker may visit in all when it needs a full pass at every step.
const FULL_PASS_BUDGET: usize = 2_000_000_000;

/// A run whose error exceeds the objective's scale this many times has run away.
const RUNAWAY: f64 = 100.0;

/// φ = f + ψ, the run to make on it, and the constants derived from it beforehand.
pub(in crate::check) struct Scene<'a, T: Real> {
    /// The part that the oracle covers.
    pub(in crate::check) f: Risk<'a, T>,
    /// The part that the solver's argmin covers.
    pub(in crate::check) psi: Penalty<T>,
    pub(in crate::check) start: Vec<T>,
    pub(in crate::check) run: &'a Run,
    pub(in crate::check) terms: &'a Terms,
    pub(in crate::check) subjects: &'a Subjects<T>,
    pub(in crate::check) sizes: RowSizes,
    /// The probability of a false verdict that this scene may spend.
    pub(in crate::check) false_alarm: f64,
    /// The bare loss in `f64`, where constants and the optimum are computed.
    wide: Risk<'a, f64>,
    spectrum: OnceLock<Spectrum>,
    optimum: OnceLock<Optimum<T>>,
    work: AtomicUsize,
}

impl<'a, T: Real> Scene<'a, T> {
    /// `risks` is the same bare loss and data in `T` and in `f64`.
    pub(in crate::check) fn new(
        risks: (Risk<'a, T>, Risk<'a, f64>),
        terms: &'a Terms,
        run: &'a Run,
        subjects: &'a Subjects<T>,
        false_alarm: f64,
    ) -> Result<Self> {
        let (risk, wide) = risks;
        run.validate(&wide)?;
        if run.start.as_ref().is_some_and(|start| terms.domain().is_ok_and(|domain| !domain.contains(start))) {
            return Err(Error::input("the starting point", "it lies outside the domain"));
        }
        let (in_f, psi) = terms.split(&run.solver, risk.dimension())?;
        Ok(Self {
            f: risk.including(in_f),
            start: run.start.as_ref().map_or_else(|| psi.anchor(risk.dimension()), |start| vector::convert(start)),
            psi,
            run,
            terms,
            subjects,
            sizes: RowSizes::of(wide.data),
            false_alarm,
            wide,
            spectrum: OnceLock::new(),
            optimum: OnceLock::new(),
            work: AtomicUsize::new(0),
        })
    }

    /// Uses a bracket that the caller already has.
    #[cfg(feature = "cli")]
    pub(in crate::check) fn with_optimum(self, known: &Optimum<f64>) -> Result<Self> {
        Ok(Self { optimum: OnceLock::from(known.narrowed(|w| self.objective(w))?), ..self })
    }

    pub(in crate::check) fn rows(&self) -> usize {
        self.f.data.rows()
    }

    pub(in crate::check) fn dimension(&self) -> usize {
        self.f.dimension()
    }

    pub(in crate::check) fn zeros(&self) -> Vec<T> {
        vec![T::zero(); self.dimension()]
    }

    pub(in crate::check) fn is_large(&self) -> bool {
        self.f.data.stored() > LARGE
    }

    /// The horizon of a checker that makes a pass over the data at every step.
    pub(in crate::check) fn steps_with_full_passes(&self) -> usize {
        self.run.steps.min((FULL_PASS_BUDGET / (self.f.data.stored() + self.dimension() + 1)).max(1))
    }

    /// φ(w).
    pub(in crate::check) fn objective(&self, w: &[T]) -> Result<T> {
        self.spend(1);
        Ok(self.f.value(w)? + self.psi.at(w))
    }

    pub(in crate::check) fn row_loss(&self, i: usize, w: &[T]) -> T {
        self.f.loss.value(self.f.data.row(i).dot(w), self.f.data.targets()[i])
    }

    /// φ(w) without the loss.
    pub(in crate::check) fn penalties(&self, w: &[T]) -> T {
        self.f.terms.value(w) + self.psi.at(w)
    }

    /// ∇f(w) over all rows.
    pub(in crate::check) fn full_gradient(&self, w: &[T]) -> Result<Vec<T>> {
        let mut gradient = self.zeros();
        self.spend(1);
        self.f.gradient(w, &mut gradient).map(|()| gradient)
    }

    /// E‖G(w, ξ) − ∇f(w)‖² for one step's sample, exactly.
    pub(in crate::check) fn variance(&self, w: &[T]) -> T {
        let (n, mut mean, mut squares) = (T::count(self.rows()), self.zeros(), T::zero());
        for (i, (row, _)) in self.f.data.iter().enumerate() {
            let slope = self.f.slope(i, w);
            row.add_to(slope / n, &mut mean);
            squares += slope * slope * row.squared_norm() / n;
        }
        (squares - vector::squared_norm(&mean)).max(T::zero()) * T::of(self.noise_share())
    }

    /// The variance of a step's gradient as a share of a single row's.
    pub(in crate::check) fn noise_share(&self) -> f64 {
        match self.run.sampling {
            Sampling::Independent { batch, .. } if self.rows() > 1 => 1.0 / batch as f64,
            _ => 0.0,
        }
    }

    pub(in crate::check) fn spectrum(&self) -> Spectrum {
        *self.spectrum.get_or_init(|| Spectrum::of(self.wide.data))
    }

    /// The bound on |ℓ′|, if the loss has one.
    pub(in crate::check) fn lipschitz(&self) -> Option<f64> {
        self.wide.loss.lipschitz()
    }

    /// The loss's smoothness in the prediction.
    pub(in crate::check) fn loss_smoothness(&self) -> Outcome<f64> {
        self.wide.loss.smoothness().ok_or_else(|| Halt::NotApplicable("needs a smooth loss".into()))
    }

    /// The modulus of strong convexity that the loss gives f when XᵀX/n ⪰ `eigenvalue`.
    pub(in crate::check) fn loss_modulus(&self, eigenvalue: f64) -> f64 {
        self.wide.loss.modulus() * eigenvalue
    }

    pub(in crate::check) fn optimum(&self) -> Result<&Optimum<T>> {
        if let Some(known) = self.optimum.get() {
            return Ok(known);
        }
        let effort = Effort { relative_gap: 1e-11, rounds: if self.is_large() { 64 } else { 256 } };
        let optimum = self.minimise(self.wide, effort)?.narrowed(|w| self.objective(w))?;
        Ok(self.optimum.get_or_init(|| optimum))
    }

    /// The optimum, for a claim that takes its point for w\* and has no room for a wide bracket.
    pub(in crate::check) fn sharp_optimum(&self) -> Outcome<&Optimum<T>> {
        let (optimum, tolerance) = (self.optimum()?, T::of(1e-7).max(T::of(64.0) * T::rounding()));
        if optimum.gap <= tolerance * self.objective(&self.start)? {
            return Ok(optimum);
        }
        Err(Halt::Inconclusive("the optimum could not be found accurately enough".into()))
    }

    /// A rough minimiser of φ with the mean taken over `rows` instead.
    pub(super) fn rough_minimiser(&self, rows: &[usize]) -> Outcome<Vec<T>> {
        let data = self.wide.data.select(rows)?;
        let optimum = self.minimise(Risk { data: &data, ..self.wide }, Effort { relative_gap: 1e-3, rounds: 16 })?;
        Ok(vector::convert(&optimum.point))
    }

    fn minimise(&self, risk: Risk<'_, f64>, effort: Effort) -> Result<Optimum<f64>> {
        let (ridge, psi) = self.terms.whole(self.dimension())?;
        let bracket = Bracket::solve(risk, ridge, &psi, effort)?;
        self.spend(bracket.passes * risk.data.rows().div_ceil(8) / 3);
        Ok(bracket.optimum())
    }

    /// A diverging solver inflates every constant measured on its run until the bound passes.
    /// Such a pass is worth nothing, so it is inconclusive.
    pub(in crate::check) fn refuse_runaway(&self, error: T) -> Outcome {
        let origin = self.psi.anchor(self.dimension());
        let worst_row =
            |w: &[T]| (0..self.rows()).map(|i| self.row_loss(i, w)).fold(T::zero(), T::max) + self.penalties(w);
        if error <= T::of(RUNAWAY) * worst_row(&self.start).max(worst_row(&origin)) {
            return Ok(());
        }
        Err(Halt::Inconclusive("the run grew so large that constants measured on it mean nothing".into()))
    }

    /// Counts work in units of about one step, so that a search can keep a budget without a clock.
    pub(in crate::check) fn spend(&self, units: usize) {
        if !self.is_large() {
            self.work.fetch_add(units, Ordering::Relaxed);
        }
    }

    pub(in crate::check) fn work(&self) -> usize {
        self.work.load(Ordering::Relaxed)
    }
}
