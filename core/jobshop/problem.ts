/** A shop as every reader delivers it: ids resolved to indices, and precedence known to be acyclic. */
export interface ShopProblem {
  machines: Machine[];
  jobs: Job[];
  operations: Operation[];
  /** An earlier schedule: each machine's operations in order. It holds every operation and closes no cycle. */
  startingSequences?: number[][];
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
  /** The machines that can do it, each once. */
  choices: Choice[];
  /** The operations that start only once this one has ended. */
  successors: number[];
}

export interface Choice {
  machine: number;
  duration: number;
}

export function durationOn({ choices }: Operation, machine: number): number | undefined {
  return choices.find((choice) => choice.machine === machine)?.duration;
}
