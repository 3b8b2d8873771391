//! One address to bytes, patiently. Redirects and the usual proxy variables are followed.

use std::io::Read;
use std::time::{Duration, SystemTime};

use reqwest::StatusCode;
use reqwest::blocking::{Client, Response};
use reqwest::header::RETRY_AFTER;

use crate::formats::limits::{check_size, read_all};
use crate::support::context::{Context, Task};
use crate::support::error::{Error, Result};
use crate::support::text::duration;

const FIRST_PAUSE: Duration = Duration::from_millis(500);

/// A server that asks for a longer wait is passed over for the next source.
const LONGEST_PAUSE: Duration = Duration::from_secs(120);

#[derive(Debug, Clone, Copy)]
pub struct Patience {
    /// How long a server may send nothing. A slow transfer that keeps moving has no limit.
    pub stall: Duration,
    pub retries: u32,
}

enum Failure {
    /// Worth another try, after the pause that the server asked for, if it did.
    Passing(Error, Option<Duration>),
    Lasting(Error),
}

pub fn download(url: &str, patience: Patience, context: &Context) -> Result<Vec<u8>> {
    // Set on the client, with the body streamed, the timeout applies to each read and not to their sum.
    let builder = Client::builder()
        .user_agent(concat!("forestcut/", env!("CARGO_PKG_VERSION")))
        .timeout(patience.stall);
    let client = builder
        .build()
        .map_err(|cause| Error::failure(describe(&cause, patience)))?;
    let mut retries = 0;
    loop {
        let (error, pause) = match attempt(&client, url, patience, context) {
            Ok(bytes) => return Ok(bytes),
            Err(Failure::Lasting(error)) => return Err(error),
            Err(Failure::Passing(error, _)) if retries == patience.retries => return Err(error),
            Err(Failure::Passing(error, asked)) => (
                error,
                asked.unwrap_or((FIRST_PAUSE * (1 << retries.min(8))).min(LONGEST_PAUSE)),
            ),
        };
        let wait = duration(pause.as_secs_f64());
        if pause > LONGEST_PAUSE {
            return Err(Error::failure(format!(
                "{error}, and the server asks to wait {wait}"
            )));
        }
        context.notice(format!(
            "{}: {error}; trying again in {wait}",
            without_secrets(url)
        ));
        std::thread::sleep(pause);
        retries += 1;
    }
}

fn attempt(
    client: &Client,
    url: &str,
    patience: Patience,
    context: &Context,
) -> Result<Vec<u8>, Failure> {
    let response = client.get(url).send().map_err(|cause| {
        let lasting = cause.is_builder() || cause.is_redirect();
        let error = Error::failure(describe(&cause.without_url(), patience));
        if lasting {
            Failure::Lasting(error)
        } else {
            Failure::Passing(error, None)
        }
    })?;
    let status = response.status();
    if status != StatusCode::OK {
        let error = Error::failure(format!("HTTP {status}"));
        let passing = status.is_server_error()
            || [StatusCode::REQUEST_TIMEOUT, StatusCode::TOO_MANY_REQUESTS].contains(&status);
        return Err(if passing {
            Failure::Passing(error, retry_after(&response))
        } else {
            Failure::Lasting(error)
        });
    }
    let length = response.content_length().unwrap_or(0);
    check_size(length).map_err(Failure::Lasting)?;
    let body = Counted {
        response,
        task: context.task("downloading, bytes", length as usize),
    };
    let cut = |cause: std::io::Error| {
        Error::failure(format!(
            "the transfer broke off: {}",
            describe(&cause, patience)
        ))
    };
    read_all(body, cut, context).map_err(|error| {
        if error.is_input() {
            Failure::Lasting(error)
        } else {
            Failure::Passing(error, None)
        }
    })
}

/// Seconds, or a date.
fn retry_after(response: &Response) -> Option<Duration> {
    let value = response.headers().get(RETRY_AFTER)?.to_str().ok()?.trim();
    let until = |date: SystemTime| date.duration_since(SystemTime::now()).unwrap_or_default();
    value
        .parse()
        .map(Duration::from_secs)
        .ok()
        .or_else(|| httpdate::parse_http_date(value).ok().map(until))
}

/// The innermost cause, which is the one that says something.
fn describe(error: &dyn std::error::Error, patience: Patience) -> String {
    let cause = std::iter::successors(Some(error), |error| error.source())
        .last()
        .unwrap_or(error)
        .to_string();
    if cause.contains("timed out") {
        format!(
            "nothing came for {} (--timeout)",
            duration(patience.stall.as_secs_f64())
        )
    } else {
        cause
    }
}

/// An address without its user, password and query, fit for a log or a manifest.
pub fn without_secrets(url: &str) -> String {
    let Ok(mut parsed) = reqwest::Url::parse(url) else {
        return url.to_owned();
    };
    parsed.set_query(None);
    // These fail only where the address cannot have a user at all.
    let _ = (parsed.set_username(""), parsed.set_password(None));
    parsed.into()
}

struct Counted {
    response: Response,
    task: Task,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.response.read(buffer)?;
        self.task.advance(count).map_err(std::io::Error::other)?;
        Ok(count)
    }
}
