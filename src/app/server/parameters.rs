//! The names and values in an address's query.

use super::refusal::Refusal;
use crate::app::question::options::{self, Defaults, Field, Kind, spelt_nearly};
use crate::plan::wording::text::Message;
use axum::http::Uri;
use url::form_urlencoded;

/// It is the guard's, and no route sees it.
pub const TOKEN: &str = "token";

/// In the order given.
#[derive(Clone, Default)]
pub struct Parameters(pub Vec<(String, String)>);

impl Parameters {
    pub fn of(address: &Uri) -> Parameters {
        let pairs = form_urlencoded::parse(address.query().unwrap_or_default().as_bytes()).into_owned();
        Parameters(pairs.filter(|(name, _)| name != TOKEN).collect())
    }

    pub fn all(&self, name: &str) -> Vec<&str> {
        self.0.iter().filter(|(given, _)| given == name).map(|(_, value)| &value[..]).collect()
    }

    /// An option's values, or if it is not given its saved ones. A blank one only says that it has none.
    pub fn or_saved<'a>(&'a self, field: Field, defaults: &'a Defaults) -> Vec<&'a str> {
        match self.all(field.key) {
            given if given.is_empty() => defaults.of(field),
            given if matches!(field.kind, Kind::Switch(_)) => given,
            given => given.into_iter().filter(|text| !text.is_empty()).collect(),
        }
    }

    /// Takes out one that may be given once.
    pub fn take(&mut self, name: &str) -> Result<Option<String>, Refusal> {
        let mut values = self.0.extract_if(.., |(given, _)| given == name).map(|(_, value)| value);
        match (values.next(), values.count()) {
            (value, 0) => Ok(value),
            _ => Err(Refusal::with_parameter(name, format!("{name} is given more than once"))),
        }
    }

    pub fn with(&self, name: &str, value: &str) -> Parameters {
        let mut changed = self.clone();
        match changed.0.iter_mut().find(|(given, _)| given == name) {
            Some((_, old)) => *old = value.to_owned(),
            None => changed.0.push((name.to_owned(), value.to_owned())),
        }
        changed
    }

    pub fn without(&self, name: &str) -> Parameters {
        Parameters(self.0.iter().filter(|(given, _)| given != name).cloned().collect())
    }

    /// With these values of an option in place of its own and of its saved ones.
    pub fn with_list(&self, field: Field, values: &[&str], defaults: &Defaults) -> Parameters {
        let mut changed = self.without(field.key);
        if values != defaults.of(field) {
            let values = if values.is_empty() { &[""] } else { values };
            changed.0.extend(values.iter().map(|&value| (field.key.to_owned(), value.to_owned())));
        }
        changed
    }

    /// For a route that has taken all that it knows, which are `known`.
    pub fn expect_no_more(&self, known: &[&str]) -> Result<(), Refusal> {
        self.0.first().map_or(Ok(()), |(name, _)| Err(unknown(name, known)))
    }

    /// Each as one of the `known` options. Any that is none is added to the `refusals`.
    pub fn fields(&self, known: &[Field], refusals: &mut Vec<Refusal>) -> Vec<(Field, &str)> {
        let mut fields = Vec::new();
        for (name, value) in &self.0 {
            match options::among(known, name) {
                Some(field) => fields.push((field, &value[..])),
                None => refusals.push(unknown(name, &Vec::from_iter(known.iter().map(|field| field.key)))),
            }
        }
        fields
    }

    pub fn query(&self) -> String {
        form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.0).finish()
    }
}

fn unknown(name: &str, known: &[&str]) -> Refusal {
    let hint = match spelt_nearly(name, known) {
        Some(key) => format!("did you mean {key}?"),
        None if known.is_empty() => "this route takes none".to_owned(),
        None => format!("there are {}", known.join(", ")),
    };
    Refusal::with_parameter(
        name,
        Message::new(format!("there is no parameter called {name:?}")).with_hint(hint),
    )
}
