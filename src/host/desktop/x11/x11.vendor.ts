export { createClient, parseDisplay } from "x11";
