//! Cuts: rows that every plan keeps, so that their dual values may join a bound.

use syncroute_model::Problem;

use crate::Cut;
use crate::ticks::{ENDLESS, Network};

/// What subset rows add to a route's reduced cost. Each is one bit of a word.
pub(crate) struct Tolls {
    tolls: Vec<i64>,
    /// By visit: the rows that count it, and those that are not forgotten there.
    visits: Vec<[u128; 2]>,
}

impl Tolls {
    pub(crate) fn none(visits: usize) -> Self {
        Self { tolls: Vec::new(), visits: vec![[0; 2]; visits] }
    }

    pub(crate) fn of(&self, mut rows: u128) -> i64 {
        let mut toll = 0;
        while rows != 0 {
            (toll, rows) = (toll + self.tolls[rows.trailing_zeros() as usize], rows & (rows - 1));
        }
        toll
    }

    /// The toll for going on to `visit`, and the rows in which the route is then odd.
    pub(crate) fn enter(&self, odd: u128, visit: usize) -> (i64, u128) {
        let [counting, remembered] = self.visits[visit];
        (self.of(odd & remembered & counting), odd & remembered ^ counting)
    }
}

/// Takes the cuts' dual values off `costs`, whose last row is the depot's. Returns the tolls, and
/// what the cuts add to the bound.
pub(crate) fn apply(
    (problem, network): (&Problem, &Network),
    cuts: &[Cut],
    scale: f64,
    costs: &mut [Vec<i64>],
) -> Result<(Tolls, i128), String> {
    let count = problem.visits.len();
    let (mut tolls, mut total, mut paid) = (Tolls::none(count), 0, vec![0; count + 1]);
    for cut in cuts {
        let (visits, dual) = (cut.visits(), (cut.dual() * scale) as i64);
        if cut.dual() < 0.0
            || !visits.is_sorted_by(|a, b| a < b)
            || visits.iter().any(|&it| it >= count)
        {
            return Err(
                "a cut has a negative dual value, or its visits are not visits in rising order"
                    .into(),
            );
        }
        match cut {
            Cut::Capacity { .. } => {
                // A route enters the set once for each of its visits there, less once for each leg within.
                for &from in visits {
                    paid[from] += dual;
                    visits.iter().for_each(|&to| costs[from][to] += dual);
                }
                let required = visits.iter().filter(|&&it| problem.visits[it].prize.is_none());
                let load = required.map(|&it| network.demands[it] as u128).reduce(|a, b| a + b);
                let room = if network.room == ENDLESS { u128::MAX } else { network.room as u128 };
                total += i128::from(dual)
                    * load.map_or(0, |load| load.div_ceil(room).clamp(1, count as u128)) as i128;
            }
            Cut::SubsetRow { memory, .. } => {
                let row = 1_u128.checked_shl(tolls.tolls.len() as u32);
                let row = row.filter(|_| memory.iter().all(|&it| it < count));
                let row =
                    row.ok_or("it has over 128 subset rows, or one remembers what is no visit")?;
                visits.iter().for_each(|&visit| tolls.visits[visit][0] |= row);
                memory.iter().for_each(|&visit| tolls.visits[visit][1] |= row);
                tolls.tolls.push(dual);
                total -= i128::from(dual);
            }
        }
    }
    for row in costs {
        row.iter_mut().zip(&paid).for_each(|(cost, paid)| *cost -= paid);
    }
    Ok((tolls, total))
}
