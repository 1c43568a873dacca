//! A buffered writer that must be finished.
//!
//! A `BufWriter` that is merely dropped writes out its buffer and ignores the error, so a full disk
//! can pass for success. Here a writer cannot be dropped, even after a write has failed.

use std::fs::File;
use std::io::{self, BufWriter, Write};

wlt::wl! {
    #![implicit]
    extern {
        type Output<'a> = &'a mut dyn Write;
        type Writer<'a> = BufWriter<&'a mut dyn Write>;
        type IoError: drop = io::Error;

        fn buffered(self: Output) -> Writer = BufWriter::new;
        /// It only borrows the writer, so the caller still has to finish it after a failure.
        fn write(self: mut Writer, text: hi str) -> Result<(), IoError> = |writer, text| write!(writer, "{text}");
        fn finish(self: Writer) -> Result<(), IoError> = |mut writer| writer.flush();
    }

    /// Writes a row for each number below `count`, with its square.
    fn write_squares(output: Output, count: int) -> Result<(), IoError> {
        let mut writer = output.buffered();
        let written: Result<(), IoError> = try {
            for n in 0..count {
                writer.write(format!("{n},{}\n", n * n))?;
            }
        };
        let finished = writer.finish(); // With `written?;` above this line, it does not compile.
        written?;
        finished
    }
}

fn main() -> io::Result<()> {
    let path = std::env::args_os().nth(1).ok_or_else(|| io::Error::other("name a new file to write"))?;
    write_squares(&mut File::create_new(path)?, 1000)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Only `finish` flushes it: a `BufWriter` that is dropped does not.
    #[derive(Default)]
    struct Disk {
        bytes: Vec<u8>,
        /// The next write fails, once.
        faulty: bool,
        flushes: usize,
    }

    impl Write for Disk {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            if std::mem::take(&mut self.faulty) {
                return Err(io::Error::other("bad sector"));
            }
            self.bytes.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            self.flushes += 1;
            Ok(())
        }
    }

    fn faulty() -> Disk {
        Disk { faulty: true, ..Disk::default() }
    }

    #[test]
    fn every_row_is_written() {
        let mut disk = Disk::default();
        write_squares(&mut disk, 100_000).unwrap();
        let rows: String = (0..100_000_i64).map(|n| format!("{n},{}\n", n * n)).collect();
        assert!(disk.bytes == rows.as_bytes());
        assert_eq!(disk.flushes, 1);
    }

    #[test]
    fn the_error_that_a_drop_would_lose_reaches_the_caller() {
        // A short write only fills the buffer, so plain Rust sees nothing wrong.
        assert!(writeln!(BufWriter::new(faulty()), "0,0").is_ok());
        assert_eq!(write_squares(&mut faulty(), 1).unwrap_err().to_string(), "bad sector");
    }

    #[test]
    fn a_failed_write_stops_the_loop_and_the_writer_is_still_finished() {
        let mut disk = faulty();
        assert_eq!(write_squares(&mut disk, 100_000).unwrap_err().to_string(), "bad sector");
        assert!(disk.bytes.starts_with(b"0,0\n") && disk.bytes.len() < 100_000);
        assert_eq!(disk.flushes, 1);
    }
}
