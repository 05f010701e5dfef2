//! One key of the settings, and its value as a flag would take it.

use super::flaws::{Expected, Flaw};
use crate::app::question::options::{Field, Typed};
use crate::app::sources::address::{self, Address};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// A key with its value.
#[derive(Clone, Copy)]
pub struct Entry<'t> {
    pub key: &'t str,
    /// Of the key, in bytes.
    pub offset: usize,
    pub value: &'t DeValue<'t>,
}

/// In the file's order.
pub fn entries<'t>(table: &'t DeTable) -> Vec<Entry<'t>> {
    let mut entries = Vec::from_iter(table.iter().map(|(key, value)| Entry {
        key: key.get_ref(),
        offset: key.span().start,
        value: value.get_ref(),
    }));
    entries.sort_by_key(|entry| entry.offset);
    entries
}

impl Entry<'_> {
    /// As it would be typed after a flag.
    pub fn text(self, expected: Expected) -> Result<String, Flaw> {
        let text = match self.value {
            DeValue::String(text) => Some(text.to_string()),
            DeValue::Integer(number) => {
                i64::from_str_radix(number.as_str(), number.radix()).ok().map(|value| value.to_string())
            }
            DeValue::Float(number) => number.as_str().parse::<f64>().ok().map(|value| value.to_string()),
            DeValue::Boolean(value) => Some(value.to_string()),
            _ => return Err(self.wrong_type(expected)),
        };
        text.ok_or(self.wrong_value(expected))
    }

    /// A list, or one value by itself.
    pub fn texts(self, expected: Expected) -> Result<Vec<String>, Flaw> {
        let items = match self.value {
            DeValue::Array(items) => Vec::from_iter(items.iter().map(Spanned::get_ref)),
            value => vec![value],
        };
        let text = |value| match (Entry { value, ..self }) {
            item if item.value.is_bool() => Err(item.wrong_type(expected)),
            item => item.text(expected),
        };
        items.into_iter().map(text).collect()
    }

    pub fn values_of(self, field: Field) -> Result<Vec<(Field, String)>, Flaw> {
        let texts = if field.may_repeat {
            self.texts(Expected::Values)?
        } else {
            // TOML has times and dates of its own, as in `arrive = 09:00:00`.
            vec![
                self.value
                    .as_datetime()
                    .map_or_else(|| self.text(Expected::OneValue), |time| Ok(time.to_string()))?,
            ]
        };
        for text in &texts {
            Typed::default().take(field, text).map_err(|why| Flaw::Misread { field, why })?;
        }
        Ok(texts.into_iter().map(|text| (field, text)).collect())
    }

    pub fn headers(self) -> Result<Vec<String>, Flaw> {
        let headers = self.texts(Expected::Header)?;
        match headers.iter().all(|header| address::is_a_header(header)) {
            true => Ok(headers),
            false => Err(self.wrong_value(Expected::Header)),
        }
    }

    pub fn web_addresses(self) -> Result<Vec<String>, Flaw> {
        let texts = self.texts(Expected::WebAddresses)?;
        match texts.iter().all(|text| Address::on_the_web(text).is_some()) {
            true => Ok(texts),
            false => Err(self.wrong_value(Expected::WebAddresses)),
        }
    }

    pub fn wrong_type(self, expected: Expected) -> Flaw {
        Flaw::WrongType { key: self.key.to_owned(), found: self.value.type_str(), expected }
    }

    pub fn wrong_value(self, expected: Expected) -> Flaw {
        Flaw::WrongValue { key: self.key.to_owned(), expected }
    }
}
