//! Plural rules: the `Plural-Forms` of each language, and the form that one gives a number.

use reibun_text::language::Language;

/// `msgfmt` tries a rule on the numbers up to this.
const LAST_TRIED: u64 = 1000;
/// To `msgfmt`, a form that serves this many of them must show the number.
const OFTEN: usize = 5;
const MOST_FORMS: usize = 100;
/// Bounds the depth of recursion. The longest rules in use have some 400 characters.
const LONGEST_RULE: usize = 1500;
const DEEPEST_NESTING: usize = 40;

const ONE_AND_OTHER: &str = "nplurals=2; plural=(n != 1);";

/// The rules that gettext's catalogues use, which for whole numbers are mostly CLDR's. A whole tag wins over
/// its language, and a language that is not here has [`ONE_AND_OTHER`].
const RULES: &[(&str, &str)] = &[
    (
        "ace ay bm bo dz hnj id ig ii ja jbo jv kde kea km ko lkt lo ms my nqo osa sah ses sg su th to tpi vi wo yo yue zh",
        "nplurals=1; plural=0;",
    ),
    ("pt-PT pt-AO pt-MZ", ONE_AND_OTHER),
    (
        "ach ak am arn as bho br doi fa ff fil fr frp gun guw hy kab ln mfe mg mi nso oc pcm pt-BR ti tl wa zu",
        "nplurals=2; plural=(n > 1);",
    ),
    ("is mk", "nplurals=2; plural=(n%10 != 1 || n%100 == 11);"),
    ("tzm", "nplurals=2; plural=(n >= 2 && (n < 11 || n > 99));"),
    (
        "be bs cnr hr ru sh sr uk",
        "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);",
    ),
    ("cs sk", "nplurals=3; plural=(n==1) ? 0 : (n>=2 && n<=4) ? 1 : 2;"),
    ("csb pl szl", "nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);"),
    ("lt", "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && (n%100<10 || n%100>=20) ? 1 : 2);"),
    ("ltg lv prg", "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n != 0 ? 1 : 2);"),
    ("mo ro", "nplurals=3; plural=(n==1 ? 0 : (n==0 || (n%100 > 0 && n%100 < 20)) ? 1 : 2);"),
    ("iu naq sat se sma smi smj smn sms", "nplurals=3; plural=(n==1 ? 0 : n==2 ? 1 : 2);"),
    ("blo ksh lag mnk", "nplurals=3; plural=(n==0 ? 0 : n==1 ? 1 : 2);"),
    ("shi", "nplurals=3; plural=(n<=1 ? 0 : n<=10 ? 1 : 2);"),
    ("dsb hsb sl", "nplurals=4; plural=(n%100==1 ? 0 : n%100==2 ? 1 : n%100==3 || n%100==4 ? 2 : 3);"),
    ("gd", "nplurals=4; plural=(n==1 || n==11 ? 0 : n==2 || n==12 ? 1 : n>2 && n<20 ? 2 : 3);"),
    ("gv", "nplurals=4; plural=(n%10==1 ? 0 : n%10==2 ? 1 : n%20==0 ? 2 : 3);"),
    ("kw", "nplurals=4; plural=(n==1 ? 0 : n==2 ? 1 : n==3 ? 2 : 3);"),
    ("mt", "nplurals=4; plural=(n==1 ? 0 : n==0 || (n%100>1 && n%100<11) ? 1 : n%100>10 && n%100<20 ? 2 : 3);"),
    ("ga", "nplurals=5; plural=(n==1 ? 0 : n==2 ? 1 : n>2 && n<7 ? 2 : n>6 && n<11 ? 3 : 4);"),
    ("cy", "nplurals=6; plural=(n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n==3 ? 3 : n==6 ? 4 : 5);"),
    (
        "ar ars ary arz",
        "nplurals=6; plural=(n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5);",
    ),
];

pub(super) struct PluralRule {
    pub(super) text: String,
    /// For each form, the numbers up to [`LAST_TRIED`] that take it.
    numbers: Vec<Vec<u64>>,
}

impl PluralRule {
    pub(super) fn of(language: &Language) -> Self {
        let listed = |code: &str| RULES.iter().find(|(codes, _)| codes.split(' ').any(|own| own == code));
        let rule = listed(language.tag()).or(listed(language.primary())).map_or(ONE_AND_OTHER, |(_, rule)| rule);
        Self::read(rule).expect("the table's rules are valid")
    }

    /// Nothing for a rule that `msgfmt` refuses.
    pub(super) fn read(text: &str) -> Option<Self> {
        let count = text.split_once("nplurals=")?.1.trim_start().split(|c: char| !c.is_ascii_digit()).next()?;
        let count: usize = count.parse().ok()?;
        let formula: String = text.split_once("plural=")?.1.split(';').next()?.split_whitespace().collect();
        if count > MOST_FORMS || formula.len() > LONGEST_RULE {
            return None;
        }
        let mut parser = Parser { rest: &formula, depth: 0 };
        let expression = parser.conditional()?;
        let mut numbers = vec![Vec::new(); count];
        for number in 0..=LAST_TRIED {
            numbers.get_mut(usize::try_from(expression.value(number)?).ok()?)?.push(number);
        }
        parser.rest.is_empty().then(|| Self { text: text.to_owned(), numbers })
    }

    pub(super) fn count(&self) -> usize {
        self.numbers.len()
    }

    pub(super) fn numbers(&self, form: usize) -> &[u64] {
        self.numbers.get(form).map_or(&[], Vec::as_slice)
    }

    /// Whether a form translates `msgid`, and not `msgid_plural`.
    pub(super) fn is_singular(&self, form: usize) -> bool {
        self.count() > 1 && self.numbers(form).contains(&1) && !self.numbers(form).starts_with(&[0, 1, 2, 3])
    }

    /// Whether a form serves so many numbers that it cannot leave the number out. `range` is the entry's flag.
    pub(super) fn is_frequent(&self, form: usize, range: Option<[u64; 2]>) -> bool {
        let numbers = self.numbers(form);
        let in_range = |[least, most]: [u64; 2]| numbers.iter().filter(|&&own| least <= own && own <= most).count();
        numbers.len() >= OFTEN && range.is_none_or(|range| range[1] > LAST_TRIED || in_range(range) > 1)
    }
}

/// The part of C that a rule may use.
enum Expression {
    Variable,
    Constant(u64),
    Not(Box<Self>),
    Binary(&'static str, Box<[Self; 2]>),
    Conditional(Box<[Self; 3]>),
}

/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 6] =
    [&["||"], &["&&"], &["==", "!="], &["<=", ">=", "<", ">"], &["+", "-"], &["*", "/", "%"]];

impl Expression {
    /// Nothing where it divides by zero.
    fn value(&self, n: u64) -> Option<u64> {
        let (operator, left, right) = match self {
            Self::Variable => return Some(n),
            Self::Constant(value) => return Some(*value),
            Self::Not(inner) => return Some((inner.value(n)? == 0).into()),
            Self::Conditional(parts) => return parts[if parts[0].value(n)? != 0 { 1 } else { 2 }].value(n),
            Self::Binary(operator, sides) => (*operator, sides[0].value(n)?, &sides[1]),
        };
        Some(match operator {
            "||" => (left != 0 || right.value(n)? != 0).into(),
            "&&" => (left != 0 && right.value(n)? != 0).into(),
            "==" => (left == right.value(n)?).into(),
            "!=" => (left != right.value(n)?).into(),
            "<=" => (left <= right.value(n)?).into(),
            ">=" => (left >= right.value(n)?).into(),
            "<" => (left < right.value(n)?).into(),
            ">" => (left > right.value(n)?).into(),
            "+" => left.wrapping_add(right.value(n)?),
            "-" => left.wrapping_sub(right.value(n)?),
            "*" => left.wrapping_mul(right.value(n)?),
            "/" => left.checked_div(right.value(n)?)?,
            _ => left.checked_rem(right.value(n)?)?,
        })
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl Parser<'_> {
    fn take(&mut self, token: &str) -> Option<()> {
        self.rest = self.rest.strip_prefix(token)?;
        Some(())
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Option<Expression>) -> Option<Expression> {
        self.depth += 1;
        let inner = if self.depth <= DEEPEST_NESTING { parse(self) } else { None };
        self.depth -= 1;
        inner
    }

    fn conditional(&mut self) -> Option<Expression> {
        let condition = self.binary(0)?;
        if self.take("?").is_none() {
            return Some(condition);
        }
        let then = self.nested(Self::conditional)?;
        self.take(":")?;
        Some(Expression::Conditional(Box::new([condition, then, self.nested(Self::conditional)?])))
    }

    fn binary(&mut self, level: usize) -> Option<Expression> {
        let Some(operators) = OPERATORS.get(level) else { return self.operand() };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.take(operator).is_some()) {
            left = Expression::Binary(operator, Box::new([left, self.binary(level + 1)?]));
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Expression> {
        if self.take("n").is_some() {
            return Some(Expression::Variable);
        }
        if self.take("!").is_some() {
            return Some(Expression::Not(Box::new(self.nested(Self::operand)?)));
        }
        if self.take("(").is_some() {
            let inner = self.nested(Self::conditional)?;
            return self.take(")").and(Some(inner));
        }
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        digits.parse().ok().map(Expression::Constant)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use reibun_testing::language;

    #[test]
    fn every_rule_of_the_table_uses_each_of_its_forms() {
        for (codes, text) in RULES {
            assert!(PluralRule::read(text).unwrap().numbers.iter().all(|own| !own.is_empty()), "{codes}");
        }
        let count = |tag| PluralRule::of(&language(tag)).count();
        assert_eq!(["zh-TW", "sv", "uk", "sl", "ga", "ar-EG"].map(count), [1, 2, 3, 4, 5, 6]);
        assert_eq!(PluralRule::of(&language("pl")).numbers(1)[..5], [2, 3, 4, 22, 23]);
    }

    #[test]
    fn broken_rules_are_refused() {
        for formula in ["n", "1/(n-7)", "(n", "n>1)", "EXPRESSION", "", &"(".repeat(900)] {
            assert!(PluralRule::read(&format!("nplurals=2; plural={formula};")).is_none(), "{formula}");
        }
    }
}
