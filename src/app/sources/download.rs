//! Asks a publisher for a file, unless the copy in hand is still good.

use super::address::Address;
use super::keys::Keys;
use crate::app::console::loading::LoadingBar;
use jiff::Timestamp;
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::time::Duration;
use ureq::http::header::{ETAG, IF_MODIFIED_SINCE, IF_NONE_MATCH, LAST_MODIFIED, LOCATION, RETRY_AFTER};
use ureq::http::{HeaderName, Response, StatusCode};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body};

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

/// Why a file could not be had. It names no path or query.
pub struct Setback {
    pub cause: String,
    pub retry_after: Option<Duration>,
}

impl Setback {
    pub fn new(cause: impl Into<String>) -> Setback {
        Setback { cause: cause.into(), retry_after: None }
    }

    /// Only the error's kind is told, since the rest may be a path.
    pub fn storing(error: io::Error) -> Setback {
        Setback::new(format!(
            "the cache folder, which XDG_CACHE_HOME sets, cannot be written to ({})",
            error.kind()
        ))
    }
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
        let reply = request.call().map_err(|error| Setback::new(cause(error)))?;
        match (reply.status(), header(&reply, LOCATION)) {
            (StatusCode::OK, _) => return Ok(Some(Incoming(reply))),
            (StatusCode::NOT_MODIFIED, _) if is_conditional => return Ok(None),
            (status, Some(location)) if status.is_redirection() => {
                here = here
                    .join(&location)
                    .ok_or(Setback::new("it redirects to something that is no web address"))?;
            }
            _ => return Err(refusal(&reply)),
        }
    }
    Err(Setback::new(format!("it redirects more than {MOST_REDIRECTS} times")))
}

impl Incoming {
    pub fn save(self, host: &str, file: &mut impl Write) -> Result<Validators, Setback> {
        let Incoming(reply) = self;
        let validators =
            Validators { etag: header(&reply, ETAG), last_modified: header(&reply, LAST_MODIFIED) };
        let too_large = || Setback::new(format!("its file is past the limit of {} GiB", MOST_BYTES >> 30));
        let length = reply.body().content_length();
        if length > Some(MOST_BYTES) {
            return Err(too_large());
        }
        let (mut body, bar) = (reply.into_body().into_reader(), LoadingBar::downloading(host, length));
        let (mut buffer, mut done) = (vec![0; 1 << 16], 0);
        loop {
            let count = body.read(&mut buffer).map_err(|error| Setback::new(cause(error.into())))?;
            if count == 0 {
                return Ok(validators);
            }
            done += count as u64;
            if done > MOST_BYTES {
                return Err(too_large());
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
    let status = reply.status();
    let wants_a_key = matches!(status, StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN);
    Setback {
        cause: format!("it answered {status}{}", if wants_a_key { ", so it may need a key" } else { "" }),
        retry_after: header(reply, RETRY_AFTER).and_then(|text| wait(&text, Timestamp::now())),
    }
}

/// `Retry-After` is seconds, or a date.
fn wait(text: &str, now: Timestamp) -> Option<Duration> {
    if let Ok(seconds) = text.parse() {
        return Some(Duration::from_secs(seconds));
    }
    jiff::fmt::rfc2822::parse(text).ok()?.timestamp().duration_since(now).try_into().ok()
}

/// Some of the client's own messages quote the address, so only those known not to are passed on.
fn cause(error: ureq::Error) -> String {
    match error {
        ureq::Error::Timeout(_) => "it took too long to answer".into(),
        ureq::Error::HostNotFound => "there is no such host".into(),
        ureq::Error::Io(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            "its reply broke off".into()
        }
        ureq::Error::Io(error) => format!("the connection failed: {error}"),
        ureq::Error::Rustls(error) => format!("the connection failed: {error}"),
        ureq::Error::ConnectionFailed => "the connection failed".into(),
        ureq::Error::ConnectProxyFailed(_) | ureq::Error::InvalidProxyUrl => {
            "the proxy cannot be used".into()
        }
        ureq::Error::BadUri(_) | ureq::Error::Http(_) => "its address cannot be sent as it is written".into(),
        _ => "its reply cannot be read".into(),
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
