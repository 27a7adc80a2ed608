//! Printing a range of a word's modules.

use std::io::Write;

use dashu_int::UBig;

use super::chunk::Visitor;
use super::print::Printer;
use super::rope::FlatCache;
use super::store::within;
use super::{Chunk, Word};
use crate::diagnostic::Result;
use crate::job::Job;
use crate::limits::Limit;

/// Modules counted from 0, up to but not including `end`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slice {
    pub start: UBig,
    pub end: Option<UBig>,
}

/// Text is handed to the writer in pieces of about this size.
const TEXT_BUFFER: usize = 1 << 17;

impl Word<'_> {
    /// How many modules of a slice there are to print, where that is known without reading the word.
    pub fn slice_len(&self, slice: &Slice) -> Option<UBig> {
        let length = self.rope()?.len();
        let end = slice.end.as_ref().map_or(length, |end| end.min(length));
        Some(end - (&slice.start).min(end))
    }

    /// Prints a slice, which is cut short where the word ends.
    pub fn print(&self, slice: &Slice, writer: &mut dyn Write, job: &Job) -> Result<()> {
        let mut printer = Printer::new(&self.system);
        let mut text = Vec::with_capacity(2 * TEXT_BUFFER);
        let mut drain = |text: &mut Vec<u8>| -> Result<bool> {
            if text.len() >= TEXT_BUFFER {
                writer.write_all(text)?;
                text.clear();
            }
            Ok(true)
        };
        if let Some((rope, count)) = self.rope().zip(self.slice_len(slice)) {
            let count = within(Limit::Printed, &count, job)?;
            job.begin(count);
            let mut texts = FlatCache::<Vec<u8>>::new();
            rope.pieces(&slice.start, count, &mut |node, length| {
                let is_shared = printer.is_position_independent();
                let mut print = |text: &mut Vec<u8>| printer.print(&rope.flatten(node), text);
                if is_shared {
                    text.extend_from_slice(texts.get(node, length, print));
                } else {
                    print(&mut text);
                }
                job.advance(length)?;
                drain(&mut text)
            })?;
        } else {
            self.visit_slice(slice, job, &mut |chunk| {
                printer.print(chunk, &mut text);
                drain(&mut text)
            })?;
        }
        text.push(b'\n');
        Ok(writer.write_all(&text)?)
    }

    fn visit_slice(&self, slice: &Slice, job: &Job, each: Visitor) -> Result<()> {
        let index = |bound: &UBig| usize::try_from(bound).unwrap_or(usize::MAX);
        let (start, end) = (index(&slice.start), slice.end.as_ref().map_or(usize::MAX, index));
        let mut position = 0;
        self.visit(job, &mut |chunk| {
            let (skip, take) = (start.saturating_sub(position), end - position);
            position += chunk.len();
            if skip == 0 && take >= chunk.len() {
                each(chunk)?;
            } else if skip < chunk.len() {
                let mut part = Chunk::default();
                chunk.modules(&self.system).take(take).skip(skip).for_each(|(kind, values)| part.push(kind, values));
                each(&part)?;
            }
            Ok(position < end)
        })
    }
}
