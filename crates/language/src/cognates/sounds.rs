//! Cutting words into segments, and how alike two segments sound.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use reibun_text::kana::romanise;
use reibun_text::script::is_kana_or_han;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) enum Manner {
    Stop,
    Affricate,
    Fricative,
    Sibilant,
    Nasal,
    Lateral,
    Rhotic,
    Glide,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) enum Articulation {
    Labial,
    Dental,
    Palatal,
    Velar,
    Glottal,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) enum Sound {
    Consonant {
        manner: Manner,
        place: Articulation,
        is_voiced: bool,
    },
    /// Each from 0 to 2: close to open, and front to back.
    Vowel {
        height: u8,
        backness: u8,
    },
    Other(char),
}

use Articulation::*;
use Manner::*;

/// The voiceless letters, then the voiced ones: IPA first, then Greek and Cyrillic.
const CONSONANTS: [(Manner, Articulation, &str, &str); 22] = [
    (Stop, Labial, "pπп", "bɓб"),
    (Stop, Dental, "tʈȶτт", "dɖɗȡδд"),
    (Stop, Velar, "kqcκкξ", "gɡɢɠɟʄгґ"),
    (Stop, Glottal, "ʔʡ", ""),
    (Affricate, Dental, "ʦц", "ʣ"),
    (Affricate, Palatal, "ʧʨčćчћ", "ʤʥǰџђ"),
    (Fricative, Labial, "fɸφф", "vβв"),
    (Fricative, Dental, "θþ", "ð"),
    (Fricative, Velar, "xχçх", "ɣγʝ"),
    (Fricative, Glottal, "hħʜ", "ɦʕ"),
    (Sibilant, Dental, "sßσςс", "zζз"),
    (Sibilant, Palatal, "ʃʂɕšśşșшщ", "ʒʐʑžźżж"),
    (Nasal, Labial, "", "mɱμм"),
    (Nasal, Dental, "", "nɳνн"),
    (Nasal, Palatal, "", "ɲȵñњ"),
    (Nasal, Velar, "", "ŋɴ"),
    (Lateral, Dental, "ɬ", "lɫɭɮʟłλл"),
    (Lateral, Palatal, "", "ʎљ"),
    (Rhotic, Dental, "", "rɾɹɽɻɺʀʁρр"),
    (Glide, Labial, "ʍ", "wʋɥ"),
    (Glide, Palatal, "", "jйј"),
    (Glide, Velar, "", "ɰ"),
];

/// By height, then by backness.
const VOWELS: [[&str; 3]; 3] =
    [["iɪyʏιυиі", "ɨʉıɿʅы", "uʊɯую"], ["eɛøœεηеэє", "əɘɵɜɞɚɝъ", "oɔɤʌοωо"], ["æ", "aɐαая", "ɑɒ"]];
const AFFRICATES: [(&str, char); 11] = [
    ("ts", 'ʦ'),
    ("dz", 'ʣ'),
    ("tʃ", 'ʧ'),
    ("dʒ", 'ʤ'),
    ("tɕ", 'ʧ'),
    ("dʑ", 'ʤ'),
    ("tʂ", 'ʧ'),
    ("dʐ", 'ʤ'),
    ("ʈʂ", 'ʧ'),
    ("ɖʐ", 'ʤ'),
    ("pf", 'f'),
];
const DIGRAPHS: [(&str, char); 7] =
    [("sch", 'ʃ'), ("sh", 'ʃ'), ("ch", 'x'), ("th", 'θ'), ("ph", 'f'), ("qu", 'k'), ("ck", 'k')];
const ASJP: (&str, &str) = ("E38SZCjcT5NXG7L4y", "ɛəθʃʒʧʤʦcɲŋχɢʔʎnj");

impl Sound {
    fn of_letter(letter: char) -> Option<Self> {
        let consonant =
            CONSONANTS.iter().find(|(.., voiceless, voiced)| voiceless.contains(letter) || voiced.contains(letter));
        let vowel = (0..9)
            .find(|at| VOWELS[at / 3][at % 3].contains(letter))
            .map(|at| Self::Vowel { height: at as u8 / 3, backness: at as u8 % 3 });
        consonant
            .map(|&(manner, place, _, voiced)| Self::Consonant { manner, place, is_voiced: voiced.contains(letter) })
            .or(vowel)
    }

    pub(super) fn is_vowel(self) -> bool {
        matches!(self, Self::Vowel { .. })
    }

    /// Whether languages often lose it.
    pub(super) fn is_weak(self) -> bool {
        !matches!(self, Self::Consonant { manner, place, .. } if manner != Glide && place != Glottal)
    }

    /// The same but for voicing, and for vowels the same row or column: what a sound law often treats alike.
    pub(super) fn family(self) -> Self {
        match self {
            Self::Consonant { manner, place, .. } => Self::Consonant { manner, place, is_voiced: false },
            Self::Vowel { height: 2, .. } => Self::Vowel { height: 2, backness: 1 },
            other => other,
        }
    }

    /// From 0 for sounds that hardly ever correspond to 1 for the same. The middle is held by common changes:
    /// lenition, palatalisation, rhotacism, and the loss of a fricative's place.
    pub(super) fn similarity(self, other: Self) -> f64 {
        match (self, other) {
            (Self::Vowel { height: a, backness: x }, Self::Vowel { height: b, backness: y }) => {
                1.0 - 0.12 * f64::from(a.abs_diff(b) + x.abs_diff(y))
            }
            _ if self == other => 1.0,
            _ if self.family() == other.family() => 0.8,
            (Self::Consonant { manner: a, place: x, .. }, Self::Consonant { manner: b, place: y, .. }) => {
                let one_way = |(a, x), (b, y)| match (a, x, b, y) {
                    (Sibilant, _, Sibilant, _) | (Affricate, _, Affricate | Sibilant, _) => 0.7,
                    (Fricative, Labial, Glide, Labial)
                    | (Fricative, Velar, Fricative, Glottal)
                    | (Lateral, _, Lateral, _) => 0.7,
                    (Stop, _, Fricative | Affricate, _) if x == y => 0.65,
                    (Nasal, _, Nasal, _) => {
                        if x == Labial || y == Labial {
                            0.45
                        } else {
                            0.75
                        }
                    }
                    (Stop, Velar, Fricative, Glottal)
                    | (Stop, Velar | Dental, Affricate, _)
                    | (Lateral, _, Rhotic, _) => 0.5,
                    (Stop | Fricative, Velar, Sibilant | Glide, Palatal)
                    | (Stop | Fricative, Dental, Sibilant, Dental) => 0.45,
                    (Affricate | Sibilant | Lateral, Palatal, Glide, Palatal)
                    | (Stop, Labial | Velar, Glide, Labial) => 0.4,
                    (Fricative | Sibilant, _, Fricative, Glottal)
                    | (Stop, Velar | Glottal, Sibilant | Stop, Dental | Velar)
                        if a != b || x == Glottal =>
                    {
                        0.3
                    }
                    (Sibilant | Stop, Dental, Rhotic | Lateral, _) => 0.15,
                    _ if x == y => 0.15,
                    _ => 0.0,
                };
                f64::max(one_way((a, x), (b, y)), one_way((b, y), (a, x)))
            }
            (Self::Consonant { manner, place, .. }, Self::Vowel { height, backness })
            | (Self::Vowel { height, backness }, Self::Consonant { manner, place, .. }) => {
                match (manner, place, height, backness) {
                    (Glide, Palatal, 0, 0) | (Glide, Labial, 0, 2) => 0.6,
                    (Glide, ..) | (Fricative, Labial, 0, 2) => 0.2,
                    _ => 0.0,
                }
            }
            _ => 0.0,
        }
    }
}

/// How one language of a list is written.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    has_spaces: bool,
    is_asjp: bool,
    is_spelling: bool,
}

fn is_modifier(c: char) -> bool {
    is_combining_mark(c) || matches!(c, '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}' | 'ⁿ' | ':' | '’')
}

impl Notation {
    pub(super) fn of<'a>(words: impl Iterator<Item = &'a str> + Clone) -> Self {
        let share = |test: &dyn Fn(&str) -> bool| {
            words.clone().filter(|word| test(word)).count() as f64 / words.clone().count().max(1) as f64
        };
        let has_spaces = share(&|word| {
            word.contains(' ') && word.split(' ').all(|part| part.chars().filter(|&c| !is_modifier(c)).count() <= 4)
        }) > 0.4;
        let is_asjp = share(&|word| word.is_ascii()) > 0.98
            && share(&|word| {
                word.contains(char::is_lowercase) && word.chars().skip(1).any(|c| "E38SZC5NX7".contains(c))
            }) > 0.04;
        Self {
            has_spaces,
            is_asjp,
            is_spelling: !is_asjp && share(&|word| word.contains(|c| ('\u{250}'..'\u{300}').contains(&c))) < 0.02,
        }
    }

    /// Without stress, tones and morpheme boundaries.
    pub(super) fn segments(self, word: &str) -> Vec<String> {
        let word: String = word.nfc().filter(|c| !"ˈˌ'.".contains(*c)).collect();
        let word = match () {
            () if self.is_asjp => word,
            () if word.starts_with(is_kana_or_han) => {
                Some(romanise(&word)).filter(|latin| !latin.is_empty()).unwrap_or(word)
            }
            () => word.to_lowercase(),
        };
        let is_sound = |c: char| (c.is_alphabetic() && !is_modifier(c)) || (self.is_asjp && c.is_ascii_digit());
        if self.has_spaces {
            // In CLDF, "a/b" is a written a that stands for b.
            return word
                .split_whitespace()
                .filter_map(|part| part.rsplit('/').next())
                .filter(|part| part.contains(is_sound))
                .map(str::to_owned)
                .collect();
        }
        let (mut segments, mut rest) = (Vec::new(), word.as_str());
        while let Some(start) = rest.find(is_sound) {
            rest = &rest[start..];
            let joined = if self.is_spelling { &DIGRAPHS[..] } else { &AFFRICATES[2..] }
                .iter()
                .find(|(letters, _)| rest.starts_with(letters));
            let mut end = joined.map_or(rest.ceil_char_boundary(1), |(letters, _)| letters.len());
            let goes_on = |end: usize, c: char| {
                is_modifier(c)
                    || rest[..end].ends_with(['\u{361}', '\u{35c}'])
                    || (self.is_spelling && rest[..end].starts_with(c))
            };
            while let Some(next) = rest[end..].chars().next().filter(|&c| goes_on(end, c)) {
                end += next.len_utf8();
            }
            segments.push(rest[..end].to_owned());
            rest = &rest[end..];
        }
        segments
    }

    pub(super) fn sound(self, segment: &str) -> Sound {
        let from_asjp = |c: char| {
            ASJP.0.chars().zip(ASJP.1.chars()).find(|(own, _)| self.is_asjp && *own == c).map_or(c, |(_, ipa)| ipa)
        };
        let letters: String = segment.chars().filter(|&c| !is_modifier(c)).map(from_asjp).collect();
        let joined =
            AFFRICATES.iter().chain(&DIGRAPHS).find(|(own, _)| letters.starts_with(own)).map(|(_, letter)| *letter);
        let first = joined.or(letters.chars().next()).unwrap_or(' ');
        Sound::of_letter(first)
            .or_else(|| Sound::of_letter(first.to_lowercase().nfd().next()?))
            .unwrap_or(Sound::Other(first))
    }
}
