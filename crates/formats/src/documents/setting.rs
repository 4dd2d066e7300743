//! What a paragraph is in its document: a heading, an item of a list, a cell of a table.

use std::ops::Range;

use super::Paragraph;

/// A table that lays out a page may have all paragraphs in one row, which is then shown in parts.
const MOST_IN_BLOCK: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Role {
    #[default]
    Text,
    Title,
    /// With its level, from 1.
    Heading(u8),
    /// The outermost list has depth 0.
    Item {
        depth: u8,
        number: Option<u32>,
    },
    Cell,
    Caption,
    Quotation,
    TextBox,
    Footnote,
    Endnote,
    Header,
    Footer,
    Comment,
    SpeakerNote,
    /// On a layout or a master, which slides or pages take after.
    Layout,
    Chart,
    Diagram,
    Button,
    Label,
    /// An entry of a menu, or of a list to choose from.
    Choice,
    /// Describes a picture.
    AltText,
    Tooltip,
    /// Shown by search engines and previews, and not on the page.
    Metadata,
}

impl Role {
    /// Whether it stands outside the running text of the page.
    pub fn is_apart(self) -> bool {
        use Role::*;
        matches!(self, Footnote | Endnote | Header | Footer | Comment | SpeakerNote | Layout | Chart | Diagram)
    }

    /// Whether it only says how running text is laid out.
    fn is_layout(self) -> bool {
        use Role::*;
        matches!(self, Text | Title | Heading(_) | Item { .. } | Cell | Caption | Quotation | TextBox)
    }

    /// By the name of an HTML element, or by a resource type of XLIFF, which mostly agree.
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "title" => Self::Title,
            "heading" => Self::Heading(1),
            "li" | "listitem" => Self::Item { depth: 0, number: None },
            "td" | "th" | "cell" => Self::Cell,
            "caption" | "figcaption" => Self::Caption,
            "blockquote" => Self::Quotation,
            "footnote" => Self::Footnote,
            "header" => Self::Header,
            "footer" => Self::Footer,
            "button" | "pushbutton" | "defpushbutton" => Self::Button,
            "label" | "legend" | "summary" | "checkbox" | "radio" | "groupbox" => Self::Label,
            "option" | "menu" | "menuitem" | "popupmenu" | "comboboxitem" => Self::Choice,
            "alt" | "desc" => Self::AltText,
            "tooltip" => Self::Tooltip,
            "keywords" => Self::Metadata,
            _ => Self::Heading(name.strip_prefix('h')?.parse().ok().filter(|level| (1..=6).contains(level))?),
        })
    }

    /// By the name that word processors give a built-in paragraph style in every language.
    pub(super) fn of_style(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().as_str() {
            "title" => Self::Title,
            "subtitle" => Self::Heading(2),
            "caption" => Self::Caption,
            "quote" | "intense quote" | "quotations" => Self::Quotation,
            other => Self::Heading(other.strip_prefix("heading")?.trim().parse().ok().filter(|level| *level > 0)?),
        })
    }
}

/// A place in a table. Each number counts from 0, and that of the table only tells it from its neighbours.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Cell {
    table: u32,
    pub row: u32,
    pub column: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Setting {
    pub role: Role,
    pub cell: Option<Cell>,
}

/// What a traversal can be inside of.
#[derive(Clone, Copy)]
pub(super) enum Container {
    Role(Role),
    List { first_number: Option<u32> },
    Item,
    Table,
    Row,
    Cell,
}

#[derive(Clone, Copy, Default)]
struct Level {
    setting: Setting,
    /// How many lists are open, and the number that the innermost starts with.
    lists: u8,
    first_number: Option<u32>,
    /// The place of the innermost table, row or cell.
    place: Cell,
    /// How many items, rows or cells it has had.
    children: u32,
}

/// The containers that a traversal is inside of.
#[derive(Default)]
pub(super) struct Nesting {
    open: Vec<Level>,
    tables: u32,
}

impl Nesting {
    pub(super) fn setting(&self) -> Setting {
        self.open.last().map(|level| level.setting).unwrap_or_default()
    }

    pub(super) fn enter(&mut self, container: Container) {
        let outer = self.open.last().copied().unwrap_or_default();
        let (mut level, mut role) = (Level { children: 0, ..outer }, outer.setting.role);
        match container {
            Container::Role(own) => role = own,
            Container::List { first_number } => {
                (level.lists, level.first_number) = (outer.lists.saturating_add(1), first_number)
            }
            Container::Item => {
                let number = outer.first_number.map(|first| first.saturating_add(outer.children));
                role = Role::Item { depth: outer.lists.saturating_sub(1), number };
            }
            Container::Table => {
                self.tables += 1;
                level.place = Cell { table: self.tables, ..Cell::default() };
            }
            Container::Row => level.place.row = outer.children,
            Container::Cell => {
                level.place.column = outer.children;
                (role, level.setting.cell) = (Role::Cell, Some(level.place));
            }
        }
        if let (Container::Item | Container::Row | Container::Cell, Some(outer)) = (container, self.open.last_mut()) {
            outer.children += 1;
        }
        // Of a list in a footnote, the translator needs to know that it is in a footnote.
        if !(outer.setting.role.is_apart() && role.is_layout()) {
            level.setting.role = role;
        }
        self.open.push(level);
    }

    /// Makes the next cell of a row the one in this column, where a format leaves out empty cells.
    pub(super) fn skip_to(&mut self, column: u32) {
        if let Some(row) = self.open.last_mut() {
            row.children = column;
        }
    }

    pub(super) fn leave(&mut self) {
        self.open.pop();
    }
}

/// What is laid out as one: a paragraph, or a row of a table.
#[derive(Clone, PartialEq, Debug)]
pub struct Block {
    pub paragraphs: Range<usize>,
    /// Those of its table; none for a paragraph.
    pub columns: Option<u32>,
}

pub(super) fn blocks(paragraphs: &[Paragraph]) -> Vec<Block> {
    let share = |part: fn(Cell) -> u32| {
        move |a: &Paragraph, b: &Paragraph| a.setting.cell.zip(b.setting.cell).is_some_and(|(a, b)| part(a) == part(b))
    };
    let (mut blocks, mut start) = (Vec::new(), 0);
    for table in paragraphs.chunk_by(share(|cell| cell.table)) {
        let columns = table.iter().filter_map(|paragraph| Some(paragraph.setting.cell?.column + 1)).max();
        for row in table.chunk_by(share(|cell| cell.row)).flat_map(|row| row.chunks(MOST_IN_BLOCK)) {
            blocks.push(Block { paragraphs: start..start + row.len(), columns });
            start += row.len();
        }
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::super::DocumentFile;
    use super::Role::{self, *};
    use crate::testing::options;
    use reibun_testing::zipped;

    fn open(extension: &str, bytes: impl Into<Vec<u8>>) -> DocumentFile {
        DocumentFile::from_bytes(bytes.into(), extension, &options("en es")).unwrap()
    }

    fn roles(file: &DocumentFile) -> Vec<Role> {
        file.paragraphs.iter().map(|paragraph| paragraph.setting.role).collect()
    }

    /// For each row of a table, its width and the columns that have text.
    fn rows(file: &DocumentFile) -> Vec<(u32, Vec<u32>)> {
        let column = |at: usize| file.paragraphs[at].setting.cell.unwrap().column;
        file.blocks
            .iter()
            .filter_map(|row| Some((row.columns?, row.paragraphs.clone().map(column).collect())))
            .collect()
    }

    fn item(depth: u8, number: Option<u32>) -> Role {
        Item { depth, number }
    }

    #[test]
    fn html_tells_its_elements_and_attributes_apart_even_without_end_tags() {
        let file = open(
            "html",
            "<title>Pump</title><h2>Care</h2><ol><li>Stop<ul><li>Wait</ul><li>Open</ol><p>Text <img alt='A pump'>\
             <table><tr><td>Part<td>Use<tr><td><td>None</table><div><button title='Sends it'>Send</button></div>End",
        );
        let list = [item(0, Some(1)), item(1, None), item(0, Some(2))];
        let rest = [Text, AltText, Cell, Cell, Cell, Tooltip, Button, Text];
        assert_eq!(roles(&file), [&[Title, Heading(2)][..], &list, &rest].concat());
        assert_eq!(rows(&file), [(2, vec![0, 1]), (2, vec![1])]);
    }

    #[test]
    fn markdown_has_headings_lists_tables_and_footnotes() {
        let text =
            "## Care\n\n3. Stop\n   - Wait\n4. Open\n\n> Said\n\n|Part|Use|\n|-|-|\n| |None|\n\nText\n\n[^1]: Note\n";
        let file = open("md", text);
        let list = [item(0, Some(3)), item(1, None), item(0, Some(4))];
        assert_eq!(roles(&file), [&[Heading(2)][..], &list, &[Quotation, Cell, Cell, Cell, Text, Footnote]].concat());
        assert_eq!(rows(&file), [(2, vec![0, 1]), (2, vec![1])]);
    }

    #[test]
    fn word_follows_styles_numbering_and_parts() {
        let p = |properties: &str, text: &str| format!("<p><pPr>{properties}</pPr><r><t>{text}</t></r></p>");
        let listed = |level: u8| p(&format!("<numPr><ilvl val='{level}'/><numId val='7'/></numPr>"), "Step");
        let table = format!("<tbl><tr><tc/><tc>{}</tc></tr></tbl>", p("", "Use"));
        let body = [p("<pStyle val='Mine'/>", "Care"), listed(0), listed(1), listed(0), table, p("", "Text")].concat();
        let relation = |kind: &str| format!("<Relationship Id='{kind}' Type='x/{kind}' Target='{kind}.xml'/>");
        let styles = "<styles><style styleId='Mine'><basedOn val='T2'/></style>\
                      <style styleId='T2'><name val='heading 2'/></style></styles>";
        let numbering = "<numbering><abstractNum abstractNumId='1'><lvl ilvl='0'><numFmt val='decimal'/></lvl>\
                         <lvl ilvl='1'><numFmt val='bullet'/></lvl></abstractNum>\
                         <num numId='7'><abstractNumId val='1'/></num></numbering>";
        let package = zipped(&[
            ("word/document.xml", &format!("<document><body>{body}</body></document>")),
            (
                "word/_rels/document.xml.rels",
                &format!("<R>{}</R>", ["styles", "numbering", "header"].map(relation).concat()),
            ),
            ("word/styles.xml", styles),
            ("word/numbering.xml", numbering),
            ("word/header.xml", &format!("<hdr>{}</hdr>", p("<pStyle val='T2'/>", "Manual"))),
        ]);
        let file = open("docx", package);
        assert_eq!(roles(&file), [Heading(2), item(0, Some(1)), item(1, None), item(0, Some(2)), Cell, Text, Header]);
        assert_eq!(rows(&file), [(2, vec![1])]);
    }

    #[test]
    fn open_document_and_xliff_name_their_parts() {
        let content = "<d><automatic-styles><text:list-style name='L'><text:list-level-style-number level='1'/>\
            </text:list-style></automatic-styles><body><text><text:h outline-level='3'>Care<text:note note-class='footnote'>\
            <text:p>Note</text:p></text:note></text:h><text:list style-name='L'><text:list-item><text:p>Stop</text:p>\
            </text:list-item></text:list><table><table-row><table-cell><text:p>Use</text:p></table-cell></table-row></table>\
            </text></body></d>";
        assert_eq!(
            roles(&open("odt", zipped(&[("content.xml", content)]))),
            [Heading(3), Footnote, item(0, Some(1)), Cell]
        );
        let xliff = "<xliff version='1.2'><file source-language='en'><body><trans-unit id='1' restype='button'>\
            <source>Send</source></trans-unit><trans-unit id='2'><source>Text</source></trans-unit></body></file></xliff>";
        assert_eq!(roles(&open("xlf", xliff)), [Button, Text]);
    }
}
