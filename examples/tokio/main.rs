//! A server and its clients on the loopback address, each a task of tokio's.
//!
//! Closing a connection takes an `await`, which `Drop` cannot do. In `protocol.rs`, a path that
//! forgets it does not compile.

mod protocol;
#[cfg(test)]
mod tests;

use protocol::Failure;
use std::io;
use std::net::Ipv4Addr;
use tokio::net::{TcpListener, TcpStream};

fn main() -> io::Result<()> {
    let lists = vec![vec![1, 2, 3], vec![i64::MAX, 1, 2]];
    for (numbers, exchange) in lists.iter().zip(run(exchange_all(lists.clone()))?) {
        println!("{numbers:?}\n  client: {:?}\n  server: {:?}", exchange.client, exchange.server);
    }
    Ok(())
}

/// How one connection ended, at each end.
struct Exchange {
    client: Result<Vec<i64>, Failure>,
    server: Result<i64, Failure>,
}

/// Starts a client for each list, and serves them all at once.
async fn exchange_all(lists: Vec<Vec<i64>>) -> io::Result<Vec<Exchange>> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let mut tasks = Vec::new();
    for numbers in lists {
        let (dialled, accepted) = connect(&listener).await?;
        let client = tokio::spawn(protocol::running_totals(dialled, numbers));
        let server = tokio::spawn(protocol::serve(accepted));
        tasks.push((client, server));
    }
    let mut exchanges = Vec::new();
    for (client, server) in tasks {
        exchanges.push(Exchange { client: client.await?, server: server.await? });
    }
    Ok(exchanges)
}

/// The client's end of a new connection, then the server's.
async fn connect(listener: &TcpListener) -> io::Result<(TcpStream, TcpStream)> {
    let dialled = TcpStream::connect(listener.local_addr()?).await?;
    let (accepted, _) = listener.accept().await?;
    Ok((dialled, accepted))
}

fn run<T>(future: impl Future<Output = io::Result<T>>) -> io::Result<T> {
    tokio::runtime::Builder::new_current_thread().enable_io().build()?.block_on(future)
}
