import { effectAction } from "../../../model/action.ts";
import type { EffectContext } from "../../../model/effects.ts";
import type { PythonCall } from "../../../model/host/python.ts";
import { t } from "../../../model/type.ts";
import { ModuleOutline } from "../../../parser/python-module/outline.ts";
import { Failure } from "../../../source/errors.ts";
import { listNames, shorten } from "../../../source/wording.ts";
import type { Dict } from "../../../value/dict.ts";

const LONGEST_NOTE = 16_000;

export function pythonCall(args: Dict, variables: Dict, { signal, note, masker }: EffectContext): PythonCall {
  const onPrinted = note && ((text: string) => note(`printed: ${shorten(masker.text(text).trimEnd(), LONGEST_NOTE)}`));
  return { args, variables, signal, onPrinted };
}

function entryOf(script: string): string {
  const names = [...new ModuleOutline(script).functions.keys()];
  const entry = names.length === 1 ? names[0] : names.find((name) => name === "main");
  if (entry !== undefined) return entry;
  const found = names.length === 0 ? "no function" : `${listNames(names, "and")}, but no \`main\``;
  throw new Failure(`the script defines ${found}`, { hint: "name the function that gives the result `main`" });
}

export const runPython = effectAction({
  name: "core.script.run_python",
  help: "Runs a Python script, and gives what its `main` or its only function returns. It is not sandboxed.",
  effect: "code",
  params: {
    script: {
      type: t.str,
      help: "The script's text.",
      refine(script: string) {
        entryOf(script);
        return script;
      },
    },
    inputs: { type: t.dict(), default: null, help: "Keyword arguments for its function." },
    env_vars: { type: t.dict(t.str), default: null, help: "Added to `os.environ`." },
    timeout_seconds: { type: t.int, default: 300, min: 0, help: "Seconds that it may take; 0 is no limit." },
    dependencies: { type: t.list(t.str), default: null, help: "Packages that it imports. wflow installs none." },
    allow_network: { type: t.bool, default: false, help: "Accepted, and not enforced." },
  },
  perform({ script, inputs, env_vars, timeout_seconds }, context) {
    const call = pythonCall(inputs ?? {}, env_vars ?? {}, context);
    return context.host.python.runScript(script, entryOf(script), Number(timeout_seconds) * 1000, call);
  },
});
