//! How many points fell on each pixel, and the mean of what they carried.

use crate::diagnostic::Result;
use crate::geometry::{Point, Px};
use crate::job::Job;
use crate::limits::Limit;
use crate::marks::{Grid, Spot};

/// A pixel's mean is that of its first so many points, which 32-bit floats can still add up.
const MOST_SUMMED: u32 = 1 << 16;

pub(super) struct Histogram {
    grid: Grid,
    hits: Vec<u32>,
    /// How many numbers each point carries: 0, 1 or 4.
    channels: usize,
    sums: Vec<f32>,
}

impl Histogram {
    pub fn new(grid: &Grid, channels: usize, job: &Job) -> Result<Self> {
        let pixels = u64::from(grid.columns) * u64::from(grid.rows);
        job.limits.check(Limit::Pixels, pixels)?;
        job.limits.check(Limit::Memory, pixels * 4 * (1 + channels as u64))?;
        Ok(Self { grid: *grid, hits: vec![0; pixels as usize], channels, sums: vec![0.0; pixels as usize * channels] })
    }

    pub fn hits(&self) -> &[u32] {
        &self.hits
    }

    /// Where a point of the figure lies, in pixels from the top left, if it is in view.
    #[inline]
    pub fn locate(&self, point: Point) -> Option<Point<Px>> {
        let (columns, rows) = (f64::from(self.grid.columns), f64::from(self.grid.rows));
        let offset = (point - self.grid.center) * (1.0 / self.grid.pixel);
        let at = Point::new(columns / 2.0 + offset.x, rows / 2.0 - offset.y);
        ((at.x >= 0.0) & (at.x < columns) & (at.y >= 0.0) & (at.y < rows)).then_some(at)
    }

    #[inline]
    pub fn pixel_at(&self, at: Point<Px>) -> usize {
        at.y as u32 as usize * self.grid.columns as usize + at.x as u32 as usize
    }

    /// `value` is given each point's position in `spots`.
    pub fn add(&mut self, spots: &[Spot], value: impl Fn(usize, &Spot) -> [f32; 4]) {
        match self.channels {
            0 => self.add_carrying::<0>(spots, value),
            1 => self.add_carrying::<1>(spots, value),
            _ => self.add_carrying::<4>(spots, value),
        }
    }

    fn add_carrying<const CHANNELS: usize>(&mut self, spots: &[Spot], value: impl Fn(usize, &Spot) -> [f32; 4]) {
        let mut landed = Vec::with_capacity(spots.len());
        for (offset, spot) in spots.iter().enumerate() {
            if let Some(at) = self.locate(spot.at) {
                let value = value(offset, spot);
                landed.push((self.pixel_at(at), std::array::from_fn::<_, CHANNELS, _>(|channel| value[channel])));
            }
        }
        // Nearly every point misses the cache. In a loop this short, many of them wait at once.
        for (pixel, value) in landed {
            let hits = self.hits[pixel].saturating_add(1);
            self.hits[pixel] = hits;
            if hits <= MOST_SUMMED {
                let sums = &mut self.sums[pixel * CHANNELS..][..CHANNELS];
                sums.iter_mut().zip(value).for_each(|(sum, part)| *sum += part);
            }
        }
    }

    pub fn mean(&self, pixel: usize, channel: usize) -> f64 {
        f64::from(self.sums[pixel * self.channels + channel]) / f64::from(self.hits[pixel].clamp(1, MOST_SUMMED))
    }

    /// The middles of the pixels that were hit.
    pub fn centers(&self) -> impl Iterator<Item = Point<Px>> {
        let columns = self.grid.columns as usize;
        let hit = (0..self.hits.len()).filter(|&pixel| self.hits[pixel] > 0);
        hit.map(move |pixel| Point::new((pixel % columns) as f64 + 0.5, (pixel / columns) as f64 + 0.5))
    }

    /// The histogram that there would be if each point had hit every pixel within `radius`.
    pub fn spread(&self, radius: f64, job: &Job) -> Result<Self> {
        let mut spread = Self::new(&self.grid, self.channels, job)?;
        let (columns, rows) = (self.grid.columns as usize, self.grid.rows as usize);
        let reach = (radius as usize).min(rows);
        job.begin(rows as u64);
        for row in 0..rows {
            // Each hit covers a run of this row, which is noted at its two ends and then added up.
            let mut changes = vec![[0.0; 5]; columns + 1];
            for source in row.saturating_sub(reach)..rows.min(row + reach + 1) {
                let rise = source.abs_diff(row) as f64;
                let run = ((radius * radius - rise * rise).sqrt() as usize).min(columns);
                for column in (0..columns).filter(|column| self.hits[source * columns + column] > 0) {
                    let pixel = source * columns + column;
                    let means = (0..self.channels).map(|channel| self.mean(pixel, channel));
                    for (part, each) in std::iter::once(1.0).chain(means).enumerate() {
                        let amount = each * f64::from(self.hits[pixel]);
                        changes[column.saturating_sub(run)][part] += amount;
                        changes[columns.min(column + run + 1)][part] -= amount;
                    }
                }
            }
            let mut totals = [0.0; 5];
            for (pixel, change) in (row * columns..).zip(&changes[..columns]) {
                totals.iter_mut().zip(change).for_each(|(total, change)| *total += change);
                spread.hits[pixel] = totals[0] as u32;
                let kept = (f64::from(MOST_SUMMED) / totals[0]).min(1.0);
                for channel in 0..self.channels {
                    spread.sums[pixel * self.channels + channel] = (totals[channel + 1] * kept) as f32;
                }
            }
            job.advance(1)?;
        }
        Ok(spread)
    }
}
