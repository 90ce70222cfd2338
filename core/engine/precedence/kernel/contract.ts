// Both the kernels and their callers compile this file, so it keeps to what TypeScript and AssemblyScript share.

/** The size of the shop kernel's tabu table. */
export const TABU_SLOTS = 1 << 12;
