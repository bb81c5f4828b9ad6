export const x = (expression) => `\${{ ${expression} }}`;

export const reshape = (ref, value, more) => ({ ref, action: "core.transform.reshape", args: { value }, ...more });

/** Each action waits for the one before it. */
export const chained = (actions) =>
  actions.map((action, index) => (index === 0 ? action : { ...action, depends_on: [actions[index - 1].ref] }));
