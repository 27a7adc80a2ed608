//! Finding a module's neighbours along the branches, in constant time for each module of a pattern.

use super::{Chunk, Kind, Role, System};

const NONE: u32 = u32::MAX;

/// The modules of one generation that context matching sees. A position is the gap before a module.
pub(super) struct Neighbours<'a> {
    system: &'a System<'a>,
    kinds: Vec<Kind>,
    /// Where each module's parameters start in `parameters`. Empty if no context has parameters.
    starts: Vec<u32>,
    parameters: Vec<f64>,
    /// `None` for a word with no brackets, where neighbours are adjacent.
    links: Option<Links>,
}

/// By position.
struct Links {
    /// The module before it on the path from the root.
    before: Vec<u32>,
    /// The first position from it that does not start a side branch.
    past_branches: Vec<u32>,
    /// The position after the `]` of the branch that it is in.
    past_close: Vec<u32>,
}

impl<'a> Neighbours<'a> {
    /// Also gives the position at which each chunk starts.
    pub fn new(system: &'a System<'a>, chunks: &[Chunk]) -> (Self, Vec<usize>) {
        let mut kinds = vec![Kind::default(); chunks.iter().map(Chunk::len).sum::<usize>() + 1];
        let mut positions = Vec::with_capacity(chunks.len());
        let mut count = 0;
        for chunk in chunks {
            positions.push(count);
            for &kind in &chunk.kinds {
                // Writing first and counting after leaves no branch to mispredict.
                kinds[count] = kind;
                count += usize::from(system.info(kind).is_considered);
            }
        }
        kinds.truncate(count);
        let (mut starts, mut parameters) = (Vec::new(), Vec::new());
        if Self::binds_parameters(system) {
            let modules = chunks.iter().flat_map(|chunk| chunk.modules(system));
            for (kind, values) in modules.filter(|&(kind, _)| system.info(kind).is_considered) {
                starts.push(parameters.len() as u32);
                parameters.extend_from_slice(system.parameters(kind, values));
            }
        }
        let links = Self::has_brackets(system).then(|| Links::new(system, &kinds));
        (Self { system, kinds, starts, parameters, links }, positions)
    }

    /// The most bytes that the index of these modules takes.
    pub fn bytes(system: &System, modules: u64, chunk_bytes: u64) -> u64 {
        let (position, kind) = (size_of::<u32>() as u64, size_of::<Kind>() as u64);
        let links = if Self::has_brackets(system) { 3 * position * modules } else { 0 };
        links + if Self::binds_parameters(system) { position * modules + chunk_bytes } else { kind * modules }
    }

    fn has_brackets(system: &System) -> bool {
        system.has_role(Role::Open) || system.has_role(Role::Close)
    }

    fn binds_parameters(system: &System) -> bool {
        let mut kinds = system.grammar.rules.iter().flat_map(|rule| rule.left.iter().chain(&rule.right));
        kinds.any(|&kind| system.info(kind).arity > 0)
    }

    #[inline]
    fn parameters(&self, module: usize) -> &[f64] {
        let Some(&start) = self.starts.get(module) else { return &[] };
        &self.parameters[start as usize..][..self.system.info(self.kinds[module]).arity as usize]
    }

    /// The kinds of the module before one position and of the module after another, passing over side branches.
    #[inline]
    pub fn nearest(&self, before: usize, after: usize) -> [Option<Kind>; 2] {
        let modules = match &self.links {
            Some(links) => [links.before[before] as usize, links.past_branches[after] as usize],
            None => [before.wrapping_sub(1), after],
        };
        modules.map(|module| self.kinds.get(module).copied())
    }

    /// Whether the path that ends at `position` ends with `pattern`. If so, `slots`, given empty, has its parameters.
    #[inline]
    pub fn match_left(&self, pattern: &[Kind], mut position: usize, slots: &mut Vec<f64>) -> bool {
        for kind in pattern.iter().rev() {
            position = match &self.links {
                Some(links) => links.before[position] as usize,
                None => position.wrapping_sub(1),
            };
            if self.kinds.get(position) != Some(kind) {
                return false;
            }
            slots.extend(self.parameters(position).iter().rev());
        }
        slots.reverse();
        true
    }

    /// Whether the subtree that starts at `position` starts with `pattern`. Its parameters are added to `slots`.
    #[inline]
    pub fn match_right(&self, pattern: &[Kind], mut position: usize, slots: &mut Vec<f64>) -> bool {
        for &kind in pattern {
            if let Some(links) = &self.links {
                match self.system.info(kind).role {
                    Role::Close if links.past_close[position] == NONE => return false,
                    Role::Close => {
                        position = links.past_close[position] as usize;
                        continue;
                    }
                    Role::Open => {}
                    _ => position = links.past_branches[position] as usize,
                }
            }
            if self.kinds.get(position) != Some(&kind) {
                return false;
            }
            slots.extend(self.parameters(position));
            position += 1;
        }
        true
    }
}

impl Links {
    fn new(system: &System, kinds: &[Kind]) -> Self {
        let count = kinds.len();
        let mut saved = Vec::new();
        let mut before = Vec::with_capacity(count + 1);
        let mut last = NONE;
        for (index, &kind) in kinds.iter().enumerate() {
            before.push(last);
            match system.info(kind).role {
                Role::Open => saved.push(last),
                Role::Close => last = saved.pop().unwrap_or(NONE),
                _ => last = index as u32,
            }
        }
        before.push(last);

        saved.clear();
        let mut past_branches: Vec<u32> = (0..=count as u32).collect();
        let mut past_close = vec![NONE; count + 1];
        let mut close = NONE;
        for (index, &kind) in kinds.iter().enumerate().rev() {
            match system.info(kind).role {
                Role::Close => saved.push(std::mem::replace(&mut close, index as u32 + 1)),
                Role::Open => {
                    past_branches[index] = past_branches[(close as usize).min(count)];
                    close = saved.pop().unwrap_or(NONE);
                }
                _ => {}
            }
            past_close[index] = close;
        }
        Self { before, past_branches, past_close }
    }
}
