//! The fields that choose which pairs are listed.

use eframe::egui::{ComboBox, Ui};

use reibun_project::Import;
use reibun_project::types::memory::{Filter, Grouping, OWN_MEMORY, Origin, Period};
use reibun_text::error::Cause;

use crate::pages::searching::FIELD_WIDTH;
use crate::panels::query::Query;
use crate::widgets::{field, utc_time};

const ORIGIN_WIDTH: f32 = 170.0;
const AUTHOR_WIDTH: f32 = 130.0;
const DATE_WIDTH: f32 = 130.0;
const VIEWS: [(Option<Grouping>, &str, &str); 3] = [
    (None, "All pairs", "The newest first"),
    (Some(Grouping::Duplicates), "Duplicates", "The same but for case, spacing or tags"),
    (Some(Grouping::Rivals), "Rival translations", "One source with several translations"),
];

#[derive(Clone, Default, PartialEq)]
pub(in crate::pages) struct Filters {
    pub(super) query: Query,
    pub(super) grouping: Option<Grouping>,
    origin: Origin,
    author: String,
    since: String,
    until: String,
    pub(in crate::pages) wants_focus: bool,
}

impl Filters {
    /// The error tells the user what is wrong with a field.
    pub(super) fn filter(&self) -> Result<Filter, Cause> {
        let given = |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        let period = |text: &str| given(text).map(|text| text.parse::<Period>()).transpose();
        let (text, problem) = self.trimmed_query().search();
        let (since, until) = (period(&self.since)?, period(&self.until)?);
        problem.map_or(
            Ok(Filter { origin: self.origin.clone(), author: given(&self.author), since, until, text }),
            |problem| Err(problem.into()),
        )
    }

    /// Spaces at the edges count only in a regular expression.
    pub(super) fn trimmed_query(&self) -> Query {
        let Query { text, options } = &self.query;
        Query { text: if options.is_pattern { text } else { text.trim() }.to_owned(), options: *options }
    }

    /// Lets go of an import that was taken back. Returns whether it did.
    pub(super) fn follow_imports(&mut self, imports: &[Import]) -> bool {
        let is_gone = matches!(&self.origin, Origin::Imports(ids) if imports.iter().all(|own| !ids.contains(&own.id)));
        if is_gone {
            self.origin = Origin::Any;
        }
        is_gone
    }

    /// Returns whether anything has changed.
    pub(super) fn show(&mut self, ui: &mut Ui, imports: &[Import]) -> bool {
        let input = field(ui, &mut self.query.text, "Search the memory", "Search either language", FIELD_WIDTH);
        if std::mem::take(&mut self.wants_focus) {
            input.request_focus();
        }
        let before = self.clone();
        self.query.show_options_in_bar(ui);
        self.show_origin(ui, imports);
        field(ui, &mut self.author, "Author", "Author", AUTHOR_WIDTH);
        field(ui, &mut self.since, "From the date", "From date", DATE_WIDTH);
        field(ui, &mut self.until, "To the date", "To date", DATE_WIDTH);
        let texts = [&self.query.text, &self.author, &self.since, &self.until];
        let is_filtered = self.origin != Origin::Any || texts.iter().any(|text| !text.is_empty());
        if is_filtered && ui.link("Clear").accessible_name("Clear the filters").clicked() {
            *self = Self { grouping: self.grouping, ..Self::default() };
        }
        input.changed() || *self != before
    }

    fn show_origin(&mut self, ui: &mut Ui, imports: &[Import]) {
        let name = |import: &Import| match imports.iter().filter(|other| other.file == import.file).count() {
            1 => import.file.clone(),
            _ => format!("{} · {}", import.file, utc_time(&import.created)),
        };
        let shown = match &self.origin {
            Origin::Any => "From anywhere",
            Origin::Own => OWN_MEMORY,
            Origin::Imports(ids) => imports.iter().find(|own| ids.contains(&own.id)).map_or("", |own| &own.file),
        };
        let list = |ui: &mut Ui| {
            ui.selectable_value(&mut self.origin, Origin::Any, "From anywhere");
            ui.selectable_value(&mut self.origin, Origin::Own, OWN_MEMORY);
            for import in imports.iter().filter(|import| import.pairs > 0) {
                let choice = ui.selectable_value(&mut self.origin, Origin::Imports(vec![import.id]), name(import));
                choice.accessible_name(format!("From {}", name(import)));
            }
        };
        let choices = ComboBox::from_id_salt("origin").selected_text(shown).width(ORIGIN_WIDTH).height(400.0);
        choices.show_ui(ui, list).response.accessible_name("Where the pairs are from");
    }

    /// Returns whether another view was chosen.
    pub(super) fn show_views(&mut self, ui: &mut Ui) -> bool {
        let before = self.grouping;
        for (grouping, name, meaning) in VIEWS {
            ui.selectable_value(&mut self.grouping, grouping, name).on_hover_text(meaning);
        }
        self.grouping != before
    }
}
