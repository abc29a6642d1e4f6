//! The tests that both editions share.

mod complex;
mod disagreements;
mod examples;
mod geometry;
mod simple;
pub mod support;
