//! Tests that run the real command in a scratch folder.

mod escape;
mod examples;
mod harness;
mod plot;
mod points;
mod run;
mod series;
mod source;
mod watch;
