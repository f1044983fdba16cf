use std::time::Duration;
use syncroute_client::{Error, Solver, read};

fn main() -> Result<(), Error> {
    let problem = read("examples/home-care.json")?.problem;
    let solver = Solver::new().time(Duration::from_secs(2));
    let result = solver.solve(&problem)?;
    println!("{} vehicles, distance {:.2}", result.vehicles, result.distance);
    Ok(())
}
