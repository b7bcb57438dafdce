//! The table of methods. Each takes its params, waits for what it needs, and hands a worker the rest.

mod adapt;
mod algebra;
mod daemon;
mod derived;
mod group;
mod open;
mod page;
mod sdp;
mod split;

use std::sync::Arc;

use jsonrpsee::core::server::{Methods, RpcModule};
use jsonrpsee_types::ErrorObjectOwned;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::fault::Outcome;
use super::output::Json;
use super::request::{Param, Request, index};
use super::session::{Exchange, LIFECYCLE};
use super::{Daemon, lock};
use crate::base::{Control, check_size};

pub(super) fn all(daemon: Arc<Daemon>) -> Methods {
    let mut table = Table(RpcModule::from_arc(daemon));
    table.add("rpc.discover", daemon::discover);
    table.add("daemon/status", daemon::status);
    table.add("group/open", open::open);
    table.add("group/openFiles", open::open_files);
    table.add("group/restore", open::restore);
    table.add("group/close", open::close);
    table.add("group/orbitals", group::orbitals);
    table.add("group/generators", group::generators);
    table.add("group/orbitalOf", group::orbital_of);
    table.add("group/orbitalRows", group::orbital_rows);
    table.add("group/suborbits", group::suborbits);
    table.add("group/orbitalGraph", group::orbital_graph);
    table.add("algebra/table", algebra::table);
    table.add("algebra/collapsedAdjacency", algebra::collapsed_adjacency);
    table.add("algebra/product", algebra::product);
    table.add("algebra/polynomials", algebra::polynomials);
    table.add("algebra/export", algebra::export);
    table.add("algebra/variety", algebra::variety);
    table.add("group/split", split::document);
    table.add("group/verify", split::verify);
    table.add("split/dimensions", split::dimensions);
    table.add("split/component", split::component);
    table.add("split/trace", split::trace);
    table.add("split/render", split::render);
    table.add("projector/entries", split::entries);
    table.add("projector/rows", split::rows);
    table.add("group/diagram", derived::diagram);
    table.add("component/basis", derived::basis);
    table.add("component/project", derived::project);
    table.add("component/matrices", derived::matrices);
    table.add("component/matrixUnits", derived::matrix_units);
    table.add("split/changeOfBasis", derived::change_of_basis);
    table.add("split/characters", derived::characters);
    table.add("split/rational", derived::rational);
    table.add("algebra/blocks", derived::blocks);
    table.add("algebra/fromBlocks", derived::from_blocks);
    table.add("algebra/orthonormalBlocks", derived::orthonormal_blocks);
    table.add("algebra/spectrum", derived::spectrum);
    table.add("scheme/characterTable", derived::character_table);
    table.add("scheme/eigenmatrices", derived::eigenmatrices);
    table.add("scheme/krein", derived::krein);
    table.add("group/labels", group::labels);
    table.add("group/orbitLengths", group::orbit_lengths);
    table.add("split/summary", split::summary);
    table.add("split/centrals", split::centrals);
    table.add("split/real", derived::real);
    table.add("split/matrixBlocks", derived::matrix_blocks);
    table.add("projector/matrix", derived::projector);
    table.add("adapt/components", adapt::components);
    table.add("adapt/basis", adapt::basis);
    table.add("adapt/blocks", adapt::blocks);
    table.add("adapt/lift", adapt::lift);
    table.add("adapt/orbitals", adapt::orbitals);
    table.add("sdp/reduce", sdp::reduce);
    table.add("sdp/lift", sdp::lift);

    let mut names: Vec<_> = table
        .0
        .method_names()
        .chain(LIFECYCLE)
        .chain(["initialize"])
        .collect();
    names.sort_unstable();
    table.add("initialize", move |request| {
        daemon::initialize(request, names.clone())
    });
    table.0.into()
}

pub(super) struct Table(pub RpcModule<Daemon>);

impl Table {
    pub fn add<F: Future<Output = Outcome<Json>> + Send>(
        &mut self,
        name: &'static str,
        method: impl Fn(Request) -> F + Clone + Send + Sync + 'static,
    ) {
        let added = self
            .0
            .register_async_method(name, move |params, daemon, mut extensions| {
                let method = method.clone();
                async move {
                    let exchange: Exchange =
                        extensions.remove().expect("the session puts it there");
                    let request = Request::new(daemon, exchange.reporter, name, params)?;
                    let result = method(request).await?;
                    *lock(&exchange.result) = Some(result);
                    Ok::<(), ErrorObjectOwned>(())
                }
            });
        added.expect("no name is used twice");
    }
}

/// Refuses an answer that would pass the limit on entries. `instead` is the cheaper way.
fn check_entries(entries: usize, instead: &str, control: &Control) -> Outcome<()> {
    Ok(check_size("the answer", entries as u128, instead, control)?)
}

/// The answer `{key: value}`.
fn member(key: &str, value: &impl Serialize, control: &Control) -> Outcome<Json> {
    struct Member<'a, T>(&'a str, &'a T);
    impl<T: Serialize> Serialize for Member<'_, T> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut map = serializer.serialize_map(Some(1))?;
            map.serialize_entry(self.0, self.1)?;
            map.end()
        }
    }
    Json::new(&Member(key, value), control)
}

/// Points or orbitals, as the protocol counts them.
fn from_one(mut indices: Vec<u32>) -> Vec<u32> {
    indices.iter_mut().for_each(|index| *index += 1);
    indices
}

/// The indices that a param lists from 1, or else all below `count`.
fn chosen(numbers: Option<Param>, count: usize, what: &str) -> Outcome<Vec<usize>> {
    let Some(numbers) = numbers else {
        return Ok((0..count).collect());
    };
    let numbers = numbers.read::<Vec<usize>>()?.into_iter();
    numbers.map(|number| index(number, count, what)).collect()
}
