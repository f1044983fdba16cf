//! The dashboard's port, as `curl` uses it. web/tests drives the page itself.

mod api;
mod guards;

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::Value;

use super::site::Site;

const FORM: &str = "Content-Type: multipart/form-data; boundary=cut";

struct Port {
    address: String,
}

struct Reply {
    status: u16,
    head: String,
    body: String,
    /// The body, for one that is not text.
    bytes: Vec<u8>,
}

fn boot(site: &mut Site, options: &str) -> Port {
    let options = format!("--web 127.0.0.1:0 {options}");
    let mut coordinator = site.folder.start(&site.coordinator_command(&options));
    let port = Port::at(&coordinator.wait_for("the dashboard is at "));
    site.adopt(coordinator);
    port
}

/// A field that is named `NAME=FILE` is sent as a file.
fn form(fields: &[(&str, &str)]) -> String {
    let part = |(name, content): &(&str, &str)| {
        let name = name.replacen('=', "\"; filename=\"", 1);
        format!("--cut\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n{content}\r\n")
    };
    fields.iter().map(part).collect::<String>() + "--cut--\r\n"
}

impl Port {
    fn at(url: &str) -> Self {
        Self { address: url.split_once("://").unwrap().1.into() }
    }

    fn request(&self, line: &str, headers: &[&str], body: &str) -> String {
        let (host, length) =
            (format!("Host: {}", self.address), format!("Content-Length: {}", body.len()));
        let is_missing =
            |own: &&str| headers.iter().all(|it| it.split(':').next() != own.split(':').next());
        let own = [host.as_str(), &length, "Connection: close"].into_iter().filter(is_missing);
        let headers = Vec::from_iter(own.chain(headers.iter().copied())).join("\r\n");
        format!("{line} HTTP/1.1\r\n{headers}\r\n\r\n{body}")
    }

    /// `line` is a method and a path.
    fn send(&self, line: &str, headers: &[&str], body: &str) -> Reply {
        exchange(TcpStream::connect(&self.address).unwrap(), &self.request(line, headers, body))
            .unwrap()
    }

    fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &[], "")
    }

    fn upload(&self, fields: &[(&str, &str)]) -> Reply {
        self.send("POST /api/jobs", &[FORM], &form(fields))
    }
}

/// A refusal may come, and the connection end, before all of the request is sent.
fn exchange(mut stream: impl Read + Write, request: &(impl AsRef<[u8]> + ?Sized)) -> Option<Reply> {
    let mut reply = Vec::new();
    let _ = stream.write_all(request.as_ref());
    let _ = stream.read_to_end(&mut reply);
    let bytes = reply.split_off(reply.windows(4).position(|it| it == b"\r\n\r\n")? + 4);
    let head = str::from_utf8(&reply).ok()?.trim_end();
    Some(Reply {
        status: head.split(' ').nth(1)?.parse().ok()?,
        head: head.into(),
        body: String::from_utf8_lossy(&bytes).into(),
        bytes,
    })
}

impl Reply {
    #[track_caller]
    fn text(&self, status: u16) -> &str {
        assert_eq!(self.status, status, "{}", self.body);
        &self.body
    }

    #[track_caller]
    fn json(&self, status: u16) -> Value {
        self.text(status).parse().unwrap()
    }

    #[track_caller]
    fn assert_refuses(&self, status: u16, cause: &str) {
        assert!(self.json(status)["error"].as_str().unwrap().contains(cause), "{}", self.body);
    }

    #[track_caller]
    fn job(&self) -> String {
        self.json(201)["job"].as_str().unwrap().into()
    }
}
