//! A label as glyphs: of Noto Sans, and of the machine's fonts for the scripts which that lacks.

use std::collections::HashMap;
use std::sync::Arc;

use fontique::{Blob, Collection, CollectionOptions, QueryStatus, Script, SourceCache};
use harfrust::{Direction, FontRef, ShaperData, UnicodeBuffer};
use vello_cpu::Glyph;
use vello_cpu::peniko::FontData;

#[derive(Default)]
pub(super) struct Line {
    pub(super) runs: Vec<(FontData, Vec<Glyph>)>,
    pub(super) width: f32,
}

pub(super) struct Fonts {
    usual: FontData,
    collection: Collection,
    files: SourceCache,
    chosen: HashMap<char, FontData>,
}

fn buffer(text: &str) -> UnicodeBuffer {
    let mut buffer = UnicodeBuffer::new();
    buffer.push_str(text);
    buffer.guess_segment_properties();
    buffer
}

impl Fonts {
    pub(super) fn new() -> Self {
        let mut collection = Collection::new(CollectionOptions::default());
        let usual = Blob::new(Arc::new(notosans::REGULAR_TTF));
        let families = collection.register_fonts(usual.clone(), None).into_iter().map(|(family, _)| family);
        collection.set_generic_families(fontique::GenericFamily::SansSerif, families);
        Self { usual: FontData::new(usual, 0), collection, files: SourceCache::default(), chosen: HashMap::new() }
    }

    fn font_for(&mut self, c: char) -> FontData {
        let find = || {
            let script = buffer(c.encode_utf8(&mut [0; 4])).script().tag().to_be_bytes();
            let (mut query, mut found) = (self.collection.query(&mut self.files), self.usual.clone());
            query.set_families([fontique::GenericFamily::SansSerif]);
            // The marks that belong to no script, and that Noto Sans lacks, are mostly East Asian.
            query.set_fallbacks(Script::from_bytes(if &script == b"Zzzz" { *b"Hani" } else { script }));
            query.matches_with(|font| match font.charmap().and_then(|characters| characters.map(c)) {
                Some(1..) => {
                    found = FontData::new(font.blob.clone(), font.index);
                    QueryStatus::Stop
                }
                _ => QueryStatus::Continue,
            });
            found
        };
        self.chosen.entry(c).or_insert_with(find).clone()
    }

    /// The first letter tells the direction in which the runs follow each other.
    pub(super) fn shape(&mut self, text: &str, size: f32) -> Line {
        let mut runs: Vec<(FontData, String)> = Vec::new();
        for c in text.chars() {
            let font = self.font_for(c);
            match runs.last_mut().filter(|(own, _)| *own == font) {
                Some((_, run)) => run.push(c),
                None => runs.push((font, c.into())),
            }
        }
        if buffer(text).direction() == Direction::RightToLeft {
            runs.reverse();
        }
        let mut line = Line::default();
        for (font, run) in runs {
            let Ok(face) = FontRef::from_index(font.data.data(), font.index) else { continue };
            let data = ShaperData::new(&face);
            let shaper = data.shaper(&face).build();
            let (shaped, scale) = (shaper.shape(buffer(&run), Default::default()), size / shaper.units_per_em() as f32);
            let mut glyphs = Vec::new();
            for (glyph, place) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
                let [x, y, advance] = [place.x_offset, place.y_offset, place.x_advance].map(|own| own as f32 * scale);
                glyphs.push(Glyph { id: glyph.glyph_id, x: line.width + x, y: -y });
                line.width += advance;
            }
            line.runs.push((font.clone(), glyphs));
        }
        line
    }
}
