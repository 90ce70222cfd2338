/** List prices in us-east-1, for arm64. */
const DOLLARS = { gigabyteSecond: 0.0000133334, invocation: 0.2e-6, write: 5e-6, read: 0.4e-6, queueRequest: 0.4e-6 };

export interface Usage {
  chains: number;
  memoryMb: number;
  /** Both are summed over the chains. */
  seconds: number;
  segments: number;
}

/** Solve time and the requests of each hand-over. */
export function estimateDollars({ chains, memoryMb, seconds, segments }: Usage): number {
  const meeting = chains > 1 ? DOLLARS.write + (chains - 1) * DOLLARS.read : 0;
  const handOver = DOLLARS.invocation + 2 * DOLLARS.write + 3 * DOLLARS.read + 4 * DOLLARS.queueRequest + meeting;
  return seconds * (memoryMb / 1024) * DOLLARS.gigabyteSecond + segments * handOver;
}
