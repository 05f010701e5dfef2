"""Holds the calendar that can be subscribed to, as Python's icalendar reads it, to the same days in JSON."""

import json
import os
import subprocess
from datetime import datetime, timedelta

from icalendar import Calendar

LEAVEBY = os.environ.get("LEAVEBY", "target/debug/leaveby")
TOWN = ["examples/town-feed", "examples/town.osm", "examples/work.ics"]

# It has what must be escaped, and is long enough to be folded within a character.
ODD_PLACE = "予算; a, b \\ " * 9 + "(30.00000,-39.98500)"


def day(*options: str) -> bytes:
    usual = ["--from=Home", "--now=2027-01-15T07:00:00Z", "--settings=/dev/null"]
    done = subprocess.run([LEAVEBY, "day", *TOWN, *usual, *options], capture_output=True, check=False)
    assert done.returncode in (0, 1), done.stderr
    return done.stdout


def check(count: int, *options: str) -> None:
    text = day(*options, "--format=ics")
    assert all(len(line) <= 75 for line in text.split(b"\r\n"))
    calendar = Calendar.from_ical(text)
    assert calendar.subcomponents and not any(part.errors for part in calendar.walk())
    trips = [trip for one in json.loads(day(*options, "--format=json"))["days"] for trip in one["trips"]]
    events = calendar.walk("VEVENT")
    assert len(trips) == len({str(event["UID"]) for event in events}) == count
    for event, trip in zip(events, trips, strict=True):
        assert event.decoded("DTSTART") == datetime.fromisoformat(trip["depart"])
        assert event.decoded("DTEND") == datetime.fromisoformat(trip["arrive"])
        assert str(event["SUMMARY"]).startswith(f"Leave for {trip['for'] or 'Home'}")
        assert str(event["LOCATION"]) == trip["from"]["name"]
        assert all(leg["to"] in str(event["DESCRIPTION"]) for leg in trip["legs"])
        assert [alarm.decoded("TRIGGER") for alarm in event.walk("VALARM")] == [timedelta(minutes=-10)]


if __name__ == "__main__":
    check(8, "--days=14")
    check(7, "--days=2", f"--visit={ODD_PLACE} @ 13:20-14:00")
    check(0, "--date=2027-01-16")
