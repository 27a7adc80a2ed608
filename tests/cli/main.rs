//! Tests that run the real command in a scratch folder.

mod escape;
mod examples;
mod harness;
mod points;
mod run;
