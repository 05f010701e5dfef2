//! A day for the terminal.

use super::outline::{DayPart, Entry, Outline};
use crate::app::views::text::written;

pub fn render(outline: &Outline) -> String {
    let under_way = outline.under_way.iter().map(|trip| trip.words.clone());
    let mut paragraphs = vec![Vec::from_iter([outline.title()].into_iter().chain(under_way))];
    paragraphs.extend(outline.parts.iter().map(lines));
    let credit = outline.days.sources.city.credit().filter(|_| outline.days.trips().next().is_some());
    paragraphs.push(outline.age.iter().map(ToString::to_string).chain(credit.map(str::to_owned)).collect());
    written(&paragraphs)
}

fn lines(day: &DayPart) -> Vec<String> {
    let mut lines = vec![day.heading.clone()];
    lines.extend(day.warnings.iter().map(|warning| format!("  {warning}")));
    if !day.has_a_stay && day.warnings.is_empty() {
        lines.push("  There is nowhere to be on this day.".to_owned());
    }
    let width = day.entries.iter().map(|entry| entry.time.chars().count()).max().unwrap_or(0);
    let line = |time: &str, action: &str, words: &str| format!("  {time:width$}  {action:5}  {words}");
    for Entry { time, action, title, detail, warning, moves, news, on_access, .. } in &day.entries {
        lines.push(line(
            time,
            action,
            &if title.is_empty() { detail.clone() } else { format!("{title}, {detail}") },
        ));
        lines.extend(on_access.iter().map(|alert| line("", "!", alert)));
        for step in moves {
            lines.push(line("", "", &step.detail.to_string()));
            lines.extend(step.running.iter().map(|running| line("", "", &format!("  {running}"))));
        }
        lines.extend(warning.iter().map(|warning| line("", "!", warning)));
        lines.extend(news.iter().map(|news| line("", "", news)));
    }
    lines
}
