//! The bounds in Appendix B of S. Afifi's thesis (2014).

use syncroute_bounds::Goal;
use syncroute_model::{Problem, ReadOptions, Stop, read_problem};

use crate::{by_method, cheap, data, dear};

struct Row {
    name: String,
    customers: usize,
    cells: Vec<(String, usize)>,
}

fn rows() -> Vec<Row> {
    let table = std::fs::read_to_string(data().join("thesis-bounds.csv")).unwrap();
    let mut lines = table.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let titles = lines.next().unwrap();
    let row = |line: Vec<&str>| Row {
        name: line[0].into(),
        customers: line[1].parse().unwrap(),
        cells: (2..line.len()).map(|at| (titles[at].into(), line[at].parse().unwrap())).collect(),
    };
    lines.map(row).collect()
}

impl Row {
    fn get(&self, column: &str) -> usize {
        self.cells.iter().find(|cell| cell.0 == column).unwrap().1
    }

    fn problem(&self) -> Problem {
        let folder = if self.customers <= 100 {
            "solomon".into()
        } else {
            format!("homberger/{}", self.customers)
        };
        let bytes = std::fs::read(data().join(folder).join(format!("{}.txt", self.name))).unwrap();
        let mut options = ReadOptions::default();
        options.customers = Some(self.customers);
        read_problem(&bytes, &options).unwrap()
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn cheap_bounds_reach_their_columns() {
    let rows = rows();
    assert_eq!(rows.len(), 468);
    let mut faults = Vec::new();
    for row in rows {
        let bounds = cheap(&row.problem());
        for method in ["capacity", "clique", "er"] {
            let (found, column) = (by_method(&bounds, method).vehicles, row.get(method));
            if found < column || found > row.get("best_ub") {
                faults
                    .push(format!("{}/{} {method}: {found} for {column}", row.name, row.customers));
            }
        }
    }
    assert_eq!(faults, Vec::<String>::new());
}

#[test]
#[ignore = "needs ../shared/data"]
fn conflicts_reach_their_column() {
    let gains: Vec<_> =
        rows().into_iter().filter(|row| row.get("erbppc") > row.get("er")).collect();
    assert_eq!(gains.len(), 2);
    for row in gains {
        let found =
            dear(&row.problem(), "erbppc", Goal::new(row.get("er"), None), &Stop::default());
        assert_eq!(found.map(|bound| bound.vehicles), Some(row.get("erbppc")), "{}", row.name);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn subsets_prove_every_fleet_at_25_customers() {
    for row in rows().iter().filter(|row| row.customers == 25) {
        let goal = Goal::new(row.get("er"), None);
        let found = dear(&row.problem(), "subsets", goal, &Stop::default());
        assert_eq!(
            found.map_or(goal.known, |bound| bound.vehicles),
            row.get("best_ub"),
            "{}",
            row.name
        );
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn subsets_reach_their_column_where_they_must_be_large() {
    for (name, customers) in [("RC205", 100), ("C1_4_5", 400)] {
        let row =
            rows().into_iter().find(|row| row.name == name && row.customers == customers).unwrap();
        let goal = Goal::new(row.get("er"), Some(row.get("subsets")));
        let found = dear(&row.problem(), "subsets", goal, &Stop::default());
        assert_eq!(found.map(|bound| bound.vehicles), Some(row.get("subsets")), "{name}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_lp_proves_fleets_that_the_thesis_leaves_open() {
    let open = [("R109", 100), ("RC106", 100), ("C1_2_6", 200), ("C1_4_7", 400)];
    for (name, customers) in open {
        let row =
            rows().into_iter().find(|row| row.name == name && row.customers == customers).unwrap();
        let goal = Goal::new(row.get("best_lb"), Some(row.get("best_ub")));
        let found = dear(&row.problem(), "lp", goal, &Stop::default());
        assert_eq!(found.map(|bound| bound.vehicles), Some(row.get("best_ub")), "{name}");
    }
}
