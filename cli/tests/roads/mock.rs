//! A stand-in for an OSRM server, on a map of one street that runs east. A thousandth of a degree
//! is 100 m, and takes a minute eastwards and two westwards.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use tokio_rustls::rustls::{ServerConfig, ServerConnection, StreamOwned};

pub(super) struct Call {
    /// How many came before it.
    pub(super) number: usize,
    /// The request's line and its headers.
    pub(super) head: String,
}

/// A status with any headers after it, and a body.
pub(super) struct Reply(pub(super) &'static str, pub(super) String);

pub(super) struct Mock {
    pub(super) url: String,
    heads: Arc<Mutex<Vec<String>>>,
}

impl Mock {
    /// Where `answer` gives nothing, the connection is dropped.
    pub(super) fn new(answer: impl Fn(&Call) -> Option<Reply> + Send + 'static) -> Self {
        Self::with_tls(None, answer)
    }

    pub(super) fn with_tls(
        tls: Option<Arc<ServerConfig>>,
        answer: impl Fn(&Call) -> Option<Reply> + Send + 'static,
    ) -> Self {
        let port = TcpListener::bind("127.0.0.1:0").unwrap();
        let scheme = if tls.is_some() { "https" } else { "http" };
        let url = format!("{scheme}://{}", port.local_addr().unwrap());
        let heads = Arc::<Mutex<Vec<String>>>::default();
        let seen = heads.clone();
        let answer = move |head: String| {
            let number = seen.lock().unwrap().len();
            seen.lock().unwrap().push(head.clone());
            answer(&Call { number, head })
        };
        std::thread::spawn(move || {
            for stream in port.incoming().flatten() {
                let _ = match tls.clone().map(|tls| ServerConnection::new(tls).unwrap()) {
                    Some(tls) => serve(StreamOwned::new(tls, stream), &answer),
                    None => serve(stream, &answer),
                };
            }
        });
        Self { url, heads }
    }

    pub(super) fn calls(&self) -> Vec<String> {
        self.heads.lock().unwrap().clone()
    }
}

fn serve(
    mut stream: impl Read + Write,
    answer: &impl Fn(String) -> Option<Reply>,
) -> io::Result<()> {
    let lines = BufReader::new(&mut stream).lines();
    let head = lines.take_while(|line| !line.as_ref().is_ok_and(String::is_empty));
    let Some(Reply(status, body)) = answer(head.collect::<io::Result<Vec<_>>>()?.join("\n")) else {
        return Ok(());
    };
    let length = body.len();
    let head = format!("HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {length}");
    stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes())?;
    stream.flush()
}

impl Call {
    pub(super) fn is_table(&self) -> bool {
        self.head.contains("/table/v1/")
    }

    pub(super) fn points(&self) -> Vec<[f64; 2]> {
        let list = self.head.split_once("/driving/").unwrap().1.split_once('?').unwrap().0;
        let point = |text: &str| {
            <[_; 2]>::from(text.split_once(',').unwrap()).map(|it| it.parse().unwrap())
        };
        list.split(';').map(point).collect()
    }

    pub(super) fn trips(&self) -> usize {
        match self.is_table() {
            true => self.chosen("sources=").len() * self.chosen("destinations=").len(),
            false => self.points().len() - 1,
        }
    }

    /// The right answer. The street is at latitude 0, and what is south of it is an island.
    pub(super) fn answer(&self) -> Option<Reply> {
        let body = if self.is_table() { self.table() } else { self.route() };
        Some(Reply("200 OK", body.to_string()))
    }

    fn table(&self) -> Value {
        let (sources, destinations) = (self.chosen("sources="), self.chosen("destinations="));
        let table = |east: f64, west: f64| {
            let cell = |from: &[f64; 2], to: &[f64; 2]| {
                let way = (to[0] - from[0]) * 1e3;
                ((from[1] < 0.0) == (to[1] < 0.0)).then_some((way * east).max(-way * west))
            };
            let row = |from| Vec::from_iter(destinations.iter().map(|to| cell(from, to)));
            Vec::from_iter(sources.iter().map(row))
        };
        let waypoints = sources.iter().map(|point| json!({"distance": point[1].abs() * 1e5}));
        json!({
            "code": "Ok", "durations": table(60.0, 120.0), "distances": table(100.0, 100.0),
            "sources": Vec::from_iter(waypoints),
        })
    }

    /// Each leg bends north half-way.
    fn route(&self) -> Value {
        let step = |from: [f64; 2], to: [f64; 2]| json!({"geometry": {"coordinates": [from, to]}});
        let leg = |ends: &[[f64; 2]]| {
            let bend = [ends[0][0].midpoint(ends[1][0]), 0.5];
            json!({"steps": [step(ends[0], bend), step(bend, ends[1])]})
        };
        json!({"code": "Ok", "routes": [{"legs": Vec::from_iter(self.points().windows(2).map(leg))}]})
    }

    fn chosen(&self, key: &str) -> Vec<[f64; 2]> {
        let list = self.head.split_once(key).unwrap().1.split_once('&').unwrap().0;
        let points = self.points();
        list.split(';').map(|index| points[index.parse::<usize>().unwrap()]).collect()
    }
}

pub(super) fn complaint(code: &str, message: &str) -> Option<Reply> {
    Some(Reply("400 Bad Request", json!({"code": code, "message": message}).to_string()))
}
