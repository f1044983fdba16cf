//! Gives a problem its servers' travel, and a plan's legs their roads.

use std::collections::{BTreeMap, BTreeSet};

use syncroute_model::{Position, Problem, Travel, plain};

use crate::lines::{self, Line};
use crate::places::Places;
use crate::point::listed;
use crate::requests::Fault;
use crate::table::Table;
use crate::{Cache, Error, Server};

/// A profile, and the locations that a leg goes from and to.
pub type Leg = (Option<usize>, usize, usize);

/// What the user should hear while a call is under way.
#[derive(Debug)]
pub enum Event {
    /// In trips, of one server.
    Progress {
        done: usize,
        total: usize,
    },
    Note(String),
    Warning(String),
}

/// A server for each profile that travels by road.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Osrm {
    pub servers: Vec<Server>,
    /// None by default.
    pub cache: Option<Cache>,
    /// Whether to ask again for what the cache has.
    pub refresh: bool,
    /// The most metres from a place to its road.
    pub radius: f64,
}

impl Osrm {
    pub fn new(servers: Vec<Server>) -> Self {
        Self { servers, cache: None, refresh: false, radius: 2_000.0 }
    }

    /// The problem with matrices of minutes and kilometres for each server's profile.
    pub fn travel(&self, problem: Problem, tell: &mut dyn FnMut(Event)) -> Result<Problem, Error> {
        let (servers, places) = (self.by_profile(&problem)?, Places::new(&problem)?);
        self.cache.iter().for_each(Cache::delete_old);
        let mut travels = Vec::new();
        for (&profile, server) in &servers {
            let table = self.table(server, &places, tell)?;
            let warnings = (places.review(&table, &places.used_by(profile), self.radius))
                .map_err(|faults| on_map(server, &faults))?;
            for warning in warnings {
                tell(Event::Warning(on_map(server, &[warning]).to_string()));
            }
            let travel = places.travel(&table).ok_or_else(|| {
                Error::Input("there is not enough memory for the road travel".into())
            })?;
            let own = problem.travel_by(profile);
            if matches!(own, Travel::Matrices { .. }) && *own != travel {
                tell(Event::Warning(format!(
                    "the travel from {server} replaces the file's matrix"
                )));
            }
            travels.push((profile, travel));
        }
        let in_use = BTreeSet::from_iter(problem.vehicles.iter().map(|vehicle| vehicle.profile));
        for profile in in_use.into_iter().filter(|profile| !servers.contains_key(profile)) {
            if let Travel::GreatCircle { speed } = problem.travel_by(profile) {
                let name = profile.map(|it| format!("the profile {:?}", problem.profiles[it].name));
                let name = plain(name.as_deref().unwrap_or("no profile"));
                tell(Event::Warning(format!(
                    "vehicles with {name} have no server, and go as the crow flies at {speed} km/h"
                )));
            }
        }
        let mut parts = problem.into_parts();
        for (profile, travel) in travels {
            *profile.map_or(&mut parts.travel, |it| &mut parts.profiles[it].travel) = travel;
        }
        Problem::new(parts).map_err(|invalid| Error::Input(invalid.to_string()))
    }

    /// The line of each leg whose profile has a server.
    pub fn lines(
        &self,
        problem: &Problem,
        legs: &BTreeSet<Leg>,
        tell: &mut dyn FnMut(Event),
    ) -> Result<Vec<(Leg, Vec<Position>)>, Error> {
        let (places, mut found) = (Places::new(problem)?, Vec::new());
        let ends = |&(_, from, to): &Leg| [places.point(from), places.point(to)];
        for (profile, server) in self.by_profile(problem)? {
            let legs = legs.iter().filter(|leg| leg.0 == profile);
            let trips: BTreeSet<_> = legs.clone().map(ends).collect();
            let question = server.url("route", &listed(trips.iter().flatten()), "");
            let kept = self.kept(&question).and_then(|it| serde_json::from_slice(&it).ok());
            let lines: Vec<Line> = match kept {
                Some(lines) => lines,
                None => {
                    let lines = lines::fetch(server, &trips, tell)
                        .map_err(|fault| named(fault, server, &places))?;
                    self.keep(&question, || serde_json::to_vec(&lines).unwrap_or_default(), tell);
                    lines
                }
            };
            let lines: BTreeMap<_, _> = trips.into_iter().zip(lines).collect();
            found.extend(legs.map(|leg| {
                let line = lines.get(&ends(leg)).into_iter().flatten();
                (*leg, line.map(|&[east, north]| Position::new(north, east)).collect())
            }));
        }
        Ok(found)
    }

    fn by_profile(&self, problem: &Problem) -> Result<BTreeMap<Option<usize>, &Server>, Error> {
        let names: Vec<_> = problem.profiles.iter().map(|profile| profile.name.as_str()).collect();
        let mut servers = BTreeMap::new();
        for server in &self.servers {
            let index = |name: &str| {
                names.iter().position(|it| *it == name).ok_or_else(|| {
                    let known = if names.is_empty() { "none".into() } else { names.join(", ") };
                    let cause = format!("there is no profile {name:?}; the problem has {known}");
                    Error::Input(plain(&format!("--osrm: {cause}")))
                })
            };
            if let Some(other) = servers.insert(server.profile().map(index).transpose()?, server) {
                return Err(Error::Input(format!(
                    "--osrm: {other} and {server} are for the same vehicles; give PROFILE=URL"
                )));
            }
        }
        Ok(servers)
    }

    fn table(
        &self,
        server: &Server,
        places: &Places<'_>,
        tell: &mut dyn FnMut(Event),
    ) -> Result<Table, Error> {
        let (question, size) =
            (server.url("table", &listed(&places.points), ""), places.points.len());
        if let Some(table) = self.kept(&question).and_then(|it| Table::from_bytes(size, &it)) {
            tell(Event::Note(format!(
                "the travel from {server} is in the cache; --osrm-refresh asks for it again"
            )));
            return Ok(table);
        }
        let table = Table::fetch(server, &places.points, places.anchors(), tell)
            .map_err(|fault| named(fault, server, places))?;
        self.keep(&question, || table.to_bytes(), tell);
        Ok(table)
    }

    fn kept(&self, question: &str) -> Option<Vec<u8>> {
        self.cache.as_ref().filter(|_| !self.refresh)?.read(question)
    }

    fn keep(&self, question: &str, answer: impl FnOnce() -> Vec<u8>, tell: &mut dyn FnMut(Event)) {
        if let Some(cache) = &self.cache
            && let Err(error) = cache.write(question, &answer())
        {
            let folder = cache.folder().display();
            tell(Event::Warning(format!("cannot keep the roads in {folder}: {error}")));
        }
    }
}

fn named(fault: Fault, server: &Server, places: &Places<'_>) -> Error {
    match fault {
        Fault::NoRoad(point) => {
            on_map(server, &[format!("{} is far from any road", places.name_at(point))])
        }
        Fault::Other(error) => error,
    }
}

fn on_map(server: &Server, faults: &[String]) -> Error {
    let map = server
        .profile()
        .map_or_else(|| "roads".into(), |name| format!("roads for {}", plain(name)));
    Error::Input(
        faults.iter().map(|fault| format!("{map}: {fault}")).collect::<Vec<_>>().join("\n"),
    )
}
