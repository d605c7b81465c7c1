//! The search ratios as an SVG dot plot, on a logarithmic axis.

use super::markdown::times;
use super::{Comparison, Series};

const WIDTH: f64 = 860.0;
const PLOT_LEFT: f64 = 210.0;
const PLOT_WIDTH: f64 = 570.0;
const PLOT_TOP: f64 = 70.0;
const ROW_HEIGHT: f64 = 24.0;
const FASTER: &str = "#3b7dbf";
const SLOWER: &str = "#d9762b";

/// A longer axis has a line at every second or third power of two, so that the labels fit.
const MOST_GRID_LINES: usize = 14;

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
        let powers = self.low..=self.high;
        let step = powers.clone().count().div_ceil(MOST_GRID_LINES) as i32;
        powers.filter(|power| power % step == 0).map(line).collect()
    }
}

pub fn draw(comparisons: &[Comparison]) -> String {
    let series: Vec<_> = comparisons.iter().flat_map(|c| c.series()).collect();
    let ratios = series.iter().flat_map(|series| &series.ratios);
    let axis = Axis::covering(ratios.map(|&(ratio, _)| ratio));

    let (mut body, mut y) = (String::new(), PLOT_TOP);
    for series in &series {
        y += ROW_HEIGHT;
        body += &draw_series(series, &axis, y);
    }
    let bottom = y + ROW_HEIGHT;
    let height = bottom + 24.0;
    let title = "Search speed of regex-aot, as a multiple of a peer's";
    let key = "A dot is a workload. The black mark and the figure are the median.";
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

fn draw_series(series: &Series, axis: &Axis, y: f64) -> String {
    let mut svg = text(PLOT_LEFT - 12.0, y, "text-anchor='end'", &series.title);
    let middle = y - 4.0;
    for &(ratio, _) in &series.ratios {
        let (x, colour) = (axis.x(ratio), if ratio < 1.0 { SLOWER } else { FASTER });
        svg += &format!("<circle cx='{x}' cy='{middle}' r='4' fill='{colour}' opacity='.5'/>\n");
    }
    let (median, top) = (series.median(), middle - 9.0);
    let x = axis.x(median);
    svg += &format!("<path d='M{x} {top}v18' stroke='black' stroke-width='2'/>\n");
    svg + &text(PLOT_LEFT + PLOT_WIDTH + 16.0, y, "", &times(median))
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x='{x}' y='{y}' {attributes}>{content}</text>\n")
}
