//! The times as an SVG bar chart. All its text is our own, so none needs escaping.

use crate::plan::Contestant::{self, Ours};
use crate::plan::Suite;
use crate::results::{Row, TIME, entrants, rows_of};
use clap::ValueEnum;

const WIDTH: u32 = 760;
const LEFT: u32 = 150;
const BAR: u32 = 11;
/// The length of a suite's longest bar.
const LONGEST: f64 = 540.0;
/// A bar for a greater ratio is cut short. Its label stays exact.
const GREATEST_RATIO: f64 = 12.0;

/// A panel for each suite in which ours met a peer, or `None` if there is none.
pub fn draw(rows: &[Row]) -> Option<String> {
    let mut chart = Chart { marks: Vec::new(), y: 0 };
    for &suite in Suite::value_variants() {
        let mut rows = rows_of(rows, suite);
        rows.retain(|row| row.ratio_to_best().is_some());
        if !rows.is_empty() {
            chart.panel(suite, &rows);
        }
    }
    let (height, marks) = (chart.y + 10, chart.marks.join("\n"));
    (!marks.is_empty()).then(|| {
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12" fill="#222">
<title>Time as a multiple of ours</title>
<rect width="100%" height="100%" fill="white"/>
{marks}
</svg>
"##
        )
    })
}

struct Chart {
    marks: Vec<String>,
    /// The top of the free space.
    y: u32,
}

impl Chart {
    fn panel(&mut self, suite: Suite, rows: &[&Row]) {
        let all = entrants(suite, rows);
        self.y += 16;
        let title = format!("{}: time as a multiple of ours (shorter is faster)", suite.title());
        self.text(10, r#"font-size="14" font-weight="bold""#, &title);
        self.y += 24;
        for (x, &who) in (LEFT..).step_by(120).zip(&all) {
            self.bar(x, BAR, who);
            self.text(x + BAR + 5, "", &who.to_string());
        }
        self.y += 22;

        let relative = |row: &Row, who| row.ratio(who, TIME).map(f64::recip);
        let ratios = rows.iter().flat_map(|row| all.iter().filter_map(|&who| relative(row, who)));
        let scale = LONGEST / ratios.fold(1.0, f64::max).min(GREATEST_RATIO);
        for row in rows {
            self.text(LEFT - 8, r#"text-anchor="end""#, &row.event.to_string());
            for &who in &all {
                let (length, label) = match (relative(row, who), row.runs(who)) {
                    (Some(ratio), _) => ((ratio * scale).min(LONGEST), format!("{ratio:.2}")),
                    (None, Some(Err(failure))) => (0.0, format!("{who}: {failure}")),
                    (None, _) => continue,
                };
                self.bar(LEFT, length as u32, who);
                self.text(LEFT + length as u32 + 4, r#"font-size="10""#, &label);
                self.y += BAR;
            }
            self.y += 8;
        }
    }

    fn bar(&mut self, x: u32, width: u32, who: Contestant) {
        let colour = match who {
            Ours => "#d55e00",
            Contestant::Buddy | Contestant::Hashconsing => "#0072b2",
            Contestant::Oxidd | Contestant::Internment => "#56b4e9",
            Contestant::Biodivine | Contestant::Hirpdag => "#999999",
        };
        let (y, height) = (self.y, BAR - 1);
        self.marks.push(format!(
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{colour}"/>"#
        ));
    }

    fn text(&mut self, x: u32, style: &str, text: &str) {
        let y = self.y + BAR - 2;
        self.marks.push(format!(r#"<text x="{x}" y="{y}" {style}>{text}</text>"#));
    }
}
