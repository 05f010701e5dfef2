//! Lines' colours on a page. Each is a class of a style sheet, since no element may have a `style` attribute.

use crate::plan::Colour;
use std::collections::BTreeSet;

/// Empty for a line with no colour.
pub fn class(colour: Option<Colour>) -> String {
    colour.map_or(String::new(), |Colour(value)| format!("colour-{value:06X}"))
}

/// It must come after the answer's own style sheet.
pub fn style_sheet(colours: impl IntoIterator<Item = Colour>) -> String {
    let rule = |colour: Colour| {
        format!(".{} {{ --own: {colour}; --on-own: {} }}\n", class(Some(colour)), ink_on(colour))
    };
    BTreeSet::from_iter(colours).into_iter().map(rule).collect()
}

/// Black or white, whichever has the greater contrast as WCAG 2 measures it. That is always over 4.5.
pub fn ink_on(Colour(value): Colour) -> Colour {
    let linear = |shift: u32| match f64::from(value >> shift & 0xFF) / 255.0 {
        share @ ..=0.04045 => share / 12.92,
        share => ((share + 0.055) / 1.055).powf(2.4),
    };
    let luminance = 0.2126 * linear(16) + 0.7152 * linear(8) + 0.0722 * linear(0);
    Colour(if (luminance + 0.05) / 0.05 > 1.05 / (luminance + 0.05) { 0 } else { 0xFF_FFFF })
}
