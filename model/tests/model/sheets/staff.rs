//! Shifts, breaks and ways to travel in the staff sheet.

use syncroute_model::{ReadError, Reading, Travel, read_problem_with_notes};

use super::rules::read;
use crate::exports::assert_refused;
use crate::spreadsheets::{VISITS, with_staff};
use crate::support::assert_says;

fn with(titles: &str, cells: &str) -> Result<Reading, ReadError> {
    read("id,place,duration\na,p,10", &format!("id,start,{titles}\nann,o,{cells}"))
}

/// Each one's length, and its first and last start in hours.
fn breaks(reading: Result<Reading, ReadError>) -> Vec<[f64; 3]> {
    let breaks = reading.unwrap().problem.vehicles[0].breaks.clone();
    breaks.iter().map(|it| [it.duration, it.window.open / 60.0, it.window.close / 60.0]).collect()
}

#[test]
fn a_break_is_read_however_it_is_stated() {
    for (titles, cells, expected) in [
        ("break", "12:00-12:30", &[[30.0, 12.0, 12.0]][..]),
        (
            "Breaks",
            "15 at 10:00; 1 h between 12:00 and 13:00",
            &[[15.0, 10.0, 10.0], [60.0, 12.0, 13.0]],
        ),
        ("BreakMinutes", "60", &[[60.0, 10.5, 13.5]]),
        ("break", "no", &[]),
        ("break", "20\u{a0}min\u{a0}AT 9:00", &[[20.0, 9.0, 9.0]]),
        ("break,break window", "0,12:00-13:00", &[]),
        ("break,break window", "0:30,12:00-13:00", &[[30.0, 12.0, 13.0]]),
        ("break,break earliest,break latest", "30,12:00,13:00", &[[30.0, 12.0, 13.0]]),
        ("Break start,Break end", "12:00,13:00", &[[60.0, 12.0, 12.0]]),
        ("break,break from,break to", "30,12:00,14:00", &[[30.0, 12.0, 13.5]]),
    ] {
        assert_eq!(
            breaks(with(&format!("shift,{titles}"), &format!("8:00-17:00,{cells}"))),
            expected
        );
    }
    assert_eq!(breaks(with("shift,break", "22:00-6:00,30 at 2:00")), [[30.0, 26.0, 26.0]]);
    assert_eq!(breaks(with("shift", "20:00-23:00; 1:00-5:00")), [[120.0, 23.0, 23.0]]);
    assert_eq!(breaks(with("shift,shift 2", "16:00-20:00,7:00-11:00")), [[300.0, 11.0, 11.0]]);
}

#[test]
fn titles_may_stand_in_two_rows() {
    let staff = "id,base,Shift,,Lunch,\n,,From,To,From,To\nann,o,8:00,17:00,12:00,12:30";
    let reading = read("id,place,duration\na,p,10", staff);
    assert_eq!(reading.clone().unwrap().problem.vehicles[0].shift.close, 1020.0);
    assert_eq!(breaks(reading), [[30.0, 12.0, 12.0]]);
}

#[test]
fn hours_that_are_unclear_are_refused() {
    for (titles, cells, words) in [
        ("shift,break", "8:00-17:00,12:00", "not a break of up to four hours"),
        ("shift,break", "8:00-17:00,1", "1 may be hours or minutes"),
        ("shift,break", "8:00-17:00,15; 15", "each needs its times"),
        ("shift,break", "8:00-11:00,30 at 12:00", "outside the shift"),
        ("shift,break start", "8:00-17:00,12:00", "needs one length"),
        ("break", "30", "no middle"),
        ("max duration", "8", "write 8 h or 8 min"),
        ("overtime", "2", "write 2 h or 2 min"),
        ("open end", "home", "not yes or no"),
    ] {
        assert_refused(with(titles, cells), &["line 2", words]);
    }
    assert_refused(with("max hours", "8\nTotal:,o,8"), &["line 3", "a total"]);
    assert_refused(with("speed", "5"), &["speed needs latitudes"]);
}

#[test]
fn a_profile_travels_at_its_speed_or_by_its_table() {
    let staff = "id,start,ModeOfTransport,speed\n\
        a,Mill Lane,Car,\nb,Mill Lane,bike,\nc,Mill Lane,,5\nd,Mill Lane,bus,";
    let mut options = with_staff(staff);
    options
        .profiles
        .push(("Bus".into(), "from,to,minutes\nMill Lane,Café Row,7\nCafé Row,Mill Lane,8".into()));
    let Reading { problem, notes, .. } =
        read_problem_with_notes(VISITS.as_bytes(), &options).unwrap();
    let profiles = Vec::from_iter(problem.vehicles.iter().map(|it| it.profile));
    for (&profile, speed) in profiles.iter().zip([30.0, 12.0, 5.0]) {
        assert_eq!(problem.travel_by(profile), &Travel::GreatCircle { speed });
    }
    let by_bus = (problem.time_by(profiles[3], 0, 1), problem.distance_by(profiles[3], 0, 1));
    assert_eq!((profiles[0], by_bus), (None, (8.0, problem.distance(0, 1))));
    assert_says(&notes[0].cause, &["\"bike\" travel at 12 km/h"]);
    options.profiles[0].0 = "tram".into();
    assert_refused(
        read_problem_with_notes(VISITS.as_bytes(), &options),
        &["no carer has the profile"],
    );
}
