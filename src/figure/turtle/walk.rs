//! The turtle that reads a word module by module.

use super::compass::Compass;
use super::setup::shifted_pen;
use super::{Command, Setup, faults};
use crate::diagnostic::Result;
use crate::figure::polygons::Polygons;
use crate::geometry::{Vec3, sin_cos_degrees};
use crate::job::Job;
use crate::marks::{Segment, Sink, Style, Tint, Width, continues};
use crate::rewrite::{Chunk, Kind, System};

pub(super) struct Turtle<'a, C: Compass> {
    system: &'a System<'a>,
    setup: &'a Setup,
    compass: C,
    sink: &'a mut dyn Sink,
    job: &'a Job,
    state: State<C::Facing>,
    saved: Vec<State<C::Facing>>,
    polygons: Polygons,
    /// Where the last segment ended.
    last_end: Option<Vec3>,
}

#[derive(Clone, Copy)]
struct State<F> {
    position: Vec3,
    facing: F,
    /// Fractint's second heading, in degrees.
    free_heading: f64,
    step: f64,
    style: Style,
    /// The width of the last segment on the way here.
    joint: Option<Width>,
}

impl<'a, C: Compass> Turtle<'a, C> {
    pub fn new(system: &'a System<'a>, setup: &'a Setup, compass: C, sink: &'a mut dyn Sink, job: &'a Job) -> Self {
        let state = State {
            position: Vec3::ZERO,
            facing: compass.start(),
            free_heading: setup.heading,
            step: setup.step,
            style: Style { tint: setup.tint, ..Style::default() },
            joint: None,
        };
        let polygons = Polygons::default();
        Self { system, setup, compass, sink, job, state, saved: Vec::new(), polygons, last_end: None }
    }

    pub fn read(&mut self, chunk: &Chunk) -> Result<()> {
        for (kind, values) in chunk.modules(self.system) {
            self.obey(kind, self.system.parameters(kind, values).first().copied())?;
        }
        self.job.check_memory(size_of_val(&self.saved[..]))
    }

    /// Warns of what the word left open.
    pub fn finish(&self) {
        if !self.saved.is_empty() {
            self.job.tell(faults::unclosed_branch(self.system.grammar));
        }
        self.polygons.finish(self.job);
    }

    /// What a query module is to be told.
    pub fn answer(&mut self, kind: Kind) -> Option<Vec3> {
        match self.setup.commands[kind.index()] {
            Command::QueryPosition => Some(self.state.position),
            Command::QueryHeading => Some(self.compass.heading(&self.state.facing)),
            _ => None,
        }
    }

    #[inline]
    fn obey(&mut self, kind: Kind, amount: Option<f64>) -> Result<()> {
        let Self { state, compass, setup, .. } = self;
        match setup.commands[kind.index()] {
            Command::Nothing | Command::QueryPosition | Command::QueryHeading => {}
            Command::Forward { draws, vertex } => {
                let heading = compass.heading(&state.facing);
                self.forward(heading, amount, draws, vertex)?;
            }
            Command::FreeForward { draws } => {
                let (sin, cos) = sin_cos_degrees(state.free_heading);
                self.forward(Vec3::new(cos, sin, 0.0), amount, draws, false)?;
            }
            Command::Turn(sign) => compass.turn(&mut state.facing, sign, amount),
            Command::Pitch(sign) => compass.pitch(&mut state.facing, sign, amount),
            Command::Roll(sign) => compass.roll(&mut state.facing, sign, amount),
            Command::About => compass.turn(&mut state.facing, 1.0, Some(180.0)),
            Command::FixedTurn(degrees) => {
                let sense = sense(compass, &state.facing);
                compass.turn(&mut state.facing, sense, Some(degrees));
            }
            Command::FreeTurn(sign) => {
                let degrees = sign * sense(compass, &state.facing) * amount.unwrap_or(0.0);
                state.free_heading = (state.free_heading + degrees) % 360.0;
            }
            Command::Level => compass.level(&mut state.facing),
            Command::Mirror => compass.mirror(&mut state.facing),
            Command::Push => {
                self.saved.push(*state);
                state.style.depth = state.style.depth.saturating_add(1);
            }
            Command::Pop => *state = self.saved.pop().ok_or_else(|| faults::stray_close(self.system.grammar))?,
            Command::OpenPolygon => self.polygons.open(self.sink, self.job)?,
            Command::Vertex => self.polygons.add(state.position, self.job)?,
            Command::ClosePolygon => self.polygons.close(state.style, self.sink, self.job)?,
            Command::Thin => state.style.width = state.style.width.then(setup.rewidth(kind, amount, self.system)?),
            Command::NextColor => state.style.tint = amount.map_or(state.style.tint.advanced(1), Tint::numbered),
            Command::SetColor(color) => state.style.tint = Tint::Color(color),
            Command::ShiftColor(sign) => state.style.tint = shifted_pen(state.style.tint, sign, amount),
            Command::Lengthen => state.step *= setup.factor,
            Command::Shorten => state.step /= setup.divisor(kind, self.system)?,
            Command::Scale => state.step *= amount.unwrap_or(1.0),
            Command::Dot => {
                let radius = (state.step * amount.unwrap_or(1.0)).abs();
                self.sink.dot(state.position, radius, state.style)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn forward(&mut self, heading: Vec3, steps: Option<f64>, draws: bool, vertex: bool) -> Result<()> {
        let state = &mut self.state;
        let from = state.position;
        state.position = state.position + heading * (state.step * steps.unwrap_or(1.0));
        let to = state.position;
        if draws {
            let continues = self.last_end.replace(to).is_some_and(|end| continues(end, from, to));
            let joint = state.joint.replace(state.style.width).unwrap_or(state.style.width);
            self.sink.segment(&Segment { from, to, continues, style: state.style, joint, along: None })?;
            self.compass.bend(&mut state.facing);
        } else {
            state.joint = None;
        }
        if vertex && self.polygons.is_open() {
            self.polygons.start_at(from, self.job)?;
            self.polygons.add(to, self.job)?;
        }
        Ok(())
    }
}

fn sense<C: Compass>(compass: &C, facing: &C::Facing) -> f64 {
    if compass.is_mirrored(facing) { -1.0 } else { 1.0 }
}
