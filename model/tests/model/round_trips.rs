//! Seeded problems, written in each format by this file's own code, read back as they were.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use syncroute_model::generate::Homberger;
use syncroute_model::{
    Diagnosis, Location, Plan, Position, Problem, ProblemParts, Report, Route, Travel, Vehicle,
    Visit, Window, check, read_problem, write_problem, write_schedule,
};

use crate::spreadsheets::with_staff;
use crate::support::{read, verdict};

/// The depot and then each visit: x, y, demand, ready time, due date and service time.
fn nodes(problem: &Problem) -> Vec<[f64; 6]> {
    let node = |location: usize, demand: f64, window: Window, service: f64| {
        let [x, y] = problem.locations[location].point.unwrap();
        [x, y, demand, window.open, window.close, service]
    };
    let fleet = &problem.vehicles[0];
    let visits =
        problem.visits.iter().map(|it| node(it.location, it.demand, it.window, it.duration));
    [node(fleet.start, 0.0, fleet.shift, 0.0)].into_iter().chain(visits).collect()
}

fn benchmark_files(nodes: &[[f64; 6]], count: usize, capacity: f64) -> [String; 4] {
    let rows = |first: usize, row: &dyn Fn([f64; 6]) -> String| -> String {
        nodes
            .iter()
            .zip(first..)
            .map(|(&node, number)| format!("{number} {}\n", row(node)))
            .collect()
    };
    let solomon = rows(0, &|node| node.map(|value| value.to_string()).join(" "));
    let solomon = format!("NUMBER CAPACITY\n{count} {capacity}\n{solomon}");
    let cordeau = rows(0, &|[x, y, demand, open, close, service]| {
        format!("{x} {y} {service} {demand} 1 1 1 {open} {close}")
    });
    let vrplib = format!(
        "DIMENSION: {}\nVEHICLES: {count}\nCAPACITY: {capacity}\nNODE_COORD_SECTION\n{}\
         DEMAND_SECTION\n{}TIME_WINDOW_SECTION\n{}SERVICE_TIME_SECTION\n{}EOF",
        nodes.len(),
        rows(1, &|node| format!("{} {}", node[0], node[1])),
        rows(1, &|node| node[2].to_string()),
        rows(1, &|node| format!("{} {}", node[3], node[4])),
        rows(1, &|node| node[5].to_string()),
    );
    let continental = solomon.replace(' ', ";").replace('.', ",");
    [
        solomon,
        continental,
        vrplib,
        format!("4 {count} {} 1\n0 {capacity}\n{cordeau}", nodes.len() - 1),
    ]
}

#[test]
fn benchmarks_survive_each_layout() {
    for seed in 0..100 {
        let mut settings = Homberger::default();
        settings.customers = 2 + seed as usize % 20;
        let problem = settings.generate(seed).unwrap().problem;
        let nodes: Vec<_> =
            nodes(&problem).iter().map(|node| node.map(|value| value.min(1e6) / 8.0)).collect();
        let (count, capacity) = (problem.vehicles[0].count, problem.vehicles[0].capacity);
        for text in benchmark_files(&nodes, count, capacity) {
            let reread = read(&text);
            assert_eq!(self::nodes(&reread), nodes, "{text}");
            assert_eq!((reread.fleet_size(), reread.vehicles[0].capacity), (count, capacity));
        }
    }
}

fn day(random: &mut Random) -> Problem {
    const NAMES: [&str; 6] = ["Zoë", "a, b", "say \"hi\"", "x;y", "two\nlines", "=A1"];
    let window = |random: &mut Random| {
        let open = f64::from(random.random_range(0..1_000));
        Window::new(open, open + f64::from(random.random_range(1..440)))
    };
    let mut parts = ProblemParts::default();
    let visits = random.random_range(1..8);
    for index in 0..visits + 2 {
        let name = format!("{} {index}", NAMES.choose(random).unwrap());
        let position =
            Position::new(random.random_range(-0.1..0.1), random.random_range(-0.1..0.1));
        parts.locations.push(Location::at(&name, position));
        let skills =
            ["hoist", "wound care"][..random.random_range(0..=2)].iter().map(|&it| it.into());
        if index < visits {
            let mut visit = Visit::new(name, index);
            visit.duration = f64::from(random.random_range(1..400)) / 4.0;
            (visit.skills, visit.window) = (skills.collect(), window(random));
            parts.visits.push(visit);
        } else {
            let mut carer = Vehicle::new(name, index);
            (carer.skills, carer.shift) = (skills.collect(), window(random));
            parts.vehicles.push(carer);
        }
    }
    (parts.travel, parts.clock) = (Travel::GreatCircle { speed: 30.0 }, true);
    Problem::new(parts).unwrap()
}

/// A sheet of ids, places, windows, skills and any durations, in a style drawn from `random`.
fn sheet<'a>(
    problem: &Problem,
    titles: &str,
    rows: impl Iterator<Item = (&'a String, usize, Window, &'a Vec<String>, f64)>,
    random: &mut Random,
) -> Vec<u8> {
    let (separator, mark) = *[(b',', "."), (b';', ","), (b'\t', ".")].choose(random).unwrap();
    let style = random.random_range(0..3);
    let time = |minutes: f64| match (style, minutes as u32 / 60, minutes as u32 % 60) {
        (0, hour, minute) => format!("{hour}:{minute:02}"),
        (1, hour, minute) => format!("{hour:02}:{minute:02}:00"),
        (_, hour, minute) => {
            format!("{}:{minute:02} {}", (hour + 11) % 12 + 1, if hour < 12 { "AM" } else { "PM" })
        }
    };
    let number = |value: f64| value.to_string().replace('.', mark);
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    writer.write_record(titles.split(' ')).unwrap();
    for (id, location, window, skills, duration) in rows {
        let Location { id: place, position, .. } = &problem.locations[location];
        let Position { latitude, longitude, .. } = position.unwrap();
        let cells = [
            id.clone(),
            place.clone(),
            number(latitude),
            number(longitude),
            time(window.open),
            time(window.close),
            skills.join(", "),
            number(duration),
        ];
        writer.write_record(cells).unwrap();
    }
    writer.into_inner().unwrap()
}

#[test]
fn days_survive_spreadsheets_the_native_format_and_schedules() {
    let mut feasible = 0;
    for seed in 0..500 {
        let random = &mut Random::seed_from_u64(seed);
        let problem = day(random);
        let visits = problem
            .visits
            .iter()
            .map(|it| (&it.id, it.location, it.window, &it.skills, it.duration));
        let visits = sheet(&problem, "id place lat lon from to skills duration", visits, random);
        let staff = problem.vehicles.iter().map(|it| (&it.id, it.start, it.shift, &it.skills, 1.0));
        let staff = sheet(&problem, "id start lat lon from to skills count", staff, random);
        assert_eq!(read_problem(&visits, &with_staff(staff)).as_ref(), Ok(&problem), "seed {seed}");
        assert_eq!(read(&write_problem(&problem)), problem, "seed {seed}");

        let route = Route { vehicle: 0, visits: (0..problem.visits.len()).collect() };
        let priced = check(&problem, &Plan::new([route]));
        let report = Report::new(&problem, &priced, &Diagnosis::default());
        let reread = verdict(&problem, &write_schedule(&problem, &report));
        assert_eq!((&reread.plan, &reread.starts), (&priced.plan, &priced.starts), "seed {seed}");
        feasible += usize::from(reread.is_feasible());
    }
    assert!(feasible > 0);
}
