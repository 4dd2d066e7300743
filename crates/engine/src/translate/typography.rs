//! The project's quotation marks, decimal marks, spaces and menu separators, counted from its translations.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use reibun_memory::pairs::Pair;
use reibun_text::TARGET;
use reibun_text::language::Profile;
use reibun_text::numerals::is_unit;
use reibun_text::script::is_kana_or_han;

/// A project is consistent where this share of its segments agree, with a part of one more counted against them.
/// So it takes four imported segments, or two confirmed ones.
const CONSISTENT: f32 = 0.95;
const DOUBT: [f32; 2] = [0.2, 0.1];
/// With this share it leans one way, which is worth a suggestion.
const LEANING: f32 = 0.8;
const QUOTES: [[char; 2]; 7] = [['"', '"'], ['“', '”'], ['„', '“'], ['„', '”'], ['«', '»'], ['»', '«'], ['「', '」']];
const SPACES: [char; 3] = [' ', '\u{a0}', '\u{202f}'];

/// Something that can be written in several ways.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
enum Habit {
    Quotes,
    DecimalMark,
    SpaceBefore(char),
    SpaceBeforeUnit,
    /// Between Japanese or Chinese and Latin letters.
    SpaceAtLatin,
    MenuSeparator,
    /// A lone separator may be a dash, so it is counted by the source's word before it.
    SeparatorAfter(SmolStr),
}

/// One way to write a habit: the text of each of its parts.
type Variant = Vec<SmolStr>;

/// A place where a translation shows a habit.
struct Spot {
    habit: Habit,
    parts: Vec<Range<usize>>,
    /// False where it may be something else: code, a version, a mark for inches.
    is_certain: bool,
}

/// Has a translation write one habit as the project does, in all its places.
pub(super) struct Restyling {
    pub(super) rewrites: Vec<(Range<usize>, SmolStr)>,
    /// Whether the project is consistent, and every place is certain.
    pub(super) is_decided: bool,
    /// In how many segments the project has it so, and of how many.
    pub(super) times: [usize; 2],
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Typography {
    /// How many imported and how many confirmed segments have each variant.
    counts: FxHashMap<Habit, Vec<(Variant, [i32; 2])>>,
}

impl Spot {
    fn new(habit: Habit, part: Range<usize>, is_certain: bool) -> Self {
        Self { habit, parts: vec![part], is_certain }
    }

    fn variant(&self, text: &str) -> Variant {
        self.parts.iter().map(|bytes| text[bytes.clone()].into()).collect()
    }
}

impl Typography {
    /// A change of 1 learns a pair, and -1 takes it back.
    pub(super) fn count(&mut self, pair: &Pair, change: i32, profiles: [&Profile; 2]) {
        let mut seen = Vec::new();
        for spot in spots(&pair.source, &pair.target, profiles).into_iter().filter(|spot| spot.is_certain) {
            let own = (spot.variant(&pair.target), spot.habit);
            if !seen.contains(&own) {
                let variants = self.counts.entry(own.1.clone()).or_default();
                let at = variants.iter().position(|(variant, _)| *variant == own.0).unwrap_or_else(|| {
                    variants.push((own.0.clone(), [0; 2]));
                    variants.len() - 1
                });
                variants[at].1[usize::from(pair.is_confirmed_here())] += change;
                seen.push(own);
            }
        }
    }

    /// Both texts are without tags.
    pub(super) fn restylings(&self, source: &str, text: &str, profiles: [&Profile; 2]) -> Vec<Restyling> {
        let (mut spots, mut restylings) = (spots(source, text, profiles), Vec::new());
        while let Some(habit) = spots.first().map(|spot| spot.habit.clone()) {
            let own: Vec<Spot> = spots.extract_if(.., |spot| spot.habit == habit).collect();
            let Some((variant, is_consistent, times)) = self.usual(&habit) else { continue };
            let parts = own.iter().flat_map(|spot| spot.parts.iter().cloned().zip(variant.iter().cloned()));
            let rewrites: Vec<_> = parts.filter(|(bytes, new)| text[bytes.clone()] != **new).collect();
            if !rewrites.is_empty() && own.iter().all(|spot| spot.is_certain) {
                restylings.push(Restyling { rewrites, is_decided: is_consistent, times });
            }
        }
        restylings
    }

    /// The variant that the project leans to, whether it is consistent, and the counts. The translator's own segments
    /// overrule the imported ones.
    fn usual(&self, habit: &Habit) -> Option<(&Variant, bool, [usize; 2])> {
        let variants = self.counts.get(habit)?;
        let lead = |count: &dyn Fn(&[i32; 2]) -> i32, doubt: f32| {
            let (variant, most) = variants.iter().map(|(own, counts)| (own, count(counts))).max_by_key(|own| own.1)?;
            let total: i32 = variants.iter().map(|(_, counts)| count(counts)).sum();
            (most > 0).then(|| (variant, most as f32 / (total as f32 + doubt), [most, total].map(|own| own as usize)))
        };
        let (all, confirmed) = (lead(&|counts| counts[0] + counts[1], DOUBT[0])?, lead(&|counts| counts[1], DOUBT[1]));
        let is_opposed = variants.iter().any(|(own, counts)| own != all.0 && counts[1] > 0);
        match confirmed {
            Some((variant, share, times)) if share >= LEANING => Some((
                variant,
                share >= CONSISTENT || (!is_opposed && all.1 >= CONSISTENT),
                if is_opposed { times } else { all.2 },
            )),
            _ => (all.1 >= LEANING).then_some((all.0, all.1 >= CONSISTENT && !is_opposed, all.2)),
        }
    }
}

fn spots(source: &str, text: &str, profiles: [&Profile; 2]) -> Vec<Spot> {
    let mut spots = quotations(text, profiles[TARGET]);
    spots.extend(menu_separators(source, text));
    spots.extend(numbers(source, text));
    spots.extend(if profiles[TARGET].spaced { spaces_before_marks(text) } else { spaces_at_latin(text) });
    spots
}

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

/// Formulas and commands have marks and spaces that must stay.
fn has_code(text: &str) -> bool {
    static CODE: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"[=`\\{}<]|[A-Za-z0-9]\(["0-9)]|"\)?;|(?:^|\s)--?[a-z]"#));
    CODE.is_match(text)
}

/// Each with the spaces inside its marks.
fn quotations(text: &str, profile: &Profile) -> Vec<Spot> {
    let (mut spots, mut done) = (Vec::new(), 0);
    let is_mark = |c: char| QUOTES.as_flattened().contains(&c);
    while let Some((start, mark)) = text[done..].char_indices().map(|(at, c)| (done + at, c)).find(|own| is_mark(own.1))
    {
        done = start + mark.len_utf8();
        let next = text[done..].char_indices().map(|(at, c)| (done + at, c)).find(|own| is_mark(own.1));
        // The mark of inches clings to the word before it.
        let may_open = !profile.spaced || !text[..start].ends_with(char::is_alphanumeric);
        let Some((end, closing)) = next.filter(|&(_, closing)| may_open && QUOTES.contains(&[mark, closing])) else {
            spots.push(Spot::new(Habit::Quotes, start..done, false));
            continue;
        };
        let inner = &text[done..end];
        let words = end - inner.trim_start_matches(SPACES).len()..done + inner.trim_end_matches(SPACES).len();
        done = end + closing.len_utf8();
        let is_certain = inner.contains(char::is_alphanumeric) && !has_code(text);
        spots.push(Spot {
            habit: Habit::Quotes,
            parts: vec![start..words.start, words.end.max(words.start)..done],
            is_certain,
        });
    }
    spots
}

fn menu_separators(source: &str, text: &str) -> Vec<Spot> {
    static SEPARATOR: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"[ \u{a0}](?:->|[-–>›])[ \u{a0}]|[ \u{a0}]?[→▸▶►][ \u{a0}]?"));
    static BETWEEN_BRACKETS: LazyLock<Regex> = LazyLock::new(|| pattern(r"([\]」])[>-]([\[「])"));
    let source = &BETWEEN_BRACKETS.replace_all(source, "$1 > $2");
    let in_source: Vec<_> = SEPARATOR.find_iter(source).collect();
    let opens_item = |c: char| c.is_alphabetic() && !c.is_lowercase() || "%[「".contains(c);
    let habit = match in_source[..] {
        [] => return Vec::new(),
        [only] => {
            let before = source[..only.start()].trim_end_matches([']', '」']);
            let word = before.rsplit(|c: char| !c.is_alphanumeric() || ('ぁ'..='ん').contains(&c)).next();
            Habit::SeparatorAfter(word.unwrap_or_default().into())
        }
        _ => Habit::MenuSeparator,
    };
    let found: Vec<_> = SEPARATOR.find_iter(text).collect();
    let is_certain = found.len() == in_source.len()
        && habit != Habit::SeparatorAfter(SmolStr::default())
        && in_source
            .iter()
            .all(|own| source[own.end()..].starts_with(opens_item) && own.as_str() == in_source[0].as_str())
        && !has_code(source);
    found.into_iter().map(|own| Spot::new(habit.clone(), own.range(), is_certain)).collect()
}

/// The decimal marks, and the spaces before units.
fn numbers(source: &str, text: &str) -> Vec<Spot> {
    static NUMBER: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"(?-u:\b)(?P<number>[0-9]+(?:[.,][0-9]+)*)(?P<space>[ \u{a0}\u{202f}]?)(?P<unit>%|°?[A-Za-zµμΩ]*)")
    });
    let mut spots = Vec::new();
    for found in NUMBER.captures_iter(text) {
        let [Some(number), Some(space), Some(unit)] = ["number", "space", "unit"].map(|name| found.name(name)) else {
            continue;
        };
        let has_unit = is_unit(unit.as_str()) && !text[unit.end()..].starts_with(char::is_alphabetic);
        match unit.as_str() {
            "%" => spots.push(Spot::new(Habit::SpaceBefore('%'), space.range(), !has_code(text))),
            own if has_unit && own.len() > 1 && !own.starts_with('°') => {
                spots.push(Spot::new(Habit::SpaceBeforeUnit, space.range(), !has_code(text)))
            }
            _ => {}
        }
        if let [whole, fraction] = number.as_str().split(['.', ',']).collect::<Vec<_>>()[..] {
            let is_in_source = ['.', ','].iter().any(|mark| source.contains(&format!("{whole}{mark}{fraction}")));
            // Three digits after the mark may be thousands, and a number without a unit a version or a section.
            let is_certain = is_in_source && !has_code(text) && (whole == "0" || (has_unit && fraction.len() != 3));
            let mark = number.start() + whole.len();
            spots.push(Spot::new(Habit::DecimalMark, mark..mark + 1, is_certain));
        }
    }
    spots
}

fn spaces_before_marks(text: &str) -> Vec<Spot> {
    static MARK: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"[\p{L}0-9)»”"]([ \u{a0}\u{202f}]?)([:;!?])(?:[\s"»”]|$)"#));
    let spot = |found: regex::Captures| {
        let mark = found[2].chars().next()?;
        // In English too, a mark may be named: "Press ? for help".
        let is_named = !found[1].is_empty()
            && mark != ':'
            && text[found.get_match().end()..].starts_with(char::is_lowercase)
            && mark != ';';
        Some(Spot::new(Habit::SpaceBefore(mark), found.get(1)?.range(), !has_code(text) && !is_named))
    };
    if text.contains([':', ';', '!', '?']) { MARK.captures_iter(text).filter_map(spot).collect() } else { Vec::new() }
}

fn spaces_at_latin(text: &str) -> Vec<Spot> {
    let letters: Vec<(usize, char)> = text.char_indices().filter(|(_, c)| *c != ' ').collect();
    let is_edge = |one: char, other: char| is_kana_or_han(one) && one.is_alphabetic() && other.is_ascii_alphabetic();
    let edges = letters.windows(2).filter(|both| is_edge(both[0].1, both[1].1) || is_edge(both[1].1, both[0].1));
    edges.map(|both| Spot::new(Habit::SpaceAtLatin, both[0].0 + both[0].1.len_utf8()..both[1].0, true)).collect()
}
