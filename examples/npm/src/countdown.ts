import ms from "ms";

/** Says how long it is from one time until another. */
export function countdown(from: Date, until: Date): string {
  const left = until.getTime() - from.getTime();
  return left > 0 ? `${ms(left, { long: true })} to go` : "time is up";
}
