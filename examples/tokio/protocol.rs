//! Both ends of a protocol that adds numbers up. Each state of each end is a type that holds the
//! connection, so a path that does not flush it and shut it down does not compile.
//!
//! ```text
//! client:  VERSION      ADD n        ADD n       QUIT
//! server:        ACCEPTED    total        total
//! ```

use std::io;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufStream};

/// A socket, or in the tests one that can be made to fail.
pub trait Stream: AsyncRead + AsyncWrite + Unpin {}
impl<S: AsyncRead + AsyncWrite + Unpin> Stream for S {}

wlt::wl! {
    #![implicit]

    extern {
        type Connection<S> = BufStream<S>;
        type Flushed<S> = S;
        type IoError: drop = io::Error;

        fn buffered<S: Stream>(stream: S) -> Connection<S> = BufStream::new;
        fn checked_add(self: int, n: int) -> Option<int>;
        async fn read_u8<S: Stream>(self: mut Connection<S>) -> Result<u8, IoError>;
        async fn read_i64<S: Stream>(self: mut Connection<S>) -> Result<int, IoError>;
        async fn write_u8<S: Stream>(self: mut Connection<S>, n: u8) -> Result<(), IoError>;
        async fn write_i64<S: Stream>(self: mut Connection<S>, n: int) -> Result<(), IoError>;
        async fn flush<S: Stream>(self: mut Connection<S>) -> Result<(), IoError>;

        // Only this takes a `Connection`, and only the next takes what it gives.
        async fn finish<S: Stream>(self: Connection<S>) -> (Result<(), IoError>, Flushed<S>) =
            async |mut connection| (connection.flush().await, connection.into_inner());
        async fn shutdown<S: Stream>(self: Flushed<S>) -> Result<(), IoError> =
            async |mut stream| stream.shutdown().await;
    }

    pub const VERSION: u8 = 1;
    pub const ACCEPTED: u8 = b'+';
    pub const REFUSED: u8 = b'-';
    pub const ADD: u8 = b'A';
    pub const QUIT: u8 = b'Q';

    pub enum Failure { Io(IoError), Version(u8), Refused, Command(u8), Overflow }

    /// Ends a connection whose work had this outcome. The first failure is the one that counts.
    async fn close<S: Stream, T: drop>(connection: Connection<S>, outcome: Result<T, Failure>) -> Result<T, Failure> {
        let (flushed, stream) = connection.finish().await;
        let shut = stream.shutdown().await;
        let value = outcome?;
        flushed?;
        shut?;
        Ok(value)
    }

    /// The server's end, before the client has said its version.
    struct Stranger<S>(Connection<S>);
    /// The server's end, which now takes commands.
    struct Session<S> { connection: Connection<S>, total: int }

    impl<S: Stream> Stranger<S> {
        async fn admit(self) -> Result<Session<S>, Failure> {
            let Stranger(mut connection) = self;
            let greeted: Result<(), Failure> = try {
                let version = connection.read_u8().await?;
                connection.write_u8(if version == VERSION { ACCEPTED } else { REFUSED }).await?;
                if version != VERSION { Err(Failure::Version(version))? }
                connection.flush().await?
            };
            match greeted {
                Ok(()) => Ok(Session { connection, total: 0 }),
                Err(failure) => give_up(connection, failure).await,
            }
        }
    }

    impl<S: Stream> Session<S> {
        async fn answer(&mut self) -> Result<int, Failure> {
            loop {
                match self.connection.read_u8().await? {
                    ADD => {
                        let n = self.connection.read_i64().await?;
                        let Some(total) = self.total.checked_add(n) else { return Err(Failure::Overflow) };
                        self.total = total;
                        self.connection.write_i64(total).await?;
                        self.connection.flush().await?;
                    }
                    QUIT => return Ok(self.total),
                    other => return Err(Failure::Command(other)),
                }
            }
        }
    }

    /// Serves one client, and gives its total.
    pub async fn serve<S: Stream>(stream: S) -> Result<int, Failure> {
        let mut session = Stranger(buffered(stream)).admit().await?;
        let total = session.answer().await;      // with a `?` here, it does not compile
        close(session.connection, total).await
    }

    /// The client's end, before the server has accepted it.
    struct Caller<S>(Connection<S>);
    /// The client's end, which may now send commands.
    struct Client<S>(Connection<S>);

    impl<S: Stream> Caller<S> {
        async fn greet(self) -> Result<Client<S>, Failure> {
            let Caller(mut connection) = self;
            let answer: Result<u8, Failure> = try {
                connection.write_u8(VERSION).await?;
                connection.flush().await?;
                connection.read_u8().await?
            };
            match answer {
                Ok(ACCEPTED) => Ok(Client(connection)),
                Ok(_) => give_up(connection, Failure::Refused).await,
                Err(failure) => give_up(connection, failure).await,
            }
        }
    }

    impl<S: Stream> Client<S> {
        async fn add(&mut self, n: int) -> Result<int, IoError> {
            self.0.write_u8(ADD).await?;
            self.0.write_i64(n).await?;
            self.0.flush().await?;
            self.0.read_i64().await
        }
    }

    /// Has the server add the numbers up, and gives the total after each.
    pub async fn running_totals<S: Stream>(stream: S, numbers: array) -> Result<array, Failure> {
        let mut client = Caller(buffered(stream)).greet().await?;
        let totals: Result<array, Failure> = try {
            let mut totals = array![];
            for n in numbers { totals.push(client.add(n).await?); }
            // It stays in the buffer, for `close` to send.
            client.0.write_u8(QUIT).await?;
            totals
        };
        close(client.0, totals).await
    }

    /// Ends a connection that has failed already, so that a further failure is no news.
    async fn give_up<S: Stream, T>(connection: Connection<S>, failure: Failure) -> Result<T, Failure> {
        let _ = close(connection, Ok(())).await;
        Err(failure)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Io(error)
    }
}
