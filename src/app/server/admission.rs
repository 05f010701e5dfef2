//! Who may ask, and the token by which they are known.

use super::parameters::TOKEN;
use crate::app::console::Failure;
use crate::app::sources::address::sha256;
use axum::extract::Request;
use axum::http::header::COOKIE;
use axum::http::{HeaderMap, HeaderValue};
use headers::authorization::Bearer;
use headers::{Authorization, HeaderMapExt};
use std::net::SocketAddr;
use subtle::ConstantTimeEq;

/// Browsers keep no cookie longer. Each visit to the page renews it.
const COOKIE_DAYS: u32 = 400;

pub enum Admission {
    Anyone,
    /// Another site could point its own name at this machine, and then read the replies.
    ThisMachinesNames,
    Holders(Token),
}

pub struct Token {
    pub text: String,
    pub is_random: bool,
    /// What is compared, and what the cookie holds, since a token may have signs that a cookie cannot.
    hash: String,
    /// Cookies are shared by all of a host's ports.
    cookie_name: String,
}

impl Admission {
    pub fn new(listening: SocketAddr, given: Option<String>, is_public: bool) -> Result<Admission, Failure> {
        let is_random = given.is_none();
        let text = match given {
            Some(text) => text,
            None if is_public => return Ok(Admission::Anyone),
            None if listening.ip().to_canonical().is_loopback() => return Ok(Admission::ThisMachinesNames),
            None => {
                let mut bytes = [0; 16];
                getrandom::fill(&mut bytes)
                    .map_err(|why| Failure::new(format!("cannot make a token: {why}")))?;
                format!("{:032x}", u128::from_le_bytes(bytes))
            }
        };
        Ok(Admission::Holders(Token {
            hash: sha256(&text),
            text,
            is_random,
            cookie_name: format!("leaveby-{}", listening.port()),
        }))
    }

    pub fn token(&self) -> Option<&Token> {
        if let Admission::Holders(token) = self { Some(token) } else { None }
    }
}

impl Token {
    pub fn is_given_by(&self, request: &Request) -> bool {
        let query = url::form_urlencoded::parse(request.uri().query().unwrap_or_default().as_bytes());
        let mut hashes =
            Vec::from_iter(query.filter(|(name, _)| name == TOKEN).map(|(_, text)| sha256(text.trim())));
        let bearer = request.headers().typed_get::<Authorization<Bearer>>();
        hashes.extend(bearer.map(|bearer| sha256(bearer.token())));
        // Other programs on this host may set cookies that a strict parser would refuse, and ours with them.
        for header in request.headers().get_all(COOKIE) {
            let cookies = String::from_utf8_lossy(header.as_bytes());
            let pairs = cookies.split(';').filter_map(|cookie| cookie.trim().split_once('='));
            hashes.extend(
                pairs.filter(|(name, _)| *name == self.cookie_name).map(|(_, value)| value.to_owned()),
            );
        }
        hashes.iter().any(|given| given.as_bytes().ct_eq(self.hash.as_bytes()).into())
    }

    pub fn cookie(&self, request: &HeaderMap) -> Option<HeaderValue> {
        let (name, value, seconds) = (&self.cookie_name, &self.hash, COOKIE_DAYS * 24 * 3600);
        let secure = if is_encrypted(request) { "; Secure" } else { "" };
        format!("{name}={value}; Max-Age={seconds}; HttpOnly; SameSite=Lax{secure}").parse().ok()
    }
}

/// The server itself speaks only plain HTTP, but a proxy in front of it may not.
pub fn is_encrypted(request: &HeaderMap) -> bool {
    request.get("x-forwarded-proto").is_some_and(|scheme| scheme == "https")
}

#[cfg(test)]
#[test]
fn beyond_loopback_there_is_a_new_long_token_unless_it_is_public() {
    let admission =
        |address: &str, is_public| Admission::new(address.parse().unwrap(), None, is_public).unwrap();
    let mut tokens = Vec::from_iter(
        ["0.0.0.0:80", "[::]:80", "192.0.2.1:80"]
            .map(|address| admission(address, false).token().unwrap().text.clone()),
    );
    tokens.dedup();
    assert!(tokens.len() == 3 && tokens[0].len() == 32);
    assert!(matches!(admission("0.0.0.0:80", true), Admission::Anyone));
    for address in ["127.0.0.1:80", "127.0.0.2:80", "[::1]:80"] {
        assert!(matches!(admission(address, false), Admission::ThisMachinesNames));
    }
}
