//! What is said where the guard finds that a fit may have failed.

use super::voice::Voice;
use crate::analysis::{Data, Options};
use crate::numeric::normal::normal_quantile;
use crate::risk::guard::Guard;
use crate::support::text::percent;

/// The guard compares centred log returns. The changes in price that a reader sees can be a little closer together.
const CLEARLY_OVER_THREE: f64 = 3.5;

/// What has alarmed the guard, in the present or the past tense: `verb` is "is" or "was".
pub(super) fn alarm(guard: &Guard, verb: &str) -> String {
    let how_far = match (guard.ratio > 1.0, guard.factor() > CLEARLY_OVER_THREE) {
        (true, true) => "over three times",
        (true, false) => "about three times",
        (false, true) => "under a third of",
        (false, false) => "about a third of",
    };
    format!("its {} value at risk {verb} {how_far} EWMA's, which follows the latest returns", percent(guard.tail))
}

/// None unless the guard is alarmed. `estimate` is the fit's for the options' tail and horizon, if it has one.
pub(super) fn doubt(options: &Options, data: &Data, guard: &Guard, estimate: Option<f64>) -> Option<String> {
    let (voice, steps) = (Voice::of(data, options.probability()), options.risk.horizon as f64);
    let by_ewma =
        steps * data.next.mean + steps.sqrt() * guard.ewma_volatility * normal_quantile(options.probability());
    guard.is_alarmed().then(|| {
        format!(
            "In doubt: the fit may have failed, as {}. {} gives {}{}.",
            alarm(guard, "is"),
            if options.risk.horizon == 1 && options.probability() == guard.tail {
                "EWMA"
            } else {
                "For the figure that you asked for, EWMA"
            },
            voice.outcome(by_ewma),
            estimate.map_or_else(String::new, |own| format!(", where this fit gives {}", voice.outcome(own)))
        )
    })
}
