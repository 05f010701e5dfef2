//! Says where the server can be reached.

use super::guard::Admission;
use crate::app::console;
use qrcode::render::unicode::Dense1x2;
use qrcode::{EcLevel, QrCode};
use std::io::{self, IsTerminal};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use url::form_urlencoded;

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
