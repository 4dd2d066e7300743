//! Finding what Unicode's word boundaries would cut apart: paths, options, placeholders, markup, dates and the like.

use std::ops::Range;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::language::Profile;
use super::placeholders::{PRINTF, field};
use super::profiles::PROFILES;
use super::script::is_latin;
use super::spelling::Case;
use super::words::{Span, WordKind, is_unspaced};

/// An HTML or XML tag. A bare one in capitals is more often a word to translate, as in "cat <FILE>".
pub const TAG: &str = r#"(?:
      </[A-Za-z][A-Za-z0-9:_-]*> | <[a-z][a-z0-9]*\x20?/?> | <[A-Za-z][A-Za-z0-9:_-]*\x20?/>
    | <[A-Za-z][A-Za-z0-9:_-]*(?:\s+[A-Za-z][A-Za-z0-9:_-]*=(?:"[^"<>]*"|'[^'<>]*'|[^\s"'<>]+))+\s*/?> )"#;

/// Where a hyphen may open the rest of a compound ("Zeilen und -spalten"), an option has no more letters.
const LONGEST_SHORT_OPTION: usize = 2;
/// Of each part of an abbreviation such as "z.B" or "Ph.D".
const LONGEST_ABBREVIATED_PART: usize = 2;

/// A match outside the named groups is a code. The group `word` holds what may have a translation although it is kept
/// whole (Ctrl+S → Strg+S, #VALUE! → #WERT!). The groups from `backslashed` on are judged further.
static WHOLE: LazyLock<Regex> = LazyLock::new(|| {
    let name = r"[\p{Latin}0-9_%~${}*-]";
    let last = r"[\p{Latin}0-9_}*/\\]";
    let (letter, identifier) = (r"[\p{Latin}0-9]", r"[A-Za-z_][A-Za-z0-9_]*");
    let (edge, no_edge) = (r"(?-u:\b)", r"(?-u:\B)");
    let field = field("A-Za-z0-9_");
    let keys = PROFILES.iter().flat_map(|profile| profile.key_names).copied().collect::<Vec<_>>().join("|");
    let pattern = format!(
        r#"(?x)
          (?:[a-zA-Z][a-zA-Z0-9+]*://|www\.|mailto:)[!\#-;=?-~]*[a-zA-Z0-9/=_\#]
        | [a-zA-Z0-9._+-]+@[a-zA-Z0-9-]+(?:\.[a-zA-Z0-9-]+)+
        | {edge}[A-Za-z]:[\\/](?:(?:{name}|[.\\/])*{last})?
        | (?P<backslashed>(?:\\|{name})*\\(?:{name}|[.\\])*{last})
        | (?:~|\.\.?|\{{[A-Za-z]+\}}|\${identifier}|{no_edge})/(?:{name}|\.)+/(?:(?:{name}|[./])*{last})?
        | (?:~|\.\.?)/(?:{name}|\.)*{last}
        | {edge}(?:{name}+/)+{name}+\.[a-z]{{1,4}}{edge}
        | `[^`\s](?:[^`\n]*[^`\s])?` | {TAG} | &(?:[a-zA-Z][a-zA-Z0-9]+|\#[0-9]+|\#[xX][0-9a-fA-F]+);
        | \{{\{{\x20?[A-Za-z0-9_.]+\x20?\}}\}} | \$\{{[^{{}}\s]+\}} | \$[\[(][A-Za-z0-9_]+[\])]
        | {field} | {PRINTF}(?:[sdifuxXcgp]{edge}|@)
        | {no_edge}%(?:[0-9]+|[A-Z_]{{2,}}%?)
        | (?P<number>{edge}[0-9]{{1,2}}(?:(?::[0-9]{{2}}){{1,2}}[\x20\u00a0\u202f]?|[\x20\u00a0\u202f])(?:[AP]M{edge}|[ap]\.m\.)
          | {edge}[0-9]{{1,2}}(?::[0-9]{{2}}){{1,2}}\x20?[ap]m{edge}
          | {edge}(?:[0-9]{{1,2}}/[0-9]{{1,2}}/(?:[0-9]{{2}}){{1,2}}|[0-9]{{4}}/[0-9]{{1,2}}/[0-9]{{1,2}}
            |[0-9]{{2}}-[0-9]{{2}}-[0-9]{{4}}){edge} )
        | {edge}[a-z][a-z0-9_]*(?:[-.][a-z0-9_]+)*\([1-8]\)
        | (?P<call>{edge}{identifier}(?:(?:\.|::){identifier})*\(\))
        | {edge}{identifier}(?:::{identifier})+
        | (?:\$|{edge})[A-Z]{{1,2}}\$?[0-9]+(?::\$?[A-Z]{{1,2}}\$?[0-9]+)?{edge}
        | \$[A-Z_]{{2,}}[A-Z0-9_]*{edge} | {no_edge}\${identifier}
        | {edge}v[0-9]+(?:\.[0-9]+)+(?:-?[a-z]+[0-9]*)? | {edge}[0-9]+(?:\.[0-9]+){{2,}}-[a-z]+[0-9.]*[a-z0-9]
        | {edge}[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}{edge} | {edge}[0-9]{{1,2}}(?::[0-9]{{2}})+{edge}
        | (?P<word>{edge}(?:(?i:{keys})\+)+(?:{letter}+|[-+*/=])
          | {edge}[A-Z]{{1,5}}(?:-[0-9]+[A-Z]*)+{edge}
          | \#(?:[A-Z]+/[A-Z0-9]+!?|[A-Z]{{3,}}[!?]) | [°º][CF]{edge} )
        | (?P<dotted>(?:\*|(?:{letter}|_)+(?:-(?:{letter}|_)+)*)(?:\.(?:{letter}|_)+)*\.[\p{{Latin}}_](?:{letter}|_)*)
        | (?P<snake>_*{letter}+(?:_+{letter}+)+_* | __{letter}+__)
        | {edge}[a-z]+[0-9]+-[0-9]+{edge}
        | (?P<opening>{no_edge}(?:
              --[A-Za-z][A-Za-z0-9]*(?:[-_][A-Za-z0-9]+)*(?:=[a-z0-9/](?:[a-z0-9_,:./-]*[a-z0-9/])?{edge})?
            | -[A-Za-z][A-Za-z0-9]*(?:-[A-Za-z0-9]+)*
            | \.[a-z][A-Za-z0-9_]+(?:[.-][a-z0-9_]+)* | /[a-z][a-z0-9_]+(?:[.-][a-z0-9_]+)*
            | [-−][0-9]+(?:[.,][0-9]+)*{edge} ))
        | (?P<mark>\.{{2,}}|--+|->|=>|<=|>=|<>)"#
    );
    Regex::new(&pattern).expect("the pattern is valid")
});

/// What a match turns out to be.
enum Verdict {
    Whole(WordKind),
    /// Words with `\n` or the like between them.
    Escapes,
    /// Nothing special as far as this byte of it, where the search goes on.
    Plain(usize),
}

/// The stretches of `text` that are one word each, in order.
pub fn find(text: &str, profile: &Profile) -> Vec<Span> {
    let (mut spans, mut start) = (Vec::new(), 0);
    while let Some(found) = WHOLE.captures_at(text, start) {
        let bytes = found.get_match().range();
        start = bytes.end;
        match judge(&found, text, profile) {
            Verdict::Whole(kind) => spans.push(Span { bytes, kind }),
            Verdict::Escapes => spans.extend(around_escapes(text, bytes, profile)),
            Verdict::Plain(length) => {
                start = bytes.start + length;
                let is_dash = &text[bytes.start..start] == "--";
                spans.extend(is_dash.then_some(Span { bytes: bytes.start..start, kind: WordKind::Mark }));
            }
        }
    }
    spans
}

fn judge(found: &Captures, text: &str, profile: &Profile) -> Verdict {
    let (whole, is) = (found.get_match(), |group: &str| found.name(group).is_some());
    let (before, form, after) = (&text[..whole.start()], whole.as_str(), &text[whole.end()..]);
    // Capitals mark a name anyway, and as a word it may be translated where the memory does: NOW(), Item_No, NORM.DIST.
    let has_small_letter = form.contains(char::is_lowercase);
    match () {
        () if is("word") => Verdict::Whole(WordKind::Word),
        () if is("mark") => Verdict::Whole(WordKind::Mark),
        () if is("number") => Verdict::Whole(WordKind::Number),
        () if is("opening") => judge_opening(before, form, after, profile),
        () if is("backslashed") && has_only_escapes(form) => Verdict::Escapes,
        () if is("call") && (!has_small_letter || before.ends_with(is_latin)) => Verdict::Plain(form.len()),
        () if is("snake") && Case::of(form) != Case::Lower => Verdict::Plain(form.len()),
        () if is("dotted") && !(has_small_letter && is_dotted_name(form, profile)) => {
            Verdict::Plain(form.rfind('.').map_or(form.len(), |dot| dot + 1))
        }
        () => Verdict::Whole(WordKind::Code),
    }
}

/// An option, a hidden file, a folder at the root or a negative number, if its first mark opens a word.
fn judge_opening(before: &str, form: &str, after: &str, profile: &Profile) -> Verdict {
    let name = form.trim_start_matches(['-', '−', '.', '/']);
    let (mark, is_number) = (&form[..form.len() - name.len()], name.starts_with(|c: char| c.is_ascii_digit()));
    let opens = match before.chars().next_back() {
        None => true,
        // A quotation mark may as well close: "Name"-Feld.
        Some(quote @ ('"' | '\'' | '“' | '`')) => !before[..before.len() - quote.len_utf8()]
            .ends_with(|c: char| !c.is_whitespace() && !is_unspaced(c) && c != '('),
        Some(c) if c.is_whitespace() || "([{«„‘「（、".contains(c) => true,
        // After a noun in kanji, a hyphen is a dash: 1月-3月.
        Some(c) if is_number => "=;:<>".contains(c) || ('ぁ'..='ゖ').contains(&c),
        Some(c) => mark.starts_with('-') && (is_unspaced(c) || "|,/".contains(c)),
    };
    let ends_compound = mark == "-"
        && !is_number
        && profile.suspends_compounds
        && name.len() > LONGEST_SHORT_OPTION
        && name.contains(['a', 'e', 'i', 'o', 'u']);
    if !opens || ends_compound || after.starts_with(is_latin) {
        return Verdict::Plain(mark.len());
    }
    Verdict::Whole(if is_number { WordKind::Number } else { WordKind::Code })
}

/// A file or a member, and not an abbreviation, a sheet with its cell, or two sentences that lack their space.
fn is_dotted_name(form: &str, profile: &Profile) -> bool {
    let Some((first, last)) = form.rsplit_once('.') else { return false };
    let is_abbreviation = form.split('.').all(|part| part.chars().count() <= LONGEST_ABBREVIATED_PART && part != "*")
        || profile.abbreviations.contains(&form.to_lowercase().as_str());
    let is_cell = Case::of(last) == Case::Upper && last.ends_with(|c: char| c.is_ascii_digit());
    let opens_sentence = Case::of(last) == Case::Title && Case::of(first) != Case::Mixed && !first.contains(['.', '_']);
    let is_list_item = first.bytes().all(|byte| byte.is_ascii_digit());
    !(is_abbreviation || is_cell || opens_sentence || is_list_item)
}

/// In "one\nTwo" the backslash is an escape's, and in "one\new" a path's.
fn has_only_escapes(form: &str) -> bool {
    let is_escape =
        |rest: &str| rest.strip_prefix(['n', 'r', 't']).is_some_and(|next| !next.starts_with(char::is_lowercase));
    form.split('\\').skip(1).all(is_escape)
}

fn around_escapes(text: &str, bytes: Range<usize>, profile: &Profile) -> Vec<Span> {
    const ESCAPE_LENGTH: usize = r"\n".len();
    let (mut spans, mut start) = (Vec::new(), bytes.start);
    let escapes = text[bytes.clone()].match_indices('\\').map(|(at, _)| bytes.start + at);
    for end in escapes.chain([bytes.end]) {
        let moved = |span: Span| Span { bytes: start + span.bytes.start..start + span.bytes.end, ..span };
        spans.extend(find(&text[start..end], profile).into_iter().map(moved));
        start = end + ESCAPE_LENGTH;
        spans.extend((end < bytes.end).then_some(Span { bytes: end..start, kind: WordKind::Code }));
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::language;

    fn found<'a>(text: &'a str, tag: &str, kind: WordKind) -> Vec<&'a str> {
        let spans = find(text, language(tag).profile());
        spans.into_iter().filter(|span| span.kind == kind).map(|span| &text[span.bytes]).collect()
    }

    #[test]
    fn options_variables_files_and_markup_are_codes() {
        let unspaced = r"--all --color=auto --dry-run -l -name $file $HOME/bin/x ${a:-b} {count:>4} {0:N2} {} %@ %lld %1$s
            %(name)s %<name>s %<sum>.2f %-10s %.2f file.txt my-notes.tar.gz .bashrc *.odt /usr/bin /dev com.sun.star.Foo snake_case __init__
            func() os.getcwd() ls(1) apt-get(8) a::b \n &nbsp; &#160; </a> x86-64";
        let spaced = [r#"<a href="help.html" class="link table">"#, "<br />", "`git add .`", "{n, number}"];
        for code in unspaced.split_whitespace().chain(spaced) {
            assert_eq!(found(&format!("Use {code}."), "en", WordKind::Code), [code]);
            assert_eq!(found(&format!("次に {code}を使う"), "ja", WordKind::Code), [code]);
        }
    }

    #[test]
    fn prose_has_no_codes() {
        for (tag, text) in [
            ("en", "Choose Insert - Table, e.g. in the U.S. and/or a read-only file--or not.Then wait...and pay $5"),
            ("en", "The file(s) in `one' and `two', R&D, <Name of field>, Pre_ferences, NOW() and NORM.DIST"),
            ("de", r#"Tabellenzeilen und -spalten, z.B. das "Name"-Feld, 5%-ig"#),
            ("pt", "Para usá-lo, é só/apenas abrir"),
        ] {
            assert_eq!(found(text, tag, WordKind::Code), [""; 0]);
        }
    }

    #[test]
    fn an_escape_parts_words_and_a_path_does_not() {
        assert_eq!(
            found(r"Saved %s\nNext\n\n in docs\new", "en", WordKind::Code),
            ["%s", r"\n", r"\n", r"\n", r"docs\new"]
        );
    }

    #[test]
    fn a_number_has_its_sign_and_a_time_its_half_of_the_day() {
        let numbers = found("From -2.5 (−3) to 5-10 or 4 - 2 at 4:00 PM on 05/06/2025", "en", WordKind::Number);
        assert_eq!(numbers, ["-2.5", "−3", "4:00 PM", "05/06/2025"]);
        assert_eq!(found("1月-3月は-5度", "ja", WordKind::Number), ["-5"]);
    }

    #[test]
    fn what_a_program_translates_is_one_word() {
        assert_eq!(found("#N/A, #REF! or #DIV/0! at 5 °C", "en", WordKind::Word), ["#N/A", "#REF!", "#DIV/0!", "°C"]);
    }
}
