use encoding_rs::{SHIFT_JIS, WINDOWS_1252};
use proptest::prelude::*;

use reibun_testing::zipped;
use reibun_text::records::State;
use reibun_text::tags;

use super::{DocumentFile, Translation};
use crate::testing::options;

pub(super) fn open(extension: &str, bytes: impl AsRef<[u8]>) -> DocumentFile {
    DocumentFile::from_bytes(bytes.as_ref().to_vec(), extension, &options("en es")).unwrap()
}

pub(super) fn texts(file: &DocumentFile) -> Vec<&str> {
    file.paragraphs.iter().map(|paragraph| paragraph.text.as_str()).collect()
}

/// An empty text leaves its paragraph as it is.
fn write(file: &DocumentFile, texts: &[&str], state: State) -> Vec<u8> {
    file.write(
        texts.iter().map(|text| (!text.is_empty()).then(|| Translation { text: (*text).into(), state })).collect(),
    )
    .unwrap()
}

pub(super) fn written(file: &DocumentFile, texts: &[&str]) -> String {
    String::from_utf8(write(file, texts, State::Confirmed)).unwrap()
}

fn word(body: &str) -> Vec<u8> {
    let relations = r#"<R><Relationship Id="1" Type="x/footnotes" Target="footnotes.xml"/></R>"#;
    let notes = "<w:footnotes><w:footnote><w:p><w:r><w:footnoteRef/></w:r><w:r><w:t>Note</w:t></w:r></w:p></w:footnote></w:footnotes>";
    let document = format!("<w:document><w:body>{body}</w:body></w:document>");
    zipped(&[
        ("word/document.xml", &document),
        ("word/_rels/document.xml.rels", relations),
        ("word/footnotes.xml", notes),
    ])
}

const WORD: &str = r#"<w:p><w:pPr><w:jc w:val="left"/></w:pPr><w:r w:rsidR="1"><w:t>Pre</w:t></w:r><w:proofErr/><w:bookmarkStart w:id="0" w:name="_GoBack"/><w:bookmarkEnd w:id="0"/>
<w:r w:rsidR="2"><w:rPr><w:lang w:val="en"/></w:rPr><w:t xml:space="preserve">ss </w:t></w:r><w:r><w:rPr><w:b/></w:rPr><w:t>O</w:t></w:r><w:r><w:rPr><w:b/><w:noProof/></w:rPr><w:t>K</w:t></w:r>
<w:r><w:footnoteReference w:id="2"/></w:r><w:del><w:r><w:delText>old</w:delText></w:r></w:del><w:ins w:id="3"><w:r><w:t> or</w:t></w:r></w:ins><w:r><w:tab/></w:r><w:hyperlink r:id="4"><w:r><w:rPr><w:u/></w:rPr><w:t>help</w:t></w:r></w:hyperlink>
<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText>PAGE</w:instrText></w:r><w:r><w:fldChar w:fldCharType="separate"/></w:r><w:r><w:t>7</w:t></w:r><w:r><w:fldChar w:fldCharType="end"/></w:r></w:p>
<w:p><w:r><w:t>Host</w:t><mc:AlternateContent><mc:Choice><wp:docPr descr="A box"/><w:txbxContent><w:p><w:r><w:t>Box</w:t></w:r></w:p></w:txbxContent></mc:Choice>
<mc:Fallback><w:txbxContent><w:p><w:r><w:t>Box</w:t></w:r></w:p></w:txbxContent></mc:Fallback></mc:AlternateContent></w:r></w:p>"#;

fn open_document() -> Vec<u8> {
    let content = r#"<o:document-content><o:automatic-styles><style:style style:name="T1"><style:text-properties officeooo:rsid="1"/></style:style>
<style:style style:name="T2"><style:text-properties fo:font-weight="bold" officeooo:rsid="1"/></style:style><style:style style:name="T3"><style:text-properties fo:font-weight="bold"/></style:style></o:automatic-styles>
<o:body><o:text><text:tracked-changes><text:p>Gone</text:p></text:tracked-changes><text:h>Pre<text:span text:style-name="T1">ss</text:span>
  <text:span text:style-name="T2">O</text:span><text:span text:style-name="T3">K</text:span><text:note><text:note-citation>1</text:note-citation><text:note-body><text:p>Note</text:p></text:note-body></text:note><text:s text:c="2"/><text:a x:href="a">here</text:a> <text:date>May</text:date></text:h></o:text></o:body></o:document-content>"#;
    zipped(&[("mimetype", "application/vnd.oasis.opendocument.text"), ("content.xml", content)])
}

const HTML: &str = "<!DOCTYPE html>\r\n<html><head><meta charset=utf-8><title>A &amp; B</title><script>if (a<b) go('<p>x')</script></head>\r\n\
    <p>\r\n  Run <code>ls</code> <b>now</b>,\r\n <a href='x' title='Tip'>here</a> <img src=a.png alt=Logo><br>Done\r\n<pre>keep</pre><p translate=no>Acme<p>End";

const MARKDOWN: &str = "---\ntitle: x\n---\n# 1. Start\n\n> Use **the [menu](a.md \"Tip\")** or `ls`,\n> see [Docs].\n> Then ![Logo](a.png) <kbd>F1</kbd> _now_\n\n\
    ```\ncode\n```\n\n| A | B \\| C |\n|---|---|\n\n- [ ] Item\n\n<div>Block</div>\n\n[Docs]: b.md\n";

const PO: &str = "msgid \"\"\r\nmsgstr \"\"\r\n\"Content-Type: text/plain; charset=UTF-8\\n\"\r\n\"Plural-Forms: nplurals=3;\\n\"\r\n\r\n\
    #, fuzzy, c-format\r\n#| msgid \"Old\"\r\nmsgctxt \"menu\"\r\nmsgid \"Open %s\\n\"\r\nmsgstr \"Abrir\"\r\n\r\n\
    msgid \"%d file\"\r\nmsgid_plural \"%d files\"\r\nmsgstr[0] \"\"\r\nmsgstr[1] \"\"\r\n\r\n#~ msgid \"x\"\r\n#~ msgstr \"y\"\r\n";

const TRADOS_PROJECT: &str = r#"<P><LanguageDirection SourceLanguageCode="en" TargetLanguageCode="es"/></P>"#;

const XLIFF: &str = r#"<xliff version="1.2"><file source-language="en"><body>
 <trans-unit id="1">
  <source>A <g id="1">b</g><bpt id="2">[</bpt>c<ept id="2">]</ept></source>
 </trans-unit>
 <trans-unit id="2"><source>D. E.</source><seg-source><g id="9"><mrk mtype="seg" mid="1">D.</mrk> <mrk mtype="seg" mid="2">E.</mrk></g></seg-source></trans-unit>
 <trans-unit id="3"><source>F</source><target state='new'>f<x id="5"/></target></trans-unit>
 <group translate="no"><trans-unit id="4"><source>G</source></trans-unit></group>
</body></file></xliff>"#;

#[test]
fn html_changes_only_in_its_text() {
    let file = open("html", HTML);
    assert_eq!(texts(&file), ["A & B", "Run ‹1:ls› ‹2›now‹/2›, ‹3›here‹/3› ‹4/›\nDone", "Tip", "Logo", "End"]);
    let expected = HTML.replace("<html>", "<html lang=\"es\">").replace("A &amp; B", "&lt;C&gt;").replace(
        &HTML[HTML.find("Run").unwrap()..HTML.find("\r\n<pre").unwrap()],
        "<a href='x' title='l&#39;a'><b>a</b></a><img src=a.png alt=\"b c\"><br><code>ls</code>",
    );
    assert_eq!(written(&file, &["<C>", "‹3›‹2›a‹/3›‹/2›‹4/›\n‹1:ls›", "l'a", "b c", ""]), expected);
}

#[test]
fn markdown_keeps_its_structure_whatever_the_translation_holds() {
    let file = open("md", MARKDOWN);
    let quotation = "Use ‹1›the ‹2›menu‹/2›‹/1› or ‹3:ls›, see ‹4›Docs‹/4›.\nThen ‹5›Logo‹/5› ‹6:F1› ‹7›now‹/7›";
    assert_eq!(texts(&file), ["1. Start", quotation, "Tip", "A", "B | C", "Item", "Block"]);
    let new =
        written(&file, &["1. a_b", "‹1›「a」‹/1›は‹2›b‹/2› ‹4›c‹/4›\n- ‹7›d‹/7› *e*", "f", "g|", "", "# h", "i<"]);
    for expected in [
        "# 1. a_b\n",
        "> <strong>「a」</strong>は[b](a.md \"f\") [c][Docs]\n> \\- _d_ \\*e\\*\n",
        "| g\\| |",
        "- [ ] \\# h\n",
        "<div>i&lt;</div>",
    ] {
        assert!(new.contains(expected), "{new}");
    }
}

#[test]
fn the_encoding_stays_until_it_cannot_hold_the_text() {
    let page = WINDOWS_1252.encode("<meta charset=\"iso-8859-1\"><p>café").0;
    assert_eq!(
        write(&open("html", &page), &["té"], State::Draft),
        &*WINDOWS_1252.encode("<meta charset=\"iso-8859-1\"><p>té").0
    );
    assert_eq!(written(&open("html", &page), &["5 €"]), "<meta charset=\"UTF-8\"><p>5 €");
    assert_eq!(written(&open("html", "<head></head>a"), &["é"]), "<head><meta charset=\"UTF-8\"/></head>é");
    assert!(written(&open("po", "msgid \"a\"\nmsgstr \"\"\n"), &["é"]).contains("charset=UTF-8"));
    let text =
        DocumentFile::from_bytes(SHIFT_JIS.encode("ふたを開ける\r\n").0.into(), "txt", &options("ja hu")).unwrap();
    assert_eq!(written(&text, &["Fedő"]), "\u{feff}Fedő\r\n");
}

#[test]
fn what_cannot_be_read_says_why() {
    let mut bomb = word(WORD);
    let directory = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[directory + 27] = 0x7f;
    for (extension, bytes, cause) in [
        ("doc", b"x".to_vec(), "old .doc"),
        ("docx", b"\xd0\xcf\x11\xe0".to_vec(), "encrypted"),
        ("docx", word(WORD)[..300].to_vec(), "cut short"),
        ("docx", word("<w:p>"), "word/document.xml: line 1"),
        ("docx", bomb, "1 GiB"),
        ("pdf", b"%PDF".to_vec(), "not .pdf"),
    ] {
        let message = DocumentFile::from_bytes(bytes, extension, &options("en es")).err().unwrap();
        assert!(message.to_string().contains(cause), "{message}");
    }
}

#[test]
fn every_extension_that_is_offered_opens_as_its_own_format() {
    let mut opened = Vec::new();
    for (extension, bytes) in fixtures() {
        let file = open(extension, &bytes);
        for other in file.format.extensions {
            assert_eq!(texts(&open(other, &bytes)), texts(&file), "{other}");
            opened.push(*other);
        }
    }
    for extension in &super::TYPES.extensions {
        assert!(opened.contains(extension), "{extension} needs a fixture");
    }
    assert!(["docm", "dotx", "ott"].iter().all(|extension| super::TYPES.has(extension)));
    assert_eq!(open("xml", XLIFF).format.name, "XLIFF");
}

pub(crate) fn fixtures() -> [(&'static str, Vec<u8>); 20] {
    let text = |extension, text: &str| (extension, text.as_bytes().to_vec());
    [
        ("docx", word(WORD)),
        ("odt", open_document()),
        ("pptx", super::office_tests::presentation()),
        ("xlsx", super::office_tests::workbook()),
        ("idml", super::office_tests::publication()),
        text("html", HTML),
        text("md", MARKDOWN),
        text("mdx", "import Card from 'a'\n\n<Card title=\"Tip\">\n    Sum {1 + 2} <Key>now</Key>\n</Card>\n"),
        text(
            "dita",
            "<topic><title>A &b;</title><p>C <b>d</b><fn>E</fn> <image alt='F'/><codeph>g</codeph></p></topic>",
        ),
        text("dbk", "<article><para>A <emphasis>b</emphasis><footnote><para>C</para></footnote></para></article>"),
        text("xml", "<a><b>C <d>e</d> %s<!-- f --></b><g><![CDATA[<p>H <i>j</i></p>]]></g></a>"),
        text("json", r#"{"a": "B {c} <b>d</b>", "e": ["F", 1]}"#),
        text("yml", "a: B %{c}\nd:\n  - 'E'\n  - [F, \"G\"]\nh: >\n  I\n  j\n"),
        text("srt", "1\r\n00:00:01,000 --> 00:00:02,000\r\nA <i>b</i>\r\nc\r\n"),
        text("vtt", "WEBVTT\n\n00:01.000 --> 00:02.000\n<v A>B &amp; <i>c</i>\n"),
        text("po", PO),
        text("xlf", XLIFF),
        ("mqxlz", zipped(&[("document.mqxliff", XLIFF)])),
        ("sdlppx", zipped(&[("p.sdlproj", TRADOS_PROJECT), ("es/a.sdlxliff", XLIFF), ("es/b.sdlxliff", XLIFF)])),
        text("txt", " a\r\n\rb‹1›"),
    ]
}

proptest! {
    #![proptest_config(reibun_testing::seeded())]
    #[test]
    fn tags_in_any_order_break_no_file_and_lose_no_text(seed: u64, noise in "[ <&\"'*_`\\[\\]#|\\\\é駅]{0,4}") {
        let mut random = fastrand::Rng::with_seed(seed);
        for (extension, bytes) in fixtures() {
            let file = open(extension, &bytes);
            prop_assert_eq!(&file.write(Vec::new()).unwrap(), &bytes);
            let scramble = |(at, source): (usize, &str)| {
                let mut parts: Vec<String> = tags::find(source).map(|(_, tag)| tag.to_string()).filter(|_| random.u8(..5) > 0).collect();
                parts.extend([format!("w{at}x{noise}y"), "‹99›".into()]);
                random.shuffle(&mut parts);
                tags::mend(source, "", &parts.concat()).text
            };
            let new: Vec<String> = texts(&file).into_iter().enumerate().map(scramble).collect();
            let reread = open(extension, write(&file, &new.iter().map(String::as_str).collect::<Vec<_>>(), State::Draft));
            let all: String = reread.paragraphs.iter().map(|own| own.slot.as_ref().map_or(&own.text, |slot| &slot.translation.text).as_str()).collect();
            for (at, _) in file.paragraphs.iter().enumerate().filter(|(_, own)| own.slot.as_ref().is_none_or(|slot| !slot.is_locked)) {
                let expected = format!("w{at}x{noise}y").replace(' ', "");
                prop_assert!(all.replace(' ', "").contains(&expected), "{extension}: {expected} is not in {all}");
            }
        }
    }
}
