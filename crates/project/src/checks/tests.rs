use reibun_engine::translate::Engine;
use reibun_testing::language;
use reibun_text::progress::Progress;
use reibun_text::records::{Entry, EntryKind};

use crate::testing::engine;

use super::{Check, Fault, Finding, Subject, check_with_spelling};
use crate::speller::Speller;
use crate::testing::create_project;

fn kinds(findings: &[Finding]) -> Vec<Check> {
    findings.iter().map(|finding| finding.check()).collect()
}

fn found(engine: &Engine, source: &str, target: &str) -> Vec<Finding> {
    Subject { source: source.into(), target: target.into(), ..Subject::default() }.check_with_spelling(engine, None)
}

/// The findings of each segment of a PO file, which are the same one by one.
fn found_in_po(target: &str, po: &str, speller: Option<&Speller>) -> Vec<Vec<Finding>> {
    let folder = tempfile::tempdir().unwrap();
    let (path, languages) = (folder.path().join("a.po"), [&language("en"), &language(target)]);
    std::fs::write(&path, po).unwrap();
    let mut project = create_project(&folder.path().join("p.reibun"), languages, &[]).unwrap();
    let (document, engine) = (project.documents_mut().read(&path).unwrap(), engine(&format!("en-{target}"), &[], &[]));
    let findings = check_with_spelling(&engine, &document, speller, &Progress::default()).unwrap();
    for (at, own) in findings.iter().enumerate() {
        assert_eq!(*own, Subject::of(&document, at).check_with_spelling(&engine, speller));
    }
    findings
}

#[test]
fn each_check_finds_its_fault_and_passes_a_good_translation() {
    let entries = [Entry::new(EntryKind::Term, "ポンプ", "pump"), Entry::new(EntryKind::Forbidden, "ポンプ", "motor")];
    let engine = engine("ja-en", &[], &entries);
    let found = |target| kinds(&found(&engine, "{0} のポンプを３回止めます。", target));
    assert_eq!(found("Stop the pumps of {0} three times."), []);
    assert_eq!(found("Stop the pump of {0} 4 times."), [Check::Numbers]);
    assert_eq!(found("Stop the pump 3 times."), [Check::Tags]);
    assert_eq!(found("Stop the motor of {0} 3 times."), [Check::Terms, Check::Terms]);
    assert_eq!(found("Stop the pump of {0} 3 回."), [Check::Untranslated]);
    assert_eq!(found("Stop the pump  of {0} 3 times"), [Check::EndPunctuation, Check::DoubleSpace]);
}

#[test]
fn a_changed_value_is_found() {
    let engine = engine("en-de", &[], &[]);
    for [source, target] in [
        ["Add 7.5 g", "75 g zugeben"],
        ["Add 2,250 g", "2,250 g zugeben"],
        ["Add 2.250 g", "2.250 g zugeben"],
        ["Cool to −18 °C", "Auf 18 °C kühlen"],
        ["Cool to 18 °C", "Auf -18 °C kühlen"],
        ["Add .25 g", "25 g zugeben"],
        ["Total: -€40", "Summe: 40 €"],
        ["Total: €-40", "Summe: 40 €"],
        ["Drill 8 by 8 mm", "8 mm bohren"],
        ["Cut to 40 ±2 mm", "Auf 40 2 mm kürzen"],
        ["Within 3 mm", "Auf +/- 3 mm genau"],
        ["Add 3/4 l", "4/3 l zugeben"],
        ["Add ½ l", "2/1 l zugeben"],
        ["Needs 4.2.1", "Braucht 4.1.2"],
        ["Opens at 9:15 AM", "Öffnet um 21:15"],
        ["Due 11/30/2031", "Fällig am 20.11.2031"],
    ] {
        assert_eq!(kinds(&found(&engine, source, target)), [Check::Numbers], "{target}");
    }
    assert_eq!(kinds(&found(&engine, "Put %s on shelf %d", "Auf Regal %d %s legen")), [Check::Tags]);
}

#[test]
fn each_languages_own_ways_pass() {
    for [code, source, target] in [
        ["fr", "Pay 12,500.75 now!", "Payez 12\u{202f}500,75 maintenant !"],
        ["fr", "Come at 4:30 p.m.", "Venez à 16 h 30."],
        ["de", "Come at 4:00 PM on 2031-02-07.", "Kommen Sie am 7.2.2031 um 16 Uhr."],
        ["de", "Come at 4:30 PM", "Kommen Sie um 16.30 Uhr"],
        ["de", "Use 5-10 drops of version 2.4", "5 – 10 Tropfen der Version 2.4 nehmen"],
        ["de", "Add .25 g for -$40", "0,25 g für -40 $ zugeben"],
        ["de", "Pay $10-$40", "10 bis 40 $ zahlen"],
        ["de", "Cut ½ m to ±2 mm", "1/2 m auf +/- 2 mm kürzen"],
        ["fr", "Keep to ±2 mm", "Respecter plus ou moins 2 mm"],
        ["fr", "Open 11/30 and 02/03", "Ouvert le 30/11 et le 03/02"],
        ["de", "Wait 3 days.", "Drei Tage warten."],
        ["hi", "Pay 150,000 now.", "अभी १,५०,००० दें।"],
        ["ar", "Is it 2.5?", "هل هو ٢٫٥؟"],
        ["el", "Is it open?", "Είναι ανοιχτό;"],
        ["th", "Wait 20 days.", "รอ ๒๐ วัน"],
        ["ja", "It sold 3 million on March 5.", "3月5日に300万売れました。"],
    ] {
        assert_eq!(found(&engine(&format!("en-{code}"), &[], &[]), source, target), [], "{target}");
    }
}

#[test]
fn entries_are_checked_by_their_flags_forms_and_contexts() {
    let po = r#"msgid "" msgstr "Language: pl\nPlural-Forms: nplurals=3; plural=n==1 ? 0 : n%10>1 && n%10<5 ? 1 : 2;\n"
        #, c-format
        msgid "One cup" msgid_plural "%d cups" msgstr[0] "Kubek" msgstr[1] "%d kubki" msgstr[2] "%d kubków"
        msgctxt "verb" msgid "Lock" msgstr "Zablokuj" msgctxt "noun" msgid "Lock" msgstr "Blokada"
        msgid "_Print..." msgstr "Wydrukuj... (_P)"
        #, c-format
        msgid "%s on %d" msgstr "Na %2$d %1$s"
        #, c-format
        msgid "%s in %d" msgstr "W %d %s"
        msgid "\nReady" msgstr "Gotowe"
        msgid "jar" msgid_plural "jars" msgstr[0] "słoik" msgstr[1] "słoiki""#;
    let mut expected = vec![Vec::new(); 12];
    expected[7..10].clone_from_slice(&[vec![Check::Tags], vec![Check::Spacing], vec![Check::Untranslated]]);
    assert_eq!(found_in_po("pl", po, None).iter().map(|own| kinds(own)).collect::<Vec<_>>(), expected);
}

#[test]
fn an_entry_keeps_the_space_that_ends_it() {
    let spacing = |language, msgstr: &str| {
        kinds(&found_in_po(language, &format!(r#"msgid "Your name: " msgstr "{msgstr}""#), None).concat())
    };
    assert_eq!(spacing("de", "Ihr Name:"), [Check::Spacing]);
    assert_eq!([spacing("de", "Ihr Name: "), spacing("ja", "名前：")], [[], []]);
}

#[test]
fn spelling_leaves_out_names_and_codes() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("es_ES.aff"), "SET UTF-8\n").unwrap();
    std::fs::write(folder.path().join("es_ES.dic"), "3\nabrir\ncon\nen\n").unwrap();
    let speller = Speller::find(&language("es"), &[folder.path().to_owned()]);
    let po = r#"msgid "_Open the valve in Zurich with %s" msgstr "A_brir valbula en Zúrich con %s --rapido""#;
    let findings = found_in_po("es", po, speller.as_ref()).concat();
    assert_eq!(
        findings.into_iter().map(|own| own.fault).filter(|own| own.check() == Check::Spelling).collect::<Vec<_>>(),
        [Fault::Misspelt("valbula".into())]
    );
}
