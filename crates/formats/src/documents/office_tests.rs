//! Slides, workbooks, InDesign's stories, and the charts and SmartArt that Office's formats share.

use reibun_testing::zipped;
use reibun_text::records::State;

use super::{DocumentFile, Role, Translation};
use crate::FormatError;
use crate::language_guess::is_for_import;
use crate::package::Package;
use crate::testing::options;

fn open(extension: &str, bytes: Vec<u8>, languages: &str) -> DocumentFile {
    DocumentFile::from_bytes(bytes, extension, &options(languages)).unwrap()
}

fn texts(file: &DocumentFile) -> Vec<&str> {
    file.paragraphs.iter().map(|paragraph| paragraph.text.as_str()).collect()
}

/// An empty text leaves its paragraph as it is.
fn write(file: &DocumentFile, texts: &[&str]) -> Result<Vec<u8>, FormatError> {
    let translation =
        |text: &&str| (!text.is_empty()).then(|| Translation { text: (*text).into(), state: State::Draft });
    file.write(texts.iter().map(translation).collect())
}

#[track_caller]
fn assert_has(package: &[u8], name: &str, expected: &str) {
    let part = Package::open(package).unwrap().xml(name).unwrap().0.content;
    let part = part.replace(" xml:space=\"preserve\"", "").replace('"', "'").replace("CharacterStyleRange", "C");
    assert!(part.contains(expected), "{expected} is not in {part}");
}

/// Each is a kind and a target, and their ids count from 0.
fn relations(all: &[(&str, &str)]) -> String {
    let relation =
        |(id, (kind, target)): (usize, &(&str, &str))| format!("<R Id='{id}' Type='x/{kind}' Target='{target}'/>");
    format!("<Rs>{}</Rs>", all.iter().enumerate().map(relation).collect::<String>())
}

fn shape(placeholder: &str, text: &str) -> String {
    format!("<sp><nvSpPr><nvPr>{placeholder}</nvPr></nvSpPr><txBody><p><r><t>{text}</t></r></p></txBody></sp>")
}

const CHART: &str = "<chartSpace><title><tx><rich><p><r><t>Sales</t></r></p></rich></tx></title>\
    <ser><cat><strCache><pt><v>Pump</v></pt><pt><v>2024</v></pt></strCache></cat><numCache><pt><v>1E3</v></pt></numCache></ser>\
    <ser><cat><strCache><pt><v>Pump</v></pt></strCache></cat></ser></chartSpace>";

/// With no tip on its link: a link is a property of words, and goes with its tip if a translation gives it none.
pub(super) fn presentation() -> Vec<u8> {
    presentation_with("")
}

fn presentation_with(tip: &str) -> Vec<u8> {
    let first = format!(
        "<sld>{}<sp><txBody><p><r><rPr lang='en' err='1'/><t>Pre</t></r><r><rPr dirty='0'/><t>ss </t></r>\
         <r><rPr b='1'/><t>OK</t></r><br/><r><rPr><hlinkClick r:id='9' tooltip='{tip}'/></rPr><t>here</t></r><fld><t>1</t></fld></p>\
         </txBody></sp><tbl><tr><tc><p><r><t>Part</t></r></p></tc></tr></tbl></sld>",
        shape("<ph type='title'/>", "Care")
    );
    let parts = [
        ("chart", "../chart.xml"),
        ("diagramDrawing", "../drawing.xml"),
        ("diagramData", "../data.xml"),
        ("notesSlide", "/ppt/notes.xml"),
        ("slideLayout", "../layout.xml"),
    ];
    let prompt = shape("<ph type='title'/>", "Add a title");
    let styles = "<txStyles><titleStyle><lvl1pPr algn='ctr'/></titleStyle></txStyles>";
    zipped(&[
        (
            "ppt/presentation.xml",
            "<presentation><sldIdLst><sldId id='0' r:id='1'/><sldId id='1' r:id='0'/></sldIdLst></presentation>",
        ),
        (
            "ppt/_rels/presentation.xml.rels",
            &relations(&[("slide", "slides/1.xml"), ("slide", "slides/2.xml"), ("slideMaster", "master.xml")]),
        ),
        ("ppt/slides/1.xml", &format!("<sld>{}</sld>", shape("", "End"))),
        ("ppt/slides/2.xml", &first),
        ("ppt/slides/_rels/2.xml.rels", &relations(&parts)),
        ("ppt/chart.xml", CHART),
        ("ppt/data.xml", "<dataModel><pt><t><p><r><t>Plan</t></r></p></t></pt></dataModel>"),
        ("ppt/drawing.xml", &format!("<drawing>{}</drawing>", shape("", "Plan"))),
        ("ppt/notes.xml", &format!("<notes>{}</notes>", shape("<ph type='body'/>", "Smile"))),
        ("ppt/master.xml", &format!("<sldMaster>{prompt}{styles}</sldMaster>")),
        ("ppt/_rels/master.xml.rels", &relations(&[("slideLayout", "layout.xml")])),
        ("ppt/layout.xml", &format!("<sldLayout>{prompt}</sldLayout>")),
        ("ppt/_rels/layout.xml.rels", &relations(&[("slideMaster", "master.xml")])),
    ])
}

#[test]
fn slides_come_in_their_order_and_copies_of_a_text_follow_it() {
    let file = open("pptx", presentation_with("Tip"), "en es");
    let sentence = "Press ‹1›OK\n‹/1›‹2›here‹/2›‹3/›";
    assert_eq!(texts(&file), ["Care", sentence, "Tip", "Part", "Sales", "Pump", "Plan", "Smile", "End", "Add a title"]);
    let roles: Vec<Role> = file.paragraphs.iter().map(|own| own.setting.role).collect();
    use Role::*;
    assert_eq!(roles, [Title, TextBox, Tooltip, Cell, Chart, Chart, Diagram, SpeakerNote, TextBox, Layout]);
    let new =
        write(&file, &["", "‹3/›‹2›a‹/2›<\n‹1›b‹/1›", "Pista", "", "", "Bomba", "Idea", "", "", "Título"]).unwrap();
    assert_has(
        &new,
        "ppt/slides/2.xml",
        "<p><fld><t>1</t></fld><r><rPr lang='es'><hlinkClick r:id='9' tooltip='Pista'/></rPr><t>a</t></r>\
         <r><rPr lang='es'/><t>&lt;</t></r><br><rPr lang='es'/></br><r><rPr lang='es' b='1'/><t>b</t></r></p>",
    );
    assert_has(&new, "ppt/chart.xml", &CHART.replace("Pump", "Bomba"));
    for (name, text) in [("data", "Idea"), ("drawing", "Idea"), ("master", "Título"), ("layout", "Título")] {
        assert_has(&new, &format!("ppt/{name}.xml"), text);
    }
}

#[test]
fn a_slide_changes_direction_and_a_centred_title_stays_centred() {
    let new = write(&open("pptx", presentation_with("Tip"), "en he"), &["שלום", "שלום Acme", "", "חלק"]).unwrap();
    assert_has(&new, "ppt/slides/2.xml", "<p><pPr rtl='1'/><r><rPr lang='he'/><t>שלום</t></r></p>");
    assert_has(
        &new,
        "ppt/slides/2.xml",
        "<pPr rtl='1' algn='r'/><r><rPr lang='he'/><t>שלום </t></r><r><rPr lang='en'/><t>Acme",
    );
    assert_has(&new, "ppt/slides/2.xml", "<tbl><tblPr rtl='1'/>");
}

fn workbook_of(sheet: &str) -> Vec<u8> {
    let strings = "<sst uniqueCount='4'><si><t>Pump</t></si><si><t>Part</t></si><si><t>Item</t></si>\
        <si><r><t>Very </t></r><r><rPr><b/></rPr><t>hot</t></r><rPh><t>x</t></rPh></si></sst>";
    let table = "<table displayName='T' ref='A1:B2'><tableColumn name='Part'/><tableColumn name='Item'/></table>";
    zipped(&[
        ("xl/workbook.xml", "<workbook><sheet r:id='0'/><definedName>T[Item]</definedName></workbook>"),
        ("xl/_rels/workbook.xml.rels", &relations(&[("worksheet", "sheet.xml"), ("sharedStrings", "strings.xml")])),
        ("xl/strings.xml", strings),
        ("xl/sheet.xml", sheet),
        (
            "xl/_rels/sheet.xml.rels",
            &relations(&[("table", "table.xml"), ("comments", "notes.xml"), ("drawing", "drawing.xml")]),
        ),
        ("xl/table.xml", table),
        ("xl/notes.xml", "<comments><comment><text><t>Check</t></text></comment></comments>"),
        ("xl/drawing.xml", &format!("<wsDr>{}</wsDr>", shape("", "Box"))),
        ("xl/_rels/drawing.xml.rels", &relations(&[("chart", "chart.xml")])),
        ("xl/chart.xml", CHART),
    ])
}

pub(super) fn workbook() -> Vec<u8> {
    workbook_of(
        "<worksheet><sheetViews><sheetView/></sheetViews><sheetData><row><c t='s'><v>1</v></c><c t='s'><v>2</v></c></row>\
         <row><c t='s'><v>0</v></c><c t='str'><f>[Part]&amp;T[[#This Row],[Item]]&amp;\"T[Part]\"</f><v>Old</v></c></row>\
         <row><c><v>12</v></c><c t='s'><v>0</v></c><c t='s'><v>3</v></c><c t='inlineStr'><is><t>12.5</t></is></c>\
         <c t='inlineStr'><is><t>&lt;p>Use &lt;b>oil&lt;/b>&lt;/p></t></is></c></row></sheetData>\
         <dataValidations><dataValidation promptTitle='Size'/></dataValidations>\
         <headerFooter><oddFooter>&amp;L&amp;12R&amp;&amp;D, page &amp;P</oddFooter></headerFooter></worksheet>",
    )
}

#[test]
fn cells_come_in_reading_order_and_each_has_its_own_translation() {
    let file = open("xlsx", workbook(), "en es");
    let cells = ["Part", "Item", "Pump", "Pump", "Very ‹1›hot‹/1›", "Use ‹1›oil‹/1›"];
    assert_eq!(texts(&file), [&cells[..], &["Size", "R&D, page ‹1/›", "Check", "Box", "Sales"]].concat());
    let new = write(&file, &["", "", "=Bomba", "", "‹1›a‹/1› _x0041_", "‹1›b‹/1› & c", "", "1 & ‹1/›"]).unwrap();
    assert_has(&new, "xl/strings.xml", "<sst uniqueCount='5'><si><t>=Bomba</t></si>");
    assert_has(
        &new,
        "xl/strings.xml",
        "<r><rPr><b/></rPr><t>a</t></r><r><t> _x005F_x0041_</t></r></si><si><t>Pump</t></si></sst>",
    );
    assert_has(&new, "xl/sheet.xml", "<c><v>12</v></c><c t='s'><v>4</v></c>");
    assert_has(&new, "xl/sheet.xml", "&lt;p&gt;&lt;b&gt;b&lt;/b&gt; &amp;amp; c&lt;/p&gt;");
    assert_has(&new, "xl/sheet.xml", "&amp;L&amp;12 1 &amp;&amp; &amp;P");
    assert_has(&new, "xl/chart.xml", &CHART.replace("Pump", "=Bomba"));
}

#[test]
fn columns_and_formulas_follow_the_headers_of_their_table() {
    let new = write(&open("xlsx", workbook(), "en ar"), &["Pieza #", "pieza #"]).unwrap();
    assert_has(&new, "xl/table.xml", "<tableColumn name='Pieza #'/><tableColumn name='pieza #2'/>");
    assert_has(&new, "xl/strings.xml", "<t>pieza #2</t>");
    assert_has(&new, "xl/sheet.xml", "<f>[[Pieza '#]]&amp;T[[#This Row],[pieza '#2]]&amp;'T[Part]'</f>");
    assert_has(&new, "xl/sheet.xml", "<sheetView rightToLeft='1'/>");
    assert_has(&new, "xl/workbook.xml", "T[[pieza '#2]]");
}

#[test]
fn a_translation_that_excel_would_not_open_is_refused() {
    let message = write(&open("xlsx", workbook(), "en es"), &["", "", "", "", "", "", &"a".repeat(33)]).unwrap_err();
    assert!(message.to_string().contains("33 characters, and Excel allows 32"), "{message}");
}

#[test]
fn a_dropped_workbook_is_imported_only_if_it_is_bilingual() {
    let folder = tempfile::tempdir().unwrap();
    let is_imported = |rows: &[&[&str]]| {
        let cell = |text: &&str| format!("<c t='inlineStr'><is><t>{text}</t></is></c>");
        let rows: String =
            rows.iter().map(|row| format!("<row>{}</row>", row.iter().map(cell).collect::<String>())).collect();
        let path = folder.path().join("a.xlsx");
        std::fs::write(&path, workbook_of(&format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"))).unwrap();
        is_for_import(&path)
    };
    assert!(is_imported(&[&["English", "Spanish", "Note"], &["pump", "bomba", "a part"]]));
    assert!(is_imported(&[&["pump", "bomba"], &["valve", "válvula"]]));
    assert!(!is_imported(&[&["Price list"], &["Part", "Price", "Remark"], &["Pump", "12", "Sold out"]]));
}

#[test]
fn a_chart_in_word_is_translated_with_the_workbook_behind_it() {
    let parts = zipped(&[
        ("word/document.xml", "<w:document/>"),
        ("word/_rels/document.xml.rels", &relations(&[("chart", "chart.xml")])),
        ("word/chart.xml", CHART),
        ("word/_rels/chart.xml.rels", &relations(&[("package", "data.xlsx")])),
        ("word/data.xlsx", ""),
    ]);
    let mut package = Package::open(&parts).unwrap();
    package.set_entry("word/data.xlsx", workbook());
    let file = open("docx", package.finish().unwrap().unwrap(), "en es");
    assert_eq!(texts(&file), ["Sales", "Pump"]);
    let data = Package::open(&write(&file, &["", "Bomba"]).unwrap()).unwrap().entry_bytes("word/data.xlsx").unwrap();
    assert_has(&data, "xl/strings.xml", "<si><t>Bomba</t></si><si><t>Part</t></si>");
}

pub(super) fn publication() -> Vec<u8> {
    let story = |content: &str| {
        format!("<idPkg:Story><Story><StoryPreference/><ParagraphStyleRange>{content}</ParagraphStyleRange></Story></idPkg:Story>")
            .replace("<C>", "<CharacterStyleRange>")
            .replace("<C ", "<CharacterStyleRange ")
            .replace("</C>", "</CharacterStyleRange>")
    };
    let frame = |story: &str, x: i32, y: i32| {
        format!(
            "<TextFrame ParentStory='{story}' ItemTransform='1 0 0 1 {x} {y}'>\
             <Properties><PathPointType Anchor='0 0'/></Properties></TextFrame>"
        )
    };
    let cell = |name: &str, text: &str| format!("<Cell Name='{name}'><C><Content>{text}</Content></C></Cell>");
    let body = format!(
        "<C><Content>One</Content><Br/><Content>Press </Content></C><C FontStyle='Bold'><Content>OK</Content></C>\
         <C><Footnote><C><Content><?ACE 4?>A &amp; B</Content></C></Footnote><HyperlinkTextSource Self='h'>\
         <Content>here</Content></HyperlinkTextSource><Br/><Table>{}{}</Table></C>",
        cell("1:0", "Use"),
        cell("0:0", "Part")
    );
    let map = "<Document><idPkg:Spread src='s.xml'/><idPkg:Story src='Story_a.xml'/><idPkg:Story src='Story_b.xml'/>\
               <idPkg:Story src='Story_c.xml'/></Document>";
    let frames = [frame("a", 50, -90), frame("b", -50, 40), frame("c", -50, 10)].concat();
    zipped(&[
        ("designmap.xml", map),
        ("s.xml", &format!("<idPkg:Spread><Spread><Page/><Page/>{frames}</Spread></idPkg:Spread>")),
        ("Story_a.xml", &story("<C KerningValue='9'><Content>Last</Content></C>")),
        ("Story_b.xml", &story(&body)),
        ("Story_c.xml", &story("<C><Content>First</Content></C>")),
    ])
}

#[test]
fn stories_come_in_page_order_and_a_paragraph_is_cut_out_of_its_ranges() {
    let file = open("idml", publication(), "en fr-CA");
    assert_eq!(texts(&file), ["First", "One", "Press ‹1›OK‹/1›‹2/›‹3›here‹/3›", "‹1/›A & B", "Part", "Use", "Last"]);
    let new = write(&file, &["", "", "‹3›a‹/3›‹2/›‹1›b\nc‹/1›", "‹1/›d"]).unwrap();
    let marked = "<C AppliedLanguage='$ID/French: Canadian'";
    let expected = format!(
        "<C><Content>One</Content><Br/></C><HyperlinkTextSource Self='h'>{marked}><Content>a</Content></C></HyperlinkTextSource>\
         <C><Footnote><C><Content><?ACE 4?></Content></C>{marked}><Content>d</Content></C></Footnote></C>\
         {marked} FontStyle='Bold'><Content>b\u{2028}c</Content></C><C><Br/><Table>"
    );
    assert_has(&new, "Story_b.xml", &expected);
}

#[test]
fn a_story_changes_direction() {
    let new = write(&open("idml", publication(), "en ar"), &["", "", "", "", "", "", "آخر"]).unwrap();
    assert_has(&new, "Story_a.xml", "<StoryPreference StoryDirection='RightToLeftDirection'/>");
    assert_has(
        &new,
        "Story_a.xml",
        "ParagraphDirection='RightToLeftDirection' Justification='RightAlign'><C AppliedLanguage='$ID/Arabic'>",
    );
}

#[test]
fn a_file_of_another_kind_is_refused() {
    for (extension, bytes, cause) in [
        ("idml", workbook(), "not an IDML file"),
        ("pptx", workbook(), "ppt/presentation.xml: this part is missing"),
        ("ppt", Vec::new(), "save it as .pptx"),
        ("indd", Vec::new(), "save it as IDML"),
    ] {
        let message = DocumentFile::from_bytes(bytes, extension, &options("en es")).err().unwrap();
        assert!(message.to_string().contains(cause), "{message}");
    }
}
