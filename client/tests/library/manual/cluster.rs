use syncroute_client::model::{Problem, Report};
use syncroute_client::{Address, Error, Solver};

fn solve_there(problem: &Problem, url: &str, token: &str) -> Result<Report, Error> {
    let address = Address::new(url).with_token(token)?;
    Solver::new().cluster(address).iterations(200).threads(1).solve(problem)
}
