//! A web site that publishes what a test gives it.

use axum::Router;
use axum::extract::Request;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Redirect};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, Mutex};

#[derive(Clone)]
pub enum Content {
    /// With an `ETag`.
    File(Vec<u8>),
    /// With a `Last-Modified` that never changes.
    OldFile(Vec<u8>),
    /// With a status, and a `Content-Encoding`.
    Encoded(u16, &'static str, Vec<u8>),
    Status(u16),
    Moved(String),
}

#[derive(Clone)]
pub struct Publisher {
    pub address: SocketAddr,
    contents: Arc<Mutex<HashMap<String, Content>>>,
    /// Each request's headers, and the status that it got.
    seen: Arc<Mutex<Vec<(HeaderMap, u16)>>>,
}

impl Publisher {
    /// It runs until the tests end.
    pub fn start() -> Publisher {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let publisher = Publisher {
            address: listener.local_addr().unwrap(),
            contents: Arc::default(),
            seen: Arc::default(),
        };
        let site = publisher.clone();
        serve_in_the_background(
            listener,
            Router::new().fallback(async move |request: Request| site.answer(&request)),
        );
        publisher
    }

    /// Gives its address.
    pub fn publish(&self, path: &str, content: Content) -> String {
        self.contents.lock().unwrap().insert(path.to_owned(), content);
        format!("http://{}{path}", self.address)
    }

    pub fn statuses(&self) -> Vec<u16> {
        self.seen.lock().unwrap().iter().map(|(_, status)| *status).collect()
    }

    /// For each request, its value or else nothing.
    pub fn header(&self, name: &str) -> Vec<String> {
        let value =
            |headers: &HeaderMap| headers.get(name).map_or("", |value| value.to_str().unwrap()).to_owned();
        self.seen.lock().unwrap().iter().map(|(headers, _)| value(headers)).collect()
    }

    fn answer(&self, request: &Request) -> axum::response::Response {
        let file = |bytes: Vec<u8>, validator: (&'static str, String), condition: &str| {
            if request.headers().get(condition).is_some_and(|known| *known == validator.1) {
                return StatusCode::NOT_MODIFIED.into_response();
            }
            ([validator], bytes).into_response()
        };
        let content = self.contents.lock().unwrap().get(request.uri().path()).cloned();
        let reply = match content.unwrap_or(Content::Status(404)) {
            Content::File(bytes) => {
                let mut hasher = DefaultHasher::new();
                bytes.hash(&mut hasher);
                file(bytes, ("etag", format!("\"{}\"", hasher.finish())), "if-none-match")
            }
            Content::OldFile(bytes) => {
                file(bytes, ("last-modified", "Fri, 01 Jan 2021 00:00:00 GMT".into()), "if-modified-since")
            }
            Content::Encoded(status, coding, bytes) => {
                (StatusCode::from_u16(status).unwrap(), [("content-encoding", coding)], bytes).into_response()
            }
            Content::Status(status) => StatusCode::from_u16(status).unwrap().into_response(),
            Content::Moved(address) => Redirect::temporary(&address).into_response(),
        };
        self.seen.lock().unwrap().push((request.headers().clone(), reply.status().as_u16()));
        reply
    }
}

pub fn serve_in_the_background(listener: TcpListener, routes: Router) {
    listener.set_nonblocking(true).unwrap();
    std::thread::spawn(move || {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        runtime.block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).await })
    });
}
