//! Times and dates in digits, rewritten as an example rewrote its own.

const HALF_DAY: u32 = 12;

/// `new` in the way that `translation` writes `old`. Nothing unless the example shows one way, and one only.
pub fn rewrite([old, new]: [&str; 2], translation: &str) -> Option<String> {
    rewrite_time([old, new], translation).or_else(|| rewrite_date([old, new], translation))
}

/// Whether two texts are one time or one date, however each writes it.
pub fn is_same(source: &str, target: &str) -> bool {
    match (Time::read(source), Time::read(target), Date::read(source), Date::read(target)) {
        (Some(ours), Some(theirs), ..) => ours.hour == theirs.hour && ours.minutes() == theirs.minutes(),
        (.., Some(ours), Some(theirs)) => ours.orders_in(&theirs).next().is_some(),
        _ => false,
    }
}

pub fn is_time_or_date(text: &str) -> bool {
    Time::read(text).is_some() || Date::read(text).is_some()
}

struct Time<'a> {
    /// On a clock of 24 hours.
    hour: u32,
    /// Minutes and seconds, each after its colon.
    rest: &'a str,
    has_half_of_day: bool,
    has_leading_zero: bool,
}

impl<'a> Time<'a> {
    fn read(text: &'a str) -> Option<Self> {
        let (digits, half) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != ':').unwrap_or(text.len()));
        let (hour, rest) = digits.split_at(digits.find(':').unwrap_or(digits.len()));
        let hour: u32 = hour.parse().ok()?;
        let hour = match half.trim().to_lowercase().replace('.', "").as_str() {
            "" if !rest.is_empty() => hour,
            "am" if hour <= HALF_DAY => hour % HALF_DAY,
            "pm" if hour <= HALF_DAY => hour % HALF_DAY + HALF_DAY,
            _ => return None,
        };
        Some(Self { hour, rest, has_half_of_day: !half.is_empty(), has_leading_zero: text.starts_with('0') })
    }

    fn minutes(&self) -> &str {
        if self.rest.is_empty() { ":00" } else { self.rest }
    }
}

fn rewrite_time([old, new]: [&str; 2], translation: &str) -> Option<String> {
    let (shown, time) = (Time::read(translation)?, Time::read(new)?);
    if !is_same(old, translation) {
        return None;
    }
    let width = if shown.has_leading_zero { 2 } else { 1 };
    Some(if shown.has_half_of_day { new.to_owned() } else { format!("{:0width$}{}", time.hour, time.minutes()) })
}

/// Three fields, of which we know the places and not the meaning.
struct Date<'a> {
    fields: [&'a str; 3],
    separator: char,
}

impl<'a> Date<'a> {
    fn read(text: &'a str) -> Option<Self> {
        let separator = text.chars().find(|c| "/.-".contains(*c))?;
        let fields: [&str; 3] = text.split(separator).collect::<Vec<_>>().try_into().ok()?;
        let has_shape = match fields.map(str::len) {
            [1 | 2, 1 | 2, 4] | [4, 1 | 2, 1 | 2] => true,
            // With full stops, this is as likely a version.
            [1 | 2, 1 | 2, 2] => separator == '/',
            _ => false,
        };
        (has_shape && fields.concat().bytes().all(|byte| byte.is_ascii_digit())).then_some(Self { fields, separator })
    }

    fn opens_with_year(&self) -> bool {
        self.fields[0].len() > 2
    }

    /// Each way in which the fields of `other` may be these: for each of its places, the place here.
    fn orders_in(&self, other: &Self) -> impl Iterator<Item = [usize; 3]> {
        const ORDERS: [[usize; 3]; 5] = [[0, 1, 2], [1, 0, 2], [2, 0, 1], [2, 1, 0], [1, 2, 0]];
        let [ours, theirs] = [self, other].map(|date| date.fields.map(|field| field.parse::<u32>().ok()));
        ORDERS.into_iter().filter(move |order| order.map(|place| ours[place]) == theirs)
    }
}

fn rewrite_date([old, new]: [&str; 2], translation: &str) -> Option<String> {
    let (old, new, shown) = (Date::read(old)?, Date::read(new)?, Date::read(translation)?);
    let [order] = old.orders_in(&shown).collect::<Vec<_>>()[..] else { return None };
    if old.separator != new.separator || old.opens_with_year() != new.opens_with_year() {
        return None;
    }
    let is_padded = shown.fields.iter().all(|field| field.len() > 1);
    let write = |place: usize| match new.fields[place] {
        field if is_padded => format!("{field:0>2}"),
        field if place != 2 || new.opens_with_year() => field.strip_prefix('0').unwrap_or(field).to_owned(),
        year => year.to_owned(),
    };
    Some(order.map(write).join(&shown.separator.to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_follows_the_clock_of_its_example() {
        let on_24_hours = |time| rewrite(["3:00 PM", time], "15:00").unwrap();
        assert_eq!(["4:30 PM", "12:05 AM", "12:00 PM", "9 a.m."].map(on_24_hours), ["16:30", "0:05", "12:00", "9:00"]);
        assert_eq!(rewrite(["3:00 PM", "4:00 PM"], "3:00 p.m.").unwrap(), "4:00 PM");
        assert_eq!(rewrite(["3:00 PM", "4:00 PM"], "3:00"), None);
    }

    #[test]
    fn a_date_follows_an_example_that_leaves_no_doubt() {
        assert_eq!(rewrite(["03/04/2024", "5/6/2025"], "04.03.2024").unwrap(), "06.05.2025");
        assert_eq!(rewrite(["2024-03-04", "2025-05-06"], "4/3/2024").unwrap(), "6/5/2025");
        assert_eq!(rewrite(["03/03/2024", "05/06/2025"], "03.03.2024"), None);
        assert_eq!(rewrite(["03/04/2024", "2025/05/06"], "04.03.2024"), None);
    }
}
