use crate::documents::DocumentFile;
use crate::documents::tests::{open, texts, written};
use crate::testing::options;

#[test]
fn json_offers_values_with_placeholders_and_html_as_tags() {
    let json = r#"{ // Menu
  "hi": "Hi {{name}}, <b>%d</b> new &amp; 50% off", "size": 12, "home": "https://example.com",
  "list": ["<ul><li>One</li><li>Open <file></li></ul>",], "@hi": {"description": "Greets"}, "@@locale": "en"}"#;
    let file = open("json", json);
    assert_eq!(texts(&file), ["Hi ‹1:{{name}}›, ‹2›‹3:%d›‹/2› new & 50% off", "One", "Open <file>"]);
    let expected = json
        .replace("Hi {{name}}, <b>%d</b> new &amp; 50% off", r#"<b>%d</b> &amp; \"{{name}}\"\n"#)
        .replace("One", "Uno")
        .replace("\"en\"", "\"es\"");
    assert_eq!(written(&file, &["‹2›‹3:%d›‹/2› & \"‹1:{{name}}›\"\n", "Uno"]), expected);
    assert_eq!(texts(&open("json", r#"{"a": {"message": "Open", "description": "A button"}}"#)), ["Open"]);
}

#[test]
fn no_translation_breaks_an_icu_message() {
    let file = open("json", r#"["It''s {n, plural, =0 {empty} other {# by {who}}} in '{'"]"#);
    assert_eq!(texts(&file), ["It's ‹1:{n, plural}› in ‹2:'{'›", "empty", "‹1:#› by ‹2:{who}›"]);
    assert_eq!(
        written(&file, &["‹2:'{'› c'est ‹1:{n, plural}›", "vide }", "‹1:#› d'‹2:{who}›"]),
        r#"["'{' c'est {n, plural, =0 {vide '}'} other {# d''{who}}}"]"#
    );
}

#[test]
fn a_translation_in_yaml_stays_a_string() {
    let yaml = "en:\n  a: &x Nope # why\n  b: 'It''s'\n  c: [One, {k: Two}, true, 3, *x]\n  d: Long\n    line\n  \
                e:\n  - f: >-\n      Folded\n      text\n\n      More\n    g: \"Caf\\u00e9\\\n      s\"\n  h: !!binary QUJD\n";
    let file = open("yml", yaml);
    assert_eq!(texts(&file), ["Nope", "It's", "One", "Two", "Long line", "Folded text\nMore", "Cafés"]);
    let expected = "es:\n  a: &x \"No\" # why\n  b: 'l''a'\n  c: [\"a, b\", {k: \"1.5\"}, true, 3, *x]\n  d: \"Nota: x\"\n  \
                    e:\n  - f: >-\n      # Uno\n\n      Dos\n    g: \"\\\"é\\\"\"\n  h: !!binary QUJD\n";
    let new = ["No", "l'a", "a, b", "1.5", "Nota: x", "# Uno\nDos", "\"é\""];
    assert_eq!(written(&file, &new), expected);
    assert_eq!(texts(&open("yml", expected)), new.into_iter().filter(|text| *text != "1.5").collect::<Vec<_>>());
}

#[test]
fn damage_is_named_with_its_line() {
    for (extension, text, cause) in [
        ("json", "{\"a\": \"b\"\n\"c\": 1}", "line 1: the JSON is damaged"),
        ("json", "{\"a\": [\"b\"", "cut short"),
        ("json", "[".repeat(600).as_str(), "limit of 512"),
        ("yml", "a:\n\tb: c", "line 2: YAML is indented with spaces"),
        ("yml", "a: b\nc: d: e", "line 2"),
        ("yml", "a: 'b", "not closed"),
    ] {
        let message = DocumentFile::from_bytes(text.into(), extension, &options("en es")).err().unwrap();
        assert!(message.to_string().contains(cause), "{message}");
    }
}
