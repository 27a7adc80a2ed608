//! Turning a rope into a tree: each shared node of the word is read by the turtle once.

use dashu_int::ops::BitTest;

use super::angle::Angle;
use super::compass::{Compass, Solid};
use super::pose::{Facing, Pose};
use super::precise::{self, Recipe, Term};
use super::setup::shifted_pen;
use super::{Command, Setup, faults};
use crate::chance::Key;
use crate::diagnostic::{Code, Result};
use crate::figure::tree::{self, Builder, Leaf, Placement, Restyle, Tree};
use crate::geometry::{Transform, Vec3, Wide, WideVec};
use crate::job::Job;
use crate::limits::Limit;
use crate::marks::{Style, Tint, overflow};
use crate::rewrite::{Kind, NodeId, Rope, System};

/// Errors of this fraction of a node's size call for more bits.
const NOISY: f64 = 1e-12;
/// And this much could show in a picture.
const VISIBLE: f64 = 1e-5;

/// `None` if the word cannot be summarised.
pub(super) fn tree(rope: &Rope, system: &System, setup: &Setup, job: &Job) -> Result<Option<Tree>> {
    let Some(rough) = Summariser::new(rope, system, setup, None, job).run()? else { return Ok(None) };
    if rough.noise > NOISY
        && !setup.is_solid()
        && let Some(moves) = precise::moves(&rough.recipes, rope.len().bit_len() + 100, job)?
    {
        drop(rough);
        return Ok(Summariser::new(rope, system, setup, Some(&moves), job).run()?.map(|exact| exact.tree));
    }
    if rough.noise > VISIBLE {
        let warning = Code::GenerationPrecision
            .warning("precision runs out at this generation, so parts of the figure may be misplaced");
        job.tell(warning.help("rounding errors grow faster than this figure does; ask for fewer generations"));
    }
    Ok(Some(rough.tree))
}

struct Outcome {
    tree: Tree,
    recipes: Vec<Recipe>,
    /// The largest error in any node's move, as a fraction of its size.
    noise: f64,
}

enum Summary {
    Idle,
    Push,
    Pop,
    /// A run that closes each branch that it opens, and no other.
    Balanced(Box<Effect>),
    /// Any other run, as the balanced runs and brackets that it is made of.
    Open(Vec<NodeId>),
}

struct Effect {
    pose: Pose,
    drawing: Option<tree::NodeId>,
}

struct Summariser<'a> {
    rope: &'a Rope,
    system: &'a System<'a>,
    setup: &'a Setup,
    /// Each node's move, where that has been worked out more precisely.
    moves: Option<&'a [WideVec]>,
    job: &'a Job,
    builder: Builder,
    summaries: Vec<Summary>,
    recipes: Vec<Recipe>,
    noise: f64,
    has_polygons: bool,
    is_solid: bool,
}

impl<'a> Summariser<'a> {
    fn new(rope: &'a Rope, system: &'a System, setup: &'a Setup, moves: Option<&'a [WideVec]>, job: &'a Job) -> Self {
        Self {
            rope,
            system,
            setup,
            moves,
            job,
            builder: Builder::in_space(),
            summaries: Vec::with_capacity(rope.node_count()),
            recipes: Vec::with_capacity(rope.node_count()),
            noise: 0.0,
            has_polygons: setup.commands.contains(&Command::OpenPolygon),
            is_solid: setup.is_solid(),
        }
    }

    fn run(mut self) -> Result<Option<Outcome>> {
        let mut unshared = 0;
        for node in 0..self.rope.root() {
            let (summary, recipe) = match self.rope.module(node) {
                Some((kind, values)) => self.module(kind, self.system.parameters(kind, values).first().copied())?,
                None => {
                    let Some(items) = self.items(node, &mut unshared) else { return Ok(None) };
                    if self.balance(&items) == (0, 0) {
                        self.group(node, &items)?
                    } else {
                        (Summary::Open(items), None)
                    }
                }
            };
            self.summaries.push(summary);
            self.recipes.push(recipe.unwrap_or(Recipe::Steps(0.0)));
        }
        let Some(items) = self.items(self.rope.root(), &mut unshared) else { return Ok(None) };
        match self.balance(&items) {
            (0, 0) => {}
            (0, _) => self.job.tell(faults::unclosed_branch(self.system.grammar)),
            _ => return Err(faults::stray_close(self.system.grammar)),
        }
        let mut start = Pose { scale: self.setup.step.into(), ..Pose::start() };
        start.facing = turn(self.setup.heading);
        if self.is_solid {
            start.facing = Facing { bearing: None, frame: start.facing.frame };
        }
        let (_, placements, _) = self.follow(start, &items);
        let style = Style { tint: self.setup.tint, ..Style::default() };
        let tree = self.builder.finish(&placements, style, self.job)?;
        Ok(Some(Outcome { tree, recipes: self.recipes, noise: self.noise }))
    }

    /// A group's balanced runs and brackets. `None` once too many have had to be copied from open runs.
    fn items(&self, node: NodeId, unshared: &mut usize) -> Option<Vec<NodeId>> {
        let mut items = Vec::new();
        for &child in self.rope.children(node) {
            match &self.summaries[child as usize] {
                Summary::Idle => {}
                Summary::Open(inner) => {
                    *unshared += inner.len();
                    if *unshared as u64 > self.job.limits.get(Limit::Nodes) {
                        return None;
                    }
                    items.extend(inner);
                }
                _ => items.push(child),
            }
        }
        Some(items)
    }

    /// How many brackets close nothing, and how many are left open.
    fn balance(&self, items: &[NodeId]) -> (usize, usize) {
        items.iter().fold((0, 0), |(stray, open), &item| match self.summaries[item as usize] {
            Summary::Push => (stray, open + 1),
            Summary::Pop if open == 0 => (stray + 1, open),
            Summary::Pop => (stray, open - 1),
            _ => (stray, open),
        })
    }

    /// Gives the pose at the end, what is drawn, and the moves that make up the net move.
    fn follow(&self, mut pose: Pose, items: &[NodeId]) -> (Pose, Vec<Placement>, Vec<Term>) {
        let (mut placements, mut terms, mut saved) = (Vec::new(), Vec::new(), Vec::new());
        for &item in items {
            match &self.summaries[item as usize] {
                Summary::Push => {
                    saved.push(pose.clone());
                    pose.restyle = pose.restyle.then(&Restyle::deepen(1));
                }
                Summary::Pop => pose = Pose { reach: pose.reach, ..saved.pop().unwrap_or_else(Pose::start) },
                Summary::Balanced(effect) => {
                    placements.extend(effect.drawing.map(|node| Placement {
                        node,
                        frame: pose.facing.frame,
                        scale: pose.scale,
                        origin: pose.position,
                        restyle: pose.restyle.clone(),
                        reversed: false,
                    }));
                    if let Some((angle, mirrored)) = pose.facing.bearing
                        && saved.is_empty()
                        && !effect.pose.reach.is_zero()
                    {
                        terms.push(Term { node: item, angle, mirrored, scale: pose.scale });
                    }
                    pose.apply(&effect.pose);
                }
                Summary::Idle | Summary::Open(_) => {}
            }
        }
        (pose, placements, terms)
    }

    fn group(&mut self, node: NodeId, items: &[NodeId]) -> Result<(Summary, Option<Recipe>)> {
        if items.is_empty() {
            return Ok((Summary::Idle, None));
        }
        let (mut pose, placements, terms) = self.follow(Pose::start(), items);
        pose.snap();
        if pose.scale.larger(pose.reach).exponent() > precise::LARGEST_EXPONENT {
            return Err(overflow());
        }
        if pose.scale.exponent() < -precise::LARGEST_EXPONENT {
            pose.scale = Wide::ZERO;
        }
        if let Some(moves) = self.moves {
            pose.position = moves[node as usize];
        } else if !pose.reach.is_zero() {
            let mut dice = Key(node.into()).dice(0);
            let mut error = || (dice.uniform() - 0.5) * f64::EPSILON;
            let error = Vec3::new(error(), error(), if self.is_solid { error() } else { 0.0 });
            // Whole steps along the axes add without rounding, for as long as a float can count them.
            let Vec3 { x, y, z, .. } = pose.position.in_units(0);
            if pose.reach.exponent() > 52 || [x, y, z].iter().any(|steps| steps.fract() != 0.0) {
                pose.noise = pose.noise + WideVec::new(error, pose.reach.exponent());
            }
            self.noise = self.noise.max((pose.noise.length() / pose.reach).to_f64());
        }
        Ok((self.effect(pose, &placements)?, Some(Recipe::Sum(terms))))
    }

    fn effect(&mut self, pose: Pose, placements: &[Placement]) -> Result<Summary> {
        let drawing = if placements.is_empty() { None } else { Some(self.builder.group(placements, self.job)?) };
        Ok(Summary::Balanced(Box::new(Effect { pose, drawing })))
    }

    fn module(&mut self, kind: Kind, amount: Option<f64>) -> Result<(Summary, Option<Recipe>)> {
        let setup = self.setup;
        let mut pose = Pose::start();
        let (mut leaf, mut leaf_scale) = (None, Wide::ONE);
        match setup.commands[kind.index()] {
            Command::Forward { draws, vertex } => return self.forward(amount.unwrap_or(1.0), draws, vertex),
            Command::Push => return Ok((Summary::Push, None)),
            Command::Pop => return Ok((Summary::Pop, None)),
            Command::Turn(sign) => pose.facing = turn(sign * amount.unwrap_or(setup.angle)),
            Command::About => pose.facing = turn(180.0),
            Command::FixedTurn(degrees) => pose.facing = turn(degrees),
            Command::Pitch(sign) => pose.facing = Facing::solid(&Solid::new(setup), |c, f| c.pitch(f, sign, amount)),
            Command::Roll(sign) => pose.facing = Facing::solid(&Solid::new(setup), |c, f| c.roll(f, sign, amount)),
            Command::Mirror => pose.facing = Facing::flat(Angle(0), true),
            Command::Thin => pose.restyle = Restyle::widen(setup.rewidth(kind, amount, self.system)?),
            Command::NextColor => {
                pose.restyle = amount.map_or_else(Restyle::next_pen, |pen| Restyle::set_tint(Tint::numbered(pen)));
            }
            Command::SetColor(color) => pose.restyle = Restyle::set_tint(Tint::Color(color)),
            Command::ShiftColor(sign) => pose.restyle = Restyle::map_pens(|tint| shifted_pen(tint, sign, amount)),
            Command::Lengthen => pose.scale = setup.factor.into(),
            Command::Shorten => pose.scale = Wide::ONE / setup.divisor(kind, self.system)?.into(),
            Command::Scale => pose.scale = amount.unwrap_or(1.0).into(),
            Command::OpenPolygon => leaf = Some(Leaf::OpenPolygon),
            Command::Vertex if self.has_polygons => leaf = Some(Leaf::Vertex),
            Command::ClosePolygon => leaf = Some(Leaf::ClosePolygon),
            Command::Dot => (leaf, leaf_scale) = (Some(Leaf::Dot), amount.unwrap_or(1.0).into()),
            // `Setup::can_summarise` rules out the other commands that do something.
            _ => return Ok((Summary::Idle, None)),
        }
        let placement = leaf.map(|leaf| Placement { scale: leaf_scale, ..Placement::leaf(leaf) });
        Ok((self.effect(pose, placement.as_slice())?, None))
    }

    fn forward(&mut self, steps: f64, draws: bool, vertex: bool) -> Result<(Summary, Option<Recipe>)> {
        let end = Vec3::X * steps;
        let pose = Pose { position: end.into(), reach: steps.abs().into(), ..Pose::start() };
        let mut placements = Vec::new();
        placements.extend(draws.then(|| Placement { scale: steps.into(), ..Placement::leaf(Leaf::Segment) }));
        if vertex && self.has_polygons {
            placements.push(Placement::leaf(Leaf::FirstVertex));
            placements.push(Placement::new(Leaf::Vertex as tree::NodeId, Transform::IDENTITY.moved_to(end)));
        }
        Ok((self.effect(pose, &placements)?, Some(Recipe::Steps(steps))))
    }
}

fn turn(degrees: f64) -> Facing {
    Facing::flat(Angle::from_degrees(degrees), false)
}
