//! Both trees side by side with the links between them, following the caret. They always fit the width: a narrow
//! pane sets them closer, and in a wide and low one they run on in further columns.

use std::ops::Range;

use eframe::egui::{
    Align, Color32, FontId, Label, Layout, Panel, Rect, RichText, Role, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};

use reibun_project::document::Segment;
use reibun_project::lookup::Overview;
use reibun_project::types::inspection::{Drawing, Setting, Spot, Stage, Trees, nodes};
use reibun_project::types::translating::Proposal;
use reibun_text::{SOURCE, TARGET};

use super::editor_id;
use super::highlight::Highlight;
use super::tracing::has_colour;
use crate::canvas::{self, Canvas, Viewport};
use crate::commands::Command;
use crate::desk::Caret;
use crate::desk::help::Help;
use crate::request::Request;
use crate::theme::{self, LARGE, MEDIUM, SMALL, colours};
use crate::widgets::hint;

const TEXT_SIZE: f32 = 13.0;
const LEAST_ROW_HEIGHT: f32 = 19.0;
const MOST_ROW_HEIGHT: f32 = 26.0;
const LEAST_COLUMN_WIDTH: f32 = 340.0;
/// Columns are worth setting the longest labels a little smaller.
const SQUEEZE: f32 = 0.9;

/// By side and number.
type Node = (usize, usize);

/// What the pane remembers from frame to frame.
#[derive(Clone, Default)]
struct Following {
    /// Whether the caret was last moved in the source, and to which byte.
    is_in_source: bool,
    source_byte: usize,
    /// The rows that were last brought into view. Until they change, the user may scroll away.
    revealed: Option<(Range<usize>, Columns)>,
    /// In rows, with the part of one that the wheel has turned besides.
    scrolled: f32,
}

/// How the rows of the trees are dealt out over the pane.
#[derive(Clone, Copy, PartialEq)]
struct Columns {
    count: usize,
    width: f32,
    rows_each: usize,
    row_height: f32,
    /// The rows that only scrolling shows.
    hidden_rows: usize,
}

impl Columns {
    /// As few as show all rows, if so many have room.
    fn new(room: Vec2, rows: usize, easy_width: f32) -> Self {
        let most_rows = ((room.y / LEAST_ROW_HEIGHT) as usize).max(1);
        let most = ((room.x + LARGE) / ((SQUEEZE * easy_width).max(LEAST_COLUMN_WIDTH) + LARGE)) as usize;
        let count = rows.div_ceil(most_rows).min(most).max(1);
        let rows_each = rows.div_ceil(count).clamp(1, most_rows);
        Self {
            count,
            width: (room.x + LARGE) / count as f32 - LARGE,
            rows_each,
            row_height: (room.y / rows_each as f32).floor().clamp(LEAST_ROW_HEIGHT, MOST_ROW_HEIGHT),
            hidden_rows: rows.saturating_sub(count * rows_each),
        }
    }

    fn shown_rows(&self) -> usize {
        self.count * self.rows_each
    }

    /// The first row to show so that `wanted` is in view: `first` if it will do, or else with those in the middle.
    fn first_row_for(&self, wanted: &Range<usize>, first: usize) -> usize {
        let is_shown = first <= wanted.start && wanted.end <= first + self.shown_rows();
        let before = self.shown_rows().saturating_sub(wanted.len()) / 2;
        if is_shown { first } else { wanted.start.saturating_sub(before) }.min(self.hidden_rows)
    }

    /// The rows of a node and of the nodes linked to it, as far as they can be seen together.
    fn rows_around(&self, drawing: &Drawing, trees: &Trees, (side, node): Node) -> Range<usize> {
        let row = |side: usize, node: usize| {
            let spot = drawing.spots.iter().find(|(spot, _)| *spot == Spot::Node(side, node));
            spot.map_or(0, |(_, [[_, top], _])| (top / self.row_height) as usize)
        };
        let own = row(side, node);
        trees.links_of(side, node).map(|(_, other)| row(1 - side, other)).fold(own..own + 1, |rows, other| {
            let wider = rows.start.min(other)..rows.end.max(other + 1);
            if wider.len() <= self.shown_rows() { wider } else { rows }
        })
    }

    fn viewports(&self, seen: Rect, drawing: &Drawing, first_row: usize) -> Vec<Viewport> {
        let viewport = |column: usize| {
            let corner = seen.min + vec2(column as f32 * (self.width + LARGE), 0.0);
            let passed = (first_row + column * self.rows_each) as f32 * self.row_height;
            Viewport {
                origin: (corner + vec2((self.width - drawing.figure.size[0]) / 2.0, -passed)).round(),
                clip: Rect::from_min_size(corner, vec2(self.width, self.rows_each as f32 * self.row_height)),
            }
        };
        (0..self.count).map(viewport).collect()
    }
}

pub(crate) struct TreesPanel<'a> {
    pub segment: Option<&'a Segment>,
    pub(crate) caret: &'a Caret,
    pub(crate) help: &'a Help,
    pub(crate) overview: Option<&'a Overview>,
    /// Whether they show the chosen proposal although a translation is typed.
    pub(crate) shows_proposal: bool,
    pub(crate) highlight: &'a mut Highlight,
}

impl TreesPanel<'_> {
    pub(crate) fn show(mut self, ui: &mut Ui) -> Option<Request> {
        let Some(segment) = self.segment else {
            hint(ui, "The trees of the current segment and its translation will appear here.");
            return None;
        };
        let (translation, trees) = self.help.trees.as_ref()?;
        let id = ui.scope_id().with("following");
        let mut following: Following = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        let at_caret = self.node_at_caret(ui, &mut following, segment, translation, trees);
        let caption = at_caret.map(|node| caption(trees, node)).unwrap_or_default();
        let footer = Panel::bottom("trees footer").frame(Default::default()).show_separator_line(false);
        let request = footer.show(ui, |ui| ui.horizontal(|ui| self.show_footer(ui, segment, caption)).inner).inner;
        let proposal = self.help.chosen_proposal().filter(|chosen| chosen.text == *translation);
        show_columns(ui, trees, at_caret, &mut following, |ui, canvas| {
            self.paint(ui, canvas, trees, proposal, at_caret)
        });
        ui.data_mut(|data| data.insert_temp(id, following));
        request
    }

    fn node_at_caret(
        &self,
        ui: &Ui,
        following: &mut Following,
        segment: &Segment,
        translation: &str,
        trees: &Trees,
    ) -> Option<Node> {
        let has_moved = std::mem::replace(&mut following.source_byte, self.caret.in_source) != self.caret.in_source;
        following.is_in_source =
            (following.is_in_source || has_moved) && !ui.memory(|memory| memory.has_focus(editor_id()));
        if following.is_in_source || trees.nodes[TARGET].is_empty() {
            return Some((0, trees.node_at(0, self.caret.in_source)?));
        }
        // The caret has a place in a proposal only while what is typed before it agrees.
        let byte = self.caret.in_target.start;
        let agrees = segment.work.target.get(..byte).is_some_and(|typed| translation.starts_with(typed));
        Some((1, trees.node_at(1, byte).filter(|_| agrees || !self.shows_proposal)?))
    }

    fn show_footer(&mut self, ui: &mut Ui, segment: &Segment, caption: String) -> Option<Request> {
        let typed = segment.work.target.trim();
        let differs = !typed.is_empty() && self.help.chosen_proposal().is_some_and(|chosen| chosen.text != typed);
        let languages = self.overview.iter().flat_map(|own| own.languages.iter().zip(own.has_parser));
        let unparsed: Vec<_> = languages.filter(|(_, has_parser)| !has_parser).map(|(own, _)| own.name()).collect();
        let mut request = None;
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.link("Open…").accessible_name("Open in the alignment view").clicked() {
                request = Some(Request::Command(Command::Align));
            }
            if differs {
                for (value, name) in [(true, "Proposal"), (false, "Your translation")] {
                    if ui.selectable_value(&mut self.shows_proposal, value, name).changed() {
                        request = Some(Request::ShowProposalInTrees(value));
                    }
                }
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                for name in unparsed {
                    let text = RichText::new(format!("{name} has no parser: its tree is a plain chain."));
                    ui.add(Label::new(text.small().color(colours(ui).warning)).truncate());
                }
                ui.add(Label::new(RichText::new(caption).small().weak()).truncate());
            });
        });
        request
    }

    /// `proposal` is the one whose tree is shown, if it is not the typed text's.
    fn paint(&mut self, ui: &Ui, canvas: &Canvas, trees: &Trees, proposal: Option<&Proposal>, at_caret: Option<Node>) {
        let node_at = |spot: Spot| if let Spot::Node(side, node) = spot { Some((side, node)) } else { None };
        let hovered = canvas.pointed_at(ui).and_then(node_at);
        let (lit, colours) = (hovered.or(at_caret), colours(ui));
        let is_linked =
            |(side, node): Node| trees.links_of(side, node).any(|(_, other)| lit == Some((1 - side, other)));
        let fill = |spot: Spot| {
            let node = node_at(spot)?;
            let plain = if lit == Some(node) || is_linked(node) { colours.current } else { colours.paper };
            Some(self.piece_tint(trees, proposal, node).map_or(plain, |tint| colours.paper.blend(tint)))
        };
        canvas.paint(ui, fill, |ends| lit.is_some_and(|(side, node)| ends[side] == node));
        for (place, node @ (side, at)) in canvas.spots().filter_map(|place| Some((place, node_at(place.0)?))) {
            if lit == Some(node) || is_linked(node) {
                let stroke = Stroke::new(if lit == Some(node) { 1.5 } else { 1.0 }, colours.accent);
                ui.painter().rect_stroke(place.1, theme::RADIUS, stroke, StrokeKind::Inside);
            }
            let shown = &trees.nodes[side][at];
            canvas::spot(ui, place, &shown.label, Sense::hover()).on_hover_ui(|ui| {
                ui.label(&shown.label);
                ui.weak(&shown.detail);
                for (link, other) in trees.links_of(side, at) {
                    let other = &trees.nodes[1 - side][other].label;
                    ui.weak(format!("{other}: {}, {}% sure", link.reason.describe(), link.percent));
                }
            });
        }
        if let Some(piece) = hovered.and_then(|node| piece_of(trees, proposal?, node)) {
            self.highlight.point_at((self.help.chosen, piece));
        }
    }

    /// A node has its piece's colour while that is pointed at, here or in another pane, or on request.
    fn piece_tint(&self, trees: &Trees, proposal: Option<&Proposal>, node: Node) -> Option<Color32> {
        let own = proposal.and_then(|proposal| piece_of(trees, proposal, node));
        let lit = self.highlight.lit.filter(|&(rank, piece)| match self.help.proposals.get(rank) {
            Some(_) if rank == self.help.chosen && proposal.is_some() => own == Some(piece),
            Some(other) => node.0 == 0 && other.pieces.get(piece).is_some_and(|lit| is_in(trees, node, &lit.source)),
            None => false,
        });
        let is_coloured = |&piece: &usize| {
            self.highlight.shows_pieces && proposal.is_some_and(|shown| has_colour(shown, &shown.pieces[piece]))
        };
        let asked_for = own.filter(is_coloured).map(|piece| theme::piece_tint(piece, false));
        lit.map(|(_, piece)| theme::piece_tint(piece, true)).or(asked_for)
    }
}

fn is_in(trees: &Trees, (side, node): Node, ranges: &[Range<usize>]) -> bool {
    trees.nodes[side][node].bytes.as_ref().is_some_and(|own| ranges.iter().any(|bytes| bytes.contains(&own.start)))
}

fn piece_of(trees: &Trees, proposal: &Proposal, node: Node) -> Option<usize> {
    proposal.pieces.iter().position(|piece| is_in(trees, node, [&piece.source, &piece.target][node.0]))
}

/// A node with its surest link, source first.
fn caption(trees: &Trees, (side, node): Node) -> String {
    match trees.links_of(side, node).max_by_key(|(link, _)| link.percent) {
        Some((link, _)) => {
            let [source, target] = [0, 1].map(|side| &trees.nodes[side][link.nodes[side]].label);
            format!("{source} = {target} · {}, {}% sure", link.reason.describe(), link.percent)
        }
        None => format!("{} · no link", trees.nodes[side][node].label),
    }
}

/// All columns scroll together by whole rows: what leaves one at the top enters the one before at the bottom.
fn show_columns(
    ui: &mut Ui,
    trees: &Trees,
    at_caret: Option<Node>,
    following: &mut Following,
    paint: impl FnOnce(&Ui, &Canvas),
) {
    let painter = ui.painter().clone();
    let measure = |text: &str, size: f32| {
        painter.layout_no_wrap(text.to_owned(), FontId::proportional(size), Color32::PLACEHOLDER).size().x
    };
    let setting = Setting { width: None, row_height: LEAST_ROW_HEIGHT, text_size: TEXT_SIZE, measure: &measure };
    // The scroll bar has its room whether or not it is there.
    let room = ui.available_size() - vec2(MEDIUM, 0.0);
    let columns =
        Columns::new(room, trees.nodes[SOURCE].len().max(trees.nodes[TARGET].len()), setting.easy_width(trees));
    let setting = Setting { width: Some(columns.width), row_height: columns.row_height, ..setting };
    let drawing = nodes::draw(trees, &[], Stage::Parents, &setting);

    let (whole, background) = ui.allocate_exact_size(ui.available_size().max(Vec2::ZERO), Sense::hover());
    let wanted = at_caret.map(|node| (columns.rows_around(&drawing, trees, node), columns));
    if let Some((rows, _)) = wanted.as_ref().filter(|_| wanted != following.revealed) {
        following.scrolled = columns.first_row_for(rows, following.scrolled.round() as usize) as f32;
    }
    following.revealed = wanted;
    following.scrolled = scroll(ui, whole, columns, following.scrolled);
    let viewports = columns.viewports(whole, &drawing, following.scrolled.round() as usize);
    for Viewport { clip, .. } in &viewports[1..] {
        ui.painter().vline(clip.left() - LARGE / 2.0, clip.y_range(), Stroke::new(1.0, colours(ui).line));
    }
    paint(ui, &Canvas::in_parts(&drawing, viewports, background));
}

/// Follows the wheel and a scroll bar. A `ScrollArea` knows only last frame's height, and so falls short of the caret
/// in trees that have just grown.
fn scroll(ui: &Ui, whole: Rect, columns: Columns, mut scrolled: f32) -> f32 {
    if columns.hidden_rows == 0 {
        return 0.0;
    }
    let track = whole.with_min_x(whole.right() - MEDIUM);
    let per_row = track.height().max(1.0) / (columns.hidden_rows + columns.shown_rows()) as f32;
    let bar = ui.interact(track, ui.scope_id().with("scroll bar"), Sense::DRAG);
    bar.widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, "Scroll the trees"));
    scrolled += bar.drag_delta().y / per_row;
    if ui.rect_contains_pointer(whole) {
        scrolled -= ui.input(|input| input.smooth_scroll_delta().y) / columns.row_height;
    }
    scrolled = scrolled.clamp(0.0, columns.hidden_rows as f32);
    let corner = track.min + vec2(MEDIUM - SMALL, scrolled * per_row);
    let handle = Rect::from_min_size(corner, vec2(SMALL, columns.shown_rows() as f32 * per_row));
    let strength = if bar.hovered() || bar.dragged() { 1.0 } else { 0.5 };
    ui.painter().rect_filled(handle, theme::RADIUS, colours(ui).faint.gamma_multiply(strength));
    scrolled
}
