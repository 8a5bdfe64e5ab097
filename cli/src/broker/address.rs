//! A broker's URL.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};

#[derive(Clone, Debug, PartialEq)]
pub struct Address {
    pub is_secure: bool,
    /// An IPv6 address keeps its brackets.
    pub host: String,
    pub port: u16,
}

impl Address {
    /// No error repeats `url`, which might hold a password.
    pub fn parse(url: &str) -> Result<Self> {
        ensure!(!url.contains('@'), "give the user with --user, and the password with --password-file, not in the URL");
        let (is_secure, rest, usual_port) = match url.split_once("://") {
            Some(("mqtt", rest)) => (false, rest, 1883),
            Some(("mqtts", rest)) => (true, rest, 8883),
            _ => bail!("write mqtt://HOST:PORT, or mqtts://HOST:PORT for TLS"),
        };
        let rest = rest.strip_suffix('/').unwrap_or(rest);
        let (host, port) = match rest.rsplit_once(':').filter(|_| !rest.ends_with(']')) {
            Some((host, port)) => (host, port.parse().ok().filter(|&port| port > 0)),
            None => (rest, Some(usual_port)),
        };
        let is_host = !host.is_empty() && host.chars().all(|it| it.is_ascii_alphanumeric() || "-_.:[]".contains(it));
        ensure!(is_host, "after `://` come a host and a port, and nothing else");
        Ok(Self { is_secure, host: host.to_owned(), port: port.context("the port is a number from 1 to 65535")? })
    }

    /// The host as a certificate names it.
    pub fn bare_host(&self) -> &str {
        self.host.trim_start_matches('[').trim_end_matches(']')
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}://{}:{}", if self.is_secure { "mqtts" } else { "mqtt" }, self.host, self.port)
    }
}

#[cfg(test)]
mod tests {
    use super::Address;

    #[test]
    fn the_port_follows_the_scheme_unless_it_is_given() {
        for (url, whole) in [
            ("mqtt://localhost", "mqtt://localhost:1883"),
            ("mqtts://localhost/", "mqtts://localhost:8883"),
            ("mqtt://[::1]", "mqtt://[::1]:1883"),
            ("mqtts://[::1]:7", "mqtts://[::1]:7"),
        ] {
            assert_eq!(Address::parse(url).unwrap().to_string(), whole);
        }
    }

    #[test]
    fn a_bad_url_is_refused_and_not_repeated() {
        for url in [
            "secret",
            "http://secret",
            "mqtt://me:secret@localhost",
            "mqtt://localhost:secret",
            "mqtt://",
            "mqtt://a/secret",
        ] {
            assert!(!Address::parse(url).unwrap_err().to_string().contains("secret"), "{url}");
        }
    }
}
