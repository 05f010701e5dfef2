//! A file's web address. Its path and query may hold a key, so only its host is ever shown.

use crate::app::console::Failure;
use std::path::Path;
use url::Url;

/// Each scheme that may be given, and the one by which it is fetched.
const SCHEMES: [(&str, &str); 4] =
    [("http", "http"), ("https", "https"), ("webcal", "https"), ("webcals", "https")];

#[derive(Clone)]
pub struct Address(Url);

impl Address {
    /// `None` if it is a path.
    pub fn recognise(file: &Path) -> Option<Result<Address, Failure>> {
        let text = file.to_string_lossy();
        let (scheme, rest) = text.trim().split_once("://")?;
        if scheme.len() < 2 || !scheme.chars().all(|sign| sign.is_ascii_alphanumeric()) {
            return None;
        }
        let Some((_, scheme)) = SCHEMES.iter().find(|(given, _)| scheme.eq_ignore_ascii_case(given)) else {
            let message =
                format!("found an address that starts with {scheme}, expected http, https or webcal");
            return Some(Err(Failure::new(message)));
        };
        let url = Url::parse(&format!("{scheme}://{rest}"));
        Some(
            url.map(Address::new).map_err(|why| Failure::new(format!("a web address cannot be read: {why}"))),
        )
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
