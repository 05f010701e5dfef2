//! An explanation as a picture: headings, a timeline and, for a small city, its map.

use super::drawing::{MARGIN, Panel, WIDTH};
use super::explanation::{Explanation, Verdict};
use super::{map, text, timeline};

pub fn render(explanation: &Explanation) -> String {
    let headline = text::headline(explanation);
    let mut body = format!("<text class=\"title\" x=\"{MARGIN}\" y=\"36\">{headline}</text>\n");
    let mut panels = Vec::new();
    let mut top = 50.0;
    if explanation.verdict != Verdict::NoRoute {
        let cost = text::call_cost(explanation);
        body += &format!("<text class=\"note\" x=\"{MARGIN}\" y=\"58\">{cost}</text>\n");
        panels.push(timeline::draw(explanation));
        top = 74.0;
    }
    panels.push(map::draw(explanation));
    for Panel { markup, height } in panels {
        body += &format!("<g transform=\"translate(0 {top:.0})\">\n{markup}</g>\n");
        top += height;
    }
    // The picture brings its own background, so it reads on any page.
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{top:.0}" viewBox="0 0 {WIDTH} {top:.0}" role="img">
<title>{headline}</title>
<style>
{style}</style>
<pattern id="hatch" width="8" height="8" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect class="band" width="8" height="8"/><rect class="stripe" width="2" height="8"/></pattern>
<rect class="card" x="0.5" y="0.5" width="{width}" height="{height:.0}" rx="8"/>
{body}</svg>
"#,
        style = include_str!("picture.css"),
        width = WIDTH - 1.0,
        height = top - 1.0,
    )
}
