export const roundings = ["nearest", "truncate1", "none"] as const;

/** How a distance computed from coordinates is rounded: to a whole number, down to one decimal, or not at all. */
export type Rounding = (typeof roundings)[number];
