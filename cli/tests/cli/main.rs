//! The program, run as its users run it.

#![allow(clippy::unwrap_used)]

mod batch;
mod compatibility;
mod diff;
mod errors;
mod harm;
mod info;
mod inputs;
mod manual;
mod promises;
mod render;
mod sandbox;
#[cfg(feature = "serve")]
mod serve;
mod snapshot;
mod text;
