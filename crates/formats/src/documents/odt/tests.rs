use reibun_testing::zipped;

use crate::documents::DocumentFile;
use crate::package::Package;
use crate::testing::{assert_has, options, texts, write};

fn open(automatic: &str, body: &str, languages: &str) -> DocumentFile {
    let content =
        format!("<o:document-content>{automatic}<o:body><o:text>{body}</o:text></o:body></o:document-content>");
    let styles = "<o:document-styles><o:styles><style:style style:name='Title' style:family='paragraph'>\
        <style:paragraph-properties fo:text-align='center'/></style:style></o:styles></o:document-styles>";
    DocumentFile::from_bytes(zipped(&[("content.xml", &content), ("styles.xml", styles)]), "odt", &options(languages))
        .unwrap()
}

/// The content, without what only makes it long.
fn written(file: &DocumentFile, texts: &[&str]) -> String {
    let part = Package::open(&write(file, texts)).unwrap().xml("content.xml").unwrap().0.content;
    part.replace("style:", "").replace("text:", "").replace('"', "'")
}

#[test]
fn spans_that_look_alike_are_merged() {
    let [_, (_, bytes), ..] = crate::documents::tests::fixtures();
    let file = DocumentFile::from_bytes(bytes, "odt", &options("en es")).unwrap();
    assert_eq!(texts(&file), ["Press ‹1›OK‹/1›‹2/›  ‹3›here‹/3› ‹4:May›", "Note"]);
    let new = written(&file, &["‹4:May›  a\tb‹2/›", "Nota"]);
    assert_has(&new, "<date>May</date> <s/>a<tab/>b<note>");
    assert_has(&new, ">Nota</p>");
}

#[test]
fn translated_text_gets_styles_of_its_own() {
    let automatic = "<o:automatic-styles><style:style style:name='T1' style:family='text'>\
        <style:text-properties fo:font-weight='bold'/></style:style></o:automatic-styles>";
    let body = "<table:table><text:p>A <text:span text:style-name='T1'>b</text:span></text:p></table:table>\
        <text:p text:style-name='Title'>C</text:p><text:p text:style-name='Title'>Kept</text:p>";
    let new = written(&open(automatic, body, "en ar-EG"), &["ا ‹1›ب‹/1›", "ج", ""]);
    let language = "<text-properties language-complex='ar' country-complex='EG'>";
    for expected in [
        "name='Translated2' family='text'><text-properties fo:font-weight='bold' font-weight-complex='bold'>",
        &format!(
            "'Translated3' family='paragraph'><paragraph-properties writing-mode='rl-tb' fo:text-align='right'></paragraph-properties>{language}"
        ),
        "name='Translated4' family='table'><table-properties writing-mode='rl-tb'>",
        "parent-style-name='Title' name='Translated5' family='paragraph'><paragraph-properties writing-mode='rl-tb'>",
        "<table:table table:style-name='Translated4'><p style-name='Translated3'>ا <span style-name='Translated2'>",
        "<p style-name='Translated5'>ج</p><p style-name='Title'>Kept</p>",
    ] {
        assert_has(&new, expected);
    }
}

#[test]
fn each_class_of_script_gets_its_own_language_and_direction() {
    let hebrew = "<o:automatic-styles><style:style style:name='P1' style:family='paragraph'>\
        <style:paragraph-properties style:writing-mode='rl-tb' fo:text-align='end'/></style:style></o:automatic-styles>";
    for (automatic, languages, expected) in [
        (hebrew, "he de", "<paragraph-properties writing-mode='lr-tb' fo:text-align='left'>"),
        ("", "en ja", "family='paragraph'><text-properties language-asian='ja' country-asian='none'>"),
        ("<o:automatic-styles/>", "ja es-419", "fo:language='es' fo:country='none' rfc-language-tag='es-419'>"),
    ] {
        assert_has(&written(&open(automatic, "<text:p text:style-name='P1'>x</text:p>", languages), &["y"]), expected);
    }
}

#[test]
fn tips_choices_and_controls_are_offered() {
    let body = "<text:p><text:a office:title='Tip'>Link</text:a></text:p>\
        <text:p><text:drop-down><text:label text:value='Red'/><text:label text:value='Blue'/>Red</text:drop-down></text:p>\
        <text:p><loext:content-control><loext:list-item loext:display-text='Big'/>Size</loext:content-control></text:p>";
    let file = open("", body, "en es");
    assert_eq!(texts(&file), ["‹1›Link‹/1›", "Tip", "Red", "Blue", "‹1›Size‹/1›", "Big"]);
    let new = written(&file, &["‹1›a‹/1›", "b", "c", "d", "‹1›e‹/1›", "f"]);
    for expected in
        ["title='b'>a</a>", "<label value='c'/><label value='d'/>c<", "display-text='f'/>e</loext:content-control>"]
    {
        assert_has(&new, expected);
    }
}
