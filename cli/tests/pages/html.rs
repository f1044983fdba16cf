//! What a page holds. `scripts/check-pages` opens pages in a browser.

use serde_json::{Value, json};

use super::triangle;
use crate::support::{Folder, HOME_CARE};

#[track_caller]
fn page(folder: &Folder) -> String {
    let page = folder.read("page.html");
    let body = page.split_once("<body>").unwrap().1;
    for unwanted in ["NaN", "inf\"", "inf ", "=\"none\"", ">none<"] {
        assert!(!body.contains(unwanted), "{unwanted}");
    }
    for outside in ["http:", "https:", "url(", "@import", " src=\""] {
        assert!(!page.contains(outside), "{outside}");
    }
    page
}

/// The numbers in the attribute `name` of each tag that starts with `start`.
fn numbers(page: &str, start: &str, name: &str) -> Vec<Vec<f64>> {
    let attribute = |tag: &str| {
        let text = tag.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap();
        text.split(|c: char| c == ' ' || c.is_alphabetic())
            .filter_map(|it| it.parse().ok())
            .collect()
    };
    page.split(start).skip(1).map(attribute).collect()
}

#[test]
fn a_page_draws_every_visit_and_link_and_the_search() {
    let folder = Folder::with(&[("care.json", HOME_CARE)]);
    let result = folder.run("solve care.json --iterations 2000 --report page.html --json").json(0);
    let page = page(&folder);
    let count = |class: &str| page.matches(&format!("class=\"{class}\"")).count();
    assert_eq!(["dot", "visit", "link together", "link gap"].map(count), [12, 12, 2, 3]);
    assert_eq!(result["vehicles"], count("way"));
    for link in numbers(&page, "<g class=\"link together\"", "d") {
        assert!(link[0] == link[2] && link[1] != link[3], "one instant on two rows: {link:?}");
    }
    assert!(page.contains("Plan and bound over time"));
}

#[test]
fn the_drawings_are_to_scale() {
    let folder = triangle("");
    folder.run("report triangle.txt one.sol --out page.html").assert_says(0, &["page.html"]);
    let page = page(&folder);
    let base = &numbers(&page, "<path class=\"legs\"", "d")[0];
    let dots = numbers(&page, "<path class=\"dot\"", "d");
    let (east, north) = (dots[0][0] - base[0], base[1] - dots[1][1]);
    assert!(east > 100.0 && (north / east - 4.0 / 3.0).abs() < 1e-3, "{east} {north}");
    // The vehicle is away from 0 to 30, and serves from 3 to 12 and from 16 to 25.
    let away = &numbers(&page, "<path class=\"travel\"", "d")[0];
    let starts = numbers(&page, "/><rect", "x").concat();
    let starts: Vec<_> = starts.iter().map(|x| (30.0 * (x - away[0]) / away[2]).round()).collect();
    assert_eq!(starts, [3.0, 16.0]);
}

#[test]
fn ids_stay_text() {
    let folder = Folder::with(&[("awkward.json", include_str!("awkward.json"))]);
    assert_eq!(folder.run("solve awkward.json --iterations 500 --report page.html").code, 1);
    let page = page(&folder);
    for text in [
        "&lt;b&gt;x&lt;&#x2f;b&gt;",
        "=1+1",
        "a_b%",
        "&lt;&#x2f;script&gt;",
        "{{ 7 * 7 }}",
        "Unserved visits",
    ] {
        assert!(page.contains(text), "{text}");
    }
    for markup in ["<b>x", "<img", "<i>", "\" onload", "\u{202e}"] {
        assert!(!page.contains(markup), "{markup}");
    }
    assert_eq!(page.matches("</script>").count(), 1);
}

#[test]
fn a_wrong_plan_is_drawn_with_its_violations() {
    let folder = triangle("");
    folder.write("late.json", json!({"routes": [{"visits": [{"id": "1", "start": 70}, "7"]}]}));
    folder.run("report triangle.txt late.json --out page.html").assert_says(1, &["wrong"]);
    let page = page(&folder);
    for part in ["after its window closes at 60", "does not have", "visit wrong", "2: unserved"] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn a_results_bounds_are_kept_only_for_its_own_problem() {
    let folder = triangle("");
    folder.write("other.txt", super::TRIANGLE.replace("2 3 4", "2 3 2"));
    let solve = "solve triangle.txt --iterations 200 --objective distance=2 --out plan.json --json";
    let result = folder.run(solve).json(0);
    let report =
        |arguments| folder.run(&format!("report {arguments} plan.json --out page.html --json"));
    assert_eq!(report("triangle.txt").json(0), result);
    for arguments in ["other.txt", "triangle.txt --objective fleet"] {
        let run = report(arguments);
        assert!(run.stderr.contains("bounds and history are left out"), "{}", run.stderr);
        assert_eq!(run.json(0)["bounds"], json!({"vehicles": null, "objective": null}));
        assert!(!page(&folder).contains("over time"));
    }
}

#[test]
fn any_kind_of_place_and_time_is_drawn() {
    let matrix =
        json!({"travel": {"time": [[0, 5], [7, 0]]}, "locations": [{"id": "a"}, {"id": "b"}]});
    let earth = json!({"clock": true, "travel": {"speed": 30}, "locations": [
        {"id": "a", "lat": 49.41, "lon": 2.82}, {"id": "b", "lat": 49.45, "lon": 2.9},
    ]});
    let one_spot = json!({"locations": [{"id": "a", "x": 1, "y": 1}, {"id": "b", "x": 1, "y": 1}]});
    let visit = json!([{"id": "call", "location": "b", "window": [510, 600]}]);
    for (mut problem, visits, part) in [
        (matrix.clone(), visit.clone(), "laid out by their travel times"),
        (earth.clone(), visit.clone(), "08:30 – 10:00"),
        (earth, visit.clone(), " km</text>"),
        (one_spot, visit, "510 – 600"),
        (matrix, json!([]), "0 visits"),
    ] {
        problem["version"] = Value::from(1);
        problem["vehicles"] = json!([{"id": "van", "start": "a"}]);
        problem["visits"] = visits;
        let folder = Folder::with(&[("problem.json", &problem.to_string())]);
        folder.run("solve problem.json --iterations 100 --report page.html").assert_says(0, &[]);
        assert!(page(&folder).contains(part), "{part}");
    }
}

#[test]
fn a_page_that_cannot_be_written_is_refused_before_the_search() {
    let folder = triangle("");
    folder.write("problem.html", super::TRIANGLE);
    for (arguments, cause) in [
        ("solve triangle.txt --time 1h --report page.pdf", "must end in .html"),
        ("solve triangle.txt --time 1h --report missing/page.html", "no directory"),
        ("solve problem.html --time 1h --report problem.html", "problem file"),
        ("report triangle.txt one.sol --out one.sol", "must end in .html"),
    ] {
        folder.run(arguments).assert_says(2, &[cause]);
    }
}
