//! The search ratios as an SVG bar chart, on a logarithmic axis.

use super::markdown::times;
use super::{Baseline, Comparison, Engine};

const WIDTH: f64 = 860.0;
const PLOT_LEFT: f64 = 270.0;
const PLOT_WIDTH: f64 = 510.0;
const PLOT_TOP: f64 = 70.0;
const ROW_HEIGHT: f64 = 15.0;
const FASTER: &str = "#3b7dbf";
const SLOWER: &str = "#d9762b";

struct Bar<'c> {
    name: &'c str,
    ratio: f64,
    to_fastest: f64,
}

/// Spans whole powers of two.
struct Axis {
    low: i32,
    high: i32,
}

impl Axis {
    fn covering(ratios: impl Iterator<Item = f64>) -> Self {
        ratios
            .map(f64::log2)
            .fold(Axis { low: -1, high: 1 }, |axis, power| Axis {
                low: axis.low.min(power.floor() as i32),
                high: axis.high.max(power.ceil() as i32),
            })
    }

    fn x(&self, ratio: f64) -> f64 {
        let share = (ratio.log2() - f64::from(self.low)) / f64::from(self.high - self.low);
        (PLOT_LEFT + share * PLOT_WIDTH).round()
    }

    fn grid(&self, bottom: f64) -> String {
        let line = |power: i32| {
            let x = self.x(2f64.powi(power));
            let colour = if power == 0 { "#555" } else { "#e2e2e2" };
            let label = format!(
                "{}{}x",
                if power < 0 { "1/" } else { "" },
                1u64 << power.abs()
            );
            format!("<path d='M{x} {PLOT_TOP}V{bottom}' stroke='{colour}'/>\n")
                + &text(x, PLOT_TOP - 6.0, "text-anchor='middle'", &label)
                + &text(x, bottom + 14.0, "text-anchor='middle'", &label)
        };
        (self.low..=self.high).map(line).collect()
    }
}

pub fn draw(comparisons: &[Comparison]) -> String {
    let groups: Vec<_> = comparisons.iter().filter_map(group).collect();
    let bars = groups.iter().flat_map(|(_, bars)| bars);
    let axis = Axis::covering(bars.flat_map(|bar| [bar.ratio, bar.to_fastest]));

    let (mut body, mut y) = (String::new(), PLOT_TOP);
    for (title, bars) in &groups {
        y += ROW_HEIGHT * 1.6;
        body += &text(12.0, y, "font-size='13' font-weight='bold'", title);
        for bar in bars {
            y += ROW_HEIGHT;
            body += &draw_bar(bar, &axis, y);
        }
    }
    let bottom = y + ROW_HEIGHT;
    let height = bottom + 24.0;
    let title = "Search speed of regex-aot, as a multiple of a peer's";
    let key = "A bar is the ratio to the suite's peer. A dot is the ratio to the fastest peer, \
               where that is another.";
    [
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' \
             viewBox='0 0 {WIDTH} {height}' font-family='sans-serif' font-size='11' fill='#222'>\n\
             <rect width='100%' height='100%' fill='white'/>\n"
        ),
        text(12.0, 24.0, "font-size='16' font-weight='bold'", title),
        text(12.0, 42.0, "", key),
        axis.grid(bottom),
        body,
        "</svg>\n".to_owned(),
    ]
    .concat()
}

/// A suite's title and its bars, longest first.
fn group(comparison: &Comparison) -> Option<(String, Vec<Bar<'_>>)> {
    let peer = comparison.peers().next()?;
    let bars = comparison.rows.iter().filter_map(|row| {
        Some(Bar {
            name: &row.name,
            ratio: comparison.ratio(row, Engine::Aot, Baseline::Peer(peer))?,
            to_fastest: comparison.ratio(row, Engine::Aot, Baseline::FastestPeer)?,
        })
    });
    let mut bars: Vec<_> = bars.collect();
    bars.sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
    Some((format!("{}, against {peer}", comparison.suite), bars))
}

fn draw_bar(bar: &Bar, axis: &Axis, y: f64) -> String {
    let (origin, tip, middle) = (axis.x(1.0), axis.x(bar.ratio), y - 4.0);
    let colour = if bar.ratio < 1.0 { SLOWER } else { FASTER };
    let mut svg = text(PLOT_LEFT - 12.0, y, "text-anchor='end'", bar.name);
    svg += &format!("<path d='M{origin} {middle}H{tip}' stroke='{colour}' stroke-width='10'/>\n");
    if bar.to_fastest < bar.ratio {
        let x = axis.x(bar.to_fastest);
        svg += &format!("<circle cx='{x}' cy='{middle}' r='3.5' stroke='white'/>\n");
    }
    svg + &text(tip.max(origin) + 6.0, y, "", &times(bar.ratio))
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x='{x}' y='{y}' {attributes}>{content}</text>\n")
}
