//! What the rules to a tolerance say of an answer that is as good as rounding allows.

use crate::{Integral, Options};

/// Why an answer that has met the tolerance or the rounding floor falls short, if it does: under
/// strict options the floor is no success.
pub(super) fn strict_shortfall(integral: &Integral, options: &Options) -> Option<String> {
    let (error, target) = (integral.error, options.tolerance(integral.value.norm()));
    (options.strict && error > target).then(|| {
        format!(
            "the error is about {error:.1e}, against {target:.1e}: rounding allows no better, and \
             options.strict is set"
        )
    })
}
