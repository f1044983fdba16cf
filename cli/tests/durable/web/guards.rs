//! Tokens, TLS and other sites.

use std::net::TcpStream;
use std::sync::Arc;

use tokio_rustls::rustls::{ClientConfig, ClientConnection, RootCertStore, StreamOwned};

use super::{FORM, boot, exchange, form};
use crate::durable::site::{Site, eventually};
use crate::support::HOME_CARE;

const ANN: &str = "Authorization: Bearer anns";
const BOB: &str = "Authorization: Bearer bobs";

#[test]
fn only_the_pages_own_files_need_no_token_and_a_read_only_one_changes_nothing() {
    let mut site = Site::empty();
    site.folder.write("clients", "ann anns\nbob bobs read-only\n");
    let port = boot(&mut site, "--clients-file clients --worker-token workers");
    let upload = form(&[("problem=care.json", HOME_CARE)]);
    let job = port.send("POST /api/jobs", &[FORM, ANN], &upload).job();
    let (result, details) =
        (format!("/api/jobs/{job}/result.json"), format!("/view/jobs/{job}/details"));
    for path in ["/api/jobs", "/api/workers", "/api/campaigns", "/view/cluster", &result, &details]
    {
        let line = format!("GET {path}");
        port.send(&line, &[BOB], "").text(200);
        port.send(&line, &[], "").assert_refuses(401, "needed");
        port.send(&line, &["Authorization: Bearer workers"], "").assert_refuses(401, "wrong");
        port.get(&format!("{path}?token=anns")).assert_refuses(401, "needed");
    }
    assert!(port.get("/").head.contains("default-src 'none'"));
    assert_eq!(port.get("/view/session").json(200)["refused"], "a token is needed");

    let cancel = format!("POST /api/jobs/{job}/cancel");
    port.send(&cancel, &[BOB], "").assert_refuses(403, "read-only");
    // The answer does not wait for the body.
    let announced = [FORM, BOB, "Content-Length: 1000000"];
    port.send("POST /api/jobs", &announced, "").assert_refuses(403, "read-only");
    let jobs = port.send("GET /api/jobs", &[BOB], "").json(200);
    assert_eq!(jobs, site.json("jobs --token anns"));
    assert_eq!([&jobs["jobs"][0]["owner"], &jobs["jobs"][0]["state"]], ["ann", "queued"]);

    site.folder.write("clients", "ann anns\n");
    eventually(|| (port.send("GET /view/cluster", &[BOB], "").status == 401).then_some(()));
}

#[test]
fn with_no_token_other_sites_are_still_refused() {
    let mut site = Site::empty();
    site.folder
        .run("coordinator --listen 127.0.0.1:0 --web 0.0.0.0:0")
        .assert_says(2, &["--token"]);
    let port = boot(&mut site, "");
    let upload = form(&[("problem=care.json", HOME_CARE)]);
    for headers in [
        &["Origin: http://other.example"][..],
        &["Origin: http://127.0.0.1:1"],
        &["Origin: null"],
        &["Sec-Fetch-Site: cross-site"],
        &["Sec-Fetch-Site: same-site"],
        // Another site's name that has been pointed at this machine.
        &["Host: other.example", "Origin: http://other.example", "Sec-Fetch-Site: same-origin"],
        &["Host: localhost.other.example"],
    ] {
        port.send("GET /api/jobs", headers, "").text(403);
        port.send("POST /api/jobs", &[headers, &[FORM]].concat(), &upload).text(403);
    }
    assert!(site.json("jobs")["jobs"][0].is_null());
    let own = format!("Origin: http://{}", port.address);
    port.send("POST /api/jobs", &[FORM, &own], &upload).job();
    port.send("GET /api/jobs", &["Host: localhost:8080"], "").text(200);
}

#[test]
fn it_speaks_only_tls_and_takes_up_a_new_certificate() {
    let mut site = Site::empty();
    let renew = |site: &Site| {
        let made = rcgen::generate_simple_self_signed(["localhost".to_owned()]).unwrap();
        site.folder.write("crt", made.cert.pem());
        site.folder.write("key", made.signing_key.serialize_pem());
        let mut roots = RootCertStore::empty();
        roots.add(made.cert.der().clone()).unwrap();
        #[allow(deprecated, reason = "ring is the one provider that is built")]
        let mut config =
            ClientConfig::builder().with_root_certificates(roots).with_no_client_auth();
        config.alpn_protocols = vec![b"http/1.1".to_vec()];
        Arc::new(config)
    };
    let first = renew(&site);
    let port = boot(&mut site, "--tls-cert crt --tls-key key");
    let (request, connect) =
        (port.request("GET /api/jobs", &[], ""), || TcpStream::connect(&port.address).unwrap());
    let ask = |config: &Arc<ClientConfig>| {
        let tls = ClientConnection::new(config.clone(), "localhost".try_into().unwrap()).unwrap();
        exchange(StreamOwned::new(tls, connect()), &request)
    };
    assert!(ask(&first).unwrap().json(200)["jobs"].is_array());
    assert!(exchange(connect(), &request).is_none());
    let second = renew(&site);
    eventually(|| ask(&second)).text(200);
    assert!(ask(&first).is_none());
}
