use proptest::prelude::*;

use reibun_testing::zipped;

use super::*;
use crate::testing::options;

const KEY: &str = "0123456789ab";

fn written(text: &str, languages: &str) -> [Vec<u8>; 2] {
    let options = options(languages);
    let key = RowKey { segment: 7, exported: fingerprint(text) };
    let row = ReviewRow { key, source: text, target: text, state: State::Draft, is_locked: false, context: "A menu" };
    let sheet = Sheet { document: "a & b.txt".into(), languages: options.languages.each_ref(), rows: vec![row] };
    [table::write(&sheet).unwrap(), xliff::write(&sheet).into_bytes()]
}

fn read(bytes: &[u8]) -> Returned {
    Returned::from_bytes(bytes, &options("en es")).unwrap()
}

proptest! {
    #![proptest_config(reibun_testing::seeded())]
    #[test]
    fn a_row_that_nobody_touched_comes_back_unchanged(
        text in "(‹1›|‹/1›|‹2›|‹/2›|‹3/›|‹4:a<\"b›|[a é駅ع&<\n\r\t\u{a0}\u{ad}\u{1}]){0,12}"
    ) {
        for bytes in written(&text, "ja ar") {
            let Returned { rows, comments, .. } = read(&bytes);
            prop_assert_eq!((rows.len(), comments.len() + rows[0].comments.len(), rows[0].has_untracked), (1, 0, false));
            prop_assert_eq!([&rows[0].source, &rows[0].target].map(|own| fingerprint(own)), [fingerprint(&text); 2]);
        }
    }
}

#[test]
fn words_own_ways_of_saving_changes_are_read() {
    let exported = fingerprint("Pare la\nbomba ya.");
    let document = format!(
        r#"<w:document><w:body><w:p><w:commentRangeStart w:id="3"/></w:p><w:tbl><w:tr>
        <w:tc><w:p><w:r><w:t>Stop.</w:t></w:r></w:p><w:p><w:r><w:t>1 · {KEY}</w:t></w:r><w:proofErr/><w:r><w:t>-{exported:08x}</w:t></w:r></w:p></w:tc>
        <w:tc><w:p><w:pPr><w:tabs><w:tab/></w:tabs><w:rPr><w:del w:author="Ana"/></w:rPr></w:pPr>
          <w:del w:author="Ana"><w:r><w:delText>Pare</w:delText></w:r></w:del>
          <w:ins w:author="Ana"><w:r><w:t>Detenga</w:t></w:r><w:del w:author="Luis"><w:r><w:delText>n</w:delText></w:r></w:del></w:ins>
          <w:moveTo w:author="Luis"><w:r><w:t> ya</w:t></w:r></w:moveTo>
          <w:r><w:rPr><w:b/><w:rPrChange w:author="Eva"/></w:rPr><w:t> la</w:t></w:r></w:p>
        <w:p><w:ins w:author="Ana"><w:r><w:t> moto</w:t><w:noBreakHyphen/></w:r></w:ins><w:r><w:t>bomba</w:t></w:r>
          <w:moveFrom w:author="Luis"><w:r><w:t> ya</w:t></w:r></w:moveFrom><w:r><w:t>.</w:t><w:commentReference w:id="2"/></w:r></w:p></w:tc>
        <w:tc><w:p><w:r><w:t>In a column</w:t></w:r></w:p></w:tc></w:tr></w:tbl></w:body></w:document>"#
    );
    let comment = |id: u8, text: &str| {
        format!(r#"<w:comment w:id="{id}" w:author="Ana"><w:p><w:r><w:t>{text}</w:t></w:r></w:p></w:comment>"#)
    };
    let copy = read(&zipped(&[
        ("word/document.xml", document.as_str()),
        ("word/_rels/document.xml.rels", r#"<R><Relationship Id="1" Type="x/comments" Target="comments.xml"/></R>"#),
        (
            "word/comments.xml",
            format!("<w:comments>{}{}</w:comments>", comment(2, "Why?"), comment(3, "Good")).as_str(),
        ),
    ]));
    let row = &copy.rows[0];
    assert_eq!((&*row.source, &*row.target), ("Stop.", "Detenga ya la moto\u{2011}bomba."));
    assert_eq!((row.authors.join(" "), row.has_untracked), ("Ana Luis".into(), false));
    let comments: Vec<_> = row.comments.iter().chain(&copy.comments).map(ToString::to_string).collect();
    assert_eq!(comments, ["Reviewer: In a column", "Ana: Why?", "Ana: Good"]);
}

#[test]
fn a_unit_that_another_tool_has_cut_and_annotated_is_one_row() {
    let text = format!(
        r#"<xliff version="2.0"><file><unit id="{KEY}-00000000"><notes><note>Shorter</note></notes>
        <ctr:changeTrack><ctr:revisions appliesTo="target"><ctr:revision author="Ana"/></ctr:revisions></ctr:changeTrack>
        <segment><source><ph id="2" equiv="%s"/>.</source><target order="3"><ph id="2"/>.</target></segment>
        <ignorable><source> </source></ignorable>
        <segment><source><pc id="1">B</pc></source><target order="1"><sc id="1"/><mrk id="m" type="comment" value="Sure?">Be</mrk><ec startRef="1"/></target></segment>
        </unit></file></xliff>"#
    );
    let row = &read(text.as_bytes()).rows[0];
    assert_eq!((&*row.target, row.authors.concat(), row.comments.len()), ("‹1›Be‹/1› ‹2:%s›.", "Ana".into(), 2));
}
