//! Accepts connections, and lets go of those that say nothing.

use super::admission::Admission;
use crate::app::console::{self, Failure};
use crate::plan::wording::text::Message;
use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use qrcode::render::unicode::Dense1x2;
use qrcode::{EcLevel, QrCode};
use std::io::{self, IsTerminal};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::pin::pin;
use std::time::Duration;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};
use url::form_urlencoded;

/// For a request's head, or for the next request.
const LONGEST_SILENCE: Duration = Duration::from_secs(20);

/// After this, a connection has as long again to finish its request. That ends a client that never reads.
const LONGEST_CONNECTION: Duration = Duration::from_secs(300);

/// Requests in hand have this long to finish, once the server is told to stop.
const GRACE: Duration = Duration::from_secs(2);

/// A port alone is on this machine, and a host alone has the usual port.
pub async fn listen(text: &str) -> Result<(TcpListener, SocketAddr), Failure> {
    let address = match (text.parse::<u16>(), text.trim_matches(['[', ']']).parse::<IpAddr>()) {
        (Ok(port), _) => format!("127.0.0.1:{port}"),
        (_, Ok(host)) => SocketAddr::new(host, 8080).to_string(),
        _ => text.to_owned(),
    };
    let refusal = |error: io::Error| {
        let hint = match error.kind() {
            io::ErrorKind::AddrInUse => "give another port to --listen, or port 0 for any that is free",
            _ => {
                "--listen takes an address of this machine and a port, such as 127.0.0.1:8080 or 0.0.0.0:8080"
            }
        };
        Failure::new(Message::new(format!("cannot listen on {address:?}: {error}")).with_hint(hint))
    };
    let listener = TcpListener::bind(&address).await.map_err(refusal)?;
    let bound = listener.local_addr().map_err(refusal)?;
    Ok((listener, bound))
}

/// Signals count from this call on, and not only once the future is awaited.
#[cfg(unix)]
pub fn told_to_stop() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
pub fn told_to_stop() -> io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}

pub async fn serve(listener: TcpListener, routes: Router, mut stop: impl Future<Output = ()> + Unpin) {
    allow_many_connections();
    let stopping = watch::Sender::new(());
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            () = &mut stop => break,
        };
        match accepted {
            Ok((stream, _)) => drop(tokio::spawn(converse(stream, routes.clone(), stopping.subscribe()))),
            // Most likely there are too many connections, and some will soon be let go.
            Err(_) => sleep(Duration::from_millis(50)).await,
        }
    }
    drop(listener);
    stopping.send_replace(());
    let _ = timeout(GRACE, stopping.closed()).await;
}

async fn converse(stream: TcpStream, routes: Router, mut stopping: watch::Receiver<()>) {
    let _ = stream.set_nodelay(true);
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(LONGEST_SILENCE);
    let mut connection = pin!(http.serve_connection(TokioIo::new(stream), TowerToHyperService::new(routes)));
    tokio::select! {
        _ = &mut connection => return,
        _ = stopping.changed() => {}
        () = sleep(LONGEST_CONNECTION) => {}
    }
    connection.as_mut().graceful_shutdown();
    let _ = timeout(LONGEST_CONNECTION, connection).await;
}

/// With the usual limit of 1,024 open files, a few idle clients could lock everyone out.
fn allow_many_connections() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        let limit = getrlimit(Resource::Nofile);
        let _ = setrlimit(Resource::Nofile, Rlimit { current: limit.maximum, ..limit });
    }
}

// Says where the server can be reached.

pub fn announce(listening: SocketAddr, admission: &Admission) {
    let is_watched = io::stdout().is_terminal();
    // Output that goes to a log must not keep a token that its owner knows anyway.
    let token = admission.token().filter(|token| token.is_random || is_watched);
    let query = token.map_or(String::new(), |token| {
        format!("?token={}", String::from_iter(form_urlencoded::byte_serialize(token.text.as_bytes())))
    });
    let hosts = if listening.ip().is_unspecified() { own_addresses() } else { vec![listening.ip()] };
    let socket = |host: &IpAddr| SocketAddr::new(*host, listening.port());
    let address = format!("http://{}/{query}", socket(&hosts[0]));

    // With nobody reading, it can still serve.
    let _ = console::print(&format!("{address}\n"));
    if listening.ip().is_loopback() {
        console::remark(
            "leaveby: open that address on this machine. For a phone, add --listen 0.0.0.0:8080.",
        );
    } else if is_watched && let Some(code) = qr_code(&address) {
        let _ = console::print(&code);
    }
    if hosts.len() > 1 {
        let others = Vec::from_iter(hosts[1..].iter().map(|host| socket(host).to_string()));
        console::remark(&format!("leaveby: it also answers at {}.", others.join(", ")));
    }
}

/// There is one at least. A home network's come first, and those of containers and tunnels later.
fn own_addresses() -> Vec<IpAddr> {
    let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    let mut hosts = Vec::from_iter(interfaces.iter().filter_map(|interface| match interface.ip() {
        IpAddr::V4(host) if !host.is_loopback() && !host.is_link_local() => Some(host),
        _ => None,
    }));
    hosts.sort_by_key(|host| match host.octets() {
        [192, 168, ..] => 0,
        [10, ..] => 1,
        _ => 2,
    });
    if hosts.is_empty() {
        hosts.push(Ipv4Addr::LOCALHOST);
    }
    hosts.into_iter().map(IpAddr::V4).collect()
}

/// Black on white, whatever the terminal's own colours.
fn qr_code(address: &str) -> Option<String> {
    let picture = QrCode::with_error_correction_level(address, EcLevel::L).ok()?.render::<Dense1x2>().build();
    Some(picture.lines().map(|line| format!("\x1B[30;107m{line}\x1B[0m\n")).collect())
}
