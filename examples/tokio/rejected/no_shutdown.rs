//! `close` of `protocol.rs`, without its shutdown.
#![allow(unused_imports, reason = "a rejected block has no operators")]
use std::io::Error as Failure;
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt, BufStream};

pub trait Stream: AsyncRead + AsyncWrite + Unpin {}

wlt::wl! {
    #![implicit]

    extern {
        type Connection<S> = BufStream<S>;
        type Flushed<S> = S;
        type Failure: drop;

        async fn finish<S: Stream>(self: Connection<S>) -> (Result<(), Failure>, Flushed<S>) =
            async |mut connection| (connection.flush().await, connection.into_inner());
        async fn shutdown<S: Stream>(self: Flushed<S>) -> Result<(), Failure> =
            async |mut stream| stream.shutdown().await;
    }

    async fn close<S: Stream, T: drop>(connection: Connection<S>, outcome: Result<T, Failure>) -> Result<T, Failure> {
        let (flushed, stream) = connection.finish().await;
        let value = outcome?;
        flushed?;
        Ok(value)
    }
}

fn main() {}
