//! Turns away whoever may not ask, and adds what every reply tells a browser.

use super::admission::Admission;
use super::page;
use super::refusal::Refusal;
use axum::extract::{Request, State};
use axum::http::header::{SET_COOKIE, WWW_AUTHENTICATE};
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use headers::{HeaderMapExt, Host};
use std::net::IpAddr;
use std::sync::Arc;

/// The routes that a person opens.
const PAGES: [&str; 2] = ["/", "/day"];

const MOST_ADDRESS_BYTES: usize = 8 << 10;

const CONTENT_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; manifest-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// Every reply has these, unless its route sets them.
const HEADERS: [(&str, &str); 6] = [
    ("content-security-policy", CONTENT_POLICY),
    ("cross-origin-resource-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "no-referrer"),
    ("cache-control", "no-store"),
];

pub async fn guard(State(admission): State<Arc<Admission>>, request: Request, next: Next) -> Response {
    let mut reply = match refusal(&admission, &request) {
        Some(refusal) => refusal,
        None => {
            let token = admission.token().filter(|_| PAGES.contains(&request.uri().path()));
            let cookie = token.and_then(|token| token.cookie(request.headers()));
            let mut reply = next.run(request).await;
            reply.headers_mut().extend(cookie.map(|cookie| (SET_COOKIE, cookie)));
            reply
        }
    };
    for (name, value) in HEADERS {
        reply.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    reply
}

fn refusal(admission: &Admission, request: &Request) -> Option<Response> {
    let length = request.uri().path_and_query().map_or(0, |address| address.as_str().len());
    if length > MOST_ADDRESS_BYTES {
        let detail = format!("found an address of {length} bytes, expected at most {MOST_ADDRESS_BYTES}");
        return Some(Refusal::new(StatusCode::URI_TOO_LONG, detail).into_response());
    }
    match admission {
        Admission::ThisMachinesNames if !names_this_machine(request.headers()) => {
            let detail = "with no token set, this server answers only as localhost or a loopback address";
            Some(Refusal::new(StatusCode::MISDIRECTED_REQUEST, detail).into_response())
        }
        Admission::Holders(_) if page::assets::is_built_in(request.uri().path()) => None,
        Admission::Holders(token) if !token.is_given_by(request) => {
            let detail =
                "a token is needed: open the address that the server printed, or send a bearer token";
            let reply = match request.uri().path() {
                path if PAGES.contains(&path) => page::asking_for_the_token(request.uri()),
                "/page/event.ics" => return Some(page::back_to_the_page(request.uri())),
                _ => Refusal::new(StatusCode::UNAUTHORIZED, detail).into_response(),
            };
            Some((StatusCode::UNAUTHORIZED, [(WWW_AUTHENTICATE, "Bearer")], reply).into_response())
        }
        _ => None,
    }
}

fn names_this_machine(request: &HeaderMap) -> bool {
    let Some(host) = request.typed_get::<Host>() else { return false };
    let name = host.hostname().trim_end_matches('.').to_ascii_lowercase();
    match name.trim_matches(['[', ']']).parse::<IpAddr>() {
        Ok(address) => address.to_canonical().is_loopback(),
        Err(_) => name == "localhost" || name.ends_with(".localhost"),
    }
}
