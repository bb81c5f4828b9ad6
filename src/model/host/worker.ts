import { SECRET_VARIABLE_PREFIX } from "./secrets.ts";

/** What the processes that run Python and plugins have in common: they answer each line of JSON with another. */

/** The descriptor on which a worker reads requests and writes replies, out of the way of all that its code prints. */
export const CHANNEL = 3;

const RESULT_OPENS = '{"result":';

/** The reply for a result that is already JSON. A failure's is an object with `error`. */
export const resultReply = (json: string): string => `${RESULT_OPENS}${json}}`;

/** The result's JSON, cut out so that it is parsed once and by the caller's rules; undefined for any other reply. */
export const resultIn = (reply: string): string | undefined =>
  reply.startsWith(RESULT_OPENS) ? reply.slice(RESULT_OPENS.length, reply.lastIndexOf("}")) : undefined;

export const environmentWithoutSecrets = (): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith(SECRET_VARIABLE_PREFIX)));
