/** A shop as every reader delivers it: ids resolved to indices, and precedence known to be acyclic. */
export interface ShopProblem {
  machines: Machine[];
  jobs: Job[];
  operations: Operation[];
}

export interface Machine {
  id: string;
}

export interface Job {
  id: string;
}

export interface Operation {
  /** Unique within its job. */
  id: string;
  job: number;
  machine: number;
  duration: number;
  /** The operations that start only once this one has ended. */
  successors: number[];
}
