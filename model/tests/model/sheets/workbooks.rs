//! Problems and plans from workbooks.

use syncroute_model::{
    ReadError, ReadOptions, Reading, read_plan, read_problem, read_problem_with_notes,
};

use super::archives::{archive, ods, xlsx};
use crate::exports::assert_refused;
use crate::spreadsheets::{STAFF, VISITS, with_staff};
use crate::support::{assert_says, options};

/// One day as LibreOffice saved it, with a title, merged cells, dates, times and formulas.
const SAVED: [&[u8]; 3] =
    [include_bytes!("rota.xlsx"), include_bytes!("rota.xls"), include_bytes!("rota.ods")];
const ONE: &str = "id,x,y,duration\na,3,4,10";
const CARER: &str = "id,x,y\nann,0,0";

fn read(book: &[u8], set: impl FnOnce(&mut ReadOptions)) -> Result<Reading, ReadError> {
    read_problem_with_notes(book, &options(set))
}

#[test]
fn each_kind_of_workbook_reads_as_its_csv_does() {
    let plain = read_problem(VISITS.as_bytes(), &with_staff(STAFF)).unwrap();
    for book in SAVED {
        let reading = read(book, |_| {}).unwrap();
        assert_eq!((&reading.problem, &reading.notes[..]), (&plain, &[][..]));
        assert_eq!(read_problem(VISITS.as_bytes(), &with_staff(book)).unwrap(), plain);
        let tuesday = read(book, |set| set.day = Some("Tue".into()));
        assert_refused(tuesday, &["sheet \"VISITS\", row 8: the place \"Mill Lane\" has no"]);
        let wrong = read(book, |set| set.columns = vec!["demand=Skills".parse().unwrap()]);
        assert_refused(wrong, &["sheet \"VISITS\", cell K5: Skills: \"Lifting\" is not a number"]);
    }
}

#[test]
fn a_damaged_workbook_is_refused() {
    for book in SAVED {
        for length in [8, book.len() / 3, book.len() * 2 / 3] {
            assert_refused(read(&book[..length], |_| {}), &["cannot be read"]);
        }
    }
    let other = archive(&[("visits.csv".into(), VISITS.into())]);
    assert_refused(read(&other, |_| {}), &["archive or workbook cannot be read"]);
}

#[test]
fn sheets_are_found_by_name_or_else_by_their_titles() {
    let book = xlsx(&[("Notes", "ring Ann"), ("Mon", ONE), ("Carers", CARER)]);
    assert_eq!(read(&book, |_| {}).unwrap().notes[0].cause, "ignoring the sheet \"Notes\"");
    let book = xlsx(&[("Mon", ONE), ("Tue", &ONE.replace("10", "20")), ("Team", CARER)]);
    assert_refused(read(&book, |_| {}), &["each of the sheets \"Mon\", \"Tue\"", "--sheet NAME"]);
    let chosen =
        |name: &str| read(&book, |set| set.sheets = vec![name.into(), "staff=team".into()]);
    assert_eq!(chosen("tue").unwrap().problem.visits[0].duration, 20.0);
    assert_refused(chosen("Wed"), &["no sheet \"Wed\"; the workbook has \"Mon\""]);
    assert_refused(read(ONE.as_bytes(), |set| set.sheets = vec!["Mon".into()]), &["for workbooks"]);
}

#[test]
fn travel_and_weights_have_sheets_of_their_own() {
    let book = |weight: &str| {
        xlsx(&[
            ("Visits", "id,duration,max late\na,10,5"),
            ("Staff", "id,start,profile\nann,o,car\nbob,o,Walk"),
            ("Travel", ",minutes,o,a\n,o,0,4\n,a,5,0"),
            ("Travel walk", "from,to,minutes\no,a,20\na,o,25"),
            ("Settings", &format!("setting,value\nobjective,fleet\n{weight}")),
        ])
    };
    let Reading { problem, notes, .. } = read(&book("lateness weight,0"), |_| {}).unwrap();
    let times = problem.vehicles.iter().map(|it| problem.time_by(it.profile, 0, 1));
    assert_eq!((times.collect(), notes), (vec![5.0, 25.0], vec![]));
    assert_eq!(problem.objective, "fleet".parse().unwrap());
    let problem = read(&book("waiting,0.5"), |_| {}).unwrap().problem;
    assert_eq!(problem.objective, "fleet,distance,waiting=0.5,lateness=2".parse().unwrap());
    assert_refused(read(&book("haste,1"), |_| {}), &["sheet \"Settings\", cell A3", "unknown"]);
}

#[test]
fn a_formula_without_a_value_is_no_empty_cell() {
    let with = |cell: &str| {
        let visits = format!("id,x,y,duration,skills\na,3,4,10,{cell}");
        read(&xlsx(&[("Visits", &visits), ("Staff", CARER)]), |_| {})
    };
    assert_refused(with("<c><f>A1</f><v/></c>"), &["cell E2: skills", "without a value"]);
    assert_refused(with("<c t='e'><f>A1</f><v>#N/A</v></c>"), &["cell E2", "gives #N/A"]);
    assert_says(&with("<c><f>A1</f><v>0</v></c>").unwrap().notes[0].cause, &["every formula"]);
}

#[test]
fn a_workbook_past_the_limits_is_refused_before_it_is_unpacked() {
    let far = xlsx(&[("Visits", "id\n<c r='XFD1048576'><v>1</v></c>")]);
    assert_refused(read(&far, |_| {}), &["cell XFD1048576: too many cells"]);
    assert_refused(read(&ods("a", 6_000, 16_000), |_| {}), &["cell WQJ6000: too many cells"]);
    assert_refused(read(&ods(&"a".repeat(999), 2_000, 2_000), |_| {}), &["too many bytes"]);
    let claiming = |size: u32| {
        let mut book = xlsx(&[("Visits", ONE)]);
        let entry = book.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
        book[entry + 24..][..4].copy_from_slice(&size.to_le_bytes());
        read(&book, |_| {})
    };
    assert_refused(claiming(1 << 30), &["unpacks to more than"]);
    assert_refused(claiming(9), &["cannot be read"]);
}

#[test]
fn a_plan_is_read_from_the_carers_sheets() {
    let problem = read_problem(VISITS.as_bytes(), &with_staff(STAFF)).unwrap();
    let plan = |late: &str| {
        let early = "early\nstart,visit,notes\n8:27,,leave\n14:00,pills\n8:30,bath/2";
        read_plan(&xlsx(&[("Overview", "late"), ("a", early), ("b", late)]), &problem)
    };
    let verdict = plan("late\nstart,visit\n8:30,bath/1\n,tea").unwrap().check(&problem);
    assert!(verdict.is_complete());
    assert_eq!(verdict.starts, [510.0, 510.0, 840.0, 547.5].map(Some));
    for (late, words) in [
        ("late\nstart,visit\nnoon,tea", "sheet \"b\", cell A3: start: \"noon\" is not a time"),
        ("late\nbegin,visit\n9:00,tea", "sheet \"b\", row 1: no row below"),
        ("start,visit\n9:00,tea", "must name the carer"),
    ] {
        assert_says(&plan(late).unwrap_err().to_string(), &[words]);
    }
    assert_says(&read_plan(SAVED[0], &problem).unwrap_err().to_string(), &["no plan"]);
}
