import { callsOf } from "../../loader/callees.ts";
import type { Awaitable } from "../../model/awaitable.ts";
import type { Program } from "../../model/language.ts";
import type { RunOutcome } from "../../model/outcome.ts";
import type { Cancellation } from "../../runtime/cancellation.ts";
import { prepare, type Starter } from "../../runtime/prepare.ts";
import { type Callee, type ChildOptions, Subflows } from "../../runtime/subflows.ts";
import { effectKindsOf } from "../../runtime/survey.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import type { Recording, StoredFiles } from "../runs/bundle.ts";
import { reachesOut } from "../runs/needs.ts";
import type { World } from "./world.ts";

/** One version of a workflow, made ready once for any number of stored runs. */
export interface Deployment extends Callee {
  readonly start: Starter;
  readonly files: StoredFiles;
  readonly world: World;
  readonly subflows: Subflows;
  /** Itself, and all that it calls by a name that is written out. */
  readonly programs: readonly Program[];
  /** Neither it nor anything that it may call has an effect, a wait or an interaction. */
  readonly isPure: boolean;
  readonly usesChains: boolean;
  /** Such a run is never resumed unasked: nobody wants keys typed hours later. */
  readonly usesDesktop: boolean;
}

export interface Site {
  readonly world: World;
  readonly recording: Recording;
  /** Stops detached runs. */
  readonly cancellation: Cancellation;
  launchChild(deployment: Deployment, options: ChildOptions): Awaitable<RunOutcome>;
}

/** The workflows that it calls are read now, through the same recording, so that each run carries their text too. */
export function deploy(root: Program, { world, recording, cancellation, launchChild }: Site): Deployment {
  const deployments = new Map<Callee, Deployment>();
  const subflows = new Subflows({
    load: recording.options,
    performs: true,
    cancellation,
    locate: (name, callerPath) => recording.locate(name, callerPath),
    launch: (callee, options) => launchChild(deployments.getOrInsertComputed(callee, deploymentOf), options),
  });

  function deploymentOf({ program, start }: Callee): Deployment {
    const programs = new Set([program]);
    let callsUnknown = false;
    for (const caller of programs) {
      world.learnSecrets(caller);
      world.learnKeys(caller);
      for (const { name, span } of callsOf(caller)) {
        const callee = name && tryOrFailure(() => subflows.find(name, span.source.path));
        if (callee && !(callee instanceof Failure)) programs.add(callee.program);
        else callsUnknown = true;
      }
    }
    const files = recording.filesOf(program, world, { isCallee: program !== root });
    const isPure = !callsUnknown && !programs.values().some(reachesOut);
    const usesChains = effectKindsOf(program).has("chain");
    const usesDesktop = programs.values().some((each) => effectKindsOf(each).has("desktop"));
    return { program, start, files, world, subflows, programs: [...programs], isPure, usesChains, usesDesktop };
  }

  return deploymentOf({ program: root, start: prepare(root) });
}
