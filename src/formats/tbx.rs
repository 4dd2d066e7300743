//! TBX 2 and 3. It is written as TBX 2, which more tools read.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use super::options::Options;
use super::records::{Entry, EntryKind, Records};
use super::tmx::read_variants;
use super::xml::{self, Element};
use crate::error::Result;
use crate::text::language::Language;

/// The entries of each concept: every source term with every target term. The preferred translation comes last,
/// since the newest wins.
pub(super) fn read(path: &Path, options: &Options) -> Result<Records<Vec<Entry>>> {
    let names: [&[&str]; 3] =
        [&["tbx", "martif", "TBX"], &["termEntry", "conceptEntry", "entry"], &["langSet", "langSec"]];
    read_variants(path, options, names, &|_, languages| {
        let [sources, mut targets] =
            languages.map(|own| own.into_iter().flat_map(|language| terms(language)).collect::<Vec<_>>());
        targets.reverse();
        targets.sort_by_key(|(_, status)| status.starts_with("preferred"));
        let entry = |source: &str, (target, status): &(String, String)| {
            let is_forbidden = ["deprecated", "superseded", "notrecommended", "obsolete", "forbidden"]
                .iter()
                .any(|bad| status.starts_with(bad));
            Entry::new(if is_forbidden { EntryKind::Forbidden } else { EntryKind::Term }, source, target)
        };
        match (sources.is_empty(), targets.is_empty()) {
            (true, _) => Err("no term in the source language"),
            (_, true) => Err("no term in the target language"),
            _ => {
                Ok(sources.iter().flat_map(|(source, _)| targets.iter().map(|target| entry(source, target))).collect())
            }
        }
    })
}

/// Each with its status in lower case.
fn terms(language: &Element) -> Vec<(String, String)> {
    const STATUSES: [&str; 4] = ["administrativeStatus", "usageStatus", "normativeAuthorization", "termStatus"];
    let is_status = |note: &Element| STATUSES.contains(&note.attribute("type").unwrap_or(note.local_name()));
    let read = |group: &Element| {
        let term = group.all_named("term").first()?.text().split_whitespace().collect::<Vec<_>>().join(" ");
        let status = group.find_all(&is_status).first().map(|note| note.text().trim().to_lowercase());
        (!term.is_empty()).then(|| (term, status.unwrap_or_default()))
    };
    language.elements().filter_map(read).collect()
}

/// One concept for each source term.
pub(crate) fn write(entries: &[Entry], [source, target]: [&Language; 2]) -> String {
    let mut concepts = BTreeMap::<&str, String>::new();
    for Entry { kind, headword, value } in entries.iter().rev() {
        let status = match kind {
            EntryKind::Forbidden => r#"<termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote>"#,
            _ => "",
        };
        let _ = write!(concepts.entry(headword).or_default(), "<tig><term>{}</term>{status}</tig>", xml::escape(value));
    }
    let mut tbx = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<martif type=\"TBX\" xml:lang=\"{source}\">\n  \
         <martifHeader><fileDesc><sourceDesc><p>Reibun</p></sourceDesc></fileDesc></martifHeader>\n  <text><body>\n"
    );
    for (number, (headword, translations)) in (1..).zip(concepts) {
        let _ = writeln!(
            tbx,
            "    <termEntry id=\"c{number}\">\n      <langSet xml:lang=\"{source}\"><tig><term>{}</term></tig></langSet>\n      \
             <langSet xml:lang=\"{target}\">{translations}</langSet>\n    </termEntry>",
            xml::escape(headword)
        );
    }
    tbx + "  </body></text>\n</martif>\n"
}
