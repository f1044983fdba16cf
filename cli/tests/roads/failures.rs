//! Servers that fail, for a while or for good, and what is kept from strangers.

use std::sync::Arc;

use tokio_rustls::rustls::pki_types::PrivateKeyDer;
use tokio_rustls::rustls::{ServerConfig, crypto};

use super::mock::{Call, Mock, Reply, complaint};
use super::{assert_is_street, convert, folder_with, street};
use crate::support::Run;

const BUSY: &str = "503 Service Unavailable\r\nRetry-After: 0";

#[track_caller]
fn assert_fails(run: &Run, cause: &str) {
    assert!(run.code == 3 && run.stdout.is_empty() && run.stderr.contains(cause), "{}", run.stderr);
}

#[test]
fn what_is_passing_is_tried_again() {
    let server = Mock::new(|call| match call.number {
        0 => None,
        1 | 4 => Some(Reply(BUSY, String::new())),
        5 => Some(Reply("429 Too Many Requests\r\nRetry-After: 0", String::new())),
        _ => call.answer(),
    });
    let run = folder_with(&street(102)).run(&convert(&server.url));
    assert_is_street(&run.json(0)["travel"], 102);
    assert!(run.stderr.contains("trying again"));
    assert_eq!(server.calls().len(), 8);
}

#[test]
fn what_lasts_is_an_error_that_names_the_server_and_the_cause() {
    let reply = |status, body: &str| Some(Reply(status, body.into()));
    let answers = move |case| match case {
        0 => reply(BUSY, ""),
        1 => reply("404 Not Found", "<html>"),
        2 => reply("200 OK", "<html>"),
        3 => reply("200 OK", r#"{"code": "Ok", "durations": [[0]], "distances": [[0]]}"#),
        4 => reply("200 OK", r#"{"code": "Ok", "durations": [[0, 1], [1, 0]]}"#),
        _ => complaint("InvalidQuery", "Malformed\u{1b}[2J"),
    };
    let causes = [
        ("503 Service Unavailable (6 tries)", 6),
        ("404 Not Found", 1),
        ("does not answer as OSRM", 1),
        ("does not fit", 1),
        ("`distances`", 1),
        ("InvalidQuery: Malformed\\u{1b}", 1),
    ];
    for (case, (cause, calls)) in causes.into_iter().enumerate() {
        let server = Mock::new(move |_| answers(case));
        let run = folder_with(&street(2)).run(&convert(&server.url));
        assert_fails(&run, cause);
        assert!(run.stderr.contains(&server.url) && server.calls().len() == calls, "{cause}");
    }
    let grudging = Mock::new(|_| complaint("TooBig", ""));
    assert_fails(&folder_with(&street(2)).run(&convert(&grudging.url)), "even one trip");
    for url in ["127.0.0.1", "foot=", "=http://127.0.0.1", "file:///map"] {
        folder_with(&street(2)).run(&convert(url)).assert_says(2, &["PROFILE=URL"]);
    }
}

#[test]
fn places_go_to_the_named_server_alone_and_its_secrets_are_not_shown() {
    let stranger = Mock::new(Call::answer);
    let moved = String::leak(format!("302 Found\r\nLocation: {}/", stranger.url));
    let moved: &'static str = moved;
    let server = Mock::new(move |_| Some(Reply(moved, String::new())));
    let url = server.url.replace("//", "//ann:secret@") + "/car/?key=secret";
    let folder = folder_with(&street(2));
    let run: Run =
        folder.command(&convert(&url)).env("ALL_PROXY", &stranger.url).output().unwrap().into();
    assert_fails(&run, &format!("{}/car answered 302", server.url));
    assert!(!run.stderr.contains("secret") && stranger.calls().is_empty());
    let call = &server.calls()[0];
    assert!(call.starts_with("GET /car/table/v1/") && call.contains("&key=secret "), "{call}");
    assert!(call.contains("Basic YW5uOnNlY3JldA==") && !call.contains("p1"), "{call}");
}

#[test]
#[allow(deprecated, reason = "ring is the only provider that is built")]
fn https_needs_a_trusted_certificate() {
    let made = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    let key = PrivateKeyDer::Pkcs8(made.signing_key.serialize_der().into());
    let tls = ServerConfig::builder_with_provider(crypto::ring::default_provider().into());
    let tls = tls.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
    let tls = tls.with_single_cert(vec![made.cert.der().clone()], key).unwrap();
    let (server, folder) =
        (Mock::with_tls(Some(Arc::new(tls)), Call::answer), folder_with(&street(3)));
    let refused = folder.run(&convert(&server.url));
    assert_fails(&refused, "certificate");
    assert!(!refused.stderr.contains("trying again") && server.calls().is_empty());
    folder.write("root.pem", made.cert.pem());
    let trusting = folder.command(&convert(&server.url)).env("SSL_CERT_FILE", "root.pem").output();
    assert_is_street(&Run::from(trusting.unwrap()).json(0)["travel"], 3);
}
