//! L-systems and their fractal relatives, from short scripts.

mod chance;
mod color;
mod diagnostic;
mod expr;
mod figure;
mod fractint;
mod geometry;
mod job;
mod limits;
mod marks;
mod measure;
mod output;
mod page;
mod paint;
mod rewrite;
mod script;
mod syntax;

pub use diagnostic::{Diagnostic, Error, Location, Severity};
pub use job::Monitor;
pub use output::Format;
