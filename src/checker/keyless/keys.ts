import { entryOf, type Expression, operation, partsOf, type Read } from "../../model/expression.ts";
import { keyOf, type Path } from "../../model/path.ts";
import { stepsIn } from "../../model/step.ts";
import type { Declarations } from "../../model/surroundings.ts";
import { expressionsIn, type Workflow } from "../../model/workflow.ts";
import { type Diagnostics, isError } from "../../source/diagnostics.ts";
import type { Source } from "../../source/source.ts";
import { CHAIN_ACTIONS } from "../../stdlib/keyless/chain/actions.ts";
import { isPlainlyNoKey, isPrivateKey } from "../../stdlib/keyless/chain/keys.ts";
import { resourceKind } from "../../stdlib/keyless/chain/resource.ts";
import { MNEMONIC_IS_HIDDEN } from "../../stdlib/keyless/chain/views.ts";

const SENDING_ACTIONS = new Set(CHAIN_ACTIONS.map(({ name }) => name));

export interface KeySources {
  /** As `Workflow.keys`. */
  readonly given: readonly Expression[];
  /** The paths under `steps`. */
  readonly fetched: readonly Path[];
}

/**
 * Follows each place where a key may stand back to where its text comes from. A key that
 * is written in the file is a warning, and is concealed in its source.
 */
export function checkKeys(workflow: Workflow, declarations: Declarations, diagnostics: Diagnostics): KeySources {
  const { variables, resources } = declarations;
  const declared = [...variables.values(), ...resources.values()].map(({ value }) => value);
  const triggers = workflow.body.kind === "series" && workflow.body.parameters ? [workflow.body.parameters] : [];
  const all = new Set([...expressionsIn(workflow), ...[...declared, ...triggers].flatMap(partsOf)]);
  const senders = stepsIn(workflow.body).flatMap((step) =>
    step.kind === "call" && SENDING_ACTIONS.has(step.action.text) ? [entryOf(step.args, "from")] : [],
  );
  const places = new Set([
    ...senders.filter((from) => from !== undefined),
    ...[...all].flatMap((each) => (each.kind === "call" && each.name.text === "addressOf" ? each.args : [])),
  ]);
  for (const part of all) if (part.kind === "read") checkSignerRead(part, places.has(part), declarations, diagnostics);

  if (diagnostics.list().some(isError)) concealLikelyKeys(workflow.source);

  const written = Array.from(resources.values(), ({ value }) => value);
  const texts = written.filter(({ kind }) => kind === "read");
  // With no other signer, a step that lacks `from` takes a resource that turns out to be a key.
  const needsOne = senders.includes(undefined) && !written.some((value) => resourceKind(value) === "signer");
  const ofTexts = allSourcesOf(texts, declarations);
  const maybe = ofTexts.filter((each) =>
    each.kind === "literal" ? isPrivateKey(each.value) : needsOne && each.kind === "read" && each.root === "payload",
  );
  const sources = new Set([...allSourcesOf([...places, ...written.flatMap(keysIn)], declarations), ...maybe]);
  const given = [...sources].filter((each) => {
    if (each.kind !== "literal")
      return each.kind === "read" && (each.root === "environment" || each.root === "payload");
    const text = String(each.value);
    if (isPlainlyNoKey(text) || resources.has(text)) return false;
    reportWritten(each, text, diagnostics);
    return true;
  });
  const fromEnvironment = ofTexts.filter((each) => each.kind === "read" && each.root === "environment");
  return {
    given: [...given, ...fromEnvironment.map((read) => operation("key or null", [read], read.span))],
    fetched: [...sources].flatMap((each) => (each.kind === "read" && each.root === "steps" ? [each.path] : [])),
  };
}

function keysIn(resource: Expression): Expression[] {
  if (resource.kind !== "dict") return resourceKind(resource) === "signer" ? [resource] : [];
  return ["privateKey", "mnemonic"].flatMap((key) => entryOf(resource, key) ?? []);
}

function allSourcesOf(expressions: readonly Expression[], declarations: Declarations): Expression[] {
  const sources = new Set(expressions);
  for (const each of sources) for (const source of sourcesOf(each, declarations)) sources.add(source);
  return [...sources];
}

function sourcesOf(expression: Expression, { variables, resources }: Declarations): Expression[] {
  if (expression.kind === "literal") {
    const named = resources.get(String(expression.value))?.value;
    return named && named.kind !== "dict" ? [named] : [];
  }
  if (expression.kind !== "read") return partsOf(expression);
  const [name = "", ...keys] = expression.path.map(keyOf);
  const named = expression.root === "variables" ? variables : expression.root === "resources" ? resources : undefined;
  let value = named?.get(name)?.value;
  if (value && expression.root === "resources" && resourceKind(value) === "signer") return [];
  for (const key of keys) if (value?.kind === "dict" && key !== undefined) value = entryOf(value, key);
  return value ? [value] : [];
}

function checkSignerRead(
  { root, path, span }: Read,
  mayBeKey: boolean,
  { resources }: Declarations,
  diagnostics: Diagnostics,
): void {
  const [written, key] = [resources.get(keyOf(path[0]) ?? "")?.value, keyOf(path[1])];
  if (root !== "resources" || !written || resourceKind(written) !== "signer") return;
  if (key === "mnemonic") diagnostics.report("bad-value", span, MNEMONIC_IS_HIDDEN);
  if (key !== "privateKey" || mayBeKey) return;
  diagnostics.report("bad-value", span, "`.privateKey` may stand only as `from`, or as the argument of `addressOf`", {
    hint: "`.address` is the signer's address",
  });
}

function reportWritten({ span }: Expression, key: string, diagnostics: Diagnostics): void {
  const { source } = span;
  // The same key may also stand in a comment, and a mnemonic may be folded over lines.
  const words = key.trim().replace(/^0x/i, "").split(/\s+/);
  const places = [...source.text.matchAll(new RegExp(words.map((word) => RegExp.escape(word)).join("\\s+"), "gi"))];
  for (const { index, 0: text } of places) source.conceal(index, index + text.length);
  // One that comes from `--var` is not in the file.
  if (places.length === 0) return;
  diagnostics.report("written-key", span, "a private key or mnemonic is written in the file", {
    hint: "keep it in a secret, and write `${{ secrets.NAME.KEY }}`",
  });
}

/** For a faulty file, in which a key may stand anywhere: under a misspelt name, or on a line that does not parse. */
export function concealLikelyKeys(source: Source): void {
  for (const match of source.text.matchAll(/(?<=mnemonic["']?:\s*["']?)[a-z]+(?: [a-z]+)+|[\da-f]{48,}/gi))
    source.conceal(match.index, match.index + match[0].length);
}
