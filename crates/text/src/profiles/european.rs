//! The European languages that have a built-in model.

use encoding_rs::{KOI8_R, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::{BASE, DECIMAL_COMMA, DECIMAL_POINT, POINT, SPACED, SPACED_THOUSANDS, SWISS, negations};
use crate::language::{Profile, Regions};
use crate::script::Script;
use crate::{english, grammar};

pub(super) const ENGLISH: Profile = Profile {
    code: "en",
    name: "English",
    grammar: &grammar::ENGLISH,
    senses: include_str!("senses/en.txt"),
    other_names: &["英語"],
    column_headings: [&["source", "src", "original", "term", "headword"], &["target", "tgt", "trg", "translation"]],
    code_pages: &[WINDOWS_1252],
    negation: negations::ENGLISH,
    limits: &["except", "instead", "before", "until", "unless", "twice", "half", "least"],
    connectives: &[
        "if", "when", "whenever", "because", "unless", "until", "although", "though", "while", "whether", "before",
        "after", "but", "or", "only",
    ],
    abbreviations: &[
        "e.g", "i.e", "cf", "vs", "mr", "mrs", "ms", "dr", "prof", "st", "fig", "figs", "approx", "inc", "ltd", "co",
        "corp", "jr", "sr", "dept", "vol", "pp", "u.s", "a.m", "p.m", "jan", "feb", "aug", "sept", "oct", "nov",
    ],
    enclitics: &["n't", "'s", "'re", "'ve", "'ll", "'m", "'d"],
    title_case: true,
    compound_parts: "*ed *ing *ly *able *ive *ent *al *wise non re pre post sub multi semi anti co self cross inter auto \
        well ill so only click free specific wide like friendly proof safe in on off out up down to of by and the th \
        left right top bottom upper lower high low long short full half single double one two three four five first \
        second third hand side level time line way end party purpose",
    command_cues: "run runs running execute executes invoke invokes command commands package packages program tool \
        utility script daemon binary sudo",
    key_names: &["ctrl", "control", "alt", "altgr", "shift", "cmd", "command", "option", "win", "fn", "meta", "super"],
    regions: &[
        Regions { codes: "AT BE DE DK ES ID IT NL PL RO SI", marks: DECIMAL_COMMA },
        Regions { codes: "CZ EE FI FR GE HU LT LV NO PT SE SK UA ZA", marks: SPACED },
        Regions { codes: "CH", marks: SWISS },
    ],
    number_words: Some(english::NUMBER_WORDS),
    manual_verbs: &[
        "click", "select", "press", "choose", "enter", "open", "close", "set", "update", "display", "insert", "delete",
        "return", "specify", "define", "check", "replace", "remove", "stop", "start", "turn", "clean", "type", "drag",
        "list", "show", "save", "print", "copy", "move", "add", "use", "change", "edit", "connect", "switch", "empty",
        "fill", "hold", "place", "mark", "format", "sort", "export", "import", "convert", "calculate", "align", "tap",
        "rinse", "unplug", "tighten", "install", "adjust", "lock", "search", "filter", "test", "control", "record",
    ],
    third_person: Some(english::third_person),
    ..POINT
};

pub(super) const SPANISH: Profile = Profile {
    code: "es",
    contractions: &[["del", "de", "el"], ["al", "a", "el"]],
    perfect_auxiliaries: &["haber"],
    name: "Spanish",
    grammar: &grammar::SPANISH,
    senses: include_str!("senses/es.txt"),
    other_names: &["スペイン語"],
    column_headings: [&["origen"], &["destino", "traducción"]],
    key_names: &["mayús"],
    command_cues: "ejecute ejecutar orden comando paquete programa herramienta",
    regions: &[
        Regions { codes: "419 BR BZ CU DO GT HN MX NI PA PE PR SV US", marks: DECIMAL_POINT },
        Regions { codes: "CR", marks: SPACED },
    ],
    code_pages: &[WINDOWS_1252],
    negation: negations::SPANISH,
    limits: &["excepto", "salvo", "antes", "hasta", "mitad"],
    connectives: &["si", "cuando", "porque", "aunque", "mientras", "pero", "o", "solo"],
    abbreviations: &[
        "sr", "sra", "srta", "dr", "dra", "ud", "uds", "p", "ej", "p.ej", "pág", "núm", "aprox", "fig", "ee",
    ],
    punctuation: [".", ",", ":", "(", ")", "«", "»", "?", "!"],
    ..BASE
};

pub(super) const PORTUGUESE: Profile = Profile {
    code: "pt",
    contractions: &[
        ["do", "de", "o"],
        ["da", "de", "a"],
        ["dos", "de", "os"],
        ["das", "de", "as"],
        ["no", "em", "o"],
        ["na", "em", "a"],
        ["nos", "em", "os"],
        ["nas", "em", "as"],
        ["pelo", "por", "o"],
        ["pela", "por", "a"],
        ["pelos", "por", "os"],
        ["pelas", "por", "as"],
        ["ao", "a", "o"],
        ["à", "a", "a"],
        ["aos", "a", "os"],
        ["às", "a", "as"],
    ],
    perfect_auxiliaries: &["ter", "haver"],
    name: "Portuguese",
    grammar: &grammar::PORTUGUESE,
    command_cues: "execute executar comando pacote programa ferramenta",
    senses: include_str!("senses/pt.txt"),
    other_names: &["ポルトガル語"],
    column_headings: [&["origem"], &["destino", "tradução"]],
    regions: &[Regions { codes: "AO CH CV GQ GW LU MO MZ PT ST TL", marks: SPACED }],
    code_pages: &[WINDOWS_1252],
    negation: negations::PORTUGUESE,
    limits: &["exceto", "salvo", "antes", "metade"],
    connectives: &["quando", "porque", "embora", "enquanto", "mas", "ou", "somente", "apenas"],
    abbreviations: &["sr", "sra", "dr", "dra", "prof", "p", "ex", "p.ex", "pág", "aprox", "fig", "av", "ltda"],
    ..BASE
};

pub(super) const FRENCH: Profile = Profile {
    code: "fr",
    contractions: &[["du", "de", "le"], ["des", "de", "les"], ["au", "à", "le"], ["aux", "à", "les"]],
    perfect_auxiliaries: &["avoir"],
    name: "French",
    grammar: &grammar::FRENCH,
    senses: include_str!("senses/fr.txt"),
    other_names: &["フランス語"],
    column_headings: [&[], &["cible", "traduction"]],
    key_names: &["maj"],
    command_cues: "exécutez exécuter lancez commande paquet programme outil",
    regions: &[Regions { codes: "LU MA", marks: DECIMAL_COMMA }],
    code_pages: &[WINDOWS_1252],
    negation: negations::FRENCH,
    limits: &["sauf", "avant", "moitié"],
    connectives: &["si", "quand", "lorsque", "parce", "puisque", "mais", "ou", "seulement"],
    abbreviations: &["mme", "mlle", "mm", "dr", "p", "ex", "cf", "env", "fig", "av", "c.-à-d", "chap"],
    proclitics: &["l'", "d'", "j'", "m'", "t'", "s'", "n'", "c'", "qu'", "jusqu'", "lorsqu'", "puisqu'"],
    punctuation: [".", ",", ":", "(", ")", "«", "»", "?", "!"],
    ..SPACED_THOUSANDS
};

pub(super) const GERMAN: Profile = Profile {
    code: "de",
    name: "German",
    grammar: &grammar::GERMAN,
    capital_nouns: true,
    command_cues: "befehl kommando paket programm werkzeug",
    senses: include_str!("senses/de.txt"),
    other_names: &["ドイツ語"],
    column_headings: [&["quelle"], &["ziel", "übersetzung"]],
    key_names: &["strg", "umschalt"],
    linking_letters: &["s", "n", "en", "es"],
    suspends_compounds: true,
    regions: &[Regions { codes: "CH LI", marks: SWISS }, Regions { codes: "AT", marks: SPACED }],
    code_pages: &[WINDOWS_1252],
    negation: negations::GERMAN,
    limits: &["außer", "statt", "anstatt", "bevor", "mindestens", "höchstens"],
    connectives: &["wenn", "falls", "weil", "obwohl", "während", "bevor", "nachdem", "ob", "aber", "oder", "nur"],
    abbreviations: &[
        "z", "z.b", "d.h", "u.a", "bzw", "ggf", "ca", "nr", "dr", "prof", "abb", "vgl", "evtl", "inkl", "bspw", "sog",
    ],
    dotted_ordinals: true,
    punctuation: [".", ",", ":", "(", ")", "„", "“", "?", "!"],
    ..BASE
};

pub(super) const HUNGARIAN: Profile = Profile {
    code: "hu",
    name: "Hungarian",
    grammar: &grammar::HUNGARIAN,
    senses: include_str!("senses/hu.txt"),
    other_names: &["ハンガリー語"],
    column_headings: [&["forrás"], &["fordítás"]],
    code_pages: &[WINDOWS_1250],
    negation: negations::HUNGARIAN,
    limits: &["kivéve", "helyett", "előtt", "legalább", "legfeljebb"],
    connectives: &["ha", "amikor", "mert", "bár", "amíg", "de", "vagy", "csak"],
    sample_letter: 'ő',
    counts_in_singular: true,
    command_cues: "parancs parancsot paranccsal csomag csomagot",
    suspends_compounds: true,
    abbreviations: &["pl", "kb", "ill", "ún", "dr", "ld", "vö", "ifj", "sz", "max", "min"],
    dotted_ordinals: true,
    punctuation: [".", ",", ":", "(", ")", "„", "”", "?", "!"],
    ..SPACED_THOUSANDS
};

#[rustfmt::skip]
const ITALIAN_CONTRACTIONS: &[[&str; 3]] = &[
    ["del", "di", "il"], ["dello", "di", "lo"], ["della", "di", "la"], ["dell'", "di", "l'"],
    ["dei", "di", "i"], ["degli", "di", "gli"], ["delle", "di", "le"],
    ["al", "a", "il"], ["allo", "a", "lo"], ["alla", "a", "la"], ["all'", "a", "l'"],
    ["ai", "a", "i"], ["agli", "a", "gli"], ["alle", "a", "le"],
    ["dal", "da", "il"], ["dallo", "da", "lo"], ["dalla", "da", "la"], ["dall'", "da", "l'"],
    ["dai", "da", "i"], ["dagli", "da", "gli"], ["dalle", "da", "le"],
    ["nel", "in", "il"], ["nello", "in", "lo"], ["nella", "in", "la"], ["nell'", "in", "l'"],
    ["nei", "in", "i"], ["negli", "in", "gli"], ["nelle", "in", "le"],
    ["sul", "su", "il"], ["sullo", "su", "lo"], ["sulla", "su", "la"], ["sull'", "su", "l'"],
    ["sui", "su", "i"], ["sugli", "su", "gli"], ["sulle", "su", "le"],
];

pub(super) const ITALIAN: Profile = Profile {
    code: "it",
    name: "Italian",
    grammar: &grammar::ITALIAN,
    contractions: ITALIAN_CONTRACTIONS,
    perfect_auxiliaries: &["avere"],
    senses: include_str!("senses/it.txt"),
    other_names: &["イタリア語"],
    column_headings: [&["origine", "originale"], &["destinazione", "traduzione"]],
    key_names: &["maiusc"],
    command_cues: "eseguire esegui comando pacchetto programma strumento",
    regions: &[Regions { codes: "CH", marks: SWISS }],
    code_pages: &[WINDOWS_1252],
    negation: negations::ITALIAN,
    limits: &["eccetto", "tranne", "salvo", "invece", "almeno", "metà"],
    connectives: &["se", "quando", "perché", "poiché", "sebbene", "mentre", "finché", "ma", "o", "oppure", "solo"],
    abbreviations: &[
        "sig", "sigg", "dott", "prof", "ing", "avv", "es", "p.es", "pag", "pagg", "fig", "figg", "tab", "cap", "par",
        "cfr", "ca", "rif", "art", "vol", "tel",
    ],
    abbreviations_before_numbers: &["n", "nr", "no", "p", "max", "min", "ver", "cod", "mod"],
    proclitics: &[
        "l'", "un'", "d'", "c'", "s'", "m'", "t'", "dell'", "all'", "dall'", "nell'", "sull'", "quest'", "quell'",
        "nessun'", "anch'", "cos'", "com'", "dov'",
    ],
    punctuation: [".", ",", ":", "(", ")", "«", "»", "?", "!"],
    ..BASE
};

pub(super) const DUTCH: Profile = Profile {
    code: "nl",
    name: "Dutch",
    grammar: &grammar::DUTCH,
    perfect_auxiliaries: &["hebben"],
    senses: include_str!("senses/nl.txt"),
    other_names: &["オランダ語", "nederlands"],
    column_headings: [&["bron", "brontekst"], &["doel", "doeltekst", "vertaling"]],
    command_cues: "opdracht commando pakket programma hulpprogramma",
    linking_letters: &["s", "e", "en"],
    suspends_compounds: true,
    code_pages: &[WINDOWS_1252],
    negation: negations::DUTCH,
    limits: &["behalve", "tenzij", "voordat", "totdat", "minstens", "hoogstens", "helft"],
    connectives: &[
        "als", "indien", "wanneer", "omdat", "hoewel", "terwijl", "voordat", "nadat", "maar", "of", "alleen",
    ],
    abbreviations: &[
        "bijv", "bv", "d.w.z", "o.a", "m.b.v", "m.b.t", "i.p.v", "i.v.m", "t.o.v", "d.m.v", "a.u.b", "ca", "nr", "blz",
        "pag", "afb", "fig", "dhr", "mevr", "dr", "prof", "ir", "resp", "evt", "incl", "excl", "zgn", "tel",
    ],
    punctuation: [".", ",", ":", "(", ")", "“", "”", "?", "!"],
    ..BASE
};

pub(super) const RUSSIAN: Profile = Profile {
    code: "ru",
    name: "Russian",
    grammar: &grammar::RUSSIAN,
    senses: include_str!("senses/ru.txt"),
    other_names: &["ロシア語", "русский"],
    column_headings: [&["оригинал", "исходный", "термин"], &["перевод"]],
    command_cues: "команда команду команды пакет программа программу утилита утилиту",
    code_pages: &[WINDOWS_1251, KOI8_R],
    script: Script::Other,
    sample_letter: 'ж',
    negation: negations::RUSSIAN,
    limits: &["кроме", "вместо", "прежде", "перед", "дважды", "половина"],
    connectives: &["если", "когда", "потому", "поскольку", "хотя", "пока", "чтобы", "но", "или", "либо", "только"],
    abbreviations: &[
        "т.е", "т.к", "т.н", "напр", "ср", "ул", "проф", "прим", "прибл", "макс", "тел", "см", "рис", "г", "им",
    ],
    abbreviated_units: &["см", "г"],
    abbreviations_before_numbers: &["с", "стр", "п", "гл", "табл", "разд", "ст", "д", "ок", "мин", "вер", "no"],
    punctuation: [".", ",", ":", "(", ")", "«", "»", "?", "!"],
    ..SPACED_THOUSANDS
};
