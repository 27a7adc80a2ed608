//! Pixels in an SVG, as embedded PNG files.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::Svg;
use super::document::{LONGEST_ATTRIBUTE, element};
use crate::diagnostic::Result;
use crate::geometry::{Bounds, Px};
use crate::output::canvas::Image;
use crate::output::png;
use crate::output::raster::Picture;

/// A pixel takes at most 4 bytes, and a third more as text.
const IMAGE_PIXELS: usize = LONGEST_ATTRIBUTE / 6;

impl Svg<'_> {
    /// Embeds an image as PNG, in strips if it is too long for one attribute.
    pub(super) fn embed(&mut self, image: Image, place: Bounds<Px>) -> Result<()> {
        let picture = Picture::of_image(image);
        let data = self.data_address(&picture)?;
        let [columns, rows] = picture.size().map(|count| count as usize);
        if data.len() <= LONGEST_ATTRIBUTE {
            return self.place_image(data, place);
        }
        let strip_rows = (IMAGE_PIXELS / columns).max(2) - 1;
        for top in (0..rows).step_by(strip_rows) {
            // Opaque strips overlap by a row, to show no seam.
            let bottom = rows.min(top + strip_rows + usize::from(picture.is_opaque()));
            let mut pixels = vec![[0; 4]; columns * (bottom - top)];
            pixels.chunks_exact_mut(columns).zip(top..).for_each(|(line, row)| picture.read(row, line));
            let strip = Picture::of_image(Image { columns: columns as u32, rows: (bottom - top) as u32, pixels });
            let y = |row: usize| place.min.y + place.height() * row as f64 / rows as f64;
            self.place_image(self.data_address(&strip)?, Bounds::new(place.min.x, y(top), place.max.x, y(bottom)))?;
        }
        Ok(())
    }

    fn data_address(&self, picture: &Picture) -> Result<String> {
        let mut file = Vec::new();
        png::write(picture, &png::Metadata::default(), &mut file, self.job)?;
        let mut address = "data:image/png;base64,".to_owned();
        BASE64_STANDARD.encode_string(file, &mut address);
        Ok(address)
    }

    fn place_image(&mut self, address: String, place: Bounds<Px>) -> Result<()> {
        let ([left, top], [right, bottom]) = (self.lattice.node(place.min), self.lattice.node(place.max));
        self.batches.document.add(&element(
            "image",
            [
                ("x", left.to_string()),
                ("y", top.to_string()),
                ("width", (right - left).to_string()),
                ("height", (bottom - top).to_string()),
                ("preserveAspectRatio", "none".into()),
                ("xmlns:xlink", "http://www.w3.org/1999/xlink".into()),
                ("xlink:href", address),
            ],
        ))
    }
}
