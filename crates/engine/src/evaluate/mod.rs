//! Measuring proposals against known translations, and tuning the weights on such measures.

pub mod job;
pub(crate) mod metrics;
pub mod tuning;
