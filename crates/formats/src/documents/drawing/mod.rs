//! DrawingML, in which all of Office keeps the text of shapes, charts and SmartArt (ISO 29500-1, 21).

pub(super) mod alignment;
mod marks;
mod runs;
mod walk;

use std::collections::{HashMap, HashSet};

use reibun_text::records::State;
use reibun_text::tags;

use super::pass::{Pass, Visitor};
use super::setting::Role;
use super::{Paragraph, Translation, xlsx};
use crate::FormatError;
use crate::options::Options;
use crate::package::Package;
use alignment::Inherited;
use marks::Marks;
use walk::Walk;

/// What was answered for each text, so that its further copies are not asked for.
pub(super) type Answers = HashMap<String, Option<String>>;

/// How one part is read.
#[derive(Default)]
pub(super) struct Scope {
    pub(super) role: Option<Role>,
    /// Where texts repeat and are to be offered once.
    pub(super) answers: Option<Answers>,
    pub(super) inherited: Inherited,
    /// The translations of the cells that a chart shows, without tags.
    values: Answers,
}

impl Scope {
    pub(super) fn of(role: Role) -> Self {
        Self { role: Some(role), ..Self::default() }
    }

    pub(super) fn with_repeats(role: Role) -> Self {
        Self { answers: Some(Answers::new()), ..Self::of(role) }
    }
}

/// The drawn parts of one package.
pub(super) struct Drawings<'a> {
    options: &'a Options,
    marks: Marks<'a>,
    /// Several parts may refer to one.
    visited: HashSet<String>,
    /// In a workbook, the translations of its cells, which its charts only repeat.
    pub(super) cells: Option<Answers>,
}

impl<'a> Drawings<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self { options, marks: Marks::new(&options.languages), visited: HashSet::new(), cells: None }
    }

    pub(super) fn is_mirrored(&self) -> bool {
        self.marks.is_mirrored()
    }

    /// A part's own text, and then its charts and SmartArt.
    pub(super) fn part(
        &mut self,
        package: &mut Package,
        name: &str,
        scope: &mut Scope,
        visit: Visitor,
    ) -> Result<(), FormatError> {
        if self.text(package, name, scope, visit)? {
            self.graphics(package, name, visit)?;
        }
        Ok(())
    }

    /// The charts and SmartArt that a part refers to.
    pub(super) fn graphics(&mut self, package: &mut Package, owner: &str, visit: Visitor) -> Result<(), FormatError> {
        for chart in package.related_as(owner, &["chart", "chartEx"])? {
            self.chart(package, &chart, visit)?;
        }
        // The drawing is a copy of the data as it was last laid out, and is all that most readers show.
        let mut scope = Scope::with_repeats(Role::Diagram);
        for name in package.related_as(owner, &["diagramData", "diagramDrawing"])? {
            self.text(package, &name, &mut scope, visit)?;
        }
        Ok(())
    }

    /// Returns whether the part is new.
    fn text(
        &mut self,
        package: &mut Package,
        name: &str,
        scope: &mut Scope,
        visit: Visitor,
    ) -> Result<bool, FormatError> {
        if !self.visited.insert(name.to_owned()) {
            return Ok(false);
        }
        package.edit(name, |source, root| {
            let (mut pass, role) = (Pass::new(source, visit), scope.role);
            pass.in_role(role, |pass| Walk::new(&self.marks, scope, self.cells.as_ref()).children(pass, root));
            Ok(pass.finish())
        })?;
        Ok(true)
    }

    fn chart(&mut self, package: &mut Package, name: &str, visit: Visitor) -> Result<(), FormatError> {
        let mut scope = Scope::of(Role::Chart);
        self.text(package, name, &mut scope, visit)?;
        for shapes in package.related_as(name, &["chartUserShapes"])? {
            self.text(package, &shapes, &mut scope, visit)?;
        }
        if self.cells.is_none() && scope.values.values().any(Option::is_some) {
            for workbook in package.related_as(name, &["package"])? {
                self.chart_data(package, &workbook, &scope.values);
            }
        }
        Ok(())
    }

    /// Editing a chart reloads its labels from the workbook inside the file, which would bring the source back.
    fn chart_data(&self, package: &mut Package, name: &str, values: &Answers) {
        let mut answer = |cell: Paragraph| {
            let text = values.get(&*tags::plain(&cell.text))?.as_ref()?;
            Some(Translation { text: tags::escape(text).into_owned(), state: State::Draft })
        };
        // The chart shows right without its data, which may be encrypted or in a binary format.
        let translated =
            package.entry_bytes(name).and_then(|bytes| xlsx::traverse_package(&bytes, self.options, &mut answer));
        if let Ok(Some(bytes)) = translated {
            package.set_entry(name, bytes);
        }
    }
}
