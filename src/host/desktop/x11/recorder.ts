import type { Recorded } from "x11";
import { Failure } from "../../../source/errors.ts";
import type { Typed } from "../backend.ts";
import { Connection, EVENT } from "./connection.ts";
import type { Hands } from "./hands.ts";
import { followKeymap, Keymap } from "./keymap.ts";
import { END_MARK, NO_OPERATION, START_MARK } from "./own-keys.ts";
import { TypedText } from "./typed.ts";

const EVENT_SIZE = 32;
const STATE_OFFSET = 28;

/** Tells what the user types, in whatever window. Keys that any wflow sends are left out. */
export async function watchTyping(hands: Hands, onTyped: (typed: Typed) => void): Promise<() => void> {
  // A connection that records can do nothing else.
  const [control, recording] = await Promise.all([Connection.open(), Connection.open()]);
  const stop = (): void => [control, recording].forEach(({ link }) => link.close());
  try {
    const text = new TypedText(await Keymap.read(control), onTyped);
    followKeymap(control, (keymap) => (text.keymap = keymap));
    await record(recording, (event) => {
      if (event?.readUInt8(0) === EVENT.keyPress) {
        hands.noteTyped(event.readUInt8(1));
        text.press(event.readUInt8(1), event.readUInt16LE(STATE_OFFSET));
      } else text.interrupt();
    });
    return stop;
  } catch (error) {
    stop();
    throw error;
  }
}

/** Gives each press of a key or button by the user, and undefined when a wflow starts to send its own. */
async function record(x: Connection, onPress: (event: Buffer | undefined) => void): Promise<void> {
  const extension = await x.extension("record");
  if (!extension) throw new Failure("this X server lacks the RECORD extension");
  const { FromServer, FromClient, ClientDied, StartOfData } = extension.Category;
  const senders = new Set<number>();
  const hear = ({ category, xidBase, data }: Recorded): void => {
    if (category === ClientDied) senders.delete(xidBase);
    if (category === FromClient) {
      if (data.includes(START_MARK)) onPress(undefined);
      if (data.lastIndexOf(START_MARK) > data.lastIndexOf(END_MARK)) senders.add(xidBase);
      else senders.delete(xidBase);
    }
    if (category !== FromServer || senders.size > 0) return;
    for (let start = 0; start + EVENT_SIZE <= data.length; start += EVENT_SIZE) {
      if (data[start] !== EVENT.keyRelease) onPress(data.subarray(start, start + EVENT_SIZE));
    }
  };

  const context = x.client.AllocID();
  const range = {
    coreRequests: { first: NO_OPERATION, last: NO_OPERATION },
    deviceEvents: { first: EVENT.keyPress, last: EVENT.buttonPress },
    clientDied: true,
  };
  extension.CreateContext(context, 0, [extension.CS.AllClients], [range]);
  await x.ask((client, done) => {
    const onData = (recorded: Recorded): void => {
      // The package would keep every reply until the end, and with them all that the user ever typed.
      for (const request of Object.values(client.replies)) request[3] = [];
      if (recorded.category === StartOfData) done(undefined, undefined);
      else hear(recorded);
    };
    extension.EnableContext(context, onData, done);
  });
}
