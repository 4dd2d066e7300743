//! A project's machine drafts: where they come from, and how they are kept.
//!
//! Getting one from a service takes three steps, so that nothing waits for the network but the step that uses it:
//! a [`Passage`] and an engine make an [`Order`], a [`Drafter`] fetches its draft, and the project keeps that.

mod connection;
mod fetching;
mod keeping;
mod orders;
#[cfg(test)]
mod tests;

use reibun_engine::translate::Method;

pub use fetching::{Drafter, Estimate, Setbacks};
pub use orders::{Order, Passage, orders};

pub fn uses_drafts(method: Method) -> bool {
    matches!(method, Method::Best | Method::Draft)
}
