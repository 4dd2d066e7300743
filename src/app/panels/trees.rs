//! Both trees side by side, as in the Kyoto paper: one node a row in reading order, indented by depth,
//! the target mirrored, and the links between them.

use std::ops::Range;

use eframe::egui::{Align, Layout, ScrollArea, Sense, Ui};

use super::highlight::Highlight;
use super::tracing::has_colour;
use crate::app::canvas::{self, Canvas};
use crate::app::commands::Command;
use crate::app::desk::help::Help;
use crate::app::desk::memory::Overview;
use crate::app::request::Request;
use crate::app::theme::{self, colours};
use crate::app::widgets::hint;
use crate::linguistics::drawing::{self, Spot, Stage};
use crate::linguistics::trees::Trees;
use crate::project::document::Segment;
use crate::translate::proposal::Proposal;

pub(in crate::app) struct TreesPanel<'a> {
    pub(in crate::app) segment: Option<&'a Segment>,
    pub(in crate::app) help: &'a Help,
    pub(in crate::app) overview: Option<&'a Overview>,
    /// Whether they show the chosen proposal although a translation is typed.
    pub(in crate::app) shows_proposal: bool,
    pub(in crate::app) highlight: &'a mut Highlight,
}

impl TreesPanel<'_> {
    pub(in crate::app) fn show(mut self, ui: &mut Ui) -> Option<Request> {
        let request = ui.horizontal(|ui| self.show_header(ui)).inner;
        ScrollArea::both().id_salt("trees").auto_shrink(false).show(ui, |ui| self.show_trees(ui));
        request
    }

    fn show_header(&mut self, ui: &mut Ui) -> Option<Request> {
        for (language, has_parser) in self.overview.iter().flat_map(|own| own.languages.iter().zip(own.has_parser)) {
            if !has_parser {
                let text = format!("{} has no parser: its tree is a plain chain.", language.name());
                ui.colored_label(colours(ui).warning, text);
            }
        }
        let typed = self.segment.map_or("", |segment| segment.work.target.trim());
        let differs = !typed.is_empty() && self.help.chosen_proposal().is_some_and(|chosen| chosen.text != typed);
        let mut request = None;
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if self.segment.is_some() && ui.link("Open…").accessible_name("Open in the alignment view").clicked() {
                request = Some(Request::Command(Command::Align));
            }
            if differs {
                for (value, name) in [(true, "Proposal"), (false, "Your translation")] {
                    if ui.selectable_value(&mut self.shows_proposal, value, name).changed() {
                        request = Some(Request::ShowProposalInTrees(value));
                    }
                }
            }
        });
        request
    }

    fn show_trees(&mut self, ui: &mut Ui) {
        let help = self.help;
        let Some((translation, trees)) = &help.trees else {
            if self.segment.is_none() {
                hint(ui, "The trees of the current segment and its translation will appear here.");
            }
            return;
        };
        let proposal = help.chosen_proposal().filter(|chosen| chosen.text == *translation);
        let lit = self.highlight.lit.and_then(|(rank, piece)| {
            let source = &help.proposals.get(rank)?.pieces.get(piece)?.source;
            Some((rank == help.chosen && proposal.is_some(), source, piece))
        });
        if let Some(piece) = draw(ui, trees, proposal, lit) {
            self.highlight.point_at((help.chosen, piece));
        }
    }
}

/// `lit` tells whether the lit piece is of the proposal shown, its source bytes, and its number.
/// Returns the piece of the node under the pointer.
fn draw(
    ui: &mut Ui,
    trees: &Trees,
    proposal: Option<&Proposal>,
    lit: Option<(bool, &Vec<Range<usize>>, usize)>,
) -> Option<usize> {
    let drawing = drawing::nodes(trees, &[], Stage::Parents);
    let canvas = Canvas::new(ui, &drawing, 1.0, Sense::hover());
    let node_at = |spot: Spot| if let Spot::Node(side, row) = spot { Some((side, row)) } else { None };
    let is_in = |(side, row): (usize, usize), ranges: &[Range<usize>]| {
        trees.nodes[side][row].bytes.as_ref().is_some_and(|own| ranges.iter().any(|bytes| bytes.contains(&own.start)))
    };
    let piece_of = |node: (usize, usize)| {
        proposal?.pieces.iter().position(|piece| is_in(node, [&piece.source, &piece.target][node.0]))
    };
    let fill = |spot: Spot| {
        let (node, piece) = node_at(spot).map(|node| (node, piece_of(node)))?;
        let lit = lit.filter(
            |&(is_shown, source, number)| {
                if is_shown { piece == Some(number) } else { node.0 == 0 && is_in(node, source) }
            },
        );
        let coloured = piece.filter(|&piece| proposal.is_some_and(|own| has_colour(own, &own.pieces[piece])));
        let tint = lit
            .map(|(.., number)| theme::piece_tint(number, true))
            .or(coloured.map(|piece| theme::piece_tint(piece, false)));
        Some(colours(ui).paper.blend(tint.unwrap_or_default()))
    };
    let hovered = canvas.pointed_at(ui).and_then(node_at);
    canvas.paint(ui, fill, |ends| hovered.is_some_and(|(side, row)| ends[side] == row));
    for (place, (side, row)) in canvas.spots().filter_map(|place| Some((place, node_at(place.0)?))) {
        canvas::spot(ui, place, &trees.nodes[side][row].label, Sense::hover()).on_hover_ui(|ui| {
            ui.label(&trees.nodes[side][row].detail);
            for link in trees.links.iter().filter(|link| link.nodes[side] == row) {
                let other = &trees.nodes[1 - side][link.nodes[1 - side]].label;
                ui.weak(format!("{other}: {}, {}% sure", link.reason.describe(), link.percent));
            }
        });
    }
    hovered.and_then(piece_of)
}
