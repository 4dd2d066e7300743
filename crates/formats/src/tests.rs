use std::path::PathBuf;

use encoding_rs::{EUC_JP, SHIFT_JIS, WINDOWS_1250, WINDOWS_1252};
use proptest::prelude::*;
use tempfile::TempDir;

use reibun_testing::zipped;
use reibun_text::records::{Entry, EntryKind, Record, Records, SkipReason, Unit};
use reibun_text::segmentation;

use super::memories::{read_entries, read_memory, write_memory, write_terms};
use super::options::Options;
use crate::testing::options;

fn saved(name: &str, content: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    (folder, path)
}

fn read(name: &str, content: impl AsRef<[u8]>, options: &Options) -> Result<Records<Record>, String> {
    read_memory(&saved(name, content).1, options).map_err(|error| error.to_string())
}

#[test]
fn a_file_of_the_wrong_kind_is_told_the_right_ones() {
    let options = options("en es");
    for name in ["a.docx", "a.ott", "a.xhtml", "a.markdown", "a.pdf"] {
        let message = read(name, "a\tb\n", &options).err().unwrap();
        assert!(message.contains("imports TMX, TBX, CSV, TSV, xlsx, SDLTM, SRX, PO, XLIFF"), "{message}");
    }
    assert_eq!(pairs("a.txt", "a\tb\n", "en es"), ["a = b"]);
    let is_for_import_only = ["tmx", "csv", "srx", "po", "txt", "docx"].map(super::memories::is_for_import_only);
    assert_eq!(is_for_import_only, [true, true, true, false, false, false]);
    let ((_folder, path), languages) = (saved("a.xlsx", ""), options.languages.each_ref());
    assert!(write_memory(&path, &[], languages).unwrap_err().to_string().contains("in .tmx, .csv or .tsv"));
    assert!(write_terms(&path, &[], languages).unwrap_err().to_string().contains("in .tbx, .csv or .tsv"));
}

#[track_caller]
fn pairs(name: &str, content: impl AsRef<[u8]>, languages: &str) -> Vec<String> {
    let records = read(name, content, &options(languages)).unwrap().kept;
    records.iter().map(|Record { unit, .. }| format!("{} = {}", unit.source, unit.target)).collect()
}

#[track_caller]
fn assert_refused(name: &str, content: impl AsRef<[u8]>, words: &[&str]) {
    let message = read(name, content, &options("en es")).err().unwrap();
    assert!(message.contains(name) && words.iter().all(|word| message.contains(word)), "{message}");
}

fn tmx(units: &str) -> String {
    format!("<?xml version=\"1.0\"?>\n<tmx version=\"1.4\"><header/><body>\n{units}\n</body></tmx>")
}

fn unit(variants: &[(&str, &str)]) -> String {
    let variant = |(language, text): &(&str, &str)| format!("<tuv xml:lang=\"{language}\"><seg>{text}</seg></tuv>");
    format!("<tu>{}</tu>\n", variants.iter().map(variant).collect::<String>())
}

#[test]
fn a_tmx_is_read_in_any_direction_region_and_encoding() {
    let file = tmx(&[
        unit(&[("ES-mx", "Cierre"), ("de", "Zu"), ("EN-us", "Clo\u{1}se&#x1F;")]),
        unit(&[("en", "Open"), ("es-AR", "Abrí"), ("es", "Abra")]).replace("xml:lang", "lang"),
        unit(&[("en", "Alone"), ("es", "<ph>x</ph> ")]),
    ]
    .concat());
    assert_eq!(pairs("a.TMX", &file, "en es"), ["Close = Cierre", "Open = Abra"]);
    assert_eq!(pairs("a.xml", &file, "es-AR en-GB"), ["Abrí = Open"]);
    let wide: Vec<u8> = format!("\u{feff}{file}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let skipped = read("a.tmx", wide, &options("en es")).unwrap().skipped;
    assert_eq!((skipped.len(), skipped[0].line, skipped[0].cause), (1, 5, SkipReason::NoTargetText));
}

#[test]
fn a_tmx_keeps_its_tags_dates_and_properties() {
    let file = tmx(r#"<tu creationdate="20200102T030405Z" changeid="A &amp; B"><prop type="x-client">Acme</prop>
        <tuv xml:lang="en"><seg>A <bpt i="1" x="1">&lt;b></bpt>red<ept i="1">&lt;/b></ept> <hi x="2">car</hi></seg></tuv>
        <tuv xml:lang="es"><note>ok</note><seg>Un <hi x="2">coche</hi> <bpt i="7" x="1">&lt;b></bpt>rojo<ept i="7"/><ph>&lt;br></ph></seg></tuv></tu>"#);
    assert_eq!(pairs("a.tmx", &file, "en es"), ["A ‹1›red‹/1› ‹2›car‹/2› = Un ‹2›coche‹/2› ‹1›rojo‹/1›‹3/›"]);
    let ((_folder, path), options) = (saved("a.tmx", &file), options("en-GB es"));
    let records = read_memory(&path, &options).unwrap().kept;
    write_memory(&path, &records, options.languages.each_ref()).unwrap();
    let written = std::fs::read_to_string(&path).unwrap();
    for kept in ["xml:lang=\"en-GB\"", "20200102T030405Z", "A &amp; B", ">Acme</prop>", "<note>ok", "&lt;b&gt;</bpt>"] {
        assert!(written.contains(kept), "{written}");
    }
    assert_eq!(read_memory(&path, &options).unwrap().kept, records);
}

#[test]
fn a_tmx_dates_each_pair_and_keeps_its_usage() {
    let dated = |on_unit: &str, on_target: &str| {
        let plain = unit(&[("en", "a"), ("es", "b")]);
        plain.replace("<tu>", &format!("<tu {on_unit}>")).replace("\"es\"", &format!("\"es\" {on_target}"))
    };
    let file = tmx(&[
        dated("creationdate='19700101T000001Z' changedate='19700101T000005Z'", ""),
        dated("changedate='19700101T000009Z'", "changedate='19700101T000007Z'"),
        dated("creationdate='19700101T000001Z'", "creationdate='19700101T000003Z'"),
        dated("changedate='soon'", ""),
    ]
    .concat());
    let ((_folder, path), options) = (saved("a.tmx", &file), options("en es"));
    let mut records = read_memory(&path, &options).unwrap().kept;
    assert_eq!(records.iter().map(|record| record.changed).collect::<Vec<_>>(), [Some(5), Some(7), Some(3), None]);
    for record in &mut records {
        (record.changed, record.usage) = (Some(1_700_000_000), " <menu> \"a\"\u{4}1".into());
    }
    write_memory(&path, &records, options.languages.each_ref()).unwrap();
    for record in read_memory(&path, &options).unwrap().kept {
        assert_eq!((record.changed, &record.usage), (records[0].changed, &records[0].usage));
    }
}

#[test]
fn bad_xml_is_refused_with_its_place_and_cause() {
    let good = unit(&[("en", "a"), ("es", "b")]);
    assert_refused("cut.tmx", &tmx(&good.repeat(3))[..200], &["line 4", "cut short"]);
    assert_refused("other.tmx", tmx(&unit(&[("de-DE", "a"), ("fr", "b")])), &["de-DE, fr", "--languages"]);
    assert_refused("deep.tmx", tmx(&"<a>".repeat(100_000)), &["line 3", "256"]);
    let with = |entities: &str| {
        format!("<!DOCTYPE tmx [{entities}]><tmx><body>{}</body></tmx>", unit(&[("en", "&e9;"), ("es", "b")]))
    };
    let laughs: String =
        (1..10).map(|level| format!("<!ENTITY e{level} \"{}\">", format!("&e{};", level - 1).repeat(10))).collect();
    assert_refused("laughs.tmx", with(&format!("<!ENTITY e0 \"ha\">{laughs}")), &["entity expansion"]);
    assert_refused("outside.tmx", with("<!ENTITY e9 SYSTEM \"other.txt\">"), &["external entity"]);
    assert_eq!(pairs("own.tmx", with("<!ENTITY e9 \"Acme\">"), "en es"), ["Acme = b"]);
}

#[test]
fn tables_as_people_save_them_give_the_same_pairs() {
    let expected = ["\"Save\" it, now = Guárdelo; ya", "Size = Tamaño"];
    let tsv = "\"Save\" it, now\tGuárdelo; ya\r\n\r\nSize\tTamaño\r\n";
    let wide: Vec<u8> = tsv.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(pairs("a.tsv", [b"\xff\xfe", &wide[..]].concat(), "en es"), expected);
    assert_refused("a.tsv", wide, &["UTF-16 with no mark", "--encoding"]);
    assert_eq!(pairs("a.TSV", WINDOWS_1252.encode(tsv).0, "en es"), expected);
    for (name, text) in [
        ("a.tsv", "Source\tTarget\n\"\"\"Save\"\" it, now\"\tGuárdelo; ya\nSize\tTamaño"),
        ("a.csv", "\u{feff}\"\"\"Save\"\" it, now\",Guárdelo; ya\nSize,Tamaño\n,\n"),
        (
            "a.csv",
            "My glossary;;\n;;\nID;Español;English (US)\n1;\"Guárdelo; ya\";\"\"\"Save\"\" it, now\"\n2;Tamaño;Size",
        ),
        ("a.csv", "sep=|\nde|en_GB|es\nx|\"\"\"Save\"\" it, now\"|Guárdelo; ya\ny|Size|Tamaño"),
    ] {
        assert_eq!(pairs(name, text, "en es"), expected, "{text}");
    }
    assert_eq!(pairs("a.tsv", "\"Yes\"\t\"Sí\"\nNo\tNo\n\"a\tb\nc\td\"", "en es").len(), 4);
    assert_refused("b.csv", "de,fr\nJa,Oui\n", &["line 1", "de, fr", "--columns"]);
    assert_refused("c.csv", "a,b\n\"c,d\ne,f\n", &["line 2", "never closes"]);
}

#[test]
fn a_code_page_is_detected_and_a_stray_byte_in_utf8_is_refused() {
    for encoding in [SHIFT_JIS, EUC_JP] {
        assert_eq!(
            pairs("a.tsv", encoding.encode("Open the lid.\tふたを開けます。").0, "ja en"),
            ["ふたを開けます。 = Open the lid."]
        );
    }
    assert_eq!(
        pairs("a.tsv", WINDOWS_1250.encode("Tűzálló erőmű, első bővítés\tx").0, "hu en"),
        ["Tűzálló erőmű, első bővítés = x"]
    );
    assert_refused("a.tsv", ["año\tyear\nmás\tmore\n".as_bytes(), b"\xff\tx"].concat(), &["line 3", "--encoding"]);
    for text in ["Take 5 µg", "Rent: £500", "¡Hola!", "Maçã"] {
        assert_eq!(pairs("a.tsv", WINDOWS_1252.encode(&format!("{text}\tx")).0, "en es"), [format!("{text} = x")]);
    }
    assert_eq!(pairs("a.tsv", encoding_rs::BIG5.encode("每日兩次\tx").0, "zh en"), ["每日兩次 = x"]);
    assert_refused("a.tsv", SHIFT_JIS.encode("ふたを開けます。\tx").0, &["looks like Shift_JIS", "--encoding"]);
    let named = Options { encoding: Some(SHIFT_JIS), ..options("en es") };
    assert_eq!(read("a.tsv", SHIFT_JIS.encode("駅\tx").0, &named).unwrap().kept[0].unit.source, "駅");
}

#[test]
fn a_workbook_gives_its_text_without_phonetic_guides() {
    let relation = |id, kind, target| format!(r#"<Relationship Id="{id}" Type="x/{kind}" Target="{target}"/>"#);
    let workbook = zipped(&[
        ("xl/workbook.xml", r#"<workbook><sheets><sheet r:id="a"/></sheets></workbook>"#),
        (
            "xl/_rels/workbook.xml.rels",
            &format!("<R>{}{}</R>", relation("a", "worksheet", "/xl/s.xml"), relation("b", "sharedStrings", "t.xml")),
        ),
        (
            "xl/t.xml",
            "<sst><si><t>日本語</t></si><si><r><t>駅</t></r><r><t>前</t></r><rPh><t>エキ</t></rPh></si></sst>",
        ),
        (
            "xl/s.xml",
            r#"<worksheet><sheetData><row r="2"><c r="B2" t="inlineStr"><is><t>English</t></is></c><c r="D2" t="s"><v>0</v></c></row>
            <row r="3"><c r="B3"><v>12</v></c><c r="D3" t="s"><v>1</v></c></row></sheetData></worksheet>"#,
        ),
    ]);
    assert_eq!(pairs("a.xlsx", &workbook, "ja en"), ["駅前 = 12"]);
    assert_refused("cut.xlsx", &workbook[..200], &["cut short"]);
}

#[test]
fn tbx_keeps_statuses_definitions_and_notes_both_ways() {
    let version_2 = r#"<martif><text><body><termEntry><descripGrp><descrip type="definition">Closes a
        tank &amp; more.</descrip><admin type="source">ISO</admin></descripGrp><descrip type="subjectField">Pumps</descrip>
        <transacGrp><note>Checked.</note></transacGrp><langSet xml:lang="en"><tig><term>lid</term></tig></langSet>
        <langSet xml:lang="es"><ntig><termGrp><term>tapa</term>
        <termNote type="administrativeStatus">preferredTerm-admn-sts</termNote></termGrp><note>One.</note><note>Two.</note></ntig>
        <tig><term>cubierta</term></tig><tig><term>tope</term>
        <termNote type="normativeAuthorization">supersededTerm</termNote></tig></langSet></termEntry></body></text></martif>"#;
    let version_3 = r#"<tbx style="dct" xmlns:b="b" xmlns:m="m"><text><body><conceptEntry><langSec xml:lang="en">
        <b:definition>Closes a tank &amp; more.</b:definition><termSec><term>lid</term></termSec></langSec><langSec xml:lang="es">
        <termSec><term>tapa</term><note>One.</note><note>Two.</note></termSec>
        <termSec><term>cubierta</term><m:administrativeStatus>admittedTerm-admn-sts</m:administrativeStatus></termSec>
        <termSec><term>tope</term><m:usageStatus>deprecated</m:usageStatus></termSec></langSec></conceptEntry></body></text></tbx>"#;
    let term = |kind, value, note| Entry::new(kind, "lid", value).explained("Closes a tank & more.", note);
    let mut terms = vec![
        term(EntryKind::Forbidden, "tope", ""),
        term(EntryKind::Admitted, "cubierta", ""),
        term(EntryKind::Term, "tapa", "One.\nTwo."),
    ];
    let options = options("en es");
    let read = |path: &std::path::Path| read_entries(path, EntryKind::Term, &options).unwrap().kept.concat();
    for file in [version_2, version_3] {
        assert_eq!(read(&saved("a.tbx", file).1), terms);
    }
    // Another sense is another concept, and being the newest it still rules.
    terms.push(Entry::new(EntryKind::Term, "lid", "párpado").explained("Above the eye.", ""));
    let (_folder, path) = saved("b.tbx", "");
    write_terms(&path, &terms, options.languages.each_ref()).unwrap();
    assert_eq!(read(&path), terms);
    write_terms(&path.with_extension("csv"), &terms, options.languages.each_ref()).unwrap();
    assert_eq!(read(&path.with_extension("csv"))[1], Entry::new(EntryKind::Admitted, "lid", "cubierta"));
}

#[test]
fn a_concept_is_one_group_of_terms_and_comes_back_from_each_format() {
    let file = r#"<tbx><text><body><conceptEntry><langSec xml:lang="en"><termSec><term>lid</term></termSec></langSec>
        <langSec xml:lang="es-ES"><termSec><term>tapa</term></termSec><termSec><term>=tope</term>
        <termNote type="usageStatus">deprecated</termNote></termSec></langSec></conceptEntry><conceptEntry/></body></text></tbx>"#;
    let ((_folder, path), options) = (saved("a.tbx", file), options("en es"));
    let records = read_entries(&path, EntryKind::Term, &options).unwrap();
    let kinds: Vec<_> = records.kept[0].iter().map(|entry| (entry.kind, entry.value.as_str())).collect();
    assert_eq!(
        (kinds, records.kept.len(), records.skipped.len()),
        (vec![(EntryKind::Forbidden, "=tope"), (EntryKind::Term, "tapa")], 1, 1)
    );
    for path in ["tbx", "csv", "tsv"].map(|extension| path.with_extension(extension)) {
        write_terms(&path, &records.kept[0], options.languages.each_ref()).unwrap();
        assert_eq!(read_entries(&path, EntryKind::Term, &options).unwrap().kept.concat(), records.kept[0]);
    }
    assert!(std::fs::read_to_string(path.with_extension("csv")).unwrap().contains(",'=tope,"));
}

#[test]
fn bilingual_files_give_their_finished_units() {
    let po = "msgid \"\"\nmsgstr \"Language: es\\n\"\n\nmsgid \"a\"\nmsgstr \"b\"\n\n#, fuzzy\nmsgid \"c\"\nmsgstr \"d\"\n\n\
              msgid \"e\"\nmsgid_plural \"f\"\nmsgstr[0] \"g\"\nmsgstr[1] \"\"\n\n#~ msgid \"h\"\n#~ msgstr \"i\"\n";
    assert_eq!((pairs("a.po", po, "en es"), pairs("a.po", po, "es en")), (vec!["a = b".into()], vec!["b = a".into()]));
    assert_refused("a.po", po.replace(": es", ": fr"), &["languages are fr"]);
    assert_refused("a.po", "msgid \"a\"\nmsgstr \"b", &["line 2", "cut short"]);
    let xliff = r#"<xliff><file source-language="es" target-language="en-US"><body><trans-unit><source>a<x id="1"/></source>
        <target><x id="1"/>b</target></trans-unit><trans-unit><source>c</source><alt-trans><target>d</target></alt-trans></trans-unit></body></file></xliff>"#;
    assert_eq!(pairs("a.xlf", xliff, "en es"), ["‹1/›b = a‹1/›"]);
}

#[test]
fn srx_rules_with_look_around_decide_in_order() {
    let file = r#"<srx><header cascade="yes"/><body><languagerules><languagerule languagerulename="E"><rule break="no">
        <beforebreak>(?&lt;!\w)\Qz.\E</beforebreak></rule></languagerule><languagerule languagerulename="D"><rule>
        <beforebreak>[.\u003b]</beforebreak><afterbreak>\h</afterbreak></rule></languagerule></languagerules><maprules>
        <languagemap languagepattern="EN.*" languagerulename="E"/><languagemap languagepattern=".*" languagerulename="D"/></maprules></body></srx>"#;
    let (options, text) = (options("en-GB es"), "a z. b; quiz. c");
    let rules = super::srx::read(&saved("a.srx", file).1, &options).unwrap();
    let segments = segmentation::split(text, options.languages[0].profile(), Some(&rules));
    assert_eq!(segments.into_iter().map(|bytes| &text[bytes]).collect::<Vec<_>>(), ["a z. b;", "quiz.", "c"]);
}

proptest! {
    #![proptest_config(reibun_testing::seeded())]
    #[test]
    fn any_memory_comes_back_from_tmx_and_csv(texts in prop::collection::vec(["[-=+'\"<&q;,]{0,3}x[ é駅\n\t\"<&,;]{0,5}y"; 2], 1..5)) {
        let records: Vec<Record> = texts.into_iter().map(|[source, target]| Record::from(Unit { source, target })).collect();
        for name in ["a.tmx", "a.csv", "a.tmx.gz"] {
            let ((_folder, path), options) = (saved(name, ""), options("en es"));
            write_memory(&path, &records, options.languages.each_ref()).unwrap();
            prop_assert_eq!(&read_memory(&path, &options).unwrap().kept, &records);
        }
    }
}
