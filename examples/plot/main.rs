//! Draws `C_li` against `C_un` for the paper's programs, as an SVG at the path given.
//!
//! The README's picture is `cargo run --release --example plot docs/costs.svg`.

#[path = "../paper/programs.rs"]
mod programs;
#[path = "../paper/studies.rs"]
mod studies;

use plotters::coord::Shift;
use plotters::prelude::*;
use std::error::Error;
use studies::Study;
use wlt::Column;

const LINEAR: RGBColor = RGBColor(0, 114, 178);
const UNRESTRICTED: RGBColor = RGBColor(213, 94, 0);
const FONT: &str = "sans-serif";

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).unwrap_or("costs.svg".to_owned());
    let page = SVGBackend::new(&path, (1100, 360)).into_drawing_area();
    page.fill(&WHITE)?;
    let page = page.titled(
        "Cells created minus cells freed, for an input of size n (a value below 1 is drawn at 1)",
        (FONT, 20),
    )?;
    for (panel, study) in page.split_evenly((1, 5)).iter().zip(studies::all()) {
        draw(panel, &study)?;
    }
    page.present()?;
    println!("wrote {path}");
    Ok(())
}

fn draw(panel: &DrawingArea<SVGBackend, Shift>, study: &Study) -> Result<(), Box<dyn Error>> {
    let mut chart = ChartBuilder::on(panel)
        .caption(study.name, (FONT, 20))
        .margin(10)
        .x_label_area_size(36)
        .y_label_area_size(34)
        .build_cartesian_2d((8.0..400.0).log_scale(), (0.5..1e10).log_scale())?;
    let power = |value: &f64| format!("1e{:.0}", value.log10());
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("n").x_labels(3).x_label_formatter(&|n| format!("{n:.0}")).y_label_formatter(&power);
    mesh.label_style((FONT, 15)).max_light_lines(0).bold_line_style(BLACK.mix(0.08)).draw()?;
    for (name, table, color) in [("C_un", &study.un, UNRESTRICTED), ("C_li", &study.li, LINEAR)] {
        let points = table.rows().iter().map(|row| (row.size as f64, row.cost.balance().max(1) as f64));
        let label = match table.growth(Column::Balance) {
            Some(growth) if growth > 0.0 => format!("{name} ~ n^{growth:.1}"),
            _ => format!("{name} = {}", table.rows()[0].cost.balance()),
        };
        let line = chart.draw_series(LineSeries::new(points, color.filled().stroke_width(2)).point_size(3))?;
        line.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], color.stroke_width(2)));
    }
    chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft).label_font((FONT, 16)).draw()?;
    Ok(())
}
