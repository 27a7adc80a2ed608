//! The palette that Fractint starts with.

use crate::color::{Color, Palette};

const COLORS: usize = 256;

/// The VGA's own: 16 text colours, 16 greys, nine rings of 24 hues, and black. Its channels have 6 bits.
pub(super) fn default_palette() -> Palette {
    const GREYS: [u8; 16] = [0, 5, 8, 11, 14, 17, 20, 24, 28, 32, 36, 40, 45, 50, 56, 63];
    const RINGS: [[u8; 5]; 9] = [
        [0, 16, 31, 47, 63],
        [31, 39, 47, 55, 63],
        [45, 49, 54, 58, 63],
        [0, 7, 14, 21, 28],
        [14, 17, 21, 24, 28],
        [20, 22, 24, 26, 28],
        [0, 4, 8, 12, 16],
        [8, 10, 12, 14, 16],
        [11, 12, 13, 15, 16],
    ];
    const BROWN: u8 = 6;
    let text = (0..16_u8).map(|index| match index {
        BROWN => [42, 21, 0],
        _ => [2, 1, 0].map(|bit| 42 * (index >> bit & 1) + 21 * (index >> 3)),
    });
    // Round a ring each channel rises for 4 steps, stays for 8, falls for 4 and rests, a third of a turn apart.
    let level = |step: usize| step.min(16_usize.saturating_sub(step)).min(4);
    let hues =
        RINGS.iter().flat_map(|ring| (0..24).map(move |hue| [0, 16, 8].map(|lead| ring[level((hue + lead) % 24)])));
    let all = text.chain(GREYS.map(|grey| [grey; 3])).chain(hues).chain(std::iter::repeat([0; 3]));
    let colors = all.take(COLORS).map(|channels| channels.map(|six| six << 2 | six >> 4));
    Palette::new(colors.map(|[r, g, b]| Color::rgb(r, g, b)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_palette_is_the_vgas() {
        let pens = [0, 1, 6, 12, 15, 31, 32, 36, 40, 44, 48, 52, 255].map(|pen| default_palette().pen(pen));
        let known =
            [0, 0xaa, 0xaa5500, 0xff5555, 0xffffff, 0xffffff, 0xff, 0xff00ff, 0xff0000, 0xffff00, 0xff00, 0xffff, 0];
        assert_eq!(pens, known.map(Color::hex));
    }
}
