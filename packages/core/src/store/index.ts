/** Fitted objects as bytes, and back. */

export { load, save } from "./format.js";
