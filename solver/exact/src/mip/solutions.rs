//! From tours to the values of columns, and back.

use super::{Leg, Mip, at_most, each};
use crate::teams::{Tour, follow};

impl Mip<'_> {
    fn driven<'b>(&'b self, values: &'b [f64]) -> impl Iterator<Item = &'b Leg> {
        self.legs.iter().zip(values).filter(|(_, value)| **value > 0.5).map(|(leg, _)| leg)
    }

    fn successors(&self, values: &[f64]) -> Vec<Option<usize>> {
        let mut next = vec![None; self.network.visits().len()];
        for leg in self.driven(values) {
            leg.from.inspect(|&from| next[from] = leg.to);
        }
        next
    }

    /// Leaves subtours out.
    pub(super) fn tours(&self, values: &[f64]) -> Vec<Tour> {
        let firsts = self.driven(values).filter(|leg| leg.from.is_none());
        follow(firsts.filter_map(|leg| leg.team.zip(leg.to)), &self.successors(values))
    }

    /// The cycles that no vehicle's start leads to.
    pub(super) fn subtours(&self, values: &[f64]) -> Vec<Vec<usize>> {
        let next = self.successors(values);
        let mut is_seen = vec![false; next.len()];
        self.tours(values).iter().flat_map(|it| &it.visits).for_each(|&it| is_seen[it] = true);
        let cycles = self.network.visits().map(|first| {
            std::iter::successors(Some(first), |&visit| next[visit])
                .take_while(|&visit| !std::mem::replace(&mut is_seen[visit], true))
                .collect::<Vec<_>>()
        });
        cycles.filter(|cycle| cycle.len() > 1).collect()
    }

    /// `None` if the program lacks one of the legs.
    fn legs_of(&self, tours: &[Tour]) -> Option<Vec<usize>> {
        let mut columns = Vec::new();
        for Tour { team, visits } in tours {
            let find = |among: &[usize], from: Option<usize>, to: Option<usize>| {
                among.iter().copied().find(|&column| {
                    let leg = self.legs[column];
                    (leg.from, leg.to) == (from, to) && leg.team.is_none_or(|own| own == *team)
                })
            };
            let mut from = None;
            for &visit in visits {
                columns.push(find(&self.into[visit], from, Some(visit))?);
                from = Some(visit);
            }
            columns.push(find(&self.out_of[from?], from, None)?);
        }
        Some(columns)
    }

    /// Sets the whole columns only. `None` if the program lacks one that the tours need.
    pub(super) fn values(&self, tours: &[Tour]) -> Option<Vec<f64>> {
        let mut values = vec![0.0; self.program.column_count()];
        self.legs_of(tours)?.into_iter().for_each(|column| values[column] = 1.0);
        for tour in tours {
            values[self.routes[tour.team]] += 1.0;
            for &visit in &tour.visits {
                values[self.serves[tour.team][visit]?] = 1.0;
            }
        }
        if let Some(workloads) = &self.workloads {
            let work = |tour: &Tour| tour.visits.iter().map(|&it| workloads.durations[it]).sum();
            values[workloads.heaviest] = tours.iter().map(work).fold(0.0, f64::max);
            if tours.len() == self.network.problem.fleet_size() {
                values[workloads.lightest] = tours.iter().map(work).fold(f64::INFINITY, f64::min);
            }
        }
        Some(values)
    }

    /// No solution has all of these tours.
    pub(super) fn forbid(&mut self, tours: &[Tour]) {
        if let Some(legs) = self.legs_of(tours) {
            self.program.add_row(at_most(legs.len() as f64 - 1.0), each(legs, 1.0));
        }
    }
}
