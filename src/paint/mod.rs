//! Puts marks on a page.

pub(crate) mod field;
pub(crate) mod points;
