//! The simplex method against HiGHS, on random programs that change as the tree changes them.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use syncroute_lp::{Column, LinearProgram};
use syncroute_model::Stop;

use super::*;

struct Programs {
    simplex: Simplex,
    rows: Vec<RangeInclusive<f64>>,
    columns: Vec<(usize, Column)>,
}

impl Programs {
    fn add_column(&mut self, cost: f64, rows: Vec<usize>) {
        let variable = self.simplex.add_column(cost, rows.iter().copied());
        let counts = rows.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as f64));
        self.columns.push((variable, Column::new(cost, counts.collect())));
    }

    fn add_row(&mut self, random: &mut Random) {
        let (row, least) = (self.rows.len(), random.random_range(0..2_u32));
        let range = least.into()..=(least + random.random_range(0..3)).into();
        let mut counts = vec![0; self.simplex.len()];
        for (variable, column) in &mut self.columns {
            if column.entries.len() > 1 && random.random_bool(0.2) {
                counts[*variable] = 1;
                column.entries.push((row, 1.0));
            }
        }
        self.simplex.add_row(range.clone(), &counts);
        self.rows.push(range);
        self.add_column(100.0, vec![row]);
    }

    fn optimum_by_highs(&self) -> f64 {
        let mut program = LinearProgram::new(self.rows.clone()).unwrap();
        let columns: Vec<_> = self.columns.iter().map(|(_, column)| column.clone()).collect();
        program.add_columns(&columns).unwrap();
        program.solve(&Stop::default()).unwrap().objective
    }
}

#[test]
fn agrees_with_highs_as_columns_rows_and_bans_come() {
    let stop = Stop::default();
    let budget = &mut Budget::new(u64::MAX, &stop);
    for seed in 0..40 {
        let random = &mut Random::seed_from_u64(seed);
        let simplex = Simplex::new([], 1.0);
        let mut both = Programs { simplex, rows: Vec::new(), columns: Vec::new() };
        (0..20).for_each(|_| both.add_row(random));
        for round in 0..8 {
            for _ in 0..30 {
                let mut rows: Vec<_> = (0..4).map(|_| random.random_range(0..20)).collect();
                rows.sort_unstable();
                both.add_column(random.random_range(-3..9).into(), rows);
            }
            assert_eq!(both.simplex.solve(budget), Some(true));
            both.add_row(random);
            both.columns.retain(|(variable, column)| {
                let is_banned = column.cost < 100.0 && random.random_bool(0.1);
                is_banned.then(|| both.simplex.ban(*variable)).is_none()
            });
            let estimate = both.simplex.clone().estimate(1_000, f64::INFINITY, budget).unwrap();
            assert_eq!(both.simplex.solve(budget), Some(true));
            let (ours, theirs) = (both.simplex.objective(), both.optimum_by_highs());
            assert!((ours - theirs).abs() < 1e-6, "seed {seed}, round {round}: {ours}, {theirs}");
            assert!((estimate - theirs).abs() < 1e-3, "seed {seed}, round {round}: {estimate}");
        }
    }
}
