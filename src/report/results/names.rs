//! The names of methods in tables and figures.

use crate::experiment::job::{Method, Work};
use crate::experiment::spec::Spec;
use crate::support::variant;

/// A method's name or label, with whatever tells it from the `others` of its strategy.
pub fn method_title(spec: &Spec, method: &Method, others: &[Method]) -> String {
    let name = match method.work {
        Work::Attack(strategy) => strategy.title(),
        Work::Custom(work) => match spec.custom_strategy(&work.name) {
            Some(custom) => custom.title.clone(),
            None => work.name.to_string(),
        },
        Work::Check(_) => method.work.name(),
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
