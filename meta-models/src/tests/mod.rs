//! Tests on a panel of toy parsers with known weaknesses, which the meta-models must discover.

mod arbiter;
mod fitting;
mod storage;
mod strategies;
mod toys;
