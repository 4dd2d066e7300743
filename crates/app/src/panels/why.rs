//! The explanation of the chosen proposal: each piece with content, its example and its score.

use eframe::egui::{Align, CollapsingHeader, Frame, Label, Layout, Margin, RichText, Ui};

use reibun_project::document::Segment;
use reibun_project::types::translating::{Kind, Origin, Piece, excerpt};

use super::highlight::Highlight;
use super::tracing::{describe, has_colour, show_flags};
use crate::desk::help::Help;
use crate::request::Request;
use crate::theme::{self, MEDIUM, RADIUS, SMALL, colours};
use crate::widgets::{Mark, Marked, hint};

pub(crate) fn show(ui: &mut Ui, segment: Option<&Segment>, help: &Help, highlight: &mut Highlight) -> Option<Request> {
    let (Some(proposal), Some(segment)) = (help.chosen_proposal(), segment) else {
        hint(ui, "When there is a proposal, this shows where each of its words came from.");
        return None;
    };
    let number = help.chosen + 1;
    match proposal.kind {
        Kind::Draft => hint(ui, format!("Proposal {number} is the draft as it came.")),
        Kind::Mended => hint(ui, format!("Proposal {number} is the draft with these changes.")),
        _ => hint(ui, format!("Proposal {number}: its examples score {:.1} in all.", proposal.score()))
            .on_hover_text("The size of each example's matching part, plus the similarity of its surroundings"),
    };
    show_flags(ui, proposal, segment.source());
    let (mut content, small): (Vec<_>, Vec<_>) =
        proposal.pieces.iter().enumerate().partition(|(_, piece)| has_content(piece, segment.source()));
    content.sort_by_key(|(_, piece)| (!has_colour(proposal, piece), piece.target.is_empty()));
    let request = show_pieces(ui, &content, segment, help, highlight);
    if small.is_empty() {
        return request;
    }
    let small_words = CollapsingHeader::new(format!("Small words and marks ({})", small.len())).id_salt("small words");
    small_words.show(ui, |ui| show_pieces(ui, &small, segment, help, highlight)).body_returned.flatten().or(request)
}

/// The size of an example's part counts its content words.
fn has_content(piece: &Piece, source: &str) -> bool {
    let has_words = excerpt(source, &piece.source).contains(char::is_alphanumeric);
    match piece.origin {
        Origin::Example => piece.size > 0,
        Origin::Induced => has_words && !piece.target.is_empty(),
        Origin::Copied => has_words,
        _ => true,
    }
}

/// `pieces` are of the chosen proposal, each with its number.
fn show_pieces(
    ui: &mut Ui,
    pieces: &[(usize, &Piece)],
    segment: &Segment,
    help: &Help,
    highlight: &mut Highlight,
) -> Option<Request> {
    let (rank, proposal, colours, mut request) = (help.chosen, help.chosen_proposal()?, colours(ui), None);
    for &(number, piece) in pieces {
        let is_lit = highlight.lit == Some((rank, number));
        let texts = [excerpt(segment.source(), &piece.source), excerpt(&proposal.text, &piece.target)];
        let frame = Frame::new()
            .corner_radius(RADIUS)
            .inner_margin(Margin { left: MEDIUM as i8 + 2, ..Margin::same(SMALL as i8) });
        let content = |ui: &mut Ui| {
            ui.set_width(ui.available_width());
            (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (1.0, 14.0);
            let line = match &texts {
                [source, target] if source.is_empty() => target.clone(),
                [source, target] if target.is_empty() => format!("{source}  =  (needs no word)"),
                [source, target] => format!("{source}  =  {target}"),
            };
            ui.add(Label::new(line).wrap());
            if let Some(old) = piece.alternatives.first().filter(|_| proposal.kind == Kind::Mended) {
                ui.add(Label::new(RichText::new(format!("The draft had “{old}”.")).small().weak()).wrap());
            }
            ui.horizontal(|ui| {
                let colour = if piece.origin.is_guess() || piece.origin == Origin::Untranslated {
                    colours.warning
                } else {
                    colours.faint
                };
                ui.label(RichText::new(describe(piece.origin, help.provider.as_deref())).small().color(colour));
                let Some(example) = piece.example.as_ref().filter(|_| !proposal.is_drafted()) else { return };
                let score = format!(
                    "score {:.1} = size {} + outside {:.1}",
                    piece.score(),
                    piece.size,
                    piece.outside_similarity
                );
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    if ui
                        .link(RichText::new("Edit…").small())
                        .accessible_name(format!("Edit the example of piece {}", number + 1))
                        .clicked()
                    {
                        request = Some(Request::EditExample(example.clone()));
                    }
                    ui.add(Label::new(RichText::new(score).small().weak()).truncate());
                });
            });
            piece
                .rule
                .iter()
                .for_each(|rule| _ = ui.add(Label::new(RichText::new(format!("Rule: {rule}")).small().weak()).wrap()));
            for (side, text) in piece.example.iter().flat_map(|example| [&example.source, &example.target]).enumerate()
            {
                Marked::minor(ui, text)
                    .mark(piece.in_example[side].clone(), Mark::Tint(theme::piece_tint(number, false)))
                    .show(ui);
            }
        };
        let rect = if is_lit { frame.fill(colours.current) } else { frame }.show(ui, content).response.rect;
        ui.painter().rect_filled(
            rect.with_max_x(rect.left() + SMALL).shrink2([0.0, SMALL].into()),
            2.0,
            if has_colour(proposal, piece) { theme::piece_colour(number) } else { colours.line },
        );
        if ui.rect_contains_pointer(rect) {
            highlight.point_at((rank, number));
        } else if is_lit && !ui.rect_contains_pointer(ui.clip_rect()) {
            ui.scroll_to_rect(rect, None);
        }
    }
    request
}
