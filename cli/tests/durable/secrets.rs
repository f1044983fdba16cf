//! Named tokens, and secrets that change while the cluster runs.

use std::os::unix::fs::symlink;

use super::site::{Site, eventually};

/// As Kubernetes does: the files appear together, by the swap of one link.
fn mount(site: &Site, version: &str, files: &[(&str, &str)]) {
    let path = |name: &str| site.folder.0.path().join(name);
    std::fs::create_dir(path(version)).unwrap();
    files.iter().for_each(|(name, text)| site.folder.write(&format!("{version}/{name}"), text));
    symlink(version, path("next")).unwrap();
    std::fs::rename(path("next"), path("secret")).unwrap();
}

#[test]
fn named_tokens_own_their_jobs_may_be_read_only_and_change_with_their_file() {
    let mut site = Site::empty();
    site.folder.write("clients", "# Who may call\nann secret-a\n\nwall secret-w read-only\n");
    site.folder.write("bad", "ann secret-a\nbob secret-b readonly\n");
    let refused = site.folder.run(&site.coordinator_command("--clients-file bad --worker-token w"));
    refused.assert_says(2, &["bad", "line 2"]);
    assert!(!refused.stderr.contains("secret"));
    site.folder
        .run(&site.coordinator_command("--clients-file clients"))
        .assert_says(2, &["--worker-token"]);
    let options = "--data data --clients-file clients --worker-token secret-x";
    site.boot(options);
    let job = site.submit("care.json --token secret-a");
    let status = format!("status {job} --token secret-w");
    assert_eq!(site.json(&status)["owner"], "ann");
    for change in
        ["submit care.json", &format!("cancel {job}"), "delete --older-than 0", "campaign delete c"]
    {
        let run = site.run(&format!("{change} --token secret-w"));
        assert!(run.code == 3 && run.stderr.contains("read-only"), "{}", run.stderr);
    }
    for wrong in ["jobs", "jobs --token secret-x", "worker --token secret-a"] {
        assert_eq!(site.run(wrong).code, 3);
    }
    site.json(&format!("cancel {job} --token secret-a"));
    site.kill();
    site.boot(options);
    assert_eq!(site.json(&status)["owner"], "ann");

    site.folder.write("clients", "ann secret-a and more");
    assert!(!site.wait_for_log("cannot use a changed secret").contains("secret-a"));
    site.json("jobs --token secret-a");
    site.folder.write("clients", "bob secret-b");
    site.wait_for_log("took up a changed secret");
    assert_eq!(site.run("jobs --token secret-a").code, 3);
    site.submit("care.json --token secret-b");
}

#[test]
fn a_new_token_and_certificate_reach_the_coordinator_a_worker_and_a_waiting_client() {
    let mut site = Site::empty();
    let host = site.address.split(':').next().unwrap().to_owned();
    let renew = |site: &Site, version: &str| {
        let made = rcgen::generate_simple_self_signed([host.clone()]).unwrap();
        let (certificate, key) = (made.cert.pem(), made.signing_key.serialize_pem());
        mount(site, version, &[("token", version), ("crt", &certificate), ("key", &key)]);
    };
    let options =
        "--data data --token-file secret/token --tls-cert secret/crt --tls-key secret/key";
    let with = |folder: &str, command: &str| {
        format!("{command} --token-file {folder}/token --tls-ca {folder}/crt")
    };
    let until_taken_up =
        |site: &Site| eventually(|| (site.run(&with("secret", "jobs")).code == 0).then_some(()));
    renew(&site, "first");
    site.boot(options);
    let mut worker = site.start(&with("secret", "worker --threads 1"));
    worker.wait_for("connected");
    let mut client =
        site.start(&with("secret", "submit deliveries.json --time 1h --wait --progress --json"));
    let job = client.wait_for("job ").split(':').next().unwrap().to_owned();
    client.wait_for("unserved=0");

    renew(&site, "second");
    until_taken_up(&site);
    assert!(
        site.run("jobs --token-file second/token --tls-ca first/crt")
            .stderr
            .contains("certificate")
    );
    assert!(
        site.run("jobs --token-file first/token --tls-ca second/crt")
            .stderr
            .contains("token is wrong")
    );
    // Connections that were open stay so.
    assert_eq!(site.json(&with("secret", "jobs"))["jobs"][0]["interruptions"], 0);
    site.json(&with("secret", &format!("cancel {job}")));
    assert_eq!(client.finish().json(0)["stopped"], "cancelled");

    renew(&site, "third");
    site.kill();
    site.boot(options);
    worker.wait_for("connected");
}
