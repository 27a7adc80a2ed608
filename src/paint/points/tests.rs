use super::*;
use crate::color::{Color, Palette};
use crate::geometry::Point;
use crate::output::canvas::Pen;
use crate::page::ColorBy;

const GRID: Grid = Grid { center: Point::new(50.0, 50.0), pixel: 1.0, columns: 100, rows: 100 };
const RED: Color = Color::hex(0xff0000);
const BLUE: Color = Color::hex(0x0000ff);

struct Listed(Vec<Spot>);

impl Points for Listed {
    fn count(&self, _pixels: u64) -> u64 {
        self.0.len() as u64
    }

    fn maps(&self) -> u32 {
        2
    }

    fn fair_sample(&self) -> Option<u64> {
        Some(self.count(0))
    }

    fn visit(&self, count: u64, each: &mut dyn FnMut(&[Spot]) -> Result<()>, _job: &Job) -> Result<()> {
        self.0[..count as usize].chunks(1000).try_for_each(each)
    }
}

#[derive(Default)]
struct Seen {
    discs: Vec<(Point<Px>, f64)>,
    pixels: Vec<[u8; 4]>,
}

impl Canvas for Seen {
    fn stroke(&mut self, _: &[Point<Px>], _: bool, _: Pen) -> Result<()> {
        panic!("points have no strokes")
    }

    fn rounded_stroke(&mut self, _: &[Point<Px>], _: bool, _: f64, _: Pen) -> Result<()> {
        panic!("points have no strokes")
    }

    fn fill(&mut self, _: &[Point<Px>], _: Color) -> Result<()> {
        panic!("points have no fills")
    }

    fn fill_union(&mut self, _: &[&[Point<Px>]], _: Color) -> Result<()> {
        unreachable!()
    }

    fn taper(&mut self, _: &[Point<Px>], _: Color) -> Result<()> {
        unreachable!()
    }

    fn disc(&mut self, center: Point<Px>, radius: f64, _: Color) -> Result<()> {
        self.discs.push((center, radius));
        Ok(())
    }

    fn image(&mut self, image: Image, _: Bounds<Px>) -> Result<()> {
        self.pixels = image.pixels;
        Ok(())
    }
}

fn spot(x: f64, y: f64) -> Spot {
    Spot { at: Point::new(x, y), ..Spot::default() }
}

fn drawn(spots: Vec<Spot>, page: &Page, job: &Job) -> Seen {
    let mut seen = Seen::default();
    draw(&Listed(spots), &GRID, Bounds::new(10.0, 10.0, 210.0, 210.0), page, &mut seen, job).unwrap();
    seen
}

/// The top half of the grid: 4 short jumps by map 0 to each pixel on the left, then 100 long ones by map 1 on the right.
fn two_blocks() -> Vec<Spot> {
    let block = |map: u32, hits: usize| {
        let one = move |pixel: u32| {
            let place = spot(f64::from(50 * map + pixel % 50) + 0.5, f64::from(50 + pixel / 50) + 0.5);
            Spot { map, jump: f64::from(map), ..place }
        };
        (0..2500).map(one).cycle().take(2500 * hits)
    };
    block(0, 4).chain(block(1, 100)).collect()
}

#[test]
fn a_few_points_are_discs_of_the_given_width() {
    let page = Page { width: Some(Distance::Figure(3.0)), ..Page::default() };
    let seen = drawn(vec![spot(10.25, 80.0), spot(500.0, 0.0)], &page, &Job::default());
    assert_eq!(seen.discs, [(Point::new(30.5, 50.0), 3.0)]);
}

#[test]
fn a_cycle_is_a_disc_for_each_of_its_points() {
    let cycle = [spot(10.0, 10.0), spot(20.0, 70.0)].repeat(50_000);
    assert_eq!(drawn(cycle, &Page::default(), &Job::default()).discs.len(), 2);
}

#[test]
fn denser_pixels_are_stronger() {
    let pixels = drawn(two_blocks(), &Page { stroke: Some(RED), ..Page::default() }, &Job::default()).pixels;
    assert_eq!((pixels[99], pixels[9999]), ([255, 0, 0, 255], [0; 4]));
    assert!((20..128).contains(&pixels[0][3]));
}

#[test]
fn each_colouring_runs_through_the_palette() {
    for color_by in [ColorBy::Map, ColorBy::Distance, ColorBy::Path, ColorBy::Density] {
        let page = Page { palette: Some(Palette::new(vec![RED, BLUE])), color_by: Some(color_by), ..Page::default() };
        let pixels = drawn(two_blocks(), &page, &Job::default()).pixels;
        assert!(pixels[0][0] > 200 && pixels[99][2] > 200, "{color_by:?}");
    }
}

#[test]
fn many_wide_points_cover_their_width() {
    let page = Page { width: Some(Distance::Figure(10.0)), ..Page::default() };
    let pixels = drawn(two_blocks(), &page, &Job::default()).pixels;
    assert!(pixels[54 * 100 + 70][3] >= 128 && pixels[55 * 100 + 70][3] == 0);
}

#[test]
fn an_empty_view_is_warned_of() {
    let job = Job::default();
    drawn(vec![spot(-5.0, 0.0)], &Page::default(), &job);
    assert_eq!(job.take_notes()[0].message(), "no point falls in this view");
}

#[test]
fn the_frame_leaves_out_only_points_that_are_rare_and_far() {
    for (stray, right, notes) in [(150.0, 150.0, 0), (1e6, 99.5, 1)] {
        let (job, spots) = (Job::default(), [two_blocks(), vec![spot(stray, 60.0)]].concat());
        assert_eq!(bounds(&Listed(spots), &job).unwrap(), Bounds::new(0.5, 50.5, right, 99.5));
        assert_eq!(job.take_notes().len(), notes);
    }
}
