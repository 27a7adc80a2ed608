//! Measures of figures.

pub(crate) mod boxes;
pub(crate) mod crossings;
