//! Seeded property tests that hold every fast path to a naive model.
//!
//! They live inside the crate because tests shrink its chunks and summarise even tiny figures, so that short words
//! have many seams and deep trees. The model shares only the random stream with the code that it checks.

mod both_ways;
mod check;
mod curves;
mod grammar;
mod lsystems;
mod rewriter;
mod segments;
mod turtle;
mod word;
