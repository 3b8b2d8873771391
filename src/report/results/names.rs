//! The names of methods in tables and figures.

use crate::experiment::job::{Method, Work};
use crate::experiment::spec::Spec;
use crate::support::choice::Choice;
use crate::support::variant;

/// A method's name or label, with whatever tells it from the `others` of its strategy.
pub fn method_title(spec: &Spec, method: &Method, others: &[Method]) -> String {
    let custom = match method.work {
        Work::Custom(work) => spec.custom_strategy(&work.name),
        _ => None,
    };
    match custom {
        Some(custom) => custom.title.clone(),
        None => unlabelled_title(method, others),
    }
}

/// As [`method_title`], for a CSV file: a strategy of the user's goes by its name.
pub fn unlabelled_title(method: &Method, others: &[Method]) -> String {
    let name = match method.work {
        Work::Attack(strategy) => strategy.title(),
        Work::Custom(_) | Work::Check(_) => method.work.name(),
    };
    let eps_varies = others
        .iter()
        .any(|other| other.work == method.work && other.eps() != method.eps());
    let details = if eps_varies {
        method_settings(method)
    } else {
        method.variants().join(", ")
    };
    if details.is_empty() {
        name
    } else {
        format!("{name} ({details})")
    }
}

/// A method's name as in `curves.csv`, with the settings in which the `others` of its strategy
/// differ from it, as in `fast-greedy[eps=0.3]`.
pub fn method_name(method: &Method, others: &[Method]) -> String {
    let settings = |method: &Method| {
        let sketching = method.sketching;
        [
            (
                "engine",
                method.engine.map(|engine| engine.name().to_owned()),
            ),
            ("eps", sketching.map(|sketching| sketching.eps.to_string())),
            (
                "projection",
                sketching.map(|sketching| sketching.projection.name().to_owned()),
            ),
            (
                "sketch",
                sketching.map(|sketching| sketching.sketch.name().to_owned()),
            ),
        ]
    };
    let ours = settings(method);
    let siblings = others.iter().filter(|other| other.work == method.work);
    let siblings = Vec::from_iter(siblings.map(settings));
    let varying = ours
        .iter()
        .filter(|setting| siblings.iter().any(|all| !all.contains(setting)));
    let written = varying.filter_map(|(key, value)| Some((*key, value.as_deref()?)));
    variant::name(&method.work.name(), written)
}

/// ε and the settings that are not the default, such as `ε = 0.3, signs`.
pub fn method_settings(method: &Method) -> String {
    let mut settings = Vec::new();
    if let Some(eps) = method.eps() {
        settings.push(format!("ε = {eps}"));
    }
    settings.extend(method.variants());
    settings.join(", ")
}

/// The start of a method's CSV columns, such as `fast_greedy_eps0.3`.
pub fn method_key(method: &Method) -> String {
    let mut words = vec![method.work.name()];
    words.extend(method.variants());
    if let Some(eps) = method.eps() {
        words.push(format!("eps{eps}"));
    }
    let key = words.join("_");
    // A minus sign in a variant's settings stays.
    let (bare, settings) = key.split_at(variant::bare(&key).len());
    bare.replace('-', "_") + settings
}
