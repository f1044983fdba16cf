//! The numbers that steer the search.

use serde::Deserialize;

/// A *share* is of the job's budget unless it says otherwise. *Depth* is work in iterations for
/// each visit. *Cooled* runs from hot (0) to cold (1). None depends on a problem's units.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Parameters {
    /// A task's usual length, as a share.
    pub slice: f64,
    /// Laying out a plan takes time in step with its size, so a task lasts at least these seconds
    /// for each visit.
    pub slice_per_visit: f64,
    /// A task lasts this many round trips, so that its slot is seldom idle.
    pub round_trips: f64,
    /// But no more than this share.
    pub longest_slice: f64,

    /// The share of the slots that route minimisation has while it presses on.
    pub minimisation_share: f64,
    /// The share that it may go without success before it steps back. It is doubled where few
    /// visits are left over, and is four times as much for a plan that is not complete.
    pub minimisation_patience: f64,
    /// Its share of the slots after that, which falls with the square of the time that has failed.
    pub minimisation_later_share: f64,
    /// It steps back at this share at the latest, and ends at the next.
    pub minimisation_due: f64,
    pub minimisation_end: f64,
    /// It ends sooner if less than this depth would be left to shorten the routes that it changes.
    pub repair_depth: f64,
    /// How far a solution has cooled when a route is dissolved into it, and how often it breaks limits against the usual.
    pub dissolving_cooled: f64,
    pub dissolving_laxity: f64,
    /// The fewest visits that it takes from a plan too large to take whole, and the depth that they get.
    pub minimisation_part: usize,
    pub minimisation_part_depth: f64,

    /// The share of an initial run, which gives each fleet a good plan early, and its least and most
    /// depth.
    pub initial_run: f64,
    pub initial_depths: [f64; 2],
    /// In a job of less depth than this, or less in proportion below 1,000 visits, the first one comes
    /// before route minimisation and takes at most the next share.
    pub brief_depth: f64,
    pub brief_run: f64,
    /// Route minimisation then ends once it has made the plan so many times longer, or has left only
    /// the next depth.
    pub brief_growth: f64,
    pub brief_repair_depth: f64,
    /// With less depth than this there is no run, and only parts are annealed.
    pub least_depth: f64,
    /// With less depth than this, a run starts the cooler the less it has.
    pub hot_depth: f64,
    /// From here on a run must come back to feasible plans.
    pub repairing: f64,
    /// With less depth than the first, or than the second for a fleet of 1,000 visits that was hard to reach, a run
    /// keeps to its windows by this laxity.
    pub lax_depths: [f64; 2],
    pub strict_laxity: f64,
    /// From here on it ejects visits to do so.
    pub ejecting: f64,
    /// Where the first long run lends a copy to a short one, and the share that that takes.
    pub probes: [f64; 2],
    pub probe_share: f64,
    /// The most visits in a part of a run, and the most that one slot anneals without a cut.
    pub largest_part: usize,
    pub largest_uncut: usize,
    /// How much of a plan waits while the rest is annealed, in parts. New parts mix it in.
    pub waiting_parts: f64,
    /// The fewest tasks, one after another, of a run that is cut.
    pub fewest_slices: f64,

    /// At 400 visits the population has one member for each so much depth, less and less as it
    /// grows. More visits need more, in proportion.
    pub depth_per_member: f64,
    pub most_members: usize,
    /// The share that founding one member takes. More take less together, down to the next.
    pub founding_share: f64,
    pub least_founding_share: f64,
    /// Runs on many slots take more, up to most of the budget, to have this depth each.
    pub founding_depth: f64,
    /// The share of the arcs in which members must differ at first. It falls to 0 over the job.
    pub diversity: f64,
    /// Over this last share, ever fewer of the best members are worked on.
    pub narrowing: f64,
    /// The most depth of a part that is annealed again, and of a crossover's child.
    pub part_depth: f64,
    pub child_depth: f64,

    /// Methods share what is left by their recent gains. These are their least shares of it.
    pub least_for_parts: f64,
    pub least_for_edge_assembly: f64,
    pub least_for_route_exchange: f64,
    pub least_for_restarts: f64,
    /// Of restarts, where a run is short beside the budget or the plan is not complete.
    pub least_for_short_restarts: f64,
    /// Of swarms, SA-ILS and set covering, each.
    pub least_for_others: f64,
    /// Gains are forgotten over this share of the slot time so far.
    pub memory: f64,
    /// A small problem has converged after this many runs' worth of work without a better plan.
    pub patience: f64,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            slice: 1.0 / 300.0,
            slice_per_visit: 6e-5,
            round_trips: 12.0,
            longest_slice: 0.125,

            minimisation_share: 0.92,
            minimisation_patience: 0.15,
            minimisation_later_share: 0.15,
            minimisation_due: 0.6,
            minimisation_end: 0.8,
            repair_depth: 60.0,
            dissolving_cooled: 0.5,
            dissolving_laxity: 0.5,
            minimisation_part: 800,
            minimisation_part_depth: 40.0,

            initial_run: 0.085,
            initial_depths: [40.0, 1_200.0],
            brief_depth: 150.0,
            brief_run: 0.45,
            brief_growth: 1.07,
            brief_repair_depth: 15.0,
            least_depth: 25.0,
            hot_depth: 30.0,
            repairing: 0.83,
            lax_depths: [200.0, 3_000.0],
            strict_laxity: 0.002,
            ejecting: 0.9,
            probes: [0.5, 0.7],
            probe_share: 0.015,
            largest_part: 600,
            largest_uncut: 1_000,
            waiting_parts: 0.6,
            fewest_slices: 16.0,

            depth_per_member: 2_000.0,
            most_members: 24,
            founding_share: 0.92,
            least_founding_share: 0.25,
            founding_depth: 1_500.0,
            diversity: 0.1,
            narrowing: 0.4,
            part_depth: 200.0,
            child_depth: 14.0,

            least_for_parts: 0.1,
            least_for_edge_assembly: 0.2,
            least_for_route_exchange: 0.1,
            least_for_restarts: 0.005,
            least_for_short_restarts: 0.4,
            least_for_others: 0.005,
            memory: 0.1,
            patience: 400.0,
        }
    }
}
