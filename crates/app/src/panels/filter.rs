//! The bar that narrows the grid by text, state and check.

use eframe::egui::{ComboBox, Ui};

use reibun_project::checks::Finding;
use reibun_project::document::Segment;
use reibun_text::checks::Check;
use reibun_text::error::TextError;
use reibun_text::records::State;
use reibun_text::search::Search;
use reibun_text::spelling::capitalise;

use super::query::{Query, show_problem_under};
use crate::widgets::{field, grouped, submitted};

#[derive(Clone, Copy, Default, PartialEq)]
enum ByState {
    #[default]
    All,
    Unconfirmed,
    In(State),
    Locked,
    Noted,
    WithRivals,
    Changed,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum ByCheck {
    #[default]
    All,
    AnyFinding,
    Failing(Check),
}

#[derive(Default)]
pub(super) struct Filter {
    query: Query,
    pub(super) finder: Option<Search>,
    /// What is wrong with the query.
    problem: Option<TextError>,
    state: ByState,
    check: ByCheck,
    wants_focus: bool,
}

#[derive(Default)]
pub(super) struct Filtered {
    pub(super) changed: bool,
    /// Enter was pressed in the text field.
    pub(super) submitted: bool,
}

fn choose<T: Copy + PartialEq>(ui: &mut Ui, name: &str, value: &mut T, choices: &[(T, String)]) {
    let shown = choices.iter().find(|(choice, _)| choice == value).map_or("", |(_, label)| label);
    let list =
        |ui: &mut Ui| choices.iter().for_each(|(choice, label)| drop(ui.selectable_value(value, *choice, label)));
    ComboBox::from_id_salt(name).selected_text(shown).height(400.0).show_ui(ui, list).response.accessible_name(name);
}

impl Filter {
    pub(super) fn focus(&mut self, text: Option<String>) {
        self.query.text = text.unwrap_or(std::mem::take(&mut self.query.text));
        ((self.finder, self.problem), self.wants_focus) = (self.query.search(), true);
    }

    pub(super) fn is_by_check(&self) -> bool {
        self.check != ByCheck::All
    }

    pub(super) fn admits_all(&self) -> bool {
        self.finder.is_none() && self.state == ByState::All && !self.is_by_check()
    }

    pub(super) fn admits(&self, segment: &Segment, findings: &[Finding]) -> bool {
        let work = &segment.work;
        let by_state = match self.state {
            ByState::All => true,
            ByState::Unconfirmed => segment.needs_work(),
            ByState::In(state) => work.state == state,
            ByState::Locked => work.locked,
            ByState::Changed => segment.is_changed,
            ByState::WithRivals => !work.rivals.is_empty(),
            ByState::Noted => !work.note.is_empty(),
        };
        let by_check = match self.check {
            ByCheck::All => true,
            ByCheck::AnyFinding => !findings.is_empty(),
            ByCheck::Failing(check) => findings.iter().any(|finding| finding.check() == check),
        };
        by_state
            && by_check
            && self
                .finder
                .as_ref()
                .is_none_or(|finder| finder.is_match(segment.source()) || finder.is_match(&work.target))
    }

    /// `counts` is how many segments are shown, and how many there are.
    pub(super) fn show(&mut self, ui: &mut Ui, [shown, all]: [usize; 2]) -> Filtered {
        let before = (self.query.clone(), self.state, self.check);
        let input = field(ui, &mut self.query.text, "Find", "Find in source or translation", 220.0);
        if std::mem::take(&mut self.wants_focus) {
            input.request_focus();
        }
        self.query.show_options_in_bar(ui);

        let mut states =
            vec![(ByState::All, capitalise("all states")), (ByState::Unconfirmed, capitalise("not confirmed"))];
        states.extend(State::ALL.map(|state| (ByState::In(state), capitalise(state.name()))));
        states.extend([
            (ByState::Locked, capitalise("locked")),
            (ByState::Noted, capitalise("with a note")),
            (ByState::WithRivals, capitalise("with other versions")),
            (ByState::Changed, capitalise("changed in this version")),
        ]);
        choose(ui, "Filter by state", &mut self.state, &states);
        let mut checks = vec![(ByCheck::All, "All segments".into()), (ByCheck::AnyFinding, "Failing any check".into())];
        checks.extend(Check::all().map(|check| (ByCheck::Failing(check), format!("Failing: {}", check.name()))));
        choose(ui, "Filter by check", &mut self.check, &checks);
        if before != Default::default() {
            if ui.button("Show all").clicked() {
                *self = Self::default();
            }
            ui.weak(format!("{} of {}", grouped(shown), grouped(all)));
        }
        if self.query != before.0 {
            (self.finder, self.problem) = self.query.search();
        }
        self.problem.iter().for_each(|problem| show_problem_under(&input, problem));
        Filtered {
            changed: (&self.query, self.state, self.check) != (&before.0, before.1, before.2),
            submitted: submitted(ui, &input),
        }
    }
}
