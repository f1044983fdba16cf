//! How large a problem may be. Readers stop at these while they count, before they allocate.

use std::fmt;

/// The most that there may be of something. It is shown as the refusal of more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limit {
    pub most: usize,
    pub what: &'static str,
}

pub const VISITS: Limit = Limit { most: 100_000, what: "visits" };
pub const LOCATIONS: Limit = Limit { most: 200_000, what: "locations" };
pub const MATRIX_LOCATIONS: Limit = Limit { most: 10_000, what: "locations in a matrix" };
pub const VEHICLE_KINDS: Limit = Limit { most: 20_000, what: "kinds of vehicle" };
pub const VEHICLES: Limit = Limit { most: 1_000_000, what: "vehicles of one kind" };
pub const GROUPS: Limit = Limit { most: 100_000, what: "groups" };
pub const GROUP_SIZE: Limit = Limit { most: 1_000, what: "visits in one group" };
pub const GROUP_MEMBERS: Limit = Limit { most: 500_000, what: "members of groups in all" };
pub const GAPS: Limit = Limit { most: 500_000, what: "gaps" };
pub const SKILLS: Limit = Limit { most: 2_000_000, what: "skills in all" };
pub const PREFERENCES: Limit = Limit { most: 4_000_000, what: "preferences in all" };
pub const PRIORITIES: Limit = Limit { most: 100, what: "different priorities" };
pub const BARS: Limit = Limit { most: 10_000_000, what: "barred vehicles in all" };
pub const WINDOWS: Limit = Limit { most: 1_000_000, what: "windows in all" };
pub const VISIT_WINDOWS: Limit = Limit { most: 100, what: "windows of one visit" };
pub const BREAKS: Limit = Limit { most: 400_000, what: "breaks and shifts in all" };
pub const VEHICLE_BREAKS: Limit = Limit { most: 16, what: "breaks of one vehicle" };
pub const LOAD_KINDS: Limit = Limit { most: 16, what: "kinds of load" };
pub const LOADS: Limit = Limit { most: 4_000_000, what: "amounts of load in all" };
pub const PROFILES: Limit = Limit { most: 16, what: "profiles" };
pub const MATRIX_ENTRIES: Limit = Limit { most: 200_000_000, what: "entries in all matrices" };
pub const SHIPMENTS: Limit = Limit { most: 50_000, what: "shipments" };
pub const TEXT_BYTES: Limit = Limit { most: 10_000, what: "bytes in an id, a name or a skill" };
pub const NESTING: Limit = Limit { most: 128, what: "levels of nesting" };
pub const PLAN_ROUTES: Limit = Limit { most: 1_000_000, what: "routes in a plan" };
pub const PLAN_STOPS: Limit = Limit { most: 500_000, what: "stops in a plan" };

impl Limit {
    /// The refusal, if `count` is too many.
    pub fn fault(self, count: usize) -> Option<String> {
        (count > self.most).then(|| self.to_string())
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "too many {}; the limit is {}", self.what, self.most)
    }
}
