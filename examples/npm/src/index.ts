export { countdown } from "./countdown.js";
