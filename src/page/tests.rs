//! The page's logic, driven as the browser drives it, with the workers' part done in place.

use std::rc::Rc;

use super::action::{Address, Alarm, Command, MapEvent, Novelty, Pointer};
use super::condition::Condition;
use super::countdown::Countdown;
use super::message::{Basic, Computation, Form, Reply};
use super::status::Status;
use super::task::{Contents, Task};
use super::worker::{Worker, read_any_file};
use super::*;
use crate::analysis::Unit;
use crate::formats::link::Link;
use crate::present::report::Format;
use crate::support::error::{Result, error};

const YEAR: &str = include_str!("../../www/samples/sp500-2014.csv");

/// A state with the browser around it.
struct Tab {
    state: State,
    now: f64,
    alarms: Vec<Alarm>,
    /// The back button's steps.
    history: Vec<String>,
    saved: Vec<String>,
    copied: Vec<String>,
    /// Of the data that the last step is about.
    mark: Option<f64>,
}

fn perform(task: &Task) -> Result<Reply> {
    let file = match &task.contents {
        None => Vec::new(),
        Some(Contents::Sample(id)) => std::fs::read(format!("www/samples/{id}.csv")).unwrap(),
        Some(Contents::Text(text)) => text.as_bytes().to_vec(),
        Some(Contents::Opaque { handle, .. }) => handle.downcast_ref::<Vec<u8>>().unwrap().clone(),
    };
    let mut worker = Worker::default();
    worker.prepare(task.problem.as_deref().cloned())?;
    match &task.computation {
        Computation::Basic(request) => worker.serve_basic(request, &file),
        Computation::Reading(load) => read_any_file(load, &file),
        Computation::Extra(request) => worker.serve_extra(request),
    }
}

impl Tab {
    fn open(fragment: &str) -> Self {
        let mut tab = Self {
            state: State::new(2, 7),
            now: 0.0,
            alarms: Vec::new(),
            history: Vec::new(),
            saved: Vec::new(),
            copied: Vec::new(),
            mark: None,
        };
        tab.go(fragment);
        tab
    }

    fn finished(fragment: &str) -> Self {
        let mut tab = Self::open(fragment);
        tab.settle();
        tab
    }

    fn go(&mut self, fragment: &str) {
        self.history.push(fragment.into());
        self.act(Action::Navigated(Address { fragment: fragment.into(), ..Address::default() }));
    }

    /// Gives the number of effects.
    fn act(&mut self, action: Action) -> usize {
        let effects = self.state.update(action, self.now);
        let count = effects.len();
        for effect in effects {
            match effect {
                Effect::Wake { alarm, .. } => self.alarms.push(alarm),
                Effect::CopyAddress => self.copied.push(self.address().into()),
                Effect::SaveText { text, .. } => self.saved.push(text),
                Effect::WriteAddress { fragment, is_new_step, mark } => {
                    self.mark = mark;
                    self.history.truncate(self.history.len() - usize::from(!is_new_step));
                    self.history.push(fragment);
                }
                _ => {}
            }
        }
        count
    }

    fn set(&mut self, key: &str, text: &str) {
        self.act(Action::Set { key: key.into(), text: text.into() });
    }

    fn offer(&mut self, form: Form, text: &str) {
        let contents = Contents::Opaque { size: text.len() as u64, handle: Rc::new(text.as_bytes().to_vec()) };
        self.act(Action::Offer { name: "mine".into(), form, contents, novelty: Novelty::New });
    }

    fn tasks(&mut self, most: usize) -> Vec<Task> {
        std::iter::from_fn(|| self.state.next_task()).take(most).collect()
    }

    fn finish(&mut self, task: Task) -> usize {
        let reply = perform(&task);
        self.act(Action::Finished(task.ticket, reply))
    }

    /// Does all the work, with so many tasks in flight, which come back last first. Then lets time pass.
    fn settle_with(&mut self, in_flight: usize) {
        while let tasks = self.tasks(in_flight)
            && !tasks.is_empty()
        {
            tasks.into_iter().rev().for_each(|task| _ = self.finish(task));
        }
        self.now += 2000.0;
        for alarm in std::mem::take(&mut self.alarms) {
            self.act(Action::Woken(alarm));
        }
    }

    fn settle(&mut self) {
        self.settle_with(1);
    }

    fn status(&self) -> Status {
        Status::of(&self.state, &mut Countdown::default(), self.now)
    }

    fn analysis(&mut self) -> serde_json::Value {
        self.act(Action::Export(Format::Json));
        self.settle();
        serde_json::from_str(&self.saved.pop().unwrap()).unwrap()
    }

    fn address(&self) -> &str {
        self.history.last().unwrap()
    }
}

#[test]
fn a_change_cancels_the_work_in_flight_and_its_replies_are_ignored() {
    let mut tab = Tab::finished("grid=32");
    tab.set("seed", "2");
    let stale = tab.tasks(3);
    assert!(stale.len() == 3 && stale.iter().all(Task::is_wanted));
    tab.set("seed", "3");
    for task in stale {
        assert!(!task.is_wanted());
        assert_eq!(tab.finish(task), 0);
    }
    assert_eq!(tab.state.map.scene().unwrap().search.tested_count(), 0);
    tab.settle();
    assert_eq!(tab.analysis(), Tab::finished("grid=32&seed=3").analysis());
}

#[test]
fn a_slow_file_does_not_overwrite_the_one_chosen_after_it() {
    let mut tab = Tab::finished("grid=8");
    tab.set("sample", "eurchf-2014-2015");
    let slow = tab.tasks(1).remove(0);
    tab.set("sample", "eurusd-2020-2024");
    tab.settle();
    tab.finish(slow);
    tab.settle();
    assert_eq!(tab.analysis()["data"]["name"], "EUR/USD, 2020–2024");
}

#[test]
fn a_new_view_cancels_the_old_views_cells_but_not_the_survey() {
    let mut tab = Tab::finished("grid=32");
    tab.set("seed", "2");
    let of_survey = tab.tasks(1).remove(0);
    tab.act(Action::Press(Command::ZoomIn));
    let of_view = tab.tasks(1).remove(0);
    tab.act(Action::Press(Command::ZoomIn));
    assert_eq!((of_survey.is_wanted(), of_view.is_wanted()), (true, false));
}

#[test]
fn the_order_of_the_replies_changes_nothing() {
    let link = "sample=eurusd-2020-2024&statistic=whitened&grid=24&m=20&r=2";
    let mut shuffled = Tab::open(link);
    shuffled.settle_with(7);
    assert_eq!(shuffled.analysis(), Tab::finished(link).analysis());
}

#[test]
fn changing_r_asks_for_no_cell() {
    let mut tab = Tab::finished("grid=32");
    tab.set("r", "50");
    assert!(tab.tasks(9).iter().all(|task| !task.is_one_of_many()));
    assert!(tab.status().condition == Condition::Done && tab.status().message.contains("50\u{a0}%"));
}

#[test]
fn every_kind_of_error_keeps_the_last_good_result() {
    type Deed<'a> = &'a dyn Fn(&mut Tab);
    let faults: [(Deed, &str); 4] = [
        (&|tab| tab.set("m", "1.5"), "whole number"),
        (&|tab| tab.set("m", "5"), "less than m"),
        (&|tab| tab.offer(Form::Pasted, "these are\nnot prices"), "number"),
        (&|tab| tab.go("grid=5000"), "1024"),
    ];
    for (fault, cause) in faults {
        let mut tab = Tab::finished("grid=16");
        let (answer, ranks) = (tab.status().message, tab.analysis()["ranks"].take());
        fault(&mut tab);
        tab.settle();
        let status = tab.status();
        assert!(status.condition == Condition::Error && status.message.contains(cause), "{}", status.message);
        assert!(status.still_showing.unwrap().ends_with(&answer));
        assert_eq!(tab.analysis()["ranks"], ranks);
    }
}

#[test]
fn a_workers_failure_is_shown_and_ends_the_work() {
    let mut tab = Tab::finished("grid=64");
    tab.set("seed", "2");
    let task = tab.tasks(1).remove(0);
    tab.act(Action::Finished(task.ticket, Err(error!(Failed: "planted"))));
    assert_eq!((tab.status().message.as_str(), tab.tasks(1).len()), ("planted", 0));
}

#[test]
fn a_bad_link_is_left_to_be_mended_and_a_good_one_is_written_out() {
    assert_eq!(Tab::finished("grid=8&m=lots").history, ["grid=8&m=lots"]);
    let written = "v=1&sample=sp500-2014&m=100&r=10&seed=1&statistic=paper&plane=fitted&grid=8";
    assert_eq!(Tab::finished("grid=8").history, [written]);
}

#[test]
fn a_drag_is_one_step_of_history() {
    let mut tab = Tab::finished("grid=8");
    for r in ["11", "12", "13"] {
        tab.set("r", r);
        tab.now += 400.0;
    }
    tab.set("seed", "5");
    tab.settle();
    let steps: Vec<bool> = tab.history.iter().map(|step| step.contains("r=13")).collect();
    assert_eq!(steps, [false, true, true]);
}

#[test]
fn own_data_go_into_the_link_only_on_request_and_open_from_it() {
    let mut tab = Tab::finished("grid=8");
    tab.offer(Form::Pasted, &YEAR[..2000 + YEAR[2000..].find('\n').unwrap()]);
    tab.settle();
    assert!(Tab::finished(tab.address()).status().message.contains("link does not hold"));
    tab.act(Action::EmbedData(true));
    tab.settle();
    assert_eq!(Tab::finished(tab.address()).analysis(), tab.analysis());
}

#[test]
fn a_link_keeps_its_data_when_they_cannot_be_packed_again() {
    let mut sender = Tab::finished("grid=8");
    sender.offer(Form::Pasted, YEAR);
    sender.act(Action::EmbedData(true));
    sender.settle();

    let mut tab = Tab::open(sender.address());
    tab.set("r", "5");
    while let Some(task) = tab.state.next_task() {
        let is_packing = matches!(task.computation, Computation::Extra(super::message::Extra::Pack(_)));
        let reply = if is_packing { Err(error!("planted")) } else { perform(&task) };
        tab.act(Action::Finished(task.ticket, reply));
    }
    tab.settle();
    assert_eq!(tab.address(), sender.address().replace("&r=10&", "&r=5&"));
}

#[test]
fn a_link_is_copied_only_once_it_is_whole_and_only_as_it_was_asked_for() {
    let copies = |meanwhile: fn(&mut Tab)| {
        let mut tab = Tab::finished("grid=8");
        tab.offer(Form::Pasted, YEAR);
        tab.act(Action::EmbedData(true));
        tab.act(Action::Press(Command::CopyLink));
        meanwhile(&mut tab);
        tab.settle();
        Vec::from_iter(tab.copied.iter().map(|link| link.contains("&data=")))
    };
    assert_eq!(copies(|_| {}), [true]);
    assert!(copies(|tab| tab.set("sample", "sp500-2014")).is_empty() && copies(|tab| tab.go("grid=4")).is_empty());
}

#[test]
fn a_saved_analysis_sets_the_settings_once() {
    let saved = Tab::finished("grid=8&seed=9").analysis().to_string();
    let mut tab = Tab::finished("grid=16");
    tab.offer(Form::File, &saved);
    tab.settle();
    assert_eq!((tab.state.settings().options.seed, tab.state.settings().options.grid), (9, Some(8)));
    tab.set("seed", "4");
    tab.set("raw", "1");
    tab.settle();
    assert_eq!(tab.state.settings().options.seed, 4);
}

#[test]
fn a_tap_picks_a_cell_and_a_drag_pans() {
    let mut tab = Tab::finished("grid=8&view=0.25,0.5,0.25,0.5");
    let at = |x: f64| Pointer { id: 1, pixel: [400.0 * x, 200.0], shares: [x, 0.5] };
    for event in [MapEvent::Down(at(0.5)), MapEvent::Up(at(0.5))] {
        tab.act(Action::OnMap(event));
    }
    for event in [MapEvent::Down(at(0.75)), MapEvent::Move(at(0.25)), MapEvent::Up(at(0.25))] {
        tab.act(Action::OnMap(event));
    }
    tab.settle();
    assert!(tab.address().ends_with("view=0.375,0.625,0.25,0.5&cell=0.375,0.375"), "{}", tab.address());
}

#[test]
fn stopping_the_lab_cancels_its_trials_and_keeps_the_tally() {
    let mut tab = Tab::finished("tab=lab&lab-methods=scope");
    tab.act(Action::Press(Command::LabFast));
    // The first task is for the picture, and the others are trials.
    let mut tasks = tab.tasks(4).split_off(1);
    // The third comes back before the second, and must wait for it.
    let (third, first) = (tasks.remove(2), tasks.remove(0));
    tab.finish(third);
    tab.finish(first);
    let counted = tab.state.lab.trials();
    tab.act(Action::Press(Command::LabFast));
    assert!(!tasks[0].is_wanted());
    tab.settle();
    assert_eq!((counted, tab.state.lab.trials(), tab.status().condition), (32, 32, Condition::Done));
}

#[test]
fn an_empty_address_opens_on_the_sharp_region_and_any_key_keeps_the_old_defaults() {
    let written = |fragment: &str| {
        let mut tab = Tab::open(fragment);
        tab.act(Action::Press(Command::CopyLink));
        tab.address().to_string()
    };
    assert_eq!(written(""), "v=1&sample=sp500-2007-2008&m=100&r=10&seed=1&statistic=likelihood&plane=fitted&beyond=1");
    assert_eq!(written("m=100"), "v=1&sample=sp500-2014&m=100&r=10&seed=1&statistic=paper&plane=fitted");
}

#[test]
fn a_link_to_own_data_keeps_its_reading_options_when_the_file_is_chosen() {
    let mut tab = Tab::finished("sample=own&grid=8&from=2014-07-01");
    tab.offer(Form::File, YEAR);
    tab.settle();
    assert_eq!(tab.state.input.data.as_ref().unwrap().returns.len(), 127);
    // A further file owes nothing to that link.
    tab.offer(Form::File, YEAR);
    tab.settle();
    assert_eq!(tab.state.input.data.as_ref().unwrap().returns.len(), 252);
}

#[test]
fn back_returns_to_the_file_that_the_step_was_about() {
    let mut tab = Tab::finished("grid=8");
    tab.offer(Form::File, &YEAR.replace("Close", "Mine"));
    tab.set("column", "Mine");
    tab.settle();
    let (fragment, mark) = (tab.address().to_string(), tab.mark);
    tab.offer(Form::File, YEAR);
    tab.settle();
    for (mark, column) in [(Some(0.5), "Close"), (mark, "Mine")] {
        tab.act(Action::Navigated(Address { fragment: fragment.clone(), mark, ..Address::default() }));
        tab.settle();
        assert_eq!((tab.status().condition, &tab.analysis()["data"]["column"]), (Condition::Done, &column.into()));
    }
}

#[test]
fn a_failure_after_the_region_is_shown_in_place_of_its_result() {
    let fail_all_but_the_field = |fragment: &str| {
        let mut tab = Tab::open(fragment);
        while let Some(task) = tab.tasks(1).pop() {
            match task.computation {
                Computation::Basic(Basic::Forecast { .. }) | Computation::Extra(_) => {
                    tab.act(Action::Finished(task.ticket, Err(error!(Failed: "planted"))))
                }
                _ => tab.finish(task),
            };
        }
        tab
    };
    let tab = fail_all_but_the_field("grid=8");
    let lack = tab.state.details.lack_of_forecast(tab.state.map.scene().unwrap());
    assert_eq!((lack.as_str(), tab.status().condition), ("This could not be computed. planted", Condition::Done));
    let lab = fail_all_but_the_field("grid=8&tab=lab&lab-noise=residuals").status();
    assert_eq!((lab.message.as_str(), lab.condition), ("planted", Condition::Error));
}

#[test]
fn a_fit_in_any_unit_gets_the_rank_of_the_same_theta_scaled() {
    // The returns of 2014 have a standard deviation of 0.716 %.
    let mut tab = Tab::finished("grid=8&test=0.13,0.2,0.67");
    tab.set(
        "fits",
        "omega 6.66e-6 alpha 0.2 beta 0.67\nomega 0.0666 alpha 0.2 beta 0.67\nomega 0.3 alpha 0.2 alpha2 0.2",
    );
    tab.settle();
    let (details, scene) = (&tab.state.details, tab.state.map.scene().unwrap());
    let single = details.typed.value().unwrap()[0].as_ref().unwrap();
    let fits: Vec<_> = details.lettered_fits().map(|(_, found)| found.as_ref().unwrap()).collect();
    assert_eq!([single.unit, fits[0].unit, fits[1].unit], [Unit::Scaled, Unit::DATA, Unit::PERCENT]);
    assert!(
        fits[..2].iter().all(|fit| (fit.theta.omega() - 0.13).abs() < 1e-3 && fit.verdict.rank == single.verdict.rank)
    );
    assert_eq!(scene.fits, [('A', [0.2, 0.67]), ('B', [0.2, 0.67])]);
}

#[test]
fn the_lab_shows_the_picture_first_and_the_verdict_at_the_next_press() {
    let mut tab = Tab::finished("tab=lab&lab-methods=scope");
    for (trials, words) in [(0, "hit or miss?"), (1, "Trial 1: ScoPe"), (1, "Trial 2: hit or miss?")] {
        tab.act(Action::Press(Command::LabStep));
        tab.settle();
        let (lab, status) = (&tab.state.lab, tab.status());
        assert!(lab.trials() == trials && lab.scene.as_ref().unwrap().search.is_done());
        assert!(status.condition == Condition::Done && status.message.contains(words), "{}", status.message);
    }
}

#[test]
fn every_step_of_the_lesson_is_a_good_link_and_opens_by_its_number() {
    for step @ &lesson::Step { number, .. } in &lesson::STEPS {
        let mut expected = Link::parse(step.settings).unwrap().settings;
        (expected.view.lesson, expected.view.present) = (Some(number), true);
        assert_eq!(*Tab::open(&format!("lesson={number}&present=1")).state.settings(), expected);
    }
}

#[test]
fn the_checks_wait_for_the_first_picture_and_the_status_for_them() {
    let mut tab = Tab::open("grid=64");
    let checks = loop {
        let task = tab.tasks(1).remove(0);
        if matches!(task.computation, Computation::Basic(Basic::Check { .. })) {
            break task;
        }
        tab.finish(task);
    };
    let scene = tab.state.map.scene().unwrap();
    assert!(scene.can_be_drawn() && !scene.search.is_done());
    tab.settle();
    assert_eq!(tab.status().condition, Condition::Running);
    tab.finish(checks);
    assert_eq!(tab.status().condition, Condition::Done);
    assert!(tab.analysis()["promise"].as_str().unwrap().starts_with("In doubt"));

    tab.set("m", "40");
    assert!(tab.state.map.shown.as_ref().unwrap().checks.value().is_some(), "they do not depend on m");
}

#[test]
fn a_refused_adjustment_keeps_the_last_result() {
    let mut tab = Tab::finished("grid=8&mean=ar1");
    assert_eq!(tab.state.map.shown.as_ref().unwrap().data.returns.len(), 251);
    tab.set("clock", "time-of-day");
    tab.settle();
    let status = tab.status();
    assert!(status.message.contains("are daily") && status.still_showing.is_some(), "{}", status.message);
    tab.set("sample", "eurchf-2014-2015");
    tab.settle();
    assert_eq!(tab.status().condition, Condition::Done);
}

#[test]
fn in_the_lesson_a_check_fails_and_the_next_press_mends_it() {
    let mut tab = Tab::open("lesson=14");
    tab.set("grid", "8");
    for failures in [1, 0] {
        tab.settle();
        let checks = tab.analysis()["checks"].take();
        assert_eq!(checks.as_array().unwrap().iter().filter(|check| check["failed"] == true).count(), failures);
        tab.act(Action::Press(Command::LessonNext));
    }
    assert_eq!(tab.state.settings().view.lesson, Some(13));
}

#[test]
fn progress_only_rises_and_the_estimates_do_not_wait_for_it() {
    for settings in ["model=egarch", "model=gjr&sample=sp500-2007-2008", "rivals=residual-bootstrap"] {
        let mut tab = Tab::open(&format!("statistic=likelihood&beyond=1&m=20&r=2&{settings}"));
        let (mut countdown, mut shares) = (Countdown::default(), Vec::<u64>::new());
        while let Some(task) = tab.tasks(1).pop() {
            tab.finish(task);
            tab.now += 50.0;
            let message = Status::of(&tab.state, &mut countdown, tab.now).message;
            let Some(shown) = tab.state.map.shown.as_ref().filter(|shown| shown.scene.phase().is_some()) else {
                continue;
            };
            shares.extend(
                message.rsplit_once(": ").and_then(|(_, rest)| rest.split_once('\u{a0}')?.0.parse::<u64>().ok()),
            );
            if !shown.scene.search.is_done() {
                assert!(!message.contains("left."), "{settings}: {message}");
                assert!(shares.len() < 20 || (shown.risk_estimate().is_some() && shown.checks.value().is_some()));
            }
        }
        assert!(shares.len() > 20 && shares.is_sorted() && shares[shares.len() / 4] < 60, "{settings}: {shares:?}");
    }
}

#[test]
fn choosing_a_true_model_brings_a_theta_of_it_and_the_lab_keeps_the_model_of_a_fit() {
    let mut tab = Tab::finished("sample=simulated&grid=8&model=egarch");
    tab.set("true-model", "egarch");
    tab.settle();
    let truth = tab.state.map.shown.as_ref().unwrap().data.truth.unwrap();
    assert!(truth.theta.model == crate::garch::Model::Egarch && tab.state.map.scene().unwrap().truth.is_some());

    let mut process = tab.state.settings().lab.process.clone();
    process.set_theta(truth.theta.model, vec![0.1, 0.1, 0.1, 0.5]);
    assert_eq!(process.params().unwrap().model, truth.theta.model);

    tab.set("lab-model", "gjr");
    let lab = &tab.state.settings().lab;
    assert_eq!((lab.plane, lab.methods.len()), (crate::field::PlaneKind::Fitted, 1));
}

#[test]
fn the_risk_tab_fills_in_can_be_stopped_and_does_not_depend_on_the_order_of_answers() {
    let days = |tab: &Tab| tab.state.backtesting.as_ref().unwrap().as_ref().unwrap().backtest.record.quantiles.clone();
    let answer = |tab: &Tab| tab.state.backtesting.as_ref().unwrap().as_ref().unwrap().status().1;
    let mut tab = Tab::finished("sample=eurusd-2020-2024&grid=8&m=20&r=2&horizon=2");
    assert!(tab.state.backtesting.is_none() && tab.state.simulating.is_none());
    tab.set("tab", "risk");
    while days(&tab).is_empty() {
        let task = tab.tasks(1).remove(0);
        tab.finish(task);
    }
    assert!(answer(&tab).starts_with("Over 260 days") && tab.status().condition == Condition::Running);

    let in_flight = tab.tasks(1).remove(0);
    tab.act(Action::Press(Command::StopBacktest));
    assert!(!in_flight.is_wanted() && tab.tasks(1).is_empty() && answer(&tab).contains("Stopped"));
    tab.act(Action::Press(Command::StopBacktest));
    tab.settle_with(5);
    let in_order = Tab::finished("sample=eurusd-2020-2024&grid=8&m=20&r=2&tab=risk");
    assert_eq!(
        (days(&tab), answer(&tab), tab.status().condition),
        (days(&in_order), answer(&in_order), Condition::Done)
    );

    tab.set("window", "5000");
    assert!(matches!(tab.state.backtesting, Some(Err(_))) && tab.status().condition == Condition::Done);
}

#[test]
fn a_typed_tail_is_taken_as_it_is_meant() {
    let meant =
        ["99 %", "0.99", "97,5", "1", "2.5", "0.05", "100", "x"].map(|text| controls::as_meant("tail", text, None));
    assert_eq!(meant, ["0.01", "0.01", "0.025", "0.01", "0.025", "0.05", "100", "x"]);
}

#[test]
fn a_garch_fit_on_a_gjr_map_is_ranked_under_each_model() {
    let tab =
        Tab::finished("sample=sp500-2014&statistic=likelihood&model=gjr&grid=4&fits=omega+0.077+alpha+0.21+beta+0.64");
    let found = tab.state.details.fits.value().unwrap()[0].as_ref().unwrap();
    let (theta, under_gjr) = found.on_map.unwrap();
    assert!(theta.model == crate::garch::Model::Gjr && theta.gamma() == 0.0 && theta.betas() == [0.64]);
    assert!(found.verdict.is_inside(10) && !under_gjr.is_inside(10), "{found:?}");
}
