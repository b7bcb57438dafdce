//! Turns a computation's many reports into a few `$/progress` notifications for each request.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::lock;
use super::output::{Outgoing, Output};
use crate::base::{Control, Progress};

/// The least time between two reports, unless the second is of a new stage.
const INTERVAL: Duration = Duration::from_millis(100);

/// The progress of one request. It says nothing before `begin` or after `end`.
#[derive(Debug)]
pub(super) struct Reporter {
    output: Output,
    active: Mutex<Option<Active>>,
}

#[derive(Debug)]
struct Active {
    token: Value,
    stages: Vec<&'static str>,
    last: Instant,
    /// That of the whole request. It never falls.
    percentage: u64,
}

impl Reporter {
    pub fn new(output: Output) -> Self {
        Self {
            output,
            active: Mutex::default(),
        }
    }

    pub fn begin(&self, token: Value, title: &str) {
        let value = json!({"kind": "begin", "title": title, "cancellable": true, "percentage": 0});
        self.send(&token, &value);
        *lock(&self.active) = Some(Active {
            token,
            stages: Vec::new(),
            last: Instant::now(),
            percentage: 0,
        });
    }

    fn report(&self, Progress { stage, done, total }: Progress) {
        let mut active = lock(&self.active);
        let Some(active) = active.as_mut() else {
            return;
        };
        let known = active.stages.iter().position(|known| *known == stage);
        let place = known.unwrap_or(active.stages.len());
        if known.is_none() {
            active.stages.push(stage);
        } else if active.last.elapsed() < INTERVAL {
            return;
        }
        active.last = Instant::now();
        // The number of stages is not known in advance, so each gets a third of what those before leave.
        let left = 100.0 * (2.0f64 / 3.0).powi(place as i32);
        let share = done.min(total) as f64 / total.max(1) as f64;
        let percentage = (100.0 - left + left * share / 3.0) as u64;
        active.percentage = active.percentage.max(percentage);
        let value = json!({"kind": "report", "message": stage, "done": done, "total": total, "percentage": active.percentage});
        self.send(&active.token, &value);
    }

    pub fn end(&self) {
        if let Some(active) = lock(&self.active).take() {
            self.send(&active.token, &json!({"kind": "end"}));
        }
    }

    fn send(&self, token: &Value, value: &Value) {
        let params = json!({"token": token, "value": value});
        self.output
            .send(Outgoing::notification("$/progress", &params));
    }
}

/// The requests that wait for one computation, and its latest report.
#[derive(Debug, Clone, Default)]
pub(super) struct Subscribers(Arc<Mutex<Subscriptions>>);

#[derive(Debug, Default)]
struct Subscriptions {
    reporters: Vec<Arc<Reporter>>,
    latest: Option<Progress>,
}

impl Subscribers {
    pub fn of(reporter: &Arc<Reporter>) -> Self {
        let subscribers = Self::default();
        subscribers.subscribe(reporter);
        subscribers
    }

    pub fn subscribe(&self, reporter: &Arc<Reporter>) {
        if lock(&reporter.active).is_some() {
            let mut subscriptions = lock(&self.0);
            if let Some(progress) = subscriptions.latest {
                reporter.report(progress);
            }
            subscriptions.reporters.push(reporter.clone());
        }
    }

    /// Makes `control` report to all who subscribe, now or later.
    pub fn watch(&self, control: Control) -> Control {
        let subscriptions = self.0.clone();
        control.with_progress(move |progress| {
            let mut subscriptions = lock(&subscriptions);
            subscriptions.latest = Some(progress);
            for reporter in &subscriptions.reporters {
                reporter.report(progress);
            }
        })
    }
}
