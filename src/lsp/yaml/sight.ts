import path from "node:path";
import { TEMPLATE_CLOSE, TEMPLATE_OPEN } from "../../lexer/template.ts";
import type { LoadOptions } from "../../loader/dialect.ts";
import type { ActionDefinition } from "../../model/action.ts";
import type { TypeWords } from "../../model/plain-words.ts";
import { PYTHON_WORDS } from "../../model/type-faults.ts";
import { type Meaning, type Outline, textUnder } from "../../parser/yaml/outline.ts";
import { type Source, type Span, textOf } from "../../source/source.ts";
import { withSource } from "../buffers.ts";
import { mend } from "../mend.ts";
import { sightInExpression } from "../reads.ts";
import {
  actionTerm,
  parameterTerm,
  type Sight,
  startOf,
  type Term,
  valuesOf,
  wordAt,
  type WordedSight,
} from "../terms.ts";
import { calleesAt } from "./callees.ts";
import { kindsOf } from "./kinds.ts";
import { type Holder, placeIn, YAML_MENDER } from "./syntax.ts";
import type { Scene, Vocabulary } from "./vocabulary.ts";

const NAME = /[^\s"',:#[\]{}]/;
const BOOLEANS = ["true", "false"];

export function sightInYaml(buffer: Source, offset: number, given: LoadOptions): WordedSight | undefined {
  const mended = mend(buffer, offset, YAML_MENDER);
  if (!mended) return undefined;
  const options = { ...given, files: withSource(given.files, mended.source) };
  const word = wordAt(buffer, offset, NAME);
  const kinds = kindsOf(mended.tree.document, buffer.text.slice(0, word.start) + buffer.text.slice(word.end));
  const sights = kinds.flatMap((kind) => {
    const place = placeIn(mended.tree.root, offset, kind.outline);
    if (!place) return [];
    const scene = { ...mended.tree, place, offset, options };
    const vocabulary = kind.vocabulary(scene);
    const sight = sightOf(scene, vocabulary, word);
    return sight ? { ...sight, typeWords: wordsOf(vocabulary) } : [];
  });
  return sights[0] && { ...sights[0], terms: sights.flatMap(({ terms }) => terms) };
}

const wordsOf = ({ language }: Vocabulary): TypeWords => language?.typeWords ?? PYTHON_WORDS;

/** `word` lies in the buffer itself, not in the mended text. */
function sightOf(scene: Scene, vocabulary: Vocabulary, word: Span): Sight | undefined {
  const { holders, scalar, isKey, outline } = scene.place;
  const { source } = word;
  const written = source.span(Math.min(scalar.text.body.start, scene.offset), scene.offset);
  const expression = expressionIn(written, outline?.kind === "text" && outline.meaning === "expression");
  if (expression) return sightInExpression(expression, vocabulary.roots ?? []);
  const shorthand = /(?<!\$)\$\w*$/.exec(textOf(written));
  if (shorthand && vocabulary.shorthands && !isKey) {
    const { end } = wordAt(source, scene.offset, /\w/);
    return { word: source.span(written.start + shorthand.index, end), terms: vocabulary.shorthands };
  }

  const holder = holders.at(-1);
  if (isKey) {
    const isGiven = (name: string): boolean => name !== holder?.key && holder?.map.entries.has(name) === true;
    const keys = keysOf(outline, holders.at(-2), vocabulary);
    return { word, terms: keys.map((key) => ({ ...key, isHidden: isGiven(key.name) })) };
  }
  // A first key that has no colon yet reads as its map's whole value.
  const startsLine = /^\s*(?:-\s+)*$/.test(
    source.text.slice(source.lineSpan(source.lineAt(word.start)).start, word.start),
  );
  if (startsLine && outline && outline.kind !== "text") return { word, terms: keysOf(outline, holder, vocabulary) };
  if (outline?.kind === "text") return namesOf(outline.meaning, scene, vocabulary, word);

  const callees = vocabulary.program && calleesAt(scene, vocabulary.program);
  const rule = keysOf(holder?.outline, holders.at(-2), vocabulary).find(({ name }) => name === holder?.key);
  return { word, terms: callees ?? valuesOf(rule?.type, BOOLEANS) };
}

/** The part of a scalar's text, up to the cursor, that is an unfinished expression. */
function expressionIn(written: Span, mayBeBare: boolean): Span | undefined {
  const text = textOf(written);
  const open = text.lastIndexOf(TEMPLATE_OPEN);
  if (open < 0) return mayBeBare ? written : undefined;
  const isClosed = text.includes(TEMPLATE_CLOSE, open);
  return isClosed ? undefined : written.source.span(written.start + open + TEMPLATE_OPEN.length, written.end);
}

/** `outer` holds the map whose keys these are. */
function keysOf(outline: Outline | undefined, outer: Holder | undefined, vocabulary: Vocabulary): Term[] {
  const ofAction = (action: ActionDefinition | undefined): Term[] =>
    Object.entries(action?.params ?? {}).map(([name, parameter]) =>
      parameterTerm(name, parameter, wordsOf(vocabulary)),
    );
  const keys = (): readonly Term[] => {
    switch (outline?.kind) {
      case "map":
        return Object.entries(outline.shape.keys).map(([name, { type, help }]) => ({ name, kind: "key", type, help }));
      case "settings":
        return ofAction(outline.of);
      case "arguments":
        return ofAction(actionNamed(textUnder(outer?.map, outline.by) ?? "", outer, vocabulary));
      case "each":
        return outline.keys === "step" ? vocabulary.steps : [];
      default:
        return [];
    }
  };
  return keys().map((key) => ({ ...key, suffix: ": " }));
}

function pluginOf(step: Holder | undefined): string | undefined {
  const within = step?.outline?.kind === "map" ? Object.values(step.outline.within) : [];
  const key = within.find((each) => each?.kind === "arguments")?.plugin;
  return key && textUnder(step?.map, key);
}

/** A step may name a plugin, whose action is then meant. */
function actionNamed(name: string, step: Holder | undefined, { language }: Vocabulary): ActionDefinition | undefined {
  const plugin = pluginOf(step);
  return (plugin ? language?.actions.get(`${plugin}.${name}`) : undefined) ?? language?.actions.get(name);
}

function namesOf(meaning: Meaning, { place, options }: Scene, vocabulary: Vocabulary, word: Span): Sight | undefined {
  const { text } = place.scalar.text;
  const holder = place.holders.at(-1);
  const actionTerms = (name: string): Term[] => {
    const action = actionNamed(name, holder, vocabulary);
    return action ? [actionTerm(name, action, options.files, wordsOf(vocabulary))] : [];
  };
  switch (meaning) {
    case "action": {
      const names = vocabulary.plugins?.get(pluginOf(holder) ?? "") ?? vocabulary.language?.actions.keys() ?? [];
      const listed = [...names].flatMap(actionTerms);
      return { word, terms: [...listed, ...actionTerms(text).map((term) => ({ ...term, isHidden: true }))] };
    }
    case "plugin":
      return { word, terms: Array.from(vocabulary.plugins?.keys() ?? [], (name) => ({ name, kind: "value" })) };
    case "step":
    case "edge": {
      const others = vocabulary.steps.filter(({ name }) => name !== textUnder(holder?.map, "ref"));
      const ending = (suffix: string, isHidden: boolean): Term[] =>
        others.map((step) => ({ ...step, name: step.name + suffix, isHidden }));
      return { word, terms: [...others, ...ending(".error", false), ...ending(".success", true)] };
    }
    case "file": {
      const definition = startOf(path.resolve(path.dirname(word.source.path), text), options.files);
      return { word, terms: [{ name: textOf(word), kind: "file", isHidden: true, definition }] };
    }
    case "expression":
      return undefined;
  }
}
