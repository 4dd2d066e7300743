//! The command palette: type a few letters of anything that the window can do.

use eframe::egui::{Align2, Button, Context, Id, Key, Modal, Modifiers, vec2};
use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;

use super::App;
use super::commands::{Command, table};
use super::theme::{MEDIUM, SMALL};
use super::widgets::{field, hint};

const ROWS: usize = 12;
const WIDTH: f32 = 480.0;

#[derive(Default)]
pub(crate) struct Palette {
    text: String,
    chosen: usize,
}

pub(crate) fn show(context: &Context, app: &mut App) -> Option<Command> {
    let mut palette = app.palette.take()?;
    let (id, mut command) = (Id::unique("palette"), None);
    let area = Modal::default_area(id).anchor(Align2::CENTER_TOP, vec2(0.0, 80.0)).accessible_name("Command palette");
    let modal = Modal::new(id).area(area).show(context, |ui| {
        ui.set_width(WIDTH);
        let [down, up, enter] = [Key::ArrowDown, Key::ArrowUp, Key::Enter]
            .map(|key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let input = field(ui, &mut palette.text, "Command", "Type a command", WIDTH);
        input.request_focus();
        let (matcher, available) =
            (SkimMatcherV2::default().ignore_case(), table().iter().filter(|entry| app.is_available(entry.command)));
        let mut found: Vec<_> =
            available.filter_map(|entry| Some((matcher.fuzzy_match(&entry.label, &palette.text)?, entry))).collect();
        found.sort_by_key(|(score, _)| std::cmp::Reverse(*score));
        let moved = (palette.chosen + usize::from(down)).saturating_sub(usize::from(up));
        palette.chosen = if input.changed() { 0 } else { moved.min(found.len().saturating_sub(1)) };
        ui.add_space(SMALL);
        for (at, (_, entry)) in found.iter().enumerate().skip((palette.chosen + 1).saturating_sub(ROWS)).take(ROWS) {
            let row = Button::selectable(at == palette.chosen, &entry.label).shortcut_text(entry.key_names(context));
            if ui.add(row.min_size(vec2(WIDTH, 3.0 * MEDIUM))).clicked() || (enter && at == palette.chosen) {
                command = Some(entry.command);
            }
        }
        if found.is_empty() {
            hint(ui, "No command has these letters.");
        }
    });
    app.palette = (command.is_none() && !modal.should_close()).then_some(palette);
    command
}
