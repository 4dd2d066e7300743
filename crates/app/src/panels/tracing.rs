//! How a proposal shows where its words came from, and what to check in it.

use std::ops::Range;

use eframe::egui::{Color32, Label, RichText, Ui};

use reibun_project::types::translating::{Concern, Flag, Kind, Origin, Piece, Proposal, excerpt};
use reibun_text::tags;

use crate::theme::{self, colours};
use crate::widgets::{Mark, Marked};

/// `provider` is that of the segment's draft, as far as it is known.
pub(super) fn describe(origin: Origin, provider: Option<&str>) -> String {
    let words = match origin {
        Origin::Example => "from an example",
        Origin::Kept => "kept from a near match",
        Origin::Inflected => "from another inflection",
        Origin::Synonym => "from a synonym",
        Origin::Compound => "from the word's parts",
        Origin::Term => "your term",
        Origin::Dictionary => "from the dictionary",
        Origin::Induced => "from what the memory has taught",
        Origin::Draft => "from the machine's draft",
        Origin::Correction => "as you corrected it before",
        Origin::Typography => "as this project always writes it",
        Origin::Transliterated => "transliterated",
        Origin::Copied => "copied",
        Origin::Untranslated => "not translated: the memory lacks it",
    };
    match provider {
        Some(provider) if origin == Origin::Draft => format!("{words} ({provider})"),
        _ => words.to_owned(),
    }
}

/// The draft's own words have no colour, so that what was mended stands out.
pub(super) fn has_colour(proposal: &Proposal, piece: &Piece) -> bool {
    !(proposal.is_drafted() && matches!(piece.origin, Origin::Draft | Origin::Copied))
}

fn flag_colour(ui: &Ui, flag: &Flag) -> Color32 {
    if flag.concern().is_warning() { colours(ui).bad } else { colours(ui).warning }
}

/// Marks the doubtful words of a proposal's text.
pub(super) fn mark_flags<'a>(ui: &Ui, mut text: Marked<'a>, flags: &[Flag]) -> Marked<'a> {
    // The gravest is marked last, and so prevails.
    for flag in flags.iter().rev() {
        let colour = if flag.concern() == Concern::Unknown { colours(ui).bad } else { flag_colour(ui, flag) };
        text = text.mark(flag.target.clone(), Mark::Alert(colour));
    }
    text
}

/// Marks the words of the source that a proposal has lost.
pub(super) fn mark_losses<'a>(ui: &Ui, mut source: Marked<'a>, flags: &[Flag]) -> Marked<'a> {
    for flag in flags.iter().rev().filter(|flag| flag.concern() == Concern::Omitted || flag.concern().is_warning()) {
        source = source.mark(flag.source.clone(), Mark::Alert(flag_colour(ui, flag)));
    }
    source
}

pub(super) fn show_flag(ui: &mut Ui, flag: &Flag) {
    let sign = if flag.concern().is_warning() { "⚠ " } else { "" };
    ui.add(
        Label::new(RichText::new([sign, &flag.warning.to_string()].concat()).small().color(flag_colour(ui, flag)))
            .wrap(),
    );
}

/// A line for each flag, but one for all the words that the examples did not translate.
pub(super) fn show_flags(ui: &mut Ui, proposal: &Proposal, source: &str) {
    // What a draft lacks is a guess, which its message explains.
    let is_gap = |flag: &&Flag| matches!(flag.concern(), Concern::Omitted | Concern::Unknown) && !proposal.is_drafted();
    let (gaps, mut others): (Vec<&Flag>, Vec<&Flag>) = proposal.flags.iter().partition(is_gap);
    others.dedup_by_key(|flag| flag.warning.to_string());
    others.into_iter().for_each(|flag| show_flag(ui, flag));
    let sentence = |(concern, opening): (Concern, &str)| {
        let mut words: Vec<String> = Vec::new();
        for text in gaps.iter().filter(|flag| flag.concern() == concern).map(|flag| excerpt(source, &flag.source)) {
            let text = tags::plain(&text).into_owned();
            words.extend((!words.contains(&text)).then_some(text));
        }
        (!words.is_empty()).then(|| format!("{opening}: {}.", words.join(", ")))
    };
    let line: Vec<String> = [(Concern::Unknown, "Not translated"), (Concern::Omitted, "Left out")]
        .into_iter()
        .filter_map(sentence)
        .collect();
    if !line.is_empty() {
        ui.add(Label::new(RichText::new(line.join(" ")).small().color(colours(ui).warning)).wrap());
    }
}

/// Plain but for what deserves a second look: guesses, and the words that a repair or a mending put in.
pub(super) fn marked_text<'a>(ui: &Ui, proposal: &'a Proposal, shows_pieces: bool, lit: Option<usize>) -> Marked<'a> {
    let (colours, mut text) = (colours(ui), Marked::new(ui, &proposal.text));
    for (number, piece) in proposal.pieces.iter().enumerate() {
        let has_colour = has_colour(proposal, piece);
        if (shows_pieces && has_colour && proposal.pieces.len() > 1) || lit == Some(number) {
            text = text.mark(piece.target.clone(), Mark::Tint(theme::piece_tint(number, lit == Some(number))));
        }
        let mark = match piece.origin {
            Origin::Untranslated => Mark::Alert(colours.bad),
            origin if origin.is_guess() => Mark::Underline(colours.warning),
            origin if origin != Origin::Kept && proposal.kind == Kind::Repaired => Mark::Underline(colours.accent),
            _ if has_colour && proposal.kind == Kind::Mended => Mark::Underline(colours.accent),
            _ => continue,
        };
        text = text.mark(piece.target.clone(), mark);
    }
    mark_flags(ui, text, &proposal.flags)
}

/// For the pointer on this byte of a proposal's text.
pub(super) fn show_trace(ui: &mut Ui, proposal: &Proposal, byte: usize, provider: Option<&str>) {
    let is_there = |ranges: &[Range<usize>]| ranges.iter().any(|bytes| bytes.contains(&byte));
    let origin = proposal.pieces.iter().find(|piece| is_there(&piece.target)).map_or(Origin::Draft, |own| own.origin);
    ui.label(describe(origin, provider));
    for flag in proposal.flags.iter().filter(|flag| is_there(&flag.target)) {
        show_flag(ui, flag);
    }
}
