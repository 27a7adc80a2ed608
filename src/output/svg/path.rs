//! Path data in whole lattice steps. Positions are rounded and then subtracted, so that nothing drifts.

use crate::output::digits::{LatticePoint, push_number};

#[derive(Default)]
pub(in crate::output) struct PathData {
    text: Vec<u8>,
    at: LatticePoint,
    start: LatticePoint,
    /// The command that more numbers would repeat.
    command: u8,
}

impl PathData {
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn at(&self) -> LatticePoint {
        self.at
    }

    /// Hands over the text, and starts again.
    pub fn drain_into(&mut self, file: &mut Vec<u8>) {
        file.append(&mut self.text);
        (self.at, self.command) = ([0, 0], 0);
    }

    /// Whether a line has left this node or ended at it, so that the next can simply go on.
    pub fn rests_at(&self, node: LatticePoint) -> bool {
        self.at == node && !matches!(self.command, 0 | b'z')
    }

    pub fn move_to(&mut self, node: LatticePoint) {
        self.text.push(b'm');
        self.step(node, true);
        // Further pairs after a move are lines.
        (self.start, self.command) = (node, b'l');
    }

    #[inline(always)]
    fn step(&mut self, node: LatticePoint, first: bool) {
        push_number(&mut self.text, node[0].wrapping_sub(self.at[0]), first);
        push_number(&mut self.text, node[1].wrapping_sub(self.at[1]), false);
        self.at = node;
    }

    /// Returns whether the letter had to be written.
    #[inline(always)]
    fn command(&mut self, letter: u8) -> bool {
        let changes = self.command != letter;
        if changes {
            self.text.push(letter);
            self.command = letter;
        }
        changes
    }

    /// A step that rounds to nothing is left out.
    #[inline(always)]
    pub fn line_to(&mut self, node: LatticePoint) {
        let (across, down) = (node[0].wrapping_sub(self.at[0]), node[1].wrapping_sub(self.at[1]));
        if across != 0 && down != 0 {
            let first = self.command(b'l');
            self.step(node, first);
        } else if node != self.at {
            let first = self.command(if down == 0 { b'h' } else { b'v' });
            push_number(&mut self.text, across | down, first);
            self.at = node;
        }
    }

    /// A line of no length, which round ends make a dot.
    pub fn dot(&mut self) {
        self.text.extend(b"h0");
        self.command = b'h';
    }

    /// At most half a circle.
    pub fn arc_to(&mut self, node: LatticePoint, radius: i32, clockwise: bool) {
        if node != self.at {
            let first = self.command(b'a');
            for (index, number) in [radius, radius, 0, 0, clockwise.into()].into_iter().enumerate() {
                push_number(&mut self.text, number, first && index == 0);
            }
            self.step(node, false);
        }
    }

    pub fn close(&mut self) {
        self.command(b'z');
        self.at = self.start;
    }

    pub fn polygon(&mut self, mut nodes: impl Iterator<Item = LatticePoint>) {
        if let Some(first) = nodes.next() {
            self.move_to(first);
            nodes.for_each(|node| self.line_to(node));
            self.close();
        }
    }
}
