export { default as table } from "x11/lib/keysyms.js";
