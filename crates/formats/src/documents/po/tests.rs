use proptest::prelude::*;

use reibun_text::records::State;

use super::Message;
use crate::documents::{DocumentFile, Translation};
use crate::testing::options;

fn open(po: &str, languages: &str) -> DocumentFile {
    DocumentFile::from_bytes(po.into(), "po", &options(languages)).unwrap()
}

fn sources(file: &DocumentFile) -> Vec<&str> {
    file.paragraphs.iter().map(|paragraph| paragraph.text.as_str()).collect()
}

/// An empty text leaves its form as it is.
fn written(file: &DocumentFile, texts: &[&str]) -> String {
    let translation =
        |text: &&str| (!text.is_empty()).then(|| Translation { text: (*text).into(), state: State::Confirmed });
    String::from_utf8(file.write(texts.iter().map(translation).collect()).unwrap()).unwrap()
}

fn message(dialect: &str, source: &str) -> Message {
    Message::new(source, source, &[&format!("{dialect}-format")])
}

const HEADER: &str = "msgid \"\"\nmsgstr \"\"\n\"Project-Id-Version: a\\nPO-Revision-Date: 2020-01-01 00:00+0000\\n\"\n\
    \"Last-Translator: b\\nLanguage-Team: c\\nLanguage: cs\\nMIME-Version: 1.0\\nContent-Transfer-Encoding: 8bit\\n\"\n\
    \"Content-Type: text/plain; charset=UTF-8\\nPlural-Forms: nplurals=3; plural=n==1 ? 0 : n>1 && n<5 ? 1 : 2;\\n\"\n\n";

#[test]
fn changing_one_entry_changes_only_that() {
    let entries = "#, fuzzy, c-format\n#| msgid \"Old\"\nmsgctxt \"menu\"\nmsgid \"Open %s\\n\"\nmsgstr \"Ot\"\n\n\
        msgid \"Stop\"\nmsgstr \"\" \"St\\157p\"\n\n#~ msgid \"x\"\n#~ msgstr \"y\"\n";
    let po = [HEADER, entries].concat().replace('\n', "\r\n");
    let file = open(&po, "en cs");
    assert_eq!(sources(&file), ["Open ‹1:%s›\n", "Stop"]);
    let slot = file.paragraphs[0].slot.as_ref().unwrap();
    assert_eq!((slot.comment.as_str(), slot.translation.state), ("menu", State::Draft));
    let confirmed = po.replace("fuzzy, c-format\r\n#| msgid \"Old\"", "c-format").replace("\"Ot\"", r#""\"%s\"\n""#);
    assert_eq!(written(&file, &["\"‹1:%s›\"\n"]), confirmed);
    assert_eq!(written(&file, &[]), po);
}

#[test]
fn a_template_gets_its_languages_header_and_forms() {
    let header = "# SOME DESCRIPTIVE TITLE.\n#, fuzzy\nmsgid \"\"\nmsgstr \"Language: \\nPO-Revision-Date: YEAR-MO-DA HO:MI+ZONE\\n\"\n\
        \"Content-Type: text/plain; charset=CHARSET\\nPlural-Forms: nplurals=INTEGER; plural=EXPRESSION;\\n\"\n\n";
    let entries =
        "msgid \"Go\"\nmsgstr \"\"\n\nmsgid \"a cup\"\nmsgid_plural \"cups\"\nmsgstr[0] \"\"\nmsgstr[1] \"\"\n";
    for po in [[header, entries].concat(), entries.into()] {
        let file = open(&po, "en ar-EG");
        assert_eq!(sources(&file), ["Go", "cups", "a cup", "cups", "cups", "cups", "cups"]);
        let new = written(&file, &["اذهب"]);
        for expected in ["\"Language: ar_EG\\n\"", "charset=UTF-8", "nplurals=6; plural=(n==0", "msgstr[5] \"\""] {
            assert!(new.contains(expected), "{new}");
        }
        assert!(["fuzzy", "YEAR", "TITLE", "INTEGER"].iter().all(|blank| !new.contains(blank)), "{new}");
    }
}

#[test]
fn what_msgfmt_would_refuse_is_fuzzy() {
    let entries = "#, c-format\nmsgid \"a jar\"\nmsgid_plural \"%d jars\"\nmsgstr[0] \"\"\nmsgstr[1] \"\"\n";
    let file = open(&[HEADER, entries].concat(), "en cs");
    assert!(!written(&file, &["sklenice", "pár sklenic", "%d sklenic"]).contains("fuzzy"));
    assert!(written(&file, &["sklenice", "pár sklenic", "sklenic"]).contains("#, fuzzy, c-format"));
    assert!(written(&file, &["sklenice", "", "%d sklenic"]).contains("#, fuzzy, c-format"));
    let file = open("msgid \"A\"\nmsgstr \"\"\nmsgid \"B\\n\"\nmsgstr \"b\"\n", "en cs");
    assert!(written(&file, &["a"]).ends_with("msgstr \"a\"\n#, fuzzy\nmsgid \"B\\n\"\nmsgstr \"b\"\n"));
}

#[test]
fn any_layout_is_read_and_written() {
    let po = "domain \"d\" msgid\n\"a\" \"b\" msgstr\"\" msgid \"c\\\nd\" msgid_plural \"e\" msgstr [ 0 ] \"\"\n\n msgstr[1]\n\"\" # end\n";
    let file = open(po, "en de");
    assert_eq!(sources(&file), ["ab", "cd", "e"]);
    let again = open(&written(&file, &["x", "y"]), "en de");
    let slots = again.paragraphs.iter().map(|paragraph| paragraph.slot.as_ref().unwrap().translation.clone());
    let translations: Vec<_> = slots.map(|own| (own.text, own.state)).collect();
    assert_eq!(translations, [("x".into(), State::Confirmed), ("y".into(), State::Draft), (String::new(), State::New)]);
}

#[test]
fn records_and_slots_agree_on_usage_and_keep_edges() {
    let entries = "msgctxt \"verb\"\nmsgid \"Lock\"\nmsgstr \"Zamknout\"\nmsgid \"Lock\"\nmsgstr \"Zámek\"\n\
        msgid \"Lock: \"\nmsgstr \" Zámek:\"\nmsgid \"key\"\nmsgid_plural \"keys\"\nmsgstr[0] \"klíč\" msgstr[1] \"klíče\" msgstr[2] \"klíčů\"";
    let file = open(&[HEADER, entries].concat(), "en cs");
    let records = file.translated_units(&options("en cs")).unwrap().kept;
    let slots: Vec<_> = file.paragraphs.iter().map(|paragraph| paragraph.slot.as_ref().unwrap()).collect();
    assert!(records.iter().map(|record| &record.usage).eq(slots.iter().map(|slot| &slot.usage)));
    let usages: std::collections::HashSet<_> = records.iter().map(|record| &record.usage).collect();
    assert_eq!((usages.len(), records[0].changed), (6, Some(1_577_836_800)));
    let assembled = format!("{} ", records[2].unit.target);
    assert_eq!(slots[2].message.as_ref().unwrap().deliver(&assembled).msgstr, " Zámek:");
}

#[test]
fn an_empty_context_is_a_usage_of_its_own() {
    let entries = r#"msgctxt "" msgid "Lock" msgstr "Zamknout" msgid "Lock" msgstr "Zámek""#;
    let records = open(&[HEADER, entries].concat(), "en cs").translated_units(&options("en cs")).unwrap().kept;
    assert_ne!(records[0].usage, records[1].usage);
}

#[test]
fn each_dialect_tags_its_directives_and_finds_its_faults() {
    // The dialect, a source with two directives, a good translation and a bad one.
    for [dialect, source, good, bad] in [
        ["c", "a %m b %<PRIu64>", "%<PRIu64>", "%lu"],
        ["objc", "a %@ b % d", "%2$d %1$@", "%2$d %@"],
        ["python", "a %(x)s b %(y)d", "%(y)i %(x)r", "%(x)s %(y)s"],
        ["python-brace", "a {x:>9} b {y[k]}", "{y[k]} {x:>9}", "{x:>9} {z[k]}"],
        ["java", "a {0} b {1,number}", "{1,number} l''{0}", "{1,number} l'{0}"],
        ["java-printf", "a %s b %,d", "%2$d %s", "%d %s"],
        ["csharp", "a {0,5} b {1:N}", "{1} {0}", "{1} {0} }"],
        ["javascript", "a %s b %j", "%2$j %1$s", "%s"],
        ["scheme", "a ~a b ~d", "~1@*~d ~0@*~a", "~d ~a"],
        ["lisp", "a ~D b~:P", "~D", "~D ~A"],
        ["elisp", "a %S b %d", "%2$d %1$S", "%s %d"],
        ["librep", "a %s b %x", "%s %d", "%s %c"],
        ["ruby", "a %{x} b %<y>d", "%<y>d %{x}", "%{x} %d"],
        ["sh", "a $x b ${y}", "$y ${x}", "$xs $y"],
        ["awk", "a %s b %d", "%2$i %1$s", "%s %f"],
        ["lua", "a %q b %d", "%q %x", "%2$d %1$q"],
        ["object-pascal", "a %s b %d", "%1:d %0:s", "%d %s"],
        ["smalltalk", "a %1 b %2", "%2 %1", "%1 %3"],
        ["qt", "a %1 b %L2", "%2 5% %1", "%1"],
        ["qt-plural", "a %n b %Ln", "%n", "n"],
        ["kde", "a %1 b %2", "%2 %1", "%2"],
        ["boost", "a %1% b %|2$5|", "%2% %1%", "%1%"],
        ["tcl", "a %s b %hd", "%2$hd %1$s", "%s %d"],
        ["perl", "a %s b %vd", "%2$vd %1$s", "%s"],
        ["perl-brace", "a {x} b {y}", "{y} {x} {z}", "{x}"],
        ["php", "a %'.9d b %s", "%2$s %1$d", "%s %d"],
        ["gcc-internal", "a %qD b %wu", "%2$wu %1$qD", "%qT %wu"],
        ["gfc-internal", "a %L b %C", "%C %L", "%L"],
        ["ycp", "a %1 b %2", "%2 %1 %%", "%2 %1 %"],
        ["c++", "a {} b {:d}", "{1:d} {0}", "{1:d} {}"],
        ["rust", "a {} b {name:5}", "{name} {0}", "{nom} {}"],
        ["go", "a %v b %5.2f", "%5.2[2]f %[1]v", "%f %v"],
    ] {
        let message = message(dialect, source);
        let tagged = message.tagged_source();
        assert_eq!(
            reibun_text::tags::parts(&tagged).map(|(text, _)| text.trim()).collect::<Vec<_>>(),
            ["a", "b", ""],
            "{dialect}"
        );
        assert!(message.faults(good).is_empty(), "{dialect}: {:?}", message.faults(good));
        assert!(message.faults(bad).iter().any(|fault| fault.is_fatal), "{dialect}");
    }
}

#[test]
fn moved_tags_are_numbered_and_text_is_not() {
    for [dialect, source, moved, expected] in [
        ["c", "%s is %*d%%", "‹2:%*d›‹3:%%› ‹1:%s›", "%3$*2$d%% %1$s"],
        ["c", "%s or %s", "%s ‹1:%s›", "%s %s"],
        ["go", "%s is %.2f", "‹2:%.2f› ‹1:%s›", "%.2[2]f %[1]s"],
        ["rust", "{} is {:5}", "‹2:{:5}› ‹1:{}›", "{1:5} {0}"],
        ["object-pascal", "%s is %d", "‹2:%d› ‹1:%s›", "%1:d %0:s"],
        ["lisp", "~A is ~D", "‹2:~D› ‹1:~A›", "~1@*~D ~0@*~A"],
    ] {
        let delivered = message(dialect, source).deliver(moved);
        assert_eq!((delivered.msgstr.as_str(), delivered.faults.len()), (expected, 0));
    }
    assert_eq!(message("python", "%s or %s").deliver("‹2:%s› ‹1:%s›").faults.len(), 1);
}

proptest! {
    #![proptest_config(reibun_testing::seeded())]
    #[test]
    fn a_msgstr_comes_back_from_its_tags(
        dialect in "c|python|python-brace|java|lisp|go|ruby|sh|boost|rust|object-pascal|none",
        texts in ["(%s|%d|%2\\$s|\\{\\}|\\{0\\}|~A|‹1›|[%{}$~*'.:<>0é \n]){1,8}"; 2],
    ) {
        let message = message(&dialect, &texts[0]);
        prop_assert_eq!(&message.deliver(&message.tagged(&texts[1])).msgstr, &texts[1]);
        prop_assert_eq!(&message.deliver(&message.tagged_source()).msgstr, &texts[0]);
    }

    #[test]
    fn a_file_that_is_read_is_read_again_once_written(
        po in "(msgid \"a\" msgstr \"\"|msgid \"b\" msgid_plural \"c\" msgstr\\[0\\] \"d\"|msgid \"\" msgstr \"x\"|#, fuzzy\n|#\\| o\n|\"é\"|[ \n]){1,8}",
    ) {
        if let Ok(file) = DocumentFile::from_bytes(po.into_bytes(), "po", &options("en pl")) {
            prop_assert_eq!(open(&written(&file, &["ż"]), "en pl").paragraphs.len(), file.paragraphs.len());
        }
    }
}
