//! Writing a figure as SVG, PNG or TikZ.

mod lettering;
mod png;
mod svg;
mod tikz;

use std::path::Path;

use reibun_text::error::{Error, InFile, Result};
use reibun_text::figure::{Figure, Ink};
use reibun_text::files;

use crate::FormatError;

/// In the format that the name asks for.
pub fn write(figure: &Figure, path: &Path) -> Result<()> {
    match files::extension(path).as_str() {
        "svg" => files::write_text(path, &svg::write(figure)),
        "tex" | "tikz" => files::write_text(path, &tikz::write(figure)),
        "png" => files::write_atomically(path, &png::draw(figure).into_png().in_file(path)?),
        _ => Err(Error::file(path, FormatError::FigureEnding)),
    }
}

fn rgb(ink: Ink) -> u32 {
    match ink {
        Ink::Text => 0x000000,
        Ink::Faint => 0x555555,
        Ink::Grid => 0xBBBBBB,
        Ink::Link => 0x0B63B0,
        Ink::Corrected => 0x007A5A,
        Ink::Rejected => 0xC03A00,
    }
}

fn hex(ink: Ink) -> String {
    format!("{:06X}", rgb(ink))
}
