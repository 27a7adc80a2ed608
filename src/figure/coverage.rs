//! Remembering where there is ink, so that marks of the same colour need not be piled on it.

use crate::geometry::{Bounds, Camera, Point, Vec3};
use crate::marks::Wanted;

/// A bit for each cell of the window that a mark has ended in. A cell is narrower than the line.
pub(super) struct Coverage {
    camera: Camera,
    window: Bounds,
    cells_per_unit: f64,
    columns: usize,
    rows: usize,
    words_per_row: usize,
    bits: Vec<u64>,
}

impl Coverage {
    /// Balls wider than this many cells are seldom covered, and slow to test.
    const WIDEST: usize = 256;
    const MOST_CELLS: f64 = 1e9;

    /// `None` if every mark must be drawn.
    pub fn new(wanted: &Wanted) -> Option<Self> {
        let width = Some(wanted.width)
            .filter(|&width| wanted.is_uniform && wanted.detail > 0.0 && width >= wanted.detail.min(0.9))?;
        let cell = if wanted.detail > width { wanted.detail / 2.0 } else { (width / 2.0).min(wanted.detail) };
        let cells_per_unit = 1.0 / (cell * wanted.pixel);
        let [columns, rows] = [wanted.window.width(), wanted.window.height()].map(|side| side * cells_per_unit + 1.0);
        (!wanted.filled && columns * rows < Self::MOST_CELLS).then(|| {
            let (columns, rows) = (columns as usize, rows as usize);
            let words_per_row = columns.div_ceil(64);
            Self {
                camera: wanted.camera,
                window: wanted.window,
                cells_per_unit,
                columns,
                rows,
                words_per_row,
                bits: vec![0; words_per_row * rows],
            }
        })
    }

    pub fn cells(&self) -> f64 {
        self.columns as f64 * self.rows as f64
    }

    #[inline]
    fn cell(&self, point: Point) -> (usize, usize) {
        let Point { x, y, .. } = (point - self.window.min) * self.cells_per_unit;
        ((x as usize).min(self.columns - 1), (y as usize).min(self.rows - 1))
    }

    /// Records a segment, and says whether it may add ink.
    #[inline]
    pub fn adds(&mut self, from: Vec3, to: Vec3) -> bool {
        let ends = [from, to].map(|end| self.cell(self.camera.see(end).flat()));
        let mut is_new = ends[0].0.abs_diff(ends[1].0) > 1 || ends[0].1.abs_diff(ends[1].1) > 1;
        for (column, row) in ends {
            let word = &mut self.bits[row * self.words_per_row + column / 64];
            is_new |= *word >> (column % 64) & 1 == 0;
            *word |= 1 << (column % 64);
        }
        is_new
    }

    /// Whether there is ink all over the square round a ball.
    #[inline]
    pub fn covers(&self, center: Point, radius: f64) -> bool {
        let corner = Point::new(radius, radius);
        let ((left, bottom), (right, top)) = (self.cell(center - corner), self.cell(center + corner));
        right - left < Self::WIDEST
            && (left / 64..=right / 64).all(|word| {
                let (low, high) = (left.saturating_sub(64 * word), (right - 64 * word).min(63));
                let mask = (u64::MAX << low) & (u64::MAX >> (63 - high));
                (bottom..=top).all(|row| self.bits[row * self.words_per_row + word] & mask == mask)
            })
    }
}
