use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use super::*;

const PEN: Pen = Pen { color: Color::BLACK, width: 1.0 };

/// Plots on a page of 100 by 100 mm.
fn plot(options: PlotSettings, draw: impl FnOnce(&mut Plot) -> Result<()>) -> (PenTravel, String) {
    let side = 100.0 * Unit::Mm.px();
    let paper = Paper { width: side, height: side, unit: Unit::Mm, background: Color::WHITE, title: None };
    let (job, mut file) = (Job::default(), Vec::new());
    let mut plot = Plot::new(&paper, options, &job).unwrap();
    draw(&mut plot).unwrap();
    (plot.write(None, &mut file).unwrap(), String::from_utf8(file).unwrap())
}

fn mm<const N: usize>(points: [(i32, i32); N]) -> [Point<Px>; N] {
    points.map(|(x, y)| Point::new(x.into(), y.into()) * Unit::Mm.px())
}

#[test]
fn a_partly_retraced_line_is_drawn_once_and_cut_at_the_edge() {
    let (report, file) =
        plot(PlotSettings::default(), |plot| plot.stroke(&mm([(10, 5), (50, 5), (30, 5), (170, 5)]), false, PEN));
    assert!(report.strokes == 1 && (report.pen_down - 90.0).abs() < 1e-9, "{report:?}");
    assert!(file.contains(r#"<path d="m10000 5000h90000"/>"#) && !file.contains("<rect"), "{file}");
}

#[test]
fn a_triangle_that_touches_the_sides_of_another_shares_its_stroke() {
    let (report, _) = plot(PlotSettings::default(), |plot| {
        plot.stroke(&mm([(0, 0), (40, 0), (20, 30)]), true, PEN)?;
        plot.stroke(&mm([(20, 0), (30, 15), (10, 15)]), true, PEN)
    });
    assert_eq!((report.strokes, report.pen_up), (1, 0.0));
}

#[test]
fn the_later_pen_draws_a_shared_stretch() {
    let (report, file) = plot(PlotSettings::default(), |plot| {
        plot.stroke(&mm([(0, 5), (30, 5)]), false, PEN)?;
        plot.stroke(&mm([(10, 5), (20, 5)]), false, Pen { color: Color::hex(0xff0000), ..PEN })
    });
    assert_eq!((report.pens, report.strokes, report.pen_down.round()), (2, 3, 30.0));
    assert!(file.contains(r#"inkscape:label="2 #ff0000""#) && file.contains(r#""m10000 5000h10000""#), "{file}");
}

#[test]
fn hatching_covers_the_area_at_its_spacing() {
    let options = PlotSettings { hatch: Some(Unit::Mm.px()), ..PlotSettings::default() };
    let (report, _) = plot(options, |plot| plot.fill(&mm([(10, 10), (50, 10), (50, 40), (10, 40)]), Color::BLACK));
    assert!((report.pen_down - (40.0 * 30.0 + 140.0)).abs() < 2.0, "{report:?}");
}

#[test]
fn a_gradient_takes_the_chosen_number_of_pens() {
    let (report, _) = plot(PlotSettings { pens: Some(3), ..PlotSettings::default() }, |plot| {
        let pen = |x: i32| Pen { color: Color::rgb(2 * x as u8, 0, 0), ..PEN };
        (0..99).try_for_each(|x| plot.stroke(&mm([(x, 5), (x + 1, 5)]), false, pen(x)))
    });
    assert_eq!((report.pens, report.strokes), (3, 3));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    /// On a turned lattice, the strokes are the distinct unit steps, in as few strokes as Euler allows.
    #[test]
    fn strokes_are_the_fewest_and_cover_each_step_once(
        runs in prop::collection::vec((0..8, 0..8, any::<bool>(), 1..4), 1..60),
        degrees in 0..24,
    ) {
        let (sin, cos) = crate::geometry::sin_cos_degrees(f64::from(degrees) * 15.0);
        let (right, up) = (Point::new(cos, sin), Point::new(-sin, cos));
        let place = |(x, y): (i32, i32)| right * f64::from(x) + up * f64::from(y);
        let (mut lines, mut steps) = (Vec::new(), BTreeSet::new());
        for (x, y, upright, length) in runs {
            let at = |step: i32| if upright { (x, y + step) } else { (x + step, y) };
            for step in 0..length {
                steps.insert([at(step), at(step + 1)]);
                lines.push(PenLine { from: place(at(step)), to: place(at(step + 1)), pen: 0 });
            }
            lines.push(PenLine { from: place(at(length)), to: place(at(0)), pen: 0 });
        }
        let job = Job::default();
        let graph = Graph::new(&overlap::once_each(&lines, &job).unwrap(), &job).unwrap();
        let strokes = route::strokes(graph, Point::default(), &job).unwrap();

        let cell = |point: Point<Px>| (right.dot(point).round() as i32, up.dot(point).round() as i32);
        let drawn = strokes.iter().flat_map(|stroke| sides(stroke, false)).map(|ends| ends.map(cell));
        let mut drawn: Vec<_> = drawn.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        drawn.sort_unstable();
        prop_assert_eq!(drawn, steps.iter().copied().collect::<Vec<_>>());

        let mut part: BTreeMap<_, _> = steps.iter().flatten().map(|&vertex| (vertex, vertex)).collect();
        for [a, b] in &steps {
            let (old, new) = (part[a], part[b]);
            part.values_mut().filter(|name| **name == old).for_each(|name| *name = new);
        }
        let mut odd = BTreeMap::new();
        for (vertex, name) in part {
            *odd.entry(name).or_insert(0) += steps.iter().filter(|step| step.contains(&vertex)).count() % 2;
        }
        prop_assert_eq!(strokes.len(), odd.values().map(|count| (count / 2).max(1)).sum::<usize>());
    }
}
