//! Tests that run the real command in a scratch folder.

mod harness;
mod run;
