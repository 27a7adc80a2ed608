//! Tests that run the real command in a scratch folder.

mod escape;
mod harness;
mod points;
mod run;
