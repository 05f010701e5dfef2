//! Times and dates in other languages, put into the English that `time.rs` and `date.rs` read.

use super::{Misread, Sense};
use crate::plan::tools::languages::{self, ENGLISH, Language, Phrases, Vocabulary, folded};
use std::sync::LazyLock;

static SENSES: LazyLock<Vocabulary<Sense>> = LazyLock::new(|| {
    let mut entries = Vec::new();
    for language in languages::ALL {
        let english = rows(&ENGLISH).map(|phrases| phrases[0]);
        for (phrases, in_english) in rows(language).zip(english).chain([(language.small, "")]) {
            let sense = Sense { language: language.name, in_english };
            entries.extend(phrases.iter().map(|&phrase| (phrase, sense)));
        }
    }
    Vocabulary::new(entries)
});

/// Those that are translated, in the same order for each language.
fn rows(language: &Language) -> impl Iterator<Item = Phrases> {
    let Language { near_days, weekdays, months, at, o_clock, minutes, morning, afternoon, .. } = *language;
    near_days.into_iter().chain(weekdays).chain(months).chain([at, o_clock, minutes, morning, afternoon])
}

/// `read` takes English in lower case. Only what it refuses is translated, so no table can change what English means.
pub fn in_any_language<T>(text: &str, read: impl Fn(&str) -> Result<T, Misread>) -> Result<T, Misread> {
    let text = text.trim().to_lowercase();
    match read(&text) {
        Err(Misread::Time | Misread::Date | Misread::Minutes) => read(in_english(&text)?.trim()),
        understood => understood,
    }
}

fn in_english(text: &str) -> Result<String, Misread> {
    let (text, mut english, mut done) = (folded(text), String::new(), 0);
    for (span, senses) in SENSES.find(&text) {
        let first = senses[0];
        if let Some(&other) = senses.iter().find(|other| other.in_english != first.in_english) {
            return Err(Misread::TwoSenses(text[span].to_owned(), [first, other]));
        }
        if first.language != ENGLISH.name {
            english += &format!("{} {} ", &text[done..span.start], first.in_english);
            // An abbreviation's dot goes with it.
            done = span.end + usize::from(text[span.end..].starts_with('.'));
        }
    }
    // Dutch starts some phrases with an apostrophe.
    Ok(english.replace("' ", " ").replace("’ ", " ") + &text[done..])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::question::typed::date::{Day, day};
    use crate::app::question::typed::time::{HOUR, When, span, when};
    use jiff::civil::Weekday;

    #[test]
    fn every_word_for_a_day_is_read_as_its_table_says_or_refused_with_two_senses() {
        for language in languages::ALL {
            let near = (-1..).map(Day::FromToday).zip(language.near_days);
            for (meant, phrases) in
                near.chain(Weekday::Monday.cycle_forward().map(Day::Next).zip(language.weekdays))
            {
                assert_eq!(day(phrases[0]), Ok(meant), "{}", phrases[0]);
                for phrase in phrases {
                    let found = day(phrase);
                    assert!(found == Ok(meant) || matches!(found, Err(Misread::TwoSenses(..))), "{phrase}");
                }
            }
            for (month, phrases) in (1..).zip(language.months) {
                let found = day(&format!("{} 15", phrases[0]));
                assert_eq!(found, Ok(Day::Yearless { month, day: 15, weekday: None }), "{}", phrases[0]);
            }
        }
        for text in ["do", "ma", "di", "so", "mar"] {
            assert!(matches!(day(text), Err(Misread::TwoSenses(..))), "{text}");
        }
    }

    #[test]
    fn times_are_read_in_each_language() {
        let (tomorrow, friday) = (Some(Day::FromToday(1)), Some(Day::Next(Weekday::Friday)));
        for (text, day, minutes) in [
            ("9", None, 540),
            ("19 hrs", None, 1140),
            ("9 Uhr 30", None, 570),
            ("ore 9", None, 540),
            ("9時30分", None, 570),
            ("明日の午後３時５分", tomorrow, 905),
            ("mañana a las 9", tomorrow, 540),
            ("manana 12:30 a.m.", tomorrow, 30),
            ("a las 9 de la mañana", None, 540),
            ("mañana por la mañana a las 9", tomorrow, 540),
            ("sexta-feira às 3 da tarde", friday, 900),
            ("vendredi à 9h30", friday, 570),
            ("um 12 am Freitag", friday, 720),
            ("Fr. 9 Uhr", friday, 540),
            ("domani alle ore 9", tomorrow, 540),
            ("morgen om 7 uur 's avonds", tomorrow, 1140),
            ("w piatek o godz. 9", friday, 540),
            ("Завтра в 7 вечера", tomorrow, 1140),
        ] {
            let Ok(When::At(time)) = when(text) else { panic!("{text}: {:?}", when(text)) };
            assert_eq!((time.day, time.clock.seconds), (day, 60 * minutes), "{text}");
        }
        for text in ["8 bis 9 Uhr", "8時〜9時", "de 8h à 9h", "8 a 9", "8 до 9"] {
            assert_eq!(
                span(text).map(|span| [span.start, span.end].map(|end| end.seconds / HOUR)),
                Ok([8, 9])
            );
        }
    }

    #[test]
    fn what_a_table_would_misread_is_refused() {
        let mornings = ["heute Morgen 9 Uhr", "Montag morgen 9", "esta mañana a las 9"];
        let lengths =
            ["en 2 horas", "tra 2 ore", "in 2 ore", "через 2 часа", "2時間後", "in 2", "tomorrow in 2"];
        for text in mornings.into_iter().chain(lengths).chain(["halb 9", "mar 9", "15 jan", "2 de la noche"])
        {
            assert!(when(text).is_err(), "{text}: {:?}", when(text));
        }
    }
}
