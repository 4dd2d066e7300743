//! Spanish, Portuguese, French and Italian. A row of forms has the masculine and the feminine singular, then their
//! plurals. A slash parts the variants of one form, and the first is written. A bar parts the form before a
//! noun from the one after it. Commas part the rows.

use super::declension::{Cell, Declension, FEMININE, MASCULINE, Noun, PLAIN};
use super::{Grammar, UNKNOWN};

const ROMANCE: Declension = Declension { adjectives_follow: true, ..PLAIN };

fn column(noun: &Noun, cell: Cell) -> usize {
    usize::from(noun.gender == FEMININE) + 2 * usize::from(cell.is_plural)
}

/// By the rows that have its longest ending, if they agree. A row after `?` is recognised, and too unsure to write.
fn by_ending(rows: &'static str, word: &str, wanted: usize, is_whole: bool, is_after: bool) -> Option<String> {
    let mut found = Vec::new();
    for row in rows.split(',').map(str::trim) {
        for (column, variants) in row.trim_start_matches('?').split(' ').enumerate() {
            let stems = variants.split(['/', '|']).filter_map(|ending| word.strip_suffix(ending));
            found.extend(stems.filter(|stem| stem.is_empty() == is_whole).map(|stem| (stem, column, row)));
        }
    }
    let rank = |&(stem, column, _): &(&str, usize, &str)| (stem.len(), column / 2 != wanted / 2);
    let best = found.iter().map(rank).min()?;
    let write = |&(stem, _, row): &(&str, usize, &str)| {
        let ending = row.split(' ').nth(wanted).filter(|_| !row.starts_with('?'))?;
        let (before, after) = ending.split_once('|').unwrap_or((ending, ending));
        let ending = if is_after { after } else { before }.split('/').next()?;
        Some(format!("{stem}{ending}"))
    };
    super::unanimous(found.iter().filter(|own| rank(own) == best).map(write))
}

/// `rules` has "ending>plural" with spaces between them. The longest ending counts, and `?` stands for an unsure plural.
fn plural(rules: &str, noun: &Noun) -> Option<String> {
    let rules = rules.split_whitespace().filter_map(|rule| rule.split_once('>'));
    let fitting = rules.filter_map(|(old, new)| Some((noun.base.strip_suffix(old)?, new)));
    let (stem, ending) = fitting.min_by_key(|(stem, _)| stem.len())?;
    (ending != "?").then(|| format!("{stem}{ending}"))
}

macro_rules! declension {
    (articles: $articles:expr, determiners: $determiners:expr, adjectives: $adjectives:expr, plurals: $plurals:expr, pronouns: $pronouns:expr,) => {{
        fn adjective(form: &str, noun: &Noun, cell: Cell, is_after: bool) -> Option<String> {
            by_ending($determiners, form, column(noun, cell), true, is_after)
                .or_else(|| by_ending($adjectives, form, column(noun, cell), false, is_after))
        }
        Some(Declension {
            genders: &[(MASCULINE, $articles[0]), (FEMININE, $articles[1])],
            plural: |noun| plural($plurals, noun),
            determiner: |form, noun, cell| adjective(form, noun, cell, false),
            adjective: |form, _, noun, cell| adjective(form, noun, cell, true),
            predicate: |form, _, noun, cell| adjective(form, noun, cell, true),
            pronouns: [$pronouns[0], $pronouns[1], ""],
            ..ROMANCE
        })
    }};
}

pub(crate) const PORTUGUESE: Grammar = Grammar {
    vague_verbs: "fazer dar tomar ter pôr colocar passar usar levar tirar deixar ficar",
    genitives: "de do da dos das",
    genders: [
        "o or ema grama mapa dia clima papel nível painel botão cartão padrão",
        "a ção são dade agem ice foto chave rede fonte parte base luz cor dor mão interface",
        "",
    ],
    declension: declension! {
        articles: ["o", "a"],
        determiners: "o a os as, um uma uns umas, este esta estes estas, esse essa esses essas, seu sua seus suas, \
            aquele aquela aqueles aquelas, meu minha meus minhas, cada cada cada cada, dois duas dois duas, \
            qualquer qualquer quaisquer quaisquer, nenhum nenhuma nenhuns nenhumas, algum alguma alguns algumas, \
            num numa nuns numas, deste desta destes destas, desse dessa desses dessas, neste nesta nestes nestas, \
            nesse nessa nesses nessas, bom boa bons boas",
        adjectives: "o a os as, ista ista istas istas, dor dora dores doras, tor tora tores toras, ior ior iores iores, \
            nor nor nores nores, e e es es, al al ais ais, vel vel veis veis, ar ar ares ares, z z zes zes, \
            mum mum muns muns, ples ples ples ples, ?ão ã ões ãs, ?ês esa eses esas",
        plurals: "a>as e>es i>is o>os u>us ção>ções são>sões ão>? m>ns al>ais el>? il>? ol>? r>res z>zes",
        pronouns: ["ele eles dele deles nele neles lo los qual quais", "ela elas dela delas nela nelas la las qual quais"],
    },
    ..UNKNOWN
};

pub(crate) const FRENCH: Grammar = Grammar {
    vague_verbs: "faire donner prendre avoir mettre passer utiliser porter tenir laisser tirer",
    genitives: "de d' du des à",
    genders: [
        "age ment eau isme oir ier et teur ème comprimé hôtel appareil contrat",
        "tion sion té ure ette ance ence ie ée ille cage image page plage",
        "",
    ],
    euphony: french_article,
    declension: declension! {
        articles: ["le", "la"],
        determiners: "le/l' la/l' les les, un une des des, ce/cet cette ces ces, son sa/son ses ses, mon ma/mon mes mes, \
            votre votre vos vos, notre notre nos nos, leur leur leurs leurs, chaque chaque chaque chaque, \
            tout toute tous toutes, quel quelle quels quelles, aucun aucune aucuns aucunes, autre autre autres autres, \
            même même mêmes mêmes, plusieurs plusieurs plusieurs plusieurs, bon bonne bons bonnes, \
            nouveau/nouvel nouvelle nouveaux nouvelles, rouge rouge rouges rouges, propre propre propres propres",
        adjectives: "é ée és ées, i ie is ies, u ue us ues, nt nte nts ntes, rt rte rts rtes, it ite its ites, \
            ct cte cts ctes, ut ute uts utes, if ive ifs ives, eux euse eux euses, el elle els elles, al ale aux ales, \
            ier ière iers ières, ieur ieure ieurs ieures, nd nde nds ndes, ud ude uds udes, ein eine eins eines, \
            ien ienne iens iennes, ide ide ides ides, que que ques ques, ble ble bles bles, aire aire aires aires, \
            ile ile iles iles, erne erne ernes ernes, ?is ise is ises, ?eau elle eaux elles, ?gu gue gus gues",
        plurals: ">s s>s x>x z>z au>aux eu>eux al>? ail>? ou>?",
        pronouns: ["il ils le celui ceux lequel lesquels duquel auquel", "elle elles la celle celles laquelle lesquelles"],
    },
    ..UNKNOWN
};

fn french_article(article: &str, next: &str) -> Option<&'static str> {
    const FORMS: [[&str; 2]; 9] = [
        ["le", "l'"],
        ["la", "l'"],
        ["de", "d'"],
        ["ce", "cet"],
        ["sa", "son"],
        ["ma", "mon"],
        ["nouveau", "nouvel"],
        ["du", "de l'"],
        ["au", "à l'"],
    ];
    const ASPIRATED: &str = "hach hai hall halo halt ham han hard hare hari harn harp hasa hât hau hav hay héris héron hers hêt heurt hib hid hiér hiss hoc \
        homa hont hoq hors hott hou hub huit hurl hutt onze";
    let next = next.to_lowercase();
    let has_vowel = next.starts_with(|c| "aeiouéèêâîôœh".contains(c))
        && !ASPIRATED.split_whitespace().any(|own| next.starts_with(own));
    match article {
        "d'" => Some(if has_vowel { "d'" } else { "de" }),
        _ => FORMS.iter().find(|forms| forms[0] == article).map(|forms| forms[usize::from(has_vowel)]),
    }
}

pub(crate) const SPANISH: Grammar = Grammar {
    vague_verbs: "hacer dar tomar tener poner pasar usar llevar sacar dejar echar tocar",
    genitives: "de del",
    // The infinitive, four participles, the gerund, and the third persons of the subjunctive and the indicative.
    conjugations: &[
        "ar ado ada ados adas ando e en a an",
        "car cado cada cados cadas cando que quen ca can",
        "gar gado gada gados gadas gando gue guen ga gan",
        "zar zado zada zados zadas zando ce cen za zan",
        "iar iado iada iados iadas iando ?ie ?ien ?ia ?ian",
        "uar uado uada uados uadas uando ?úe ?úen ?úa ?úan",
        "er ido ida idos idas iendo ?a ?an ?e ?en",
        "aer aído aída aídos aídas ayendo aiga aigan ae aen",
        "ir ido ida idos idas ?iendo ?a ?an ?e ?en",
    ],
    irregular_verbs: "errar pretar pensar mpezar menzar mostrar contrar probar contar soltar colgar forzar calentar \
        sentar comendar plegar fregar negar regar jugar estar sonar cordar rodar volar volcar novar costar travesar \
        helar despertar aislar abrir cubrir scribir poner hacer olver romper decir imprimir eer morir",
    genders: [
        "o or aje ema grama día mapa clima idioma planeta síntoma tón nte ete ue",
        "a mano foto moto flor labor ción sión xión dad tad tud umbre llave clave parte fuente frente corriente \
         pendiente variante constante base fase clase red luz señal interfaz imagen matriz raíz superficie serie nube \
         sartén leche carne sal miel piel cárcel calle noche tarde gente sangre fiebre mente muerte nariz voz ley pared",
        "",
    ],
    third_persons: &[
        ["es", "son"],
        ["está", "están"],
        ["ha", "han"],
        ["puede", "pueden"],
        ["debe", "deben"],
        ["tiene", "tienen"],
    ],
    euphony: spanish_article,
    declension: declension! {
        articles: ["el", "la"],
        determiners: "el la los las, un una unos unas, este esta estos estas, ese esa esos esas, su su sus sus, \
            aquel aquella aquellos aquellas, tu tu tus tus, mi mi mis mis, cada cada cada cada, gran|grande gran|grande grandes grandes, \
            cualquier cualquier cualesquiera cualesquiera, ningún|ninguno ninguna ningunos ningunas, más más más más, \
            algún|alguno alguna algunos algunas, primer|primero primera primeros primeras, tercer|tercero tercera terceros terceras, \
            buen|bueno buena buenos buenas, mal|malo mala malos malas, extra extra extra extra",
        adjectives: "o a os as, ista ista istas istas, dor dora dores doras, tor tora tores toras, sor sora sores soras, \
            ior ior iores iores, yor yor yores yores, nor nor nores nores, jor jor jores jores, nte nte ntes ntes, \
            ble ble bles bles, ple ple ples ples, de de des des, ve ve ves ves, bre bre bres bres, rte rte rtes rtes, \
            me me mes mes, l l les les, ar ar ares ares, z z ces ces, ?és esa eses esas, ?ón ona ones onas",
        plurals: "a>as e>es i>is o>os u>us é>és ú>ús ón>ones ín>ines án>anes l>les r>res d>des z>ces er>? el>eles ed>edes",
        pronouns: [
            "él ellos lo los éste cual cuales uno mismo *rlo *rlos *elo *elos *alo *alos *dolo *dolos",
            "ella ellas la las ésta cual cuales una misma *rla *rlas *ela *elas *ala *alas *dola *dolas",
        ],
    },
    ..UNKNOWN
};

fn spanish_article(article: &str, next: &str) -> Option<&'static str> {
    const STRESSED_A: [&str; 9] = ["agua", "área", "aula", "asa", "ala", "alta", "arma", "aspa", "ancla"];
    let sound = next.strip_prefix('h').unwrap_or(next);
    match article {
        "la" => STRESSED_A.contains(&next).then_some("el"),
        "y" | "e" => Some(if sound.starts_with(['i', 'í']) && !sound.starts_with("ie") { "e" } else { "y" }),
        "o" | "u" => Some(if sound.starts_with(['o', 'ó', '8']) { "u" } else { "o" }),
        _ => None,
    }
}

pub(crate) const ITALIAN: Grammar = Grammar {
    vague_verbs: "fare dare prendere avere mettere passare usare portare tenere lasciare",
    genitives: "di d' del dello della dell' dei degli delle",
    // The infinitive, four participles, the gerund, and the third persons of the indicative.
    conjugations: &[
        "are ato ata ati ate ando a ano",
        "ere ?uto ?uta ?uti ?ute endo e ono",
        "ire ito ita iti ite endo ?e ?ono",
    ],
    irregular_verbs: "andare fare stare aprire coprire offrire dire venire uscire tenere avere essere potere dovere \
        volere sapere scegliere togliere manere",
    genders: ["o ore ema mma ale", "a mano foto zione sione tà trice", ""],
    third_persons: &[["è", "sono"], ["ha", "hanno"], ["può", "possono"], ["deve", "devono"], ["viene", "vengono"]],
    euphony: italian_article,
    declension: declension! {
        articles: ["il", "la"],
        determiners: "il/lo/l' la/l' i/gli le, un/uno una/un' dei delle, questo/quest' questa/quest' questi queste, \
            quel/quello/quell' quella/quell' quei/quegli quelle, suo sua suoi sue, tuo tua tuoi tue, ogni ogni ogni ogni, \
            qualsiasi qualsiasi qualsiasi qualsiasi, nessun/nessuno nessuna/nessun' nessuni nessune, più più più più, \
            buon|buono buona buoni buone, bel/bell'|bello bella/bell' bei/begli|belli belle",
        adjectives: "o a i e, e e i i, to ta ti te, so sa si se, vo va vi ve, no na ni ne, mo ma mi me, ico ica ici iche, \
            ale ale ali ali, ile ile ili ili, nte nte nti nti, ore ore ori ori, are are ari ari, co ca chi che, \
            go ga ghi ghe, rte rte rti rti, ?io ia ii ie, ista ista isti iste",
        plurals: "o>i e>i a>e ca>che ga>ghe co>? go>? io>i cia>? gia>? ma>? à>à ie>? er>er y>y r>r t>t k>k",
        pronouns: ["esso essi lo li quale quali *rlo *rli *alo *ilo *ili *telo *teli *dolo", "essa esse la le quale quali *rla *rle *ala *ila *tela *tele *dola"],
    },
    ..UNKNOWN
};

/// Also of an article that is joined to a preposition.
fn italian_article(article: &str, next: &str) -> Option<&'static str> {
    /// Before a consonant, before an "impure" one such as the s of "schermo", and before a vowel.
    #[rustfmt::skip]
    const FORMS: [[&str; 3]; 26] = [
        ["il", "lo", "l'"], ["la", "la", "l'"], ["i", "gli", "gli"], ["un", "uno", "un"], ["una", "una", "un'"],
        ["del", "dello", "dell'"], ["della", "della", "dell'"], ["dei", "degli", "degli"],
        ["al", "allo", "all'"], ["alla", "alla", "all'"], ["ai", "agli", "agli"],
        ["dal", "dallo", "dall'"], ["dalla", "dalla", "dall'"], ["dai", "dagli", "dagli"],
        ["nel", "nello", "nell'"], ["nella", "nella", "nell'"], ["nei", "negli", "negli"],
        ["sul", "sullo", "sull'"], ["sulla", "sulla", "sull'"], ["sui", "sugli", "sugli"],
        ["quel", "quello", "quell'"], ["quella", "quella", "quell'"], ["quei", "quegli", "quegli"],
        ["buon", "buono", "buon"], ["bel", "bello", "bell'"], ["bei", "begli", "begli"],
    ];
    let next = Some(next.to_lowercase()).filter(|word| word.starts_with(char::is_alphabetic))?;
    let has_vowel = |text: &str| text.starts_with(|c| "aeiouàèéìòùh".contains(c));
    let is_impure = next.strip_prefix('s').is_some_and(|rest| !has_vowel(rest) || rest.starts_with('h'))
        || ["z", "x", "y", "gn", "ps", "pn"].iter().any(|opening| next.starts_with(opening));
    // An elided article does not show its gender, so it is left to the declension.
    let forms = FORMS.iter().find(|forms| forms[..2].contains(&article))?;
    Some(forms[if has_vowel(&next) { 2 } else { usize::from(is_impure) }])
}
