//! Machine translation services and the team's server: what is sent to them, what is taken, and who may ask them.
//!
//! A [`Client`] turns a [`Request`] into a call of one of the protocols, sends it, and judges the answer.
//! `docs/services.md` lists what each service gets.

mod client;
mod consent;
pub mod error;
mod failure;
mod judge;
mod keys;
mod markup;
mod protocols;
mod request;
mod samples;
mod service;
mod statuses;
pub mod team;
#[cfg(test)]
mod tests;
mod transport;

pub use client::{Client, RetryPolicy};
pub use consent::Consents;
pub use failure::{Failure, Scope};
pub use keys::{Kept, Key, Keys};
pub use request::Request;
pub use service::{PRESETS, Protocol, Service};
