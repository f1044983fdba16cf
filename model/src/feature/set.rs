//! A set of features.

use std::fmt;

use super::{Feature, Support};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Features(u64);

impl Features {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX >> (64 - Feature::ALL.len()));
    /// Those of release 0.1.0, which every build knows. It never grows.
    pub const BASIC: Self = Self(u64::MAX >> (63 - Feature::Balance as u32));

    pub const fn with(self, feature: Feature) -> Self {
        Self(self.0 | 1 << feature as u32)
    }

    pub const fn without(self, feature: Feature) -> Self {
        Self(self.0 & !(1 << feature as u32))
    }

    pub const fn contains(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 == 1
    }

    /// In the order of [`Feature::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Feature> {
        Feature::ALL.into_iter().filter(move |&feature| self.contains(feature))
    }

    /// The first of these that a method with this `support` declines.
    pub fn declined_by(self, support: impl Fn(Feature) -> Support) -> Option<Feature> {
        self.iter().find(|&feature| support(feature) == Support::Declines)
    }

    /// The first of these that `known` lacks.
    pub fn missing_from(self, known: Self) -> Option<Feature> {
        Self(self.0 & !known.0).iter().next()
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        features.into_iter().fold(Self::NONE, Self::with)
    }
}

impl fmt::Debug for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
