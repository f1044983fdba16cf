//! Dates, sheets of a week, and nights.

use syncroute_model::{ReadError, Reading, Window};

use crate::exports::{assert_refused, read, timings};
use crate::support::assert_says;

fn day(rows: &str, staff: Option<&str>, day: Option<&str>) -> Result<Reading, ReadError> {
    read(&format!("window,day,place,duration\n{}", rows.replace('\n', ",2,10\n")), |set| {
        (set.staff, set.day) = (staff.map(Vec::from), day.map(String::from));
    })
}

fn opens(reading: Result<Reading, ReadError>) -> Vec<f64> {
    timings(reading).iter().map(|timing| timing[0]).collect()
}

fn notes(reading: Result<Reading, ReadError>) -> String {
    reading.unwrap().notes.iter().map(ToString::to_string).collect()
}

#[test]
fn dated_times_count_from_the_first_midnight() {
    let rows = "2026-06-01 01:00 to 01:30,\n2026-05-31T22:30:00+02:00/2026-05-31T23:00:00+02:00,\n";
    assert_eq!(timings(day(rows, None, None)), [[1500.0, 1530.0, 10.0], [1350.0, 1380.0, 10.0]]);
    for (row, words) in [
        ("2026-06-01T22:30", "a day or more after another"),
        ("2026-05-31T23:00:00Z", "line 4: window: its offset from UTC"),
        ("2026-05-31 23:00-23:30", "a range as 2026-05-04 08:30 to 09:30"),
        ("2026-05-31", "not one date and time"),
        ("31/05/2026 23:00", "year first"),
    ] {
        assert_refused(day(&format!("{rows}{row},\n"), None, None), &[words]);
    }
    assert_says(&notes(day("2026-05-31T08:00:00Z,\n", None, None)), &["UTC"]);
    let staff = "id,from,to\na,2026-05-30 22:00,2026-05-31 06:00";
    assert_refused(day(rows, Some(staff), None), &["before the day that is planned"]);
}

#[test]
fn one_day_is_chosen_from_a_week() {
    let named = "8:00,Mon\n9:00,Tuesday\n10:00,Sun-Tue\n11:00,\n12:00,Wed/Fri\n";
    assert_refused(day(named, None, None), &["line 3: day: \"Tuesday\" follows \"Mon\"", "--day"]);
    for tuesday in ["tue", "2026-05-05"] {
        assert_eq!(opens(day(named, None, Some(tuesday))), [540.0, 600.0, 660.0]);
        let dated = "2026-05-04 08:00,\n2026-05-05 09:00,\n";
        assert_eq!(opens(day(dated, None, Some(tuesday))), [540.0]);
    }
    assert_refused(day(named, None, Some("Thu")), &["no row is for --day \"Thu\""]);
    assert_refused(day("8:00,\n", None, Some("Mon")), &["--column day=TITLE"]);
    assert_refused(
        day("8:00,2026-05-04\n8:00,2026-05-11\n", None, Some("Mon")),
        &["one day at a time"],
    );
    let staff = "id,day,shift\na,Mon,7:00-15:00\na,Tue,8:00-12:00\nb,Wed,8:00-12:00";
    let vehicles = day(named, Some(staff), Some("Tue")).unwrap().problem.into_parts().vehicles;
    assert_eq!(vehicles.iter().map(|it| it.shift).collect::<Vec<_>>(), [Window::new(480.0, 720.0)]);
}

#[test]
fn a_night_shift_takes_the_visits_after_midnight() {
    let rows = "22:30,\n23:45-0:15,\n1:00,\n5:30,\n7:00,\n";
    for staff in ["id,shift\nowl,22:00-6:00", "id,from,to\nowl,10 PM,30:00"] {
        assert_eq!(opens(day(rows, Some(staff), None)), [1350.0, 1425.0, 1500.0, 1770.0, 420.0]);
        assert_says(
            &notes(day(rows, Some(staff), None)),
            &["\"line 4\" (and 1 more)", "after midnight"],
        );
    }
    let both = Some("id,shift\nowl,22:00-6:00\nlark,5:00-13:00");
    assert_eq!(opens(day(rows, both, None))[2..4], [1500.0, 330.0]);
    assert_says(&notes(day(rows, both, None)), &["\"line 5\" is planned on the first morning"]);
    assert_refused(day(rows, Some("id,shift\nclerk,9:00-5:00"), None), &["add PM"]);
    let dated = "2026-05-04 01:00,\n2026-05-05 01:00,\n";
    assert_eq!(opens(day(dated, both, Some("Mon"))), [60.0]);
    assert_says(&notes(day(dated, both, Some("Mon"))), &["--day leaves out"]);
}
