//! The assignment problem, by shortest augmenting paths (the Hungarian method).

use syncroute_model::Stop;

/// Some tenths of a second.
const MOST_STEPS: usize = 40_000_000;

/// No way to give each row a column of its own costs less. `costs` is row by row, with no more rows
/// than `width`, and infinite where a pair is not allowed. On a large table, or if `stop` fires,
/// it may fall short.
pub(super) fn assignment_bound(costs: &[f64], width: usize, stop: &Stop) -> f64 {
    let rows: Vec<_> = costs.chunks_exact(width).collect();
    let mut matching = Matching { duals: vec![0.0; width], owners: vec![None; width], steps: 0 };
    let surcharge = |row: &[f64], duals: &[f64]| {
        row.iter().zip(duals).map(|(cost, dual)| cost - dual).fold(f64::INFINITY, f64::min)
    };
    // Where every column is taken, its dual value may be of either sign, and starts at its least cost.
    if rows.len() == width {
        let least =
            |column: usize| rows.iter().map(|row| row[column]).fold(f64::INFINITY, f64::min);
        matching.duals =
            (0..width).map(least).map(|it| if it.is_finite() { it } else { 0.0 }).collect();
    }
    for row in 0..rows.len() {
        if matching.steps < MOST_STEPS && !stop.fired() {
            matching.add(&rows, row);
        }
    }
    // Any dual values give a bound, so the steps above need not be exact.
    let surcharges = rows.iter().map(|row| surcharge(row, &matching.duals));
    let terms: Vec<_> =
        surcharges.filter(|it| it.is_finite()).chain(matching.duals.clone()).collect();
    let size: f64 = terms.iter().map(|term| term.abs()).sum();
    terms.iter().sum::<f64>() - terms.len() as f64 * f64::EPSILON * size
}

/// By column.
struct Matching {
    /// They only ever fall.
    duals: Vec<f64>,
    owners: Vec<Option<usize>>,
    steps: usize,
}

impl Matching {
    /// Gives `row` a column, moving other rows as cheaply as can be. Does nothing if there is no way.
    fn add(&mut self, rows: &[&[f64]], row: usize) {
        let width = self.duals.len();
        let mut distances: Vec<_> = (0..width).map(|it| rows[row][it] - self.duals[it]).collect();
        let mut reached_from = vec![None; width];
        let (mut open, mut settled): (Vec<_>, _) = ((0..width).collect(), Vec::new());
        let end = loop {
            self.steps += 2 * open.len();
            let rank = |at: &usize| (distances[open[*at]], self.owners[open[*at]].is_some());
            let nearest = (0..open.len()).reduce(|a, b| if rank(&b) < rank(&a) { b } else { a });
            let Some(at) = nearest.filter(|at| rank(at).0.is_finite()) else { return };
            let column = open.swap_remove(at);
            let Some(owner) = self.owners[column] else { break column };
            settled.push(column);
            let base = distances[column] - (rows[owner][column] - self.duals[column]);
            for &other in &open {
                let distance = base + rows[owner][other] - self.duals[other];
                if distance < distances[other] {
                    (distances[other], reached_from[other]) = (distance, Some(column));
                }
            }
        };
        settled.iter().for_each(|&it| self.duals[it] -= (distances[end] - distances[it]).max(0.0));
        let mut column = end;
        while let Some(before) = reached_from[column] {
            (self.owners[column], column) = (self.owners[before], before);
        }
        self.owners[column] = Some(row);
    }
}

#[cfg(test)]
mod tests {
    use syncroute_model::mix_seed;

    use super::*;

    fn by_brute_force(costs: &[f64], width: usize, taken: u32) -> f64 {
        let Some((row, rest)) = costs.split_at_checked(width) else { return 0.0 };
        let free = (0..width).filter(|column| taken >> column & 1 == 0);
        let total = |column: usize| row[column] + by_brute_force(rest, width, taken | 1 << column);
        free.map(total).fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn agrees_with_brute_force() {
        for seed in 0..300 {
            let (rows, width) = (1 + seed % 6, 6);
            let cell = |at| (mix_seed(seed, at) % 20) as f64 - 5.0;
            let cells = (0..rows * width).map(cell);
            let costs: Vec<_> =
                cells.map(|it| if it > 11.0 { f64::INFINITY } else { it }).collect();
            let stop = Stop::default();
            let bound = assignment_bound(&costs, width as usize, &stop);
            stop.cancel();
            assert!(
                assignment_bound(&costs, width as usize, &stop) <= by_brute_force(&costs, 6, 0)
            );
            let best = by_brute_force(&costs, width as usize, 0);
            assert!(bound <= best && (best.is_infinite() || best - bound < 1e-9), "seed {seed}");
        }
    }
}
