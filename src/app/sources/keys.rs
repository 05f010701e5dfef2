//! Headers that a publisher asks for, such as its key. Each goes to one host alone.

use super::address::Address;
use crate::app::console::Failure;
use ureq::http::uri::Authority;
use ureq::http::{HeaderName, HeaderValue};
use url::Host;

const VARIABLE: &str = "LEAVEBY_HEADERS";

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
    pub fn read(given: &[String]) -> Result<Keys, Failure> {
        let variable = std::env::var_os(VARIABLE).unwrap_or_default();
        let variable = variable.to_string_lossy();
        let lines = variable.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
        let lines = lines.map(|(line, number)| (line, format!("line {number} of {VARIABLE}")));
        let given = given.iter().zip(1..).map(|(text, number)| (&text[..], format!("header {number}")));

        let mut keys = Vec::new();
        for (text, place) in lines.chain(given) {
            keys.push(Key::read(text).map_err(|found| {
                Failure::new(format!(
                    "{place}: found {found}, expected HOST=NAME:VALUE, such as \"example.org=X-Api-Key: 123\""
                ))
            })?);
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
