//! A sentence pair as a person sees and corrects it. Once stored, it stands in place of Reibun's own analysis.

use serde::{Deserialize, Serialize};

use reibun_text::conllu::{Block, ConlluError};
use reibun_text::language::Profile;

use super::{Link, Reason};
use crate::syntax::tree::{self, Token};

#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub struct Sheet {
    pub trees: [Block; 2],
    /// Between the trees' words.
    pub links: Vec<Link>,
    /// Whether a person has made or accepted the links. Otherwise the aligner finds them anew.
    pub has_own_links: bool,
}

/// A sheet's trees over the text of its pair.
pub struct Placement {
    pub tokens: [Vec<Token>; 2],
    /// The token of each word: the words of a multiword token have one.
    pub token_of: [Vec<usize>; 2],
    pub own_links: Option<Vec<Link>>,
}

impl Link {
    /// One that a person made.
    pub fn corrected([source, target]: [usize; 2], is_sure: bool) -> Self {
        let (percent, reason) = if is_sure { (100, Reason::Corrected) } else { (50, Reason::Possible) };
        Self { source: source as u16, target: target as u16, percent, reason }
    }

    pub fn words(self) -> [usize; 2] {
        [self.source(), self.target()]
    }

    pub fn is_sure(self) -> bool {
        self.reason != Reason::Possible
    }

    pub fn between(self, [source, target]: [usize; 2]) -> Self {
        Self { source: source as u16, target: target as u16, ..self }
    }
}

fn tidy(links: &mut Vec<Link>) {
    links.sort_by_key(|link| (link.words(), !link.is_sure()));
    links.dedup_by_key(|link| link.words());
}

impl Sheet {
    /// Whether there is a link, and if so whether it is sure.
    pub fn link(&self, words: [usize; 2]) -> Option<bool> {
        self.links.iter().find(|link| link.words() == words).map(|link| link.is_sure())
    }

    pub fn set_link(&mut self, words: [usize; 2], is_sure: Option<bool>) {
        self.links.retain(|link| link.words() != words);
        self.links.extend(is_sure.map(|is_sure| Link::corrected(words, is_sure)));
        tidy(&mut self.links);
        self.has_own_links = true;
    }

    /// Both parts keep the word's links.
    pub fn split(&mut self, side: usize, word: usize, byte: usize) -> Result<(), ConlluError> {
        self.trees[side].split(word, byte)?;
        self.move_links(side, |at| at + usize::from(at > word)..=at + usize::from(at >= word));
        Ok(())
    }

    pub fn join(&mut self, side: usize, word: usize) -> Result<(), ConlluError> {
        self.trees[side].join(word)?;
        self.move_links(side, |at| at - usize::from(at > word)..=at - usize::from(at > word));
        Ok(())
    }

    fn move_links(&mut self, side: usize, places: impl Fn(usize) -> std::ops::RangeInclusive<usize>) {
        let moved = |link: &Link| {
            let link = *link;
            places(link.words()[side])
                .map(move |at| link.between(if side == 0 { [at, link.target()] } else { [link.source(), at] }))
        };
        self.links = self.links.iter().flat_map(moved).collect();
        tidy(&mut self.links);
    }

    /// Lays the sheets of a pair over its texts, one after the other. Nothing for one that does not fit.
    pub fn place_all(sheets: &[Self], texts: [&str; 2], profiles: [&Profile; 2]) -> Vec<Option<Placement>> {
        let mut starts = [0; 2];
        let place = |sheet: &Self| {
            let [source, target] = [0, 1].map(|side| {
                Some(tree::from_conllu(&sheet.trees[side].over(texts[side], starts[side])?, profiles[side]))
            });
            let ((source, of_source), (target, of_target)) = (source?, target?);
            starts = [source.last()?.bytes().end, target.last()?.bytes().end];
            let between_tokens =
                |link: &Link| Some(link.between([*of_source.get(link.source())?, *of_target.get(link.target())?]));
            let mut links: Vec<Link> = sheet.links.iter().filter_map(between_tokens).collect();
            tidy(&mut links);
            Some(Placement {
                tokens: [source, target],
                token_of: [of_source, of_target],
                own_links: sheet.has_own_links.then_some(links),
            })
        };
        sheets.iter().map(place).collect()
    }
}
