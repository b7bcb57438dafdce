//! A call as a method sees it: params by name, with errors that name the param.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use jsonrpsee_types::Params;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_json::value::RawValue;

use super::Daemon;
use super::fault::{Fault, Outcome};
use super::progress::{Reporter, Subscribers};
use crate::base::{Control, Error, MAX_GENERATORS};
use crate::group::{Group, Permutation, Representation};
use crate::io::Reader;
use crate::module::{Input, Problem};

pub(super) struct Request {
    pub daemon: Arc<Daemon>,
    pub reporter: Arc<Reporter>,
    method: &'static str,
    /// The params that are not taken yet. One that is null counts as left out.
    params: BTreeMap<String, Option<Box<RawValue>>>,
    taken: Vec<&'static str>,
}

/// A param not read yet. One that can be long is read on a worker.
pub(super) struct Param {
    name: &'static str,
    json: Box<RawValue>,
}

impl Request {
    pub fn new(
        daemon: Arc<Daemon>,
        reporter: Arc<Reporter>,
        method: &'static str,
        params: Params,
    ) -> Outcome<Self> {
        let params = match params.as_str() {
            Some(text) if text.starts_with('{') => serde_json::from_str(text)
                .map_err(|error| Fault::params(format!("bad params: {error}")))?,
            Some(_) if params.parse::<[(); 0]>().is_err() => {
                return Err(Fault::params("params must be given by name, in an object"));
            }
            _ => BTreeMap::new(),
        };
        let mut request = Self {
            daemon,
            reporter,
            method,
            params,
            taken: Vec::new(),
        };
        match request.optional::<Value>("workDoneToken")? {
            Some(token @ (Value::String(_) | Value::Number(_))) => {
                request.reporter.begin(token, method)
            }
            Some(_) => {
                return Err(Fault::params(
                    "`workDoneToken` must be a string or an integer",
                ));
            }
            None => {}
        }
        Ok(request)
    }

    pub fn take_optional(&mut self, name: &'static str) -> Option<Param> {
        self.taken.push(name);
        let json = self.params.remove(name).flatten();
        json.map(|json| Param { name, json })
    }

    pub fn take(&mut self, name: &'static str) -> Outcome<Param> {
        let method = self.method;
        self.take_optional(name)
            .ok_or_else(|| Fault::params(format!("{method} needs the param `{name}`")))
    }

    pub fn optional<T: DeserializeOwned>(&mut self, name: &'static str) -> Outcome<Option<T>> {
        self.take_optional(name)
            .map(|param| param.read())
            .transpose()
    }

    pub fn flag(&mut self, name: &'static str) -> Outcome<bool> {
        Ok(self.optional(name)?.unwrap_or(false))
    }

    /// Does work that needs no handle, and can take long.
    pub async fn compute<T: Send + 'static>(
        &self,
        job: impl FnOnce(&Control) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        self.finish()?;
        let control = Subscribers::of(&self.reporter).watch(self.daemon.control());
        self.daemon.computations.run(control, job).await
    }

    pub fn required<T: DeserializeOwned>(&mut self, name: &'static str) -> Outcome<T> {
        self.take(name)?.read()
    }

    /// Refuses any param that was not taken: it is misspelt, or would be silently without effect.
    pub fn finish(&self) -> Outcome<()> {
        let Some(name) = self.params.keys().next() else {
            return Ok(());
        };
        let (method, known) = (self.method, self.taken.join(", "));
        Err(Fault::params(format!(
            "{method} has no param `{name}`; it takes {known}"
        )))
    }
}

impl Param {
    pub fn read<T: DeserializeOwned>(&self) -> Outcome<T> {
        serde_json::from_str(self.json.get()).map_err(|error| {
            // The position is within the param, so it would mislead.
            let cause = error.to_string();
            self.bad(
                cause
                    .rsplit_once(" at line ")
                    .map_or(&*cause, |(cause, _)| cause),
            )
        })
    }

    pub fn json(&self) -> &str {
        self.json.get()
    }

    /// What `choices` pairs with the string.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Outcome<T> {
        let name: String = self.read()?;
        let choice = choices.iter().find(|(known, _)| *known == name);
        choice.map(|&(_, value)| value).ok_or_else(|| {
            let known: Vec<_> = choices.iter().map(|(known, _)| *known).collect();
            self.bad(format_args!("{name:?} is not one of {}", known.join(", ")))
        })
    }

    /// Generators or elements: lists of the images of `1..=degree`, or any other form that JSON input has.
    pub fn input(&self, degree: Option<usize>, control: &Control) -> Outcome<Input> {
        let text = self.json.get();
        if let (Some(degree), None) = (degree, memchr::memchr2(b'-', b'{', text.as_bytes())) {
            return Ok(Input::Representation(
                Group::new(degree, self.permutations(degree, control)?)?.into(),
            ));
        }
        let mut reader = Reader::new(control);
        let object = if text.starts_with('[') {
            &format!(r#"{{"generators": {text}}}"#)
        } else {
            text
        };
        degree.map(|degree| reader.state(degree)).transpose()?;
        reader.add(&format!("`{}`", self.name), object.as_bytes())?;
        Ok(reader.finish_input()?.input)
    }

    /// Elements of the group, which are written as its generators were, on the space that is split.
    pub fn elements(&self, problem: &Problem, control: &Control) -> Outcome<Representation> {
        let input = self.input(Some(problem.element_degree()?), control)?;
        Ok(problem.carry(&input, control)?)
    }

    /// The path of a file to read. A pipe or a device could block for ever, or be the daemon's own input.
    pub fn path(&self) -> Outcome<PathBuf> {
        regular(self.read()?)
    }

    /// Lists of the images of `1..=degree`.
    fn permutations(&self, degree: usize, control: &Control) -> Outcome<Vec<Permutation>> {
        let lists: Vec<&RawValue> = serde_json::from_str(self.json.get())
            .map_err(|_| self.bad("expected a list of permutations, each a list of images"))?;
        if lists.len() > MAX_GENERATORS {
            let (count, name) = (lists.len(), self.name);
            return Err(Error::Limit(format!(
                "there are {count} `{name}`, above the limit of {MAX_GENERATORS}"
            ))
            .into());
        }
        let permutation = |list: &RawValue| {
            let mut images: Vec<u32> =
                serde_json::from_str(list.get()).map_err(|error| error.to_string())?;
            if images.len() != degree {
                return Err(format!(
                    "it has {} images, but the degree is {degree}",
                    images.len()
                ));
            }
            if let Some(entry) = images.iter().position(|&image| image == 0) {
                return Err(format!("entry {} is 0, but points count from 1", entry + 1));
            }
            images.iter_mut().for_each(|image| *image -= 1);
            images.shrink_to_fit();
            Permutation::new(images).map_err(|error| error.to_string())
        };
        let numbered = |(number, list)| {
            control.check()?;
            permutation(list)
                .map_err(|cause| self.bad(format_args!("permutation {number}: {cause}")))
        };
        (1..).zip(lists).map(numbered).collect()
    }

    /// Pairs of points, which the result counts from 0.
    pub fn pairs(&self, degree: usize) -> Outcome<Vec<[u32; 2]>> {
        let point = |number| index(number, degree, "a point of `pairs`").map(|point| point as u32);
        let pairs = self.read::<Vec<[usize; 2]>>()?.into_iter();
        pairs.map(|[i, j]| Ok([point(i)?, point(j)?])).collect()
    }

    pub fn bad(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::params(format!("bad `{}`: {cause}", self.name))
    }
}

/// The index, from 0, of what the protocol numbers from 1 to `count`.
pub(super) fn index(number: usize, count: usize, what: &str) -> Outcome<usize> {
    if !(1..=count).contains(&number) {
        return Err(Fault::params(format!(
            "{what} must be from 1 to {count}, not {number}"
        )));
    }
    Ok(number - 1)
}

/// Refuses a path that exists and is no regular file.
pub(super) fn regular(path: PathBuf) -> Outcome<PathBuf> {
    if path.metadata().is_ok_and(|file| !file.is_file()) {
        return Err(Fault::params(format!(
            "{}: not a regular file",
            path.display()
        )));
    }
    Ok(path)
}
