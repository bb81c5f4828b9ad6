import { Failure } from "../../source/errors.ts";
import type { Span } from "../../source/source.ts";
import type { CallTerm, Clause, Pair, Term } from "./tree.ts";

/** Gives meaning to what stood between brackets. The grammar reads all of them alike. */

/** `value`, `key: value`, `key=value` or `**value`, and the `for` clauses after it. */
export interface Member extends Pair {
  readonly form: "plain" | ":" | "=" | "**";
  readonly clauses: readonly Clause[];
}

export interface Members {
  readonly members: readonly Member[];
  readonly endsInComma: boolean;
}

function allowOnly(members: readonly Member[], ...forms: Member["form"][]): void {
  const stray = members.find(({ form }) => !forms.includes(form));
  if (!stray) return;
  const message = stray.form === "plain" ? "expected `key: value`" : `unexpected \`${stray.form}\``;
  throw new Failure(message, { span: stray.value.span, hint: stray.form === "=" ? "compare with `==`" : undefined });
}

function comprehensionIn({ members, endsInComma }: Members, span: Span): Member | undefined {
  const found = members.find(({ clauses }) => clauses.length > 0);
  if (found && (members.length > 1 || endsInComma || found.form === "=" || found.form === "**")) {
    throw new Failure("a comprehension needs brackets of its own", { span });
  }
  return found;
}

export function sequenceOf(kind: "list" | "tuple" | "set", inside: Members, span: Span): Term {
  allowOnly(inside.members, "plain");
  const only = comprehensionIn(inside, span);
  const into = kind === "tuple" ? "generator" : kind;
  if (only) return { kind: "comprehension", into, element: only.value, clauses: only.clauses, span };
  const items = inside.members.map(({ value }) => value);
  const isGroup = kind === "tuple" && items.length === 1 && !inside.endsInComma;
  return (isGroup ? items[0] : undefined) ?? { kind, items, span };
}

export function dictOrSetOf(inside: Members, span: Span): Term {
  if (inside.members[0]?.form === "plain") return sequenceOf("set", inside, span);
  allowOnly(inside.members, ":", "**");
  const only = comprehensionIn(inside, span);
  if (!only?.key) return { kind: "dict", pairs: inside.members, span };
  const element: Term = { kind: "tuple", items: [only.key, only.value], span };
  return { kind: "comprehension", into: "dict", element, clauses: only.clauses, span };
}

export function callOf(callee: Term, inside: Members, span: Span): CallTerm {
  const { members } = inside;
  allowOnly(members, "plain", "=", "**");
  if (comprehensionIn(inside, span)) {
    return { kind: "call", callee, args: [sequenceOf("tuple", inside, span)], keywords: [], span };
  }
  const late = members.find(({ form }, index) => form === "plain" && (members[index - 1]?.form ?? form) !== form);
  if (late) throw new Failure("a positional argument cannot follow a keyword", { span: late.value.span });
  const args = members.flatMap(({ form, value }) => (form === "plain" ? value : []));
  return { kind: "call", callee, args, keywords: members.slice(args.length), span };
}
