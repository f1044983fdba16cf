//! `syncroute generate`.

use std::path::PathBuf;

use clap::ValueEnum;
use syncroute_model::generate::{self, Homberger, HomeCare};

use super::convert::deliver;
use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    syncroute generate --customers 1000 --layout clustered --out c1000.json\n  \
    syncroute generate home-care --visits 80 --seed 2 --out tuesday.json")]
pub(crate) struct Args {
    #[arg(value_enum, default_value_t = Kind::Homberger)]
    kind: Kind,
    /// How many visits, up to 20000 [default: 200, or 40 for home-care]
    #[arg(long, visible_alias = "visits", value_name = "N")]
    customers: Option<usize>,
    /// The same seed and options give the same problem
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
    /// The share of customers with a time window [default: 0.75, or 0.9 for home-care]
    #[arg(long, value_name = "SHARE")]
    windows: Option<f64>,
    /// Where to write it [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Where the customers are [default: mixed]
    #[arg(long, value_enum, help_heading = "Homberger")]
    layout: Option<Layout>,
    /// About 10 customers to a route, or about 50 [default: short]
    #[arg(long, value_enum, help_heading = "Homberger")]
    routes: Option<Routes>,
    /// The share of visits in pairs that start together [default: 0.2]
    #[arg(long, value_name = "SHARE", help_heading = "Home care")]
    together: Option<f64>,
    /// The share of visits in pairs with a gap between them [default: 0.1]
    #[arg(long, value_name = "SHARE", help_heading = "Home care")]
    gaps: Option<f64>,
    /// The share of visits that need a skill [default: 0.25]
    #[arg(long, value_name = "SHARE", help_heading = "Home care")]
    skills: Option<f64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// Deliveries from one depot, with capacities and time windows
    Homberger,
    /// Carers with shifts and skills; visits with partners, gaps and preferences
    #[value(alias = "homecare")]
    HomeCare,
}

#[derive(Clone, Copy, ValueEnum)]
enum Layout {
    Clustered,
    Random,
    Mixed,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Routes {
    Short,
    Long,
}

pub(super) fn run(args: &Args, json: bool) -> Result<Outcome, Failure> {
    let generated = match args.kind {
        Kind::Homberger => homberger(args)?.generate(args.seed),
        Kind::HomeCare => home_care(args)?.generate(args.seed),
    };
    deliver(&generated.map_err(Failure::input)?.problem, args.out.as_deref(), json)
}

fn homberger(args: &Args) -> Result<Homberger, Failure> {
    if args.together.or(args.gaps).or(args.skills).is_some() {
        return Err(Failure::input("--together, --gaps and --skills are for `generate home-care`"));
    }
    let mut settings = Homberger::default();
    settings.customers = args.customers.unwrap_or(settings.customers);
    settings.window_share = args.windows.unwrap_or(settings.window_share);
    settings.long_routes = args.routes == Some(Routes::Long);
    settings.layout = match args.layout {
        Some(Layout::Clustered) => generate::Layout::Clustered,
        Some(Layout::Random) => generate::Layout::Random,
        Some(Layout::Mixed) | None => generate::Layout::Mixed,
    };
    Ok(settings)
}

fn home_care(args: &Args) -> Result<HomeCare, Failure> {
    if args.layout.is_some() || args.routes.is_some() {
        return Err(Failure::input("--layout and --routes are for `generate homberger`"));
    }
    let mut settings = HomeCare::default();
    settings.visits = args.customers.unwrap_or(settings.visits);
    settings.window_share = args.windows.unwrap_or(settings.window_share);
    settings.together_share = args.together.unwrap_or(settings.together_share);
    settings.gap_share = args.gaps.unwrap_or(settings.gap_share);
    settings.skill_share = args.skills.unwrap_or(settings.skill_share);
    Ok(settings)
}
