//! The HWPX and HWPML readers, on small files that are built here.

#![allow(clippy::unwrap_used)]

mod damage;
mod files;
mod hwpml;
mod limits;
mod objects;
mod protection;
mod sample;
mod styles;
mod text;
mod variations;
