//! Rotas as other programs export them: their titles, and columns that may be rules.

use syncroute_model::{
    ColumnChoice, ReadError, ReadOptions, Reading, Source, Window, read_problem_with_notes,
};

use crate::support::{assert_says, options};

const TRIPS: &str = "index,from_id,to_id,travel_time\n0,1,2,4\n1,2,1,5\n";

/// With carers from place 1, and a matrix that also has place 2.
pub(crate) fn read(visits: &str, set: impl FnOnce(&mut ReadOptions)) -> Result<Reading, ReadError> {
    let mut options = options(|it| (it.depot, it.matrix) = (Some("1".into()), Some(TRIPS.into())));
    set(&mut options);
    read_problem_with_notes(visits.as_bytes(), &options)
}

fn with_columns(visits: &str, columns: &str) -> Result<Reading, ReadError> {
    read(visits, |set| set.columns = ColumnChoice::list(columns).unwrap())
}

pub(crate) fn timings(reading: Result<Reading, ReadError>) -> Vec<[f64; 3]> {
    let visits = reading.unwrap().problem.into_parts().visits;
    visits.iter().map(|it| [it.window.open, it.window.close, it.duration]).collect()
}

#[track_caller]
pub(crate) fn assert_refused(reading: Result<Reading, ReadError>, words: &[&str]) {
    assert_says(&reading.unwrap_err().to_string(), words);
}

#[test]
fn titles_are_understood_by_their_words() {
    let visits = "TaskID,VisitAddress,EarliestStartTime,Latest_End_Time,Visit_Mins,requiredStaff\n\
        a,2.0,8:00,9:00,20,2\n";
    let staff =
        "EmployeeID,Available Start,Available End,StartLocation,EndLocation\nb,7:00,15:00,1,2\n";
    let reading = read(visits, |set| set.staff = Some(staff.into())).unwrap();
    let meanings = |source| -> Vec<_> {
        reading.columns.iter().filter(|it| it.source == source).map(|it| it.meaning).collect()
    };
    assert_eq!(
        meanings(Source::Main),
        ["id", "place", "earliest", "latest end", "duration", "people"]
    );
    assert_eq!(meanings(Source::Staff), ["id", "shift start", "shift end", "start", "end"]);
    assert_eq!(reading.problem.vehicles[0].shift, Window::new(420.0, 900.0));
    assert_eq!((reading.problem.time(0, 1), reading.problem.time(1, 0)), (5.0, 4.0));
    assert_eq!(timings(Ok(reading)), [[480.0, 520.0, 20.0]; 2]);
}

#[test]
fn a_column_that_may_be_a_rule_is_read_or_ignored_by_name() {
    for (title, cell) in [
        ("Slot", "9:30"),
        ("Slot", "9-11 AM"),
        ("Besøk", "04.05.2026 09:30"),
        ("Booked", "2026-05-04T09:30:00"),
        ("PlannedCaregiverID", "71"),
        ("Optional", "yes"),
        ("Slots", "8:00-9:00; 14:00-15:00"),
        ("Preferred time", "9:30"),
        ("BreakAfter", "yes"),
        ("Staff hours", "2"),
        ("slackMinutes", "30"),
    ] {
        let visits = format!("id,place,duration,{title}\na,2,10,\nb,2,10,{cell}\n");
        let ignore = format!("ignore={title}");
        assert_refused(with_columns(&visits, ""), &["line 1", &format!("--column {ignore:?}")]);
        let reading = with_columns(&visits, &ignore.to_uppercase()).unwrap();
        assert!(reading.notes.iter().all(|note| note.source != Source::Main), "{title}");
    }
    for harmless in [
        "Notes\na,2,10,ring at 9:30",
        "Urgent\na,2,10,",
        "Price\na,2,10,25",
        "Phone\na,2,10,0123 456-789",
    ] {
        assert!(with_columns(&format!("id,place,duration,{harmless}"), "").is_ok(), "{harmless}");
    }
    let dated = "id,place,duration,DateTime\na,2,10,2026-05-04 09:30";
    assert_refused(with_columns(dated, ""), &["--column \"window=DateTime\""]);
    assert_refused(with_columns("id,place,duration,\na,2,10,9:30", ""), &["column 4 holds times"]);
    let staff =
        |set: &mut ReadOptions| set.staff = Some("id,Rest hours,Staff phone\nb,6,0123".into());
    let error = read("id,place,duration\na,2,10", staff).unwrap_err();
    assert_eq!((error.faults.len(), error.faults[0].source), (1, Source::Staff));
}

#[test]
fn two_guesses_at_one_meaning_are_left_to_the_user() {
    let visits = "id,place,Planned duration,Original duration\na,2,10,20\n";
    assert_refused(with_columns(visits, ""), &["no \"duration\" column"]);
    let chosen = "duration=Original duration\nignore=Planned duration";
    assert_eq!(timings(with_columns(visits, chosen))[0][2], 20.0);
}

#[test]
fn a_mapping_names_columns_in_any_language() {
    let visits = "Wo,Wann,Dauer,Spielraum\n2,9:30,0.5,15\n";
    let mapping = "# Tagesplan\nplace=Wo\n\nvisits.start = wann\nduration (hours)=Dauer\neither side=Spielraum";
    assert_eq!(timings(with_columns(visits, mapping)), [[555.0, 585.0, 30.0]]);
    assert_eq!(with_columns(visits, mapping).unwrap().problem.visits[0].id, "line 2");
    for (more, words) in [
        ("skills=Kann", "has one titled \"Kann\""),
        ("staff.id=Wo", "has one titled \"Wo\""),
        ("colour=Wo", "no meaning \"colour\"; use ignore, or for visits: id,"),
    ] {
        assert_refused(with_columns(visits, &format!("{mapping}\n{more}")), &[words]);
    }
    assert_says(&ColumnChoice::list("place=Wo\nDauer").unwrap_err(), &["line 2", "MEANING=TITLE"]);
}

#[test]
fn a_start_and_an_end_are_an_appointment_unless_they_belie_the_duration() {
    let visits = "place,StartTime,EndTime\n2,7:30,7:50\n2,23:45,0:15\n";
    assert_eq!(timings(with_columns(visits, "")), [[450.0, 450.0, 20.0], [1425.0, 1425.0, 30.0]]);
    assert_refused(
        with_columns(&visits.replace("7:50", ""), ""),
        &["line 2: EndTime: the cell is empty"],
    );
    let wide = "place,Start,End,Length\n2,8:00,10:00,PT30M\n";
    assert_refused(with_columns(wide, ""), &["line 2", "--column \"latest end=End\""]);
    assert_eq!(
        timings(with_columns(wide, "earliest=Start\nlatest end=End")),
        [[480.0, 570.0, 30.0]]
    );
    assert_eq!(timings(with_columns(wide, "earliest=Start\nlatest=End")), [[480.0, 600.0, 30.0]]);
    let tight = with_columns(&wide.replace("10:00", "8:20"), "earliest=Start\nlatest end=End");
    assert_refused(tight, &["30 minutes do not fit after 08:00"]);
}

#[test]
fn a_row_with_neither_an_id_nor_a_place_is_refused() {
    assert_refused(with_columns("window,duration\n8:00,10", ""), &["--column \"place=TITLE\""]);
    assert_refused(with_columns("id,duration\n2,10\n,10", ""), &["line 3: id: the cell is empty"]);
}
