//! What cannot be caused from outside, a panic, and the pure parts: framing and parsing.

use clap::{Args, Command, FromArgMatches};
use jsonrpsee::RpcModule;
use proptest::prelude::*;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::fault::{Code, Outcome};
use super::framing::{Deframer, Frame, Framing};
use super::keys::Key;
use super::message::{Id, Message};
use super::methods::Table;
use super::output::Json;
use super::request::Request;
use super::skim::Skimmer;
use super::*;

fn frames(bytes: &[u8], limit: usize) -> (Vec<Frame>, Framing) {
    let mut deframer = Deframer::new(limit);
    let mut frames = deframer.feed(bytes);
    frames.extend(deframer.finish());
    (frames, deframer.framing())
}

fn message(text: &str) -> Frame {
    Frame::Message(text.into())
}

#[test]
fn the_first_message_fixes_the_framing() {
    let lines = b"\r\n[1]\n\nContent-Length: 3\r\n\r\n[2]\n[3]";
    let all = vec![message("[1]"), message("[2]"), message("[3]")];
    assert_eq!(frames(lines, 99), (all.clone(), Framing::Lines));
    let headers =
        b"\nContent-Type: a/b\r\ncontent-length:3\r\n\r\n[1][2]\nContent-Length: 3\n\n[3]";
    assert_eq!(frames(headers, 99), (all, Framing::Headers));
}

#[test]
fn the_frame_after_a_broken_one_is_found() {
    for broken in [
        "Content-Length: x\r\n\r\n{\"a\":1}",
        "Content-Length: -7\r\n\r\n",
        "Content-Length: 99999999999999999999999\r\n\r\n",
        "Content-Length: 2\r\n\r\n{\"a\":1}",
        "Content-Length: 7\r\n{\"a\":1}",
        "Content-Type: a/b\r\n\r\n{\"a\":1}",
    ] {
        let input = format!("{broken}Content-Length: 3\r\n\r\n[1]");
        let (frames, _) = frames(input.as_bytes(), 99);
        assert!(frames.len() > 1, "{broken}");
        assert_eq!(frames.last(), Some(&message("[1]")), "{broken}");
    }
}

#[test]
fn the_size_limit_is_exact() {
    for input in [
        &b"\"abcdefghijklmnopqr\"\n"[..],
        b"Content-Length: 20\n\n\"abcdefghijklmnopqr\"",
    ] {
        assert!(matches!(frames(input, 20).0[..], [Frame::Message(_)]));
        let (cut, _) = frames(input, 19);
        assert!(matches!(cut[..], [Frame::TooLarge { bytes: 20, .. }]));
    }
}

#[test]
fn only_the_outermost_id_is_skimmed() {
    let last = r#"{"params":{"id":8,"a":[1,"]"]}, "id" : "a,\"}" }"#;
    for (text, id) in [
        (r#"{"id":7,"params":{"id":8}}"#, Some("7")),
        (last, Some(r#""a,\"}""#)),
        (r#"{"a":"\\","id":-1.5}"#, Some("-1.5")),
        (r#"{"a":"\"id\":3","params":[{"id":8}]}"#, None),
        (r#"[{"id":8}]"#, None),
        (r#"{"id":[8]}"#, None),
    ] {
        let skimmer = Skimmer::of(text.as_bytes());
        let skimmed = skimmer.id.as_deref().and_then(Id::parse);
        assert_eq!(skimmed.map(|id| id.to_string()).as_deref(), id, "{text}");
    }
}

proptest! {
    #[test]
    fn frames_do_not_depend_on_how_the_bytes_arrive(parts in prop::collection::vec(prop::sample::select(vec![
        &b"Content-Length: "[..], b"Content-Type: x", b"\r\n", b"\n", b"\r\n\r\n", b"2", b"40", b"{", b"}",
        b"[", b"]", b"\"id\":", b"\"", b"\\", b",", b"\xff", &[b' '; 170],
        br#"{"jsonrpc":"2.0","id":1,"method":"a"}"#,
    ]), 0..40)) {
        fuzz_framing(&parts.concat());
    }
}

fn panic_on_a_stolen_thread(_: &Control) -> Outcome<(usize, Json)> {
    let check = |i| assert!(i != 40, "forty");
    (0..64).into_par_iter().for_each(check);
    Ok((0, Json::small(&())))
}

/// Panics in the computation of a group's table, which two requests share.
async fn panicking_table(mut request: Request) -> Outcome<Json> {
    let (handle, daemon) = (request.handle()?, request.daemon.clone());
    let compute = |_| async move {
        let lane = &daemon.computations;
        lane.run(daemon.control(), panic_on_a_stolen_thread).await
    };
    let cache = &handle.state.cache;
    let table = cache.obtain(Key::Table { rank: 2 }, &request.reporter, 0, compute);
    table.await.map(|json| (*json).clone())
}

async fn panicking_method(_: Request) -> Outcome<Json> {
    panic!("in the method")
}

#[tokio::test]
async fn a_panic_is_answered_with_its_id_and_spoils_nothing() {
    let matches = Flags::augment_args(Command::new("serve")).get_matches_from(["serve"]);
    let daemon = Arc::new(Daemon::new(&Flags::from_arg_matches(&matches).unwrap()));
    let mut table = Table(RpcModule::from_arc(daemon.clone()));
    table.add("panic/table", panicking_table);
    table.add("panic/method", panicking_method);
    table.0.merge(methods::all(daemon.clone())).unwrap();
    let (output, outbox) = Output::new();
    let mut session = Session::new(table.0.into(), output);
    let mut ask = async |request: Value| {
        session.accept(Message::parse(message(&request.to_string()), usize::MAX));
        session.drain().await;
        let mut text = Vec::new();
        let reply = outbox.try_recv().unwrap().unwrap();
        reply.write(Framing::Lines, &mut text).unwrap();
        serde_json::from_slice::<Value>(&text).unwrap()
    };
    let call = |id: &str, method: &str, params: &Value| json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});

    let swap = json!({"degree": 2, "generators": [[2, 1]]});
    let opened = ask(call("a", "group/open", &swap)).await;
    let group = json!({"handle": opened["result"]["handle"]});
    let calls = [
        ("b", "panic/table", "forty"),
        ("c", "panic/table", "forty"),
        ("d", "panic/method", "in the method"),
    ];
    let batch = calls.iter().map(|(id, method, _)| call(id, method, &group));
    let replies = ask(batch.collect()).await;
    for (place, (id, _, cause)) in calls.into_iter().enumerate() {
        let error = &replies[place]["error"];
        assert_eq!(replies[place]["id"], json!(id));
        assert_eq!(error["code"], json!(Code::Internal as i32));
        let message = error["message"].as_str().unwrap();
        assert!(message.ends_with(cause), "{error}");
    }

    let table = ask(call("e", "algebra/table", &group)).await;
    let constants = json!([[1, 1, 1, 1], [1, 2, 2, 1], [2, 1, 2, 1], [2, 2, 1, 1]]);
    assert_eq!(table["result"]["constants"], constants);
    assert_eq!(daemon.computations.running(), 0);
}
