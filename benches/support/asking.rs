//! Starts a server, and times its answers.

use crate::support;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::time::Instant;
use ureq::Agent;

pub struct Server {
    pub process: Child,
    address: String,
    agent: Agent,
}

impl Server {
    pub fn start(binary: &str, files: &[String]) -> Server {
        let mut command = support::without_settings(binary);
        command.arg("serve").args(files).arg("--listen=127.0.0.1:0");
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Server { process, address, agent: Agent::config_builder().proxy(None).build().into() }
    }

    pub fn get(&self, route: &str) -> Vec<u8> {
        self.agent.get(format!("{}{route}", self.address)).call().unwrap().into_body().read_to_vec().unwrap()
    }

    /// In milliseconds.
    pub fn time(&self, route: &str) -> f64 {
        let start = Instant::now();
        self.get(route);
        start.elapsed().as_secs_f64() * 1e3
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = (self.process.kill(), self.process.wait());
    }
}
