//! A file for each format. They know canvases and paper, not kinds of figure.

pub(crate) mod canvas;
