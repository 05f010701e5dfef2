//! The shapes that the picture is made of.

pub const WIDTH: f64 = 720.0;
pub const MARGIN: f64 = 24.0;
/// Generous for the 13px labels, since the viewer chooses the font.
pub const CHARACTER_WIDTH: f64 = 8.4;

/// A part of the picture, drawn from y = 0 down.
pub struct Panel {
    pub markup: String,
    pub height: f64,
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
