//! Where the grid and the tools stand. The user drags them about by their names, and finds them there next time.

use std::path::{Path, PathBuf};

use eframe::egui::{Color32, Id, Painter, Rect, RichText, Stroke, Style, Ui, Visuals, WidgetText};
use egui_tiles::{
    Behavior, Container, EditAction, Linear, LinearDir, ResizeState, SimplificationOptions, TabState, Tabs, Tile,
    TileId, Tiles, Tree, UiResponse,
};
use serde::{Deserialize, Serialize};

use super::remembered;
use super::theme::{self, Colours, colours};

const FILE: &str = "layout.ron";
const NAME_SIZE: f32 = 12.0;
const SMALLEST_PANE: f32 = 90.0;

#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
pub(crate) enum Tool {
    Segments,
    Proposals,
    Why,
    Terms,
    Concordance,
    Checks,
    Note,
    /// Only while the last export of the shown document has left remarks.
    Export,
    Trees,
    Preview,
}

impl Tool {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Segments => "Segments",
            Self::Proposals => "Proposals",
            Self::Why => "Why",
            Self::Terms => "Terms",
            Self::Concordance => "Concordance",
            Self::Checks => "Checks",
            Self::Note => "Note",
            Self::Export => "Export remarks",
            Self::Trees => "Trees and links",
            Self::Preview => "Preview",
        }
    }
}

/// What fills the panes.
pub(crate) trait Contents {
    /// The number beside a tool's name, unless it is 0.
    fn count(&self, tool: Tool) -> usize;
    fn show(&mut self, ui: &mut Ui, tool: Tool);
}

pub(crate) struct Dock {
    tree: Tree<Tool>,
    file: PathBuf,
    is_saved: bool,
}

fn standard_layout() -> Tree<Tool> {
    use LinearDir::{Horizontal, Vertical};
    let mut tiles = Tiles::default();
    let groups: [&[Tool]; 6] = [
        &[Tool::Segments],
        &[Tool::Trees, Tool::Preview, Tool::Why, Tool::Note],
        &[Tool::Proposals],
        &[Tool::Terms],
        &[Tool::Checks],
        &[Tool::Concordance, Tool::Export],
    ];
    let [segments, trees, proposals, terms, checks, concordance] = groups.map(|tools| {
        let panes = tools.iter().map(|&tool| tiles.insert_pane(tool)).collect();
        tiles.insert_tab_tile(panes)
    });
    let mut split = |direction, parts: &[(TileId, f32)]| {
        let mut linear = Linear::new(direction, parts.iter().map(|part| part.0).collect());
        parts.iter().for_each(|&(part, share)| linear.shares.set_share(part, share));
        tiles.insert_container(linear)
    };
    let left = split(Vertical, &[(segments, 1.38), (trees, 0.62)]);
    let short_lists = split(Horizontal, &[(terms, 1.0), (checks, 1.0)]);
    let right = split(Vertical, &[(proposals, 1.53), (short_lists, 0.54), (concordance, 0.93)]);
    let root = split(Horizontal, &[(left, 1.3), (right, 0.7)]);
    Tree::new(Id::unique("dock"), root, tiles)
}

/// Whether a saved layout has a place for each of today's tools.
fn is_whole(tree: &Tree<Tool>) -> bool {
    let has = |tile: &Tile<Tool>| match tile {
        Tile::Pane(tool) => tree.tiles.find_pane(tool).is_some_and(|pane| tree.tiles.parent_of(pane).is_some()),
        Tile::Container(_) => true,
    };
    !tree.is_empty() && standard_layout().tiles.tiles().all(has)
}

impl Default for Dock {
    /// Holds the place of a dock that is being drawn.
    fn default() -> Self {
        Self { tree: Tree::empty(Id::unique("dock")), file: PathBuf::new(), is_saved: true }
    }
}

impl Dock {
    pub(crate) fn load(home: &Path) -> Self {
        let file = home.join(FILE);
        let saved = remembered::read(&file);
        Self { tree: saved.filter(is_whole).unwrap_or_else(standard_layout), file, is_saved: true }
    }

    pub(crate) fn reset(&mut self) {
        (self.tree, self.is_saved) = (standard_layout(), false);
    }

    /// The tools that take turns with this one.
    fn group_of(&self, tool: Tool) -> Option<TileId> {
        self.tree.tiles.parent_of(self.tree.tiles.find_pane(&tool)?)
    }

    pub(crate) fn is_folded(&self, tool: Tool) -> bool {
        self.group_of(tool).is_some_and(|group| !self.tree.is_visible(group))
    }

    pub(crate) fn is_in_view(&self, tool: Tool) -> bool {
        self.tree.tiles.find_pane(&tool).is_some_and(|pane| self.tree.active_tiles().contains(&pane))
    }

    pub(crate) fn bring_forward(&mut self, tool: Tool) {
        self.offer(tool, true);
        if let Some(group) = self.group_of(tool) {
            self.tree.set_visible(group, true);
        }
        self.tree.make_active(|_, tile| matches!(tile, Tile::Pane(own) if *own == tool));
        self.is_saved = false;
    }

    /// Gives the room of a tool that is in view to its neighbours, or else brings it forward.
    pub(crate) fn fold_or_unfold(&mut self, tool: Tool) {
        match self.group_of(tool).filter(|_| self.is_in_view(tool)) {
            None => self.bring_forward(tool),
            Some(group) if Some(group) == self.group_of(Tool::Segments) => self.bring_forward(Tool::Segments),
            Some(group) => self.tree.set_visible(group, false),
        }
        self.is_saved = false;
    }

    /// For a tool that has something to show only at times.
    pub(crate) fn offer(&mut self, tool: Tool, is_offered: bool) {
        if let Some(pane) = self.tree.tiles.find_pane(&tool) {
            self.tree.set_visible(pane, is_offered);
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, contents: &mut dyn Contents) {
        let segments = self.tree.tiles.find_pane(&Tool::Segments);
        let mut panes = Panes { contents, colours: colours(ui), segments, is_rearranged: false };
        self.tree.ui(&mut panes, ui);
        self.is_saved &= !panes.is_rearranged;
        if !self.is_saved && !ui.input(|input| input.pointer.any_down()) {
            self.is_saved = true;
            remembered::write(&self.file, &self.tree);
        }
    }
}

/// How the panes look.
struct Panes<'a> {
    contents: &'a mut dyn Contents,
    colours: &'static Colours,
    segments: Option<TileId>,
    is_rearranged: bool,
}

impl Behavior<Tool> for Panes<'_> {
    fn pane_ui(&mut self, ui: &mut Ui, _: TileId, tool: &mut Tool) -> UiResponse {
        ui.painter().rect_filled(ui.max_rect(), 0.0, self.colours.paper);
        self.contents.show(ui, *tool);
        UiResponse::None
    }

    fn tab_title_for_pane(&mut self, tool: &Tool) -> WidgetText {
        let name = match self.contents.count(*tool) {
            0 => tool.name().to_owned(),
            count => format!("{} ({})", tool.name(), super::widgets::grouped(count)),
        };
        RichText::new(name).font(theme::bold_font(NAME_SIZE)).into()
    }

    fn tab_title_for_tile(&mut self, tiles: &Tiles<Tool>, tile: TileId) -> WidgetText {
        let first_child = |container: &Container| container.children().next().copied();
        match (tiles.get_pane(&tile), tiles.get_container(tile).and_then(first_child)) {
            (Some(tool), _) => self.tab_title_for_pane(tool),
            (None, Some(child)) => self.tab_title_for_tile(tiles, child),
            (None, None) => WidgetText::default(),
        }
    }

    /// The grid needs no name while it has its place to itself.
    fn is_tab_bar_visible(&self, _: TileId, tabs: &Tabs) -> bool {
        tabs.children.iter().any(|&child| Some(child) != self.segments)
    }

    fn simplification_options(&self) -> SimplificationOptions {
        SimplificationOptions { all_panes_must_have_tabs: true, ..Default::default() }
    }

    fn cycle_tabs_with_keyboard(&self) -> bool {
        false
    }

    fn min_size(&self) -> f32 {
        SMALLEST_PANE
    }

    fn on_edit(&mut self, _: EditAction) {
        self.is_rearranged = true;
    }

    fn resize_stroke(&self, _: &Style, state: ResizeState) -> Stroke {
        match state {
            ResizeState::Idle => Stroke::new(1.0, self.colours.line),
            ResizeState::Hovering | ResizeState::Dragging => Stroke::new(2.0, self.colours.accent),
        }
    }

    fn tab_bar_color(&self, _: &Visuals) -> Color32 {
        self.colours.panel
    }

    fn tab_bg_color(&self, _: &Visuals, _: &Tiles<Tool>, _: TileId, state: &TabState) -> Color32 {
        if state.active { self.colours.paper } else { Color32::TRANSPARENT }
    }

    fn tab_outline_stroke(&self, _: &Visuals, _: &Tiles<Tool>, _: TileId, _: &TabState) -> Stroke {
        Stroke::NONE
    }

    fn tab_text_color(&self, _: &Visuals, _: &Tiles<Tool>, _: TileId, state: &TabState) -> Color32 {
        if state.active { self.colours.text } else { self.colours.faint }
    }

    fn paint_drag_preview(&self, _: &Visuals, painter: &Painter, _: Option<Rect>, place: Rect) {
        painter.rect_filled(place, theme::RADIUS, self.colours.accent.gamma_multiply(0.25));
    }
}
