import type { MappedText } from "../../source/mapped-text.ts";
import type { Name, Span } from "../../source/source.ts";
import type { Value } from "../../value/value.ts";

export interface KdlValue {
  readonly value: Value;
  /** Set for a string. */
  readonly text: MappedText | undefined;
  readonly span: Span;
}

export interface KdlProperty {
  readonly name: Name;
  readonly value: KdlValue;
}

export interface KdlNode {
  readonly name: Name;
  readonly args: readonly KdlValue[];
  /** In the order written, repeats included. */
  readonly properties: readonly KdlProperty[];
  /** Undefined when there are no braces. */
  readonly children: readonly KdlNode[] | undefined;
}
