//! Methods that describe the daemon.

use serde_json::{Map, Value, json};

use super::page::PAGE_ENTRIES;
use crate::base::max_degree;
use crate::daemon::cache::Inventory;
use crate::daemon::fault::Outcome;
use crate::daemon::handles::Handle;
use crate::daemon::keys::Key;
use crate::daemon::lock;
use crate::daemon::message::{MAX_BATCH, MAX_NESTING};
use crate::daemon::output::{Json, MAX_ANSWER_BYTES};
use crate::daemon::request::Request;
use crate::io::{FORMAT, SECOND_FORMAT};

pub(super) async fn initialize(mut request: Request, methods: Vec<&str>) -> Outcome<Json> {
    if let Some(process) = request.optional("processId")? {
        request.daemon.client.watch(process);
    }
    let daemon = &request.daemon;
    Ok(Json::small(&json!({
        "protocol": 1,
        "format": FORMAT,
        "formats": [FORMAT, SECOND_FORMAT],
        "serverInfo": {"name": "permsplit", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {},
        "pid": std::process::id(),
        "methods": methods,
        "engines": ["builtin", "msolve"],
        "limits": {
            "message_bytes": daemon.max_message,
            "nesting": MAX_NESTING,
            "batch": MAX_BATCH,
            "memory_bytes": daemon.cache.usage().budget,
            "degree": max_degree(),
            "rank": daemon.limits.rank,
            "listed_rank": daemon.max_listed_rank,
            "table_entries": daemon.limits.table_entries,
            "output_entries": daemon.limits.output_entries,
            "answer_bytes": MAX_ANSWER_BYTES,
            "page_entries": PAGE_ENTRIES,
        },
    })))
}

pub(super) async fn discover(request: Request) -> Outcome<Json> {
    request.finish()?;
    let document = serde_json::from_str::<Value>(include_str!("../../../protocol/openrpc.json"));
    Ok(Json::small(&document.expect("the tests read it")))
}

pub(super) async fn status(request: Request) -> Outcome<Json> {
    request.finish()?;
    let daemon = &request.daemon;
    let groups: Vec<_> = lock(&daemon.handles)
        .list()
        .iter()
        .map(|handles| group(handles))
        .collect();
    let usage = daemon.cache.usage();
    Ok(Json::small(&json!({
        "bytes": usage.bytes,
        "memory_bytes": usage.budget,
        "evictions": usage.evictions,
        "computing": daemon.computations.running() + daemon.queries.running(),
        "groups": groups,
    })))
}

/// The status of the group that `handles` share.
fn group(handles: &[(&str, &Handle)]) -> Value {
    let state = &handles[0].1.state;
    let Inventory {
        fixed,
        mut held,
        computed,
    } = state.cache.inventory();
    for saved in handles
        .iter()
        .filter_map(|(_, handle)| handle.saved.as_ref())
    {
        let own = saved.cache.inventory();
        held.push(("restored", own.fixed));
        held.extend(own.held);
    }
    let count = |kind: &str| (kind.into(), computed.get(kind).copied().unwrap_or(0).into());
    json!({
        "handles": Vec::from_iter(handles.iter().map(|(name, _)| name)),
        "degree": state.opened.problem.points().ok(),
        "bytes": fixed + held.iter().map(|(_, bytes)| bytes).sum::<usize>(),
        "held": Vec::from_iter(held.iter().map(|(kind, bytes)| json!({"kind": kind, "bytes": bytes}))),
        "computed": Map::from_iter(Key::KINDS.map(count)),
    })
}
