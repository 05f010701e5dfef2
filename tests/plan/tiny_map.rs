//! Tiny OpenStreetMap files, drawn in metres east and north of a point on the equator.

use leaveby::plan::Map;

type Spot = (i32, i32);

#[derive(Default)]
pub struct TinyMap(String);

fn degrees((east, north): Spot) -> [f64; 2] {
    [f64::from(north) / 111_195.08, 20.0 + f64::from(east) / 111_195.08]
}

/// As a place to plan from or to.
pub fn at(east: i32, north: i32) -> String {
    let [lat, lon] = degrees((east, north));
    format!("{lat:.7},{lon:.7}")
}

fn id((east, north): Spot) -> i64 {
    i64::from(east) * 1_000_000 + i64::from(north)
}

/// From `key=value,key=value`.
fn tag_elements(tags: &str) -> String {
    let pairs = tags.split(',').filter_map(|tag| tag.split_once('='));
    pairs.map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).collect()
}

impl TinyMap {
    pub fn raw(mut self, xml: &str) -> Self {
        self.0 += xml;
        self.0 += "\n";
        self
    }

    pub fn node(self, spot: Spot, tags: &str) -> Self {
        let [lat, lon] = degrees(spot);
        self.raw(&format!(
            r#"<node id="{}" lat="{lat:.7}" lon="{lon:.7}">{}</node>"#,
            id(spot),
            tag_elements(tags)
        ))
    }

    /// A way whose nodes are not in the file, unless something else adds them.
    pub fn bare_way(self, spots: &[Spot], tags: &str) -> Self {
        let nodes: String = spots.iter().map(|&spot| format!(r#"<nd ref="{}"/>"#, id(spot))).collect();
        let way = format!(r#"<way id="{}">{nodes}{}</way>"#, self.0.len(), tag_elements(tags));
        self.raw(&way)
    }

    pub fn way(self, spots: &[Spot], tags: &str) -> Self {
        spots.iter().fold(self.bare_way(spots, tags), |map, &spot| map.node(spot, ""))
    }

    pub fn xml(&self) -> String {
        format!("<osm>\n{}</osm>\n", self.0)
    }

    pub fn read(&self) -> Map {
        Map::read(self.xml().as_bytes()).unwrap()
    }
}
