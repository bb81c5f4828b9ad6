import type { Property } from "x11";
import { decodeCompoundText } from "./compound-text.ts";
import { type Connection, XError } from "./connection.ts";

const LONGEST_PROPERTY = 0x10000;

/** For `catch`: a window may close between two requests. */
export function ifWindowClosed(error: unknown): undefined {
  if (error instanceof XError) return undefined;
  throw error;
}

export const atomOf = (x: Connection, name: string): Promise<number> =>
  x.ask((client, done) => client.InternAtom(false, name, done));

async function readProperty(x: Connection, window: number, name: string): Promise<Property | undefined> {
  const atom = await atomOf(x, name);
  const property = await x
    .ask<Property>((client, done) => client.GetProperty(0, window, atom, 0, 0, LONGEST_PROPERTY, done))
    .catch(ifWindowClosed);
  return property?.type ? property : undefined;
}

export async function readText(x: Connection, window: number, name: string): Promise<string | undefined> {
  const property = await readProperty(x, window, name);
  if (property?.type === (await atomOf(x, "COMPOUND_TEXT"))) return decodeCompoundText(property.data);
  return property?.data.toString(property.type === (await atomOf(x, "UTF8_STRING")) ? "utf8" : "latin1");
}

/** Windows, atoms and counts alike. */
export async function readNumbers(x: Connection, window: number, name: string): Promise<number[] | undefined> {
  const data = (await readProperty(x, window, name))?.data;
  return data && Array.from({ length: data.length / 4 }, (_, index) => data.readInt32LE(4 * index));
}

/** As the window manager tells it or, with none, as the server does. */
export async function activeWindow(x: Connection): Promise<number | undefined> {
  const ids = await readNumbers(x, x.root, "_NET_ACTIVE_WINDOW");
  return ids ? ids[0] : (await x.ask<{ focus: number }>((client, done) => client.GetInputFocus(done))).focus;
}
