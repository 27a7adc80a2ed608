//! The account of a picture that is given to a person.

use std::fmt;

use crate::limits::grouped;
use crate::output::canvas::Paper;
use crate::output::plot::PenTravel;
use crate::page::Unit;
use crate::paint::Medium;

pub(super) struct Account {
    pub paper: Paper,
    pub medium: Medium,
    pub plot: Option<PenTravel>,
    /// How many panels or frames there are, and the word for one.
    pub parts: Option<(u64, &'static str)>,
}

impl Account {
    /// In whole pixels for a raster, and otherwise to a hundredth of the page's unit.
    fn page_size(&self) -> String {
        let unit = if self.plot.is_some() { Unit::Mm } else { self.paper.unit };
        let (unit, per_px, steps) =
            if self.medium.is_raster { (Unit::Px, self.medium.density, 1.0) } else { (unit, 1.0 / unit.px(), 100.0) };
        let sides = [self.paper.width, self.paper.height];
        let [width, height] = sides.map(|side| (side * per_px * steps).round().max(1.0) / steps);
        format!("{width} × {height} {}", unit.name())
    }
}

impl fmt::Display for Account {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted =
            |count: u64, noun: &str| format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" });
        let mut facts = vec![self.page_size()];
        facts.extend(self.parts.map(|(count, noun)| counted(count, noun)));
        if let Some(PenTravel { pens, strokes, pen_down, pen_up }) = self.plot {
            facts.extend([counted(pens as u64, "pen"), counted(strokes, "stroke")]);
            facts.extend([("down", pen_down), ("up", pen_up)].map(|(way, mm)| format!("pen {way} {mm:.1} mm")));
        }
        f.write_str(&facts.join(", "))
    }
}
