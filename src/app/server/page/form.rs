//! The page's form: what it holds, and what is wrong with that.

use crate::app::question::options::Field;
use crate::app::question::typed::amounts::{VEHICLES, switch};
use crate::app::server::parameters::Parameters;
use crate::app::server::problem::Problem;
use crate::app::sources::ready::Sources;
use askama::Template;

/// The options under the fold, each with its unit and its default.
#[rustfmt::skip]
const OPTIONS: [(Field, &str, &str); 7] = [
    (Field::Margin,     "min",  "0"),
    (Field::Boarding,   "min",  "2"),
    (Field::WalkSpeed,  "km/h", "5"),
    (Field::MaxWalk,    "min",  "120"),
    (Field::MaxRides,   "",     "any"),
    (Field::WalkRadius, "m",    "500"),
    (Field::Zone,       "",     "local"),
];

#[derive(Template)]
#[template(path = "form.html")]
pub struct Form<'a> {
    pub parameters: &'a Parameters,
    pub problems: &'a [Problem],
    pub sources: &'a Sources,
    /// What to show for From and To, where their values are ids or coordinates.
    pub place_names: &'a [String; 2],
}

struct Complaint {
    text: String,
    hints: Vec<String>,
    suggestions: Vec<Suggestion>,
}

/// A place that may be meant, and the same question with it.
struct Suggestion {
    name: String,
    detail: String,
    query: String,
}

pub fn label(field: Field) -> &'static str {
    match field {
        Field::From => "From",
        Field::To => "To",
        Field::Arrive => "Arrive by",
        Field::Depart => "Leave at",
        Field::Now => "Now",
        Field::Margin => "Time in hand",
        Field::Call => "Call",
        Field::FitCall => "Length",
        Field::Between => "Between",
        Field::Date => "Day",
        Field::Zone => "Time zone",
        Field::Boarding => "Boarding time",
        Field::WalkSpeed => "Walking speed",
        Field::WalkRadius => "Walk off the map",
        Field::MaxRides => "Most rides",
        Field::MaxWalk => "Longest walk",
        Field::TalkOn => "I can talk on",
        Field::TrustDelays => "Trust delays",
        Field::Ignore => "Ignore",
    }
}

/// The question that a form's fields ask: those left blank are dropped, and `when` says what `time` is.
pub fn question(mut parameters: Parameters) -> Parameters {
    parameters.0.retain(|(name, value)| !value.trim().is_empty() || name == Field::TrustDelays.key());
    let leaves = parameters.all("when") == ["depart"];
    if leaves && parameters.all("time").is_empty() {
        parameters = parameters.with("time", "now");
    }
    parameters.0.retain(|(name, _)| name != "when");
    for (name, _) in &mut parameters.0 {
        let field = match &name[..] {
            "time" if leaves => Some(Field::Depart),
            "time" => Some(Field::Arrive),
            key => Field::with_key(key),
        };
        *name = field.map_or(name.clone(), |field| field.key().to_owned());
    }
    parameters
}

impl Form<'_> {
    fn value(&self, field: Field) -> &str {
        self.parameters.all(field.key()).first().copied().unwrap_or_default()
    }

    fn has(&self, field: Field) -> bool {
        !self.value(field).is_empty()
    }

    fn has_a_calendar(&self) -> bool {
        !self.sources.calendars.is_empty()
    }

    /// Whether the next appointment stands in for it, if it is left blank.
    fn may_be_blank(&self, field: Field) -> bool {
        self.has_a_calendar() && field != Field::From
    }

    fn time_field(&self) -> Field {
        if self.has(Field::Depart) && !self.has(Field::Arrive) { Field::Depart } else { Field::Arrive }
    }

    /// Those that can have an effect on these files, and any that is given anyway.
    fn options(&self) -> Vec<(Field, &'static str, &'static str)> {
        let has_an_effect = |field| match field {
            Field::MaxWalk | Field::MaxRides | Field::WalkRadius => self.sources.city.timetable().is_some(),
            Field::WalkSpeed => !self.sources.city.is_table(),
            _ => true,
        };
        let shown = OPTIONS.into_iter().filter(|&(field, ..)| has_an_effect(field) || self.has(field));
        let usual =
            |field, usual| if field == Field::Boarding && self.sources.city.is_table() { "0" } else { usual };
        shown.map(|(field, unit, default)| (field, unit, usual(field, default))).collect()
    }

    /// Each value that can be ticked, and whether it is. One that is given in other words keeps them.
    fn vehicles(&self) -> Vec<(String, bool)> {
        let given = Vec::from_iter(
            self.parameters.all(Field::TalkOn.key()).into_iter().flat_map(|list| list.split(',')),
        );
        let mut names = Vec::from_iter(
            self.sources.city.timetable().into_iter().flat_map(|_| VEHICLES.map(|kind| kind.to_string())),
        );
        for name in &given {
            if !names.iter().any(|known| known == name) {
                names.push((*name).to_owned());
            }
        }
        names.into_iter().map(|name| (name.clone(), given.contains(&&name[..]))).collect()
    }

    fn trusts_delays(&self) -> bool {
        self.parameters.all(Field::TrustDelays.key()).first().is_some_and(|text| switch(text) == Ok(true))
    }

    fn is_wrong(&self, field: Field) -> bool {
        self.problem_with(field).is_some()
    }

    fn has_a_wrong_option(&self) -> bool {
        OPTIONS.iter().any(|&(field, ..)| self.is_wrong(field))
            || self.is_wrong(Field::TalkOn)
            || self.is_wrong(Field::TrustDelays)
    }

    fn complaint(&self, field: Field) -> Option<Complaint> {
        self.problem_with(field).map(|problem| self.worded(problem))
    }

    /// Those about nothing that the form shows.
    fn other_complaints(&self) -> Vec<Complaint> {
        let is_unplaced = |problem: &&Problem| field_of(problem).is_none_or(|field| field == Field::Now);
        self.problems.iter().filter(is_unplaced).map(|problem| self.worded(problem)).collect()
    }

    fn problem_with(&self, field: Field) -> Option<&Problem> {
        let is_the_time = |field| matches!(field, Field::Arrive | Field::Depart);
        let is_about = |other| other == field || (is_the_time(field) && is_the_time(other));
        self.problems.iter().find(|problem| field_of(problem).is_some_and(is_about))
    }

    fn worded(&self, problem: &Problem) -> Complaint {
        let key = problem.parameter.as_deref().unwrap_or_default();
        let suggestions = Vec::from_iter(problem.candidates.iter().flatten().map(|place| Suggestion {
            name: place.name().to_owned(),
            detail: place.detail(),
            query: self.parameters.with(key, place.value()).query(),
        }));
        let mut lines = problem.detail.lines().map(|line| capitalised(line.trim_start_matches("hint: ")));
        let text = lines.next().unwrap_or_default();
        // The hints would only spell out the suggestions.
        Complaint {
            text,
            hints: if suggestions.is_empty() { lines.collect() } else { Vec::new() },
            suggestions,
        }
    }
}

fn field_of(problem: &Problem) -> Option<Field> {
    Field::with_key(problem.parameter.as_deref()?)
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
