//! The units that follow numbers. Their symbols serve every language, and their words stand in each one's senses.

use smallvec::SmallVec;

use reibun_text::spelling::fold_loosely;
use reibun_text::words::is_unspaced;

use crate::meaning::Side;

/// A converted value may be rounded by this share.
const ROUNDING: f64 = 0.08;
/// In a script without spaces, the most letters of a unit.
const LONGEST_UNSPACED: usize = 8;

pub(in crate::meaning) struct Unit {
    pub(in crate::meaning) name: &'static str,
    /// What it measures. Units of the same can be converted.
    measure: &'static str,
    size: f64,
    symbols: &'static str,
}

const fn unit(name: &'static str, measure: &'static str, size: f64, symbols: &'static str) -> Unit {
    Unit { name, measure, size, symbols }
}

pub(in crate::meaning) static UNITS: &[Unit] = &[
    unit("millisecond", "time", 0.001, "ms"),
    unit("second", "time", 1.0, "s"),
    unit("minute", "time", 60.0, "min"),
    unit("hour", "time", 3600.0, "h"),
    unit("day", "time", 86_400.0, ""),
    unit("week", "time", 604_800.0, ""),
    unit("month", "time", 2_629_800.0, ""),
    unit("year", "time", 31_557_600.0, ""),
    unit("nanometre", "length", 1e-9, "nm"),
    unit("micrometre", "length", 1e-6, "μm"),
    unit("millimetre", "length", 0.001, "mm"),
    unit("centimetre", "length", 0.01, "cm"),
    unit("metre", "length", 1.0, "m"),
    unit("kilometre", "length", 1000.0, "km kph"),
    unit("inch", "length", 0.0254, ""),
    unit("foot", "length", 0.3048, "ft"),
    unit("mile", "length", 1609.344, "mph"),
    unit("microgram", "mass", 1e-6, "μg mcg"),
    unit("milligram", "mass", 0.001, "mg"),
    unit("gram", "mass", 1.0, "g"),
    unit("kilogram", "mass", 1000.0, "kg Kg KG"),
    unit("tonne", "mass", 1e6, "t"),
    unit("ounce", "mass", 28.35, "oz"),
    unit("pound", "mass", 453.6, "lb lbs"),
    unit("millilitre", "volume", 0.001, "ml mL cc"),
    unit("teaspoon", "volume", 0.005, "tsp TL"),
    unit("tablespoon", "volume", 0.015, "tbsp EL"),
    unit("centilitre", "volume", 0.01, "cl cL"),
    unit("decilitre", "volume", 0.1, "dl dL"),
    unit("litre", "volume", 1.0, "l L"),
    unit("gallon", "volume", 3.785, "gal"),
    unit("celsius", "temperature", 1.0, "°C oC"),
    unit("fahrenheit", "temperature", 5.0 / 9.0, "°F oF"),
    unit("percent", "share", 0.01, "%"),
    unit("per mille", "share", 0.001, "‰"),
    unit("millivolt", "voltage", 0.001, "mV"),
    unit("volt", "voltage", 1.0, "V"),
    unit("kilovolt", "voltage", 1000.0, "kV"),
    unit("milliampere", "current", 0.001, "mA"),
    unit("ampere", "current", 1.0, "A"),
    unit("milliampere hour", "charge", 0.001, "mAh"),
    unit("ampere hour", "charge", 1.0, "Ah"),
    unit("milliwatt", "power", 0.001, "mW"),
    unit("watt", "power", 1.0, "W"),
    unit("kilowatt", "power", 1000.0, "kW KW"),
    unit("megawatt", "power", 1e6, "MW"),
    unit("watt hour", "energy", 1.0, "Wh"),
    unit("kilowatt hour", "energy", 1000.0, "kWh"),
    unit("hertz", "frequency", 1.0, "Hz"),
    unit("kilohertz", "frequency", 1e3, "kHz"),
    unit("megahertz", "frequency", 1e6, "MHz"),
    unit("gigahertz", "frequency", 1e9, "GHz"),
    unit("pascal", "pressure", 1.0, "Pa"),
    unit("hectopascal", "pressure", 100.0, "hPa mbar"),
    unit("kilopascal", "pressure", 1e3, "kPa"),
    unit("bar", "pressure", 1e5, "bar bars"),
    unit("megapascal", "pressure", 1e6, "MPa"),
    unit("psi", "pressure", 6895.0, "psi PSI"),
    unit("newton metre", "torque", 1.0, "Nm"),
    unit("kilobyte", "data", 1e3, "kB KB KiB"),
    unit("megabyte", "data", 1e6, "MB MiB"),
    unit("gigabyte", "data", 1e9, "GB GiB"),
    unit("terabyte", "data", 1e12, "TB TiB"),
    unit("dollar", "dollars", 1.0, "$ USD"),
    unit("euro", "euros", 1.0, "€ EUR"),
    unit("sterling", "pounds", 1.0, "£ GBP"),
    unit("yen", "yen", 1.0, "¥ JPY"),
    unit("yuan", "yuan", 1.0, "¥ CNY RMB"),
];

impl Unit {
    fn in_base(&self, value: f64) -> f64 {
        (if self.name == "fahrenheit" { value - 32.0 } else { value }) * self.size
    }
}

/// What a number is a number of.
#[derive(Clone, Default)]
pub(super) struct Measure {
    /// Those that its word may stand for: none, if it is no unit.
    units: SmallVec<[&'static Unit; 2]>,
    /// Whether the word can hardly be anything but a unit.
    is_sure: bool,
    /// The byte at which it ends, if it follows its number.
    pub(super) end: usize,
}

impl Measure {
    /// Of the number that has these bytes.
    pub(super) fn of(number: &std::ops::Range<usize>, side: &Side) -> Self {
        let sign = side.text[..number.start].trim_end().chars().next_back().filter(|c| "$€£¥".contains(*c));
        let own = Self::at(number.end, side);
        if own.units.is_empty() {
            let units = sign.map(|sign| with_symbol(sign.encode_utf8(&mut [0; 4]))).unwrap_or_default();
            return Self { is_sure: !units.is_empty(), units, end: number.end };
        }
        // "Degrees Celsius"
        let next = Self::at(own.end, side);
        if own.units.len() > 1 && next.units.len() == 1 && own.may_equal(&next) { next } else { own }
    }

    fn at(end: usize, side: &Side) -> Self {
        let rest = side.text[end..].trim_start_matches([' ', '-', '多', '余']);
        let start = side.text.len() - rest.len();
        let is_solid = |c: char| is_unspaced(c) || side.profile.binds_function_words && !c.is_ascii();
        let sign = rest.chars().next().filter(|c| "%‰°$€£¥".contains(*c)).map_or(0, char::len_utf8);
        let length = match rest.chars().next() {
            Some(first) if is_solid(first) => rest.char_indices().nth(LONGEST_UNSPACED).map(|(at, _)| at),
            _ if sign > 0 && !rest.starts_with('°') => Some(sign),
            _ => rest[sign..].find(|c: char| !c.is_alphabetic() || is_solid(c)).map(|at| sign + at),
        };
        let word = &rest[..length.unwrap_or(rest.len())];
        let shorter = word.char_indices().rev().map(|(at, _)| &word[..at]).filter(|_| word.starts_with(is_solid));
        let measure = |word: &str| {
            let mut units = with_symbol(word);
            // One letter may as well be an abbreviation, a model's name or the "s" of a decade.
            let mut is_sure = !units.is_empty() && (!["s", "m", "h", "A", "t"].contains(&word) || start > end);
            for (sense, is_listed_sure) in side.senses.of_word(&fold_loosely(word)) {
                if let Some(unit) = UNITS.iter().find(|unit| unit.name == sense) {
                    units.push(unit);
                    is_sure |= is_listed_sure;
                }
            }
            (!units.is_empty()).then_some(Self { units, is_sure, end: start + word.len() })
        };
        std::iter::once(word).chain(shorter).find_map(measure).unwrap_or(Self { end, ..Self::default() })
    }

    pub(super) fn is_known(&self) -> bool {
        !self.units.is_empty()
    }

    pub(super) fn may_equal(&self, other: &Self) -> bool {
        self.units.iter().any(|own| other.units.iter().any(|theirs| own.name == theirs.name))
    }

    pub(super) fn contradicts(&self, other: &Self) -> bool {
        self.is_sure && other.is_sure && !self.may_equal(other)
    }

    /// Whether a value in this unit is another in that one.
    pub(super) fn converts(&self, value: f64, other: &Self, others_value: f64) -> bool {
        let is_same = |own: &Unit, theirs: &Unit| {
            let [one, two] = [own.in_base(value), theirs.in_base(others_value)];
            let slack = if own.measure == "temperature" { 1.0 } else { 0.0 };
            own.measure == theirs.measure && (one - two).abs() <= ROUNDING * one.abs() + slack
        };
        !self.may_equal(other) && self.units.iter().any(|own| other.units.iter().any(|theirs| is_same(own, theirs)))
    }
}

fn with_symbol(word: &str) -> SmallVec<[&'static Unit; 2]> {
    UNITS.iter().filter(|unit| unit.symbols.split_whitespace().any(|symbol| symbol == word)).collect()
}
