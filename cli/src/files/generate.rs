//! `syncroute generate`.

use std::path::PathBuf;

use clap::ValueEnum;
use syncroute_model::generate::{self, CareDay, DeliveryDay, Homberger, HomeCare};

use super::convert::deliver;
use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    syncroute generate --customers 1000 --layout clustered --out c1000.json\n  \
    syncroute generate home-care --visits 80 --seed 2 --out tuesday.json\n  \
    syncroute generate care-day --visits 1000 --carers 100 --out city.json")]
pub(crate) struct Args {
    #[arg(value_enum, default_value_t = Kind::Homberger)]
    kind: Kind,
    /// How many visits, up to 20000 [default: 200; 40 for home-care, 60 for care-day, 100 for
    /// delivery-day]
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
    /// How many carers, with up to 14 visits each [default: one for every 10 visits]
    #[arg(long, value_name = "N", help_heading = "Care day")]
    carers: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// Deliveries from one depot, with capacities and time windows
    Homberger,
    /// Carers with shifts and skills; visits with partners, gaps and preferences
    #[value(alias = "homecare")]
    HomeCare,
    /// Home care with breaks, split shifts, lateness, priorities, continuity, and carers who walk
    CareDay,
    /// Two depots, vans and lorries with their costs, two kinds of load, collections and shipments
    DeliveryDay,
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
    refuse_foreign_options(args)?;
    let generated = match args.kind {
        Kind::Homberger => homberger(args).generate(args.seed),
        Kind::HomeCare => home_care(args).generate(args.seed),
        Kind::CareDay => {
            let mut settings = CareDay::default();
            settings.visits = args.customers.unwrap_or(settings.visits);
            settings.carers = args.carers;
            settings.generate(args.seed)
        }
        Kind::DeliveryDay => {
            let mut settings = DeliveryDay::default();
            settings.visits = args.customers.unwrap_or(settings.visits);
            settings.generate(args.seed)
        }
    };
    deliver(&generated.map_err(Failure::input)?.problem, args.out.as_deref(), json)
}

fn refuse_foreign_options(args: &Args) -> Result<(), Failure> {
    let has_shares = args.together.or(args.gaps).or(args.skills).is_some();
    let has_shape = args.layout.is_some() || args.routes.is_some();
    let cause = if has_shares && args.kind != Kind::HomeCare {
        "--together, --gaps and --skills are for `generate home-care`"
    } else if has_shape && args.kind != Kind::Homberger {
        "--layout and --routes are for `generate homberger`"
    } else if args.windows.is_some() && !matches!(args.kind, Kind::Homberger | Kind::HomeCare) {
        "--windows is for `generate homberger` and `generate home-care`"
    } else if args.carers.is_some() && args.kind != Kind::CareDay {
        "--carers is for `generate care-day`"
    } else {
        return Ok(());
    };
    Err(Failure::input(cause))
}

fn homberger(args: &Args) -> Homberger {
    let mut settings = Homberger::default();
    settings.customers = args.customers.unwrap_or(settings.customers);
    settings.window_share = args.windows.unwrap_or(settings.window_share);
    settings.long_routes = args.routes == Some(Routes::Long);
    settings.layout = match args.layout {
        Some(Layout::Clustered) => generate::Layout::Clustered,
        Some(Layout::Random) => generate::Layout::Random,
        Some(Layout::Mixed) | None => generate::Layout::Mixed,
    };
    settings
}

fn home_care(args: &Args) -> HomeCare {
    let mut settings = HomeCare::default();
    settings.visits = args.customers.unwrap_or(settings.visits);
    settings.window_share = args.windows.unwrap_or(settings.window_share);
    settings.together_share = args.together.unwrap_or(settings.together_share);
    settings.gap_share = args.gaps.unwrap_or(settings.gap_share);
    settings.skill_share = args.skills.unwrap_or(settings.skill_share);
    settings
}
