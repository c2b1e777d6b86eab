//! The guided lesson: its text, and the settings of each step.

use crate::formats::OPENING;

/// What a step does besides changing the settings.
#[derive(Clone, Copy, PartialEq)]
pub enum Cue {
    None,
    /// "Next" draws a sample and then gives its verdict, so many times.
    Calls(usize),
    FastForward,
    /// "Next" first applies these settings, unless the first of them already holds.
    Then(&'static str),
}

pub struct Step {
    /// What links call it. A step keeps its number wherever it comes in the tour.
    pub number: usize,
    pub title: &'static str,
    pub text: &'static str,
    /// As in a link.
    pub settings: &'static str,
    pub cue: Cue,
    /// None for a step that needs the whole page.
    pub stage: Option<Stage>,
}

/// What fills the screen in presentation mode, by id.
#[derive(Clone, Copy)]
pub struct Stage {
    pub picture: &'static str,
    /// The result that stands beside it.
    pub caption: Option<&'static str>,
}

const fn stage(picture: &'static str, caption: Option<&'static str>) -> Option<Stage> {
    Some(Stage { picture, caption })
}

const MAP: Option<Stage> = stage("field", Some("status"));
const COUNT: Option<Stage> = stage("lab-coverage", Some("lab-status"));
const PLAUSIBLE: &str = "sample=sp500-2007-2008&statistic=likelihood&beyond=1&tab=steps&cell=0.12,0.87";

/// Where in [`STEPS`] the step with this number is.
pub fn place(number: usize) -> Option<usize> {
    STEPS.iter().position(|step| step.number == number)
}

pub const STEPS: [Step; 18] = [
    Step {
        number: 15,
        title: "Calm and storm",
        text: "These are two years of the S&P 500, and each day's return. Large moves come in clusters, as in the \
               autumn of 2008. Their usual size on a day is that day's volatility, σ.",
        settings: OPENING,
        cue: Cue::None,
        stage: stage("series", None),
    },
    Step {
        number: 16,
        title: "The model",
        text: "GARCH says that today's σ² is ω, plus α times yesterday's squared return, plus β times yesterday's \
               σ². So α is how sharply volatility jumps, and β how slowly it fades. Together, ω, α and β are called θ. \
               The line is σ under the θ that fits best, and then its forecast. Other θ fit too, and span the band.",
        settings: OPENING,
        cue: Cue::None,
        stage: stage("volatility", None),
    },
    Step {
        number: 1,
        title: "The question",
        text: "How far from the best fit could the true α and β be? The solid outline is ScoPe's answer. The dashed \
               one is the same test as first published. The marks are two ways to fit. The usual one is the QMLE, \
               for quasi-maximum likelihood estimate.",
        settings: OPENING,
        cue: Cue::None,
        stage: MAP,
    },
    Step {
        number: 2,
        title: "The usual answer",
        text: "Here is a calm year. The solid outline is the test as published, and the ellipses are what textbooks \
               give. All three claim 90\u{a0}%, and the ellipses are smaller. Vote on which to believe.",
        settings: "sample=sp500-2014&rivals=ellipsoid,paper-ellipsoid",
        cue: Cue::None,
        stage: stage("field", None),
    },
    Step {
        number: 3,
        title: "Undo the model",
        text: "Back to the crisis, and a θ from inside the region. Divide each return by the σ that this θ gives \
               it. What is left, the residuals, looks like pure noise: its local size only wobbles.",
        settings: PLAUSIBLE,
        cue: Cue::None,
        stage: stage("steps-residuals", Some("steps-theta")),
    },
    Step {
        number: 17,
        title: "Shuffle",
        text: "Noise has no order. So shuffle the residuals, and run θ forward to make new returns. If θ is true, \
               the data are just one more shuffle.",
        settings: PLAUSIBLE,
        cue: Cue::None,
        stage: stage("steps-paths", Some("steps-theta")),
    },
    Step {
        number: 18,
        title: "Rank the data",
        text: "Score how badly θ fits the data and 99 shuffles. If θ is true, every rank is equally likely. So \
               rejecting the top 10 of 100 loses the truth 1 time in 10. That is the whole proof.",
        settings: PLAUSIBLE,
        cue: Cue::None,
        stage: stage("steps-statistics", Some("steps-verdict")),
    },
    Step {
        number: 4,
        title: "A wrong θ",
        text: "This θ hardly reacts to shocks, so the residuals still swell in the autumn of 2008. No shuffle does \
               that, and the test rejects it.",
        settings: "sample=sp500-2007-2008&statistic=likelihood&beyond=1&tab=steps&cell=0.01,0.76",
        cue: Cue::None,
        stage: stage("steps-residuals", Some("steps-verdict")),
    },
    Step {
        number: 5,
        title: "Call it",
        text: "In the lab we simulate, so there is a true θ. Three times, a press draws a sample: call hit or miss \
               for each region, and press again to see the truth. The seed was chosen to show both outcomes.",
        settings: "tab=lab&lab-methods=scope,ellipsoid,paper-ellipsoid&seed=15",
        cue: Cue::Calls(3),
        stage: stage("lab-field", Some("lab-status")),
    },
    Step {
        number: 6,
        title: "The count",
        text: "Now 2,000 samples, as in the paper's Table 1. ScoPe settles on the line. The paper's ellipsoid falls \
               a little short. The sandwich ellipsoid, which packages report, falls far short.",
        settings: "tab=lab&lab-methods=scope,ellipsoid,paper-ellipsoid",
        cue: Cue::FastForward,
        stage: COUNT,
    },
    Step {
        number: 7,
        title: "Try to break it",
        text: "Now the noise has very heavy tails. Even 500 returns do not rescue the ellipsoids. ScoPe holds its \
               level.",
        settings: "tab=lab&lab-n=500&lab-noise=student-t:3&lab-start=known&lab-methods=scope,ellipsoid,paper-ellipsoid",
        cue: Cue::FastForward,
        stage: COUNT,
    },
    Step {
        number: 8,
        title: "The small print",
        text: "So far the returns' variance was known. With real prices it is not. Plug in the sample's, and even \
               ScoPe falls short.",
        settings: "tab=lab&lab-scale=1&lab-methods=scope",
        cue: Cue::FastForward,
        stage: COUNT,
    },
    Step {
        number: 9,
        title: "The remedy",
        text: "Fit ω afresh for each α and β, as the map does. The level comes back for α as it showed in the \
               sample: if the shocks happened to be a tenth larger in square, 0.44 shows as 0.48. The long-run α \
               gets an approximate allowance.",
        settings: "tab=lab&lab-plane=fitted&lab-scale=1&lab-methods=scope",
        cue: Cue::FastForward,
        stage: COUNT,
    },
    Step {
        number: 10,
        title: "What data buy",
        text: "Real prices again, with the sharper test. Twenty years shrink the region to a sliver: look at the \
               axes. The usual fit, the QMLE, lies outside. A few large moves pull it, and the test weighs those \
               down.",
        settings: "sample=sp500-1999-2018&statistic=likelihood&beyond=1&published=0",
        cue: Cue::None,
        stage: MAP,
    },
    Step {
        number: 11,
        title: "Do falls count for more?",
        text: "GJR lets falls and rises differ. At tilt 0 they count alike, and at 1 only falls count. For 2014 the \
               region stays clear of 0. Press again for EGARCH, where γ below 0 says the same.",
        settings: "sample=sp500-2014&statistic=likelihood&beyond=1&model=gjr&x=tilt&y=beta&view=-1,1,0,1",
        cue: Cue::Then("model=egarch&x=gamma&y=beta&view=-1,1,0,1"),
        stage: MAP,
    },
    Step {
        number: 12,
        title: "Value at risk",
        text: "From σ follows the loss that only 1 day in 100 should exceed. Can it be trusted? Make it for each \
               past day from earlier days alone, and count the breaches. Taking the noise as Gaussian gives twice \
               as many as it should.",
        settings: "sample=sp500-1999-2018&statistic=likelihood&beyond=1&tab=risk&tail=0.01",
        cue: Cue::None,
        stage: stage("backtest-chart", Some("backtest-answer")),
    },
    Step {
        number: 14,
        title: "Is the model right?",
        text: "Five checks look for patterns left in the residuals. In 2014 GARCH fails one: they are larger after \
               falls than after rises. Press again for the remedy, GJR, and all five pass.",
        settings: "sample=sp500-2014&statistic=likelihood&beyond=1",
        cue: Cue::Then("model=gjr"),
        stage: stage("leverage-chart", Some("check-row")),
    },
    Step {
        number: 13,
        title: "Homework",
        text: "Paste five years of any share's closes, and mend a check that fails. Compare the half-life's range \
               with its standard error, backtest the value at risk, and hand in the report.",
        settings: OPENING,
        cue: Cue::None,
        stage: None,
    },
];
