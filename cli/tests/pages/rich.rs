//! The built-in table's rows for the sets with further rules.

use std::path::{Path, PathBuf};

use super::published::{Row, checked, data, rows, with};

/// The folder, and then the set's name, the column of its figure, and the credit.
const SETS: [[&str; 4]; 7] = [
    ["li-lim", "Li-Lim", "distance", "SINTEF, 2024"],
    ["mdvrptw", "MDVRPTW", "distance", "PyVRP's collection, 2026"],
    ["sdvrptw", "SDVRPTW", "distance", "PyVRP's collection, 2026"],
    ["pcvrptw", "PCVRPTW", "cost", "PyVRP's collection, 2026"],
    ["hfvrp", "HFVRP", "cost", "PyVRP's collection, 2026"],
    ["cvrp", "X", "distance", "PyVRP's collection, 2026"],
    ["cvrp-large", "Belgium", "distance", "PyVRP's collection, 2026"],
];

fn rows_of(folder: &str) -> Vec<Row> {
    rows(&format!("../rich/{folder}/best-known.csv"))
}

fn problem_file(folder: &str, row: &Row) -> PathBuf {
    let name = &row["instance"];
    data(&match folder {
        "hhcrsp" => {
            let family = row["family"].replace("ital", "Ital");
            format!("../rich/hhcrsp/instances/{family}/{name}.json")
        }
        "li-lim" => format!("../rich/li-lim/{name}.txt"),
        _ => format!("../rich/{folder}/{name}.vrp"),
    })
}

fn deliveries([folder, set, column, source]: [&str; 4], row: &Row) -> Row {
    let name = &row["instance"];
    let class = match folder {
        "li-lim" | "pcvrptw" => name[..=name.find(['1', '2']).unwrap()].to_uppercase(),
        "hfvrp" => name.split_once('-').unwrap().1.into(),
        _ => set.into(),
    };
    let common = with(
        row,
        &[
            ("set", set),
            ("class", &class),
            ("problem", problem_file(folder, row).to_str().unwrap()),
            ("fleet", ""),
            ("vehicles", if folder == "li-lim" { &row["vehicles"] } else { "" }),
            ("best", &row[column]),
            ("source", source),
        ],
    );
    let any_fleet = format!("{}+", row["vehicles"]);
    let whole = [("rounding", "nearest"), ("objective", "distance"), ("fleet", &any_fleet)];
    with(&common, if folder.starts_with("cvrp") { &whole } else { &[] })
}

fn home_care(row: &Row) -> Row {
    let number = row["instance"].strip_prefix("InstanzCPLEX_HCSRP_").unwrap_or_default();
    let is_proved =
        number.starts_with("10_") || ["25_1", "25_2", "25_4", "25_7", "25_8"].contains(&number);
    let (best, published, source) = match number {
        // Published with one decimal.
        "50_9" => (row["cost"].clone(), "531.15", "Kummer et al., 2022"),
        _ => (format!("{:.3}", row["cost"].parse::<f64>().unwrap()), "", "Ceschia et al., 2024"),
    };
    let class = row["family"][..1].to_uppercase() + &row["family"][1..];
    with(
        row,
        &[
            ("set", "HHCRSP"),
            ("class", &class),
            ("problem", problem_file("hhcrsp", row).to_str().unwrap()),
            ("best", &best),
            ("published", published),
            ("proved", if is_proved { "yes" } else { "no" }),
            ("source", source),
        ],
    )
}

pub(super) fn table_rows() -> Vec<Row> {
    let mut table: Vec<_> = rows_of("hhcrsp").iter().map(home_care).collect();
    for set in SETS {
        table.extend(rows_of(set[0]).iter().map(|row| deliveries(set, row)));
    }
    table
}

#[test]
#[ignore = "needs the benchmark data"]
fn each_published_plan_meets_its_own_record() {
    for [folder, ..] in SETS {
        let whole = ["--rounding", "nearest", "--objective", "distance"];
        let options = if folder.starts_with("cvrp") { &whole[..] } else { &[] };
        for row in rows_of(folder) {
            let problem = problem_file(folder, &row);
            let compared =
                &checked(&problem, &problem.with_extension("sol"), options)["best_known"];
            assert_eq!(compared["instance"], row["instance"], "{compared}");
            assert_eq!(compared["gap"]["percent"], 0.0, "{compared}");
            assert_eq!(compared["new_record"], false, "{compared}");
        }
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn each_kept_home_care_plan_beats_its_record() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../bench/plans/hhcrsp");
    let mut unchecked = folder.read_dir().map_or(0, Iterator::count);
    for row in rows_of("hhcrsp") {
        let plan = folder.join(format!("{}.sol", row["instance"]));
        if plan.is_file() {
            let compared = &checked(&problem_file("hhcrsp", &row), &plan, &[])["best_known"];
            assert_eq!(compared["new_record"], true, "{compared}");
            unchecked -= 1;
        }
    }
    assert_eq!(unchecked, 0);
}
