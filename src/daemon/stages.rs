//! An open input under a request's options. Each stage, from the orbitals to the split, is taken from
//! the cache or else computed from the one before.

use std::sync::Arc;

use super::cache::GroupCache;
use super::fault::{Code, Fault, Outcome};
use super::handles::Handle;
use super::keys::{Ground, Key, OrbitalSearch, OrbitalStatus, SplitKey, hash};
use super::output::Json;
use super::progress::{Reporter, Subscribers};
use super::request::Request;
use super::{Daemon, lock};
use crate::arith::Engine;
use crate::base::{Control, WRITTEN_RANK};
use crate::centralizer::{
    Algebra, Certainty, Method, OrbitalOptions, Orbitals, Proof, SplitOptions,
};
use crate::io::WireCertainty;
use crate::module::{Decomposed, Listed, Options, Problem, is_listed, starts_from_table};

pub(super) struct Stages {
    pub daemon: Arc<Daemon>,
    pub handle: Handle,
    reporter: Arc<Reporter>,
    search: OrbitalSearch,
    split_options: SplitOptions,
    /// For a method that only lists the orbitals, the rank at which the search gives up.
    listing_rank: Option<usize>,
    /// That of what the request has used last, which its answer reports.
    certainty: Option<Certainty>,
    /// What this request has got so far, which the cache may have evicted already.
    status: Option<OrbitalStatus>,
    orbitals: Option<Arc<Orbitals>>,
    algebra: Option<Arc<Algebra>>,
}

impl Request {
    pub fn handle(&mut self) -> Outcome<Handle> {
        let name: String = self.required("handle")?;
        self.finish()?;
        lock(&self.daemon.handles).get(&name)
    }

    /// What the name in an optional param stands for.
    pub fn choice<T: Copy>(
        &mut self,
        name: &'static str,
        choices: &[(&str, T)],
    ) -> Outcome<Option<T>> {
        let param = self.take_optional(name);
        param.map(|param| param.choice(choices)).transpose()
    }

    pub fn engine(&mut self) -> Outcome<Engine> {
        let msolve = self.daemon.msolve.clone();
        let choices = [("builtin", &Engine::BuiltIn), ("msolve", &msolve)];
        let engine = self.choice("engine", &choices)?;
        Ok(engine.cloned().unwrap_or_default())
    }

    /// Takes the last params: the handle, and the options of the orbitals.
    pub fn stages(mut self) -> Outcome<Stages> {
        let prove = self.optional("prove")?.unwrap_or(false);
        let seed = self.optional("seed")?.unwrap_or(0);
        let handle = self.handle()?;
        let order = handle.known_order.as_ref().filter(|_| prove).map(hash);
        let search = OrbitalSearch { prove, seed, order };
        Ok(Stages {
            handle,
            listing_rank: None,
            daemon: self.daemon,
            reporter: self.reporter,
            search,
            split_options: SplitOptions::default(),
            certainty: None,
            status: None,
            orbitals: None,
            algebra: None,
        })
    }

    /// Takes the last params of a method that builds no table, and so can take a far larger rank.
    pub fn orbital_stages(self) -> Outcome<Stages> {
        let mut stages = self.stages()?;
        stages.listing_rank = Some(stages.daemon.max_listed_rank);
        Ok(stages)
    }

    /// Takes the last params of a method that speaks of a split.
    pub fn split_stages(mut self) -> Outcome<Stages> {
        let usual = SplitOptions::default();
        let method = self.choice("method", &Method::ALL.map(|method| (method.name(), method)))?;
        let engine = self.engine()?;
        let search_budget = self.optional("search_budget")?;
        let groebner_budget = self.optional("groebner_budget")?;
        let mut stages = self.stages()?;
        stages.split_options = SplitOptions {
            method: method.unwrap_or(usual.method),
            engine,
            search_budget: search_budget.unwrap_or(usual.search_budget),
            groebner_budget: groebner_budget.unwrap_or(usual.groebner_budget),
            seed: stages.search.seed,
        };
        Ok(stages)
    }
}

impl Stages {
    pub fn problem(&self) -> Arc<Problem> {
        self.handle.state.opened.problem.clone()
    }

    pub fn options(&self) -> Options {
        let orbitals = OrbitalOptions {
            prove: self.search.prove,
            seed: self.search.seed,
            order: self.handle.known_order.clone(),
            ..OrbitalOptions::default()
        };
        Options {
            orbitals,
            split: self.split_options.clone(),
        }
    }

    /// An earlier search that gives what a new daemon would say. So only a request for a proof can
    /// rest on the proof of another.
    fn earlier(&self) -> Option<OrbitalStatus> {
        let statuses = lock(&self.handle.state.statuses);
        let orders = [None, self.search.order];
        let is_proof = |status: &&OrbitalStatus| {
            self.search.prove
                && status.certainty.proof() == Proof::Proved
                && orders.contains(&status.search.order)
        };
        let same = statuses.iter().find(|status| status.search == self.search);
        statuses.iter().find(is_proof).or(same).cloned()
    }

    /// The restored split, unless the request asks for a proof that it lacks.
    fn saved(&self) -> Option<&Arc<Decomposed>> {
        let decomposed = &self.handle.saved.as_ref()?.decomposed;
        (!self.search.prove || decomposed.certainty().proof() == Proof::Proved)
            .then_some(decomposed)
    }

    async fn status(&mut self) -> Outcome<OrbitalStatus> {
        if self.status.is_none() && self.handle.saved.is_none() {
            self.status = self.earlier();
        }
        if self.status.is_none() {
            self.orbitals().await?;
        }
        let status = self.status.clone().expect("the orbitals have set it");
        self.certainty = Some(status.certainty.clone());
        Ok(status)
    }

    /// Those of the whole space.
    pub async fn orbitals(&mut self) -> Outcome<Arc<Orbitals>> {
        let known = self.status.clone().or_else(|| self.earlier());
        let search = known.map_or(self.search, |status| status.search);
        let saved = self.saved().and_then(|split| split.listed());
        let saved = saved.map(|ring| ring.orbitals.clone());
        let orbitals = match self.orbitals.take().or(saved.clone()) {
            Some(orbitals) => orbitals,
            None => self.search_orbitals(search).await?,
        };
        let status = OrbitalStatus {
            search,
            rank: orbitals.rank(),
            orbits: orbitals.orbits(),
            certainty: orbitals.certainty(),
        };
        let mut statuses = lock(&self.handle.state.statuses);
        if saved.is_none() && !statuses.contains(&status) {
            statuses.push(status.clone());
        }
        self.certainty = Some(orbitals.certainty());
        self.status = Some(status);
        Ok(self.orbitals.insert(orbitals).clone())
    }

    async fn search_orbitals(&self, search: OrbitalSearch) -> Outcome<Arc<Orbitals>> {
        let order = self.handle.known_order.clone();
        let options = OrbitalOptions {
            prove: search.prove,
            seed: search.seed,
            // A borrowed proof that had no order is repeated without one.
            order: order.filter(|_| !search.prove || search.order.is_some()),
            lists_one_orbit: true,
            ..OrbitalOptions::default()
        };
        let problem = self.problem();
        let listing_rank = self.listing_rank;
        let circumstances = hash((&options.order, listing_rank));
        let find = move |control: &Control| {
            let orbitals = match listing_rank {
                Some(rank) => problem.orbitals(&options, &control.with_rank_at_least(rank))?,
                None => problem.orbitals_to_split(&options, control)?,
            };
            Ok((orbitals.bytes(), orbitals))
        };
        let cache = &self.handle.state.cache;
        self.obtain(cache, Key::Orbitals(search), circumstances, find)
            .await
    }

    /// With its whole table.
    pub async fn algebra(&mut self) -> Outcome<Arc<Algebra>> {
        let rank = self.status().await?.rank;
        let key = Key::Table { rank };
        let state = self.handle.state.clone();
        if let Some(held) = self.algebra.take().or_else(|| state.cache.get(key)) {
            return Ok(self.algebra.insert(held).clone());
        }
        let orbitals = self.orbitals().await?;
        let multiply = move |control: &Control| {
            let algebra = orbitals.algebra(control)?;
            Ok((algebra.bytes(), algebra))
        };
        let algebra = self.obtain(&state.cache, key, 0, multiply).await?;
        Ok(self.algebra.insert(algebra).clone())
    }

    /// One that can multiply, with no table where the rank is too high for one.
    pub async fn lean_algebra(&mut self) -> Outcome<Arc<Algebra>> {
        if self.status().await?.rank <= WRITTEN_RANK {
            return self.algebra().await;
        }
        let orbitals = self.orbitals().await?;
        let job = move |control: &Control| Ok(Arc::new(orbitals.lean_algebra(control)?));
        self.compute(job).await
    }

    /// What the split is held under. The planner tells whether it rests on the orbitals of the whole space.
    async fn split_key(&mut self) -> Outcome<SplitKey> {
        let mut ground = Ground::Own(self.search);
        if self.handle.state.opened.may_list && self.handle.saved.is_none() {
            match self.status().await {
                Ok(OrbitalStatus { rank, orbits, .. })
                    if is_listed(rank, orbits, &self.control()) =>
                {
                    ground = Ground::Listed { rank }
                }
                Err(fault) if fault.code != Code::Limit => return Err(fault),
                _ => {}
            }
        }
        Ok(SplitKey::new(ground, &self.split_options))
    }

    /// As far as the central projectors. It computes and keeps the rest when that is asked for.
    pub async fn split(&mut self) -> Outcome<Arc<Decomposed>> {
        let split = match (self.saved().cloned(), self.handle.saved.clone()) {
            (Some(sure_enough), _) => sure_enough,
            (None, Some(unproved)) => self.on_own_orbitals(&unproved.decomposed).await?,
            (None, None) => self.computed().await?,
        };
        self.certainty = Some(split.certainty());
        Ok(split)
    }

    async fn computed(&mut self) -> Outcome<Arc<Decomposed>> {
        let key = self.split_key().await?;
        let split = match self.split_cache().get::<Decomposed>(Key::Split(key)) {
            Some(held) => {
                self.split_cache().reweigh(Key::Split(key), held.bytes());
                held
            }
            None => self.decompose(key).await?,
        };
        // Searches that reach the same rank share a split, but not their proofs.
        let is_shared = matches!(key.ground, Ground::Listed { .. }) && split.listed().is_some();
        if is_shared && self.certainty != Some(split.certainty()) {
            return self.on_own_orbitals(&split).await;
        }
        Ok(split)
    }

    /// The same `split`, as sure as this request's orbitals are.
    async fn on_own_orbitals(&mut self, split: &Decomposed) -> Outcome<Arc<Decomposed>> {
        let cause = "the restored result is not proved with these options; restore it with `prove`";
        let refusal = || Fault::new(Code::Failed, cause);
        split.listed().ok_or_else(refusal)?;
        let moved = split.resting_on(self.orbitals().await?, &self.options());
        moved.map(Arc::new).ok_or_else(refusal)
    }

    /// The earlier stages that the planner will start from, so that other requests share them.
    async fn listed(&mut self) -> Outcome<Listed> {
        let orbitals = self.orbitals().await?;
        let table = match starts_from_table(&orbitals, self.split_options.method) {
            true => Some(self.algebra().await?),
            false => None,
        };
        Ok(Listed { orbitals, table })
    }

    async fn decompose(&mut self, key: SplitKey) -> Outcome<Arc<Decomposed>> {
        let listed = match key.ground {
            Ground::Listed { .. } => Some(self.listed().await?),
            Ground::Own(_) => None,
        };
        let problem = self.problem();
        let options = self.options();
        let circumstances = hash(&options.orbitals.order);
        let job = move |control: &Control| {
            let split = problem.decompose(&options, listed, control)?;
            Ok((split.bytes(), split))
        };
        let cache = self.split_cache();
        self.obtain(cache, Key::Split(key), circumstances, job)
            .await
    }

    pub async fn document(mut self, central: bool) -> Outcome<Json> {
        let split = self.split_key().await?;
        let is_shared = matches!(split.ground, Ground::Listed { .. });
        let certainty = hash(self.certainty.as_ref().filter(|_| is_shared));
        let key = Key::Document {
            split,
            certainty,
            central,
        };
        if let Some(document) = self.split_cache().get::<Json>(key) {
            return Ok(Json::clone(&document));
        }
        let split = self.split().await?;
        let write = move |control: &Control| {
            let document = Json::new(&split.document(central, control)?, control)?;
            Ok((document.bytes(), document))
        };
        let document = self.obtain(self.split_cache(), key, 0, write).await?;
        Ok(Json::clone(&document))
    }

    /// Where things made from the split are held. A restored one shares them with no other handle.
    fn split_cache(&self) -> &GroupCache {
        let saved = self.handle.saved.as_ref();
        saved.map_or(&self.handle.state.cache, |saved| &saved.cache)
    }

    /// The item under `key`, which `job` makes if need be, giving its bytes with it.
    async fn obtain<T: Send + Sync + 'static>(
        &self,
        cache: &GroupCache,
        key: Key,
        circumstances: u64,
        job: impl FnOnce(&Control) -> Outcome<(usize, T)> + Send + 'static,
    ) -> Outcome<Arc<T>> {
        let daemon = self.daemon.clone();
        let compute = |subscribers: Subscribers| async move {
            let control = subscribers.watch(daemon.control());
            daemon.computations.run(control, job).await
        };
        cache
            .obtain(key, &self.reporter, circumstances, compute)
            .await
    }

    /// Makes an answer that only reads what is at hand. It tells its certainty where there is doubt.
    pub async fn query(
        &self,
        job: impl FnOnce(&Control) -> Outcome<Json> + Send + 'static,
    ) -> Outcome<Json> {
        let job = self.with_certainty(job, false);
        self.daemon.queries.run(self.control(), job).await
    }

    /// The same for an answer that can take long.
    pub async fn answer(
        &self,
        job: impl FnOnce(&Control) -> Outcome<Json> + Send + 'static,
    ) -> Outcome<Json> {
        self.compute(self.with_certainty(job, false)).await
    }

    /// The same for what is derived from a split, which always tells its certainty.
    pub async fn derive(
        &self,
        job: impl FnOnce(&Control) -> Outcome<Json> + Send + 'static,
    ) -> Outcome<Json> {
        self.compute(self.with_certainty(job, true)).await
    }

    fn with_certainty<F: FnOnce(&Control) -> Outcome<Json>>(
        &self,
        job: F,
        always: bool,
    ) -> impl FnOnce(&Control) -> Outcome<Json> + use<F> {
        let told = self.certainty.iter().find(|certainty| {
            always || !certainty.is_guaranteed() || certainty.trusted_order().is_some()
        });
        let keys = told.map(WireCertainty::from);
        move |control| job(control).map(|answer| keys.iter().fold(answer, Json::merged))
    }

    /// Does work that can take long, for this request alone.
    pub async fn compute<T: Send + 'static>(
        &self,
        job: impl FnOnce(&Control) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        self.daemon.computations.run(self.control(), job).await
    }

    fn control(&self) -> Control {
        Subscribers::of(&self.reporter).watch(self.daemon.control())
    }
}
