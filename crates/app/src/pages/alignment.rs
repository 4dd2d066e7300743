//! The alignment view: a pair's trees and links in three forms, and the corrections made to them.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{Align, Button, ComboBox, Key, Layout, Panel, ScrollArea, Sense, Stroke, Ui, Vec2};

use reibun_project::types::inspection::{Drawing, Explanation, Form, Sheet, Spot, Stage};
use reibun_project::types::memory::Pair;
use reibun_text::conllu::Column;
use reibun_text::{SOURCE, TARGET};

use super::corpus::{Corpus, Place};
use super::{inspector, sheet, takes_keys};
use crate::backend::{Backend, Pending, Queues};
use crate::canvas::{self, Canvas};
use crate::commands::Command;
use crate::jobs::exports;
use crate::theme::{self, colours};
use crate::widgets::hint;

const ZOOMS: std::ops::RangeInclusive<f32> = 0.3..=3.0;
/// What Fit tries in turn. Below the last, lemmas and labels could not be read, so the drawing scrolls instead.
const FITTING_ZOOMS: [f32; 5] = [1.5, 1.3, 1.15, 1.0, 0.9];
const CHOOSING_A_HEAD: &str = "Go to the new head and press H again, or press R to make the word the root.";
const MOUSE_AND_KEYS: &str = "Drag a word to the other side to link it (with Shift: possible), or to its new head. \
    Keys: arrows choose, L links, P possible, H head, J joins, A accepts the links.";

/// A change to the sentence in view. A word is given by its side and its number.
pub(super) enum Change {
    Link([usize; 2], Option<bool>),
    Head(usize, usize, Option<usize>),
    Set(usize, usize, Column, String),
    Split(usize, usize, usize),
    Join(usize, usize),
    /// The links are right as they are.
    Accept,
}

#[derive(Default)]
pub(super) struct View {
    pub(super) pair: Arc<Pair>,
    pub(super) is_in_memory: bool,
    sheets: Vec<Sheet>,
    sentence: usize,
    pub(super) explanation: Explanation,
    /// What undo and redo go to.
    history: [Vec<Vec<Sheet>>; 2],
    /// The chosen word of each side, and the side that keys act on.
    pub(super) words: [usize; 2],
    pub(super) side: usize,
    /// The word whose new head is being chosen.
    adopted: Option<(usize, usize)>,
    pub(super) refusal: String,
    pub(super) fields: inspector::Fields,
    form: Form,
    stage: Stage,
    /// A logarithm.
    zoom: f32,
}

impl View {
    pub(super) fn sheet(&self) -> Option<&Sheet> {
        self.sheets.get(self.sentence)
    }

    fn drawing(&self, width: Option<f32>) -> Option<Drawing> {
        Some(self.form.draw(self.sheet()?, &self.explanation, self.stage, width))
    }

    /// Takes the largest zoom that shows the whole drawing, or else the least that can be read.
    fn fit(&mut self, room: Vec2) {
        let fits = |zoom: &f32| {
            let size = self.drawing(Some(room.x / zoom)).map_or(Vec2::ZERO, |drawing| drawing.figure.size.into());
            (room - size * *zoom).min_elem() > -1.0
        };
        let [larger @ .., least] = FITTING_ZOOMS;
        self.zoom = larger.into_iter().find(fits).unwrap_or(least).ln();
    }

    /// Whether a link joins the spot to the chosen word or its node.
    fn is_linked_to_chosen(&self, drawing: &Drawing, spot: Spot) -> bool {
        let (Spot::Node(side, at) | Spot::Word(side, at)) = spot else { return false };
        side != self.side && drawing.links.iter().any(|(_, ends)| ends[side] == at && self.is_chosen_link(*ends))
    }

    fn is_chosen_link(&self, ends: [usize; 2]) -> bool {
        let end = if self.form == Form::Nodes { Spot::Node } else { Spot::Word };
        self.word_at(end(self.side, ends[self.side])) == Some((self.side, self.words[self.side]))
    }

    fn word_at(&self, spot: Spot) -> Option<(usize, usize)> {
        match spot {
            Spot::Node(side, row) => Some((side, self.explanation.trees.nodes[side].get(row)?.word?)),
            Spot::Word(side, word) => Some((side, word)),
            Spot::Cell(_) => None,
        }
    }

    /// Makes a link of this kind, or removes it if it is there.
    pub(super) fn toggle(&self, is_sure: bool) -> Option<Change> {
        Some(Change::Link(self.words, (self.sheet()?.link(self.words) != Some(is_sure)).then_some(is_sure)))
    }
}

#[derive(Default)]
pub(crate) struct Alignment {
    pub(super) corpus: Corpus,
    view: Option<View>,
    opening: Pending<View>,
    /// The sheets after a change, linked and explained anew.
    settling: Pending<(Explanation, Vec<Sheet>)>,
}

impl Alignment {
    pub(crate) fn has_pair(&self) -> bool {
        self.view.is_some()
    }

    pub(super) fn open(&mut self, Place { pair, sentence, words }: Place, queues: &Queues) {
        self.opening = queues.ask(move |core| {
            core.catch_up()?;
            let inspector = core.snapshot.inspector();
            let known = inspector.stored(&pair);
            let (is_in_memory, pair) = (known.is_some(), known.unwrap_or(pair));
            let sheets = inspector.sheets(&pair);
            let explanation = inspector.explanation(&sheets, [&pair.source, &pair.target], sentence);
            Ok(View { pair, is_in_memory, sheets, sentence, explanation, words, ..View::default() })
        });
    }

    pub(super) fn receive(&mut self) {
        self.corpus.receive();
        if let Some(view) = self.opening.take() {
            let View { form, stage, zoom, .. } = self.view.take().unwrap_or_default();
            self.view = Some(View { form, stage, zoom, ..view });
            self.settling = Pending::default();
        }
        if let Some(settled) = self.settling.take()
            && let Some(view) = &mut self.view
        {
            (view.explanation, view.sheets) = settled;
        }
    }

    fn change(&mut self, change: Change, queues: &Queues) {
        let Some(view) = &mut self.view else { return };
        let before = view.sheets.clone();
        let Some(sheet) = view.sheets.get_mut(view.sentence) else { return };
        let outcome = match change {
            Change::Link(words, is_sure) => {
                sheet.set_link(words, is_sure);
                Ok(())
            }
            Change::Accept => {
                sheet.has_own_links = true;
                Ok(())
            }
            Change::Head(side, word, head) => sheet.trees[side].set_head(word, head),
            Change::Set(side, word, column, text) => sheet.trees[side].set(word, column, &text),
            Change::Split(side, word, byte) => sheet.split(side, word, byte),
            Change::Join(side, word) => sheet.join(side, word),
        };
        view.refusal = outcome.err().map(|refusal| refusal.to_string()).unwrap_or_default();
        if view.sheets != before {
            view.history[0].push(before);
            view.history[1].clear();
            self.settle(true, queues);
        }
    }

    pub(super) fn travel(&mut self, back: bool, queues: &Queues) {
        if let Some(view) = &mut self.view
            && let Some(sheets) = view.history[usize::from(!back)].pop()
        {
            view.history[usize::from(back)].push(std::mem::replace(&mut view.sheets, sheets));
            self.settle(true, queues);
        }
    }

    /// Explains the sheets anew. With `saves`, those of a pair in the memory are stored.
    fn settle(&mut self, saves: bool, queues: &Queues) {
        let Some(view) = &self.view else { return };
        let (pair, mut sheets, sentence) = (view.pair.clone(), view.sheets.clone(), view.sentence);
        let (saves, is_corrected) = (saves && view.is_in_memory, pair.sheets.is_some() || !view.history[0].is_empty());
        self.settling = queues.insist(move |core| {
            let texts = [pair.source.as_str(), &pair.target];
            core.snapshot.inspector().relink(&mut sheets, texts);
            if saves {
                core.project.memory_mut().correct(&pair, is_corrected.then_some(&sheets))?;
                core.catch_up()?;
            }
            Ok((core.snapshot.inspector().explanation(&sheets, texts, sentence), sheets))
        });
    }

    pub(crate) fn export_figure(&self, path: PathBuf, queues: &Queues) {
        if let Some(drawing) = self.view.as_ref().and_then(|view| view.drawing(None)) {
            exports::file(path, queues, move |_, path| {
                reibun_project::types::files::write_figure(&drawing.figure, path)
            });
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, is_covered: bool, backend: &mut Backend) -> Option<Command> {
        let shown = self.view.as_ref().map(|view| view.pair.id);
        let list = Panel::left("corpus").frame(theme::pane(ui)).resizable(true).default_size(280.0);
        if let Some(place) = list.show(ui, |ui| self.corpus.show(ui, shown, &mut backend.tasks)).inner {
            self.open(place, &backend.queues);
        }
        let (takes_keys, mut change, mut command) = (takes_keys(ui, is_covered), None, None);
        let Some(view) = self.view.as_mut().filter(|view| view.sheet().is_some()) else {
            sheet(ui, |ui| hint(ui, "Choose a pair from the list. Each side needs 1 to 120 words."));
            return None;
        };
        let lengths = view.sheet()?.trees.each_ref().map(|tree| tree.words().len());
        view.words = [0, 1].map(|side| view.words[side].min(lengths[side].saturating_sub(1)));
        let (sentence, was_in_memory) = (view.sentence, view.is_in_memory);
        Panel::right("inspector")
            .frame(theme::pane(ui))
            .resizable(true)
            .default_size(290.0)
            .show(ui, |ui| change = inspector::show(ui, view));
        sheet(ui, |ui| {
            let (chosen, is_fitted) = ui.horizontal_wrapped(|ui| toolbar(ui, view)).inner;
            command = chosen;
            Panel::bottom("keys")
                .frame(Default::default())
                .show(ui, |ui| hint(ui, if view.adopted.is_some() { CHOOSING_A_HEAD } else { MOUSE_AND_KEYS }));
            let room = ui.available_size() - Vec2::splat(theme::LARGE);
            if is_fitted {
                view.fit(room);
            }
            let (drawing, before) = (view.drawing(Some(room.x / view.zoom.exp())).unwrap_or_default(), view.words);
            let by_key = takes_keys.then(|| keys(ui, view, lengths)).flatten();
            let by_mouse = ScrollArea::both()
                .auto_shrink(false)
                .show(ui, |ui| draw(ui, view, &drawing, view.words != before))
                .inner;
            change = change.take().or(by_key).or(by_mouse);
        });
        if (view.sentence, view.is_in_memory) != (sentence, was_in_memory) {
            let saves = !was_in_memory;
            self.settle(saves, &backend.queues);
        }
        if let Some(change) = change {
            self.change(change, &backend.queues);
        }
        command
    }
}

/// Also returns whether Fit was clicked.
fn toolbar(ui: &mut Ui, view: &mut View) -> (Option<Command>, bool) {
    for (form, name) in [(Form::Nodes, "Nodes"), (Form::Arcs, "Arcs"), (Form::Matrix, "Matrix")] {
        ui.selectable_value(&mut view.form, form, name);
    }
    if view.form == Form::Nodes {
        let mut stage = view.stage as usize;
        ComboBox::from_id_salt("stage")
            .show_index(ui, &mut stage, Stage::ALL.len(), |at| Stage::ALL[at].1)
            .accessible_name("Stage");
        view.stage = Stage::ALL[stage].0;
    }
    if view.sheets.len() > 1 {
        ComboBox::from_id_salt("sentence")
            .show_index(ui, &mut view.sentence, view.sheets.len(), |at| format!("Sentence {}", at + 1))
            .accessible_name("Sentence");
    }
    let buttons = |ui: &mut Ui| {
        let is_exported = ui.button("Figure…").clicked();
        view.zoom += 0.2 * f32::from(ui.button("+").accessible_name("Zoom in").clicked());
        view.zoom -= 0.2 * f32::from(ui.button("−").accessible_name("Zoom out").clicked());
        let is_fitted = ui.button("Fit").clicked();
        let is_undone = ui.add_enabled(!view.history[0].is_empty(), Button::new("Undo")).clicked();
        (is_exported.then_some(Command::ExportFigure).or(is_undone.then_some(Command::Undo)), is_fitted)
    };
    ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner
}

fn keys(ui: &Ui, view: &mut View, lengths: [usize; 2]) -> Option<Change> {
    let pressed = |key| super::pressed(ui, key);
    let [across, down] = [[Key::ArrowLeft, Key::ArrowRight], [Key::ArrowUp, Key::ArrowDown]]
        .map(|[back, on]| isize::from(pressed(on)) - isize::from(pressed(back)));
    let (side, step) = match view.form {
        _ if (across, down) == (0, 0) => (view.side, 0),
        Form::Nodes => (view.side.saturating_add_signed(across).min(1), down),
        Form::Arcs => (view.side.saturating_add_signed(down).min(1), across),
        Form::Matrix => (usize::from(across != 0), across + down),
    };
    let word = view.words[side].saturating_add_signed(step).min(lengths[side].saturating_sub(1));
    (view.side, view.words[side]) = (side, word);
    match [Key::L, Key::P, Key::Delete, Key::H, Key::R, Key::J, Key::A].into_iter().find(|&key| pressed(key))? {
        Key::L => view.toggle(true),
        Key::P => view.toggle(false),
        Key::Delete => Some(Change::Link(view.words, None)),
        Key::H => match view.adopted.take().filter(|(own, _)| *own == side) {
            Some((_, child)) => Some(Change::Head(side, child, Some(word))),
            None => view.adopted.replace((side, word)).and(None),
        },
        Key::R => Some(view.adopted.take().unwrap_or((side, word))).map(|(side, word)| Change::Head(side, word, None)),
        Key::J => Some(Change::Join(side, word)),
        _ => Some(Change::Accept),
    }
}

fn draw(ui: &mut Ui, view: &mut View, drawing: &Drawing, reveals: bool) -> Option<Change> {
    if ui.ui_contains_pointer() || ui.rect_contains_pointer(ui.clip_rect()) {
        view.zoom += ui.input(|input| input.zoom_delta()).ln();
    }
    view.zoom = view.zoom.clamp(ZOOMS.start().ln(), ZOOMS.end().ln());
    let canvas = Canvas::new(ui, drawing, view.zoom.exp(), Sense::CLICK | Sense::DRAG);
    if canvas.background.drag_delta() != Vec2::ZERO {
        ui.scroll_with_delta_animation(canvas.background.drag_delta(), eframe::egui::style::ScrollAnimation::none());
    }
    let (hovered, colours) = (canvas.pointed_at(ui), colours(ui));
    let is_chosen = |spot: Spot| view.word_at(spot).is_some_and(|(side, word)| view.words[side] == word);
    let fill = |spot: Spot| match spot {
        Spot::Cell(words) if words == view.words => Some(colours.accent.gamma_multiply(0.3)),
        Spot::Cell([source, target]) => {
            (source == view.words[SOURCE] || target == view.words[TARGET]).then_some(colours.current)
        }
        _ if is_chosen(spot) && view.word_at(spot)?.0 == view.side => Some(colours.accent.gamma_multiply(0.3)),
        _ => (is_chosen(spot) || hovered == Some(spot) || view.is_linked_to_chosen(drawing, spot))
            .then_some(colours.current),
    };
    canvas.paint(ui, fill, |ends| view.is_chosen_link(ends));
    if reveals {
        canvas.reveal(ui, |spot| match view.form {
            Form::Matrix => spot == Spot::Cell(view.words),
            _ => view.word_at(spot) == Some((view.side, view.words[view.side])),
        });
    }

    let (words, mut chosen, mut dropped) = (view.sheet()?.trees.each_ref().map(|tree| tree.words()), None, None);
    for (place, (side, word)) in canvas.spots().filter_map(|place| Some((place, view.word_at(place.0)?))) {
        let response = canvas::spot(
            ui,
            place,
            words[side].get(word).map_or("", |own| own.get(Column::Form)),
            Sense::CLICK | Sense::DRAG,
        );
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            ui.painter().line_segment([place.1.center(), pointer], Stroke::new(2.0, colours.good));
        }
        chosen = chosen.or((response.clicked() || response.drag_started()).then_some((side, word)));
        dropped = dropped.or(response.drag_stopped().then_some((side, word)));
    }
    chosen.into_iter().for_each(|(side, word)| (view.side, view.words[side]) = (side, word));
    match (dropped, hovered.and_then(|spot| view.word_at(spot)), hovered?) {
        (Some((side, word)), Some((same, head)), _) if side == same => {
            return (word != head).then_some(Change::Head(side, word, Some(head)));
        }
        (Some((side, word)), Some((_, other)), _) => (view.words[side], view.words[1 - side]) = (word, other),
        (.., Spot::Cell(words)) if canvas.background.clicked() => view.words = words,
        _ => return None,
    }
    view.toggle(!ui.input(|input| input.modifiers.shift))
}
