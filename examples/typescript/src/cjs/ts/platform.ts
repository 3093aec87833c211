import { release } from "node:process";

export function platformName(): string {
  return release.name;
}
