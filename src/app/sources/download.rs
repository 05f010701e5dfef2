//! Requests to the web: asking a publisher for a file, unless the copy in hand is still good, and posting a message.

use super::address::{Address, Keys};
use super::faults::Setback;
use crate::app::console::loading::LoadingBar;
use flate2::read::MultiGzDecoder;
use jiff::Timestamp;
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};
use ureq::http::header::{
    ACCEPT, ACCEPT_ENCODING, AUTHORIZATION, CONTENT_ENCODING, ETAG, IF_MODIFIED_SINCE, IF_NONE_MATCH,
    LAST_MODIFIED, LOCATION, RETRY_AFTER,
};
use ureq::http::{HeaderName, HeaderValue, Response, StatusCode};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body, Proxy, ProxyProtocol, RequestBuilder};

const MOST_BYTES: u64 = 4 << 30;
const MOST_REDIRECTS: usize = 10;
const LONGEST_SILENCE: Duration = Duration::from_secs(20);

/// What a publisher knows one version of a file by.
#[derive(Default)]
pub struct Validators {
    /// The hash of the address that gave them, after any redirects. They say nothing of a file at another.
    pub address: String,
    pub etag: Option<String>,
    pub last_modified: Option<String>,
}

/// A file whose bytes are still to come.
pub struct Incoming {
    reply: Response<Body>,
    from: Address,
}

/// `None` if the file is still the one that `known` describes. All of it must come within `patience`.
pub fn ask(
    address: &Address,
    keys: &Keys,
    known: &Validators,
    patience: Duration,
) -> Result<Option<Incoming>, Setback> {
    let (agent, mut here, started) = (agent(), address.clone(), Instant::now());
    // The client would carry a key to another host, so each redirect is followed here.
    for _ in 0..=MOST_REDIRECTS {
        let time_left = patience.checked_sub(started.elapsed()).ok_or(Setback::TookTooLong)?;
        let request = agent
            .get(here.to_request())
            .config()
            .proxy(proxy_for(&here)?)
            .timeout_global(Some(time_left))
            .build();
        let may_have_keys = here.is_encrypted() || !address.is_encrypted();
        let given = Vec::from_iter(keys.for_address(&here).filter(|_| may_have_keys));
        let validators = Some(known).filter(|known| known.address == here.hash());
        let is_conditional =
            validators.is_some_and(|known| known.etag.is_some() || known.last_modified.is_some());
        let usual = [
            // Nextcloud gives a public calendar only to whoever asks for its type.
            (ACCEPT, Some("text/calendar, */*".to_owned())),
            (ACCEPT_ENCODING, Some("gzip".to_owned())),
            (AUTHORIZATION, here.credentials()),
            (IF_NONE_MATCH, validators.and_then(|known| known.etag.clone())),
            (IF_MODIFIED_SINCE, validators.and_then(|known| known.last_modified.clone())),
        ];
        let usual = usual.into_iter().filter_map(|(name, value)| Some((name, value?)));
        let reply = with_headers(request, usual, &given).call().map_err(setback)?;
        match (reply.status(), header(&reply, LOCATION)) {
            (status, _) if status.is_success() => return Ok(Some(Incoming { reply, from: here })),
            (StatusCode::NOT_MODIFIED, _) if is_conditional => return Ok(None),
            (status, Some(location)) if status.is_redirection() => {
                here = here.join(&location).ok_or(Setback::RedirectOffTheWeb)?;
            }
            _ => return Err(refusal(&reply)),
        }
    }
    Err(Setback::TooManyRedirects(MOST_REDIRECTS))
}

/// No redirect is followed.
pub fn post(
    address: &Address,
    keys: &Keys,
    headers: &[(&str, String)],
    body: &str,
    patience: Duration,
) -> Result<(), Setback> {
    let config = agent().post(address.to_request()).config();
    let request = config.proxy(proxy_for(address)?).timeout_global(Some(patience)).build();
    let given = Vec::from_iter(keys.for_address(address));
    let usual = headers.iter().cloned().chain(address.credentials().map(|value| ("authorization", value)));
    let reply = with_headers(request, usual, &given).send(body).map_err(setback)?;
    if reply.status().is_success() { Ok(()) } else { Err(refusal(&reply)) }
}

/// A header that is `given` takes the place of any `usual` one with its name.
fn with_headers<Method>(
    mut request: RequestBuilder<Method>,
    usual: impl Iterator<Item = (impl AsRef<str>, String)>,
    given: &[(&HeaderName, &HeaderValue)],
) -> RequestBuilder<Method> {
    for (name, value) in usual {
        if given.iter().all(|(other, _)| *other != name.as_ref()) {
            request = request.header(name.as_ref(), value);
        }
    }
    for &(name, value) in given {
        request = request.header(name, value);
    }
    request
}

/// The client's own choice would pass by a proxy that it cannot use, and go straight to the host.
fn proxy_for(address: &Address) -> Result<Option<Proxy>, Setback> {
    let (secure, plain) = (["HTTPS_PROXY", "https_proxy"], ["HTTP_PROXY", "http_proxy"]);
    let (own, other) = if address.is_encrypted() { (secure, plain) } else { (plain, secure) };
    let set = |name| Some((name, std::env::var_os(name).filter(|value| !value.is_empty())?));
    let setting = [own, ["ALL_PROXY", "all_proxy"], other].into_iter().flatten().find_map(set);
    let Some((name, value)) = setting.filter(|_| !needs_no_proxy(address)) else { return Ok(None) };
    match value.to_str().map(Proxy::new) {
        Some(Ok(proxy)) if matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https) => {
            Ok(Some(proxy))
        }
        _ => Err(Setback::ProxySetting(name)),
    }
}

/// By `NO_PROXY`. The client matches that list only for a proxy, so it is given one that is never used.
fn needs_no_proxy(address: &Address) -> bool {
    let list = std::env::var("NO_PROXY").or_else(|_| std::env::var("no_proxy")).unwrap_or_default();
    let stand_in = Proxy::builder(ProxyProtocol::Http).host("localhost");
    let stand_in = list.split(',').fold(stand_in, |proxy, entry| proxy.no_proxy(entry.trim())).build();
    stand_in.is_ok_and(|proxy| address.to_request().parse().is_ok_and(|uri| proxy.is_no_proxy(&uri)))
}

impl Incoming {
    /// A bar is shown for `host`, if there is one.
    pub fn save(self, host: Option<&str>, file: &mut impl Write) -> Result<Validators, Setback> {
        let Incoming { reply, from } = self;
        let validators = Validators {
            address: from.hash(),
            etag: header(&reply, ETAG),
            last_modified: header(&reply, LAST_MODIFIED),
        };
        let too_large = Setback::TooLarge { most_gibibytes: MOST_BYTES >> 30 };
        let length = reply.body().content_length();
        if length > Some(MOST_BYTES) {
            return Err(too_large);
        }
        let is_packed =
            header(&reply, CONTENT_ENCODING).is_some_and(|coding| coding.to_lowercase().contains("gzip"));
        let bar = host.map(|host| LoadingBar::downloading(host, length.filter(|_| !is_packed)));
        let mut body =
            unpacked(reply.into_body().into_reader(), is_packed).map_err(|error| setback(error.into()))?;
        let (mut buffer, mut done) = (vec![0; 1 << 16], 0);
        loop {
            let count = body.read(&mut buffer).map_err(|error| setback(error.into()))?;
            if count == 0 {
                return if done == 0 { Err(Setback::Empty) } else { Ok(validators) };
            }
            done += count as u64;
            if done > MOST_BYTES {
                return Err(too_large);
            }
            file.write_all(&buffer[..count]).map_err(Setback::storing)?;
            if let Some(bar) = &bar {
                bar.advance_to(done);
            }
        }
    }
}

/// Some publishers say `gzip` of a body that is empty, or not packed.
fn unpacked(mut body: impl Read + 'static, is_said_to_be_packed: bool) -> io::Result<Box<dyn Read>> {
    let mut head = Vec::new();
    body.by_ref().take(2).read_to_end(&mut head)?;
    let is_packed = is_said_to_be_packed && head == [0x1F, 0x8B];
    let whole = io::Cursor::new(head).chain(body);
    Ok(if is_packed { Box::new(MultiGzDecoder::new(whole)) } else { Box::new(whole) })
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
        .timeout_per_read(Some(LONGEST_SILENCE));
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
