//! Travel matrices from spreadsheets.

use syncroute_model::{Problem, ReadError, Source, read_problem};

use crate::support::{assert_says, options};

const VISITS: &str = "id,place,duration\nwash,mill,30\npills,quay,10\n";
const SQUARE: &str = "minutes,office,mill,quay\noffice,0,1,2\nmill,3,0,4.5\nquay,5,6,0\n";
const TRIPS: &str = "from,to,minutes\noffice,mill,1\noffice,quay,2\nmill,office,3\nmill,quay,4.5\n\
    quay,office,5\nquay,mill,6\n";

fn read(matrix: &str, distances: Option<&str>) -> Result<Problem, ReadError> {
    let options = options(|set| {
        set.depot = Some("office".into());
        (set.matrix, set.distances) = (Some(matrix.into()), distances.map(Vec::from));
    });
    read_problem(VISITS.as_bytes(), &options)
}

#[test]
fn rows_are_origins_in_every_layout() {
    let problem = read(SQUARE, None).unwrap();
    let (mill, quay, office) = (0, 1, 2);
    let times = [(office, mill), (mill, office), (mill, quay), (quay, mill)];
    assert_eq!(times.map(|(from, to)| problem.time(from, to)), [1.0, 3.0, 4.5, 6.0]);
    for matrix in [
        TRIPS,
        "Travel from the office\n\n;Quay;Weir;MILL;Office\nweir;x;;;\nmill;4,5;9;-;3\nOffice;2;9;1;\nquay;;9;6;5",
        "office\tmill\tquay\noffice\t0\t0:01\t0:02\nmill\t0:03\t0\t0:04:30\nquay\t5 min\t6 min",
        "Time (seconds),office,mill,quay\noffice,0,60,120\nmill,180,0,270\nquay,300,360,0",
    ] {
        assert_eq!(read(matrix, None).as_ref(), Ok(&problem), "{matrix}");
    }
}

#[test]
fn distances_come_from_a_second_file_or_a_fourth_column() {
    let problem =
        read(SQUARE, Some(",office,mill,quay\noffice,0,7,7\nmill,7,0,7\nquay,7,7,0")).unwrap();
    assert_eq!((problem.time(0, 1), problem.distance(0, 1)), (4.5, 7.0));
    assert_eq!(read(&TRIPS.replace('\n', ",7\n").replacen(",7", ",km", 1), None), Ok(problem));
}

#[test]
fn a_gap_in_a_matrix_is_named() {
    for (sample, from, to, words) in [
        (
            SQUARE,
            "mill,quay",
            "mill,quai",
            "line 1: there is no column for \"quay\"; is it \"quai\"?",
        ),
        (SQUARE, "quay,5,6,0", "", "there is no row for \"quay\""),
        (SQUARE, "quay,5", "mill,5", "line 4: \"mill\" has a row on line 3"),
        (SQUARE, "3,0", ",0", "line 3: to \"office\": the cell is empty"),
        (SQUARE, "4.5", "4,5", "line 3: the row has 4 values for 3 places"),
        (SQUARE, "4.5", "-4", "line 3: to \"quay\": -4 is negative"),
        (SQUARE, SQUARE, "0,1,2\n3,0,4\n5,6,0", "no row names the places"),
        (TRIPS, "quay,mill,6", "", "there is no row from \"quay\" to \"mill\""),
        (
            TRIPS,
            "quay,mill,6",
            "quay,mill,6\nquay,mill,7",
            "line 8: minutes: an earlier row gives 6",
        ),
    ] {
        let error = read(&sample.replace(from, to), None).unwrap_err();
        assert_says(&error.to_string(), &[words]);
        assert!(error.faults.iter().all(|fault| fault.source == Source::Matrix));
    }
}
