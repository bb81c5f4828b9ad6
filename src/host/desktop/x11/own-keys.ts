import type { Connection } from "./connection.ts";

/**
 * The server does not say who sent a key. So wflow puts a request that does nothing before and after its own, and
 * whichever wflow is recording the keyboard records these too, in order.
 */
export const NO_OPERATION = 127;

const markOf = (word: string): Buffer => Buffer.concat([Buffer.of(NO_OPERATION, 0, 3, 0), Buffer.from(word, "latin1")]);

export const START_MARK = markOf("wflow:on");
export const END_MARK = markOf("wflow:no");

function send({ client }: Connection, mark: Buffer): void {
  client.seq_num++;
  client.pack_stream.put(mark);
  client.pack_stream.submit();
}

/** Marks the keys that `action` sends as wflow's own. */
export async function asOwnKeys(x: Connection, action: () => Promise<void>): Promise<void> {
  x.link.assertOpen();
  send(x, START_MARK);
  try {
    await action();
  } finally {
    send(x, END_MARK);
    await x.sync();
  }
}
