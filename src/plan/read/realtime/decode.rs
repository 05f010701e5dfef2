//! From a file's bytes to its message. The numbers are those of the fields in `gtfs-realtime.proto`.
//! As in any protobuf reader, a field that is unknown, or of another type, is passed over.

use super::message::{
    Alert, EntitySelector, Event, Message, Modification, RawId, StopRelationship, StopUpdate,
    TranslatedString, Translation, TripDescriptor, TripModifications, TripRelationship, TripUpdate,
};
use crate::plan::model::timetable::{Halting, UnixTime};
use crate::plan::read::fault::{LiveFault, Measure, ReadError};
use crate::plan::tools::memory;
use crate::plan::tools::wire::Value::{self, Bytes, Number};
use crate::plan::tools::wire::Wire;
use flate2::read::MultiGzDecoder;
use std::io::Read;
use std::ops::Range;

const MOST_BYTES: u64 = 256 << 20;

/// Updates, their stops, and the parts of alerts and detours. Two bytes of a file can make one, which takes 200.
const MOST_PARTS: usize = 5_000_000;

/// The year 3000 is far enough. With it, no sum of times can overflow.
const LATEST: UnixTime = 32_503_680_000;

const GZIP: [u8; 2] = [0x1F, 0x8B];
const HEADER_TAG: u8 = 0x0A;
const ENTITY_TAG: u8 = 0x12;

/// By the first few kilobytes. A street table may start with the header's tag too, which is a line
/// feed, but each of a header's usual fields has a control character that no text has.
pub fn is_message(head: &[u8]) -> bool {
    let mut unpacked = Vec::new();
    if head.starts_with(&GZIP) {
        // It fails where the head ends, and what came before that is enough.
        let _ = MultiGzDecoder::new(head).take(1024).read_to_end(&mut unpacked);
    }
    let mut header = match if unpacked.is_empty() { head } else { &unpacked } {
        [ENTITY_TAG, ..] => return true,
        [HEADER_TAG, rest @ ..] => Wire(rest),
        _ => return false,
    };
    let Ok(length) = header.number() else { return false };
    let mut header = Wire(header.0.get(..length as usize).unwrap_or(header.0));
    std::iter::from_fn(|| header.field().ok().flatten()).any(|field| {
        matches!(field, (1, Bytes(version)) if version.len() <= 8) || matches!(field, (2 | 3, Number(_)))
    })
}

pub fn decode(input: impl Read) -> Result<Message, ReadError> {
    let mut bytes = read_all(input)?;
    if !is_message(&bytes) {
        return Err(LiveFault::NoMessage.into());
    }
    if bytes.starts_with(&GZIP) {
        bytes = read_all(MultiGzDecoder::new(&bytes[..]))?;
    }
    let (mut decoder, mut has_header) = (Decoder::default(), false);
    each_field(&bytes, |field| match field {
        (1, Bytes(header)) => {
            has_header = true;
            decoder.header(header)
        }
        (2, Bytes(entity)) => decoder.entity(entity),
        _ => Ok(()),
    })?;
    if has_header { Ok(decoder.message) } else { Err(LiveFault::Damaged.into()) }
}

fn read_all(input: impl Read) -> Result<Vec<u8>, ReadError> {
    use std::io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
    let mut bytes = Vec::new();
    match input.take(MOST_BYTES + 1).read_to_end(&mut bytes) {
        Ok(count) if count as u64 > MOST_BYTES => {
            Err(ReadError::too_large(MOST_BYTES >> 20, Measure::LiveMebibytes))
        }
        Ok(_) => Ok(bytes),
        Err(error) if matches!(error.kind(), InvalidData | InvalidInput | UnexpectedEof) => {
            Err(LiveFault::Damaged.into())
        }
        Err(error) => Err(error.into()),
    }
}

fn each_field<'a>(
    bytes: &'a [u8],
    mut take: impl FnMut((u64, Value<'a>)) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut wire = Wire(bytes);
    loop {
        match wire.field() {
            Ok(None) => return Ok(()),
            // No field has the number 0, but a file that was half written may be padded with it.
            Err(_) | Ok(Some((0, _))) => return Err(LiveFault::Damaged.into()),
            Ok(Some(field)) => take(field)?,
        }
    }
}

/// Starts from the default, and lets `take` fill in each field.
fn filled<'a, T: Default>(
    bytes: &'a [u8],
    mut take: impl FnMut(&mut T, (u64, Value<'a>)) -> Result<(), ReadError>,
) -> Result<T, ReadError> {
    let mut part = T::default();
    each_field(bytes, |field| take(&mut part, field))?;
    Ok(part)
}

#[derive(Default)]
struct Decoder {
    message: Message,
    part_count: usize,
}

impl Decoder {
    fn count(&mut self) -> Result<(), ReadError> {
        self.part_count += 1;
        if self.part_count > MOST_PARTS {
            return Err(ReadError::too_large(MOST_PARTS as u64, Measure::LiveParts));
        }
        Ok(())
    }

    fn header(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        each_field(bytes, |field| {
            match field {
                (2, Number(incrementality)) => self.message.is_differential = incrementality == 1,
                (3, Number(stamp)) => self.message.stamp = time(stamp),
                _ => {}
            }
            Ok(())
        })
    }

    fn entity(&mut self, bytes: &[u8]) -> Result<(), ReadError> {
        let (mut is_deleted, mut update, mut alert, mut detour) = (false, None, None, None);
        each_field(bytes, |field| {
            match field {
                (2, Number(flag)) => is_deleted = flag != 0,
                (3, Bytes(bytes)) => update = Some(self.trip_update(bytes)?),
                (5, Bytes(bytes)) => alert = Some(self.alert(bytes)?),
                (8, Bytes(bytes)) => detour = Some(self.trip_modifications(bytes)?),
                _ => {}
            }
            Ok(())
        })?;
        if !is_deleted {
            update.into_iter().try_for_each(|update| memory::push(&mut self.message.updates, update))?;
            alert.into_iter().try_for_each(|alert| memory::push(&mut self.message.alerts, alert))?;
            detour.into_iter().try_for_each(|detour| memory::push(&mut self.message.detours, detour))?;
        }
        Ok(())
    }

    fn trip_update(&mut self, bytes: &[u8]) -> Result<TripUpdate, ReadError> {
        self.count()?;
        filled(bytes, |update: &mut TripUpdate, field| {
            match field {
                (1, Bytes(bytes)) => update.trip = trip_descriptor(bytes)?,
                (2, Bytes(bytes)) => {
                    self.count()?;
                    memory::push(&mut update.stops, stop_update(bytes)?)?;
                }
                (3, Bytes(bytes)) => update.is_step_free = wheelchair_accessible(bytes)?,
                (5, Number(number)) => update.delay = Some(delay(number)),
                (6, Bytes(bytes)) => update.copy = trip_properties(bytes)?,
                _ => {}
            }
            Ok(())
        })
    }

    fn alert(&mut self, bytes: &[u8]) -> Result<Alert, ReadError> {
        const NO_SERVICE: u64 = 1;
        const ACCESSIBILITY_ISSUE: u64 = 11;
        self.count()?;
        let [mut active, mut communication, mut impact] = [Vec::new(), Vec::new(), Vec::new()];
        let alert = filled(bytes, |alert: &mut Alert, field| {
            self.count()?;
            match field {
                (1, Bytes(bytes)) => memory::push(&mut active, period(bytes)?)?,
                (2, Bytes(bytes)) => memory::push(&mut communication, period(bytes)?)?,
                (3, Bytes(bytes)) => memory::push(&mut impact, period(bytes)?)?,
                (5, Bytes(bytes)) => memory::push(&mut alert.selectors, entity_selector(bytes)?)?,
                (7, Number(effect)) => {
                    alert.means_no_service = effect == NO_SERVICE;
                    alert.is_about_access = effect == ACCESSIBILITY_ISSUE;
                }
                (8, Bytes(bytes)) => alert.url = self.translated(bytes)?,
                (10, Bytes(bytes)) => alert.header = self.translated(bytes)?,
                (11, Bytes(bytes)) => alert.description = self.translated(bytes)?,
                _ => {}
            }
            Ok(())
        })?;
        // Newer files say when services are affected apart from when to tell of it.
        let periods = [impact, active, communication].into_iter().find(|periods| !periods.is_empty());
        Ok(Alert { periods: periods.unwrap_or_default(), ..alert })
    }

    fn translated(&mut self, bytes: &[u8]) -> Result<TranslatedString, ReadError> {
        filled(bytes, |all: &mut TranslatedString, field| {
            let (1, Bytes(translation)) = field else { return Ok(()) };
            self.count()?;
            let (text, language) = filled(translation, |(text, language): &mut (&[u8], &[u8]), field| {
                match field {
                    (1, Bytes(bytes)) => *text = bytes.trim_ascii(),
                    (2, Bytes(bytes)) => *language = bytes.trim_ascii(),
                    _ => {}
                }
                Ok(())
            })?;
            if !text.is_empty() {
                let language = String::from_utf8_lossy(language).to_ascii_lowercase().replace('_', "-");
                memory::push(
                    &mut all.0,
                    Translation { text: String::from_utf8_lossy(text).into_owned(), language },
                )?;
            }
            Ok(())
        })
    }

    fn trip_modifications(&mut self, bytes: &[u8]) -> Result<TripModifications, ReadError> {
        self.count()?;
        filled(bytes, |detour: &mut TripModifications, field| {
            self.count()?;
            match field {
                (1, Bytes(selected_trips)) => each_field(selected_trips, |field| {
                    let (1, Bytes(text)) = field else { return Ok(()) };
                    self.count()?;
                    Ok(memory::push(&mut detour.trip_ids, id(text))?)
                })?,
                (2, Bytes(text)) => memory::push(&mut detour.start_times, id(text))?,
                (3, Bytes(text)) => memory::push(&mut detour.service_dates, id(text))?,
                (4, Bytes(bytes)) => memory::push(&mut detour.modifications, modification(bytes)?)?,
                _ => {}
            }
            Ok(())
        })
    }
}

fn trip_descriptor(bytes: &[u8]) -> Result<TripDescriptor, ReadError> {
    filled(bytes, |trip: &mut TripDescriptor, field| {
        match field {
            (1, Bytes(text)) => trip.trip_id = id(text),
            (2, Bytes(text)) => trip.start_time = id(text),
            (3, Bytes(text)) => trip.start_date = id(text),
            (4, Number(0)) => trip.relationship = TripRelationship::Scheduled,
            (4, Number(1 | 8)) => trip.relationship = TripRelationship::New,
            (4, Number(3 | 7)) => trip.relationship = TripRelationship::Canceled,
            (4, Number(5)) => trip.relationship = TripRelationship::Replacement,
            (4, Number(6)) => trip.relationship = TripRelationship::Duplicated,
            (4, Number(_)) => trip.relationship = TripRelationship::Other,
            (5, Bytes(text)) => trip.route_id = id(text),
            (6, Number(direction)) => trip.direction = Some(direction as u32),
            (7, Bytes(bytes)) => modified_trip(bytes, trip)?,
            _ => {}
        }
        Ok(())
    })
}

/// From a `VehicleDescriptor`.
fn wheelchair_accessible(bytes: &[u8]) -> Result<Option<Option<bool>>, ReadError> {
    filled(bytes, |is_step_free: &mut Option<Option<bool>>, field| {
        match field {
            (4, Number(1)) => *is_step_free = Some(None),
            (4, Number(2)) => *is_step_free = Some(Some(true)),
            (4, Number(3)) => *is_step_free = Some(Some(false)),
            _ => {}
        }
        Ok(())
    })
}

fn modified_trip(bytes: &[u8], trip: &mut TripDescriptor) -> Result<(), ReadError> {
    each_field(bytes, |field| {
        match field {
            (2, Bytes(text)) => (trip.trip_id, trip.is_modified) = (id(text), true),
            (3, Bytes(text)) => trip.start_time = id(text),
            (4, Bytes(text)) => trip.start_date = id(text),
            _ => {}
        }
        Ok(())
    })
}

fn modification(bytes: &[u8]) -> Result<Modification, ReadError> {
    filled(bytes, |modification: &mut Modification, field| {
        match field {
            (1, Bytes(bytes)) => modification.first_stop = stop_selector(bytes)?,
            (2, Bytes(bytes)) => modification.last_stop = Some(stop_selector(bytes)?),
            (3, Number(number)) => modification.delay = delay(number),
            (4, Bytes(_)) => modification.replacement_count += 1,
            _ => {}
        }
        Ok(())
    })
}

fn stop_selector(bytes: &[u8]) -> Result<StopUpdate, ReadError> {
    filled(bytes, |stop: &mut StopUpdate, field| {
        match field {
            (1, Number(sequence)) => stop.sequence = Some(sequence as u32),
            (2, Bytes(text)) => stop.stop_id = id(text),
            _ => {}
        }
        Ok(())
    })
}

fn trip_properties(bytes: &[u8]) -> Result<TripDescriptor, ReadError> {
    filled(bytes, |copy: &mut TripDescriptor, field| {
        match field {
            (1, Bytes(text)) => copy.trip_id = id(text),
            (2, Bytes(text)) => copy.start_date = id(text),
            (3, Bytes(text)) => copy.start_time = id(text),
            _ => {}
        }
        Ok(())
    })
}

fn stop_update(bytes: &[u8]) -> Result<StopUpdate, ReadError> {
    filled(bytes, |stop: &mut StopUpdate, field| {
        match field {
            (1, Number(sequence)) => stop.sequence = Some(sequence as u32),
            (2, Bytes(bytes)) => stop.arrival = event(bytes)?,
            (3, Bytes(bytes)) => stop.departure = event(bytes)?,
            (4, Bytes(text)) => stop.stop_id = id(text),
            (5, Number(1)) => stop.relationship = StopRelationship::Skipped,
            (5, Number(2)) => stop.relationship = StopRelationship::NoData,
            (6, Bytes(bytes)) => stop_properties(bytes, stop)?,
            _ => {}
        }
        Ok(())
    })
}

fn stop_properties(bytes: &[u8], stop: &mut StopUpdate) -> Result<(), ReadError> {
    const HALTINGS: [Halting; 4] =
        [Halting::Regular, Halting::Never, Halting::ByPhone, Halting::ByAskingTheDriver];
    each_field(bytes, |field| {
        match field {
            (1, Bytes(text)) => stop.assigned_stop_id = id(text),
            (3, Number(kind @ 0..4)) => stop.pickup = Some(HALTINGS[kind as usize]),
            (4, Number(kind @ 0..4)) => stop.drop_off = Some(HALTINGS[kind as usize]),
            _ => {}
        }
        Ok(())
    })
}

fn event(bytes: &[u8]) -> Result<Event, ReadError> {
    filled(bytes, |event: &mut Event, field| {
        match field {
            (1, Number(number)) => event.delay = Some(delay(number)),
            (2, Number(number)) => event.time = time(number),
            (4, Number(number)) => event.scheduled_time = time(number),
            _ => {}
        }
        Ok(())
    })
}

fn period(bytes: &[u8]) -> Result<Range<UnixTime>, ReadError> {
    let mut period = UnixTime::MIN..UnixTime::MAX;
    each_field(bytes, |field| {
        match field {
            (1, Number(start)) => period.start = time(start).unwrap_or(UnixTime::MIN),
            (2, Number(end)) => period.end = time(end).unwrap_or(UnixTime::MAX),
            _ => {}
        }
        Ok(())
    })?;
    Ok(period)
}

fn entity_selector(bytes: &[u8]) -> Result<EntitySelector, ReadError> {
    filled(bytes, |selector: &mut EntitySelector, field| {
        match field {
            (1, Bytes(text)) => selector.agency_id = id(text),
            (2, Bytes(text)) => selector.route_id = id(text),
            (3, Number(kind)) => selector.route_type = Some(kind as u32),
            (4, Bytes(bytes)) => selector.trip = trip_descriptor(bytes)?,
            (5, Bytes(text)) => selector.stop_id = id(text),
            (6, Number(direction)) => selector.direction = Some(direction as u32),
            _ => {}
        }
        Ok(())
    })
}

/// A feed's cells are trimmed too.
fn id(text: &[u8]) -> RawId {
    text.trim_ascii().into()
}

/// It is an `int32`, so only its low bits count.
fn delay(number: u64) -> i64 {
    i64::from(number as i32)
}

fn time(number: u64) -> Option<UnixTime> {
    (number as i64 > 0).then(|| (number as i64).min(LATEST))
}
