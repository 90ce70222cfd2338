// Both the kernels and their callers compile this file, so it keeps to what TypeScript and AssemblyScript share.

/** A routing limit this high is none. */
export const NEVER = 1 << 29;
/** How many unused vehicles a routing walk may be offered. */
export const MOST_SPARES = 48;
/** The size of the shop kernel's tabu table. */
export const TABU_SLOTS = 1 << 12;
