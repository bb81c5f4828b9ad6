import { effectAction } from "../../model/action.ts";
import { t } from "../../model/type.ts";
import { conditionAction } from "../../parser/kdl/step-forms.ts";
import { expandHome } from "../../source/files.ts";
import { WINDOW_NAME } from "./desktop.ts";

/** What `when` and `unless` can test. */
export const CONDITIONS = [
  effectAction({
    name: conditionAction("window"),
    help: "Whether a window's title or class contains a name. False with no desktop.",
    effect: "desktop",
    params: { window: WINDOW_NAME },
    perform: async ({ window }, { host }) => (await host.desktop.hasWindow(window)) ?? false,
  }),
  effectAction({
    name: conditionAction("file"),
    help: "Whether a path exists, following links.",
    effect: "files",
    params: { file: { type: t.str, help: "Relative to the working folder; `~` is the home folder." } },
    perform: ({ file }, { host }) => host.pathExists(expandHome(file)),
  }),
  effectAction({
    name: conditionAction("env"),
    help: "Whether an environment variable is set and not empty.",
    effect: "environment",
    params: {
      env: { type: t.str, help: "The variable's name." },
      equals: { type: t.str, default: null, help: "The value that it must have." },
    },
    perform({ env, equals }, { host }) {
      const value = host.environmentVariable(env);
      return Boolean(value) && (equals === null || value === equals);
    },
  }),
];
