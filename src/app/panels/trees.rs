//! Both trees side by side, as in the Kyoto paper: one node a row in reading order, indented by depth,
//! the target mirrored, and the links between them.

use std::ops::Range;

use eframe::egui::{
    Align, Color32, Layout, Pos2, Rect, Role, ScrollArea, Sense, Shape, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};

use crate::align::Reason;
use crate::app::theme::{self, LARGE, RADIUS, SMALL, colours};
use crate::app::widgets::{heading, hint};
use crate::app::workspace::Workspace;
use crate::translate::inspect::Trees;
use crate::translate::proposal::Proposal;

const ROW: f32 = 26.0;
const INDENT: f32 = 20.0;
/// The least room for the links to cross in.
const GUTTER: f32 = 90.0;

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace) {
    let typed = workspace.segment().map_or("", |segment| segment.work.target.trim());
    let differs = !typed.is_empty()
        && workspace.help.proposals.get(workspace.help.chosen).is_some_and(|chosen| chosen.text != typed);
    ui.horizontal(|ui| {
        heading(ui, "Trees and links");
        let languages =
            workspace.overview.iter().flat_map(|overview| overview.languages.iter().zip(overview.has_parser));
        for (language, _) in languages.filter(|(_, has_parser)| !has_parser) {
            ui.colored_label(
                colours(ui).warning,
                format!("{} has no parser: its tree is a plain chain.", language.name()),
            );
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (value, name) in [(true, "Proposal"), (false, "Your translation")].into_iter().filter(|_| differs) {
                if ui.selectable_value(&mut workspace.panels.trees_show_proposal, value, name).changed() {
                    workspace.review();
                }
            }
        });
    });
    ScrollArea::both().id_salt("trees").auto_shrink(false).show(ui, |ui| {
        let Some((translation, trees)) = &workspace.help.trees else {
            if workspace.segment().is_none() {
                hint(ui, "The trees of the current segment and its translation will appear here.");
            }
            return;
        };
        let (rank, lit) = (workspace.help.chosen, workspace.panels.lit);
        let proposal = workspace.help.proposals.get(rank).filter(|chosen| chosen.text == *translation);
        let lit = lit.and_then(|(own, piece)| {
            Some((
                own == rank && proposal.is_some(),
                &workspace.help.proposals.get(own)?.pieces.get(piece)?.source,
                piece,
            ))
        });
        if let Some(piece) = draw(ui, trees, proposal, lit) {
            workspace.panels.pointed_at = Some((rank, piece));
        }
    });
}

/// `lit` tells whether the lit piece is of the proposal shown, its source bytes, and its number.
/// Returns the piece of the node under the pointer.
fn draw(
    ui: &mut Ui,
    trees: &Trees,
    proposal: Option<&Proposal>,
    lit: Option<(bool, &Vec<Range<usize>>, usize)>,
) -> Option<usize> {
    let colours = colours(ui);
    let labels = trees.nodes.each_ref().map(|nodes| {
        let colour = |is_word: bool| if is_word { colours.text } else { colours.faint };
        nodes
            .iter()
            .map(|node| {
                ui.painter().layout_no_wrap(
                    node.label.clone(),
                    eframe::egui::FontId::proportional(14.0),
                    colour(node.bytes.is_some()),
                )
            })
            .collect::<Vec<_>>()
    });
    let widths = [0, 1].map(|side| {
        let ends = trees.nodes[side]
            .iter()
            .zip(&labels[side])
            .map(|(node, label)| node.depth as f32 * INDENT + label.size().x + 3.0 * SMALL);
        ends.fold(0.0, f32::max)
    });
    let gutter = (ui.available_width() - widths[0] - widths[1] - 2.0 * LARGE).clamp(GUTTER, 3.0 * GUTTER);
    let size = vec2(widths[0] + gutter + widths[1], ROW * trees.nodes[0].len().max(trees.nodes[1].len()) as f32);
    let (space, _) = ui.allocate_exact_size(vec2(size.x.max(ui.available_width()), size.y), Sense::hover());
    let area = Rect::from_center_size(space.center(), size);
    let boxes = [0, 1].map(|side| {
        let place = |(row, label): (usize, &std::sync::Arc<eframe::egui::Galley>)| {
            let (indent, width) = (trees.nodes[side][row].depth as f32 * INDENT, label.size().x + 3.0 * SMALL);
            let left = if side == 0 { area.left() + indent } else { area.right() - indent - width };
            Rect::from_min_size(pos2(left, area.top() + row as f32 * ROW + 2.0), vec2(width, ROW - SMALL))
        };
        labels[side].iter().enumerate().map(place).collect::<Vec<_>>()
    });
    let hovered =
        (0..2).find_map(|side| Some((side, boxes[side].iter().position(|rect| ui.rect_contains_pointer(*rect))?)));
    let painter = ui.painter().clone();
    for link in &trees.links {
        let [from, to] = [boxes[0][link.nodes[0]].right_center(), boxes[1][link.nodes[1]].left_center()];
        let path =
            [from, pos2(area.left() + widths[0] + SMALL, from.y), pos2(area.right() - widths[1] - SMALL, to.y), to];
        let is_hovered = hovered.is_some_and(|(side, node)| link.nodes[side] == node);
        let strength = if is_hovered { 1.0 } else { 0.3 + f32::from(link.percent) / 200.0 };
        let stroke = Stroke::new(if is_hovered { 2.5 } else { 1.3 }, colours.accent.gamma_multiply(strength));
        match link.reason {
            Reason::Root | Reason::NounPhrase | Reason::Parent | Reason::Pronoun => {
                painter.extend(Shape::dashed_line(&path, stroke, 4.0, 4.0))
            }
            _ => drop(painter.line(path.to_vec(), stroke)),
        }
    }
    let mut pointed_at = None;
    for (side, row) in (0..2).flat_map(|side| (0..boxes[side].len()).map(move |row| (side, row))) {
        let (node, rect) = (&trees.nodes[side][row], boxes[side][row]);
        if let Some(parent) = node.parent.map(|parent| boxes[side][parent]) {
            let (x, end): (f32, Pos2) = if side == 0 {
                (parent.left() + INDENT / 2.0, rect.left_center())
            } else {
                (parent.right() - INDENT / 2.0, rect.right_center())
            };
            let start = pos2(x, if end.y < parent.top() { parent.top() } else { parent.bottom() });
            painter.line(vec![start, pos2(x, end.y), end], Stroke::new(1.0, colours.faint));
        }
        let is_in = |ranges: &[Range<usize>]| {
            node.bytes.as_ref().is_some_and(|own| ranges.iter().any(|bytes| bytes.contains(&own.start)))
        };
        let piece = proposal.and_then(|proposal| {
            proposal.pieces.iter().position(|piece| is_in(if side == 0 { &piece.source } else { &piece.target }))
        });
        let lit = lit.filter(
            |&(is_shown, source, number)| if is_shown { piece == Some(number) } else { side == 0 && is_in(source) },
        );
        let tint = lit
            .map(|(.., number)| theme::piece_tint(number, true))
            .or(piece.map(|piece| theme::piece_tint(piece, false)));
        painter.rect(
            rect,
            RADIUS,
            colours.paper.blend(tint.unwrap_or(Color32::TRANSPARENT)),
            Stroke::new(1.0, colours.line),
            StrokeKind::Inside,
        );
        painter.galley(rect.center() - labels[side][row].size() / 2.0, labels[side][row].clone(), colours.text);
        let response = ui.interact(rect, ui.scope_id().with((side, row)), Sense::hover());
        response.widget_info(|| {
            WidgetInfo::labeled(Role::TreeItem, true, format!("{} node: {}", ["Source", "Target"][side], node.label))
        });
        pointed_at = pointed_at.or(piece.filter(|_| hovered == Some((side, row))));
        response.on_hover_ui(|ui| {
            ui.label(&node.detail);
            for link in trees.links.iter().filter(|link| link.nodes[side] == row) {
                ui.weak(format!(
                    "{}: {}, {}% sure",
                    trees.nodes[1 - side][link.nodes[1 - side]].label,
                    link.reason.describe(),
                    link.percent
                ));
            }
        });
    }
    pointed_at
}
