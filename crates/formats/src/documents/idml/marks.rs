//! The marks of language and direction on translated text.

use std::collections::HashMap;

use reibun_text::TARGET;
use reibun_text::language::Language;

use super::paragraphs::{RANGE_END, is_bound_to_letters};
use crate::documents::pass::{self, Pass};
use crate::documents::runs::writing::{Subtags, Writing};
use crate::xml::Element;

/// InDesign's names for its dictionaries. Those of a region or a script come before their language's.
const DICTIONARIES: &str = "ar=Arabic;bg=Bulgarian;ca=Catalan;cs=Czech;da=Danish;de-CH=de_CH_2006;de=de_DE_2006;\
    el=Greek;en-GB=English: UK;en-CA=English: Canadian;en=English: USA;es=Spanish: Castilian;et=Estonian;fi=Finnish;\
    fr-CA=French: Canadian;fr=French;he=Hebrew;hi=hi_IN;hr=Croatian;hu=Hungarian;it=Italian;ja=Japanese;ko=Korean;\
    lt=Lithuanian;lv=Latvian;nb=Norwegian: Bokmal;nl=Dutch;nn=Norwegian: Nynorsk;pl=Polish;\
    pt-BR=Portuguese: Brazilian;pt=Portuguese;ro=Romanian;ru=Russian;sk=Slovak;sl=Slovenian;sv=Swedish;th=Thai;\
    tr=Turkish;uk=Ukrainian;zh-Hant=Chinese: Traditional;zh-TW=Chinese: Traditional;zh-HK=Chinese: Traditional;\
    zh=Chinese: Simplified";
/// Keeps a language with no dictionary from being hyphenated as the source.
const NO_DICTIONARY: &str = "[No Language]";
/// The World-Ready Paragraph Composer. The usual one does not shape complex scripts.
const WORLD_READY: &str = "HL Composer Optyca";
/// How many styles that are based on one another are searched.
const STYLE_DEPTH: usize = 32;

pub(super) struct Marks<'a> {
    dictionary: String,
    source: Writing,
    target: Writing,
    /// Paragraph styles, by their ids without the kind.
    styles: HashMap<&'a str, &'a Element>,
}

fn dictionary(language: &Language) -> &'static str {
    let Subtags { script, region } = Subtags::of(language);
    let fits = |tag: &str| match tag.split_once('-') {
        Some((primary, subtag)) => primary == language.primary() && [script, region].contains(&Some(subtag)),
        None => tag == language.primary(),
    };
    let mut all = DICTIONARIES.split(';').filter_map(|entry| entry.split_once('='));
    all.find(|(tag, _)| fits(tag)).map_or(NO_DICTIONARY, |(_, name)| name)
}

fn style_id(reference: &str) -> &str {
    reference.strip_prefix("ParagraphStyle/").unwrap_or(reference)
}

impl<'a> Marks<'a> {
    pub(super) fn new(languages: &[Language; 2], styles: Option<&'a Element>) -> Self {
        let [source, target] = languages.each_ref().map(Writing::of);
        let styles = styles.map(|root| root.all_named("ParagraphStyle")).unwrap_or_default();
        let styles = styles.into_iter().filter_map(|style| Some((style_id(style.attribute("Self")?), style))).collect();
        Self { dictionary: format!("$ID/{}", dictionary(&languages[TARGET])), source, target, styles }
    }

    /// The head of a range, for translated text.
    pub(super) fn for_run(&self, head: &str) -> String {
        let marked = pass::edited(&[head, RANGE_END].concat(), |pass, range| {
            pass.set_attribute(range, "AppliedLanguage", &self.dictionary);
            for (name, _) in range.attributes.iter().filter(|(name, _)| is_bound_to_letters(name)) {
                pass.remove_attribute(range, name);
            }
        });
        marked.strip_suffix(RANGE_END).unwrap_or(head).to_owned()
    }

    /// For a story, a table or a range of paragraphs that has translated text.
    pub(super) fn set_for_block(&self, pass: &mut Pass, block: &Element) {
        if block.local_name() == "ParagraphStyleRange" && self.target.is_complex() {
            pass.set_attribute(block, "Composer", WORLD_READY);
        }
        let (direction, [old_side, new_side]) = match [self.source, self.target].map(|own| own == Writing::RightToLeft)
        {
            [false, true] => ("RightToLeftDirection", ["Left", "Right"]),
            [true, false] => ("LeftToRightDirection", ["Right", "Left"]),
            _ => return,
        };
        match (block.local_name(), block.child("StoryPreference")) {
            ("Story", Some(preference)) => pass.set_attribute(preference, "StoryDirection", direction),
            ("Table", _) => pass.set_attribute(block, "TableDirection", direction),
            ("ParagraphStyleRange", _) => {
                pass.set_attribute(block, "ParagraphDirection", direction);
                if let Some(kind) = self.justification(block).strip_prefix(old_side) {
                    pass.set_attribute(block, "Justification", &format!("{new_side}{kind}"));
                }
            }
            _ => {}
        }
    }

    /// Such as `LeftAlign` or `RightJustified`, which name sides of the page whatever the direction.
    fn justification<'b>(&'b self, range: &'b Element) -> &'b str {
        let named = |reference: &str| self.styles.get(style_id(reference)).copied();
        let first = range.attribute("AppliedParagraphStyle").and_then(named);
        let styles = std::iter::successors(first, |style| named(&style.child("Properties")?.child("BasedOn")?.text()));
        let inherited = styles.take(STYLE_DEPTH).find_map(|style| style.attribute("Justification"));
        range.attribute("Justification").or(inherited).unwrap_or("LeftAlign")
    }
}
