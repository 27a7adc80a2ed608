//! A page cut into blocks of 8 by 8 pixels, of which only those that are drawn on exist.

/// The side of a block, in pixels.
pub(super) const SIDE: usize = 8;

pub(super) struct Blocks<T> {
    pub across: usize,
    /// For each place, row by row: 0, or one more than the block's index.
    slots: Vec<u32>,
    blocks: Vec<T>,
    places: Vec<u32>,
}

impl<T> Blocks<T> {
    pub fn new([columns, rows]: [u32; 2]) -> Self {
        let across = (columns as usize).div_ceil(SIDE);
        Self { across, slots: vec![0; across * (rows as usize).div_ceil(SIDE)], blocks: Vec::new(), places: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub fn at(&mut self, place: usize, blank: impl FnOnce() -> T) -> &mut T {
        if self.slots[place] == 0 {
            self.add(place, blank);
        }
        &mut self.blocks[self.slots[place] as usize - 1]
    }

    #[cold]
    #[inline(never)]
    fn add(&mut self, place: usize, blank: impl FnOnce() -> T) {
        self.blocks.push(blank());
        self.places.push(place as u32);
        self.slots[place] = self.blocks.len() as u32;
    }

    /// The blocks that a row of pixels passes through, each with its first column.
    pub fn along(&self, row: usize) -> impl Iterator<Item = (usize, &T)> {
        let slots = self.slots[row / SIDE * self.across..][..self.across].iter().enumerate();
        slots.filter(|&(_, &slot)| slot != 0).map(|(index, &slot)| (index * SIDE, &self.blocks[slot as usize - 1]))
    }

    /// Hands over every block with its place, and forgets it.
    pub fn drain(&mut self, mut each: impl FnMut(usize, &T)) {
        for (&place, block) in self.places.iter().zip(&self.blocks) {
            self.slots[place as usize] = 0;
            each(place as usize, block);
        }
        self.places.clear();
        self.blocks.clear();
    }
}
