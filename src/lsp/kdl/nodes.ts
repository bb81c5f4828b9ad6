import { LEGACY_NODES } from "../../parser/kdl/layout.ts";
import type { Signature } from "../../parser/kdl/signature.ts";
import { isStepName, parametersOfStep, STRUCTURAL_STEPS, withCommonParameters } from "../../parser/kdl/step-forms.ts";
import { SETTINGS } from "../../parser/kdl/steps.ts";
import type { KdlNode } from "../../parser/kdl/tree.ts";
import { GATE, TRIGGERS } from "../../parser/kdl/triggers.ts";
import { KDL } from "../../stdlib/kdl/language.ts";
import { listParameters, type Term } from "../terms.ts";

/** A node that may stand somewhere. */
export interface NodeTerm extends Term {
  readonly params: Signature["params"];
}

const plain = (name: string): NodeTerm => ({ name, kind: "key", params: {} });

function signed(name: string, { params, block }: Signature, help = ""): NodeTerm {
  const positional = Object.keys(params).filter((key) => params[key]?.positional);
  const signature = [name, ...positional.map((key) => key.toUpperCase()), ...(block ? ["{ … }"] : [])].join(" ");
  return {
    name,
    kind: "action",
    params,
    signature,
    help: `${help}\n\n${listParameters(params, KDL.typeWords)}`.trim(),
  };
}

function steps(): NodeTerm[] {
  const actions = [...KDL.actions.keys()].flatMap((name) => {
    const action = isStepName(name) ? KDL.actions.get(name) : undefined;
    return action ? { ...signed(name, action, action.help), params: parametersOfStep(action) } : [];
  });
  const structural = Array.from(STRUCTURAL_STEPS, ([name, signature]) => ({
    ...signed(name, signature),
    params: withCommonParameters(signature).params,
  }));
  return [...actions, ...structural];
}

/** What may stand inside these nodes, or at the top of this document. */
export function nodesWithin(parents: readonly KdlNode[], document: readonly KdlNode[]): NodeTerm[] {
  switch (parents.at(-1)?.name.text) {
    case undefined:
      if (document.some(({ name }) => name.text === "workflow")) return [plain("workflow")];
      if (document.some(({ name }) => LEGACY_NODES.includes(name.text))) return LEGACY_NODES.map(plain);
      return [plain("workflow"), ...steps()];
    case "workflow":
      return [...steps(), ...SETTINGS.map(plain)];
    case "trigger":
      return [...Array.from(TRIGGERS, ([name, signature]) => signed(name, signature)), signed("when", GATE)];
    case "when":
    case "unless":
      return [...steps(), plain("else")];
    case "vars":
    case "imports":
    case "groups":
      return [];
    default:
      return steps();
  }
}
