//! The protocol on real sockets, with failures at every step.

use crate::protocol::{self, ACCEPTED, ADD, Failure, REFUSED, VERSION};
use crate::{connect, exchange_all, run};
use std::io;
use std::net::Ipv4Addr;
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, ready};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, ReadBuf};
use tokio::net::{TcpListener, TcpStream};

type Log = Arc<Mutex<Vec<&'static str>>>;

/// A socket that logs each operation as it ends, and fails the one at a given position.
struct Watched {
    socket: TcpStream,
    log: Log,
    failing: Option<usize>,
}

impl Watched {
    fn new(socket: TcpStream, failing: Option<usize>) -> (Watched, Log) {
        let log = Log::default();
        (Watched { socket, log: log.clone(), failing }, log)
    }

    fn step<T>(
        &mut self,
        name: &'static str,
        operation: impl FnOnce(Pin<&mut TcpStream>) -> Poll<io::Result<T>>,
    ) -> Poll<io::Result<T>> {
        let mut log = self.log.lock().unwrap();
        let outcome = if self.failing == Some(log.len()) {
            Err(io::Error::other("cut"))
        } else {
            ready!(operation(Pin::new(&mut self.socket)))
        };
        log.push(name);
        Poll::Ready(outcome)
    }
}

impl AsyncRead for Watched {
    fn poll_read(mut self: Pin<&mut Self>, cx: &mut Context, into: &mut ReadBuf) -> Poll<io::Result<()>> {
        self.step("read", |socket| socket.poll_read(cx, into))
    }
}

impl AsyncWrite for Watched {
    fn poll_write(mut self: Pin<&mut Self>, cx: &mut Context, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.step("write", |socket| socket.poll_write(cx, bytes))
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context) -> Poll<io::Result<()>> {
        self.step("flush", |socket| socket.poll_flush(cx))
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context) -> Poll<io::Result<()>> {
        self.step("shutdown", |socket| socket.poll_shutdown(cx))
    }
}

impl Drop for Watched {
    fn drop(&mut self) {
        self.log.lock().unwrap().push("drop");
    }
}

async fn sockets() -> io::Result<(TcpStream, TcpStream)> {
    connect(&TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?).await
}

/// How one end fared.
#[derive(Debug)]
struct End {
    failure: Option<Failure>,
    log: Vec<&'static str>,
}

impl End {
    fn assert_closed(&self) {
        let [.., before, "shutdown", "drop"] = self.log[..] else { panic!("{self:?}") };
        // A flush that fails to write gets no further.
        assert!(before == "flush" || before == "write" && self.failure.is_some(), "{self:?}");
        assert_eq!(self.log.iter().filter(|step| **step == "shutdown").count(), 1, "{self:?}");
    }

    fn was_cut(&self) -> bool {
        matches!(&self.failure, Some(Failure::Io(error)) if error.to_string() == "cut")
    }
}

/// The client's end, then the server's.
fn exchange(client_fails: Option<usize>, server_fails: Option<usize>) -> (End, End) {
    let both = async {
        let (dialled, accepted) = sockets().await?;
        let (dialled, client_log) = Watched::new(dialled, client_fails);
        let (accepted, server_log) = Watched::new(accepted, server_fails);
        let client = tokio::spawn(protocol::running_totals(dialled, vec![1, 2]));
        let server = tokio::spawn(protocol::serve(accepted));
        let end = |failure, log: Log| End { failure, log: log.lock().unwrap().clone() };
        Ok((end(client.await?.err(), client_log), end(server.await?.err(), server_log)))
    };
    run(both).unwrap()
}

/// What the server makes of these bytes, and all that it sends before it shuts down.
fn served(request: &[u8]) -> (Result<i64, Failure>, Vec<u8>) {
    let both = async {
        let (mut dialled, accepted) = sockets().await?;
        dialled.write_all(request).await?;
        dialled.shutdown().await?;
        let server = tokio::spawn(protocol::serve(accepted));
        let mut reply = Vec::new();
        dialled.read_to_end(&mut reply).await?;
        Ok((server.await?, reply))
    };
    run(both).unwrap()
}

#[test]
fn each_client_has_a_total_of_its_own() {
    let exchanges = run(exchange_all(vec![vec![1, 2, 3], vec![], vec![10, -20]])).unwrap();
    let found: Vec<_> = exchanges.into_iter().map(|it| (it.client.unwrap(), it.server.unwrap())).collect();
    assert_eq!(found, [(vec![1, 3, 6], 6), (vec![], 0), (vec![10, -10], -10)]);
}

#[test]
fn whichever_step_fails_both_ends_are_flushed_and_shut_down() {
    let (client, server) = exchange(None, None);
    assert!(client.failure.is_none() && server.failure.is_none(), "{client:?} {server:?}");
    let steps = |end: &End| end.log.iter().take_while(|step| **step != "drop").count();
    assert!(steps(&client) >= 12 && steps(&server) >= 12, "{client:?} {server:?}");
    for step in 0..steps(&client) {
        let (client, server) = exchange(Some(step), None);
        assert!(client.was_cut(), "{step}: {client:?}");
        client.assert_closed();
        server.assert_closed();
    }
    for step in 0..steps(&server) {
        let (client, server) = exchange(None, Some(step));
        assert!(server.was_cut(), "{step}: {server:?}");
        client.assert_closed();
        server.assert_closed();
    }
}

#[test]
fn a_refusal_is_sent_by_the_last_flush() {
    let (outcome, reply) = served(&[VERSION + 1]);
    assert!(matches!(outcome, Err(Failure::Version(2))), "{outcome:?}");
    assert_eq!(reply, [REFUSED]);
}

#[test]
fn a_bad_or_broken_command_ends_the_session() {
    let (outcome, reply) = served(&[VERSION, b'?']);
    assert!(matches!(outcome, Err(Failure::Command(b'?'))), "{outcome:?}");
    assert_eq!(reply, [ACCEPTED]);
    let (outcome, _) = served(&[VERSION, ADD, 0, 0]);
    assert!(matches!(&outcome, Err(Failure::Io(error)) if error.kind() == io::ErrorKind::UnexpectedEof), "{outcome:?}");
}

#[test]
fn a_client_hears_of_a_server_that_gives_up() {
    let exchange = run(exchange_all(vec![vec![i64::MAX, 1, 2]])).unwrap().remove(0);
    assert!(matches!(exchange.server, Err(Failure::Overflow)), "{:?}", exchange.server);
    assert!(matches!(exchange.client, Err(Failure::Io(_))), "{:?}", exchange.client);
}

/// This is the edge of the guarantee.
#[test]
fn an_aborted_task_drops_its_connection_without_a_shutdown() {
    let abort = async {
        let (mut dialled, accepted) = sockets().await?;
        let (accepted, log) = Watched::new(accepted, None);
        let server = tokio::spawn(protocol::serve(accepted));
        dialled.write_u8(VERSION).await?;
        assert_eq!(dialled.read_u8().await?, ACCEPTED);
        server.abort();
        assert!(server.await.unwrap_err().is_cancelled());
        Ok(log)
    };
    assert_eq!(*run(abort).unwrap().lock().unwrap(), ["read", "write", "flush", "drop"]);
}

#[test]
fn without_its_shutdown_close_does_not_compile() {
    let (whole, cut) = (include_str!("protocol.rs"), include_str!("rejected/no_shutdown.rs"));
    let body = |text: &'static str| {
        let lines = text.lines().skip_while(|line| !line.contains("async fn close"));
        lines.take_while(|line| *line != "    }").collect::<Vec<_>>()
    };
    let removed: Vec<_> = body(whole).into_iter().filter(|line| !body(cut).contains(line)).map(str::trim).collect();
    assert_eq!(removed, ["let shut = stream.shutdown().await;", "shut?;"]);
    trybuild::TestCases::new().compile_fail("rejected/no_shutdown.rs");
}
