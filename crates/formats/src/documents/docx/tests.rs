use reibun_testing::zipped;

use crate::documents::DocumentFile;
use crate::package::Package;
use crate::testing::{assert_has, options, texts, write};

fn open(body: &str, styles: &str, languages: &str) -> DocumentFile {
    let package = zipped(&[
        ("word/document.xml", &format!("<w:document><w:body>{body}</w:body></w:document>")),
        ("word/_rels/document.xml.rels", r#"<R><Relationship Id="1" Type="x/styles" Target="styles.xml"/></R>"#),
        ("word/styles.xml", &format!("<w:styles>{styles}</w:styles>")),
    ]);
    DocumentFile::from_bytes(package, "docx", &options(languages)).unwrap()
}

/// The body, without what only makes it long.
fn written(file: &DocumentFile, texts: &[&str]) -> String {
    let part = Package::open(&write(file, texts)).unwrap().xml("word/document.xml").unwrap().0.content;
    part.replace(" xml:space=\"preserve\"", "").replace("w:", "").replace('"', "'")
}

fn paragraph(own: &str, of_run: &str, text: &str) -> String {
    format!("<w:p><w:pPr>{own}</w:pPr><w:r><w:rPr>{of_run}</w:rPr><w:t>{text}</w:t></w:r></w:p>")
}

#[test]
fn runs_that_look_alike_are_merged() {
    let [(_, bytes), ..] = crate::documents::tests::fixtures();
    let read = |bytes| DocumentFile::from_bytes(bytes, "docx", &options("en es")).unwrap();
    let file = read(bytes);
    assert_eq!(
        texts(&file),
        ["Press ‹1›OK‹/1›‹2/›‹3› or‹/3›\t‹4›help‹/4›‹5›7‹/5›", "Host‹1/›", "A box", "Box", "‹1/›Note"]
    );
    assert_eq!(file.paragraphs[0].tag_names, ["bold", "note", "tracked insertion", "link", "field"]);
    let new = ["‹4›a long ‹1›<b>‹/1›‹/4›‹2/›", "‹1/›c", "d\"", "e", ""];
    assert_eq!(texts(&read(write(&file, &new))), ["‹1›a long ‹2›<b>‹/2›‹/1›‹3/›", "‹1/›c", "d\"", "e", "‹1/›Note"]);
    let body = written(&file, &new);
    assert_has(&body, "<hyperlink r:id='4'><r><rPr><u/><lang val='es'/></rPr><t>a long </t>");
    assert!(body.contains("<jc ") && body.contains("_GoBack") && body.matches(">e<").count() == 2);
}

#[test]
fn a_translation_into_hebrew_runs_from_the_right_and_the_rest_stays() {
    let kept = paragraph("", "<w:lang w:val='en-GB'/>", "Kept");
    let cell =
        paragraph("<w:keepNext/><w:jc w:val='left'/>", "<w:b/><w:sz w:val='30'/><w:u/><w14:glow/>", "Open Acme 2");
    let body = format!(
        "<w:tbl><w:tblPr><w:tblStyle/><w:tblW/></w:tblPr><w:tr><w:tc>{cell}</w:tc></w:tr></w:tbl>\
         <w:p><w:pPr><w:sectPr><w:cols/><w:docGrid/></w:sectPr></w:pPr><w:r><w:t>End</w:t></w:r></w:p>{kept}<w:sectPr/>"
    );
    let body = written(&open(&body, "", "en he"), &["פתח Acme 2", "סוף", ""]);
    assert_has(&body, "<tblStyle/><bidiVisual/><tblW/>");
    assert_has(&body, "<keepNext/><bidi/><jc ");
    assert_has(
        &body,
        "<b/><bCs/><sz val='30'/><szCs val='30'/><u/><rtl/><lang bidi='he'/><w14:glow/></rPr><t>פתח </t>",
    );
    assert_has(&body, "<b/><sz val='30'/><u/><lang bidi='he'/><w14:glow/></rPr><t>Acme 2</t>");
    assert_has(&body, "<pPr><bidi/><sectPr><cols/><bidi/><docGrid/></sectPr></pPr>");
    assert_has(&body, &format!("{}<sectPr/>", kept.replace("w:", "")));
}

#[test]
fn a_translation_from_arabic_loses_its_direction_even_that_of_its_style() {
    let cell = paragraph("<w:bidi/>", "<w:rFonts w:hint='cs'/><w:bCs/><w:rtl/><w:lang w:bidi='ar-EG'/>", "افتح");
    let body = format!(
        "<w:tbl><w:tblPr><w:bidiVisual/></w:tblPr><w:tr><w:tc>{cell}</w:tc></w:tr></w:tbl><w:sectPr><w:bidi/></w:sectPr>"
    );
    let new = written(&open(&body, "", "ar en-GB"), &["Open"]);
    assert_has(&new, "<p><r><rPr><b/><bCs/><lang val='en-GB'/></rPr><t>Open</t>");
    assert!(!new.contains("bidi"), "{new}");
    let styled = open(&body, "<w:style><w:pPr><w:bidi/></w:pPr></w:style>", "ar en");
    assert_has(&written(&styled, &["Open"]), "<pPr><bidi val='0'/></pPr>");
}

#[test]
fn each_class_of_script_gets_its_own_language_and_hint() {
    let hinted = "<w:rFonts w:ascii='A' w:hint='eastAsia'/><w:lang w:eastAsia='ja-JP'/>";
    for (languages, old, text, expected) in [
        ("ja de", hinted, "„Auf“", "<rFonts ascii='A'/><lang val='de'/>"),
        (
            "en zh-TW",
            "<w:i/><w:lang w:val='en'/>",
            "開",
            "<rFonts hint='eastAsia'/><i/><lang val='en' eastAsia='zh-TW'/>",
        ),
        ("en th", "<w:i/>", "เปิด", "<i/><iCs/><cs/><lang bidi='th'/>"),
    ] {
        assert_has(
            &written(&open(&paragraph("", old, "x"), "", languages), &[text]),
            &format!("<rPr>{expected}</rPr>"),
        );
    }
}

#[test]
fn only_a_translated_control_loses_its_binding() {
    let control = |id: &str, content: &str| {
        format!(
            "<w:sdt><w:sdtPr><w:dataBinding w:xpath='{id}'/></w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"
        )
    };
    let inline = format!("<w:p>{}</w:p>", control("b", "<w:r><w:t>B</w:t></w:r>"));
    let body = [control("a", &paragraph("", "", "A")), inline, control("c", &paragraph("", "", "C"))].concat();
    let new = written(&open(&body, "", "en es"), &["a", "‹1›b‹/1›", ""]);
    assert!(new.matches("dataBinding").count() == 1 && new.contains("xpath='c'"), "{new}");
}

#[test]
fn text_in_attributes_and_instructions_is_offered() {
    let body = r#"<w:p><w:r><w:pict><v:shape><v:textpath string="Secret"/></v:shape></w:pict></w:r>
        <w:hyperlink w:tooltip="Tip"><w:r><w:t>Link</w:t></w:r></w:hyperlink></w:p>
        <w:p><w:r><w:instrText>HYPERLINK "a" \o "Say \"go\""</w:instrText></w:r></w:p>
        <w:sdt><w:sdtPr><w:comboBox><w:listItem w:displayText="Red" w:value="r"/><w:listItem w:value="Blue"/></w:comboBox></w:sdtPr></w:sdt>"#;
    let file = open(body, "", "en es");
    assert_eq!(texts(&file), ["‹1/›‹2›Link‹/2›", "Secret", "Tip", "Say \"go\"", "Red", "Blue"]);
    let new = written(&file, &["‹2›a‹/2›‹1/›", "b", "c", "d\"", "e", "f"]);
    for expected in
        ["string='b'", "tooltip='c'", r"\o 'd\''<", "displayText='e' value='r'", "displayText='f' value='Blue'"]
    {
        assert_has(&new, expected);
    }
}
