//! Dutch noun phrases, which show gender and number but no case. The common gender stands in the masculine's place.

use super::declension::{Cell, Declension, MASCULINE as COMMON, NEUTER, Noun, PLAIN};
use super::{Grammar, UNKNOWN};

/// Its verbs are left to the inflector, since their stems change their spelling.
pub(crate) const DUTCH: Grammar = Grammar {
    vague_verbs: "maken doen nemen geven gaan hebben houden laten zetten gebruiken",
    noun_endings: "ing heid tie teit schap sel je",
    particles: "aan af bij door in los mee na om op over terug toe uit vast voor weg",
    prefixes_particles: true,
    third_persons: &[["is", "zijn"], ["heeft", "hebben"], ["wordt", "worden"], ["kan", "kunnen"], ["moet", "moeten"]],
    // A compound has the gender of its last part, so whole nouns serve as endings too.
    genders: [
        "ing heid tie sie teit ine uur ie ade age ode ure or aar pomp knop slang klep toets tank kabel stekker schroef \
         deur lamp bak kraan map tabel cel regel pagina lijst balk kaart sleutel beugel hendel lade stand",
        "",
        "je ment isme sel um oir eem aat paneel deel toestel scherm bestand venster menu veld blad vak rooster snoer \
         product programma nummer type model object bericht teken signaal geluid water licht oppervlak ventiel \
         wiel gat slot mes glas gebruik adres woord netwerk geheugen niveau pictogram display station stuk",
    ],
    declension: Some(Declension {
        genders: &[(COMMON, "de"), (NEUTER, "het")],
        plural,
        determiner,
        adjective,
        pronouns: ["hij hem deze die", "", "het dit dat"],
        ..PLAIN
    }),
    ..UNKNOWN
};

/// Before a neuter singular, and before anything else.
const DETERMINERS: [[&str; 2]; 7] = [
    ["het", "de"],
    ["dit", "deze"],
    ["dat", "die"],
    ["ons", "onze"],
    ["elk", "elke"],
    ["ieder", "iedere"],
    ["welk", "welke"],
];
/// After these, or with none, the adjective of a neuter singular has no ending.
const INDEFINITE: [&str; 5] = ["een", "geen", "elk", "ieder", "welk"];
const UNCHANGING: [&str; 7] = ["een", "geen", "uw", "mijn", "zijn", "haar", "hun"];

fn is_vowel(c: char) -> bool {
    "aeiouy".contains(c)
}

fn is_neuter_singular(noun: &Noun, cell: Cell) -> bool {
    noun.gender == NEUTER && !cell.is_plural
}

fn determiner(word: &str, noun: &Noun, cell: Cell) -> Option<String> {
    let forms = DETERMINERS.iter().find(|forms| forms.contains(&word));
    let changed = forms.map(|forms| forms[usize::from(!is_neuter_singular(noun, cell))]);
    changed.or(UNCHANGING.contains(&word).then_some(word)).map(str::to_owned)
}

fn adjective(word: &str, before: Option<&str>, noun: &Noun, cell: Cell) -> Option<String> {
    let is_indefinite =
        before.and_then(|own| determiner(own, noun, cell)).is_none_or(|own| INDEFINITE.contains(&own.as_str()));
    Some(match (is_neuter_singular(noun, cell) && is_indefinite, word.strip_suffix('e')) {
        (true, Some(stem)) => closed(stem),
        (false, None) if !word.ends_with("en") => opened(word) + "e",
        _ => word.to_owned(),
    })
}

/// The last three letters of a stem, the last first, with a consonant for each that it lacks.
fn last_letters(stem: &str) -> [char; 3] {
    let mut letters = stem.chars().rev();
    [(); 3].map(|()| letters.next().unwrap_or('-'))
}

fn is_unstressed(stem: &str) -> bool {
    stem.matches(is_vowel).count() > 1 && ["ig", "lijk", "er", "isch"].iter().any(|ending| stem.ends_with(ending))
}

/// A stem as it is spelt before a vowel: groot, grot|e; wit, witt|e; grijs, grijz|e.
fn opened(stem: &str) -> String {
    let [last, vowel, before] = last_letters(stem);
    let root = &stem[..stem.len().saturating_sub(last.len_utf8())];
    if is_vowel(last) || !(is_vowel(vowel) || vowel == 'j') || is_unstressed(stem) || last == 'w' {
        return stem.to_owned();
    }
    let voiced = [('f', 'v'), ('s', 'z')].into_iter().find(|(own, _)| *own == last).map_or(last, |(_, voiced)| voiced);
    match before {
        _ if before == vowel => format!("{}{voiced}", &root[..root.len() - 1]),
        _ if is_vowel(before) => format!("{root}{voiced}"),
        _ => format!("{stem}{last}"),
    }
}

/// The other way round.
fn closed(stem: &str) -> String {
    let [last, vowel, before] = last_letters(stem);
    let root = &stem[..stem.len().saturating_sub(last.len_utf8())];
    let voiceless = [('v', 'f'), ('z', 's')].into_iter().find(|(own, _)| *own == last).map_or(last, |(_, own)| own);
    match vowel {
        _ if vowel == last => root.to_owned(),
        _ if is_vowel(vowel) && !is_vowel(before) && !is_unstressed(stem) && last != 'w' => {
            format!("{root}{vowel}{voiceless}")
        }
        _ => format!("{root}{voiceless}"),
    }
}

fn plural(Noun { base: noun, .. }: &Noun) -> Option<String> {
    const WITH_S: [&str; 11] = ["e", "el", "er", "en", "em", "oir", "eur", "tank", "display", "station", "au"];
    let ends = |endings: &[&str]| endings.iter().any(|ending| noun.ends_with(ending));
    Some(match noun.strip_suffix("heid") {
        Some(root) => format!("{root}heden"),
        // These keep their vowel's length in no way that the spelling shows: gat, gaten.
        None if ends(&["gat", "slot", "blad", "glas", "um", "stel", "del", "cel", "bel", "or"]) => return None,
        None if ends(&WITH_S) && !ends(&["eel", "eer", "eem", "oer", "iel"]) => format!("{noun}s"),
        None if ends(&["a", "i", "o", "u", "y"]) => format!("{noun}'s"),
        None => opened(noun) + "en",
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ending_changes_the_spelling_of_its_stem() {
        let singular = Cell { case: "Nom", is_plural: false };
        for [bare, inflected] in [["schoon", "schone"], ["wit", "witte"], ["grijs", "grijze"], ["veilig", "veilige"]] {
            let form =
                |word, gender| adjective(word, Some("een"), &Noun { gender, ..Noun::default() }, singular).unwrap();
            assert_eq!([form(inflected, NEUTER), form(bare, COMMON)], [bare, inflected]);
        }
        let plurals = ["toets", "knop", "apparaat", "reservoir", "menu", "gat"]
            .map(|own| plural(&Noun { base: own.into(), gender: COMMON }).unwrap_or_default());
        assert_eq!(plurals, ["toetsen", "knoppen", "apparaten", "reservoirs", "menu's", ""]);
    }
}
