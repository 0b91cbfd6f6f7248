//! Seeded random numbers for the tests, by SplitMix64.
#![allow(dead_code, reason = "each test program uses a part")]

pub struct Random(pub u64);

impl Random {
    pub fn within(&mut self, least: f64, most: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        least + (most - least) * ((mixed ^ (mixed >> 31)) as f64 / u64::MAX as f64)
    }

    pub fn power_of_ten(&mut self, least: f64, most: f64) -> f64 {
        10.0_f64.powf(self.within(least, most))
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.within(0.0, 1.0) < probability
    }

    pub fn sign(&mut self) -> f64 {
        if self.chance(0.5) { 1.0 } else { -1.0 }
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.within(0.0, choices.len() as f64) as usize).min(choices.len() - 1)]
    }
}

/// What `OQ_SEED` adds to every seed of a campaign, so that each value draws fresh problems.
pub fn seed_offset() -> u64 {
    std::env::var("OQ_SEED").map_or(0, |seed| seed.parse().expect("OQ_SEED is a whole number"))
}

/// Whether `OQ_CAMPAIGN=full` asks for the whole of a campaign, not the slice that `make test` runs.
pub fn is_full_campaign() -> bool {
    std::env::var("OQ_CAMPAIGN").is_ok_and(|size| size == "full")
}
