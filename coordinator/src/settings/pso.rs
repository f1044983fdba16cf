//! Which jobs swarms can take, and their parameters' defaults and limits.

use syncroute_model::Problem;
use syncroute_model::feature::{Feature, Support};
use syncroute_portfolio::SwarmSettings;
use syncroute_proto::v1::{self, PsoSettings};
use syncroute_search::Method;

/// A swarm holds 80 plans, and on a larger problem `auto` would never see it settle.
const MOST_VISITS_IN_AUTO: usize = 2_000;
const MOST_PARTICLES: u32 = 1_000;

/// Fills in `settings.pso` if the job uses swarms, and else clears it. The error says what is wrong.
pub(super) fn settle(settings: &mut v1::Settings, problem: &Problem) -> Result<(), String> {
    let (given, obstacle) = (settings.pso.unwrap_or_default(), obstacle(problem));
    check_ranges(&given)?;
    let suits_auto = obstacle.is_none() && problem.visits.len() <= MOST_VISITS_IN_AUTO;
    let is_used = match (settings.method(), given.share) {
        (v1::Method::Pso, None) => true,
        (_, None) => super::is_auto(settings) && suits_auto,
        (v1::Method::Unspecified | v1::Method::Auto | v1::Method::RuinRecreate, Some(share)) => {
            share > 0.0
        }
        (_, Some(_)) => {
            return Err("pso share: it is for the auto and ruin-recreate methods".into());
        }
    };
    if !is_used {
        settings.pso = None;
        let is_unused = PsoSettings { share: None, ..given } != PsoSettings::default();
        return if is_unused {
            Err("pso options need --method pso, or a --pso-share".into())
        } else {
            Ok(())
        };
    }
    if let Some(obstacle) = obstacle {
        return Err(format!("pso cannot represent {obstacle}; --method ruin-recreate can"));
    }
    if settings.faithful && (given.migrants() > 0 || given.elimination()) {
        return Err("faithful: the thesis's swarm has no migrants and no route elimination".into());
    }
    settings.pso = Some(PsoSettings {
        particles: given.particles.or(Some(40)),
        built: given.built.or(Some(5)),
        patience: given.patience.or(Some(problem.visits.len().max(1) as u64)),
        inertia: given.inertia.or(Some(0.1)),
        cognitive: given.cognitive.or(Some(0.5)),
        social: given.social.or(Some(0.5)),
        local_search: given.local_search,
        similarity: given.similarity.or(Some(0.1)),
        migrants: given.migrants.or(Some(if settings.faithful { 0 } else { 2 })),
        elimination: given.elimination.or(Some(!settings.faithful)),
        share: given.share,
    });
    Ok(())
}

/// `settled` has all its defaults.
pub(super) fn for_portfolio(settled: PsoSettings) -> SwarmSettings {
    SwarmSettings {
        migrants: settled.migrants() as usize,
        elimination: settled.elimination(),
        share: settled.share,
    }
}

fn check_ranges(given: &PsoSettings) -> Result<(), String> {
    if let Some(count) = given.particles.filter(|count| !(1..=MOST_PARTICLES).contains(count)) {
        return Err(format!("pso particles: {count} is not between 1 and {MOST_PARTICLES}"));
    }
    if given.patience == Some(0) {
        return Err("pso patience: it must be at least 1".into());
    }
    let shares = [
        ("inertia", given.inertia),
        ("cognitive", given.cognitive),
        ("social", given.social),
        ("local search", given.local_search),
        ("similarity", given.similarity),
        ("share", given.share),
    ];
    for (name, value) in shares {
        if let Some(value) = value.filter(|value| !(0.0..=1.0).contains(value)) {
            return Err(format!("pso {name}: {value} is not between 0 and 1"));
        }
    }
    Ok(())
}

fn obstacle(problem: &Problem) -> Option<String> {
    // Preferences make a fleet mixed too, and the later feature is the one to name.
    let declined =
        problem.features().iter().filter(|&it| Method::Swarm.support(it) == Support::Declines);
    Some(match declined.last()? {
        Feature::Together | Feature::Gaps => "visits linked by `together` or `gaps`".into(),
        Feature::MixedFleet => {
            let kinds = problem.vehicle_kinds();
            let [first, other] = [0, 1].map(|kind| &problem.vehicles[kinds[kind][0]].id);
            format!("vehicles that differ, as {first:?} and {other:?} do")
        }
        feature => feature.to_string(),
    })
}

#[cfg(test)]
mod tests {
    use syncroute_model::generate::Homberger;

    use super::*;

    #[test]
    fn auto_flies_swarms_where_they_apply_and_leaves_their_share_open() {
        let share = |customers, method: v1::Method| {
            let mut generator = Homberger::default();
            generator.customers = customers;
            let mut settings = v1::Settings { method: method.into(), ..Default::default() };
            settle(&mut settings, &generator.generate(1).unwrap().problem).unwrap();
            settings.pso.map(|pso| pso.share)
        };
        assert_eq!(share(1_000, v1::Method::Auto), Some(None));
        assert_eq!(share(2_001, v1::Method::Auto), None);
        assert_eq!(share(100, v1::Method::RuinRecreate), None);
    }
}
