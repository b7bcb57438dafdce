//! Methods that give out handles, and the one that takes them back.

use std::path::PathBuf;

use num_bigint::BigUint;
use serde_json::{Value, json};

use super::split::verified;
use crate::base::Control;
use crate::daemon::fault::{Fault, Outcome};
use crate::daemon::handles::Opened;
use crate::daemon::output::Json;
use crate::daemon::request::{Param, Request, regular};
use crate::daemon::{Daemon, lock};
use crate::group::Action;
use crate::io::{Reader, load, read_vector};
use crate::module::{Decomposed, Input, Problem};

/// Reading a decimal takes quadratic time.
const MAX_ORDER_DIGITS: usize = 100_000;

/// The params that say what is made of the input.
struct Making {
    action: Option<Action>,
    order: Option<Param>,
}

impl Making {
    fn take(request: &mut Request) -> Outcome<Self> {
        let action = request
            .optional::<String>("on")?
            .map(|text| text.parse())
            .transpose()?;
        Ok(Self {
            action,
            order: request.take_optional("known_order"),
        })
    }

    fn open(self, input: Input, control: &Control) -> Outcome<(Opened, Option<BigUint>)> {
        let problem = Problem::new(input, self.action, read_vector, control)?;
        Ok((Opened::new(problem, control)?, known_order(self.order)?))
    }
}

pub(super) async fn open(mut request: Request) -> Outcome<Json> {
    let (degree, input) = match request.take_optional("input") {
        Some(input) => (None, input),
        None => (
            Some(request.required("degree")?),
            request.take("generators")?,
        ),
    };
    let making = Making::take(&mut request)?;
    let is_plain = degree.is_some() && making.action.is_none();
    let read = move |control: &Control| making.open(input.input(degree, control)?, control);
    let daemon = &request.daemon;
    let (opened, order) = match is_plain {
        true => daemon.queries.run(daemon.control(), read).await?,
        false => request.compute(read).await?,
    };
    Ok(Json::small(&give_handle(daemon, opened, order, None)))
}

pub(super) async fn open_files(mut request: Request) -> Outcome<Json> {
    let texts: Vec<String> = request.optional("texts")?.unwrap_or_default();
    let paths: Vec<PathBuf> = if texts.is_empty() {
        request.required("paths")?
    } else {
        request.optional("paths")?.unwrap_or_default()
    };
    let degree = request.optional("degree")?;
    let form = request.optional::<String>("input_form")?;
    let (zero_based, closure) = (request.flag("zero_based")?, request.flag("closure")?);
    let making = Making::take(&mut request)?;
    request.finish()?;
    if paths.is_empty() && texts.is_empty() {
        return Err(Fault::params("`paths` must name at least one file"));
    }
    let read = move |control: &Control| {
        let mut reader = Reader::new(control);
        degree.map(|degree| reader.set_degree(degree)).transpose()?;
        form.map(|name| reader.set_form(&name)).transpose()?;
        if zero_based {
            reader.set_zero_based();
        }
        if making.action.as_ref().is_some_and(Action::is_on_vectors) {
            reader.set_finite();
        }
        if closure {
            reader.set_closure();
        }
        for path in paths {
            reader.add(&path.display().to_string(), &load(&regular(path)?)?)?;
        }
        for text in texts {
            reader.add("the text", text.as_bytes())?;
        }
        let reading = reader.finish_input()?;
        let opened = making.open(reading.input, control)?;
        Ok((opened, reading.name, reading.notes))
    };
    let ((opened, order), name, notes) = request.compute(read).await?;
    let mut answer = give_handle(&request.daemon, opened, order, None);
    answer["name"] = name.into();
    answer["notes"] = notes.into();
    Ok(Json::small(&answer))
}

pub(super) async fn restore(request: Request) -> Outcome<Json> {
    let (stages, decomposed) = verified(request).await?;
    let opened = stages.handle.state.opened.clone();
    let order = stages.handle.known_order.clone();
    let answer = give_handle(&stages.daemon, opened, order, Some(decomposed));
    Ok(Json::small(&answer))
}

pub(super) async fn close(mut request: Request) -> Outcome<Json> {
    let handle: String = request.required("handle")?;
    request.finish()?;
    lock(&request.daemon.handles).close(&handle)?;
    Ok(Json::small(&()))
}

/// Nothing may be awaited after this: a request cancelled then would leave a handle that no one has.
fn give_handle(
    daemon: &Daemon,
    opened: Opened,
    order: Option<BigUint>,
    saved: Option<Decomposed>,
) -> Value {
    let problem = opened.problem.clone();
    let count = problem
        .representation()
        .map_or(0, |given| given.generator_count());
    let (handle, shared) = lock(&daemon.handles).open(opened, order, saved, &daemon.cache);
    json!({"handle": handle, "degree": problem.points().ok(), "generators": count, "shared": shared})
}

/// The order is only a shortcut, and one too long to read is far too large to be of use.
fn known_order(param: Option<Param>) -> Outcome<Option<BigUint>> {
    let Some(param) = param else { return Ok(None) };
    let digits = param.json().trim_matches('"').trim_start_matches('0');
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(param.bad("expected a positive integer, or its decimal digits in a string"));
    }
    Ok((digits.len() <= MAX_ORDER_DIGITS).then(|| digits.parse().expect("they are digits")))
}
