const endedStatuses = ["finished", "cancelled", "failed"] as const;
export const statuses = ["queued", "running", "cancelling", ...endedStatuses] as const;

export type Status = (typeof statuses)[number];
export type EndedStatus = (typeof endedStatuses)[number];

export function hasEnded<Job extends { status: Status }>(job: Job): job is Job & { status: EndedStatus } {
  return endedStatuses.some((status) => status === job.status);
}
