//! The sentence that says where things stand.

use crate::analysis::ranges::ranges;
use crate::analysis::{Tab, wording};
use crate::support::text::{counted, percent, shortened};
use crate::web::app::App;
use crate::web::dom;
use crate::web::state::Scene;

/// Work that ends sooner than this shows no time left and no Stop button.
const LONG_MS: f64 = 700.0;
const MOST_ANSWER_BUTTONS: usize = 12;

/// Estimates the time left from the rate so far.
#[derive(Default)]
pub struct Countdown {
    /// The work's name, when it was first seen, and how much was finished then and last.
    seen: Option<(&'static str, f64, usize, usize)>,
}

impl Countdown {
    /// None while the work is short.
    pub fn time_left(&mut self, name: &'static str, finished: usize, total: usize) -> Option<String> {
        let now = dom::now();
        let (_, since, base, _) =
            self.seen.filter(|&(seen, .., last)| seen == name && last <= finished).unwrap_or((name, now, finished, 0));
        self.seen = Some((name, since, base, finished));
        let seconds = (now - since) / 1000.0 * (total - finished) as f64 / (finished - base).max(1) as f64;
        (now - since > LONG_MS).then(|| match seconds {
            _ if finished == base => String::new(),
            ..90.0 => format!(" About {:.0} s left.", seconds.max(1.0)),
            _ => format!(" About {:.0} min left.", seconds / 60.0),
        })
    }

    pub fn reset(&mut self) {
        self.seen = None;
    }
}

fn coarseness(scene: &Scene) -> String {
    let side = scene.survey.base.side;
    match scene.resolution() {
        Some(shown) if shown < side => format!("The picture is still coarse: {shown} of {side} cells a side. "),
        _ => String::new(),
    }
}

impl App {
    fn answer(&self) -> Option<String> {
        let (scene, shown) = self.main.parts()?;
        let (space, summary) = (&scene.problem.space, scene.summary()?);
        Some(wording::answer(&shown.settings, space, summary, &ranges(space, summary, shown.estimate.as_ref()?)))
    }

    /// The state, the message, and whether the work is long enough to offer stopping it.
    fn progress(&mut self, answer: Option<&str>) -> (&'static str, String, bool) {
        let lead = answer.map_or_else(String::new, |answer| format!("{answer} "));
        let scene = self.main.scene.as_ref().filter(|scene| !scene.is_held);
        match scene.map(|scene| (scene, scene.phase())) {
            _ if self.input.is_loading() => ("running", "Reading the data…".into(), false),
            Some((scene, Some(_))) if scene.is_stopped => {
                ("done", format!("{lead}Stopped before the end. {}", coarseness(scene)), true)
            }
            Some((scene, Some(phase))) => {
                let left = self.view.countdown.time_left(phase.name, phase.finished, phase.total);
                let share = 100 * phase.finished / phase.total.max(1);
                let message = format!(
                    "{lead}{}{}: {share}\u{a0}%.{}",
                    coarseness(scene),
                    phase.name,
                    left.as_deref().unwrap_or("")
                );
                ("running", message, left.is_some())
            }
            Some(_) if answer.is_some() && !self.main.is_fitting() => ("done", lead.trim_end().into(), false),
            _ => ("running", "Fitting the model…".into(), false),
        }
    }

    pub fn show_status(&mut self) {
        let (answer, fault) = (self.answer(), self.fault());
        let (mut state, mut message, can_stop) =
            if self.settings.tab == Tab::Lab { self.lab_progress() } else { self.progress(answer.as_deref()) };
        let is_stopped = self.main.scene.as_ref().is_some_and(|scene| scene.is_stopped);
        if state != "running" {
            self.view.countdown.reset();
        }
        let question = self
            .input
            .fault
            .as_ref()
            .and_then(|fault| fault.question.clone())
            .filter(|_| self.refusals.is_empty() && fault.is_some());
        if let Some(fault) = &fault {
            (state, message) = (if question.is_some() { "question" } else { "error" }, fault.clone());
        }
        // The status is told that all is done only once the picture shows it.
        if state == "done"
            && self.settings.tab != Tab::Lab
            && dom::by_id("status").get_attribute("data-state").as_deref() == Some("running")
        {
            self.draw_map();
        }

        let status = dom::by_id("status");
        let (n, cells) = self.main.parts().map_or((0, 0), |(scene, shown)| (shown.data.returns.len(), scene.tested()));
        dom::set_attribute(&status, "data-n", &n.to_string());
        dom::set_attribute(&status, "data-cells", &cells.to_string());
        for id in ["status", "steps-status", "lab-status"] {
            let is_quiet = id == "steps-status" && fault.is_none();
            dom::set_text(id, if is_quiet { "" } else { &message });
            dom::set_attribute(&dom::by_id(id), "aria-busy", if state == "running" { "true" } else { "false" });
            dom::set_attribute(&dom::by_id(id), "data-state", state);
        }
        dom::show("stop", can_stop);
        dom::set_text("stop", if is_stopped { "Resume" } else { "Stop" });

        let kept = self.main.shown.as_ref().zip(answer).filter(|_| fault.is_some());
        dom::set_text(
            "last-answer",
            &kept.map_or_else(String::new, |(shown, answer)| format!("Still showing {}. {answer}", shown.data.name)),
        );
        let promise = self
            .main
            .parts()
            .map(|(scene, shown)| wording::promise(&shown.settings, &scene.problem.space, &shown.data));
        dom::set_text("promise", &promise.unwrap_or_default());
        dom::rebuild(&dom::by_id("answers"), &format!("{question:?}"), |parent| {
            for (topic, answer) in question.iter().flat_map(|(topic, answers)| {
                answers.iter().take(MOST_ANSWER_BUTTONS).map(move |answer| (topic, answer))
            }) {
                let patch =
                    form_urlencoded::Serializer::new(String::new()).append_pair(&topic.to_string(), answer).finish();
                dom::append(parent, "button", &shortened(answer, 30), &[("data-set", &patch)]);
                dom::set_property(&dom::by_id("reading-panel"), "open", true);
            }
        });
    }

    fn lab_progress(&mut self) -> (&'static str, String, bool) {
        let lab = &self.lab;
        let (state, message) = match (&lab.fault, &lab.study) {
            (Some(fault), _) => ("error", fault.clone()),
            (_, None) => ("running", "Fitting your series, for its residuals…".into()),
            _ if lab.goal > lab.trials() + 1 => {
                let left = self.view.countdown.time_left("trials", lab.trials(), lab.goal).unwrap_or_default();
                ("running", format!("{} so far.{left}", counted(lab.trials(), "trial")))
            }
            (_, Some(study)) => {
                let state = if lab.is_busy() { "running" } else { "done" };
                let level = percent(1.0 - study.r as f64 / study.m as f64);
                let verdict = |((method, tally), score): ((&crate::inference::Method, &crate::study::Tally), _)| {
                    format!("{} {}", method.title(), if tally.is_hit(score) { "hit" } else { "missed" })
                };
                let verdicts = crate::support::text::joined(
                    study.methods.iter().zip(&lab.tallies).zip(&lab.last_scores).map(verdict),
                    "; ",
                );
                match lab.trials() {
                    0 => (state, format!("Each step draws a new sample. Does its {level} region hold the true θ?")),
                    trials => (state, format!("Trial {}: {verdicts}.", crate::support::text::grouped(trials))),
                }
            }
        };
        (state, message, false)
    }
}
