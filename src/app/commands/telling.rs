//! The flags of `leaveby serve` that have it tell the traveller when to go.

use crate::app::console::{self, Failure, Outcome};
use crate::app::question::Format;
use crate::app::question::options::{Defaults, FROM, NOW};
use crate::app::question::typed::amounts;
use crate::app::server::telling::{Telling, failure};
use crate::app::settings::Settings;
use crate::app::sources::address::{Address, Keys};
use crate::app::telling::message::Message;
use crate::app::telling::receivers::{Form, Receiver};
use crate::app::telling::watch::Wishes;
use crate::app::views;
use crate::app::views::faults::refusal;
use jiff::SignedDuration;
use jiff::civil::Date;

const USUAL_WARNING: &str = "10";

#[derive(clap::Args)]
pub struct TellingFlags {
    /// Tell you when to go, on this ntfy topic; may be repeated
    #[arg(long, value_name = "URL")]
    notify: Vec<String>,
    /// Post the same messages as JSON to this address; may be repeated
    #[arg(long = "webhook", value_name = "URL")]
    webhooks: Vec<String>,
    /// How long before the time to leave the first message comes [default: 10]
    #[arg(long, value_name = "MINUTES", allow_negative_numbers = true)]
    warn: Option<String>,
    /// Where your phone reaches this server, so that a message can link to its journey
    #[arg(long, value_name = "URL")]
    public_url: Option<String>,
    /// Send one message to each address, say how that went, and end
    #[arg(long)]
    pub test_notify: bool,
}

impl TellingFlags {
    /// `None` with nobody to tell. `defaults` are the server's.
    pub fn telling(
        &self,
        settings: &Settings,
        defaults: &Defaults,
        is_public: bool,
    ) -> Result<Option<Telling>, Failure> {
        let (receivers, warning, public_url) =
            (self.receivers(settings)?, self.warning(settings)?, self.public_url(settings)?);
        if receivers.is_empty() {
            return Ok(None);
        }
        if is_public {
            return Err(Failure::new(
                "--public uses no saved places and no calendar, so --notify and --webhook have nothing to watch; drop one or the other",
            ));
        }
        if defaults.of(FROM).is_empty() {
            if settings.trips.is_empty() {
                return Err(views::settings::nothing_to_watch());
            }
            console::remark(
                "leaveby: no place is saved as Home, so only the regular trips are watched, and no calendar's.",
            );
        }
        for trip in &settings.trips {
            let faults =
                trip.question_on(Date::constant(2000, 1, 1)).read(&[], defaults, Format::Json).into_faults();
            if !faults.is_empty() {
                return Err(Failure::new(format!(
                    "the regular trip {:?}: {}",
                    trip.name,
                    refusal(&faults, None)
                )));
            }
        }
        // The watch has a clock of its own, which runs on.
        let defaults = Defaults(defaults.0.iter().filter(|(field, _)| *field != NOW).cloned().collect());
        Ok(Some(Telling {
            receivers,
            wishes: Wishes { defaults, regular_trips: settings.trips.clone(), warning, public_url },
        }))
    }

    pub fn send_a_test(&self, settings: &Settings) -> Result<Outcome, Failure> {
        let (receivers, message) = (self.receivers(settings)?, Message::test(self.public_url(settings)?));
        if receivers.is_empty() {
            return Err(Failure::new(
                "--test-notify has nowhere to send to; give --notify or --webhook, or save one under [serve]",
            ));
        }
        let (mut report, mut outcome) = (String::new(), Outcome::Success);
        for receiver in &receivers {
            report += &match receiver.send(&message) {
                Ok(()) => format!("A message to {} was sent.\n", receiver.address.host()),
                Err(setback) => {
                    outcome = Outcome::Negative;
                    console::inert(&failure(receiver, &setback)) + "\n"
                }
            };
        }
        console::conclude(&report, outcome)
    }

    /// A flag takes the place of all that are saved of its kind, and a blank one leaves none.
    fn receivers(&self, settings: &Settings) -> Result<Vec<Receiver>, Failure> {
        let mut receivers = Vec::new();
        for (flag, form, given, saved) in [
            ("--notify", Form::Ntfy, &self.notify, &settings.serve.notify),
            ("--webhook", Form::Webhook, &self.webhooks, &settings.serve.webhooks),
        ] {
            for text in if given.is_empty() { saved } else { given }.iter().filter(|text| !text.is_empty()) {
                receivers.push(Receiver {
                    form,
                    address: address(flag, text)?,
                    keys: Keys::read(&settings.headers)?,
                });
            }
        }
        Ok(receivers)
    }

    fn warning(&self, settings: &Settings) -> Result<SignedDuration, Failure> {
        let text = self.warn.as_deref().or(settings.serve.warn.as_deref()).unwrap_or(USUAL_WARNING);
        let length = amounts::minutes(text)
            .map_err(|why| Failure::new(format!("--warn {text:?}: {}", why.worded())))?;
        Ok(SignedDuration::from_millis(length.as_millis() as i64))
    }

    fn public_url(&self, settings: &Settings) -> Result<Option<String>, Failure> {
        let text = self
            .public_url
            .as_deref()
            .or(settings.serve.public_url.as_deref())
            .filter(|text| !text.is_empty());
        text.map(|text| Ok(address("--public-url", text)?.as_a_folder())).transpose()
    }
}

/// A refusal does not quote it, since it may hold a key.
fn address(flag: &str, text: &str) -> Result<Address, Failure> {
    Address::on_the_web(text).ok_or_else(|| {
        Failure::new(format!("{flag}: expected an address that starts with http:// or https://"))
    })
}
