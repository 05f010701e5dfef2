//! `leaveby serve`, and files that are given by their web address. Every server here is on loopback.

mod addresses;
mod api;
mod changing;
mod day;
mod guards;
mod page;
mod publisher;
mod telling;

const TOWN: [&str; 2] = ["examples/town-feed", "examples/town.osm"];
const COMMUTE: &str = "from=Home&to=Office&arrive=9am&date=2027-01-15";
const A_TO_C: &str = "from=stop:A&to=stop:C&arrive=9:00&date=2027-01-15&boarding=0";

/// One trip from A to C, which leaves at this time.
fn zip_leaving_at(time: &str) -> Vec<u8> {
    crate::timetables::feed::Feed::new(&[&format!("A {time}, C 8:50")]).zipped("", |bytes| bytes as u32)
}
