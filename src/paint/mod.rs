//! Puts marks on a page.

pub(crate) mod axes;
pub(crate) mod field;
pub(crate) mod points;
