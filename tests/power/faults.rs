//! Mistakes that someone writing these solvers could plausibly make.

macro_rules! faults {
    ($family:ident { $($fault:ident: $description:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $family { $($fault),* }

        impl $family {
            pub const ALL: &[(Self, &str)] = &[$((Self::$fault, $description)),*];
        }
    };
}

faults!(Sage {
    AlphaOffByOne: "α = 2/(t + 3)",
    LOffByOne: "L_t = b·t^1.5 + L",
    LExponent: "L_t grows as √t",
    PrintedFirstL: "L_0 = L + μ under schedule (14), as Algorithm 1 prints",
    MixtureSwapped: "x = αy + (1 − α)z",
    GradientAtY: "the gradient is taken at the last y",
    DroppedProx: "the prox map is left out",
    ProxStepOfOne: "the prox map gets step 1, not 1/L_t",
    ZSign: "z moves the wrong way",
    ZWithoutAlpha: "z's weight is 1/(L_t + μ)",
    ZWithoutMuTerm: "μ(z − x) is left out of z",
    ReturnsZ: "z is returned for y",
    LambdaUpdatedFirst: "L_t uses λ_t, not λ_(t−1)",
    RootTooLong: "α = √(λ + λ²/4 − λ/2)",
    OnlineFromOne: "the online schedule starts at t = 1",
    OnlineWithStochasticZ: "Algorithm 2 uses Algorithm 1's z",
    OnlineWithoutPositivePart: "(μ − L)₊/a is left out",
    IgnoresStart: "the run starts at 0",
});

faults!(Asga {
    ZNotDivided: "z is the gradient, not divided by α",
    GradientAtTheta: "the gradient is taken at θ",
    ResidualAtMd: "the residual is taken at θ_md",
    ResidualDropped: "the residual is left out",
    ResidualSign: "the residual has the wrong sign",
    ResidualLatest: "the latest residual stands for the mean",
    ResidualWithoutK: "the mean residual is not divided by k",
    AgFromLastAg: "θ_ag steps from the last θ_ag",
    LambdaDoubled: "λ lacks its factor ½",
    ScheduleFromTwo: "β and λ are those of k + 1",
    ReturnsTheta: "θ is returned for θ_ag",
});

faults!(Rda {
    PrintedThreshold: "the threshold is λ + ρ/√t, as (9) prints",
    DroppedL1: "the ℓ₁ term is left out",
    FadingL1: "the threshold fades as λ/√t, as in FOBOS",
    DroppedRidge: "the ℓ₂² term is left out beside γ√t",
    DroppedConstraint: "the constraint is left out",
    SumForMean: "the gradients are summed, not averaged",
    MeanOffByOne: "their sum is divided by t + 1",
    LatestGradient: "the latest gradient stands for the mean",
    GradientSign: "the gradient has the wrong sign",
    BetaOffByOne: "β_(t+1) stands for β_t",
    BetaNotDivided: "h has the weight β_t, not β_t/t",
    LogWithoutOne: "β_t = σ·ln t",
    AverageShifted: "the average is of w_2 … w_(t+1)",
    ReturnsLast: "the last iterate is returned for the average",
    KlUnnormalised: "the weights on the simplex are not normalised",
    KlWithoutPrior: "the prior is left out",
});

faults!(Sadagrad {
    MetricWithoutRoot: "s is the sum of squares",
    GammaUnderRoot: "H = √(γ + s²)",
    StaleMetric: "H leaves out the latest gradient",
    CentredAtZero: "ψ_t is centred at 0, not at w_1",
    ProxWithoutT: "φ has the weight η, not tη",
    DroppedProx: "φ is left out",
    EuclideanBall: "the ball is a Euclidean projection",
    AverageWindow: "the other form's iterates are averaged",
    StageOneShort: "a stage ends one step early",
    StageOneLong: "a stage ends one step late",
    PlainFactorInProx: "the proximal condition has 2 for 3",
    DriftIgnored: "the proximal condition lacks its G term",
    MinForMax: "the condition takes the lesser of its two terms",
    EtaFromLastEpsilon: "η_k uses ε_(k−1)",
    KeepsHistory: "a stage keeps the last one's gradients",
    RestartsFromLast: "a stage starts at the last iterate, not the average",
    StagesRoundedDown: "K = ⌊log₂(ε₀/ε)⌋",
    LambdaKept: "λ is not halved between calls",
    TauIgnored: "ε₀ is not scaled by τ",
});

faults!(Sampler {
    NeverLastRow: "the last row is never drawn",
    RoundsToNearest: "a uniform number is rounded, so the end rows get half their share",
    ShuffledPasses: "rows are drawn without replacement",
    OneRowABatch: "a batch repeats one row",
    IgnoresSeed: "every trial draws the same rows",
});
