export function platformName(): string {
  return navigator.userAgent;
}
