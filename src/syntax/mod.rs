//! From bytes to a tree with spans. The syntax itself is defined in `grammar/lsys.pest`.

mod decode;
mod expressions;
mod faults;
mod foreign;
mod keyword;
mod names;
mod palette;
mod reader;
mod remarks;
mod statements;
mod tree;
mod words;

pub(crate) use decode::{decode, evident_encoding};
pub(crate) use faults::{MOST_FAULTS, not_a_statement};
pub(crate) use foreign::recognise_foreign;
pub(crate) use keyword::Keyword;
pub(crate) use names::Names;
pub(crate) use palette::{palette_numbers, read_palette};
pub(crate) use reader::Reader;
pub(crate) use tree::*;
pub(crate) use words::read_color;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/lsys.pest"]
    pub(super) struct Grammar;
}

use grammar::Rule as Part;

type Pair<'a> = pest::iterators::Pair<'a, Part>;
