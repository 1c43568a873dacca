//! A buffered writer that must be finished.
//!
//! A `BufWriter` that is merely dropped writes out its buffer and ignores the error, so a full disk
//! can pass for success. Here a writer cannot be dropped, and neither can an error.

use std::fs::File;
use std::io::{self, BufWriter, Write};

wlt::wl! {
    extern {
        type Output = File;
        type Writer = BufWriter<File>;
        type IoError = io::Error;

        fn buffer(file: Output) -> Writer = BufWriter::new;
        /// A writer that has failed is not given back, so nothing more is written to it.
        fn write_row(writer: Writer, n: int, square: int) -> Result<Writer, IoError> =
            |mut writer, n, square| writeln!(writer, "{n},{square}").map(|()| writer);
        fn finish(writer: Writer) -> Result<(), IoError> = |mut writer| writer.flush();
    }

    /// Writes a row for each number below `count`, with its square.
    fn write_squares(file: Output, count: un int) -> Result<(), IoError> {
        write_rows(buffer(file), 0, count)
    }

    fn write_rows(writer: Writer, n: un int, count: un int) -> Result<(), IoError> {
        if n >= count {
            finish(writer) // With `Ok(())` in its place, this does not compile.
        } else {
            match write_row(writer, n, n * n) {
                Ok(writer) => write_rows(writer, n + 1, count),
                Err(error) => Err(error),
            }
        }
    }
}

fn main() -> io::Result<()> {
    let path = std::env::args_os().nth(1).ok_or_else(|| io::Error::other("name a new file to write"))?;
    write_squares(File::create_new(path)?, 1000)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    #[test]
    fn every_row_reaches_the_file() -> io::Result<()> {
        let path = std::env::temp_dir().join(format!("wlt-squares-{}.csv", std::process::id()));
        write_squares(File::create(&path)?, 100_000)?;
        let written = fs::read_to_string(&path)?;
        fs::remove_file(&path)?;
        assert!(written == (0..100_000_i64).map(|n| format!("{n},{}\n", n * n)).collect::<String>());
        Ok(())
    }

    fn read_only() -> File {
        File::open(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml")).unwrap()
    }

    #[test]
    fn the_error_that_a_drop_would_lose_reaches_the_caller() {
        // A short write only fills the buffer, so plain Rust sees nothing wrong.
        assert!(writeln!(BufWriter::new(read_only()), "0,0").is_ok());
        assert!(write_squares(read_only(), 1).is_err());
    }

    #[test]
    fn an_error_on_the_way_stops_the_writing() {
        assert!(write_squares(read_only(), i64::MAX).is_err());
    }
}
