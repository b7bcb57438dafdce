//! The open groups: one state for each input, and the handles that name it.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::sync::{Arc, Mutex};

use num_bigint::BigUint;

use super::cache::{Cache, GroupCache};
use super::fault::{Code, Fault, Outcome};
use super::keys::{OrbitalStatus, hash};
use crate::base::{Control, Result};
use crate::module::{Decomposed, Problem};

/// An input with what is worked out of it once, on a worker.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Opened {
    hash: u64,
    pub problem: Arc<Problem>,
    /// Whether its split may rest on the orbitals of the whole space.
    pub may_list: bool,
}

impl Opened {
    pub fn new(problem: Problem, control: &Control) -> Result<Self> {
        let may_list = problem.lists_orbitals(control)?;
        Ok(Self {
            hash: hash(&problem),
            problem: Arc::new(problem),
            may_list,
        })
    }

    fn bytes(&self) -> usize {
        size_of::<State>() + self.problem.bytes()
    }
}

impl Hash for Opened {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.hash);
    }
}

/// What the handles of one group share. A request keeps it alive past the last `group/close`.
#[derive(Debug)]
pub(super) struct State {
    pub opened: Opened,
    pub cache: GroupCache,
    /// The outcome of each search for the orbitals so far. It is never evicted, so a held split is
    /// found without its orbitals.
    pub statuses: Mutex<Vec<OrbitalStatus>>,
}

/// A split that a client brought. It cannot be recomputed, so it is never evicted.
pub(super) struct Saved {
    pub decomposed: Arc<Decomposed>,
    pub cache: GroupCache,
}

/// What a handle names.
#[derive(Clone)]
pub(super) struct Handle {
    pub state: Arc<State>,
    /// It belongs to the handle, so that a wrong one cannot spoil the state for others.
    pub known_order: Option<BigUint>,
    pub saved: Option<Arc<Saved>>,
    serial: u64,
}

pub(super) struct Handles {
    /// Differs between daemons, so that a handle kept across a restart names no other group.
    salt: u32,
    serial: u64,
    open: HashMap<String, Handle>,
    /// Each state, with the number of its handles.
    states: HashMap<Opened, (Arc<State>, usize)>,
}

impl Handles {
    pub fn new() -> Self {
        let salt = RandomState::new().hash_one(()) as u32;
        Self {
            salt,
            serial: 0,
            open: HashMap::new(),
            states: HashMap::new(),
        }
    }

    /// A new handle, and whether it shares its state with another.
    pub fn open(
        &mut self,
        opened: Opened,
        known_order: Option<BigUint>,
        saved: Option<Decomposed>,
        cache: &Cache,
    ) -> (String, bool) {
        let (state, count) = self.states.entry(opened).or_insert_with_key(|opened| {
            let cache = cache.group(opened.bytes());
            let state = State {
                opened: opened.clone(),
                cache,
                statuses: Mutex::default(),
            };
            (Arc::new(state), 0)
        });
        *count += 1;
        self.serial += 1;
        let name = format!("g{}-{:08x}", self.serial, self.salt);
        let saved = saved.map(|decomposed| {
            let cache = cache.group(decomposed.bytes());
            Arc::new(Saved {
                decomposed: Arc::new(decomposed),
                cache,
            })
        });
        let handle = Handle {
            state: state.clone(),
            known_order,
            saved,
            serial: self.serial,
        };
        self.open.insert(name.clone(), handle);
        (name, *count > 1)
    }

    pub fn get(&self, name: &str) -> Outcome<Handle> {
        self.open.get(name).cloned().ok_or_else(|| unknown(name))
    }

    pub fn close(&mut self, name: &str) -> Outcome<()> {
        let handle = self.open.remove(name).ok_or_else(|| unknown(name))?;
        let opened = &handle.state.opened;
        match self.states.get_mut(opened) {
            Some((_, count @ 2..)) => *count -= 1,
            _ => drop(self.states.remove(opened)),
        }
        Ok(())
    }

    /// The handles of each state, in the order of opening.
    pub fn list(&self) -> Vec<Vec<(&str, &Handle)>> {
        let mut handles: Vec<_> = self.open.iter().collect();
        handles.sort_by_key(|(_, handle)| handle.serial);
        let (mut list, mut places) = (Vec::new(), HashMap::new());
        for (name, handle) in handles {
            let place = *places
                .entry(Arc::as_ptr(&handle.state))
                .or_insert(list.len());
            if place == list.len() {
                list.push(Vec::new());
            }
            list[place].push((name.as_str(), handle));
        }
        list
    }
}

fn unknown(name: &str) -> Fault {
    let message =
        format!("unknown handle {name:?}: it is closed, or was not given out by this daemon");
    Fault::new(Code::UnknownHandle, message)
}
