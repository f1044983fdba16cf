//! What a peer knows. Protobuf drops the fields that a build lacks, so a peer that was sent a newer
//! rule would solve another problem, and might prove a false bound on it.

use syncroute_model::Problem;
use syncroute_model::feature::{Feature, Features, Support};

use crate::problem::support;
use crate::v1;

/// A setting's name on the wire, the option that gives it, and whether it is used.
type Setting = (&'static str, &'static str, fn(&v1::Settings) -> bool);

/// Those that release 0.1.0 lacks.
const LATER_SETTINGS: [Setting; 2] = [
    ("faithful", "--faithful", |it| it.faithful),
    ("proves_objective", "--prove objective", |it| {
        it.bound_only.is_some_and(|it| it.proves_objective)
    }),
];

/// What a peer of this build says that it knows.
pub fn known_feature_names() -> Vec<String> {
    let known = Features::ALL.iter().filter(|&feature| support(feature) == Support::Treats);
    known.map(|feature| feature.name().into()).collect()
}

/// Names from a later build are left out, as no problem here can have those features.
fn features_named(names: &[String]) -> Features {
    if names.is_empty() {
        return Features::BASIC;
    }
    names.iter().filter_map(|name| Feature::named(name)).collect()
}

impl v1::Hello {
    pub fn known_features(&self) -> Features {
        features_named(&self.features)
    }
}

impl v1::GetJobRequest {
    pub fn known_features(&self) -> Features {
        features_named(&self.features)
    }
}

/// The default is what release 0.1.0 knows.
impl v1::Knowledge {
    pub fn of_this_build() -> Self {
        let settings = LATER_SETTINGS.map(|(name, ..)| name.into()).into();
        Self { features: known_feature_names(), settings }
    }

    /// The names of the features of `problem` that this coordinator would drop.
    pub fn lacks_of_problem(&self, problem: &Problem) -> Vec<&'static str> {
        let (known, stated) = (features_named(&self.features), problem.stated_features());
        stated.iter().filter(|&it| !known.contains(it)).map(Feature::name).collect()
    }

    /// The options behind `settings` that this coordinator would drop.
    pub fn lacks_of_settings(&self, settings: &v1::Settings) -> Vec<&'static str> {
        let is_lacked = |(name, _, is_used): &&Setting| {
            is_used(settings) && !self.settings.iter().any(|known| known == name)
        };
        LATER_SETTINGS.iter().filter(is_lacked).map(|(_, option, _)| *option).collect()
    }
}

#[cfg(test)]
mod tests {
    use syncroute_model::generate::tiny;

    use super::*;

    #[test]
    fn all_that_a_worker_claims_to_know_survives_the_wire() {
        let mut hello = v1::Hello { features: known_feature_names(), ..Default::default() };
        hello.features.push("time travel".into());
        assert_eq!(hello.known_features(), Features::ALL);
        for problem in (0..50).map(|seed| tiny(Features::ALL, seed)) {
            assert_eq!(Problem::try_from(v1::Problem::from(&problem)).unwrap(), problem);
        }
    }

    #[test]
    fn the_release_is_sent_nothing_that_it_would_drop() {
        let (release, today) = (v1::Knowledge::default(), v1::Knowledge::of_this_build());
        for (feature, seed) in Features::ALL.iter().zip(0..) {
            let problem = tiny(Features::NONE.with(feature), seed);
            let expected =
                if Features::BASIC.contains(feature) { vec![] } else { vec![feature.name()] };
            assert_eq!(release.lacks_of_problem(&problem), expected);
            assert_eq!(today.lacks_of_problem(&problem), [""; 0]);
            let worker = v1::Hello::default().known_features();
            assert_eq!(problem.features().missing_from(worker).is_none(), expected.is_empty());
        }
        let mut idle = tiny(Features::NONE, 0).into_parts();
        idle.visits.iter_mut().for_each(|visit| visit.priority = Some(1));
        idle.objective.overtime = 1.0;
        let idle = Problem::new(idle).unwrap();
        assert_eq!(idle.features(), Features::NONE);
        assert_eq!(release.lacks_of_problem(&idle), ["priorities", "overtime"]);
        let faithful = v1::Settings { faithful: true, ..Default::default() };
        assert_eq!(release.lacks_of_settings(&faithful), ["--faithful"]);
        assert_eq!(release.lacks_of_settings(&v1::Settings::default()), [""; 0]);
        assert_eq!(today.lacks_of_settings(&faithful), [""; 0]);
    }
}
