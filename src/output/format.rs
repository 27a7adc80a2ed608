//! The kinds of file that can be written.

/// A kind of output file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Scalable Vector Graphics.
    Svg,
    /// An anti-aliased image.
    Png,
    /// One vector page at its true size.
    Pdf,
    /// The figure's coordinates, or its escape counts.
    Csv,
    /// An animation of at most 256 colours a frame.
    Gif,
    /// An animated PNG.
    Apng,
}

impl Format {
    /// The usual ending of a file's name, in lower case and without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
            Self::Csv => "csv",
            Self::Gif => "gif",
            Self::Apng => "apng",
        }
    }

    /// The format of files with this ending, in any case and without the dot.
    pub fn from_extension(extension: &str) -> Option<Self> {
        [Self::Svg, Self::Png, Self::Pdf, Self::Csv, Self::Gif, Self::Apng]
            .into_iter()
            .find(|format| format.extension().eq_ignore_ascii_case(extension))
    }
}
