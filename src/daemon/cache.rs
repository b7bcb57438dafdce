//! Holds what was computed for each group: once however many ask, and within a memory budget.

use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, Weak};

use tokio::sync::watch;
use tokio::task::AbortHandle;

use super::fault::{Code, Fault, Outcome};
use super::keys::Key;
use super::lock;
use super::progress::{Reporter, Subscribers};
use super::workers::discard;

/// What an item costs beyond its own bytes.
const OVERHEAD: usize = 256;

type Item = Arc<dyn Any + Send + Sync>;

#[derive(Debug, Clone)]
pub(super) struct Cache(Arc<Mutex<Store>>);

#[derive(Debug, Default)]
struct Store {
    usage: Usage,
    /// Counts events, and so gives numbers to groups and to uses.
    clock: u64,
    groups: HashMap<u64, Contents>,
    /// The group and key of each held item, by the time of its last use.
    recency: BTreeMap<u64, (u64, Key)>,
}

#[derive(Debug, Default)]
struct Contents {
    /// The bytes that cannot be evicted.
    fixed: usize,
    held: HashMap<Key, Held>,
    flights: HashMap<Key, Weak<Flight>>,
    computed: HashMap<&'static str, u64>,
}

#[derive(Debug)]
struct Held {
    item: Item,
    bytes: usize,
    used: u64,
}

/// A computation under way. It is cancelled when the last request stops waiting for it.
#[derive(Debug)]
struct Flight {
    outcome: watch::Receiver<Option<Outcome<Item>>>,
    subscribers: Subscribers,
    task: AbortHandle,
    circumstances: u64,
}

impl Drop for Flight {
    fn drop(&mut self) {
        self.task.abort();
    }
}

/// The totals of `daemon/status`.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Usage {
    pub budget: usize,
    pub bytes: usize,
    pub evictions: u64,
}

impl Cache {
    pub fn new(budget: usize) -> Self {
        let mut store = Store::default();
        store.usage.budget = budget;
        Self(Arc::new(Mutex::new(store)))
    }

    /// An empty part of the cache, for a group that itself takes `fixed` bytes.
    pub fn group(&self, fixed: usize) -> GroupCache {
        let mut store = lock(&self.0);
        let number = store.tick();
        store.groups.entry(number).or_default().fixed = fixed;
        store.usage.bytes += fixed;
        store.evict();
        GroupCache {
            cache: self.clone(),
            number,
        }
    }

    pub fn usage(&self) -> Usage {
        lock(&self.0).usage
    }
}

impl Store {
    fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    fn contents(&mut self, group: u64) -> &mut Contents {
        let contents = self.groups.get_mut(&group);
        contents.expect("contents last as long as their group")
    }

    fn get(&mut self, group: u64, key: Key) -> Option<Item> {
        let now = self.tick();
        let held = self.contents(group).held.get_mut(&key)?;
        let (item, before) = (held.item.clone(), std::mem::replace(&mut held.used, now));
        self.recency.remove(&before);
        self.recency.insert(now, (group, key));
        Some(item)
    }

    /// An item that cannot fit even alone is not held, and so evicts nothing.
    fn put(&mut self, group: u64, key: Key, item: Item, bytes: usize) {
        let (used, bytes) = (self.tick(), bytes + OVERHEAD);
        let Some(contents) = self.groups.get_mut(&group) else {
            return;
        };
        *contents.computed.entry(key.kind()).or_default() += 1;
        if contents.fixed + bytes <= self.usage.budget && !contents.held.contains_key(&key) {
            contents.held.insert(key, Held { item, bytes, used });
            self.recency.insert(used, (group, key));
            self.usage.bytes += bytes;
            self.evict();
        }
    }

    fn evict(&mut self) {
        while self.usage.bytes > self.usage.budget
            && let Some((_, (group, key))) = self.recency.pop_first()
            && let Some(Held { item, bytes, .. }) = self.contents(group).held.remove(&key)
        {
            self.usage.bytes -= bytes;
            self.usage.evictions += 1;
            discard(item, bytes);
        }
    }
}

/// One group's part of the cache. Dropping it frees all that it holds.
#[derive(Debug)]
pub(super) struct GroupCache {
    cache: Cache,
    number: u64,
}

/// What `daemon/status` says of a group.
pub(super) struct Inventory {
    pub fixed: usize,
    /// The kind and bytes of each item, least recently used first.
    pub held: Vec<(&'static str, usize)>,
    pub computed: HashMap<&'static str, u64>,
}

impl GroupCache {
    fn store(&self) -> MutexGuard<'_, Store> {
        lock(&self.cache.0)
    }

    /// The item under `key`, if it is held. This counts as a use.
    pub fn get<T: Any + Send + Sync>(&self, key: Key) -> Option<Arc<T>> {
        self.store().get(self.number, key).map(typed)
    }

    /// The item under `key`: held, being computed for another request, or else made by `compute`,
    /// which also gives its bytes. No failure is held.
    ///
    /// `circumstances` stands for all that can make `compute` fail but cannot change its item. A
    /// request that waited for a failure in other circumstances goes on to try in its own.
    pub async fn obtain<T: Any + Send + Sync, F>(
        &self,
        key: Key,
        reporter: &Arc<Reporter>,
        circumstances: u64,
        compute: impl FnOnce(Subscribers) -> F,
    ) -> Outcome<Arc<T>>
    where
        F: Future<Output = Outcome<(usize, T)>> + Send + 'static,
    {
        loop {
            if let Some(item) = self.get(key) {
                return Ok(item);
            }
            let Some(flight) = self.flight(key) else {
                break;
            };
            flight.subscribers.subscribe(reporter);
            let outcome = flight.outcome().await;
            if outcome.is_ok() || flight.circumstances == circumstances {
                return outcome.map(typed);
            }
        }
        let subscribers = Subscribers::of(reporter);
        let (sender, outcome) = watch::channel(None);
        let cache = self.cache.clone();
        let number = self.number;
        let work = compute(subscribers.clone());
        let task = tokio::spawn(async move {
            sender.send_replace(Some(work.await.map(|(bytes, item)| {
                let item: Item = Arc::new(item);
                lock(&cache.0).put(number, key, item.clone(), bytes);
                item
            })));
        });
        let flight = Arc::new(Flight {
            outcome,
            subscribers,
            task: task.abort_handle(),
            circumstances,
        });
        let weak = Arc::downgrade(&flight);
        self.store().contents(number).flights.insert(key, weak);
        flight.outcome().await.map(typed)
    }

    /// The unfinished computation of `key`. All tasks run on one thread, so none can start between
    /// this look and the caller's next `await`.
    fn flight(&self, key: Key) -> Option<Arc<Flight>> {
        let mut store = self.store();
        let flights = &mut store.contents(self.number).flights;
        flights.retain(|_, flight| flight.strong_count() > 0);
        let flight = flights.get(&key)?.upgrade()?;
        (!flight.task.is_finished()).then_some(flight)
    }

    /// Notes that the item under `key`, if it is held, has grown to `bytes`.
    pub fn reweigh(&self, key: Key, bytes: usize) {
        let mut store = self.store();
        if let Some(held) = store.contents(self.number).held.get_mut(&key) {
            let before = std::mem::replace(&mut held.bytes, bytes + OVERHEAD);
            store.usage.bytes = store.usage.bytes - before + bytes + OVERHEAD;
            store.evict();
        }
    }

    pub fn inventory(&self) -> Inventory {
        let mut store = self.store();
        let contents = store.contents(self.number);
        let mut held: Vec<_> = contents.held.iter().collect();
        held.sort_by_key(|(_, held)| held.used);
        let held = held.iter().map(|(key, held)| (key.kind(), held.bytes));
        Inventory {
            fixed: contents.fixed,
            held: held.collect(),
            computed: contents.computed.clone(),
        }
    }
}

impl Drop for GroupCache {
    fn drop(&mut self) {
        let mut store = self.store();
        let Some(contents) = store.groups.remove(&self.number) else {
            return;
        };
        let mut bytes = contents.fixed;
        for held in contents.held.values() {
            store.recency.remove(&held.used);
            bytes += held.bytes;
        }
        store.usage.bytes -= bytes;
        discard(contents, bytes);
    }
}

impl Flight {
    async fn outcome(&self) -> Outcome<Item> {
        let mut receiver = self.outcome.clone();
        let sent = receiver.wait_for(Option::is_some).await;
        let outcome = sent.ok().and_then(|sent| sent.clone());
        outcome.unwrap_or_else(|| Err(Fault::new(Code::Internal, "a computation was lost")))
    }
}

fn typed<T: Any + Send + Sync>(item: Item) -> Arc<T> {
    item.downcast()
        .expect("each kind of key has one type of item")
}
