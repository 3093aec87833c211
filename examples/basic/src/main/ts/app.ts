import { platform } from "./platform";
import { version } from "./version";

export const banner = `app ${version} on ${platform}`;
