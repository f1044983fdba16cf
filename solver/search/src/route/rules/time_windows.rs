//! Time windows and shifts, under time warp (Nagata, Bräysy and Dullaert, 2010): a vehicle that is
//! late pays for the time, and goes on as if it had come at the close.

use crate::route::{Number, Penalty, Site};

/// A route of 10 visits is late 3% of the time at first, and 1% at the end.
pub(crate) const PENALTY: Penalty = Penalty {
    first: 3.0,
    broken_share: [0.003, 0.001],
    is_share_per_visit: true,
    most_share: 0.4,
    least: [0.05, 0.05],
    can_be_strict: true,
    is_eased_by_links: true,
};

/// From a route's start up to and with a node.
#[derive(Clone, Copy, Default)]
pub(crate) struct Forward<N> {
    pub(crate) departure: N,
    pub(crate) warp: N,
}

/// From a node to the route's end.
#[derive(Clone, Copy, Default)]
pub(crate) struct Backward<N> {
    /// The latest arrival that adds no time warp.
    pub(crate) latest: N,
    pub(crate) warp: N,
}

impl<N: Number> Site<N> {
    #[inline(always)]
    pub(crate) fn departure(self, arrival: N) -> N {
        arrival.at_least(self.open).at_most(self.close) + self.duration
    }

    /// The latest start from which leaving by `departure` makes nothing later than it must be.
    #[inline(always)]
    pub(crate) fn latest(self, departure: N) -> N {
        (departure - self.duration).at_most(self.close).at_least(self.open)
    }
}

impl<N: Number> Forward<N> {
    #[inline(always)]
    pub(crate) fn at(depot: Site<N>) -> Self {
        Self { departure: depot.open, warp: N::default() }
    }

    #[inline(always)]
    pub(crate) fn then(self, travel: N, site: Site<N>) -> Self {
        let arrival = self.departure + travel;
        Self { departure: site.departure(arrival), warp: self.warp.plus(arrival.over(site.close)) }
    }

    /// The time warp of the whole route.
    #[inline(always)]
    pub(crate) fn join(self, travel: N, rest: Backward<N>) -> N {
        self.warp.plus((self.departure + travel).over(rest.latest)).plus(rest.warp)
    }
}

impl<N: Number> Backward<N> {
    #[inline(always)]
    pub(crate) fn at(depot: Site<N>) -> Self {
        Self { latest: depot.close, warp: N::default() }
    }

    #[inline(always)]
    pub(crate) fn after(self, site: Site<N>, travel: N) -> Self {
        let departure = self.latest - travel;
        let warp = self.warp.plus((site.open + site.duration).over(departure));
        Self { latest: site.latest(departure), warp }
    }
}

/// The time warp that a visit adds to an arc, which is left at `departure` for `latest`. `travel` is
/// that to the visit, from it, and on the arc itself.
#[inline(always)]
pub(crate) fn of_insertion<N: Number>(
    site: Site<N>,
    travel: [N; 3],
    [departure, latest]: [N; 2],
) -> N {
    let arrival = departure + travel[0];
    arrival.over(site.close) + (site.departure(arrival) + travel[1]).over(latest)
        - (departure + travel[2]).over(latest)
}

/// The first and last start that suit the rest of the route. They are crossed if none does.
#[inline(always)]
pub(crate) fn starts_between<N: Number>(
    duration: N,
    travel: [N; 2],
    [departure, latest]: [N; 2],
) -> [N; 2] {
    [departure + travel[0], latest - travel[1] - duration]
}
