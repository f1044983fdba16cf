//! Visits and staff from spreadsheets, and schedules back.

use syncroute_model::{
    Diagnosis, Objective, Position, Problem, ReadError, ReadOptions, Reading, Report, Source,
    Travel, ViolationKind, Window, read_plan, read_problem_with_notes, write_schedule,
};

use crate::support::{assert_says, kinds, options, refusal, verdict};

pub(crate) const VISITS: &str =
    "id,place,latitude,longitude,window,duration,people,skills,lead skills
bath,Café Row,52.2,0.1,8:30-9:15,37.5,2,Lifting,hoist
pills,Mill Lane,52.21,0.125,13:00-14:00,10,1,,
tea,café  row,,,,20,,,
";

pub(crate) const STAFF: &str = "id,start,latitude,longitude,end,shift,skills
early,office,52.19,0.11,,7:00-15:00,lifting
late,Mill Lane,,,office,8:00-18:00,hoist|lifting
";

pub(crate) fn with_staff(staff: impl Into<Vec<u8>>) -> ReadOptions {
    options(|set| (set.staff, set.speed) = (Some(staff.into()), Some(30.0)))
}

fn read(visits: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    read_problem_with_notes(visits.as_bytes(), options)
}

fn sample() -> Problem {
    read(VISITS, &with_staff(STAFF)).unwrap().problem
}

#[test]
fn rows_become_visits_and_carers() {
    let problem = sample();
    let visits: Vec<_> = (problem.visits.iter())
        .map(|it| (it.id.as_str(), it.location, it.duration, it.window, it.skills.join("+")))
        .collect();
    let morning = Window::new(510.0, 555.0);
    assert_eq!(
        visits,
        [
            ("bath/1", 0, 37.5, morning, "lifting+hoist".into()),
            ("bath/2", 0, 37.5, morning, "lifting".into()),
            ("pills", 1, 10.0, Window::new(780.0, 840.0), String::new()),
            ("tea", 0, 20.0, Window::default(), String::new()),
        ]
    );
    let staff: Vec<_> = problem
        .vehicles
        .iter()
        .map(|it| (it.id.as_str(), it.start, it.end, it.shift, it.skills.len()))
        .collect();
    assert_eq!(
        staff,
        [
            ("early", 2, 2, Window::new(420.0, 900.0), 1),
            ("late", 1, 2, Window::new(480.0, 1080.0), 2)
        ]
    );
    assert_eq!(problem.together, [[0, 1]]);
    assert_eq!(problem.locations[2].position, Some(Position::new(52.19, 0.11)));
    assert_eq!((&problem.travel, problem.clock), (&Travel::GreatCircle { speed: 30.0 }, true));
}

#[test]
fn other_ways_to_write_the_same_day_read_the_same() {
    let apart =
        VISITS.replace("window", "Earliest start,Latest start").replace(",,,,20", ",,,,,20");
    for visits in [
        VISITS
            .replace("8:30-9:15", "08:30:00 \u{2013} 9:15 AM")
            .replace("13:00-14:00", "1 to 2 PM"),
        VISITS
            .replace("37.5", "0:37:30")
            .replace(",10,", ",10 min,")
            .replace("people", "People needed"),
        VISITS
            .replace("duration", "Duration (s)")
            .replace("37.5", "2250")
            .replace(",10,", ",600,")
            .replace(",20,", ",0:20,"),
        apart.replace('-', ","),
        VISITS.replace("café", "cafe\u{301}"),
        apart
            .replace(" start", " (minutes)")
            .replace("8:30-9:15", "510,555")
            .replace("13:00-14:00", "780,840"),
        VISITS.replace("Café Row,52.2", " \"Café Row\" ,\"52,2\"").replace("20,,,", "20"),
    ] {
        assert_eq!(
            read(&visits, &with_staff(STAFF)).map(|it| it.problem),
            Ok(sample()),
            "{visits}"
        );
    }
    let staff = "Name,Base,Lat,Lng,Start,Shift end,End,Skills\n\
        early,office,52.19,0.11,7 AM,3 PM,,Lifting\nlate,MILL LANE,,,8:00,18:00,Office,\"hoist, lifting\"";
    assert_eq!(read(VISITS, &with_staff(staff)).unwrap().problem, sample());
}

#[test]
fn without_staff_the_question_is_how_many_carers() {
    assert_says(&refusal(VISITS), &["--staff", "--depot", "--speed", "--matrix"]);
    let from =
        |depot: &str| options(|set| (set.depot, set.speed) = (Some(depot.into()), Some(30.0)));
    let Reading { problem, notes, .. } = read(VISITS, &from("52.19, -0.11")).unwrap();
    let carer = &problem.vehicles[0];
    assert_eq!((carer.count, carer.skills.len(), problem.objective), (4, 2, Objective::FLEET));
    assert_eq!(problem.locations[carer.start].position, Some(Position::new(52.19, -0.11)));
    assert_says(&notes[0].cause, &["every skill"]);
    assert_eq!(read(VISITS, &from("mill lane")).unwrap().problem.vehicles[0].start, 1);
    assert_says(
        &read(VISITS, &from("Mil Lane")).unwrap_err().to_string(),
        &["--depot", "mean \"Mill Lane\""],
    );
}

#[test]
fn an_unknown_column_is_remarked_on_and_a_misspelt_one_refused() {
    let notes = read(&VISITS.replace("lead skills", "phone"), &with_staff(STAFF)).unwrap().notes;
    assert_eq!(notes[0].to_string(), "line 1: ignoring the column \"phone\"");
    let error = read(&VISITS.replace("duration", "Duraton"), &with_staff(STAFF)).unwrap_err();
    assert_eq!(error.faults.len(), 1);
    assert_says(
        &error.to_string(),
        &["line 1: unknown column \"Duraton\"; did you mean \"duration\"?"],
    );
}

#[test]
fn what_is_unclear_is_refused_with_its_line_and_column() {
    for (from, to, words) in [
        ("8:30-9:15", "8-9", "line 2: window: \"8\" may be hours or minutes"),
        (
            "13:00-14:00",
            "11:00-2:00",
            "line 3: window: it opens at 11:00, after it closes at 02:00",
        ),
        ("37.5", "\"1,250\"", "line 2: duration: \"1,250\" may mean 1250"),
        ("37.5", "37,5", "line 2: the row has 10 cells for 9 titles"),
        ("37.5", "", "line 2: duration: the cell is empty"),
        (",2,", ",0,", "line 2: people: a visit needs at least 1"),
        ("52.21", "152.21", "line 3: latitude: 152.21 is not between"),
        (",0.125", ",", "line 3: latitude: there is no longitude"),
        ("row,,", "row,52.3,0.1", "line 4: place: \"café  row\" has other coordinates on line 2"),
        (
            "café  row",
            "Cafe Row",
            "line 4: the place \"Cafe Row\" has no latitude and longitude; did",
        ),
        ("tea", "pills", "line 4: id: \"pills\" is used on line 3"),
        ("tea", "bath/2", "line 4: id: \"bath/2\" is used on line 2"),
        ("pills", "\"pills", "line 3: a quote opens here"),
        ("window", "time", "line 1: the column \"time\" is not clear"),
        ("window", "date", "line 3: date: \"13:00-14:00\" follows"),
        ("people", "Length", "line 1: the columns \"duration\" and \"Length\" mean the same"),
    ] {
        assert_says(
            &read(&VISITS.replace(from, to), &with_staff(STAFF)).unwrap_err().to_string(),
            &[words],
        );
    }
}

#[test]
fn working_hours_with_a_point_are_not_taken_for_decimals() {
    let shift = |cell: &str| {
        let staff = STAFF.replace("shift", "Working hours").replace("7:00-15:00", cell);
        read(VISITS, &with_staff(staff)).map(|it| it.problem.vehicles[0].shift)
    };
    assert_eq!(shift("7.5-15.00"), Ok(Window::new(450.0, 900.0)));
    assert_says(&shift("7.30-15.00").unwrap_err().to_string(), &["line 2", "may be 7:30"]);
}

#[test]
fn a_likely_misreading_is_remarked_on() {
    let notes = |visits: &str| {
        let notes = read(visits, &with_staff(STAFF)).unwrap().notes;
        notes.iter().map(ToString::to_string).collect::<String>()
    };
    assert_eq!(notes(VISITS), "");
    assert_says(&notes(&VISITS.replace(",10,1,", ",10,5,1,")), &["line 3", "needs quotes"]);
    let hours = VISITS.replace("37.5", "0.5").replace(",10,", ",1,").replace(",20,", ",1.5,");
    assert_says(&notes(&hours), &["duration (hours)"]);
    assert_eq!(notes(&hours.replace("duration", "minutes")), "");
}

#[test]
fn the_faults_of_both_sheets_come_at_once() {
    let visits = VISITS.replace("9:15", "9:75").replace(",2,", ",two,").replace(",20,", ",-20,");
    let error = read(&visits, &with_staff(STAFF.replace("8:00-18:00", "8:00"))).unwrap_err();
    let places: Vec<_> = error
        .faults
        .iter()
        .map(|it| (it.source, it.line.unwrap(), it.path.as_deref().unwrap()))
        .collect();
    let main = Source::Main;
    assert_eq!(
        places,
        [
            (main, 2, "window"),
            (main, 2, "people"),
            (main, 4, "duration"),
            (Source::Staff, 3, "shift")
        ]
    );
}

#[test]
fn a_schedule_is_in_clock_times_and_can_be_edited_and_checked() {
    let problem = sample();
    let priced = verdict(&problem, "Route 1 (early): bath/2 pills\nRoute 2 (late): bath/1 tea");
    let text = write_schedule(&problem, &Report::new(&problem, &priced, &Diagnosis::default()));
    let tea = "2,\"late\",\"tea\",\"Café Row\",\"09:08\",\"09:28\",0,0,";
    assert_says(&text, &[tea, "\"08:30\",\"09:08\",2.6,0,\"late (route 2)\""]);
    assert!(priced.is_complete());
    assert_eq!(verdict(&problem, &text), priced);
    let mut sorted: Vec<_> = text.lines().collect();
    sorted[1..].reverse();
    assert_eq!(verdict(&problem, &sorted.join("\n")).starts, priced.starts);
    let edited = |from: &str, to: &str| verdict(&problem, &text.replace(from, to));
    assert!(edited("\"09:08\",\"09:28\"", "10:00 AM,").is_complete());
    assert_eq!(kinds(&edited("\"09:08\",\"09:28\"", "9:06,")), [ViolationKind::Travel]);
    assert_eq!(kinds(&edited("\"13:00\"", "14:01")), [ViolationKind::Window]);
    let misspelt = read_plan(text.replace("start", "strat").as_bytes(), &problem);
    assert_says(&misspelt.unwrap_err().to_string(), &["did you mean \"start\""]);
    let handed_over = edited("\"early\",\"pills\"", "late,pills");
    assert_eq!((handed_over.is_complete(), handed_over.plan.routes[1].visits.len()), (true, 3));
}
