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
use crate::base::{Control, Limits, TABLE_RANK};
use crate::centralizer::{
    Algebra, Certainty, Method, OrbitalOptions, Orbitals, Proof, SplitOptions,
};
use crate::io::WireCertainty;
use crate::module::{Decomposed, Problem};

pub(super) struct Stages {
    pub daemon: Arc<Daemon>,
    pub handle: Handle,
    reporter: Arc<Reporter>,
    search: OrbitalSearch,
    pub options: SplitOptions,
    /// The rank at which the search for the orbitals gives up.
    max_rank: usize,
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

    pub fn engine(&mut self) -> Outcome<Engine> {
        let choices = [
            ("builtin", &Engine::BuiltIn),
            ("msolve", &self.daemon.msolve.clone()),
        ];
        let engine = self
            .take_optional("engine")
            .map(|param| param.choice(&choices));
        Ok(engine.transpose()?.cloned().unwrap_or_default())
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
            max_rank: self.daemon.limits.rank,
            daemon: self.daemon,
            reporter: self.reporter,
            search,
            options: SplitOptions::default(),
            certainty: None,
            status: None,
            orbitals: None,
            algebra: None,
        })
    }

    /// Takes the last params of a method that builds no table, and so can take a far larger rank.
    pub fn orbital_stages(self) -> Outcome<Stages> {
        let max_rank = self.daemon.max_listed_rank;
        Ok(Stages {
            max_rank,
            ..self.stages()?
        })
    }

    /// Takes the last params of a method that speaks of a split.
    pub fn split_stages(mut self) -> Outcome<Stages> {
        let usual = SplitOptions::default();
        let methods = Method::ALL.map(|method| (method.name(), method));
        let method = self
            .take_optional("method")
            .map(|param| param.choice(&methods));
        let options = SplitOptions {
            method: method.transpose()?.unwrap_or(usual.method),
            engine: self.engine()?,
            search_budget: self
                .optional("search_budget")?
                .unwrap_or(usual.search_budget),
            groebner_budget: self
                .optional("groebner_budget")?
                .unwrap_or(usual.groebner_budget),
            seed: usual.seed,
        };
        let stages = self.stages()?;
        Ok(Stages {
            options: SplitOptions {
                seed: stages.search.seed,
                ..options
            },
            ..stages
        })
    }
}

impl Stages {
    pub fn problem(&self) -> Arc<Problem> {
        self.handle.state.opened.problem.clone()
    }

    pub fn orbital_options(&self) -> OrbitalOptions {
        OrbitalOptions {
            prove: self.search.prove,
            seed: self.search.seed,
            order: self.handle.known_order.clone(),
            ..OrbitalOptions::default()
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
        (!self.search.prove || decomposed.space().certainty().proof() == Proof::Proved)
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
        let search = self
            .status
            .clone()
            .or_else(|| self.earlier())
            .map_or(self.search, |status| status.search);
        let saved = self
            .saved()
            .and_then(|decomposed| decomposed.listed())
            .map(|ring| ring.orbitals.clone());
        let orbitals = match self.orbitals.take().or(saved.clone()) {
            Some(orbitals) => orbitals,
            None => self.search_orbitals(search).await?,
        };
        let has_one_orbit = !orbitals
            .list()
            .get(1)
            .is_some_and(|second| second.is_diagonal());
        let status = OrbitalStatus {
            search,
            rank: orbitals.rank(),
            has_one_orbit,
            certainty: orbitals.certainty(),
        };
        let mut statuses = lock(&self.handle.state.statuses);
        if saved.is_none() && !statuses.contains(&status) {
            statuses.push(status.clone());
        }
        (self.certainty, self.status) = (Some(orbitals.certainty()), Some(status));
        Ok(self.orbitals.insert(orbitals).clone())
    }

    async fn search_orbitals(&self, search: OrbitalSearch) -> Outcome<Arc<Orbitals>> {
        let problem = self.problem();
        let limits = Limits {
            rank: self.max_rank,
            ..self.daemon.limits.clone()
        };
        let options = OrbitalOptions {
            prove: search.prove,
            seed: search.seed,
            // A borrowed proof that had no order is repeated without one.
            order: self
                .handle
                .known_order
                .clone()
                .filter(|_| !search.prove || search.order.is_some()),
            lists_one_orbit: limits.rank >= Limits::default().rank,
            ..OrbitalOptions::default()
        };
        let circumstances = hash((&options.order, limits.rank));
        let find = move |control: &Control| {
            let orbitals = problem.orbitals(&options, &control.clone().with_limits(limits))?;
            Ok((orbitals.bytes(), orbitals))
        };
        self.obtain(
            &self.handle.state.cache,
            Key::Orbitals(search),
            circumstances,
            find,
        )
        .await
    }

    /// With its whole table.
    pub async fn algebra(&mut self) -> Outcome<Arc<Algebra>> {
        let key = Key::Table {
            rank: self.status().await?.rank,
        };
        let algebra = match self
            .algebra
            .take()
            .or_else(|| self.handle.state.cache.get(key))
        {
            Some(algebra) => algebra,
            None => {
                let orbitals = self.orbitals().await?;
                let multiply = move |control: &Control| {
                    let algebra = orbitals.algebra(control)?;
                    Ok((algebra.bytes(), algebra))
                };
                self.obtain(&self.handle.state.cache, key, 0, multiply)
                    .await?
            }
        };
        Ok(self.algebra.insert(algebra).clone())
    }

    /// One that can multiply, with no table where the rank is too high for one.
    pub async fn lean_algebra(&mut self) -> Outcome<Arc<Algebra>> {
        let status = self.status().await?;
        if status.rank <= self.daemon.limits.rank || !self.is_listable(&status) {
            return self.algebra().await;
        }
        let orbitals = self.orbitals().await?;
        self.compute(move |control| Ok(Arc::new(orbitals.lean_algebra(control)?)))
            .await
    }

    fn is_capped(&self) -> bool {
        self.daemon.limits.rank < Limits::default().rank
    }

    fn is_listable(&self, status: &OrbitalStatus) -> bool {
        status.rank <= self.daemon.limits.rank || (status.has_one_orbit && !self.is_capped())
    }

    async fn splitting(&mut self) -> Outcome<SplitKey> {
        let mut ground = Ground::Own(self.search);
        if self.handle.state.opened.may_list && self.handle.saved.is_none() {
            match self.status().await {
                Ok(status) if self.is_listable(&status) => {
                    ground = Ground::Listed { rank: status.rank }
                }
                Err(fault) if fault.code != Code::Limit || self.is_capped() => return Err(fault),
                _ => {}
            }
        }
        Ok(SplitKey::new(ground, &self.options))
    }

    /// As far as the central projectors. It computes and keeps the rest when that is asked for.
    pub async fn split(&mut self) -> Outcome<Arc<Decomposed>> {
        let splitting = self.splitting().await?;
        let mut decomposed = match (
            &self.handle.saved,
            self.handle
                .state
                .cache
                .get::<Decomposed>(Key::Split(splitting)),
        ) {
            (Some(saved), _) => saved.decomposed.clone(),
            (_, Some(held)) => {
                self.handle
                    .state
                    .cache
                    .reweigh(Key::Split(splitting), held.bytes());
                held
            }
            _ => self.new_split(splitting).await?,
        };
        let rests_elsewhere = match (&self.handle.saved, splitting.ground) {
            (Some(_), _) => self.saved().is_none(),
            (_, Ground::Listed { .. }) => {
                decomposed.listed().is_some()
                    && self.certainty != Some(decomposed.space().certainty())
            }
            _ => false,
        };
        if rests_elsewhere {
            let cause =
                "the restored result is not proved with these options; restore it with `prove`";
            let orbitals = if decomposed.listed().is_some() {
                Some(self.orbitals().await?)
            } else {
                None
            };
            let moved = orbitals
                .and_then(|orbitals| decomposed.resting_on(orbitals, self.orbital_options()));
            decomposed = Arc::new(moved.ok_or(Fault::new(Code::Failed, cause))?);
        }
        self.certainty = Some(decomposed.space().certainty());
        Ok(decomposed)
    }

    async fn new_split(&mut self, splitting: SplitKey) -> Outcome<Arc<Decomposed>> {
        let mut known = None;
        if let Ground::Listed { rank } = splitting.ground {
            let orbitals = self.orbitals().await?;
            let has_one_orbit = self.status().await?.has_one_orbit;
            let needs_table = rank
                <= if has_one_orbit {
                    TABLE_RANK
                } else {
                    crate::base::SMALL_RANK
                };
            known = Some((
                orbitals,
                if needs_table {
                    Some(self.algebra().await?)
                } else {
                    None
                },
            ));
        }
        let (problem, orbital_options, options) =
            (self.problem(), self.orbital_options(), self.options.clone());
        let circumstances = hash(&orbital_options.order);
        let job = move |control: &Control| {
            let decomposed = match known {
                Some(known) => Decomposed::with_orbitals(
                    problem.permutations()?,
                    known,
                    &problem.informed(&orbital_options),
                    &options,
                    control,
                )?,
                None => problem.solve(&orbital_options, &options, control)?,
            };
            Ok((decomposed.bytes(), decomposed))
        };
        self.obtain(
            &self.handle.state.cache,
            Key::Split(splitting),
            circumstances,
            job,
        )
        .await
    }

    pub async fn document(mut self, central: bool) -> Outcome<Json> {
        let splitting = self.splitting().await?;
        let status = self
            .certainty
            .as_ref()
            .filter(|_| matches!(splitting.ground, Ground::Listed { .. }));
        let key = Key::Document {
            splitting,
            certainty: hash(status),
            central,
        };
        if let Some(document) = self.split_cache().get::<Json>(key) {
            return Ok(Json::clone(&document));
        }
        let decomposed = self.split().await?;
        let write = move |control: &Control| {
            let document = Json::new(&decomposed.document(central, control)?, control)?;
            Ok((document.bytes(), document))
        };
        Ok(Json::clone(
            &*self.obtain(self.split_cache(), key, 0, write).await?,
        ))
    }

    /// Where things made from the split are held. A restored one shares them with no other handle.
    fn split_cache(&self) -> &GroupCache {
        self.handle
            .saved
            .as_ref()
            .map_or(&self.handle.state.cache, |saved| &saved.cache)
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
            daemon
                .computations
                .run(subscribers.watch(daemon.control()), job)
                .await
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
        self.daemon
            .queries
            .run(self.control(), self.with_certainty(job, false))
            .await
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
