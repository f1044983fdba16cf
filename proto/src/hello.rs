//! The features that a worker knows. Protobuf drops the fields that a build lacks, so a worker that
//! was sent a newer rule would solve another problem, and might prove a false bound on it.

use syncroute_model::feature::{Feature, Features, Support};

use crate::problem::support;
use crate::v1;

/// For the hello of a worker of this build.
pub fn known_feature_names() -> Vec<String> {
    let known = Features::ALL.iter().filter(|&feature| support(feature) == Support::Treats);
    known.map(|feature| feature.name().into()).collect()
}

impl v1::Hello {
    /// Names from a later build are left out, as no problem here can have those features.
    pub fn known_features(&self) -> Features {
        if self.features.is_empty() {
            return Features::BASIC;
        }
        self.features.iter().filter_map(|name| Feature::named(name)).collect()
    }
}

#[cfg(test)]
mod tests {
    use syncroute_model::Problem;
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
}
