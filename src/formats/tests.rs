use proptest::prelude::*;

use super::link::{self, Link, pack, unpack};
use super::stored::Stored;
use super::{Settings, samples};
use crate::analysis::Data;
use crate::garch::Model;
use crate::series::Kind;
use crate::support::testing::property_config;

/// Every key of format version 1, off its default. This text must open in every release.
const EVERY_SETTING: &str = "v=1&sample=simulated&m=200&r=5&seed=18446744073709551615&statistic=robust&plane=slice&beyond=1\
    &start=known:0.8,1.3&standardise=1&order=2,1&x=beta&y=alpha2&held=0.1,0.2,0.1,0.5&grid=64&workers=3&raw=1&sheet=Q+1\
    &column=%3Cb%3E%26%C3%A9&kind=returns-percent&ticker=ACME&dates=day-first&decimal=comma&reverse=1&from=2014-01-02\
    &to=2014-12-31&theta=0.5,0.5&true-order=1,0&n=500&noise=student-t:3&draw=7&view=0.1,0.2,0.3,0.4&cell=0.15,0.35\
    &rivals=ellipsoid,lr-bootstrap&test=0.1,0.2,0.1,0.5&tab=lab&present=1&lab-theta=0.1,0.2&lab-order=1,0&lab-n=20\
    &lab-noise=residuals&lab-plane=slice&lab-start=known&lab-scale=1&lab-methods=scope";

/// The keys that format version 1 has gained since, off their defaults.
const LATER_SETTINGS: &str = "repeats=last&rows=newest-first&model=gjr&tail=0.01&side=gain\
    &fits=omega+2e-6+alpha+0.1+beta+0.8%0Aomega+0.5+alpha+0.2+alpha2+0.1&unit=percent&lesson=2\
    &mean=ar1&clock=weekday&true-model=gjr&lab-model=egarch&horizon=10&amount=2500.5&window=500&refit=5&published=0\
    &return-type=simple";

fn stored() -> Stored {
    let values: Vec<f64> = (0..30).map(|i| 100.0 + f64::from(i * i % 7) / 3.0).collect();
    Stored::of(&Data::of(
        "a.csv",
        crate::series::Series::from_values("=Close", Kind::Prices, &values, &[]).unwrap(),
        false,
    ))
}

/// The order of the keys means nothing.
fn sorted(fragment: &str) -> Vec<&str> {
    let mut pairs: Vec<&str> = fragment.split('&').collect();
    pairs.sort_unstable();
    pairs
}

#[test]
fn every_setting_survives_a_link() {
    let link = Link::parse(EVERY_SETTING).unwrap();
    assert_eq!(sorted(&link.fragment().unwrap()), sorted(EVERY_SETTING));
    let always = "v=1&sample=sp500-2014&m=100&r=10&seed=1&statistic=paper&plane=fitted";
    let later = Link::parse(LATER_SETTINGS).unwrap().fragment().unwrap();
    assert!(later.starts_with(always));
    assert_eq!(sorted(&later), sorted(&format!("{always}&{LATER_SETTINGS}")));
    assert_eq!(link.settings.stored_pairs().len() + link::pairs(LATER_SETTINGS).len(), link.settings.pairs().len());
}

#[test]
fn only_a_link_that_names_no_model_has_it_told_from_theta() {
    for (keys, model) in [
        ("theta=0.1,0.1,0.8", Model::GARCH11),
        ("theta=0.1,0.1,0.1,0.7", Model::Gjr),
        ("true-model=&theta=-0.1,0.1,0.1,0.7", Model::Egarch),
        ("true-model=egarch&theta=0.1,0.1,0.1,0.7", Model::Egarch),
    ] {
        let link = Link::parse(&format!("sample=simulated&{keys}")).unwrap();
        assert_eq!(link.settings.simulation.params().unwrap().model, model);
        assert_eq!(link.fragment().unwrap().contains("true-model"), model != Model::GARCH11);
        let lab = Link::parse(&keys.replace("true-", "lab-").replace("theta", "lab-theta")).unwrap().settings.lab;
        assert_eq!(lab.process.params().unwrap().model, model);
    }
    let mut settings = Link::parse("sample=simulated").unwrap().settings;
    settings.set("theta", "0.1,0.1,0.1,0.7").unwrap();
    assert!(settings.validate().unwrap_err().to_string().contains("GARCH(1,1) needs 3 numbers"));
}

#[test]
fn the_defaults_of_version_1_stay_as_they_are() {
    let defaults = Settings::default().pairs().into_iter().filter(|(_, text)| !["", "0"].contains(&text.as_str()));
    assert_eq!(
        sorted(&crate::support::text::joined(defaults.map(|(key, text)| format!("{key}={text}")), "&")),
        sorted(
            "sample=sp500-2014&m=100&r=10&seed=1&statistic=paper&plane=fitted&start=data&order=1,1&theta=0.23,0.44,0.33\
         &true-order=1,1&n=100&noise=gaussian&draw=1&tab=map&lab-theta=0.23,0.44,0.33&lab-order=1,1&lab-n=100\
         &lab-noise=gaussian&lab-plane=unit-variance&lab-start=data&lab-methods=scope,ellipsoid&model=garch&tail=0.05&side=loss\
         &mean=constant&clock=none&horizon=1&refit=20&published=1&true-model=garch&lab-model=garch"
        )
    );
}

#[test]
fn a_bad_link_names_its_fault() {
    for (fragment, cause) in [
        ("m=10001", "10,000"),
        ("m=10&r=10", "less than m"),
        ("grid=2000", "1024"),
        ("order=6,1", "1 to 5"),
        ("order=2,1&model=gjr", "its order must be 1,1"),
        ("sample=simulated&n=100001", "100,000"),
        ("statistic=best", "paper, whitened, robust"),
        ("v=2&new=1", "version"),
        ("view=1,0,0,1", "four numbers"),
        (&"x".repeat(90_000), "80,000"),
    ] {
        let error = Link::parse(fragment).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn packed_data_come_back_whole_or_not_at_all() {
    let packed = pack(&stored());
    assert_eq!(unpack(packed.as_bytes()).unwrap(), stored());
    assert!((0..packed.len()).all(|end| unpack(&packed.as_bytes()[..end]).is_err()));
    let bomb = pack(&Stored { name: " ".repeat(9_000_000), ..stored() });
    assert!(unpack(bomb.as_bytes()).unwrap_err().to_string().contains("limit"));
}

proptest! {
    #![proptest_config(property_config())]

    #[test]
    fn any_link_that_opens_can_be_written_and_opened_again(
        edits in prop::collection::vec((any::<prop::sample::Index>(), "|-?[0-9]{1,3}|[0-9.,e-]{1,12}|nan|inf|\\PC{1,4}"), 1..3),
    ) {
        let mut pairs = link::pairs(EVERY_SETTING);
        for (index, text) in edits {
            index.get_mut(&mut pairs).1 = text;
        }
        if let Ok(link) = Link::parse(&form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()) {
            prop_assert_eq!(Link::parse(&link.fragment().unwrap()).unwrap().fragment(), link.fragment());
        }
    }
}

#[test]
fn the_samples_are_read_alike_with_and_without_the_reader() {
    for sample in &samples::SAMPLES {
        let file = std::fs::read(format!("www/samples/{}.csv", sample.id)).unwrap();
        let mut choices = crate::series::Choices::default();
        let series = crate::series::read_any(&file, &Default::default(), &mut choices).unwrap();
        let (light, light_choices) = samples::read_sample(&file).unwrap();
        assert_eq!((light_choices, light.describe()), (choices, series.describe()));
        assert!(light == series, "{}", sample.id);
    }
}
