import { box, button, element, figure, note } from "../../core/report/page/dom.ts";
import type { Backdrop } from "../../core/report/page/map.ts";
import { forget } from "../../core/report/page/memory.ts";
import { chartsAndTablesOf, summaryOf } from "../../core/report/page/view.ts";
import { NOT_FINAL, type Report } from "../../core/report/report.ts";
import type { Job } from "../../functions/schemas.ts";
import { hasEnded } from "../../functions/status.ts";
import { api, CallError } from "./api.ts";
import { comparisonOf } from "./comparison.ts";
import { Failure, refill, timeChoice, withoutFlags } from "./controls.ts";
import { type JobList, whenOf } from "./job-list.ts";
import { Pins } from "./pins.ts";

const POLL_MS = 700;
/** Late gains are small, so a plan is drawn anew only once the time spent has grown by this factor. */
const REDRAW_GROWTH = 1.1;
const FORMATS = { xlsx: "Workbook", csv: "CSV", html: "Report", json: "JSON" };

/** One job: follows it while it solves, and draws each better plan with the report's own charts. */
export class JobView {
  private readonly title = element("h1", { tabIndex: -1 }, "Job");
  private readonly subtitle = element("p", { className: "note" });
  private readonly status = element("strong", { role: "status" }, "Loading…");
  private readonly progress = element("progress", { ariaLabel: "Time spent", hidden: true });
  private readonly time = timeChoice("More time");
  private readonly actions = box("tools");
  private readonly downloads = element("div", { className: "tools", role: "group", ariaLabel: "Download" });
  private readonly failure = new Failure();
  /** Apart from `failure`, as the next answer clears it. */
  private readonly outage = new Failure();
  private readonly summary = box("stack holder");
  private readonly charts = box("stack holder");
  private readonly pins: Pins;
  readonly element: HTMLElement;

  /** Tells the plan on show from the next. */
  private drawn = "";
  private drawnAfter = 0;
  private earlier?: Promise<Report | undefined>;
  /** Counts the loops of `follow`. Only the latest goes on. */
  private turn = 0;

  constructor(
    private readonly id: string,
    private readonly list: JobList,
    private readonly backdrop?: Backdrop,
  ) {
    forget();
    this.pins = new Pins(id);
    const remove = button(
      "Delete",
      this.failure.guard(() => this.delete()),
    );
    this.element = box(
      "stack",
      element("header", { className: "spread" }, box("titles", this.title, this.subtitle), remove),
      box("card spread", box("tools", this.status, this.progress, this.actions), this.downloads),
      this.failure.element,
      this.outage.element,
      this.summary,
      this.pins.element,
      this.charts,
    );
    this.follow();
  }

  close(): void {
    this.turn = Number.NaN;
  }

  private async follow(): Promise<void> {
    const turn = ++this.turn;
    const isCurrent = (): boolean => turn === this.turn;
    while (isCurrent()) {
      const began = performance.now();
      try {
        if (await this.refresh(isCurrent)) return;
      } catch (error) {
        if (!isCurrent()) return;
        this.outage.show(error);
        const isPassing =
          error instanceof CallError && (error.status === 0 || error.status === 429 || error.status >= 500);
        if (!isPassing) return void (this.drawn || this.status.replaceChildren("No plan"));
      }
      // A large plan takes long to word and to draw, and that time is taken from the search.
      await new Promise((done) => setTimeout(done, Math.max(POLL_MS, 3 * (performance.now() - began))));
    }
  }

  /** Tells whether there is nothing more to wait for. */
  private async refresh(isCurrent: () => boolean): Promise<boolean> {
    const job = await api.status(this.id);
    if (!isCurrent()) return true;
    this.outage.show();
    this.showStatus(job);
    const version = JSON.stringify([job.score, hasEnded(job) && job.run]);
    if (!job.score || version === this.drawn) return hasEnded(job);
    const canWait = document.hidden || this.isInUse() || job.seconds < REDRAW_GROWTH * this.drawnAfter;
    if (this.drawn && !hasEnded(job) && canWait) return false;
    const [report, earlier] = await Promise.all([api.report(this.id), this.earlierReport(job)]);
    if (!isCurrent()) return true;
    [this.drawn, this.drawnAfter] = [version, job.seconds];
    this.showPlan(job, report, earlier);
    return hasEnded(job);
  }

  /** A new drawing would end a drag, or close a list of suggestions. */
  private isInUse(): boolean {
    return this.charts.querySelector(":active, input:focus") !== null && this.charts.matches(":hover");
  }

  /** Nothing, if the earlier job has since been deleted or has found another plan. */
  private earlierReport({ replanOf }: Job): Promise<Report | undefined> | undefined {
    if (!replanOf) return undefined;
    this.earlier ??= api.report(replanOf.id).then(
      (report) => (Math.abs((report.cost ?? Number.NaN) - replanOf.cost) <= 1e-9 * replanOf.cost ? report : undefined),
      () => undefined,
    );
    return this.earlier;
  }

  private showStatus(job: Job): void {
    this.list.update(job);
    this.title.textContent = job.name;
    document.title = `${job.name} · Baton`;
    const spent = job.seconds > 0 && `searched for ${figure(Math.round(job.seconds * 10) / 10)} s`;
    this.subtitle.textContent = [whenOf(job), job.replanOf && "re-plan", spent].filter(Boolean).join(" · ");
    if (this.status.textContent !== statusOf(job)) this.status.textContent = statusOf(job);
    this.progress.hidden = hasEnded(job);
    this.progress.value = (job.roadsProgress ?? 1) < 1 ? (job.roadsProgress ?? 0) : (job.progress ?? 0);
    if (job.error && !job.score) this.outage.show(job.error);

    const state = hasEnded(job) ? (job.stopReason === "optimal" || !job.model ? "final" : "ended") : "running";
    if (this.actions.dataset.state === state) return;
    this.actions.dataset.state = state;
    const hadKeyboard = this.actions.contains(document.activeElement);
    const act = (text: string, action: () => Promise<Job>): HTMLElement =>
      button(
        text,
        this.failure.guard(async () => {
          await action();
          this.follow();
        }),
      );
    const controls = {
      running: [act("Stop", () => api.cancel(this.id))],
      ended: [act("Give it more time", () => api.resume(this.id, Number(this.time.value))), this.time],
      final: [],
    }[state];
    this.actions.replaceChildren(...controls);
    if (hadKeyboard) (controls[0] ?? this.title).focus({ preventScroll: true });
  }

  private showPlan(job: Job, report: Report, earlier?: Report): void {
    const { backdrop, pins } = this;
    // The line of the status says so, and less loudly.
    const alerts = report.alerts.filter((alert) => alert !== NOT_FINAL);
    refill(
      this.summary,
      comparisonOf(job, report),
      ...summaryOf({ ...report, alerts }, { earlierTotals: earlier?.totals }),
    );
    pins.show(job, report.work);
    for (const row of report.tables.find(({ title }) => title === "Warnings")?.rows ?? []) {
      row.cells = row.cells.map((cell) => withoutFlags(String(cell)));
    }
    const onChoose = pins.choose.bind(pins);
    refill(
      this.charts,
      ...chartsAndTablesOf(report, { backdrop, onChoose, actionFor: (item) => pins.buttonFor(item) }),
    );
    // A model of the user's own has no table to write.
    const formats = Object.entries(FORMATS).filter(([format]) => report.work || format === "html" || format === "json");
    const buttons = formats.map(([format, name]) =>
      button(
        name,
        this.failure.guard(() => this.download(job, format)),
      ),
    );
    refill(this.downloads, note("Download"), ...buttons);
  }

  private async download({ name }: Job, format: string): Promise<void> {
    const bytes = await (await api.plan(this.id, format)).arrayBuffer();
    // With no type of its own, a report cannot be opened in this page's origin.
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    element("a", { href, download: `${name.replace(/.*\//, "").replace(/\.\w+$/, "")}-plan.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  private async delete(): Promise<void> {
    if (!confirm(`Delete ${this.title.textContent} and its plan? This cannot be undone.`)) return;
    await api.delete(this.id);
    this.close();
    this.list.remove(this.id);
    location.hash = "";
  }
}

function statusOf({ status, stopReason, score, roadsProgress = 1 }: Job): string {
  if (status === "queued") return "Waiting to start";
  if (status === "cancelling") return "Stopping";
  if (status === "running")
    return roadsProgress < 1 ? "Fetching roads" : score ? "Improving the plan" : "Building a first plan";
  if (status === "failed") return "Failed";
  if (status === "cancelled") return score ? "Stopped" : "Stopped before there was a plan";
  if (stopReason === "optimal") return "Done: no plan is better";
  return stopReason === "costLimit" ? "Stopped at the stack's limit on cost" : "Done";
}
