//! Accepts connections, and lets go of those that say nothing.

use crate::app::console::Failure;
use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use std::io;
use std::net::{IpAddr, SocketAddr};
use std::pin::pin;
use std::time::Duration;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};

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
        Failure::new(format!("cannot listen on {address:?}: {error}\nhint: {hint}"))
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
