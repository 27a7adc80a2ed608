use proptest::prelude::*;

use super::*;
use crate::geometry::sin_cos_degrees;

type Whole = [(i32, i32); 2];

/// The definition, in exact arithmetic.
fn cross_exactly(a: Whole, b: Whole) -> bool {
    let parts = |[p, q]: Whole, ends: Whole| {
        let [first, second] = ends.map(|r| ((q.0 - p.0) * (r.1 - p.1) - (q.1 - p.1) * (r.0 - p.0)).signum());
        first * second < 0
    };
    parts(a, b) && parts(b, a)
}

fn towards(degrees: f64) -> Point {
    let (sin, cos) = sin_cos_degrees(degrees);
    Point::new(cos, sin)
}

/// Turned, scaled and moved, which blurs every contact by rounding.
fn placed(segments: &[Whole], degrees: f64, scale: f64) -> Vec<[Point; 2]> {
    let place = |(x, y)| (towards(degrees) * f64::from(x + 100) + towards(degrees + 90.0) * f64::from(y)) * scale;
    segments.iter().map(|ends| ends.map(place)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// A crowded lattice with no crossing, and then with one more segment that has as few as can be found.
    #[test]
    fn it_agrees_with_trying_every_pair(
        steps in prop::collection::vec((0..10, 0..10, -3..=3, -3..=3), 100..400),
        degrees in prop_oneof![Just(0.0), Just(45.0), 0.0..360.0],
        scale in prop::sample::select(&[1.0, 0.1, 1e-200, 1e200][..]),
    ) {
        let (mut apart, mut crossing) = (Vec::new(), Vec::new());
        for (x, y, across, up) in steps {
            let new = [(x, y), (x + across, y + up)];
            if apart.iter().any(|&old| cross_exactly(old, new)) { crossing.push(new) } else { apart.push(new) }
        }
        prop_assert!(!crosses_itself(&placed(&apart, degrees, scale), &Job::default()).unwrap());
        crossing.sort_by_cached_key(|&new| apart.iter().filter(|&&old| cross_exactly(old, new)).count());
        for &new in crossing.iter().take(20) {
            let all = [&apart[..], &[new]].concat();
            prop_assert!(crosses_itself(&placed(&all, degrees, scale), &Job::default()).unwrap(), "{:?}", new);
        }
    }
}

#[test]
fn awkward_figures_take_about_n_log_n_work() {
    const COUNT: u32 = 30_000;
    fn round(index: u32) -> Point {
        towards(360.0 * f64::from(index) / f64::from(COUNT))
    }
    type NthSegment = fn(u32) -> [Point; 2];
    let figures: [(&str, NthSegment); 7] = [
        ("star", |index| [Point::new(0.0, 0.0), round(index)]),
        ("circle", |index| [round(index), round(index + 1)]),
        ("fan", |index| [round(0), round(index)]),
        ("diagonals", |index| [0.0, 1e6].map(|far| Point::new(far + f64::from(index), far))),
        ("stems with twigs", |index| {
            let (stem, root) = (round(index / 300 * 300), f64::from(index % 300));
            let twig = Point::new(-stem.y, stem.x) * 0.01;
            if root == 0.0 { [Point::new(0.0, 0.0), stem * 300.0] } else { [stem * root, stem * root + twig] }
        }),
        ("retraced lattice", |index| {
            let corner = Point::new(f64::from(index % 5), f64::from(index % 7));
            [corner, corner + towards(90.0 * f64::from(index % 4))]
        }),
        ("spiral", |index| [index, index + 1].map(|turn| towards(120.0 * f64::from(turn)) * f64::from(turn))),
    ];
    for (name, segment) in figures {
        let [tenth, all] = [10, 1].map(|part| {
            let mut search = CrossingSearch::new(&(0..COUNT / part).map(segment).collect::<Vec<_>>());
            assert!(!search.run(&Job::default()).unwrap(), "{name}");
            search.work
        });
        // Ten times the segments take 13 times the work at n log n, and 32 times at n√n.
        assert!(all < 17 * tenth, "{name}: {tenth}, then {all}");
    }
}
