//! Asks a publisher for a file, unless the copy in hand is still good.

use super::faults::{HeaderPlace, Setback, SourceFault};
use crate::app::console::loading::LoadingBar;
use jiff::Timestamp;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use ureq::http::header::{ETAG, IF_MODIFIED_SINCE, IF_NONE_MATCH, LAST_MODIFIED, LOCATION, RETRY_AFTER};
use ureq::http::uri::Authority;
use ureq::http::{HeaderName, HeaderValue, Response, StatusCode};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body};
use url::{Host, Url};

const MOST_BYTES: u64 = 4 << 30;
const MOST_REDIRECTS: usize = 10;
const LONGEST_SILENCE: Duration = Duration::from_secs(20);
const LONGEST_DOWNLOAD: Duration = Duration::from_secs(2 * 3600);

/// What a publisher knows one version of a file by.
#[derive(Default)]
pub struct Validators {
    pub etag: Option<String>,
    pub last_modified: Option<String>,
}

/// A file whose bytes are still to come.
pub struct Incoming(Response<Body>);

/// `None` if the file is still the one that `known` describes.
pub fn ask(address: &Address, keys: &Keys, known: &Validators) -> Result<Option<Incoming>, Setback> {
    let (agent, mut here) = (agent(), address.clone());
    // The client would carry a key to another host, so each redirect is followed here.
    for _ in 0..=MOST_REDIRECTS {
        let mut request = agent.get(here.whole());
        if here.is_encrypted() || !address.is_encrypted() {
            for (name, value) in keys.for_address(&here) {
                request = request.header(name, value);
            }
        }
        let conditions = [(IF_NONE_MATCH, &known.etag), (IF_MODIFIED_SINCE, &known.last_modified)];
        let is_conditional = conditions.iter().any(|(_, value)| value.is_some());
        for (name, value) in conditions {
            if let Some(value) = value {
                request = request.header(name, value);
            }
        }
        let reply = request.call().map_err(setback)?;
        match (reply.status(), header(&reply, LOCATION)) {
            (StatusCode::OK, _) => return Ok(Some(Incoming(reply))),
            (StatusCode::NOT_MODIFIED, _) if is_conditional => return Ok(None),
            (status, Some(location)) if status.is_redirection() => {
                here = here.join(&location).ok_or(Setback::RedirectOffTheWeb)?;
            }
            _ => return Err(refusal(&reply)),
        }
    }
    Err(Setback::TooManyRedirects(MOST_REDIRECTS))
}

impl Incoming {
    pub fn save(self, host: &str, file: &mut impl Write) -> Result<Validators, Setback> {
        let Incoming(reply) = self;
        let validators =
            Validators { etag: header(&reply, ETAG), last_modified: header(&reply, LAST_MODIFIED) };
        let too_large = Setback::TooLarge { most_gibibytes: MOST_BYTES >> 30 };
        let length = reply.body().content_length();
        if length > Some(MOST_BYTES) {
            return Err(too_large);
        }
        let (mut body, bar) = (reply.into_body().into_reader(), LoadingBar::downloading(host, length));
        let (mut buffer, mut done) = (vec![0; 1 << 16], 0);
        loop {
            let count = body.read(&mut buffer).map_err(|error| setback(error.into()))?;
            if count == 0 {
                return Ok(validators);
            }
            done += count as u64;
            if done > MOST_BYTES {
                return Err(too_large);
            }
            file.write_all(&buffer[..count]).map_err(Setback::storing)?;
            bar.advance_to(done);
        }
    }
}

fn agent() -> Agent {
    // rustls deprecates ring for lacking a post-quantum key exchange. The other provider is a large C library.
    #[allow(deprecated)]
    let ciphers = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder()
        .root_certs(RootCerts::PlatformVerifier)
        .unversioned_rustls_crypto_provider(ciphers);
    let config = Agent::config_builder()
        .tls_config(tls.build())
        .user_agent(concat!("leaveby/", env!("CARGO_PKG_VERSION")))
        .http_status_as_error(false)
        .max_redirects(0)
        .timeout_resolve(Some(LONGEST_SILENCE))
        .timeout_connect(Some(LONGEST_SILENCE))
        .timeout_recv_response(Some(LONGEST_SILENCE))
        .timeout_per_read(Some(LONGEST_SILENCE))
        .timeout_global(Some(LONGEST_DOWNLOAD));
    config.build().into()
}

fn header(reply: &Response<Body>, name: HeaderName) -> Option<String> {
    Some(String::from_utf8_lossy(reply.headers().get(name)?.as_bytes()).into_owned())
}

fn refusal(reply: &Response<Body>) -> Setback {
    let retry_after = header(reply, RETRY_AFTER).and_then(|text| wait(&text, Timestamp::now()));
    Setback::Status { status: reply.status(), retry_after }
}

/// `Retry-After` is seconds, or a date.
fn wait(text: &str, now: Timestamp) -> Option<Duration> {
    if let Ok(seconds) = text.parse() {
        return Some(Duration::from_secs(seconds));
    }
    jiff::fmt::rfc2822::parse(text).ok()?.timestamp().duration_since(now).try_into().ok()
}

/// Some of the client's own messages quote the address, so only those known not to are passed on.
fn setback(error: ureq::Error) -> Setback {
    match error {
        ureq::Error::Timeout(_) => Setback::TookTooLong,
        ureq::Error::HostNotFound => Setback::NoSuchHost,
        ureq::Error::Io(error) if error.kind() == io::ErrorKind::UnexpectedEof => Setback::BrokeOff,
        ureq::Error::Io(error) => Setback::Connection(Some(error.to_string())),
        ureq::Error::Rustls(error) => Setback::Connection(Some(error.to_string())),
        ureq::Error::ConnectionFailed => Setback::Connection(None),
        ureq::Error::ConnectProxyFailed(_) | ureq::Error::InvalidProxyUrl => Setback::Proxy,
        ureq::Error::BadUri(_) | ureq::Error::Http(_) => Setback::UnsendableAddress,
        _ => Setback::UnreadableReply,
    }
}

// A file's web address. Its path and query may hold a key, so only its host is ever shown.

/// Each scheme that may be given, and the one by which it is fetched.
const SCHEMES: [(&str, &str); 4] =
    [("http", "http"), ("https", "https"), ("webcal", "https"), ("webcals", "https")];

#[derive(Clone)]
pub struct Address(Url);

impl Address {
    /// `None` if it is a path.
    pub fn recognise(file: &Path) -> Option<Result<Address, SourceFault>> {
        let text = file.to_string_lossy();
        let (scheme, rest) = text.trim().split_once("://")?;
        if scheme.len() < 2 || !scheme.chars().all(|sign| sign.is_ascii_alphanumeric()) {
            return None;
        }
        let Some((_, scheme)) = SCHEMES.iter().find(|(given, _)| scheme.eq_ignore_ascii_case(given)) else {
            return Some(Err(SourceFault::Scheme { found: scheme.to_owned() }));
        };
        Some(Url::parse(&format!("{scheme}://{rest}")).map(Address::new).map_err(SourceFault::Address))
    }

    fn new(mut url: Url) -> Address {
        url.set_fragment(None);
        Address(url)
    }

    /// Where a redirect from here leads. `None` unless that is on the web too.
    pub fn join(&self, location: &str) -> Option<Address> {
        self.0.join(location).ok().filter(|url| matches!(url.scheme(), "http" | "https")).map(Address::new)
    }

    pub fn host(&self) -> &str {
        self.0.host_str().unwrap_or_default()
    }

    pub fn port(&self) -> Option<u16> {
        self.0.port_or_known_default()
    }

    pub fn is_encrypted(&self) -> bool {
        self.0.scheme() == "https"
    }

    /// Never for a message.
    pub fn whole(&self) -> &str {
        self.0.as_str()
    }
}

// Headers that a publisher asks for, such as its key. Each goes to one host alone.

pub const VARIABLE: &str = "LEAVEBY_HEADERS";

#[derive(Clone)]
pub struct Keys(Vec<Key>);

#[derive(Clone)]
struct Key {
    host: String,
    /// With none, it goes to any.
    port: Option<u16>,
    name: HeaderName,
    value: HeaderValue,
}

impl Keys {
    /// Those of the environment, and then those that are given. A refusal quotes none of them.
    pub fn read(given: &[String]) -> Result<Keys, SourceFault> {
        let variable = std::env::var_os(VARIABLE).unwrap_or_default();
        let variable = variable.to_string_lossy();
        let lines = variable.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
        let lines = lines.map(|(line, number)| (line, HeaderPlace::LineOfTheVariable(number)));
        let given = given.iter().zip(1..).map(|(text, number)| (&text[..], HeaderPlace::Given(number)));

        let mut keys = Vec::new();
        for (text, place) in lines.chain(given) {
            keys.push(Key::read(text).map_err(|found| SourceFault::Header { place, found })?);
        }
        Ok(Keys(keys))
    }

    fn for_address(&self, address: &Address) -> impl Iterator<Item = (&HeaderName, &HeaderValue)> {
        let fits = |key: &&Key| {
            key.host == address.host() && key.port.is_none_or(|port| Some(port) == address.port())
        };
        self.0.iter().filter(fits).map(|key| (&key.name, &key.value))
    }
}

impl Key {
    fn read(text: &str) -> Result<Key, &'static str> {
        let (host, header) = text.split_once('=').ok_or("no equals sign")?;
        let authority: Authority = host.trim().parse().or(Err("no host before the equals sign"))?;
        let host = Host::parse(authority.host()).or(Err("no host before the equals sign"))?;
        let (name, value) = header.split_once(':').ok_or("no colon after the header's name")?;
        Ok(Key {
            host: host.to_string(),
            port: authority.port_u16(),
            name: name.trim().parse().or(Err("a name that no header can have"))?,
            value: value.trim().parse().or(Err("a value that no header can have"))?,
        })
    }
}

#[cfg(test)]
#[test]
fn a_wait_is_given_in_seconds_or_as_a_date() {
    let now = "2027-01-15T08:00:00Z".parse().unwrap();
    for (text, seconds) in [
        ("120", Some(120)),
        ("Fri, 15 Jan 2027 08:05:00 GMT", Some(300)),
        ("Fri, 15 Jan 2027 07:00:00 GMT", None),
        ("soon", None),
    ] {
        assert_eq!(wait(text, now), seconds.map(Duration::from_secs), "{text}");
    }
}
