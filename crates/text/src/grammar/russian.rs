//! Russian nouns and adjectives in their six cases. Stress is not written, so where it decides on an ending, the
//! commoner one is taken.

use super::declension::{Cell, Declension, FEMININE, MASCULINE, NEUTER, Noun, is_listed};
use super::{Grammar, UNKNOWN};

pub(crate) const RUSSIAN: Grammar = Grammar {
    declension: Some(Declension {
        cases: &CASES,
        genders: &[(MASCULINE, ""), (FEMININE, ""), (NEUTER, "")],
        adjectives_follow: false,
        nouns: Some(nouns),
        plural: |own| Some(noun(own, "Nom", true)),
        noun: |own, _, cell| noun(own, cell.case, cell.is_plural),
        determiner: |form, own, cell| adjective(form, own, cell.case, cell.is_plural),
        adjective: |form, _, own, cell| adjective(form, own, cell.case, cell.is_plural),
        predicate: |form, had, own, _| predicate(form, [had, own.gender]),
        governed,
        counted,
        pronouns: [
            "он его ему им нем нём него нему ним который которого котором которым которому",
            "она ее её ей нее неё ней которая которую которой",
            "оно его ему им нем нём него нему ним которое которого котором которым которому",
        ],
    }),
    ..UNKNOWN
};

const CASES: [&str; 6] = ["Nom", "Acc", "Gen", "Loc", "Ins", "Dat"];

const VOWELS: &str = "аеёиоуыэюя";
/// After these, и stands for ы, and у and а for ю and я.
const VELARS: &str = "гкх";
const HUSHERS: &str = "жчшщ";

// Lists have spaces between their words, and a star opens an ending.
const MASCULINE_IN_SOFT_SIGN: &str = "*тель *арь *уль *иль *оль *ень *брь дождь кабель дизель ниппель шпиндель \
    штепсель пиксель путь гвоздь уголь рубль руль нуль ноль якорь огонь";
const FEMININE_AFTER_ALL: &str = "роль консоль соль боль тень ступень степень очередь";
/// Their accusative is their genitive.
const PEOPLE: &str = "*ист пользователь покупатель производитель изготовитель водитель руководитель получатель \
    отправитель потребитель представитель владелец администратор оператор автор клиент сотрудник работник техник \
    электрик механик монтажник установщик поставщик заказчик разработчик мастер инженер врач дилер менеджер пациент";
const NOT_PEOPLE: &str = "лист свист";
const UNDECLINED: &str = "меню реле видео аудио радио фото шасси табло кофе";
/// The vowel of their last syllable is gone before an ending: замок, замка.
const WITH_FLEETING_VOWEL: &str = "*ок *ец *ень угол узел чехол котел котёл огонь уголь ветер";
const WITH_STABLE_VOWEL: &str = "*блок *ток *срок урок бок сок шок док порок";
const ENDING_STRESSED: &str = "ключ нож чертеж чертёж монтаж этаж платеж платёж врач луч конец образец кольцо свеча";
const PLURAL_IN_A: &str = "адрес номер провод цвет паспорт мастер край век дом город";
const GENITIVE_PLURALS: [(&str, &str); 9] = [
    ("окно", "окон"),
    ("число", "чисел"),
    ("письмо", "писем"),
    ("кольцо", "колец"),
    ("стекло", "стекол"),
    ("масло", "масел"),
    ("сверло", "сверл"),
    ("раз", "раз"),
    ("петля", "петель"),
];

fn ends_in(stem: &str, letters: &str) -> bool {
    stem.ends_with(|c| letters.contains(c))
}

/// The text without its last letter, and that letter.
fn split_last(text: &str) -> (&str, &str) {
    text.split_at(text.char_indices().next_back().map_or(0, |(at, _)| at))
}

fn gender_of(base: &str) -> u8 {
    match split_last(base).1 {
        "ь" if is_listed(MASCULINE_IN_SOFT_SIGN, base) && !is_listed(FEMININE_AFTER_ALL, base) => MASCULINE,
        _ if base.ends_with("мя") => NEUTER,
        "а" | "я" | "ь" => FEMININE,
        "о" | "е" | "ё" | "ю" | "и" => NEUTER,
        _ => MASCULINE,
    }
}

fn is_person(noun: &Noun) -> bool {
    is_listed(PEOPLE, &noun.base) && !is_listed(NOT_PEOPLE, &noun.base)
}

/// The case whose ending is used: only the feminine singular has an accusative of its own.
fn written_case<'a>(noun: &Noun, case: &'a str, is_plural: bool) -> &'a str {
    match case {
        "Acc" if noun.gender == FEMININE && !is_plural => case,
        "Acc" if is_person(noun) => "Gen",
        "Acc" => "Nom",
        _ => case,
    }
}

/// A stem with an ending, spelt as its last letter requires.
fn joined(stem: &str, ending: &str) -> String {
    let (is_husher, mut letters) = (ends_in(stem, HUSHERS), ending.chars());
    let first = letters.next().map(|first| match first {
        'ы' if is_husher || ends_in(stem, VELARS) => 'и',
        'я' if is_husher => 'а',
        'ю' if is_husher => 'у',
        other => other,
    });
    stem.chars().chain(first).chain(letters).collect()
}

/// What an ending is added to, and whether it is soft.
fn stem_of(noun: &Noun) -> (String, bool) {
    let (rest, last) = split_last(&noun.base);
    let stem = if last == "ь" || last == "й" || ends_in(last, VOWELS) { rest } else { &noun.base };
    let is_soft = "ьйяе".contains(last) && !stem.ends_with('ц');
    let is_fleeting = is_listed(WITH_FLEETING_VOWEL, &noun.base) && !is_listed(WITH_STABLE_VOWEL, &noun.base);
    if noun.gender != MASCULINE || !is_fleeting {
        return (stem.to_owned(), is_soft);
    }
    let (rest, consonant) = split_last(stem);
    let (rest, vowel) = split_last(rest);
    let softening = if vowel == "е" && rest.ends_with('л') { "ь" } else { "" };
    (format!("{rest}{softening}{consonant}"), is_soft)
}

fn noun(noun: &Noun, case: &str, is_plural: bool) -> String {
    let (base, case) = (noun.base.as_str(), written_case(noun, case, is_plural));
    if is_listed(UNDECLINED, base) || (case == "Nom" && !is_plural) {
        return base.to_owned();
    }
    if let Some(root) = base.strip_suffix("мя") {
        let endings = if is_plural { "а а _ ах ами ам" } else { "_ _ и и ем и" };
        let ending = CASES.iter().zip(endings.split(' ')).find(|(own, _)| **own == case).map_or("", |(_, own)| own);
        return format!("{root}мен{}", ending.trim_matches('_'));
    }
    let (stem, is_soft) = stem_of(noun);
    let by_stem = |hard, soft| if is_soft { soft } else { hard };
    // Unstressed, о is written е after these.
    let has_e = is_soft || ((ends_in(&stem, HUSHERS) || stem.ends_with('ц')) && !is_listed(ENDING_STRESSED, base));
    let is_third = noun.gender == FEMININE && base.ends_with('ь');
    let ending = match (is_plural, case, noun.gender) {
        (true, "Nom", _) if noun.gender == NEUTER || is_listed(PLURAL_IN_A, base) => by_stem("а", "я"),
        (true, "Nom", _) => by_stem("ы", "и"),
        (true, "Gen", _) => return genitive_plural(noun, &stem, has_e),
        (true, "Loc", _) => by_stem("ах", "ях"),
        (true, "Ins", _) => by_stem("ами", "ями"),
        (true, ..) => by_stem("ам", "ям"),
        (_, "Acc", _) if is_third => "ь",
        (_, "Ins", _) if is_third => "ью",
        (_, "Gen" | "Dat" | "Loc", _) if is_third || base == "путь" => "и",
        (_, "Loc", _) | (_, "Dat", FEMININE) => {
            if stem.ends_with('и') {
                "и"
            } else {
                "е"
            }
        }
        (_, "Acc", _) | (_, "Dat", _) => by_stem("у", "ю"),
        (_, "Gen", FEMININE) => by_stem("ы", "и"),
        (_, "Gen", _) => by_stem("а", "я"),
        (_, _, FEMININE) if has_e => "ей",
        (_, _, FEMININE) => "ой",
        _ if has_e => "ем",
        _ => "ом",
    };
    joined(&stem, ending)
}

fn genitive_plural(noun: &Noun, stem: &str, has_e: bool) -> String {
    if let Some((_, form)) = GENITIVE_PLURALS.iter().find(|(base, _)| *base == noun.base) {
        return (*form).to_owned();
    }
    let (last, (root, consonant)) = (split_last(&noun.base).1, split_last(stem));
    let ending = match noun.gender {
        MASCULINE if last == "ь" || ends_in(stem, HUSHERS) => "ей",
        MASCULINE if has_e => "ев",
        MASCULINE => "ов",
        _ if ends_in(stem, VOWELS) => "й",
        _ if last == "ь" || (last == "е" && ends_in(stem, "лр")) => "ей",
        _ if last == "я" => "ь",
        // A vowel parts two last consonants: кнопок, ручек, настроек.
        FEMININE if consonant == "к" && !ends_in(root, VOWELS) => {
            let vowel = if ends_in(root, HUSHERS) || ends_in(root, "йь") { 'е' } else { 'о' };
            return format!("{}{vowel}к", root.trim_end_matches(['й', 'ь']));
        }
        _ => "",
    };
    format!("{stem}{ending}")
}

fn nouns(form: &str) -> Vec<Noun> {
    const LONGEST_ENDING: usize = 3;
    if !form.chars().all(|c| ('а'..='я').contains(&c) || c == 'ё') {
        return Vec::new();
    }
    let mut bases = Vec::new();
    for (cut, _) in form.char_indices().chain([(form.len(), ' ')]).rev().take(LONGEST_ENDING + 1) {
        let stem = &form[..cut];
        let (root, last) = split_last(stem);
        let endings: &[&str] =
            if ends_in(stem, VOWELS) { &["е", "я", "й"] } else { &["", "а", "о", "ь", "е", "я"] };
        bases.extend(endings.iter().map(|ending| format!("{stem}{ending}")));
        // A fleeting vowel may have gone from the base, or come into a genitive plural.
        bases.extend(["о", "е"].map(|vowel| format!("{}{vowel}{last}", root.trim_end_matches('ь'))));
        bases.push(format!("{root}е{last}ь"));
        bases.extend(["", "й"].map(|glide| format!("{}{glide}{last}а", split_last(root).0)));
    }
    bases.extend(GENITIVE_PLURALS.iter().map(|(base, _)| (*base).to_owned()));
    bases.extend(
        form.rsplit_once("мен").map(|(root, _)| format!("{root}мя")).filter(|base| is_listed("имя время", base)),
    );
    bases.extend(is_listed(UNDECLINED, form).then(|| form.to_owned()));
    bases.sort();
    bases.dedup();
    let has_form =
        |own: &Noun| CASES.iter().any(|case| [false, true].iter().any(|&many| noun(own, case, many) == form));
    let long_enough = bases.into_iter().filter(|base| base.chars().count() >= LONGEST_ENDING);
    long_enough.map(|base| Noun { gender: gender_of(&base), base }).filter(has_form).collect()
}

/// For each of [`CASES`]: masculine, feminine, neuter and plural.
type Endings = [[&'static str; 4]; 6];
const HARD: Endings = [
    ["ый", "ая", "ое", "ые"],
    ["ый", "ую", "ое", "ые"],
    ["ого", "ой", "ого", "ых"],
    ["ом", "ой", "ом", "ых"],
    ["ым", "ой", "ым", "ыми"],
    ["ому", "ой", "ому", "ым"],
];
const SOFT: Endings = [
    ["ий", "яя", "ее", "ие"],
    ["ий", "юю", "ее", "ие"],
    ["его", "ей", "его", "их"],
    ["ем", "ей", "ем", "их"],
    ["им", "ей", "им", "ими"],
    ["ему", "ей", "ему", "им"],
];
/// Their masculine ends in a stressed ой.
const STRESSED_STEMS: &str = "*ливн *пускн входн выходн основн запасн ручн *пуст прост друг люб втор *больш сетев цифров звуков \
    светов силов сух цветн боков теплов паров водян стальн числов ключев целев нулев двойн так как никак ин плох \
    дорог переносн подвесн тормозн";
/// The stem of each determiner with a nominative of its own, its forms there and its feminine accusative.
const DETERMINERS: [(&str, [&str; 4], &str); 6] = [
    ("эт", ["этот", "эта", "это", "эти"], "эту"),
    ("одн", ["один", "одна", "одно", "одни"], "одну"),
    ("ваш", ["ваш", "ваша", "ваше", "ваши"], "вашу"),
    ("наш", ["наш", "наша", "наше", "наши"], "нашу"),
    ("сво", ["свой", "своя", "своё", "свои"], "свою"),
    ("вс", ["весь", "вся", "всё", "все"], "всю"),
];

fn adjective(form: &str, noun: &Noun, case: &str, is_plural: bool) -> Option<String> {
    let case = written_case(noun, case, is_plural);
    let (row, column) = (CASES.iter().position(|own| *own == case)?, if is_plural { 3 } else { noun.gender.into() });
    let (form, reflexive) =
        form.strip_suffix("ся").filter(|rest| rest.len() > 8).map_or((form, ""), |rest| (rest, "ся"));
    let stem_in = |table: &Endings| {
        let has_ending = |stem: &&str| table.as_flattened().iter().any(|ending| joined(stem, ending) == form);
        form.char_indices().skip(2).map(|(at, _)| &form[..at]).find(has_ending)
    };
    let is_own = |(stem, nominatives, accusative): &&(&str, [&str; 4], &str)| {
        let rest = form.strip_prefix(stem).unwrap_or_default();
        let is_oblique = [HARD, SOFT].iter().any(|table| table[2..].as_flattened().contains(&rest));
        nominatives.contains(&form) || *accusative == form || is_oblique || (*stem == "вс" && is_listed("ех еми", rest))
    };
    if let Some((stem, nominatives, accusative)) = DETERMINERS.iter().find(is_own) {
        let is_hard = is_listed("эт одн", stem) && !HARD[row][column].starts_with('ы');
        let ending = if is_hard { HARD[row][column] } else { SOFT[row][column] };
        return Some(match case {
            "Nom" => nominatives[column].to_owned(),
            "Acc" => (*accusative).to_owned(),
            _ if *stem == "вс" => {
                format!("{stem}{}", ending.replacen('и', "е", usize::from(ending.starts_with('и'))))
            }
            _ => format!("{stem}{ending}"),
        });
    }
    let stem = stem_in(&HARD).or_else(|| stem_in(&SOFT))?;
    let is_stressed = is_listed(STRESSED_STEMS, stem);
    let is_soft = if ends_in(stem, HUSHERS) { !is_stressed } else { stem_in(&HARD).is_none() };
    let ending = match if is_soft { SOFT[row][column] } else { HARD[row][column] } {
        "ый" if is_stressed => "ой",
        ending => ending,
    };
    Some(joined(stem, ending) + reflexive)
}

/// A past tense, a short participle, a short adjective, "two" or "both".
fn predicate(form: &str, [old, new]: [u8; 2]) -> Option<String> {
    const ENDINGS: [&str; 3] = ["", "а", "о"];
    /// Their masculine has a fleeting vowel.
    const ADJECTIVES: &str = "должн *доступн *исправн видн нужн *активн свободн *действительн *обязательн *возможн";
    const WHOLE: [[&str; 3]; 4] =
        [["два", "две", "два"], ["оба", "обе", "оба"], ["полон", "полна", "полно"], ["горяч", "горяча", "горячо"]];
    if let Some(forms) = WHOLE.iter().find(|forms| forms.get(usize::from(old)) == Some(&form)) {
        return forms.get(usize::from(new)).map(|&form| form.to_owned());
    }
    let form = form.replace('ё', "е");
    let stem = form.strip_suffix(ENDINGS.get(usize::from(old))?)?;
    let shortened = stem.strip_suffix("ен").map(|root| format!("{root}н")).filter(|own| is_listed(ADJECTIVES, own));
    let stem = shortened.as_deref().unwrap_or(stem);
    match new {
        MASCULINE if is_listed(ADJECTIVES, stem) => Some(format!("{}ен", split_last(stem).0)),
        _ if is_listed(ADJECTIVES, stem)
            || is_listed("*ан *ен *ян *ыт *ят *жат *нут *ал *ил *ел *ыл пуст готов", stem) =>
        {
            Some(format!("{stem}{}", ENDINGS.get(usize::from(new))?))
        }
        _ => None,
    }
}

fn counted(number: u64, case: &'static str) -> Cell {
    let (case, is_plural) = match (number % 10, number / 10 % 10, case) {
        (1, tens, _) if tens != 1 => (case, false),
        (2..=4, tens, "Nom" | "Acc") if tens != 1 => ("Gen", false),
        (.., "Nom" | "Acc") => ("Gen", true),
        _ => (case, true),
    };
    Cell { case, is_plural }
}

fn governed(preposition: &str) -> &'static [&'static str] {
    match preposition {
        "без" | "для" | "до" | "из" | "от" | "у" | "после" | "около" | "вместо" | "кроме" | "внутри" | "возле"
        | "против" | "вокруг" | "вне" | "среди" | "более" | "менее" | "течение" => {
            &["Gen"]
        }
        "к" | "ко" | "согласно" | "благодаря" | "по" => &["Dat"],
        "через" | "про" => &["Acc"],
        "перед" | "над" | "между" => &["Ins"],
        "о" | "об" | "при" => &["Loc"],
        "в" | "во" | "на" => &["Loc", "Acc"],
        "с" | "со" => &["Ins", "Gen"],
        "за" | "под" => &["Ins", "Acc"],
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(base: &str) -> Noun {
        Noun { base: base.to_owned(), gender: gender_of(base) }
    }

    fn paradigm(word: impl Fn(&str, bool) -> String) -> String {
        [false, true].map(|is_plural| CASES.map(|case| word(case, is_plural)).join(" ")).join(" ")
    }

    #[test]
    fn nouns_are_declined_and_found_again_from_each_form() {
        for forms in [
            "клапан клапан клапана клапане клапаном клапану клапаны клапаны клапанов клапанах клапанами клапанам",
            "крышка крышку крышки крышке крышкой крышке крышки крышки крышек крышках крышками крышкам",
            "панель панель панели панели панелью панели панели панели панелей панелях панелями панелям",
            "замок замок замка замке замком замку замки замки замков замках замками замкам",
            "меню меню меню меню меню меню меню меню меню меню меню меню",
            "имя имя имени имени именем имени имена имена имен именах именами именам",
            "линия линию линии линии линией линии линии линии линий линиях линиями линиям",
            "окно окно окна окне окном окну окна окна окон окнах окнами окнам",
            "клиент клиента клиента клиенте клиентом клиенту клиенты клиентов клиентов клиентах клиентами клиентам",
        ] {
            let own = listed(forms.split(' ').next().unwrap());
            assert_eq!(paradigm(|case, is_plural| noun(&own, case, is_plural)), forms);
            assert!(forms.split(' ').all(|form| nouns(form).contains(&own)), "{forms}");
        }
    }

    #[test]
    fn adjectives_follow_their_nouns() {
        let forms = |form, base| paradigm(|case, is_plural| adjective(form, &listed(base), case, is_plural).unwrap());
        assert!(forms("верхнюю", "клапан").starts_with("верхний верхний верхнего верхнем верхним верхнему верхние"));
        assert!(forms("сливного", "труба").starts_with("сливная сливную сливной сливной сливной сливной сливные"));
        assert!(forms("сливная", "клапан").starts_with("сливной сливной сливного"));
        assert!(forms("текущий", "окно").starts_with("текущее текущее текущего текущем"));
        assert!(forms("гибкую", "шланг").starts_with("гибкий гибкий гибкого гибком гибким"));
        assert_eq!(forms("этого", "крышка"), "эта эту этой этой этой этой эти эти этих этих этими этим");
        assert_eq!(adjective("насос", &listed("клапан"), "Gen", false), None);
    }

    #[test]
    fn a_predicate_takes_another_gender() {
        let feminine = ["закрыт", "должен", "был", "работает"].map(|form| predicate(form, [MASCULINE, FEMININE]));
        assert_eq!(feminine.map(Option::unwrap_or_default), ["закрыта", "должна", "была", ""]);
        assert_eq!(predicate("доступна", [FEMININE, MASCULINE]).unwrap(), "доступен");
    }
}
