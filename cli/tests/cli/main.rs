//! The program, run as its users run it.

#![allow(clippy::unwrap_used)]

mod batch;
mod diff;
mod errors;
mod info;
mod manual;
mod render;
mod sandbox;
#[cfg(feature = "serve")]
mod serve;
mod snapshot;
