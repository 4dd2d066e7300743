//! TMX's dates, such as 20240131T093000Z, as seconds since 1970.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;

/// Also reads what some tools write instead: ISO 8601's long form, or a day alone. All are taken as UTC.
pub(crate) fn parse(text: &str) -> Option<i64> {
    let text = text.trim().trim_end_matches(['Z', 'z']);
    let time = text.parse().or_else(|_| DateTime::strptime("%Y%m%d%H%M%S", text)).ok().filter(|own| own.year() > 0)?;
    Some(Offset::UTC.to_timestamp(time).unwrap_or(Timestamp::MAX).as_second())
}

pub(crate) fn write(seconds: i64) -> String {
    const START_OF_YEAR_1: i64 = -62_135_596_800;
    let time = Timestamp::from_second(seconds.max(START_OF_YEAR_1)).unwrap_or(Timestamp::MAX);
    time.strftime("%Y%m%dT%H%M%SZ").to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_in_each_form_and_written_back() {
        assert_eq!(
            ["20010909T014640Z", "2001-09-09T01:46:40.5Z", "20010909014640", "20010909t014640z"].map(parse),
            [Some(1_000_000_000); 4]
        );
        assert_eq!(parse("19700102"), Some(86_400));
        assert_eq!(["", "yesterday", "20241301T000000Z", "２０２４0101"].map(parse), [None; 4]);
        for date in ["20240229T235959Z", "21000301T000000Z", "19691231T120000Z", "00011231T000000Z", "99991230T000000Z"]
        {
            assert_eq!(write(parse(date).unwrap()), date);
        }
    }
}
