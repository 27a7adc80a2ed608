//! The naive turtle: always in space, with every turn a rotation about an axis.

use super::grammar::{FACTOR, Grammar, TROPISM};
use super::word::Module;

type Vector = [f64; 3];

#[derive(Clone, Copy)]
struct State {
    position: Vector,
    /// Heading, left and up.
    frame: [Vector; 3],
    step: f64,
    /// -1 when mirrored.
    sense: f64,
}

pub struct Turtle<'a> {
    grammar: &'a Grammar,
    state: State,
    saved: Vec<State>,
    segments: Vec<[Vector; 2]>,
}

pub fn segments(grammar: &Grammar, word: &[Module]) -> Vec<[Vector; 2]> {
    let mut turtle = Turtle::new(grammar);
    turtle.read(word);
    turtle.segments
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

impl<'a> Turtle<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let frame = [[0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];
        Self {
            grammar,
            state: State { position: [0.0; 3], frame, step: 1.0, sense: 1.0 },
            saved: Vec::new(),
            segments: Vec::new(),
        }
    }

    pub fn position(&self) -> Vector {
        self.state.position
    }

    pub fn heading(&self) -> Vector {
        self.state.frame[0]
    }

    fn rotate(&mut self, axis: Vector, radians: f64) {
        let length = dot(axis, axis).sqrt();
        let (axis, (sin, cos)) = (axis.map(|part| part / length), libm::sincos(radians));
        let turned =
            |v: Vector| [0, 1, 2].map(|i| v[i] * cos + cross(axis, v)[i] * sin + axis[i] * dot(axis, v) * (1.0 - cos));
        self.state.frame = self.state.frame.map(turned);
    }

    pub fn read(&mut self, word: &[Module]) {
        for Module { symbol, parameters, .. } in word {
            let State { position, frame: [heading, left, up], step, sense } = self.state;
            let angle = parameters.first().unwrap_or(&self.grammar.angle).to_radians();
            match *symbol {
                "F" | "f" => {
                    let length = step * parameters.first().unwrap_or(&1.0);
                    self.state.position = [0, 1, 2].map(|axis| position[axis] + heading[axis] * length);
                    if *symbol == "F" {
                        self.segments.push([position, self.state.position]);
                    }
                    if *symbol == "F" && self.grammar.has_tropism {
                        let torque = cross(heading, TROPISM.0);
                        if dot(torque, torque) > 0.0 {
                            self.rotate(torque, TROPISM.1 * dot(torque, torque).sqrt());
                        }
                    }
                }
                "+" => self.rotate(up, sense * angle),
                "-" => self.rotate(up, -sense * angle),
                "&" => self.rotate(left, angle),
                "^" => self.rotate(left, -angle),
                "\\" => self.rotate(heading, sense * angle),
                "/" => self.rotate(heading, -sense * angle),
                "|" => self.rotate(up, std::f64::consts::PI),
                "$" => {
                    let across = cross([0.0, 1.0, 0.0], heading);
                    let length = dot(across, across).sqrt();
                    if length > 1e-9 {
                        let left = across.map(|part| part / length);
                        self.state.frame = [heading, left, cross(heading, left)];
                    }
                }
                "@mirror" => self.state.sense = -sense,
                ">" => self.state.step *= FACTOR,
                "<" => self.state.step /= FACTOR,
                "[" => self.saved.push(self.state),
                "]" => self.state = self.saved.pop().unwrap(),
                _ => {}
            }
        }
    }
}
