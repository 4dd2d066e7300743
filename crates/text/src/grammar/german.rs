//! German verbs and noun phrases.

use super::declension::{Cell, Declension, FEMININE, MASCULINE, NEUTER, Noun, PLAIN};
use super::{Grammar, UNKNOWN};

pub(crate) const GERMAN: Grammar = Grammar {
    vague_verbs: "machen tun nehmen geben gehen haben halten lassen legen setzen stellen bringen ziehen verwenden",
    // The infinitive, the third person, and the participle, whose "ge" and vowel no ending foretells.
    conjugations: &["en ?t ?t", "ten ?tet ?tet", "den ?det ?det", "ern ert ?ert", "eln elt ?elt", "ieren iert iert"],
    irregular_verbs: "verlieren frieren",
    particles: "ab an auf aus bei dar durch ein fest fort frei her heraus herunter hin hinein hinzu hoch los mit nach \
        um vor weg weiter zu zurück zusammen",
    third_persons: &[
        ["ist", "sind"],
        ["hat", "haben"],
        ["wird", "werden"],
        ["wurde", "wurden"],
        ["kann", "können"],
        ["muss", "müssen"],
    ],
    prefixes_particles: true,
    genders: [
        "ling ismus name stabe sprung or ant ent schalter behälter rechner filter stecker regler deckel hebel schlauch \
         knopf tank apparat kunde kollege experte junge bote zeuge loge käse gedanke wille friede vertrag antrag auftrag \
         betrag topf kopf arzt schrank tisch stuhl boden ofen wagen garten rahmen griff raum baum platz satz druck stoff \
         gang stand schutz bereich zweig saft teig löffel schlüssel spiegel mantel sitz preis plan zug weg fall",
        "e ung heit keit schaft ion tät ik ur enz anz ei schrift fahrt sicht kraft zeit arbeit tür uhr zahl wahl \
         frist gefahr milch luft haut nadel gabel schüssel tafel regel nummer mutter feder",
        "chen lein äuse äude triebe webe winde ende auge ment um gerät kabel ventil fenster feld blatt rohr haus zimmer \
         wasser mittel glas buch tuch rad brett bett licht werk zeug netz öl holz papier stück bild ziel \
         gemüse interesse ergebnis verzeichnis system programm",
    ],
    declension: Some(Declension {
        cases: &CASES,
        genders: &[(MASCULINE, "der"), (FEMININE, "die"), (NEUTER, "das")],
        plural,
        noun,
        determiner,
        adjective,
        governed,
        pronouns: [
            "er ihn ihm sein seine seinen seinem seiner seines dessen dieser diesen der den dem welcher welchen",
            "sie ihr ihre ihren ihrem ihrer ihres deren diese die der welche",
            "es ihm sein seine seinen seinem seiner seines dessen dieses das dem welches",
        ],
        ..PLAIN
    }),
    ..UNKNOWN
};

const CASES: [&str; 4] = ["Nom", "Acc", "Dat", "Gen"];

/// For each case: masculine, feminine, neuter and plural.
type Endings = [[&'static str; 4]; 4];
const ARTICLE: Endings = [
    ["der", "die", "das", "die"],
    ["den", "die", "das", "die"],
    ["dem", "der", "dem", "den"],
    ["des", "der", "des", "der"],
];
const STRONG: Endings =
    [["er", "e", "es", "e"], ["en", "e", "es", "e"], ["em", "er", "em", "en"], ["es", "er", "es", "er"]];
const LIKE_EIN: Endings = [["", "e", "", "e"], ["en", "e", "", "e"], STRONG[2], STRONG[3]];
const WEAK: Endings = [["e", "e", "e", "en"], ["en", "e", "e", "en"], ["en"; 4], ["en"; 4]];

const STEMS_LIKE_EIN: [&str; 7] = ["ein", "kein", "mein", "dein", "sein", "ihr", "unser"];
const CONTRACTIONS: [[&str; 3]; 8] = [
    ["im", "in", "dem"],
    ["ins", "in", "das"],
    ["am", "an", "dem"],
    ["ans", "an", "das"],
    ["zum", "zu", "dem"],
    ["zur", "zu", "der"],
    ["vom", "von", "dem"],
    ["beim", "bei", "dem"],
];

fn ending(table: &Endings, noun: &Noun, cell: Cell) -> &'static str {
    let column = if cell.is_plural { 3 } else { noun.gender.into() };
    table[CASES.iter().position(|&case| case == cell.case).unwrap_or(0)][column]
}

fn stem(modifier: &str) -> Option<&str> {
    ["en", "em", "er", "es", "e"].iter().find_map(|ending| modifier.strip_suffix(ending))
}

/// The preposition that a word holds, if any, and its determiner.
fn uncontracted(word: &str) -> (Option<&'static str>, &str) {
    CONTRACTIONS
        .iter()
        .find(|[joined, ..]| *joined == word)
        .map_or((None, word), |&[_, first, last]| (Some(first), last))
}

/// A determiner's stem and its endings.
fn paradigm(word: &str) -> Option<(&str, &'static Endings)> {
    if ARTICLE.as_flattened().contains(&word) {
        return Some(("", &ARTICLE));
    }
    match [Some(word), stem(word)].into_iter().flatten().find(|stem| STEMS_LIKE_EIN.contains(stem)) {
        Some(stem) => Some((stem, &LIKE_EIN)),
        None => Some((stem(word)?, &STRONG)),
    }
}

fn determiner(word: &str, noun: &Noun, cell: Cell) -> Option<String> {
    let (preposition, word) = uncontracted(word);
    let (stem, table) = paradigm(word)?;
    let form = format!("{stem}{}", ending(table, noun, cell));
    let Some(preposition) = preposition else { return Some(form) };
    let joined = CONTRACTIONS.iter().find(|[_, first, last]| *first == preposition && *last == form);
    Some(joined.map_or_else(|| format!("{preposition} {form}"), |[joined, ..]| (*joined).to_owned()))
}

fn adjective(word: &str, determiner: Option<&str>, noun: &Noun, cell: Cell) -> Option<String> {
    let shown = determiner.and_then(|word| paradigm(uncontracted(word).1)).map(|(_, table)| ending(table, noun, cell));
    // The adjective shows the case where no determiner does.
    let own = match (shown, ending(&STRONG, noun, cell)) {
        (None, "es") if cell.case == "Gen" => "en",
        (None | Some(""), strong) => strong,
        _ => ending(&WEAK, noun, cell),
    };
    Some(format!("{}{own}", stem(word)?))
}

fn governed(word: &str) -> &'static [&'static str] {
    match uncontracted(word).0.unwrap_or(word) {
        "aus" | "bei" | "mit" | "nach" | "seit" | "von" | "zu" | "gemäß" => &["Dat"],
        "durch" | "für" | "gegen" | "ohne" | "um" => &["Acc"],
        "an" | "auf" | "hinter" | "in" | "neben" | "über" | "unter" | "vor" | "zwischen" => &["Dat", "Acc"],
        "während" | "wegen" | "innerhalb" | "außerhalb" | "anhand" | "mithilfe" | "aufgrund" => &["Gen"],
        _ => &[],
    }
}

fn plural(Noun { base: noun, gender }: &Noun) -> Option<String> {
    let ends = |endings: &[&str]| endings.iter().any(|ending| noun.ends_with(ending));
    let added = match *gender {
        // These take an umlaut.
        _ if ends(&[
            "apfel", "mantel", "nagel", "vogel", "sattel", "mangel", "vater", "bruder", "hammer", "tochter",
        ]) =>
        {
            return None;
        }
        FEMININE if ends(&["e", "el", "er"]) => "n",
        FEMININE if ends(&["ung", "heit", "keit", "schaft", "ion", "tät", "ur", "ei", "ik", "enz"]) => "en",
        FEMININE => return None,
        _ if ends(&["ier"]) => "e",
        _ if ends(&["er", "el", "chen", "lein"]) || (noun.starts_with("ge") && ends(&["e"])) => "",
        _ if ends(&["y"]) => "s",
        _ => return None,
    };
    Some(format!("{noun}{added}"))
}

fn noun(noun: &Noun, nominative: &str, cell: Cell) -> String {
    let added = match (cell.case, Some(noun.gender).filter(|_| !cell.is_plural)) {
        ("Dat", None) if !nominative.ends_with(['n', 's']) => "n",
        ("Gen", Some(FEMININE)) => "",
        // The weak masculines: der Kunde, den Kunden.
        ("Acc" | "Dat" | "Gen", Some(MASCULINE)) if nominative.ends_with('e') => "n",
        ("Acc" | "Dat" | "Gen", Some(MASCULINE))
            if ["ant", "ent", "ist", "automat"].iter().any(|own| nominative.ends_with(own)) =>
        {
            "en"
        }
        ("Gen", Some(_)) if nominative.ends_with("us") && !nominative.ends_with("aus") => "",
        ("Gen", Some(_)) if nominative.ends_with("nis") => "ses",
        ("Gen", Some(_)) if nominative.ends_with(['s', 'ß', 'x', 'z']) => "es",
        ("Gen", Some(_)) => "s",
        _ => "",
    };
    format!("{nominative}{added}")
}
