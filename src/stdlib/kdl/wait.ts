import { compositeAction } from "../../model/action.ts";
import { andThen } from "../../model/awaitable.ts";
import { defineFunction, param } from "../../model/function.ts";
import { t } from "../../model/type.ts";
import { parseDuration } from "../../parser/kdl/duration.ts";
import type { Int } from "../../value/number.ts";

/** Milliseconds, or text such as `1.5s`. It is tested but not rewritten, so that a trace shows it as written. */
export const DURATION = {
  type: t.union(t.int, t.str),
  min: 0,
  refine(written: Int | string): Int | string {
    parseDuration(written);
    return written;
  },
};

export const duration = defineFunction({
  name: "duration",
  help: "The milliseconds in a duration.",
  params: [param("duration", DURATION.type)],
  returns: t.int,
  run: parseDuration,
});

export const wait = compositeAction({
  name: "wait",
  help: "Sleeps.",
  params: {
    duration: {
      ...DURATION,
      positional: "only",
      aliases: { ms: t.int },
      help: 'Milliseconds, or text such as "1.5s".',
    },
  },
  headline: ["duration"],
  run: (args, steering) => andThen(steering.wait(parseDuration(args.duration)), () => null),
});
