/** What a search decides, as plain data. An element that is in no list is unassigned. */
export interface Assignment {
  /** For each owner, its elements' indices in order. */
  lists: number[][];
  /** For each entity of each scalar variable in turn, the index of its value in its range. */
  values?: number[];
  /** Of a model that plans times: each element's start and then, if setups need resources, each setup's. -1 is none. */
  times?: number[];
}
