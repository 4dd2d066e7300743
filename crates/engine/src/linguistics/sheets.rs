//! A pair's trees and links in the form that a person corrects.

use reibun_language::align::sheet::Sheet;
use reibun_language::syntax::tree;
use reibun_memory::analysis;
use reibun_memory::examples::Example;
use reibun_memory::pairs::Pair;
use reibun_text::conllu::Block;
use reibun_text::vocabulary::Vocabulary;

use crate::translate::{Corpus, Linker};

/// A pair's sentences as a person left them, or else as Reibun analyses them. It need not be in the memory.
pub fn sheets_of(corpus: Corpus, linker: Linker, pair: &Pair) -> Vec<Sheet> {
    let texts = [pair.source.as_str(), &pair.target];
    let mut sheets = pair.sheets.clone().map_or_else(Vec::new, Vec::from);
    if sheets.is_empty() {
        for tokens in analysis::parse(texts, linker.analysers) {
            let trees = [0, 1].map(|side| Block::new(&tree::to_conllu(texts[side], &tokens[side])));
            sheets.push(Sheet { trees, links: Vec::new(), has_own_links: false });
        }
    }
    link(linker, &mut sheets, texts, corpus.examples.of_pair(pair.id));
    sheets
}

/// Finds the links of the sheets that have none of their own.
pub fn relink(linker: Linker, sheets: &mut [Sheet], texts: [&str; 2]) {
    link(linker, sheets, texts, &[]);
}

/// `known` has the same sentences as the memory holds them, whose links serve while their words are the same.
fn link(linker: Linker, sheets: &mut [Sheet], texts: [&str; 2], known: &[Example]) {
    let mut vocabulary = Vocabulary::over(linker.vocabulary);
    let placements = Sheet::place_all(sheets, texts, linker.profiles());
    for (at, (sheet, placement)) in sheets.iter_mut().zip(placements).enumerate() {
        let Some(placement) = placement else { continue };
        if sheet.has_own_links || !analysis::fits(&placement.tokens) {
            continue;
        }
        let mut pair = analysis::intern(&placement.tokens, &mut vocabulary);
        match known.get(at) {
            Some(known) if known.source.len() == pair.source.len() && known.target.len() == pair.target.len() => {
                pair.links = known.links.clone();
            }
            _ => linker.link(std::slice::from_mut(&mut pair), &vocabulary),
        }
        let word = |side: usize, token: usize| placement.token_of[side].partition_point(|&other| other < token);
        sheet.links =
            pair.links.iter().map(|link| link.between([word(0, link.source()), word(1, link.target())])).collect();
    }
}
