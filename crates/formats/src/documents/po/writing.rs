//! The changes that make a PO file a delivered one. What is right already keeps its bytes.

use reibun_text::language::Language;
use reibun_text::records::State;

use super::PluralForm;
use super::header::{BLANK_COMMENTS, Header};
use super::plurals::PluralRule;
use super::syntax::{Comment, PoEntry, quote};
use crate::documents::pass::Pass;

pub(super) struct Writer<'a, 'b> {
    pass: &'a mut Pass<'b>,
    rule: &'a PluralRule,
    line_end: &'static str,
}

impl<'a, 'b> Writer<'a, 'b> {
    pub(super) fn new(pass: &'a mut Pass<'b>, rule: &'a PluralRule) -> Self {
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| pass.source.contains(end)).unwrap_or("\n");
        Self { pass, rule, line_end }
    }

    pub(super) fn header(&mut self, entries: &[PoEntry], language: &Language) {
        let (old, end) = (Header::of(entries), self.line_end);
        let new = old.completed(language, self.rule);
        let field = format!("msgstr {}", quote(&new, end));
        let Some(entry) = entries.iter().find(|entry| entry.is_header()) else {
            return self.pass.replace(0..0, format!("msgid \"\"{end}{field}{end}{end}"));
        };
        if new != old.0 {
            self.pass.replace(entry.form_bytes(), field);
        }
        for comment in entry.comments.iter().filter(|comment| BLANK_COMMENTS.contains(&comment.text)) {
            self.replace_comment(comment, "");
        }
        self.set_fuzzy(entry, false);
    }

    pub(super) fn entry(&mut self, entry: &PoEntry, forms: &[PluralForm]) {
        let (mut texts, mut is_approved, mut has_faults) = (Vec::new(), true, false);
        for (at, PluralForm { message, new }) in forms.iter().enumerate() {
            let old = entry.forms.get(at).map_or("", |own| &own.text);
            let Some(new) = new else {
                is_approved &= !entry.is_fuzzy();
                // A source of white space alone is no segment, and translates as itself.
                let is_blank = old.is_empty() && message.source.trim().is_empty() && !message.is_plural;
                texts.push(if is_blank { message.source.clone() } else { old.to_owned() });
                continue;
            };
            let delivered = message.deliver(&new.text);
            if at < self.rule.count() || !delivered.msgstr.is_empty() {
                is_approved &= new.state == State::Confirmed;
                has_faults |= !delivered.faults.is_empty();
            }
            // Where only the state changed, the file's own white space stays, if it is sound.
            let is_same = new.text.trim() == message.tagged(old).trim()
                && new.state != if entry.is_fuzzy() { State::Draft } else { State::Confirmed }
                && message.faults(old).is_empty();
            texts.push(if is_same { old.to_owned() } else { delivered.msgstr });
        }
        while texts.len() > self.rule.count() && texts.last().is_some_and(String::is_empty) {
            texts.pop();
        }
        if !texts.iter().eq(entry.forms.iter().map(|form| &form.text)) {
            self.write_forms(entry, &texts);
        }
        let is_changed = forms.iter().any(|form| form.new.is_some());
        let is_refused = |(form, text): (&PluralForm, &String)| {
            text.is_empty() || form.message.faults(text).iter().any(|fault| fault.is_fatal)
        };
        if texts.iter().any(|text| !text.is_empty()) {
            self.set_fuzzy(entry, !is_approved || has_faults || forms.iter().zip(&texts).any(is_refused));
        } else if is_changed {
            self.set_fuzzy(entry, false);
        }
    }

    fn write_forms(&mut self, entry: &PoEntry, texts: &[String]) {
        let mut fields = Vec::new();
        for (at, text) in texts.iter().enumerate() {
            fields.push(match entry.forms.get(at) {
                Some(old) if old.text == *text => self.pass.source[old.bytes.clone()].to_owned(),
                _ if entry.plural_id.is_some() => format!("msgstr[{at}] {}", quote(text, self.line_end)),
                _ => format!("msgstr {}", quote(text, self.line_end)),
            });
        }
        self.pass.replace(entry.form_bytes(), fields.join(self.line_end));
    }

    fn set_fuzzy(&mut self, entry: &PoEntry, is_fuzzy: bool) {
        if is_fuzzy == entry.is_fuzzy() {
            return;
        }
        let is_old_source = |comment: &&Comment| comment.text.starts_with("#|");
        if !is_fuzzy {
            for comment in entry.comments.iter().filter(|comment| comment.flags().any(|flag| flag == "fuzzy")) {
                let others: Vec<&str> = comment.flags().filter(|flag| *flag != "fuzzy").collect();
                let line = format!("#, {}{}", others.join(", ").replace("range:,", "range:"), self.line_end);
                self.replace_comment(comment, if others.is_empty() { "" } else { &line });
            }
            for comment in entry.comments.iter().filter(is_old_source) {
                self.replace_comment(comment, "");
            }
        } else if let Some(flags) = entry.comments.iter().rfind(|comment| comment.text.starts_with("#,")) {
            // Older versions of gettext heed only the last line of flags.
            let at = flags.bytes.start + "#,".len();
            self.pass.replace(at..at, " fuzzy,".into());
        } else {
            let at = entry.comments.iter().find(is_old_source).map_or(entry.start, |comment| comment.bytes.start);
            let is_line_start = at == 0 || self.pass.source[..at].ends_with(['\n', '\r']);
            let before = if is_line_start { "" } else { self.line_end };
            self.pass.replace(at..at, format!("{before}#, fuzzy{}", self.line_end));
        }
    }

    fn replace_comment(&mut self, comment: &Comment, line: &str) {
        self.pass.replace(comment.bytes.clone(), line.to_owned());
    }
}
