//! A linear model over hashed features, and its learner.
