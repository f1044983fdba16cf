//! Matrices, profiles, places that the roads do not reach, and maps.

use serde_json::{Value, json};

use super::mock::{Call, Mock, Reply, complaint};
use super::{assert_is_street, convert, folder_with, street};
use crate::support::Folder;

#[test]
fn a_table_is_split_to_whatever_the_server_takes() {
    for (places, most) in [(1, 1), (5, 1), (23, 49), (101, 10_000), (130, 2_000)] {
        let server = Mock::new(move |call| match call.trips() > most {
            true if places == 130 => Some(Reply("414 URI Too Long", "<html>".into())),
            true => complaint("TooBig", "Too many table coordinates"),
            false => call.answer(),
        });
        let problem = folder_with(&street(places)).run(&convert(&server.url)).json(0);
        assert_is_street(&problem["travel"], places);
        assert!(server.calls().len() < 4 * places * places / most + 8, "{places} places");
    }
}

#[test]
fn a_spreadsheet_needs_no_speed_and_its_saved_matrix_no_server() {
    let server = Mock::new(Call::answer);
    let folder =
        Folder::with(&[("v.csv", "id,latitude,longitude,duration\na,0,0.003,5\nb,0,0.003,5\n")]);
    let read = format!("v.csv --depot 0,0 --osrm-cache off --osrm {}", server.url);
    folder.run(&format!("convert {read} --out day.json")).assert_says(0, &["2 visits"]);
    let result = folder.run("solve day.json --iterations 10 --json").json(0);
    assert_eq!((&result["distance"], server.calls().len()), (&json!(0.6), 1));
    folder.run(&format!("convert {read} --speed 30")).assert_says(2, &["--speed", "--osrm"]);
}

#[test]
fn each_profile_has_its_own_server_and_needs_only_its_own_places() {
    let (server, mut problem) = (Mock::new(Call::answer), street(3));
    problem["travel"] = json!({"speed": 30});
    problem["profiles"] = json!({"foot": {"speed": 5}});
    let walker = json!({"id": "walker", "start": "p0", "profile": "foot"});
    problem["vehicles"].as_array_mut().unwrap().push(walker);
    let on_foot = convert(&format!("foot={}", server.url));
    let converted = folder_with(&problem).run(&on_foot).json(0);
    assert_eq!(converted["travel"], json!({"speed": 30}));
    assert_is_street(&converted["profiles"]["foot"], 3);

    problem["locations"][2]["lat"] = json!(-0.001);
    folder_with(&problem).run(&on_foot).assert_says(2, &["for foot", "\"p2\" is unreachable"]);
    problem["visits"][1]["barred"] = json!(["walker"]);
    let folder = folder_with(&problem);
    assert_is_street(&folder.run(&on_foot).json(0)["profiles"]["foot"], 2);

    let asked = server.calls().len();
    folder.run(&convert(&format!("bike={}", server.url))).assert_says(2, &["\"bike\"", "foot"]);
    folder.run(&format!("{on_foot} --osrm foot={}/b", server.url)).assert_says(2, &["same"]);
    assert_eq!(server.calls().len(), asked);
}

#[test]
fn the_profiles_of_a_staff_sheet_take_their_servers_and_the_rest_are_named() {
    let server = Mock::new(Call::answer);
    let staff = "id,transport\nann,car\nbob,Walk\ncat,bike\ndan,scooter\n";
    let folder = Folder::with(&[
        ("v.csv", "id,latitude,longitude,duration\na,0,0.001,5\n"),
        ("s.csv", staff),
    ]);
    let url = &server.url;
    let read =
        format!("convert v.csv --staff s.csv --depot 0,0 --osrm-cache off --osrm Walk={url}");
    let run = folder.run(&format!("{read} --osrm {url}"));
    let day = run.json(0);
    let profiles = day["vehicles"].as_array().unwrap().iter().map(|it| it["profile"].as_str());
    assert_eq!(Vec::from_iter(profiles), [None, Some("Walk"), Some("bike"), None]);
    assert!(day["travel"]["time"].is_array() && day["profiles"]["Walk"] == day["travel"]);
    assert!(run.stderr.contains("\"bike\" have no server, and go as the crow flies at 12 km/h"));

    folder.run(&read).assert_says(2, &["need a speed"]);
    folder.write("s.csv", "id,transport\nbob,walk\n");
    assert_eq!(folder.run(&read).json(0)["profiles"]["Walk"], day["travel"]);
}

#[test]
fn places_that_are_cut_off_or_far_from_a_road_are_named() {
    let server = Mock::new(Call::answer);
    let with = |place: usize, latitude: f64, options: &str| {
        let mut problem = street(4);
        problem["locations"][place]["lat"] = json!(latitude);
        folder_with(&problem).run(&(convert(&server.url) + options))
    };
    let island = with(0, -0.001, "");
    island.assert_says(2, &["\"p0\" is unreachable: no road joins it to \"p1\""]);
    assert_eq!(island.stderr.lines().count(), 1);
    with(2, 0.03, "").assert_says(2, &["\"p2\" is 3000 m from"]);
    let allowed = with(2, 0.03, " --osrm-radius 3500");
    assert!(allowed.code == 0 && allowed.stderr.contains("warning: roads: \"p2\" is 3000 m"));
    assert_eq!(with(2, 0.001, "").stderr, "");

    let strict = Mock::new(|_| complaint("NoSegment", "Could not find a segment for coordinate 3"));
    folder_with(&street(4)).run(&convert(&strict.url)).assert_says(2, &["\"p3\" is far from"]);
    let plane = Folder::with(&[("day.json", crate::support::SOLOMON)]);
    plane.run(&convert(&server.url)).assert_says(2, &["needs latitudes"]);
}

#[test]
fn maps_draw_the_roads_and_a_server_that_fails_then_costs_no_plan() {
    let server = Mock::new(|call| match call.is_table() || call.trips() <= 2 {
        true => call.answer(),
        false => complaint("TooBig", ""),
    });
    let failing =
        Mock::new(|call| if call.is_table() { call.answer() } else { complaint("NoRoute", "") });
    let folder = folder_with(&street(5));
    let solve = |url: &str| {
        let files = "--out map.geojson --report map.html --osrm-cache off";
        let run = folder.run(&format!("solve day.json --iterations 10 {files} --osrm {url}"));
        assert_eq!(run.code, 0, "{}", run.stderr);
        let map: Value = serde_json::from_str(&folder.read("map.geojson")).unwrap();
        let line = map["features"][0]["geometry"]["coordinates"].as_array().unwrap();
        let page = folder.read("map.html");
        let way = page.split_once("class=\"way\" d=\"").unwrap().1.split_once('"').unwrap().0;
        let bends = line.iter().filter(|point| point[1] == 0.5).count();
        (bends, way.matches('L').count(), run.stderr.contains("drawn straight"))
    };
    assert_eq!(solve(&server.url), (5, 6, false));
    assert_eq!(solve(&failing.url), (0, 3, true));
}
