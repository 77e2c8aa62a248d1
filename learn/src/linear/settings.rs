//! The settings of a linear model's training.

/// How the learning rate changes from one epoch to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RateSchedule {
    /// It stays the same.
    Constant,
    /// It is divided by the number of the epoch, counted from one.
    DividedByEpoch,
}

/// How far a row of weights moves for a given slope.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Optimizer {
    /// By the learning rate times the slope. This suits dense features, which are all as frequent.
    Sgd,
    /// The same, divided by the root of the row's squared slopes so far. So the more a row has
    /// been corrected, the less it moves.
    AdaGrad {
        /// The sum that each row starts with. A larger one makes smaller first steps.
        initial_squares: f32,
    },
}

/// How a linear model is trained.
#[derive(Clone, Copy, Debug)]
pub struct LearnerSettings {
    /// How many times each example is seen.
    pub epochs: usize,
    /// The learning rate of the first epoch.
    pub learning_rate: f32,
    /// How the learning rate changes.
    pub schedule: RateSchedule,
    /// How far a row moves.
    pub optimizer: Optimizer,
    /// The share of an example's features that is hidden each time, so that the model does not
    /// lean on any one of them.
    pub dropout: f32,
    /// How strongly each update pulls the weights that it touches towards zero.
    pub weight_decay: f32,
}
