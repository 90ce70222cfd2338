/** What a search decides, as plain data. An element that is in no list is unassigned. */
export interface Assignment {
  /** For each owner, its elements' indices in order. */
  lists: number[][];
  /** In a model with a scalar variable: for each of its entities, the index of its value in its range. */
  values?: number[];
}
