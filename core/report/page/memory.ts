const states = new Map<string, object>();

/**
 * What the reader has set, such as a chart's zoom or a table's order. Its owner changes it in place, and it outlasts the
 * drawing of a better plan for the same job.
 */
export function remembered<State extends object>(key: string, initial: State): State {
  if (!states.has(key)) states.set(key, initial);
  return states.get(key) as State;
}

export function forget(): void {
  states.clear();
}
