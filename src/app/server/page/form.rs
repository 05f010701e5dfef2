//! The page's form: what it holds, and what is wrong with that.

use crate::app::question::options::{self, Field, Kind};
use crate::app::question::typed::amounts::switch;
use crate::app::server::parameters::Parameters;
use crate::app::server::refusal::Refusal;
use crate::app::sources::Sources;
use crate::plan::Vehicle;
use crate::plan::wording::text::Message;
use askama::Template;

#[derive(Template)]
#[template(path = "form.html")]
pub struct Form<'a> {
    pub parameters: &'a Parameters,
    pub refusals: &'a [Refusal],
    pub sources: &'a Sources,
    /// What to show for From and To, where their values are ids or coordinates.
    pub place_names: &'a [String; 2],
}

struct Complaint {
    text: String,
    hints: Vec<String>,
    suggestions: Vec<PlaceLink>,
}

/// A place that may be meant, and the same question with it.
struct PlaceLink {
    name: String,
    detail: String,
    query: String,
}

/// The question that a form's fields ask: those left blank are dropped, and `when` says what `time` is.
pub fn question(mut parameters: Parameters) -> Parameters {
    let is_a_switch =
        |name: &str| options::with_key(name).is_some_and(|field| matches!(field.kind, Kind::Switch(_)));
    parameters.0.retain(|(name, value)| !value.trim().is_empty() || is_a_switch(name));
    let leaves = parameters.all("when") == ["depart"];
    if leaves && parameters.all("time").is_empty() {
        parameters = parameters.with("time", "now");
    }
    parameters.0.retain(|(name, _)| name != "when");
    for (name, _) in &mut parameters.0 {
        let field = match &name[..] {
            "time" if leaves => Some(options::DEPART),
            "time" => Some(options::ARRIVE),
            key => options::with_key(key),
        };
        *name = field.map_or(name.clone(), |field| field.key.to_owned());
    }
    parameters
}

impl Form<'_> {
    fn value(&self, field: Field) -> &str {
        self.parameters.all(field.key).first().copied().unwrap_or_default()
    }

    fn has(&self, field: Field) -> bool {
        !self.value(field).is_empty()
    }

    fn has_a_calendar(&self) -> bool {
        !self.sources.calendars.is_empty()
    }

    /// Whether the next appointment stands in for it, if it is left blank.
    fn may_be_blank(&self, field: Field) -> bool {
        self.has_a_calendar() && field != options::FROM
    }

    fn time_field(&self) -> Field {
        if self.has(options::DEPART) && !self.has(options::ARRIVE) {
            options::DEPART
        } else {
            options::ARRIVE
        }
    }

    /// Whether it can have an effect on these files, or is given anyway.
    fn shows(&self, field: Field) -> bool {
        field.needs.are_met_by(self.sources) || self.has(field)
    }

    /// The options under the fold that are typed, each with its unit and what holds if it is left blank.
    fn amounts(&self) -> Vec<(Field, &'static str, &'static str)> {
        let mut amounts = Vec::new();
        for field in options::ALL.into_iter().filter(|field| self.shows(field)) {
            let unit = match field.kind {
                Kind::Minutes(_) => "min",
                Kind::Number { unit, .. } => unit,
                Kind::Count { .. } => "",
                _ => continue,
            };
            let is_free = field == options::BOARDING && self.sources.city.is_table();
            amounts.push((field, unit, if is_free { "0" } else { field.usual.unwrap_or_default() }));
        }
        amounts.push((options::ZONE, "", "local"));
        amounts
    }

    fn switches(&self) -> Vec<Field> {
        options::ALL.into_iter().filter(|field| matches!(field.kind, Kind::Switch(_))).collect()
    }

    fn is_on(&self, field: Field) -> bool {
        self.parameters.all(field.key).first().is_some_and(|text| switch(text) == Ok(true))
    }

    /// Each value that can be ticked, and whether it is. One that is given in other words keeps them.
    fn vehicles(&self) -> Vec<(String, bool)> {
        let mut boxes = Vec::new();
        if options::TALK_ON.needs.are_met_by(self.sources) {
            boxes.extend(Vehicle::ALL.map(|vehicle| (vehicle.to_string(), false)));
        }
        for given in self.parameters.all(options::TALK_ON.key).into_iter().flat_map(|list| list.split(',')) {
            match boxes.iter_mut().find(|(name, _)| name == given) {
                Some((_, is_ticked)) => *is_ticked = true,
                None => boxes.push((given.to_owned(), true)),
            }
        }
        boxes
    }

    fn is_wrong(&self, field: Field) -> bool {
        !self.complaints(field).is_empty()
    }

    fn has_a_wrong_option(&self) -> bool {
        folded_options().any(|field| self.is_wrong(field))
    }

    /// How many values are given under the fold.
    fn count_set(&self) -> usize {
        let count = |field: Field| match field.kind {
            Kind::Switch(_) => usize::from(self.is_on(field)),
            _ => self.parameters.all(field.key).len(),
        };
        folded_options().map(count).sum()
    }

    /// For an option that may be repeated: each value, and room for one more if it can have an effect.
    fn rows(&self, field: Field) -> Vec<&str> {
        self.parameters
            .all(field.key)
            .into_iter()
            .chain(field.needs.are_met_by(self.sources).then_some(""))
            .collect()
    }

    /// Those about a call are under its own row.
    fn complaints(&self, field: Field) -> Vec<Complaint> {
        let is_the_time = |field| field == options::ARRIVE || field == options::DEPART;
        let is_about = |other| other == field || (is_the_time(field) && is_the_time(other));
        self.complaints_where(|refusal| {
            field_of(refusal).is_some_and(is_about)
                && (!options::CALLS.contains(&field) || refusal.index.is_none())
        })
    }

    /// Each call that is given, with what is wrong with it.
    fn calls(&self, field: Field) -> Vec<(&str, Vec<Complaint>)> {
        let of_the_call = |index| {
            self.complaints_where(|refusal| field_of(refusal) == Some(field) && refusal.index == Some(index))
        };
        self.parameters.all(field.key).into_iter().zip((0..).map(of_the_call)).collect()
    }

    /// Those about nothing that the form shows.
    fn other_complaints(&self) -> Vec<Complaint> {
        self.complaints_where(|refusal| field_of(refusal).is_none_or(|field| field == options::NOW))
    }

    fn complaints_where(&self, is_wanted: impl Fn(&Refusal) -> bool) -> Vec<Complaint> {
        self.refusals
            .iter()
            .filter(|refusal| is_wanted(refusal))
            .map(|refusal| self.worded(refusal))
            .collect()
    }

    fn worded(&self, refusal: &Refusal) -> Complaint {
        let key = refusal.parameter.as_deref().unwrap_or_default();
        let suggestions = Vec::from_iter(refusal.candidates.iter().flatten().map(|place| PlaceLink {
            name: place.name().to_owned(),
            detail: place.detail(),
            query: self.parameters.with(key, place.value()).query(),
        }));
        let Message { statement, hint, details } = &*refusal.message;
        // The rest would only spell out the suggestions.
        let hints =
            hint.iter().chain(details).filter(|_| suggestions.is_empty()).map(|line| capitalised(line));
        Complaint { text: capitalised(statement), hints: hints.collect(), suggestions }
    }
}

/// Those under "More options".
fn folded_options() -> impl Iterator<Item = Field> {
    let is_folded = |field: &Field| {
        [options::ZONE, options::IGNORE].contains(field) || !matches!(field.kind, Kind::Text { .. })
    };
    options::ALL.into_iter().filter(is_folded)
}

fn field_of(refusal: &Refusal) -> Option<Field> {
    options::with_key(refusal.parameter.as_deref()?)
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
