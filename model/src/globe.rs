//! Places on the Earth, and the great circles between them.

/// The Earth's mean radius.
const RADIUS_KM: f64 = 6_371.008_8;

/// In degrees; north and east are positive.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Position {
    pub latitude: f64,
    pub longitude: f64,
}

impl Position {
    pub fn new(latitude: f64, longitude: f64) -> Self {
        Self { latitude, longitude }
    }

    /// Kilometres east and north of `origin` on a flat map, which is true near it.
    pub fn offset_from(self, origin: Self) -> [f64; 2] {
        let east = (self.longitude - origin.longitude + 180.0).rem_euclid(360.0) - 180.0;
        let north = self.latitude - origin.latitude;
        [east * origin.latitude.to_radians().cos(), north].map(|arc| arc.to_radians() * RADIUS_KM)
    }
}

/// Positions laid out so that the way between two costs one inverse sine and no table.
#[derive(Clone, Debug, PartialEq)]
pub struct Globe {
    /// On the unit sphere.
    points: Vec<[f64; 3]>,
    minutes_per_km: f64,
}

impl Globe {
    /// `speed` is in kilometres an hour.
    pub fn new(positions: impl IntoIterator<Item = Position>, speed: f64) -> Self {
        let point = |position: Position| {
            let (up, out) = position.latitude.to_radians().sin_cos();
            let (east, front) = position.longitude.to_radians().sin_cos();
            [out * front, out * east, up]
        };
        Self { points: positions.into_iter().map(point).collect(), minutes_per_km: 60.0 / speed }
    }

    #[inline]
    pub fn kilometres(&self, from: usize, to: usize) -> f64 {
        let ([a, b, c], [x, y, z]) = (self.points[from], self.points[to]);
        let half = |x: f64, y: f64, z: f64| (x * x + y * y + z * z).sqrt() / 2.0;
        let sine = half(a - x, b - y, c - z);
        // The inverse sine loses half its digits near 1, which would break the triangle inequality.
        let angle = if sine < 0.7 { sine.asin() } else { half(a + x, b + y, c + z).acos() };
        2.0 * RADIUS_KM * angle
    }

    #[inline]
    pub fn minutes(&self, kilometres: f64) -> f64 {
        kilometres * self.minutes_per_km
    }
}
