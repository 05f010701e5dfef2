//! An explanation as a picture: headings, a timeline and, for a small city, its map.

use super::{Explanation, Verdict, map, text, timeline};

pub const WIDTH: f64 = 720.0;
pub const MARGIN: f64 = 24.0;
/// Generous for the 13px labels, since the viewer chooses the font.
pub const CHARACTER_WIDTH: f64 = 8.4;

/// A part of the picture, drawn from y = 0 down.
pub struct Panel {
    pub markup: String,
    pub height: f64,
}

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

pub fn centred_text(class: &str, x: f64, y: f64, text: &str) -> String {
    format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"middle\">{text}</text>\n")
}

pub fn line(class: &str, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) -> String {
    format!("<line class=\"{class}\" x1=\"{x1:.1}\" y1=\"{y1:.1}\" x2=\"{x2:.1}\" y2=\"{y2:.1}\"/>\n")
}

pub fn rectangle(class: &str, [x, y]: [f64; 2], [width, height]: [f64; 2], radius: f64) -> String {
    format!(
        "<rect class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius}\"/>\n"
    )
}

pub fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER_WIDTH
}
