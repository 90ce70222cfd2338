// Both the kernels and their callers compile this file, so it keeps to what TypeScript and AssemblyScript share.

/** The size of the shop kernel's tabu table. */
export const TABU_SLOTS = 1 << 12;

/** Fractional durations add up inexactly. Times this close meet a pin, a due date or the end of a shift. */
export const TIME_TOLERANCE = 1e-7;

/** Shorter work needs no resource, as the tolerances at its two ends would meet. */
export const INSTANT = 4e-7;
