//! The API and the page's parts, against what the commands say.

use std::fs;
use std::net::TcpStream;

use serde_json::Value;

use super::{FORM, Port, boot, exchange, form};
use crate::durable::site::{Site, eventually};
use crate::support::{DELIVERIES, Folder, HOME_CARE};

const VISITS: &str = include_str!("../../../../examples/visits.csv");
const STAFF: &str = include_str!("../../../../examples/staff.csv");
const CAMPAIGN: &str = "name = 'a/b <i>'\ninstances = ['care.json']\n\
    [[config]]\nname = '<i>'\niterations = 20\nthreads = 1";

fn wait_until_done(port: &Port, job: &str) {
    eventually(|| {
        (port.get(&format!("/api/jobs/{job}")).json(200)["state"] == "done").then_some(())
    });
}

#[test]
fn an_upload_is_solved_as_a_submission_is_and_its_files_pass_the_checker() {
    let mut site = Site::empty();
    let (port, _worker) = (boot(&mut site, ""), site.worker());
    let fields =
        [("problem=day.json", DELIVERIES), ("iterations", "50"), ("threads", "1"), ("seed", "7")];
    let job = port.upload(&fields).job();
    wait_until_done(&port, &job);
    let file = |name: &str| port.get(&format!("/api/jobs/{job}/{name}"));
    let result = file("result.json").json(200);
    assert_eq!(result, site.json(&format!("result {job}")));
    let submitted = site.json("submit deliveries.json --iterations 50 --threads 1 --seed 7 --wait");
    assert_eq!(result["routes"], submitted["routes"]);
    for name in ["routes.sol", "schedule.csv"] {
        site.folder.write(name, file(name).text(200));
        let checked = site.folder.run(&format!("check deliveries.json {name} --json")).json(0);
        assert_eq!(checked["vehicles"], result["vehicles"]);
    }
    assert!(file("plan.html").head.contains("attachment"));
    file("plan.pdf").assert_refuses(404, "plan.html");
    port.get("/api/jobs/none").assert_refuses(404, "none");
    assert_eq!(port.get("/api/jobs").json(200), site.json("jobs"));
    assert_eq!(port.get("/api/workers").json(200)["workers"][0]["slots"], 1);

    let path = format!("/view/jobs/{job}/details");
    let plan = port.get(&path);
    assert!(plan.text(200).contains("id=\"gantt\"") && !plan.body.contains("<script"));
    let tag = plan.head.lines().find_map(|line| line.strip_prefix("etag: ")).unwrap();
    assert_eq!(
        port.send(&format!("GET {path}"), &[&format!("If-None-Match: {tag}")], "").status,
        304
    );
}

#[test]
fn a_job_that_only_bounds_shows_its_bound() {
    let mut site = Site::empty();
    let (port, _worker) = (boot(&mut site, ""), site.worker());
    let job = site.submit("care.json --bound-only --method clique");
    wait_until_done(&port, &job);
    let bound = port.get(&format!("/api/jobs/{job}/result.json")).json(200);
    assert_eq!(bound, site.json(&format!("result {job}")));
    assert!(port.get(&format!("/view/jobs/{job}/details")).text(200).contains("clique"));
}

#[test]
fn spreadsheets_come_with_their_staff_and_a_job_can_be_cancelled() {
    let mut site = Site::empty();
    let port = boot(&mut site, "");
    let sheets = |staff| {
        [
            ("problem=monday.csv", VISITS),
            ("staff=carers.csv", staff),
            ("matrix=", ""),
            ("speed", "25"),
            ("depot", ""),
        ]
    };
    port.upload(&sheets("id,shift\nann,never\n")).assert_refuses(400, "carers.csv: ");
    let job = port.upload(&sheets(STAFF)).job();
    let cancelled = port.send(&format!("POST /api/jobs/{job}/cancel"), &[], "").json(200);
    assert_eq!([&cancelled["name"], &cancelled["state"]], ["monday", "cancelled"]);
}

#[test]
fn a_workbook_is_uploaded_and_its_plan_comes_back_as_one() {
    let mut site = Site::empty();
    let (port, _worker) = (boot(&mut site, ""), site.worker());
    let rota = include_bytes!("../../../../model/tests/model/sheets/rota.xlsx");
    let upload = |columns: &str| {
        let form =
            form(&[("problem=rota.xlsx", "BYTES"), ("iterations", "50"), ("columns", columns)]);
        let (before, after) = form.split_once("BYTES").unwrap();
        let body = [before.as_bytes(), rota, after.as_bytes()].concat();
        let length = format!("Content-Length: {}", body.len());
        let head = port.request("POST /api/jobs", &[FORM, &length], "").into_bytes();
        exchange(TcpStream::connect(&port.address).unwrap(), &[head, body].concat()).unwrap()
    };
    upload("staff.count=skills").assert_refuses(400, "rota.xlsx: sheet \"staff\", cell H2");
    let job = upload("").job();
    wait_until_done(&port, &job);
    let plan = port.get(&format!("/api/jobs/{job}/plan.xlsx")).bytes;
    for (name, bytes) in [("rota.xlsx", &rota[..]), ("plan.xlsx", &plan)] {
        fs::write(site.folder.0.path().join(name), bytes).unwrap();
    }
    site.folder.run("check rota.xlsx plan.xlsx").assert_says(0, &["4 visits served"]);
}

#[test]
fn a_large_plan_is_drawn_without_an_element_for_each_visit() {
    let mut site = Site::empty();
    let (port, _worker) = (boot(&mut site, ""), site.worker());
    site.folder.run("generate --customers 2001 --out large.json").assert_says(0, &[]);
    let job = site.submit("large.json --iterations 1 --threads 1");
    wait_until_done(&port, &job);
    let live = port.get(&format!("/view/jobs/{job}/details"));
    assert!(live.text(200).contains("class=\"visits\"") && !live.body.contains("<td"));
    let page = port.get(&format!("/api/jobs/{job}/plan.html"));
    assert_eq!(page.text(200).matches("<g class=\"visit\">").count(), 2001);
}

#[test]
fn a_bad_upload_is_refused_with_its_place_and_cause() {
    let mut site = Site::empty();
    let port = boot(&mut site, "");
    let (care, long) = (("problem=care.json", HOME_CARE), "1".repeat(5_000));
    let wide = format!("{{\"travel\": {{\"time\": [[{}0]", "0,".repeat(9 << 20));
    for (fields, cause) in [
        (&[("problem=day.json", "{\"version\": 1,\n]")][..], "day.json: line 2"),
        (&[("time", "5")], "\"problem\""),
        (&[care, ("time", "soon")], "time is \"soon\""),
        (&[care, ("time", "-1")], "seconds"),
        (&[care, ("speed", "0")], "speed"),
        (&[care, ("capacity", "NaN")], "capacity"),
        (&[care, ("initial", "plan.json")], "unknown field \"initial\""),
        (&[care, ("seed", &long)], "too long"),
        (&[care, care], "twice"),
        (&[("problem=wide.json", &wide)], "cannot read wide.json: travel"),
    ] {
        port.upload(fields).assert_refuses(400, cause);
    }
    port.send("POST /api/jobs", &[FORM], "--cut\r\nhalf").assert_refuses(400, "form");
    port.send("POST /api/jobs", &[], HOME_CARE).assert_refuses(415, "curl -F");
    assert_eq!(site.json("jobs")["jobs"], Value::Array(Vec::new()));
}

#[test]
fn names_stay_text_in_every_part_and_campaigns_have_their_tables() {
    let mut site = Site::empty();
    let port = boot(&mut site, "");
    let _worker = site.start("worker --threads 1 --name <i>");
    let mut problem: Value = HOME_CARE.parse().unwrap();
    problem["name"] = "<i>".into();
    let job = port.upload(&[("problem=a", &problem.to_string()), ("iterations", "20")]).job();
    site.folder.write("night.toml", CAMPAIGN);
    site.json("campaign run night.toml --wait");
    wait_until_done(&port, &job);
    let campaign = "campaigns/a%2Fb%20%3Ci%3E";
    for part in ["cluster", &format!("jobs/{job}"), campaign, &format!("{campaign}/details")] {
        let html = port.get(&format!("/view/{part}"));
        assert!(
            html.text(200).contains("&lt;i&gt;") && !html.body.contains("<i>"),
            "{}",
            html.body
        );
    }
    assert!(port.get("/view/cluster").body.contains(&format!("href=\"#/{campaign}\"")));
    assert_eq!(port.get("/api/campaigns").json(200), site.json("campaign list"));
    assert_eq!(port.get(&format!("/api/{campaign}")).json(200)["done"], 1);
    let report = port.get(&format!("/api/{campaign}/report.json")).json(200);
    assert_eq!(report["runs"][0]["config"], "<i>");
}

#[test]
fn solve_shows_its_job_and_keeps_the_plan_when_that_is_cancelled() {
    let folder = Folder::with(&[("day.json", DELIVERIES)]);
    folder.run("solve day.json --web 0.0.0.0:0").assert_says(2, &["other machines"]);
    let mut solve = folder.start("solve day.json --time 1h --threads 1 --web 127.0.0.1:0 --json");
    let port = Port::at(&solve.wait_for("the dashboard is at "));
    let listed = || port.get("/api/jobs").json(200)["jobs"][0].clone();
    let job = eventually(|| Some(listed()).filter(|job| job["unserved"] == 0));
    let cancel = format!("POST /api/jobs/{}/cancel", job["id"].as_str().unwrap());
    assert_eq!(port.send(&cancel, &[], "").json(200)["state"], "cancelled");
    assert_eq!(solve.finish().json(0)["stopped"], "cancelled");
}
