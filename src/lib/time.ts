/** Unix time in milliseconds. Passed in, so that tests can move it. */
export type Clock = () => number;

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const iso = (time: number): string => new Date(time).toISOString();
/** Whole UTC days since 1970. */
export const dayNumber = (time: number): number => Math.floor(time / DAY);
