//! Training parsers and finders, fitting meta-models, and generating references to train on.

pub(crate) mod answers;
mod comparison;
pub(crate) mod corpus;
mod finder;
mod generator;
pub(crate) mod meta_trainer;
mod recipe;
pub(crate) mod rehearsal;
mod storage;
mod trainer;

pub use self::comparison::Comparison;
pub use self::finder::{FinderTrainer, TrainedFinder};
pub use self::generator::Generator;
pub use self::meta_trainer::{Fitted, MetaTrainer};
pub use self::recipe::Architecture;
pub use self::trainer::Trainer;
