//! Times and dates in other languages, put into the English that `time.rs` and `date.rs` read.

use super::{Misread, Sense};
use crate::plan::tools::languages::{self, ENGLISH, Language, Phrases, Vocabulary, folded};
use std::ops::Range;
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
    let Language { near_days, weekdays, months, at, o_clock, minutes, morning, afternoon, evening, .. } =
        *language;
    near_days
        .into_iter()
        .chain(weekdays)
        .chain(months)
        .chain([at, o_clock, minutes, morning, afternoon, evening])
}

/// `read` takes English in lower case. Only what it refuses is translated, so no table can change what English means.
pub fn in_any_language<T>(text: &str, read: impl Fn(&str) -> Result<T, Misread>) -> Result<T, Misread> {
    let text = text.trim().to_lowercase();
    let is_not_understood =
        |found: &Result<T, _>| matches!(found, Err(Misread::Time | Misread::Date | Misread::Minutes));
    let as_english = read(&text);
    if !is_not_understood(&as_english) {
        return as_english;
    }
    let text = folded(&text);
    let phrases = SENSES.find(&text);
    let read_with = |choice: Option<Sense>| read(in_english(&text, &phrases, choice).trim());
    for (span, senses) in &phrases {
        if let Some(&other) = senses.iter().find(|other| other.in_english != senses[0].in_english) {
            // If neither makes a time or a date of it, the word is not what is wrong.
            let is_at_fault =
                [senses[0], other].iter().any(|&sense| !is_not_understood(&read_with(Some(sense))));
            let word = text[span.clone()].to_owned();
            return if is_at_fault { Err(Misread::TwoSenses(word, [senses[0], other])) } else { as_english };
        }
    }
    read_with(None)
}

/// Each phrase is given its first sense, unless it has the one of `choice`.
fn in_english(text: &str, phrases: &[(Range<usize>, &[Sense])], choice: Option<Sense>) -> String {
    let (mut english, mut done) = (String::new(), 0);
    for (span, senses) in phrases {
        let sense = choice.filter(|choice| senses.contains(choice)).unwrap_or(senses[0]);
        if sense.language != ENGLISH.name {
            english += &format!("{} {} ", &text[done..span.start], sense.in_english);
            // An abbreviation's dot goes with it.
            done = span.end + usize::from(text[span.end..].starts_with('.'));
        }
    }
    // Dutch starts some phrases with an apostrophe.
    english.replace("' ", " ").replace("’ ", " ") + &text[done..]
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
        assert_eq!(day("depois do almoço"), Err(Misread::Date));
        for text in ["do", "ma", "di", "so", "mar"] {
            assert!(matches!(day(text), Err(Misread::TwoSenses(..))), "{text}");
        }
    }

    #[test]
    fn times_are_read_in_each_language() {
        let (tomorrow, friday) = (Some(Day::FromToday(1)), Some(Day::Next(Weekday::Friday)));
        for (text, day, minutes) in [
            ("9", None, 540),
            ("26/06 9", Some(Day::Yearless { month: 6, day: 26, weekday: None }), 540),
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
        for text in mornings.into_iter().chain(lengths).chain([
            "halb 9",
            "mar 9",
            "15 jan",
            "2 de la noche",
            "demain soir à 12h",
            "this evening at 12",
        ]) {
            assert!(when(text).is_err(), "{text}: {:?}", when(text));
        }
    }
}
