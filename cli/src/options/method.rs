//! The values of `--method`.

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use syncroute_proto::v1;

use super::bound_method::BoundMethod;

#[derive(clap::ValueEnum, Clone, Copy)]
pub(super) enum Method {
    /// The mix that suits the problem
    Auto,
    /// Route elimination, then ruin and recreate
    RuinRecreate,
    /// Restarts of simulated annealing over iterated local search, for small problems with links
    SaIls,
    /// Particle swarms and set covering, for identical vehicles and visits without links
    Pso,
    /// The reduced integer program, for small problems
    Mip,
    /// The three-index integer program, for small problems
    MipClassic,
    /// Constraint programming, for small problems
    Cp,
    /// Branch and price on set partitioning, for small problems
    Partition,
}

#[derive(Clone, Copy)]
pub(super) enum AnyMethod {
    Search(Method),
    Bound(BoundMethod),
}

/// The help lists only the ways to search, as the rest need `submit --bound-only`.
pub(super) fn any_method() -> impl TypedValueParser<Value = AnyMethod> {
    let searches = Method::value_variants().iter().filter_map(Method::to_possible_value);
    let bounds = BoundMethod::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    PossibleValuesParser::new(searches.chain(bounds.map(|name| name.hide(true)))).try_map(|name| {
        (Method::from_str(&name, false).map(AnyMethod::Search))
            .or_else(|_| ValueEnum::from_str(&name, false).map(AnyMethod::Bound))
    })
}

impl From<Method> for v1::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::RuinRecreate => Self::RuinRecreate,
            Method::SaIls => Self::SaIls,
            Method::Pso => Self::Pso,
            Method::Mip => Self::Mip,
            Method::MipClassic => Self::MipClassic,
            Method::Cp => Self::Cp,
            Method::Partition => Self::Partition,
        }
    }
}
