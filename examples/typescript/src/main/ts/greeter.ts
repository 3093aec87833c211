import { shout } from "./legacy";
import { platformName } from "./platform";
import { version } from "./version";

export function greet(name: string): string {
  return `Hello, ${shout(name)}, from greeter ${version} on ${platformName()}`;
}
