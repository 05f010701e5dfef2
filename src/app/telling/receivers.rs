//! Where messages go, and in what form: to a topic of ntfy's, or to a webhook.

use super::due::Kind;
use super::message::Message;
use crate::app::console::json_line;
use crate::app::sources::address::{Address, Keys};
use crate::app::sources::download;
use crate::app::sources::faults::Setback;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;
use std::time::Duration;

const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// ntfy makes an attachment of a longer text, and may refuse a longer title.
const MOST_TEXT_BYTES: usize = 4000;
const MOST_TITLE_BYTES: usize = 1000;

/// RFC 2047 allows 75 characters for an encoded word, which hold this many.
const BYTES_IN_A_WORD: usize = 45;

#[derive(Clone)]
pub struct Receiver {
    pub form: Form,
    pub address: Address,
    pub keys: Keys,
}

#[derive(Clone, Copy)]
pub enum Form {
    Ntfy,
    Webhook,
}

impl Receiver {
    pub fn send(&self, message: &Message) -> Result<(), Setback> {
        let (headers, body) = match self.form {
            Form::Ntfy => for_ntfy(message),
            Form::Webhook => {
                let Message { kind, title, text, url, trip, .. } = message;
                let object =
                    json!({"kind": kind.word(), "title": title, "message": text, "url": url, "trip": trip});
                (vec![("content-type", "application/json".to_owned())], json_line(&object))
            }
        };
        download::post(&self.address, &self.keys, &headers, &body, LONGEST_WAIT)
    }
}

fn for_ntfy(message: &Message) -> (Vec<(&'static str, String)>, String) {
    // Of 1 to 5. From 4 on, a phone shows it over whatever is on screen.
    let priority = match message.kind {
        Kind::Leave | Kind::Changed => 4,
        Kind::Soon | Kind::Clash | Kind::Trouble | Kind::Test => 3,
    };
    let title = start_of(&message.title, MOST_TITLE_BYTES);
    let text = if title == message.title {
        message.text.clone()
    } else {
        format!("{}\n{}", message.title, message.text)
    };
    let mut headers = vec![
        ("content-type", "text/plain; charset=utf-8".to_owned()),
        ("title", as_a_header(title)),
        ("priority", priority.to_string()),
    ];
    headers.extend(message.url.clone().map(|url| ("click", url)));
    (headers, start_of(&text, MOST_TEXT_BYTES).to_owned())
}

/// By RFC 2047, unless it is plain ASCII that could not pass for an encoded word.
fn as_a_header(text: &str) -> String {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && !text.contains("=?") {
        return text.to_owned();
    }
    let (mut words, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let piece = start_of(rest, BYTES_IN_A_WORD);
        words.push(format!("=?UTF-8?B?{}?=", BASE64_STANDARD.encode(piece)));
        rest = &rest[piece.len()..];
    }
    words.join(" ")
}

/// As many whole characters as fit.
fn start_of(text: &str, most_bytes: usize) -> &str {
    (0..=most_bytes.min(text.len())).rev().find_map(|length| text.get(..length)).unwrap_or_default()
}
