//! Han characters in the shapes of the project's language. Japanese, Chinese and Korean share their code points and
//! draw many differently, and left alone, the system takes the shapes of its own language.

use eframe::egui::{Context, FontData};
use fontique::{Collection, CollectionOptions, FallbackKey, QueryStatus, Script, SourceCache};

use reibun_text::language::Language;

use super::theme;

/// A character that the fonts of all three have.
const HAN: char = '直';

/// The system's font for a locale's Han characters. egui's own search asks for the default sans-serif first, which on
/// Linux has one language's shapes for all.
fn system_font(locale: &str) -> Option<FontData> {
    let key = FallbackKey::new(Script::from_bytes(*b"Hani"), Some(&fontique::Language::parse(locale).ok()?));
    let (mut fonts, mut files) = (Collection::new(CollectionOptions::default()), SourceCache::default());
    // A query's own fallbacks would first settle simplified Chinese, the default, with no regard to the locale.
    let families: Vec<_> = fonts.fallback_families(key).collect();
    let (mut query, mut found) = (fonts.query(&mut files), None);
    query.set_families(families);
    query.matches_with(|font| {
        if font.charmap().and_then(|characters| characters.map(HAN)).is_none() {
            return QueryStatus::Continue;
        }
        found = Some(FontData::from_blob(font.blob.clone().into_raw_parts().0, font.index));
        QueryStatus::Stop
    });
    found
}

/// Where both languages have Han characters, the target's shapes are taken, since that is the text to be judged.
fn locale([source, target]: &[Language; 2]) -> Option<&'static str> {
    target.profile().han_locale.or(source.profile().han_locale)
}

#[derive(Default)]
pub(crate) struct HanFonts(Option<&'static str>);

impl HanFonts {
    pub(crate) fn follow(&mut self, context: &Context, languages: &[Language; 2]) {
        if let Some(wanted) = locale(languages).filter(|&wanted| self.0 != Some(wanted)) {
            self.0 = Some(wanted);
            context.set_fonts(theme::fonts(system_font(wanted)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use reibun_testing::language;

    #[test]
    fn the_target_decides_before_the_source() {
        let pairs = [["en", "zh-CN"], ["zh-Hant", "en"], ["zh", "ja"], ["en", "de"]];
        assert_eq!(pairs.map(|tags| locale(&tags.map(language))), [Some("zh-CN"), Some("zh-TW"), Some("ja"), None]);
    }
}
