import { button, element, note } from "../../core/report/page/dom.ts";
import type { JobSummary } from "../../functions/schemas.ts";
import { hasEnded } from "../../functions/status.ts";
import { api } from "./api.ts";
import { Failure, refill } from "./controls.ts";

const POLL_MS = 5000;
const STATUS_NAMES = {
  queued: "waiting",
  running: "solving",
  cancelling: "stopping",
  finished: "done",
  cancelled: "stopped",
  failed: "failed",
};

export function whenOf({ createdAt }: JobSummary): string {
  return new Date(createdAt).toLocaleString(undefined, {
    day: "numeric",
    month: "short",
    hour: "numeric",
    minute: "2-digit",
  });
}

/** Earlier jobs, newest first. */
export class JobList {
  private readonly failure = new Failure();
  private readonly holder = element("div");
  readonly element = element(
    "nav",
    { ariaLabel: "Jobs" },
    element("h2", {}, "Jobs"),
    this.failure.element,
    this.holder,
  );
  private readonly jobs = new Map<string, JobSummary>();
  private cursor?: string;
  private current?: string;

  constructor() {
    this.failure.guard(() => this.load())();
    // Only while one is under way, as each call to a stack is paid for.
    setInterval(() => {
      const others = [...this.jobs.values()].filter((job) => !hasEnded(job) && job.id !== this.current);
      if (document.hidden) return;
      for (const { id } of others) {
        api.status(id).then(
          (job) => this.jobs.has(id) && this.update(job),
          ({ status }) => status === 404 && this.remove(id),
        );
      }
    }, POLL_MS);
  }

  update(job: JobSummary): void {
    const isNews = this.jobs.get(job.id)?.status !== job.status;
    this.jobs.set(job.id, job);
    if (isNews) this.draw();
  }

  remove(id: string): void {
    this.jobs.delete(id);
    this.draw();
  }

  mark(id: string | undefined): void {
    this.current = id;
    this.draw();
  }

  private async load(): Promise<void> {
    const { jobs, cursor } = await api.list(this.cursor);
    for (const job of jobs) this.jobs.set(job.id, job);
    this.cursor = cursor;
    this.draw();
  }

  private draw(): void {
    const jobs = [...this.jobs.values()].sort((a, b) => b.createdAt.localeCompare(a.createdAt));
    const entries = jobs.map((job) => {
      const about = `${whenOf(job)} · ${STATUS_NAMES[job.status]}`;
      const link = {
        id: `job-${job.id}`,
        href: `#jobs/${job.id}`,
        ariaCurrent: job.id === this.current ? "page" : null,
      };
      return element(
        "li",
        {},
        element("a", link, element("strong", {}, job.name), job.replanOf && " re-plan", note(about)),
      );
    });
    const more =
      this.cursor !== undefined &&
      button(
        "Show older",
        this.failure.guard(() => this.load()),
      );
    refill(this.holder, entries.length > 0 ? element("ul", {}, ...entries) : note("None yet."), more);
  }
}
