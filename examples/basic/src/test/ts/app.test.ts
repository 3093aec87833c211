import { banner } from "./app";

if (!banner.startsWith("app 1.0")) throw new Error(`unexpected banner: ${banner}`);
