//! One client's conversation: starts calls in the order received, and answers each exactly once.

use std::collections::HashMap;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

use jsonrpsee::core::server::{ConnectionId, Extensions, MethodCallback, Methods};
use jsonrpsee_types::{ErrorObjectOwned, Params, Response, ResponseSuccess};
use serde::Deserialize;
use serde_json::value::RawValue;
use tokio::sync::oneshot;
use tokio::task::JoinSet;

use super::fault::{Code, Fault};
use super::lock;
use super::message::{Call, Id, Message, Parsed};
use super::output::{Json, Outgoing, Output};
use super::progress::Reporter;

/// The methods that the session answers itself.
pub(super) const LIFECYCLE: [&str; 3] = ["shutdown", "exit", "$/cancelRequest"];

type Answer = Result<Json, ErrorObjectOwned>;
type Later<T> = Pin<Box<dyn Future<Output = T> + Send>>;

/// What travels with a call in jsonrpsee's extensions.
#[derive(Debug, Clone)]
pub(super) struct Exchange {
    pub reporter: Arc<Reporter>,
    /// Where the handler leaves its result. Inside jsonrpsee's response, a result of many megabytes
    /// would be copied and parsed again, on the thread that serves all other requests.
    pub result: Arc<Mutex<Option<Json>>>,
}

/// The id of each unanswered call, by its serial number. Dropping the sender cancels the call.
type Pending = HashMap<u64, (Option<Id>, oneshot::Sender<()>)>;

pub(super) struct Session {
    methods: Methods,
    output: Output,
    pending: Arc<Mutex<Pending>>,
    serial: u64,
    tasks: JoinSet<()>,
    shut_down: bool,
    exit_status: Option<u8>,
}

/// A reply, or none for a notification: at hand, or to be waited for.
enum Started {
    Done(Option<Outgoing>),
    Running(Later<Option<Outgoing>>),
}

impl Session {
    pub fn new(methods: Methods, output: Output) -> Self {
        Self {
            methods,
            output,
            pending: Arc::default(),
            serial: 0,
            tasks: JoinSet::new(),
            shut_down: false,
            exit_status: None,
        }
    }

    /// Whether the client has sent `exit`.
    pub fn is_over(&self) -> bool {
        self.exit_status.is_some()
    }

    /// The status that `exit` set. Without `exit`, it is 1 if a call is left unanswered.
    pub fn exit_status(&self) -> u8 {
        self.exit_status
            .unwrap_or_else(|| (!lock(&self.pending).is_empty()).into())
    }

    pub fn accept(&mut self, message: Message) {
        while self.tasks.try_join_next().is_some() {}
        let started = match message {
            Message::Single(call) => self.start(call),
            Message::Batch(calls) => together(calls.into_iter().map(|c| self.start(c)).collect()),
        };
        let output = self.output.clone();
        let send = move |reply: Option<Outgoing>| reply.into_iter().for_each(|r| output.send(r));
        match started {
            Started::Done(reply) => send(reply),
            Started::Running(reply) => drop(self.tasks.spawn(async move { send(reply.await) })),
        }
    }

    pub fn cancel_all(&self) {
        lock(&self.pending).clear();
    }

    /// Waits until every call so far is answered.
    pub async fn drain(&mut self) {
        while self.tasks.join_next().await.is_some() {}
    }

    fn start(&mut self, call: Parsed) -> Started {
        let Call { id, method, params } = match call {
            Ok(call) => call,
            Err((id, fault)) => return Started::Done(reply(Some(&id), Err(fault.into()))),
        };
        let refuse = |code, cause: &str| Err(Fault::new(code, cause));
        let unknown = || format!("there is no method {method:?}");
        let done = match method.as_str() {
            "$/cancelRequest" => self.cancel(&params),
            "exit" => {
                self.exit_status = Some((!self.shut_down).into());
                Ok(())
            }
            _ if self.shut_down => {
                refuse(Code::InvalidRequest, "after shutdown, only exit is taken")
            }
            "shutdown" => {
                self.shut_down = true;
                Ok(())
            }
            _ => match self.methods.method(&method).cloned() {
                Some(MethodCallback::Async(handler)) => {
                    return self.run(id, move |extensions| {
                        let id = jsonrpsee_types::Id::Null;
                        handler(id, params, ConnectionId(0), usize::MAX, extensions)
                    });
                }
                _ => refuse(Code::MethodNotFound, &unknown()),
            },
        };
        let answer = done.map(|()| Json::small(&())).map_err(Into::into);
        Started::Done(reply(id.as_ref(), answer))
    }

    fn cancel(&self, params: &Params) -> Result<(), Fault> {
        #[derive(Deserialize)]
        struct Target<'a> {
            #[serde(borrow)]
            id: &'a RawValue,
        }
        let target = params.parse::<Target>().ok();
        let target = target.and_then(|target| Id::parse(target.id.get()));
        let target = target.ok_or_else(|| Fault::params("`id` must be the id of a request"))?;
        lock(&self.pending).retain(|_, (id, _)| id.as_ref() != Some(&target));
        Ok(())
    }

    /// Runs a handler up to its first wait at once. So it takes its handle before any later message
    /// can close that. Cancelling drops the handler's future, and with it all work done only for it.
    fn run(
        &mut self,
        id: Option<Id>,
        handler: impl FnOnce(Extensions) -> Later<jsonrpsee::MethodResponse>,
    ) -> Started {
        let result = Arc::default();
        let reporter = Arc::new(Reporter::new(self.output.clone()));
        let exchange = Exchange { reporter, result };
        let reporter = exchange.reporter.clone();
        let mut extensions = Extensions::new();
        extensions.insert(exchange.clone());
        let mut response = handler(extensions);
        let mut poll = move |context: &mut Context| {
            let poll = AssertUnwindSafe(|| response.as_mut().poll(context));
            match catch_unwind(poll) {
                Ok(response) => response.map(|response| answer(response.as_ref(), &exchange)),
                Err(panic) => Poll::Ready(Err(Fault::panicked(&*panic).into())),
            }
        };
        if let Poll::Ready(answer) = poll(&mut Context::from_waker(Waker::noop())) {
            reporter.end();
            return Started::Done(reply(id.as_ref(), answer));
        }
        self.serial += 1;
        let (serial, pending) = (self.serial, self.pending.clone());
        let (keep, cancelled) = oneshot::channel();
        lock(&pending).insert(serial, (id.clone(), keep));
        Started::Running(Box::pin(async move {
            let answer = tokio::select! {
                biased;
                _ = cancelled => Err(Fault::cancelled().into()),
                answer = poll_fn(poll) => answer,
            };
            lock(&pending).remove(&serial);
            reporter.end();
            reply(id.as_ref(), answer)
        }))
    }
}

/// The result that a handler left, or else the error in jsonrpsee's response.
fn answer(response: &str, exchange: &Exchange) -> Answer {
    lock(&exchange.result).take().ok_or_else(|| {
        let response = serde_json::from_str::<Response<()>>(response).ok();
        let error = response.and_then(|response| ResponseSuccess::try_from(response).err());
        error.unwrap_or_else(|| Fault::new(Code::Internal, "a method gave no result").into())
    })
}

fn reply(id: Option<&Id>, answer: Answer) -> Option<Outgoing> {
    id.map(|id| Outgoing::reply(id, answer))
}

/// Runs the calls of a batch side by side, and gives their replies in the order of the calls.
fn together(calls: Vec<Started>) -> Started {
    let (mut replies, mut running) = (Vec::new(), JoinSet::new());
    for (place, call) in calls.into_iter().enumerate() {
        match call {
            Started::Done(reply) => replies.push((place, reply)),
            Started::Running(reply) => drop(running.spawn(async move { (place, reply.await) })),
        }
    }
    Started::Running(Box::pin(async move {
        replies.extend(running.join_all().await);
        replies.sort_by_key(|(place, _)| *place);
        Outgoing::batch(replies.into_iter().filter_map(|(_, reply)| reply).collect())
    }))
}
