//! A series as labelled panels on one page.

use std::io::Write;

use super::exactly;
use crate::api::render::Drawn;
use crate::api::{RenderOptions, Script};
use crate::diagnostic::{Code, Error, Fault};
use crate::geometry::{Bounds, Point, Px};
use crate::output::canvas::Paper;
use crate::output::panel::Panel;
use crate::output::{self, Format, font};
use crate::page::{Margin, Page, Size, Unit};

/// In px, unless the script gives a size: a cell's longer side, and the range of the sheet's.
const CELL: f64 = 320.0;
const SIDES: [f64; 2] = [1000.0, 4000.0];
/// The width over the height that a sheet aims at, unless the script gives both.
const SHAPE: f64 = 1.5;

impl Script {
    pub(in crate::api) fn render_sheet(
        &self,
        format: Format,
        options: &RenderOptions,
        writer: &mut dyn Write,
    ) -> Result<Drawn, Error> {
        let (order, job, own) = (self.order(false), &self.job, |fault| self.error(fault));
        let (count, medium) = (order.checked_count(job).map_err(own)?, options.medium(format).map_err(own)?);
        // The last picture is usually the largest, so a series that is too large fails at once.
        let last = self.member(order, count - 1)?.layout(medium)?.paper;
        let grid_columns = self.ranges.last().filter(|_| self.ranges.len() > 1).map(|range| range.steps);
        let sheet = Sheet::new(&self.resolved.page, last, count, grid_columns, medium.density).map_err(own)?;

        let stored = self.stored(format, options).map_err(own)?;
        let settings = options.settings(stored.as_deref());
        let mut failure = None;
        job.begin(count);
        let written = output::write(format, &sheet.paper, &settings, writer, job, &mut |canvas| {
            for index in 0..count {
                let place = sheet.panel(index);
                let drawn = self.member(order, index).and_then(|member| {
                    let margin = member.page().margin.filter(|margin| matches!(margin, Margin::Fraction(_)));
                    let size = exactly(place.width(), place.height());
                    let page = Page { size, margin, scale: None, ..member.page().clone() };
                    member.with_scene(None, &page, medium, index + 1 == count, |scene| {
                        scene.draw(&mut Panel::new(canvas, place), &member.job)?;
                        let height = sheet.text_height.min(0.96 * place.width() / font::width(&member.label, 1.0));
                        let left = place.center().x - font::width(&member.label, height) / 2.0;
                        let start = Point::new(left, place.max.y + 1.7 * sheet.text_height);
                        font::draw(canvas, &member.label, start, height, page.plain_ink())
                    })
                });
                match drawn {
                    Ok(((), notes)) => self.pass_on(notes),
                    Err(error) => return Err(Code::Internal.error(failure.insert(error).to_string())),
                }
                job.advance(1)?;
            }
            Ok(())
        });
        let plot = written.map_err(|fault| failure.unwrap_or_else(|| own(fault)))?;
        Ok(Drawn { paper: sheet.paper, medium, plot, parts: Some((count, "panel")) })
    }
}

/// Where the panels go. Each cell holds a panel, a label under it, and a gap all round.
struct Sheet {
    paper: Paper,
    columns: u64,
    first_cell: Bounds<Px>,
    text_height: f64,
    density: f64,
}

impl Sheet {
    /// `alone` is the paper that one picture would have to itself.
    fn new(page: &Page, alone: Paper, count: u64, columns: Option<u64>, density: f64) -> Result<Self, Fault> {
        let cell_shape = (alone.width / alone.height).clamp(0.6, 2.0) * 0.92;
        let exact = match page.size {
            Some(Size::Exact { width, height }) => Some(Point::<Px>::new(width.px(), height.px())),
            _ => None,
        };
        let shape = exact.map_or(SHAPE, |size| size.x / size.y);
        // Large cells are good, and a last row that is not full is a little worse.
        let merit = |columns: u64| {
            let rows = count.div_ceil(columns);
            let height = (shape / cell_shape / columns as f64).min(1.0 / rows as f64);
            height * count as f64 / (columns * rows) as f64
        };
        let columns = columns.or_else(|| (1..=count).max_by(|&a, &b| merit(a).total_cmp(&merit(b)))).unwrap_or(1);
        let cells = Point::<Px>::new(columns as f64, count.div_ceil(columns) as f64);

        let natural = Point::<Px>::new(cells.x * cell_shape, cells.y) * (CELL / cell_shape.max(1.0));
        let longer = natural.x.max(natural.y);
        let unit = if page.size.is_some() { alone.unit } else { Unit::Px };
        let size = exact.unwrap_or_else(|| {
            let wanted = match page.size {
                Some(Size::LongerSide(side)) => side.px(),
                _ => longer.clamp(SIDES[0], SIDES[1]),
            };
            let Point { x, y, .. } = natural * (wanted / longer);
            if unit == Unit::Px { Point::new(x.round().max(1.0), y.round().max(1.0)) } else { Point::new(x, y) }
        });
        let margin = match page.margin {
            Some(Margin::Length(length)) => length.px(),
            _ => 0.02 * (size.x / cells.x).min(size.y / cells.y),
        };
        let cell = Point::<Px>::new((size.x - 2.0 * margin) / cells.x, (size.y - 2.0 * margin) / cells.y);
        if cell.x.min(cell.y) * density < 16.0 {
            let fault = Code::NoRoomForPanels
                .error(format!("there is no room on the page for {count} panels"))
                .at(page.places.size);
            return Err(fault.help("use a larger page, or fewer pictures"));
        }
        let text_height = (cell.x.max(cell.y) / 32.0).min(size.x.max(size.y) / 80.0).max(7.0).min(cell.y / 10.0);
        let first_cell = Bounds::new(margin, margin, margin + cell.x, margin + cell.y);
        Ok(Self {
            paper: Paper { width: size.x, height: size.y, unit, ..alone },
            columns,
            first_cell,
            text_height,
            density,
        })
    }

    /// All panels are of one size, and lie on whole pixels, so that images are not resampled.
    fn panel(&self, index: u64) -> Bounds<Px> {
        let (cell, whole) = (self.first_cell, |px: f64| (px * self.density).round() / self.density);
        let gap = 0.02 * cell.width().min(cell.height());
        let left = whole(cell.min.x + (index % self.columns) as f64 * cell.width() + gap);
        let top = whole(cell.min.y + (index / self.columns) as f64 * cell.height() + gap);
        let (width, height) = (cell.width() - 2.0 * gap, cell.height() - gap - 2.6 * self.text_height);
        Bounds::new(left, top, left + whole(width), top + whole(height))
    }
}
