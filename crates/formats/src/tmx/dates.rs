//! TMX's dates, such as 20240131T093000Z, as seconds since 1970.

const DAY: i64 = 86_400;
const MONTH_LENGTHS: [i64; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const LAST_YEAR: i64 = 9999;

fn is_leap(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

/// Days from the start of 1970 to the start of a month, which counts from 1.
fn days_before(year: i64, month: i64) -> i64 {
    let leap_days_before = |year: i64| (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400;
    let in_year: i64 = MONTH_LENGTHS.iter().take(month as usize - 1).sum();
    365 * (year - 1970) + leap_days_before(year) - leap_days_before(1970)
        + in_year
        + i64::from(month > 2 && is_leap(year))
}

/// Also reads what some tools write instead: ISO 8601's long form, or a day alone. All are taken as UTC.
pub(crate) fn parse(text: &str) -> Option<i64> {
    let text = text.trim();
    let (day, time) = text.split_once(['T', ' ']).unwrap_or((text, "000000"));
    let (day, time) = (day.replace('-', ""), time.replace(':', ""));
    let number = |text: &str, start: usize, end: usize| text.get(start..end)?.parse::<u16>().ok().map(i64::from);
    let (year, month, day) = (number(&day, 0, 4)?, number(&day, 4, 6)?, number(&day, 6, 8)?);
    let (hour, minute, second) = (number(&time, 0, 2)?, number(&time, 2, 4)?, number(&time, 4, 6).unwrap_or(0));
    if year == 0 || !(1..=12).contains(&month) || !(1..=31).contains(&day) || hour > 23 || minute > 59 || second > 60 {
        return None;
    }
    Some((days_before(year, month) + day - 1) * DAY + hour * 3600 + minute * 60 + second)
}

pub(crate) fn write(seconds: i64) -> String {
    let seconds = seconds.clamp(days_before(1, 1) * DAY, days_before(LAST_YEAR + 1, 1) * DAY - 1);
    let (days, time) = (seconds.div_euclid(DAY), seconds.rem_euclid(DAY));
    // The estimate is never too early.
    let mut year = 1972 + days / 365;
    while days_before(year, 1) > days {
        year -= 1;
    }
    let month = (1..=12).rfind(|&month| days_before(year, month) <= days).unwrap_or(1);
    let day = days - days_before(year, month) + 1;
    format!("{year:04}{month:02}{day:02}T{:02}{:02}{:02}Z", time / 3600, time / 60 % 60, time % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_in_each_form_and_written_back() {
        assert_eq!(["20010909T014640Z", "2001-09-09T01:46:40.5Z"].map(parse), [Some(1_000_000_000); 2]);
        assert_eq!(parse("19700102"), Some(DAY));
        assert_eq!(["", "yesterday", "20241301T000000Z", "２０２４0101"].map(parse), [None; 4]);
        for date in ["20240229T235959Z", "21000301T000000Z", "19691231T120000Z", "00011231T000000Z", "99991231T000000Z"]
        {
            assert_eq!(write(parse(date).unwrap()), date);
        }
    }
}
