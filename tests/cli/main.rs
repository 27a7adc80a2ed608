//! Tests that run the real command in a scratch folder.

mod errors;
mod depth;
mod escape;
mod examples;
mod fractint;
mod harness;
mod plot;
mod manual;
mod pictures;
mod points;
mod readers;
mod run;
mod series;
#[cfg(feature = "serve")]
mod serve;
mod source;
mod watch;
mod words;
