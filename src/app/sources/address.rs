//! A file's web address, and the keys that go with it. Its path and query may hold one, so only its host is ever shown.

use super::faults::{HeaderPlace, SourceFault};
use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;
use ring::digest::{SHA256, digest};
use std::path::Path;
use ureq::http::uri::Authority;
use ureq::http::{HeaderName, HeaderValue};
use url::{Host, Url};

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

    /// `None` unless it starts with http or https.
    pub fn on_the_web(text: &str) -> Option<Address> {
        Url::parse(text.trim()).ok().filter(is_on_the_web).map(Address::new)
    }

    /// As a folder that links may lead into, less any name, password or query, since those may be secrets.
    pub fn as_a_folder(&self) -> String {
        let path = self.0.path().trim_end_matches('/');
        format!("{}{path}/", self.0.origin().ascii_serialization())
    }

    fn new(mut url: Url) -> Address {
        url.set_fragment(None);
        Address(url)
    }

    /// Where a redirect from here leads. `None` unless that is on the web too.
    pub fn join(&self, location: &str) -> Option<Address> {
        self.0.join(location).ok().filter(is_on_the_web).map(Address::new)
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

    /// What it can be known by in a file, without giving it away.
    pub fn hash(&self) -> String {
        sha256(self.0.as_str())
    }

    /// Less any name and password. Never for a message.
    pub fn to_request(&self) -> String {
        let mut url = self.0.clone();
        let _ = (url.set_username(""), url.set_password(None));
        url.into()
    }

    /// Its name and password, as a value for `Authorization`.
    pub fn credentials(&self) -> Option<String> {
        let pair = format!("{}:{}", self.0.username(), self.0.password().unwrap_or_default());
        (pair != ":")
            .then(|| format!("Basic {}", BASE64_STANDARD.encode(Vec::from_iter(percent_decode_str(&pair)))))
    }
}

fn is_on_the_web(url: &Url) -> bool {
    matches!(url.scheme(), "http" | "https")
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

    pub fn for_address(&self, address: &Address) -> impl Iterator<Item = (&HeaderName, &HeaderValue)> {
        let fits = |key: &&Key| {
            key.host == address.host() && key.port.is_none_or(|port| Some(port) == address.port())
        };
        self.0.iter().filter(fits).map(|key| (&key.name, &key.value))
    }
}

pub fn is_a_header(text: &str) -> bool {
    Key::read(text).is_ok()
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

pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    digest(&SHA256, bytes.as_ref()).as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}
