//! Each text format, saved again as editors and spreadsheets save it.

use syncroute_model::{ReadOptions, read_plan, read_problem};

use crate::benchmarks::{SOLOMON, VRPLIB};
use crate::cordeau::CORDEAU;
use crate::spreadsheets::{STAFF, VISITS, with_staff};
use crate::support::{assert_says, options, read, refusal, verdict};

const SOLOMON_CSV: &str = "CUST NO.,XCOORD.,YCOORD.,DEMAND,READY TIME,DUE DATE,SERVICE TIME
1,0,0,0,5,200,0
2,3,4,10,20,60,9
3,-6,8,15,0,100,9
";

fn saved_again(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        marked.into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\r\n").into(),
        text.replace('\n', "\n \n").into(),
        format!("{}\r\n\u{1a}", text.replace('\n', "\r\n")).into(),
        format!("Exported on Monday at 10:30\n\n{text}").into(),
        format!("```text\n{text}\n```\n").into(),
    ]
}

/// As a spreadsheet saves the words of `text`, with every row as wide as the widest.
fn in_cells(text: &str, separator: &str, mark: &str) -> String {
    let row = |line: &str| {
        let mut cells: Vec<_> = line.split_whitespace().map(String::from).collect();
        if cells.len() > 2 && cells[0].parse::<u8>().is_ok() && cells.len() != 4 {
            cells[1] = format!("\"{}{mark}00\"", cells[1]);
        }
        cells.resize(12, String::new());
        cells.join(separator) + "\n"
    };
    text.lines().map(row).collect()
}

#[test]
fn benchmarks_read_the_same_however_they_are_saved() {
    for sample in [SOLOMON, VRPLIB, CORDEAU] {
        let mut variants = saved_again(sample);
        variants.push(sample.to_lowercase().into());
        let in_sheets = [(",", "."), (",", ","), (";", ","), ("\t", ",")];
        variants
            .extend(in_sheets.map(|(separator, mark)| in_cells(sample, separator, mark).into()));
        for bytes in variants {
            let text = String::from_utf8_lossy(&bytes);
            assert_eq!(read_problem(&bytes, &ReadOptions::default()), Ok(read(sample)), "{text}");
        }
    }
}

#[test]
fn solomon_columns_in_csv_are_found_by_their_titles() {
    let fleet = options(|set| set.capacity = Some(50.0));
    let reversed = |row: &str| row.rsplit(',').collect::<Vec<_>>().join(";") + ";note\n";
    for text in [
        SOLOMON_CSV.into(),
        SOLOMON_CSV.split_once('\n').unwrap().1.replace(',', ".0, "),
        SOLOMON_CSV.lines().map(reversed).collect(),
        format!("sep=;\n{}", SOLOMON_CSV.replace(',', ";").replace("60", "60,000")),
    ] {
        assert_eq!(
            read_problem(text.as_bytes(), &fleet),
            Ok(read(&SOLOMON.replace("trio", ""))),
            "{text}"
        );
    }
    for (from, to, words) in [
        ("20,60", "0.00    2,60", "line 3: ready time: \"0.00    2\" is not a number"),
        ("20,60", ",60", "line 3: ready time: \"\" is not a number"),
        ("20,60", "60", "line 3: the row has 6 cells for 7 titles"),
        ("200", "\"1,200\"", "line 2: \"1,200\" may mean 1200"),
        ("DEMAND", "DEMNAD", "line 1: unknown column \"DEMNAD\"; did you mean \"demand\"?"),
    ] {
        assert_says(&refusal(&SOLOMON_CSV.replace(from, to)), &[words]);
    }
}

#[test]
fn spreadsheets_read_the_same_however_they_are_saved() {
    let expected = read_problem(VISITS.as_bytes(), &with_staff(STAFF)).unwrap();
    let variants = |text: &str| {
        let (titles, rows) = text.split_once('\n').unwrap();
        let mut variants = saved_again(text);
        variants.extend([
            text.replace(',', ";").replace('.', ",").into(),
            text.replace(',', "\t").into(),
            format!("Rota,,\n,,\n{},\n{rows},,,\n", titles.to_uppercase()).into(),
            text.chars().map(|c| c as u8).collect(),
        ]);
        variants
    };
    for (visits, staff) in variants(VISITS).into_iter().zip(variants(STAFF)) {
        let mut options = with_staff(staff);
        options.encoding = "windows-1252".parse().ok();
        assert_eq!(
            read_problem(&visits, &options).as_ref(),
            Ok(&expected),
            "{}",
            String::from_utf8_lossy(&visits)
        );
    }
    let latin: Vec<_> = VISITS.chars().map(|c| c as u8).collect();
    assert_says(
        &read_problem(&latin, &with_staff(STAFF)).unwrap_err().to_string(),
        &["line 2", "--encoding"],
    );
}

#[test]
fn plans_read_the_same_however_they_are_saved() {
    let problem = read(SOLOMON);
    let expected = verdict(&problem, "Route #1: 2\nRoute #2: 1\n");
    for sample in
        ["Route #1: 2\nRoute #2: 1\n", "TOUR_SECTION\n1\n3\n4\n2\n-1\n", "route,visit\n1,2\n2,1\n"]
    {
        let mut variants = saved_again(sample);
        variants.extend([sample.to_lowercase().into(), sample.replace([',', ' '], ";").into()]);
        for bytes in variants {
            let verdict = read_plan(&bytes, &problem).map(|file| file.check(&problem));
            assert_eq!(verdict.as_ref(), Ok(&expected), "{}", String::from_utf8_lossy(&bytes));
        }
    }
}
