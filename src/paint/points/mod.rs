//! Paints chaos games and orbits: a few points as discs, and many as a picture of their density.

mod shading;
mod tally;
#[cfg(test)]
mod tests;

use self::shading::Shading;
use self::tally::Tally;
use crate::color::Color;
use crate::diagnostic::{Code, Result};
use crate::geometry::{Bounds, Point, Px};
use crate::job::Job;
use crate::marks::{Grid, Points, Spot};
use crate::output::canvas::{Canvas, Image};
use crate::page::{Distance, Page};

/// Up to this many points in view are drawn as discs; ten times as many if the script gives them a width.
const FEW: usize = 20_000;
/// Many points that fall on no more pixels than this, as on a cycle, are drawn as a disc for each pixel.
const FEW_PIXELS: usize = 300;
/// Points that cover less than this share of a large square page, as on a curve, are widened to be seen.
const THIN: f64 = 0.02;
/// A close view gets up to this many times the usual number of points, as most of them miss it.
const MOST_BOOST: f64 = 12.0;

/// The bounds that a page should show. They may be empty, or one point.
pub(crate) fn frame(points: &dyn Points, job: &Job) -> Result<Bounds> {
    let Some(count) = points.fair_sample() else {
        let mut bounds = Bounds::EMPTY;
        let mut include = |spots: &[Spot]| {
            spots.iter().for_each(|spot| bounds.include(spot.at));
            Ok(())
        };
        points.visit(points.count(0), &mut include, job)?;
        return Ok(bounds);
    };
    let sample = sample(points, count, job)?;
    let all = Bounds::of(sample.iter().copied());
    if sample.len() <= FEW {
        return Ok(all);
    }
    // Where a map has a pole or expands, rare points land so far out that they would shrink the rest to a dot.
    let middle = |coordinate: fn(&Point) -> f64| {
        let mut values: Vec<f64> = sample.iter().step_by(7).map(coordinate).collect();
        (quantile(&mut values, 0.01), quantile(&mut values, 0.99))
    };
    let ((left, right), (bottom, top)) = (middle(|point| point.x), middle(|point| point.y));
    let most = Bounds::new(left, bottom, right, top);
    if all.longer_side() <= 6.0 * most.longer_side() || most.longer_side() <= 1e-9 * all.longer_side() {
        return Ok(all);
    }
    let near = most.padded(0.25 * most.longer_side());
    let note = Code::Outliers.note("a few points land far from the rest, and the view leaves them out");
    job.tell(note.help("`center` and `span` choose the view"));
    Ok(Bounds::of(sample.into_iter().filter(|&point| near.contains(point))))
}

/// `grid` covers `place`.
pub(crate) fn draw(
    points: &dyn Points,
    grid: &Grid,
    place: Bounds<Px>,
    page: &Page,
    canvas: &mut dyn Canvas,
    job: &Job,
) -> Result<()> {
    let px_per_pixel = place.width() / f64::from(grid.columns);
    let width = page.width.map(|width| match width {
        Distance::Page(length) => length.px() / px_per_pixel,
        Distance::Figure(units) => units / grid.pixel,
    });
    let few = if width.is_some_and(|width| width > 1.5) { 10 * FEW } else { FEW };
    let count = enough(points, grid, job)?;
    let mut shading = Shading::new(page, points.maps(), count);
    let mut tally = Tally::new(grid, shading.channels(), job).map_err(|fault| fault.at(page.places.size))?;
    let (mut first, mut index) = (Vec::new(), 0);
    let mut plot = |spots: &[Spot]| {
        tally.add(spots, |offset, spot| shading.value(index + offset as u64, spot, grid.pixel));
        if first.len() <= few {
            first.extend(spots.iter().filter_map(|spot| tally.locate(spot.at)));
        }
        index += spots.len() as u64;
        Ok(())
    };
    points.visit(count, &mut plot, job)?;

    if first.is_empty() {
        let warning = Code::EmptyView.warning("no point falls in this view").at(page.places.view);
        job.tell(warning.help("without `center`, `span` and `zoom`, the view shows the whole figure"));
        return Ok(());
    }
    let side = f64::from(grid.columns.max(grid.rows));
    let discs = match first.len() <= few {
        true => Some(first),
        false => Some(tally.centers().take(FEW_PIXELS + 1).collect::<Vec<_>>()).filter(|all| all.len() <= FEW_PIXELS),
    };
    if let Some(discs) = discs {
        shading.fit(&tally);
        let fitting = (0.2 * side / (discs.len() as f64).sqrt()).min(side / 100.0).max(1.5);
        let radius = (width.unwrap_or(fitting) * px_per_pixel / 2.0).min(2.0 * place.longer_side());
        return discs.into_iter().try_for_each(|at| {
            canvas.disc(place.min + at * px_per_pixel, radius, shading.solid(&tally, tally.pixel_at(at)))
        });
    }
    let is_thin = || side >= 500.0 && (tally.centers().count() as f64) < THIN * side * side;
    let width = width.or_else(|| is_thin().then_some(2.0));
    if let Some(width) = width.filter(|&width| width > 1.5) {
        tally = tally.spread(width / 2.0, job)?;
    }
    shading.fit(&tally);
    let pixel = |index| {
        let Color { r, g, b, a } = shading.shaded(&tally, index, width.unwrap_or(1.0));
        [r, g, b, a]
    };
    let pixels = (0..tally.hits().len()).map(pixel).collect();
    canvas.image(Image { columns: grid.columns, rows: grid.rows, pixels }, place)
}

/// How many points to plot, so that enough of them fall in view.
fn enough(points: &dyn Points, grid: &Grid, job: &Job) -> Result<u64> {
    let pixels = u64::from(grid.columns) * u64::from(grid.rows);
    let boosted = |boost: f64| points.count((pixels as f64 * boost) as u64);
    if boosted(1.0) == boosted(MOST_BOOST) {
        return Ok(boosted(1.0));
    }
    let view = Bounds::around(grid.center, f64::from(grid.columns) * grid.pixel, f64::from(grid.rows) * grid.pixel);
    let sample = sample(points, 10_000, job)?;
    let seen = sample.iter().filter(|&&point| view.contains(point)).count();
    Ok(boosted((sample.len() as f64 / seen.max(1) as f64).clamp(1.0, MOST_BOOST).floor()))
}

fn sample(points: &dyn Points, count: u64, job: &Job) -> Result<Vec<Point>> {
    let mut sample = Vec::with_capacity(count as usize);
    let mut keep = |spots: &[Spot]| {
        sample.extend(spots.iter().map(|spot| spot.at));
        Ok(())
    };
    points.visit(count, &mut keep, job)?;
    Ok(sample)
}

/// The value that this fraction of the values lie below; 0 if there are none.
fn quantile(values: &mut [f64], fraction: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f64 * fraction).round() as usize, f64::total_cmp).1
}
