//! The options of particle swarms. The coordinator has their defaults and limits.

use syncroute_proto::v1::PsoSettings;

use super::values::on_or_off;

#[derive(clap::Args)]
#[command(next_help_heading = "Particle swarms")]
pub(super) struct PsoOptions {
    /// Particles in each swarm [default: 40]
    #[arg(long, value_name = "N")]
    pso_particles: Option<u32>,
    /// How many particles are built by destruction and repair, and not at random [default: 5]
    #[arg(long, value_name = "N")]
    pso_built: Option<u32>,
    /// Moves in a row without a new personal best, after which a swarm starts afresh
    /// [default: the number of visits]
    #[arg(long, value_name = "N")]
    pso_patience: Option<u64>,
    /// The share of a move that comes from the particle's position [default: 0.1]
    #[arg(long, value_name = "0..1")]
    pso_inertia: Option<f64>,
    /// The pull of the particle's personal best [default: 0.5]
    #[arg(long, value_name = "0..1")]
    pso_cognitive: Option<f64>,
    /// The pull of the swarm's best [default: 0.5]
    #[arg(long, value_name = "0..1")]
    pso_social: Option<f64>,
    /// The chance of local search after a move [default: from 1 down to 0 as patience runs out]
    #[arg(long, value_name = "0..1")]
    pso_local_search: Option<f64>,
    /// Positions are similar if at most this share of the visits have another successor
    /// [default: 0.1]
    #[arg(long, value_name = "0..1")]
    pso_similarity: Option<f64>,
    /// Particles that a swarm passes on each epoch; 0 isolates the swarms [default: 2]
    #[arg(long, value_name = "N")]
    pso_migrants: Option<u32>,
    /// Whether route elimination helps the swarms to lower the fleet [default: on]
    #[arg(long, value_name = "on|off", value_parser = on_or_off(), hide_possible_values = true)]
    pso_elimination: Option<bool>,
    /// With auto or ruin-recreate, the share of the budget, at its end, that goes to swarms
    /// [default: none; auto gives them a small share that follows their gains]
    #[arg(long, value_name = "0..1")]
    pso_share: Option<f64>,
}

impl PsoOptions {
    pub(super) fn settings(&self) -> PsoSettings {
        PsoSettings {
            particles: self.pso_particles,
            built: self.pso_built,
            patience: self.pso_patience,
            inertia: self.pso_inertia,
            cognitive: self.pso_cognitive,
            social: self.pso_social,
            local_search: self.pso_local_search,
            similarity: self.pso_similarity,
            migrants: self.pso_migrants,
            elimination: self.pso_elimination,
            share: self.pso_share,
        }
    }
}
