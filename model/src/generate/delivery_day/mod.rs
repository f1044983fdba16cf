//! A day of deliveries from two depots, with two sizes of vehicle, two kinds of load, collections and
//! shipments. Routes are filled until a limit stops them, and windows are laid around their times.

mod tour;

use super::draft::Draft;
use super::{BadSettings, Generated, check_size};
use crate::{Location, ProblemParts, Vehicle, Window};

const DEPOTS: [(&str, [f64; 2]); 2] = [("north", [40.0, 65.0]), ("south", [60.0, 35.0])];

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DeliveryDay {
    pub visits: usize,
}

impl Default for DeliveryDay {
    fn default() -> Self {
        Self { visits: 100 }
    }
}

impl DeliveryDay {
    pub fn generate(&self, seed: u64) -> Result<Generated, BadSettings> {
        check_size(self.visits)?;
        let parts = ProblemParts {
            name: format!("delivery-day-{}-seed-{seed}", self.visits),
            locations: DEPOTS.map(|(id, point)| Location::new(id, Some(point))).into(),
            vehicles: vec![van(0), lorry(1), van(1), lorry(0)],
            load_names: vec!["kg".into(), "pallets".into()],
            clock: true,
            ..ProblemParts::default()
        };
        let mut draft = Draft::new(parts, self.visits, seed);
        while draft.booked() < self.visits {
            let kind = draft.routes.len() % draft.parts.vehicles.len();
            draft.parts.vehicles[kind].count += 1;
            tour::drive(&mut draft, kind, self.visits);
        }
        // Some to spare, so that there is a mix to choose.
        draft.parts.vehicles.iter_mut().for_each(|vehicle| vehicle.count += 1 + vehicle.count / 4);
        draft.finish()
    }
}

fn van(depot: usize) -> Vehicle {
    Vehicle {
        count: 0,
        shift: Window::new(420.0, 960.0),
        capacity: 700.0,
        more_capacity: vec![8.0],
        fixed_cost: 50.0,
        max_distance: 140.0,
        ..Vehicle::new(format!("van-{}", DEPOTS[depot].0), depot)
    }
}

fn lorry(depot: usize) -> Vehicle {
    Vehicle {
        id: format!("lorry-{}", DEPOTS[depot].0),
        capacity: 1_800.0,
        more_capacity: vec![18.0],
        fixed_cost: 90.0,
        distance_cost: 1.4,
        max_distance: f64::INFINITY,
        max_visits: Some(14),
        ..van(depot)
    }
}
