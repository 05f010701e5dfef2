// Times and lengths of time, in words.

export const MINUTE = 60_000;

/** A time to leave is shown rounded down, and it takes a moment to get going. */
export const GOING = MINUTE;

/**
 * Such as `in 5 min`.
 * @param {number} milliseconds
 */
export function ahead(milliseconds) {
  const minutes = Math.floor(milliseconds / MINUTE);
  if (minutes < 1) return "in under a minute";
  return minutes < 60 ? `in ${minutes} min` : `in ${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/**
 * Such as `5 minutes old`, as the server words it.
 * @param {number} milliseconds
 */
export function age(milliseconds) {
  const minutes = Math.floor(milliseconds / MINUTE);
  if (minutes < 2) return minutes < 1 ? "under a minute old" : "1 minute old";
  if (minutes < 120) return `${minutes} minutes old`;
  return minutes < 2880 ? `${Math.floor(minutes / 60)} hours old` : `${Math.floor(minutes / 1440)} days old`;
}
