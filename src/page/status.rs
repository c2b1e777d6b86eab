//! The sentence that says where things stand.

use super::backtest::Backtesting;
use super::condition::Condition;
use super::countdown::{Countdown, Reading};
use super::lab::Lab;
use super::risk::Simulating;
use super::state::State;
use crate::formats::Tab;
use crate::present::scene::Scene;
use crate::present::wording;
use crate::series::Topic;
use crate::study::{Score, Tally, Target};
use crate::support::progress::{Phase, Progress};
use crate::support::text::{counted, grouped, joined, percent};

/// A question with more answers than this is asked as one list.
pub const MOST_ANSWER_BUTTONS: usize = 6;

pub struct Status {
    pub condition: Condition,
    pub message: String,
    /// Whether the work is long enough to offer stopping it.
    pub can_stop: bool,
    /// After a fault: the result that is still on screen.
    pub still_showing: Option<String>,
    pub question: Option<(Topic, Vec<String>)>,
    /// Each fault, with the key of the control that caused it.
    pub beside_controls: Vec<(String, String)>,
}

impl Status {
    fn new(condition: Condition, message: impl Into<String>) -> Self {
        Self {
            condition,
            message: message.into(),
            can_stop: false,
            still_showing: None,
            question: None,
            beside_controls: Vec::new(),
        }
    }

    pub fn of(state: &State, countdown: &mut Countdown, now: f64) -> Self {
        let answer = state.map.shown.as_ref().and_then(|shown| shown.conclusion().map(wording::answer));
        let status = match state.settings().view.tab {
            Tab::Lab => of_lab(&state.lab, countdown, now),
            Tab::Map | Tab::Steps => of_map(state, answer.as_deref(), countdown, now),
            Tab::Risk => match of_map(state, answer.as_deref(), countdown, now) {
                status if is_busy_with_risk(state) => Self { condition: Condition::Running, ..status },
                status => status,
            },
        };
        // Work that was stopped goes on from where it was.
        if status.condition != Condition::Running && !status.can_stop {
            *countdown = Countdown::default();
        }
        let Some(message) = fault(state) else { return status };
        let asked = state.input.fault.as_ref().filter(|_| state.controls.refusals.is_empty());
        let question = asked.and_then(|fault| fault.question.clone());
        let message = match &question {
            // The list shows the names.
            Some((topic, answers)) if answers.len() > MOST_ANSWER_BUTTONS => {
                format!("The file has {} that could be the series. Which one?", counted(answers.len(), topic.name()))
            }
            _ => message,
        };
        let kept = state.map.shown.as_ref().zip(answer);
        let refusals = state.controls.refusals.iter();
        let mut beside_controls: Vec<_> =
            refusals.map(|refusal| (refusal.key.clone(), refusal.message.clone())).collect();
        if beside_controls.is_empty() {
            beside_controls.push((state.history.last_key.clone(), message.clone()));
        }
        Self {
            beside_controls,
            condition: if question.is_some() { Condition::Question } else { Condition::Error },
            message,
            still_showing: kept.map(|(shown, answer)| format!("Still showing {}. {answer}", shown.data.title())),
            question,
            ..status
        }
    }
}

/// The first thing that is wrong, if anything is.
fn fault(state: &State) -> Option<String> {
    let refusal = state.controls.refusals.last().map(|refusal| refusal.message.clone());
    let settings = state.settings();
    if settings.view.tab == Tab::Lab && settings.lab.process.noise.0.is_some() {
        // The lab then owes nothing to the data.
        return refusal.or_else(|| state.controls.draft.validate().err().map(|error| error.message));
    }
    refusal
        .or_else(|| state.input.fault.as_ref().map(ToString::to_string))
        .or_else(|| state.conflict.clone())
        .or_else(|| state.map.scene()?.failure.clone())
        .or_else(|| Some(state.details.noise.failure().filter(|_| settings.view.tab == Tab::Lab)?.to_string()))
}

fn is_busy_with_risk(state: &State) -> bool {
    let is_testing = |backtesting: &Backtesting| backtesting.status().0 == Condition::Running;
    state.details.forecast.is_pending()
        || state.simulating.as_ref().is_some_and(Simulating::is_busy)
        || state.backtesting.iter().flatten().any(is_testing)
}

fn coarseness(scene: &Scene) -> String {
    let side = scene.in_view().lattice.side;
    match scene.in_view().resolution() {
        Some(shown) if shown < side => format!("The picture is still coarse: {shown} of {side} cells a side. "),
        _ => String::new(),
    }
}

fn of_map(state: &State, answer: Option<&str>, countdown: &mut Countdown, now: f64) -> Status {
    if state.input.is_loading() {
        return Status::new(Condition::Running, "Reading the data…");
    }
    let fitting = Status::new(Condition::Running, "Fitting the model…");
    let Some(scene) = state.map.scene().filter(|scene| !scene.is_held) else { return fitting };
    let Some(phase) = scene.phase() else {
        let answer = answer.filter(|_| !state.map.fitting.is_pending());
        // The answer stands, but not yet whether it is in doubt.
        let is_checking = state.map.shown.as_ref().is_some_and(|shown| shown.awaits_checks());
        let condition = if is_checking { Condition::Running } else { Condition::Done };
        return answer.map_or(fitting, |answer| Status::new(condition, answer));
    };
    let (lead, coarseness) = (answer.map_or_else(String::new, |answer| format!("{answer} ")), coarseness(scene));
    if scene.is_stopped {
        let stopped = Status::new(Condition::Done, format!("{lead}Stopped before the end. {coarseness}"));
        return Status { can_stop: true, ..stopped };
    }
    let Reading { percent, is_long, time_left } = countdown.read(&phase, now);
    let message = format!("{lead}{coarseness}{}: {percent}\u{a0}%.{time_left}", phase.name);
    Status { can_stop: is_long, ..Status::new(Condition::Running, message) }
}

fn of_lab(lab: &Lab, countdown: &mut Countdown, now: f64) -> Status {
    if let Some(fault) = &lab.fault {
        return Status::new(Condition::Error, fault);
    }
    let Some(study) = &lab.study else {
        return Status::new(Condition::Running, "Fitting your series, for its residuals…");
    };
    let trials = lab.trials();
    if lab.goal > trials + 1 {
        let phase = Phase { work: 0, name: "trials", progress: Progress::new(trials, lab.goal), later: 0 };
        let message = format!("{} so far.{}", counted(trials, "trial"), countdown.read(&phase, now).time_left);
        return Status::new(Condition::Running, message);
    }
    let condition = if lab.is_busy() { Condition::Running } else { Condition::Done };
    if lab.is_verdict_withheld {
        return Status::new(
            condition,
            format!("Trial {}: hit or miss? Press again for the verdict.", grouped(trials + 1)),
        );
    }
    if trials == 0 {
        let level = percent(study.level());
        return Status::new(
            condition,
            format!("Each step draws a new sample. Does its {level} region hold the true θ?"),
        );
    }
    if lab.was_hurried {
        let share =
            |tally: &Tally| format!("{} {}", tally.row.title(), percent(f64::from(tally.hit_count()) / trials as f64));
        let (shares, level) = (joined(lab.shown().map(|(tally, _)| share(tally)), "; "), percent(study.level()));
        return Status::new(
            condition,
            format!("Hits in {}, where {level} are claimed: {shares}.", counted(trials, "trial")),
        );
    }
    let verdict = |(tally, score): (&Tally, Option<&Score>)| {
        let outcome = match score {
            Some(score) if tally.is_hit(score) => "hit",
            Some(score) if score.failures.singular_covariances > 0 => "gave no ellipse, which counts as a miss",
            _ => "missed",
        };
        format!("{}{} {outcome}", tally.row.title(), if tally.row.target == Target::Truth { "" } else { ":" })
    };
    let verdicts = lab.shown().map(verdict);
    Status::new(condition, format!("Trial {}: {}.", grouped(trials), joined(verdicts, "; ")))
}
