//! Writes a review as a Word table of two columns, with tracking switched on.
//!
//! Keys and tags are ordinary text, since that alone survives every word processor, sorting and pasting.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use reibun_text::language::Language;
use reibun_text::records::State;
use reibun_text::{SOURCE, TARGET, tags};

use super::{ReviewRow, Sheet, with_line_feeds};
use crate::FormatError;
use crate::xml::{escape, escape_attribute};

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const NAMESPACE: &str = r#"xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main""#;
const WORD_TYPE: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml";
/// In twentieths of a point: half of an A4 page on its side, less the margins.
const COLUMN_WIDTH: u32 = 7285;
const PAGE: &str = r#"<w:sectPr><w:pgSz w:w="16838" w:h="11906" w:orient="landscape"/><w:pgMar w:top="1134" w:right="1134" w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr>"#;
const SHADE: &str = r#"<w:shd w:val="clear" w:color="auto" w:fill="F2F3F5"/>"#;
const ADVICE: &str = "Correct the right column, and add comments anywhere. Keep the blue tags, such as ‹1› and ‹/1›, \
    with the words that they mark. Leave the left column and its grey keys as they are, and save the file as DOCX.";
const SETTINGS: &str = r#"<w:trackRevisions/><w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>"#;
const STYLES: &str = concat!(
    r#"<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Calibri" w:hAnsi="Calibri"/><w:sz w:val="22"/><w:szCs w:val="22"/><w:lang w:val="en"/></w:rPr></w:rPrDefault><w:pPrDefault><w:pPr><w:spacing w:before="40" w:after="60"/></w:pPr></w:pPrDefault></w:docDefaults>"#,
    r#"<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>"#,
    r#"<w:style w:type="paragraph" w:styleId="Title"><w:name w:val="Title"/><w:basedOn w:val="Normal"/><w:rPr><w:b/><w:sz w:val="30"/></w:rPr></w:style>"#,
    r#"<w:style w:type="paragraph" w:customStyle="1" w:styleId="ColumnHead"><w:name w:val="Column Head"/><w:basedOn w:val="Normal"/><w:rPr><w:b/></w:rPr></w:style>"#,
    r#"<w:style w:type="paragraph" w:customStyle="1" w:styleId="RowKey"><w:name w:val="ReviewRow Key"/><w:basedOn w:val="Normal"/><w:pPr><w:spacing w:before="0" w:after="20"/></w:pPr><w:rPr><w:noProof/><w:color w:val="6B737C"/><w:sz w:val="14"/></w:rPr></w:style>"#,
    r#"<w:style w:type="character" w:customStyle="1" w:styleId="Tag"><w:name w:val="Tag"/><w:rPr><w:noProof/><w:color w:val="0B63B0"/></w:rPr></w:style>"#,
);

pub(super) fn write(sheet: &Sheet) -> Result<Vec<u8>, FormatError> {
    let parts = [
        ("[Content_Types].xml", content_types()),
        ("_rels/.rels", relationships(&[("officeDocument", "word/document.xml")])),
        ("word/_rels/document.xml.rels", relationships(&[("styles", "styles.xml"), ("settings", "settings.xml")])),
        ("word/document.xml", format!("<w:document {NAMESPACE}><w:body>{}</w:body></w:document>", body(sheet))),
        ("word/styles.xml", format!("<w:styles {NAMESPACE}>{STYLES}</w:styles>")),
        ("word/settings.xml", format!("<w:settings {NAMESPACE}>{SETTINGS}</w:settings>")),
    ];
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
        archive.start_file(name, options).map_err(FormatError::foreign)?;
        write!(archive, "{DECLARATION}{content}").map_err(FormatError::foreign)?;
    }
    Ok(archive.finish().map_err(FormatError::foreign)?.into_inner())
}

fn content_types() -> String {
    let overrides = [("document", "document.main"), ("styles", "styles"), ("settings", "settings")]
        .map(|(part, kind)| format!(r#"<Override PartName="/word/{part}.xml" ContentType="{WORD_TYPE}.{kind}+xml"/>"#));
    format!(
        r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>{}</Types>"#,
        overrides.concat()
    )
}

fn relationships(parts: &[(&str, &str)]) -> String {
    let mut list = String::new();
    for (number, (kind, target)) in (1..).zip(parts) {
        list += &format!(
            r#"<Relationship Id="rId{number}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
        );
    }
    format!(
        r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{list}</Relationships>"#
    )
}

fn body(sheet: &Sheet) -> String {
    let [source, target] = sheet.languages.map(Language::name);
    let borders = ["top", "left", "bottom", "right", "insideH", "insideV"]
        .map(|side| format!(r#"<w:{side} w:val="single" w:sz="4" w:space="0" w:color="BFC5CC"/>"#));
    let mut body = styled("Title", &format!("{}, {source} to {target}", sheet.document)) + &styled("Normal", ADVICE);
    body += &format!(
        r#"<w:tbl><w:tblPr><w:tblW w:w="{}" w:type="dxa"/><w:tblBorders>{}</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="100" w:type="dxa"/><w:right w:w="100" w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblGrid>{}</w:tblGrid>"#,
        2 * COLUMN_WIDTH,
        borders.concat(),
        format!(r#"<w:gridCol w:w="{COLUMN_WIDTH}"/>"#).repeat(2)
    );
    let heads = [source, target].map(|name| cell(&styled("ColumnHead", name), true));
    body += &format!("<w:tr><w:trPr><w:tblHeader/></w:trPr>{}</w:tr>", heads.concat());
    for (at, row) in sheet.rows.iter().enumerate() {
        let left = cell(&(tagged(row.source, sheet.languages[SOURCE]) + &styled("RowKey", &key_line(at, row))), true);
        let right = cell(&tagged(row.target, sheet.languages[TARGET]), row.is_locked);
        body += &format!("<w:tr><w:trPr><w:cantSplit/></w:trPr>{left}{right}</w:tr>");
    }
    body + "</w:tbl><w:p/>" + PAGE
}

fn key_line(at: usize, row: &ReviewRow) -> String {
    let state = match row.state {
        _ if row.is_locked => "locked",
        State::Confirmed => "",
        State::New => "not translated",
        State::Proposed | State::Draft => "not confirmed",
    };
    let context = row.context.split_whitespace().collect::<Vec<_>>().join(" ");
    let parts = [(at + 1).to_string(), row.key.to_string(), state.to_owned(), context];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}

fn cell(paragraphs: &str, is_shaded: bool) -> String {
    let shade = if is_shaded { SHADE } else { "" };
    format!(r#"<w:tc><w:tcPr><w:tcW w:w="{COLUMN_WIDTH}" w:type="dxa"/>{shade}</w:tcPr>{paragraphs}</w:tc>"#)
}

fn styled(style: &str, text: &str) -> String {
    format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{}</w:p>"#, run(text, ""))
}

/// A paragraph in a language, so that the reviewer's spelling checker knows it.
fn tagged(text: &str, language: &Language) -> String {
    let (code, profile) = (escape_attribute(language.tag()), language.profile());
    let (direction, properties) = if profile.right_to_left {
        ("<w:bidi/>", format!(r#"<w:rtl/><w:lang w:bidi="{code}"/>"#))
    } else if profile.spaced {
        ("", format!(r#"<w:lang w:val="{code}"/>"#))
    } else {
        ("", format!(r#"<w:lang w:val="{code}" w:eastAsia="{code}"/>"#))
    };
    let mut runs = String::new();
    for (words, tag) in tags::parts(text) {
        runs += &run(words, &properties);
        runs.extend(tag.map(|tag| run(&tag.to_string(), r#"<w:rStyle w:val="Tag"/>"#)));
    }
    format!("<w:p><w:pPr>{direction}<w:rPr>{properties}</w:rPr></w:pPr>{runs}</w:p>")
}

fn run(text: &str, properties: &str) -> String {
    const OPEN: &str = r#"<w:t xml:space="preserve">"#;
    if text.is_empty() {
        return String::new();
    }
    let content = escape(&with_line_feeds(text))
        .replace('\n', &format!("</w:t><w:br/>{OPEN}"))
        .replace('\t', &format!("</w:t><w:tab/>{OPEN}"));
    format!("<w:r><w:rPr>{properties}</w:rPr>{OPEN}{content}</w:t></w:r>")
}
