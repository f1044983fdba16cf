//! Guided labelling and fixing, against a list of every route.

use syncroute_model::generate::HomeCare;
use syncroute_model::{Stop, mix_seed};

use super::*;
use crate::bits::BitSet;
use crate::partition::cuts::Cut;
use crate::partition::master::{Master, Snapshot};
use crate::partition::rows::Row;

const SEEDS: u64 = 30;

fn layout(seed: u64) -> Layout {
    let mut settings = HomeCare::default();
    (settings.visits, settings.together_share, settings.window_share) = (9, 0.25, 0.7);
    let problem = settings.generate(seed).unwrap().problem;
    Layout::new(&problem, &Stop::default()).ok().unwrap()
}

/// Its duals are random: gains on the stops, and tolls on a few cuts.
fn random_master(layout: &Layout, seed: u64) -> Master<'_> {
    let (stops, draw) = (layout.len(), |stream: usize| mix_seed(seed, stream as u64));
    let cut = |first: usize| {
        let kinds = Vec::from_iter((first == 0).then_some(0));
        let remembered = (0..stops).filter(|stop| draw(100 + first) >> stop & 1 == 1);
        let memory = BitSet::new(stops, remembered.chain(first..first + 3));
        Row::Cut(std::rc::Rc::new(Cut { kinds, stops: (first..first + 3).collect(), memory }))
    };
    let snapshot = Snapshot::new((0..4).map(cut).collect(), Vec::new(), 1.0);
    let mut master = Master::restore(layout, &snapshot);
    for (row, dual) in master.simplex.duals.iter_mut().enumerate() {
        *dual = if row < stops { (draw(row) % 40) as f64 } else { -((draw(row) % 20) as f64) };
    }
    master
}

/// Every route of the kind that repeats nothing, with its reduced cost.
fn routes(layout: &Layout, master: &Master, kind: usize) -> Vec<(Column, f64)> {
    let (domain, depot, duals) = (Domain::new(layout), layout.len(), &master.simplex.duals);
    let (mut open, mut routes) = (vec![Vec::<usize>::new()], Vec::new());
    while let Some(head) = open.pop() {
        let onward = domain.next[kind].members(head.last().copied().unwrap_or(depot));
        let bars =
            |&it: &usize, stop: usize| it == stop || layout.partners[it].contains(&(stop as u32));
        for stop in onward.filter(|&stop| stop != depot && !head.iter().any(|it| bars(it, stop))) {
            let stops = [&head[..], &[stop]].concat();
            let column = Column::new(layout, kind, stops.iter().map(|&it| it as u32).collect());
            if domain.allows(layout, &column) {
                let rows = master.rows.iter().zip(&duals[depot..]);
                let tolls: f64 =
                    rows.map(|(row, dual)| dual * row.count(&column, depot) as f64).sum();
                let cost = column.cost - tolls - stops.iter().map(|&it| duals[it]).sum::<f64>();
                routes.push((column, cost));
                open.push(stops);
            }
        }
    }
    routes
}

/// It repeats no stop, and is guided from this share of the day on.
fn guided_pricer(layout: &Layout, share: f64) -> Pricer<'_> {
    let ([dawn, dusk], mut pricer) = (layout.day(), Pricer::new(layout, layout.len()));
    pricer.memory.add_lists(&vec![(0..layout.len() as u32).collect(); layout.len()]);
    pricer.labelling = Labelling::new([dawn + share * (dusk - dawn); 2]);
    pricer
}

#[test]
fn guided_labelling_finds_the_cheapest_route_wherever_noon_is() {
    let (stop, mut gainful) = (Stop::default(), 0);
    for seed in 0..SEEDS {
        let layout = layout(seed);
        let (domain, master) = (Domain::new(&layout), random_master(&layout, seed));
        let duals = Duals::of(&layout, &master);
        let least = |kind| routes(&layout, &master, kind).iter().map(|it| it.1).fold(0.0, f64::min);
        let least: Vec<_> = (0..layout.kinds.len()).map(least).collect();
        gainful += least.iter().filter(|&&least| least < 0.0).count() as u64;
        let expected = duals.bound(&layout, &least, layout.len());
        for share in [0.0, 0.2, 0.4, 0.6, 1.0] {
            let budget = &mut Budget::new(u64::MAX, &stop);
            let priced = guided_pricer(&layout, share).price(&domain, &duals, true, 0.0, budget);
            assert_eq!(priced.unwrap().bound, Some(expected), "seed {seed}, noon at {share}");
        }
    }
    assert!(gainful > SEEDS / 2, "{gainful} kinds had a route that gains");
}

#[test]
fn fixing_keeps_the_legs_of_every_route_within_the_gap() {
    const GAP: f64 = 5.0;
    let (stop, mut lost) = (Stop::default(), 0);
    for seed in 0..SEEDS {
        let layout = layout(seed);
        let (mut domain, master) = (Domain::new(&layout), random_master(&layout, seed));
        let (duals, budget) = (Duals::of(&layout, &master), &mut Budget::new(u64::MAX, &stop));
        let mut pricer = guided_pricer(&layout, (seed % 5) as f64 / 5.0);
        pricer.fix(&mut domain, &duals, GAP, budget).unwrap();
        for (kind, next) in domain.next.iter().enumerate() {
            for (column, cost) in routes(&layout, &master, kind) {
                let is_kept = column.legs(layout.len()).all(|(from, to)| next.get(from, to));
                assert!(is_kept || cost > GAP, "seed {seed}, kind {kind}: it costs {cost}");
                lost += u64::from(!is_kept);
            }
        }
    }
    assert!(lost > SEEDS, "{lost} routes were ruled out");
}
