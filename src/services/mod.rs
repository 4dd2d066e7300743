//! Machine translation services and the team's server: what is sent to them, what is taken, and who may ask them.
//!
//! A [`Client`] turns a [`Request`] into a call of one of the protocols, sends it, and judges the answer.
//! `docs/services.md` lists what each service gets.

mod client;
mod consent;
mod failure;
mod judge;
mod keys;
mod markup;
#[cfg(test)]
pub(crate) mod mock;
mod protocols;
mod request;
mod samples;
mod service;
mod statuses;
pub(crate) mod team;
#[cfg(test)]
mod tests;
mod transport;

pub(crate) use client::{Client, Patience};
pub(crate) use consent::Consents;
pub(crate) use failure::{Failure, Scope};
pub(crate) use keys::{Kept, Key, Keys};
pub(crate) use request::Request;
pub(crate) use service::{PRESETS, Protocol, Service};
