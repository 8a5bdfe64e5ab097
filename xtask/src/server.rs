//! A static file server on loopback.

use std::{
    fs::File,
    net::Ipv4Addr,
    path::{Component, Path, PathBuf},
    thread,
};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Request, Response};

/// Lets the system choose a free port.
pub const ANY_PORT: u16 = 0;

pub struct Server {
    listener: tiny_http::Server,
    site: PathBuf,
    /// Where the site is mounted. It starts and ends with a slash.
    base: &'static str,
}

impl Server {
    pub fn bind(site: PathBuf, base: &'static str, port: u16) -> Result<Self> {
        let listener = tiny_http::Server::http((Ipv4Addr::LOCALHOST, port))
            .map_err(|error| anyhow!("cannot listen on port {port}: {error}"))?;
        Ok(Self { listener, site, base })
    }

    pub fn url(&self) -> String {
        format!("http://{}{}", self.listener.server_addr(), self.base)
    }

    pub fn run(self) {
        for request in self.listener.incoming_requests() {
            let file = requested_file(request.url(), self.base).map(|file| self.site.join(file));
            thread::spawn(move || respond(request, file));
        }
    }
}

fn respond(request: Request, path: Option<PathBuf>) {
    let path = path.filter(|path| path.is_file());
    let response = match path.and_then(|path| Some((File::open(&path).ok()?, path))) {
        Some((file, path)) => Response::from_file(file)
            .with_header(header("Content-Type", media_type(&path)))
            .with_header(header("Cache-Control", "no-cache"))
            .boxed(),
        None => Response::from_string("Not found").with_status_code(404).boxed(),
    };
    // A browser that leaves in the middle of a download is nothing to report.
    request.respond(response).ok();
}

fn header(name: &str, value: &str) -> Header {
    Header::from_bytes(name, value).expect("the header is ASCII")
}

/// The file that `url` names, relative to the site and never outside it.
fn requested_file(url: &str, base: &str) -> Option<PathBuf> {
    let path = url.split('?').next()?.strip_prefix(base)?;
    let mut file = PathBuf::from(percent_encoding::percent_decode_str(path).decode_utf8().ok()?.as_ref());
    if path.is_empty() || path.ends_with('/') {
        file.push("index.html");
    }
    let inside = file.components().all(|part| matches!(part, Component::Normal(_)));
    inside.then_some(file)
}

fn media_type(file: &Path) -> &'static str {
    match file.extension().and_then(|ending| ending.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("csv" | "md" | "toml" | "txt") => "text/plain; charset=utf-8",
        Some("json") => "application/json",
        Some("webmanifest") => "application/manifest+json",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        Some("ico") => "image/x-icon",
        Some("woff2") => "font/woff2",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use super::requested_file;

    #[test]
    fn a_url_names_a_file_under_the_base() {
        for (url, file) in [
            ("/base/", "index.html"),
            ("/base/horae.wasm?v=1", "horae.wasm"),
            ("/base/fonts/a%20b.woff2", "fonts/a b.woff2"),
        ] {
            assert_eq!(requested_file(url, "/base/"), Some(file.into()));
        }
    }

    #[test]
    fn nothing_outside_the_site_is_served() {
        for url in ["/horae.js", "/base/../a", "/base/%2e%2e/a", "/base//a"] {
            assert_eq!(requested_file(url, "/base/"), None, "{url}");
        }
    }
}
