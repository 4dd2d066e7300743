use reibun_text::records::State;

use crate::documents::{DocumentFile, Translation};
use crate::testing::options;

fn first(units: &str) -> String {
    format!(r#"<xliff version="1.2"><file original="f"><body>{units}</body></file></xliff>"#)
}

fn second(units: &str) -> String {
    format!(r#"<xliff version="2.0"><file id="f">{units}</file></xliff>"#)
}

fn marks(texts: &[&str], gap: &str) -> String {
    let mark = |(at, text)| format!(r#"<mrk mtype="seg" mid="{at}">{text}</mrk>"#);
    texts.iter().enumerate().map(mark).collect::<Vec<_>>().join(gap)
}

fn segmented(marks: &str, rest: &str) -> String {
    first(&format!(r#"<trans-unit id="u"><source>x</source><seg-source>{marks}</seg-source>{rest}</trans-unit>"#))
}

fn open(file: &str, languages: &str) -> DocumentFile {
    DocumentFile::from_bytes(file.into(), "xlf", &options(languages)).unwrap()
}

fn texts(file: &str) -> Vec<String> {
    let describe = |own: crate::documents::Paragraph| {
        if own.slot.unwrap().is_locked { format!("locked {}", own.text) } else { own.text }
    };
    open(file, "en es").paragraphs.into_iter().map(describe).collect()
}

/// An empty text leaves its segment as it is.
fn written(file: &str, languages: &str, texts: &[&str]) -> String {
    let translation =
        |text: &&str| (!text.is_empty()).then(|| Translation { text: (*text).into(), state: State::Confirmed });
    let new = String::from_utf8(open(file, languages).write(texts.iter().map(translation).collect()).unwrap()).unwrap();
    open(&new, languages);
    new
}

fn imported(file: &str) -> Vec<String> {
    let records = super::units(file, &options("en es")).unwrap();
    let kept = records.kept.iter().map(|record| format!("{} = {}", record.unit.source, record.unit.target));
    kept.chain(records.skipped.iter().map(|skipped| skipped.cause.to_string())).collect()
}

#[track_caller]
fn assert_has(file: &str, expected: &str) {
    assert!(file.contains(expected), "{expected} is not in {file}");
}

#[test]
fn the_memory_gets_just_what_the_document_shows_as_confirmed() {
    let plain = |unit: &str, target: &str, text: &str| {
        first(&format!("<trans-unit {unit}><source>Lid</source><target {target}>{text}</target></trans-unit>"))
    };
    let segment =
        |own: &str| second(&format!("<unit><segment {own}><source>Lid</source><target>Tapa</target></segment></unit>"));
    let trados = |own: &str| {
        let rest =
            format!(r#"<target>{}</target><sdl:seg-defs><sdl:seg id="0" {own}/></sdl:seg-defs>"#, marks(&["Tapa"], ""));
        segmented(&marks(&["Lid"], ""), &rest)
    };
    let (pair, machine) = ("Lid = Tapa", "an unapproved machine translation");
    for (file, expected) in [
        (plain("", "", "Tapa"), pair),
        (plain("", "state='new'", "Lid"), "not translated"),
        (plain("", "", "Lid"), "not approved"),
        (plain("", "state='needs-review-translation'", "Tapa"), "not approved"),
        (plain("approved='no'", "", "Tapa"), "not approved"),
        (plain("approved='yes'", "state='needs-review-translation'", "Tapa"), pair),
        (plain("", "state='translated' state-qualifier='mt-suggestion'", "Tapa"), machine),
        (plain("", "state-qualifier='leveraged-mt'", "Tapa"), machine),
        (plain("", "state='signed-off' state-qualifier='leveraged-mt'", "Tapa"), pair),
        (plain("", "state='translated' state-qualifier='fuzzy-match'", "Tapa"), "not approved"),
        (plain("", "state='final' state-qualifier='rejected-grammar'", "Tapa"), "not approved"),
        (plain("mq:status='MachineTranslated'", "", "Tapa"), machine),
        (plain("mq:status='PreTranslated'", "", "Tapa"), "not approved"),
        (plain("mq:status='Proofread'", "", "Tapa"), pair),
        (segment(""), "not approved"),
        (segment("state='reviewed'"), pair),
        (segment("state='translated' subState='x:mt'"), machine),
        (trados("conf='Draft' origin='mt'"), machine),
        (trados("conf='RejectedSignOff'"), "not approved"),
        (trados("conf='Translated' origin='mt'"), pair),
    ] {
        assert_eq!(imported(&file), [expected], "{file}");
        let state = open(&file, "en es").paragraphs[0].slot.as_ref().unwrap().translation.state;
        assert_eq!(state == State::Confirmed, expected == pair, "{file}");
    }
}

#[test]
fn segments_are_imported_and_named_one_by_one() {
    let file =
        segmented(&marks(&["A.", "B.", "C."], " "), &format!("<target>{}</target>", marks(&["a.", "b.", ""], " ")));
    assert_eq!(imported(&file), ["A. = a.", "B. = b.", "no target"]);
    assert_eq!(open(&file, "en es").paragraphs[1].slot.as_ref().unwrap().key, "f\u{4}u\u{4}1");
}

#[test]
fn a_target_is_made_with_its_state_and_language() {
    let file = first(
        "<trans-unit>\n <source>A <g id='1'>b</g><bpt id='2'>[</bpt>c<ept id='2'>]</ept></source></trans-unit>\
         <trans-unit><source>F</source><target state='new'>f<x id='5'/></target></trans-unit>",
    );
    let new = written(&file, "en es", &["‹/2›x‹2›‹1›y‹/1›", "‹1/›g"]);
    assert_has(
        &new,
        "</source>\n <target state=\"translated\"><bpt id='2'>[</bpt>x<ept id='2'>]</ept><g id='1'>y</g></target>",
    );
    assert_has(&new, "<target state='translated'><x id='5'/>g</target>");
    assert_has(&new, r#"<file target-language="es" "#);
    let half = written(&segmented(&format!("<g>{}</g>", marks(&["D.", "E."], " ")), ""), "en es", &["", "e"]);
    assert_has(&half, &format!(r#"<target state="needs-translation"><g>{}</g></target>"#, marks(&["", "e"], " ")));
}

#[test]
fn nothing_is_left_of_the_old_state() {
    let trados = r#"<target><mrk mtype="seg" mid="0"/></target><sdl:seg-defs><sdl:seg id="0" percent="80" origin="tm"/></sdl:seg-defs>"#;
    for (file, expected) in [
        (
            segmented(&marks(&["A"], ""), trados),
            r#"mid="0">a</mrk></target><sdl:seg-defs><sdl:seg conf="Translated" id="0" origin="interactive"/>"#,
        ),
        (
            first("<trans-unit mq:status='PreTranslated' mq:percent='80'><source>A</source><target/></trans-unit>"),
            "mq:status='ManuallyConfirmed'><source>A</source><target>a</target>",
        ),
        (
            first(
                "<trans-unit approved='no'><source>A</source><target state-qualifier='leveraged-mt'>b</target></trans-unit>",
            ),
            "approved='yes'><source>A</source><target state=\"translated\">a</target>",
        ),
        (
            second("<unit><segment state='initial' subState='x:mt'><source>A</source></segment></unit>"),
            "<segment state='translated'><source>A</source><target>a</target>",
        ),
    ] {
        let new = written(&file, "en es", &["a"]);
        assert_has(&new, expected);
        assert_eq!(imported(&new), ["A = a"]);
    }
}

#[test]
fn segments_with_only_tags_get_their_target_once_anything_is_translated() {
    let file = segmented(&marks(&["A.", "<x id='1'/>"], ""), "");
    let expected = format!(r#"<target state="translated">{}</target>"#, marks(&["a.", "<x id='1'/>"], ""));
    assert_has(&written(&file, "en es", &["a."]), &expected);
    let file = second(
        "<unit><segment><source><ph id='1'/></source></segment></unit><unit><segment><source>A</source></segment></unit>",
    );
    assert_eq!(written(&file, "en es", &[""]), file);
    let new = written(&file, "en es", &["a"]);
    assert_has(&new, "<segment state=\"translated\"><source><ph id='1'/></source><target><ph id='1'/></target>");
    assert_has(&new, r#"trgLang="es""#);
}

#[test]
fn what_must_not_be_translated_is_locked_or_a_tag() {
    let file = second(
        "<group translate='no'><unit><segment><source>A</source></segment></unit>
           <unit translate='yes'><segment><source>B <mrk id='1' translate='no'>Acme</mrk></source></segment></unit>
           <unit><segment><source>Acme <mrk id='1' translate='yes'>pump</mrk></source></segment></unit></group>
         <unit><segment><source>C <sm id='1' translate='no'/>Acme<em startRef='1'/> D <sm id='2' translate='no'/>E</source></segment>
           <segment><source>F</source></segment><segment><source>G<em startRef='2'/> H</source></segment></unit>",
    );
    let expected =
        ["locked A", "B ‹1:Acme›", "‹1:Acme› ‹2›pump‹/2›", "C ‹1:Acme› D ‹2/›‹3:E›", "locked F", "‹1:G›‹2/› H"];
    assert_eq!(texts(&file), expected);
    let new = written(&file, "en es", &["a", "", "‹2›bomba‹/2› ‹1:Acme›", "‹1:Acme› c ‹2/›‹3:E›", "f"]);
    assert_has(&new, "<source>A</source></segment>");
    assert_has(&new, "<target><mrk id='1' translate='yes'>bomba</mrk> Acme</target>");
    assert_has(
        &new,
        "<target><sm id='1' translate='no'/>Acme<em startRef='1'/> c <sm id='2' translate='no'/>E</target>",
    );
    assert_has(&new, "<target>F</target>");
    assert_eq!(texts(&segmented(&marks(&["A <mrk mtype='protected'>B</mrk>"], ""), "")), ["A ‹1:B›"]);
}

#[test]
fn a_sub_flow_is_a_segment_of_its_own() {
    let source = "<source>See <ph id='1'>[img <sub>A lid</sub>]</ph></source>";
    let file = first(&format!("<trans-unit id='u'>{source}</trans-unit>"));
    assert_eq!(texts(&file), ["See ‹1/›", "A lid"]);
    let new = written(&file, "en es", &["Vea ‹1/›", "Una tapa"]);
    assert_has(
        &new,
        &format!("{source}<target state=\"translated\">Vea <ph id='1'>[img <sub>Una tapa</sub>]</ph></target>"),
    );
    assert_eq!(imported(&new), ["See ‹1/› = Vea ‹1/›", "A lid = Una tapa"]);
    assert_has(&written(&new, "en es", &["", "La tapa"]), "Vea <ph id='1'>[img <sub>La tapa</sub>]</ph>");
    assert_has(&written(&file, "en es", &["Vea ‹1/›", ""]), "needs-translation");
}

#[test]
fn sentences_are_spaced_as_the_target_language_does() {
    let (english, japanese) = (["Go.", "Stop."], ["進め。", "止まれ。"]);
    assert_has(&written(&segmented(&marks(&japanese, ""), ""), "ja en", &english), &marks(&english, " "));
    assert_has(&written(&segmented(&marks(&english, " "), ""), "en ja", &japanese), &marks(&japanese, ""));
    assert_has(&written(&segmented(&marks(&english, " "), ""), "en th", &["ไป", "หยุด"]), &marks(&["ไป", "หยุด"], " "));
    let unit = |[a, b]: [&str; 2], gap: &str| {
        second(&format!(
            "<unit><segment><source>{a}</source></segment>{gap}<segment><source>{b}</source></segment></unit>"
        ))
    };
    let new = written(&unit(japanese, ""), "ja en", &english);
    assert!(new.contains("<target>Go. </target>") && new.contains("<target>Stop.</target>"), "{new}");
    let new = written(&unit(english, "<ignorable><source> </source></ignorable>"), "en ja", &japanese);
    assert_has(&new, "<source> </source><target></target></ignorable>");
    assert_has(&written(&unit(["Go. ", "Stop."], ""), "en ja", &["進め。 ", "止まれ。"]), "<target>進め。</target>");
}
