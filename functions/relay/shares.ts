import { keys } from "./keys.ts";
import type { Relay } from "./relay.ts";
import { readStored, unlessDamaged, writeStored } from "./stored.ts";

export async function publishShare({ store }: Relay, job: string, chain: number, share: unknown): Promise<void> {
  if (share !== undefined && share !== null) await writeStored(store, keys.share(job, chain), share);
}

/** The latest that the other chains have published. A chain does without those that are missing or damaged. */
export async function readShares(
  { store }: Relay,
  job: string,
  { index, count }: { index: number; count: number },
): Promise<unknown[]> {
  const others = Array.from({ length: count }, (_, chain) => chain).filter((chain) => chain !== index);
  const read = (chain: number) => unlessDamaged(readStored(store, keys.share(job, chain)));
  return (await Promise.all(others.map(read))).flatMap((share) => (share ? [share.data] : []));
}
