//! A calendar with a busy day in it.

use jiff::civil::Date;

/// When each day's appointments start and end. Each has a call in the hour before it.
pub const HOURS: [(u32, u32); 4] = [(9, 10), (12, 13), (15, 16), (18, 19)];

/// It is the same on every day from `date` on. The `places` are coordinates.
pub fn events(date: Date, places: &[String]) -> String {
    let mut text = "BEGIN:VCALENDAR\n".to_owned();
    let day = date.strftime("%Y%m%d");
    for (place, (start, end)) in places.iter().zip(HOURS) {
        let (geo, before) = (place.replace(',', ";"), start - 1);
        text += &format!(
            "BEGIN:VEVENT\nSUMMARY:Visit\nDTSTART:{day}T{start:02}0000\nDTEND:{day}T{end:02}0000\nRRULE:FREQ=DAILY\nGEO:{geo}\nEND:VEVENT\n\
            BEGIN:VEVENT\nSUMMARY:Call\nDTSTART:{day}T{before:02}2000\nDTEND:{day}T{before:02}3500\nRRULE:FREQ=DAILY\nEND:VEVENT\n"
        );
    }
    text + "END:VCALENDAR\n"
}
