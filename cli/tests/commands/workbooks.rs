//! Plans as workbooks, and the template.

use calamine::{Reader, Xlsx, open_workbook};
use serde_json::json;

use crate::support::{Folder, HOME_CARE};

type Book = Xlsx<std::io::BufReader<std::fs::File>>;

fn open(folder: &Folder, name: &str) -> Book {
    open_workbook(folder.0.path().join(name)).unwrap()
}

fn rows(book: &mut Book, sheet: &str) -> Vec<Vec<String>> {
    let cells = book.worksheet_range(sheet).unwrap();
    cells.rows().map(|row| row.iter().map(ToString::to_string).collect()).collect()
}

#[test]
fn a_plan_comes_back_from_its_workbook_as_it_was() {
    let folder = Folder::with(&[("care.json", HOME_CARE)]);
    let solved = folder.run("solve care.json --iterations 300 --threads 1 --out day.xlsx --json");
    let checked = folder.run("check care.json day.xlsx --json").json(0);
    assert_eq!(checked["routes"], solved.json(0)["routes"]);
    let again = folder.run("solve care.json --initial day.xlsx --time 0 --json").json(0);
    assert!(again["objective"].as_f64() <= checked["objective"].as_f64());
}

#[test]
fn any_id_stays_text_and_gets_a_sheet_of_its_own() {
    let long = "\u{1f690}".repeat(20);
    let (first, second) = (format!("{long}a"), format!("{long}b"));
    let ids = [
        "=1+1",
        "'=a",
        "a/b",
        "a:b",
        "A?B",
        "overview",
        "''",
        " pad ",
        "x\r\n_x0041_",
        &first,
        &second,
    ];
    let vehicles = ids.map(|id| json!({"id": id, "start": "o", "skills": [id]}));
    let visits =
        ids.map(|id| json!({"id": id, "location": "o", "skills": [id], "window": [1.25, 2]}));
    let routes = ids.map(|id| json!({"vehicle": id, "visits": [{"id": id}]}));
    let locations = [json!({"id": "o", "x": 0, "y": 0})];
    let folder = Folder::with(&[]);
    folder.write(
        "odd.json",
        json!({"version": 1, "locations": locations, "vehicles": vehicles, "visits": visits}),
    );
    folder.write("plan.json", json!({"routes": routes}));
    let checked = folder.run("check odd.json plan.json --out odd.xlsx --json").json(0);
    assert_eq!(folder.run("check odd.json odd.xlsx --json").json(0)["routes"], checked["routes"]);
    let mut book = open(&folder, "odd.xlsx");
    let names = book.sheet_names();
    assert_eq!(
        names[..8],
        ["Overview", "=1+1", "=a", "a-b", "a-b (4)", "A-B (5)", "overview (6)", "route"]
    );
    assert_eq!(names.len(), ids.len() + 2);
    assert!(names.iter().all(|name| book.worksheet_formula(name).unwrap().is_empty()));
}

#[test]
fn a_carers_sheet_shows_the_whole_day() {
    let visits = "id,x,y,window,duration,max late,demand,skills\n\
        a,0,10,8:00-8:05,30,15,2,\nb,0,20,12:00,30,,,\nc,0,20,,5,,,hoist";
    let staff = "id,x,y,shift,break\nann,0,0,8:00-16:00,20 min at 10:00";
    let plan = "vehicle,visit\nann,a\nann,b";
    let folder = Folder::with(&[("v.csv", visits), ("s.csv", staff), ("plan.csv", plan)]);
    assert_eq!(folder.run("check v.csv plan.csv --staff s.csv --out day.xlsx").code, 1);
    let mut book = open(&folder, "day.xlsx");
    let notes = Vec::from_iter(
        rows(&mut book, "ann")[4..].iter().map(|row| format!("{}:{}", row[2], row[7])),
    );
    assert_eq!(notes, [":begin", "a:5 min late; deliver 2", ":break", "b:", ":finish"]);
    let left_out = &rows(&mut book, "Left out")[3];
    assert!(left_out[0] == "c" && left_out[4].contains("hoist"), "{left_out:?}");
    let check = |plan| folder.run(&format!("check v.csv {plan} --staff s.csv --json")).json(1);
    assert_eq!(check("day.xlsx")["routes"], check("plan.csv")["routes"]);
}

#[test]
fn a_day_is_replanned_from_its_workbook() {
    let visits = "id,x,y,window,duration\na,0,10,9:00,30\nb,0,10,12:00,30";
    let (staff, plan) = ("id,x,y\nann,0,0\nbob,0,50", "vehicle,visit\nann,a\nann,b");
    let folder = Folder::with(&[("v.csv", visits), ("s.csv", staff), ("plan.csv", plan)]);
    folder.run("check v.csv plan.csv --staff s.csv --out day.xlsx").assert_says(0, &["2 visits"]);
    let replan = "solve v.csv --staff s.csv --replan day.xlsx --now 10:00 --absent ann";
    folder.run(&format!("{replan} --iterations 50 --threads 1 --out new.xlsx")).assert_says(0, &[]);
    let mut book = open(&folder, "new.xlsx");
    assert_eq!(["ann", "bob"].map(|carer| rows(&mut book, carer)[5][2].clone()), ["a", "b"]);
}

#[test]
fn the_template_is_understood_with_its_own_examples() {
    let folder = Folder::with(&[]);
    folder.run("template").assert_says(0, &["rota.xlsx"]);
    folder.run("template").assert_says(2, &["rota.xlsx exists"]);
    let empty = folder.run("convert rota.xlsx --depot 52,0 --speed 25");
    assert_eq!((&empty.json(0)["visits"], empty.stderr.as_str()), (&json!([]), ""));
    let help = rows(&mut open(&folder, "rota.xlsx"), "Help");
    let sheet = |name: &str| {
        let of_sheet = help.iter().filter(|row| row[0] == name);
        [1, 2].map(|at| Vec::from_iter(of_sheet.clone().map(|row| &*row[at])).join(",")).join("\n")
    };
    folder.write("v.csv", sheet("Visits") + "\nmill-pills,office,,,,5\npharmacy,office,,,,5");
    folder.write("s.csv", sheet("Staff") + "\nbob,office\ncarl,office");
    let filled = folder.run("convert v.csv --staff s.csv --speed 25 --out day.json");
    filled.assert_says(0, &["4 visits, 5 vehicles"]);
    assert!(!filled.stderr.contains("ignoring"), "{}", filled.stderr);
}
