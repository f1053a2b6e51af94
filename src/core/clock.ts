/** Milliseconds since the epoch. Passed in, so that tests set the time. */
export type Clock = () => number;

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Rounds up, so that whoever waits this long has waited enough. */
export function inWords(seconds: number): string {
  if (seconds <= 1) return "1 second";
  if (seconds < 120) return `${Math.ceil(seconds)} seconds`;
  if (seconds < 7200) return `${Math.ceil(seconds / 60)} minutes`;
  return `${Math.ceil(seconds / 3600)} hours`;
}
