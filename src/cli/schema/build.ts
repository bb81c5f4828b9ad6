import type { ActionDefinition } from "../../model/action.ts";
import type { Language } from "../../model/language.ts";
import { t } from "../../model/type.ts";
import type { ArgumentsOutline, Case, MapOutline, Outline } from "../../parser/yaml/outline.ts";
import { type Latitude, type Schema, schemaOfType } from "./values.ts";

/** One kind of YAML file. */
export interface Subject {
  readonly title: string;
  readonly outline: Outline;
  readonly language?: Language;
  /** A pattern for text that holds a template. */
  readonly template?: string;
  /** Whether a file may call actions that its language does not list. */
  readonly hasIntegrations?: boolean;
  readonly hexIsText?: boolean;
}

/** Draft 7, which every editor reads. */
export function schemaOf(subject: Subject): Schema {
  const builder = new Builder(subject);
  const root = builder.whole(subject.outline);
  const definitions = Object.fromEntries(builder.definitions);
  return { $schema: "http://json-schema.org/draft-07/schema#", title: subject.title, ...root, definitions };
}

const isAlwaysMap = (outline: Outline | undefined): boolean =>
  outline?.kind === "either" ? isAlwaysMap(outline.otherwise) : outline?.kind === "map";

const anything = (keys: readonly string[]): Schema => Object.fromEntries(keys.map((key) => [key, {}]));

/** A parser that does not merge leaves YAML's `<<` as a key. */
const MERGE_KEY = "<<";

/** `wanted` applies to a map that has this key, with one of these values if any are given. */
function whenHolding(key: string, values: readonly string[] | undefined, wanted: Schema): Schema {
  const holding = { type: "object", required: [key], ...(values && { properties: { [key]: { enum: values } } }) };
  // oxlint-disable-next-line no-thenable -- the keyword is JSON Schema's, and its value is never a function
  return { if: holding, then: wanted };
}

class Builder {
  readonly definitions = new Map<string, Schema>();
  readonly #subject: Subject;
  readonly #names = new Map<object, string>();

  constructor(subject: Subject) {
    this.#subject = subject;
  }

  /** For a value that no key's rule gives a type. */
  whole(outline: Outline | undefined): Schema {
    return { ...(isAlwaysMap(outline) && { type: "object" }), ...this.#contents(outline) };
  }

  #contents(outline: Outline | undefined): Schema {
    switch (outline?.kind) {
      case "map":
        return this.#shared(outline, outline.shape.noun, () => this.#map(outline));
      case "settings":
        return this.#parameters(outline.of, []);
      case "list":
        return { items: this.whole(outline.item) };
      case "each":
        return { additionalProperties: this.whole(outline.value) };
      case "either":
        return outline.cases.reduceRight<Schema>(
          (otherwise, each) => this.#case(each, otherwise),
          this.#contents(outline.otherwise),
        );
      case "text":
        return outline.meaning === "edge" ? { type: ["string", "integer"] } : {};
      default:
        return {};
    }
  }

  #case({ key, values, outline }: Case, otherwise: Schema): Schema {
    return { ...whenHolding(key, values, this.#contents(outline)), else: otherwise };
  }

  #map({ shape, within }: MapOutline): Schema {
    const rules = Object.entries(shape.keys);
    const properties = rules.map(([key, rule]) => {
      const type = schemaOfType(rule.required ? rule.type : t.nullable(rule.type), this.#asText(), rule);
      return [key, { description: rule.help, ...type, ...this.#contents(within[key]) }];
    });
    const calls = Object.entries(within).flatMap(([key, inner]) =>
      inner?.kind === "arguments" && !inner.plugin ? this.#calls(key, inner, shape) : [],
    );
    return {
      properties: { ...anything([...(shape.ignored ?? []), MERGE_KEY]), ...Object.fromEntries(properties) },
      required: rules.flatMap(([key, { required }]) => (required ? key : [])),
      additionalProperties: false,
      ...(calls.length > 0 && { allOf: calls }),
    };
  }

  /** The names of the actions, and for each the arguments that must then stand under `key`. */
  #calls(key: string, { by, also = [] }: ArgumentsOutline, shape: MapOutline["shape"]): Schema[] {
    const { language, hasIntegrations } = this.#subject;
    const declared = shape.keys[by]?.type;
    const names = declared?.kind === "enum" ? declared.members : [...(language?.actions.keys() ?? [])];
    const known: Schema = hasIntegrations
      ? { anyOf: [{ enum: names }, { type: "string" }] }
      : { enum: [...names, null] };
    const each = names.flatMap((name) => {
      const action = language?.actions.get(name);
      if (!action || action.unavailable) return [];
      const args = this.#shared(action, action.name, () => this.#parameters(action, also));
      const needsSome = requiredOf(action).length > 0;
      const wanted: Schema = needsSome
        ? { required: [key], properties: { [key]: { type: "object", ...args } } }
        : { properties: { [key]: args } };
      return [whenHolding(by, [name], wanted)];
    });
    return [{ properties: { [by]: known } }, ...each];
  }

  #parameters(action: ActionDefinition, also: readonly string[]): Schema {
    const { language, template = "" } = this.#subject;
    const properties = Object.entries(action.params).map(([name, parameter]) => {
      const { type, help, exact, default: fallback } = parameter;
      const latitude: Latitude = {
        ...this.#asText(),
        computed: { type: "string", pattern: template },
        ...(language && !exact && { convert: language.convertArgument }),
      };
      const values = schemaOfType(fallback === undefined ? type : t.nullable(type), latitude, parameter);
      return [name, { description: help, ...values, ...(fallback !== undefined && { default: fallback }) }];
    });
    return {
      description: action.help,
      properties: { ...anything([...also, MERGE_KEY]), ...Object.fromEntries(properties) },
      required: requiredOf(action),
      additionalProperties: action.open === true,
    };
  }

  #asText(): Latitude {
    return { hexIsText: this.#subject.hexIsText === true };
  }

  /** Defines it once. Draft 7 drops whatever stands beside a `$ref`, hence the `allOf`. */
  #shared(owner: object, label: string, build: () => Schema): Schema {
    const name = this.#names.getOrInsertComputed(owner, () => {
      const schema = build();
      const stem = label.replace(/^an? /, "").replaceAll(/[`']/g, "").replaceAll(" ", "-");
      let unused = stem;
      for (let count = 2; this.definitions.has(unused); count++) unused = `${stem}-${count}`;
      this.definitions.set(unused, schema);
      return unused;
    });
    return { allOf: [{ $ref: `#/definitions/${name}` }] };
  }
}

const requiredOf = ({ params }: ActionDefinition): string[] =>
  Object.keys(params).filter((name) => params[name]?.default === undefined);
