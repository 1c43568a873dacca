//! Running a function over a range of sizes, for a table of its cells and its time.

use crate::{Cost, Meter};
use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{fmt, io};

const FEWEST_RUNS: u32 = 3;
const MOST_RUNS: u32 = 100;
const TIME_FOR_RUNS: Duration = Duration::from_millis(50);

/// Runs a function at each size, once on a [`Meter`] for its cells and natively for its time.
///
/// `input` makes the argument for a size. Neither making it nor dropping the result is timed or
/// counted. The time is the least of three to a hundred runs, which stop after a twentieth of a second.
///
/// ```
/// wlt::wl! {
///     fn squares(a: array, i: un int) -> array {
///         if i == len(a) { a } else { squares(a[i <- i * i], i + 1) }
///     }
/// }
///
/// let table = wlt::measure(
///     [100, 200, 400],
///     |n| vec![0; n],
///     |a| squares(a, 0),
///     |a, meter| squares_in(a, 0, meter),
/// );
/// println!("{table}");
/// assert_eq!(table.growth(wlt::Column::Created).map(f64::round), Some(2.0));
/// ```
pub fn measure<I, A, B>(
    sizes: impl IntoIterator<Item = usize>,
    mut input: impl FnMut(usize) -> I,
    mut native: impl FnMut(I) -> A,
    mut metered: impl FnMut(I, &mut Meter) -> B,
) -> CostTable {
    let row = |size| {
        let mut meter = Meter::new();
        metered(input(size), &mut meter);
        let mut time = Duration::MAX;
        let first_start = Instant::now();
        for run in 0..MOST_RUNS {
            if run >= FEWEST_RUNS && first_start.elapsed() >= TIME_FOR_RUNS {
                break;
            }
            let argument = black_box(input(size));
            let start = Instant::now();
            let _result = black_box(native(argument));
            time = time.min(start.elapsed());
        }
        CostRow { size, cost: meter.cost(), time }
    };
    CostTable { rows: sizes.into_iter().map(row).collect() }
}

/// What [`measure`] found. It prints as a table, with the growth of each column as its last line.
#[derive(Clone, Debug)]
pub struct CostTable {
    rows: Vec<CostRow>,
}

/// The measurements at one size.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CostRow {
    /// The size that the input was made for.
    pub size: usize,
    /// The cells of the run on a meter.
    pub cost: Cost,
    /// The time of the native run.
    pub time: Duration,
}

/// One of the measurements in a [`CostRow`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// [`Cost::created`]
    Created,
    /// [`Cost::freed`]
    Freed,
    /// [`Cost::peak`]
    Peak,
    /// [`Cost::balance`]
    Balance,
    /// [`CostRow::time`], in nanoseconds.
    Time,
}

const COLUMNS: [(Column, &str); 5] = [
    (Column::Created, "created"),
    (Column::Freed, "freed"),
    (Column::Peak, "peak"),
    (Column::Balance, "balance"),
    (Column::Time, "time"),
];

impl CostRow {
    fn get(&self, column: Column) -> i128 {
        match column {
            Column::Created => self.cost.created.into(),
            Column::Freed => self.cost.freed.into(),
            Column::Peak => self.cost.peak.into(),
            Column::Balance => self.cost.balance().into(),
            Column::Time => self.time.as_nanos() as i128,
        }
    }

    fn text(&self, column: Column) -> String {
        if column == Column::Time { format!("{:.1?}", self.time) } else { self.get(column).to_string() }
    }
}

impl CostTable {
    /// One for each size, in the order given.
    #[must_use]
    pub fn rows(&self) -> &[CostRow] {
        &self.rows
    }

    /// The `k` for which the column grows like `n^k`, or `None` without two different sizes above 0.
    ///
    /// It is the least-squares slope on log-log axes over the larger half of the sizes, where terms
    /// of lower order matter least. A value counts by its magnitude, and as at least 1.
    #[must_use]
    pub fn growth(&self, column: Column) -> Option<f64> {
        let mut rows: Vec<_> = self.rows.iter().filter(|row| row.size > 0).collect();
        rows.sort_by_key(|row| row.size);
        rows.dedup_by_key(|row| row.size);
        let larger = &rows[(rows.len() / 2).min(rows.len().checked_sub(2)?)..];
        let points = || larger.iter().map(|row| ((row.size as f64).ln(), (row.get(column).abs().max(1) as f64).ln()));
        let mean = points().map(|(x, _)| x).sum::<f64>() / larger.len() as f64;
        // Measured from one of the values, a constant column has a slope of exactly 0.
        let (_, base) = points().next()?;
        let covariance: f64 = points().map(|(x, y)| (x - mean) * (y - base)).sum();
        let variance: f64 = points().map(|(x, _)| (x - mean).powi(2)).sum();
        // The sum turns -0 into 0.
        Some(covariance / variance + 0.0)
    }

    /// Writes the header `size,input,created,freed,peak,balance,time_ns`, then a line for each row.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_csv(&self, mut out: impl io::Write) -> io::Result<()> {
        writeln!(out, "size,input,created,freed,peak,balance,time_ns")?;
        for row in &self.rows {
            let cells = COLUMNS.map(|(column, _)| row.get(column).to_string());
            writeln!(out, "{},{},{}", row.size, row.cost.input, cells.join(","))?;
        }
        out.flush()
    }
}

impl fmt::Display for CostTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sizes = self.rows.iter().map(|row| row.size.to_string());
        let mut lines = aligned("n", sizes, "growth");
        for (column, title) in COLUMNS {
            let cells = self.rows.iter().map(|row| row.text(column));
            let growth = self.growth(column).map_or("-".to_owned(), |k| format!("n^{k:.2}"));
            for (line, cell) in lines.iter_mut().zip(aligned(title, cells, &growth)) {
                *line += "  ";
                *line += &cell;
            }
        }
        f.write_str(&lines.join("\n"))
    }
}

/// One column of a table from top to bottom, aligned on the right.
fn aligned(title: &str, cells: impl Iterator<Item = String>, footer: &str) -> Vec<String> {
    let mut all = vec![title.to_owned()];
    all.extend(cells);
    all.push(footer.to_owned());
    let width = all.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
    all.iter().map(|cell| format!("{cell:>width$}")).collect()
}
