//! The random stream. What a seed draws is a promise to users: nothing here may ever change.
//!
//! Every module, edge or batch of points has a [`Key`] made from the seed and its ancestry. Its draws depend on
//! that key alone, and so not on threads, on the order of work, or on how many generations follow.

/// Odd constants that keep draws, children and steps apart: the fractions of the golden ratio, √3 and √5.
const DRAW: u64 = 0x9e37_79b9_7f4a_7c15;
const CHILD: u64 = 0xbb67_ae85_84ca_a73b;
const STEP: u64 = 0x3c6e_f372_fe94_f82b;

/// The SplitMix64 finaliser.
#[inline]
fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// The identity of something that may draw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Key(pub u64);

/// The independent uses of one seed.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// `let`, `print` and settings.
    Script = 1,
    /// The growth of the figure.
    Figure = 2,
}

impl Key {
    pub fn root(seed: u64, purpose: Purpose) -> Self {
        Self(seed).dice(0).child(purpose as u64)
    }

    /// The draws that this individual makes at one step of its life.
    #[inline]
    pub fn dice(self, step: u64) -> Dice {
        Dice { state: mix(self.0.wrapping_add(step.wrapping_add(1).wrapping_mul(STEP))), drawn: 0 }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dice {
    state: u64,
    drawn: u64,
}

impl Dice {
    /// The key of the child at this position among those made in the step. It ignores what has been drawn.
    #[inline]
    pub fn child(&self, position: u64) -> Key {
        Key(self.state.wrapping_add(position.wrapping_add(1).wrapping_mul(CHILD)))
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.drawn += 1;
        mix(self.state.wrapping_add(self.drawn.wrapping_mul(DRAW)))
    }

    /// Uniform from 0 up to, but not including, 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        (self.bits() >> 11) as i64 as f64 / (1_u64 << 53) as f64
    }

    /// Normal with mean 0 and deviation 1, by the Box-Muller transform.
    pub fn normal(&mut self) -> f64 {
        let radius = (-2.0 * libm::log(1.0 - self.uniform())).sqrt();
        radius * libm::cos(std::f64::consts::TAU * self.uniform())
    }

    /// An index drawn in proportion to weights, which are given as running totals.
    #[inline]
    pub fn choose(&mut self, totals: &[f64]) -> usize {
        let Some((sum, earlier)) = totals.split_last() else { return 0 };
        let target = self.uniform() * sum;
        if earlier.len() <= 8 {
            // Counting has no branch to mispredict.
            earlier.iter().filter(|&&total| total <= target).count()
        } else {
            earlier.partition_point(|&total| total <= target)
        }
    }
}

/// Weights as the running totals that [`Dice::choose`] takes.
pub(crate) fn running_totals(weights: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let add = |total: &mut f64, weight: f64| {
        *total += weight;
        Some(*total)
    };
    weights.into_iter().scan(0.0, add).collect()
}
