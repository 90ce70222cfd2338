/** The page's calls, which are those of the API. */
import type { Report } from "../../core/report/report.ts";
import type {
  Job,
  JobPage,
  Preview,
  PreviewRequest,
  ReplanRequest,
  Submission,
  Upload,
} from "../../functions/schemas.ts";

/** With the `status` 0, the server did not answer. */
export class CallError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export async function call(method: string, path: string, body?: BodyInit): Promise<Response> {
  const response = await fetch(path, { method, body, cache: "no-store" }).catch(() => {
    throw new CallError(0, "Baton does not answer. Is baton serve still running?");
  });
  if (response.ok) return response;
  const { detail = `The call failed with status ${response.status}` } = await response.json().catch(() => ({}));
  throw new CallError(response.status, detail);
}

const get = async <Reply>(path: string): Promise<Reply> => (await call("GET", path)).json();
const post = async <Reply>(path: string, body = {}): Promise<Reply> =>
  (await call("POST", path, JSON.stringify(body))).json();
const jobPath = (id: string): string => `/jobs/${encodeURIComponent(id)}`;

export const api = {
  preview: (request: PreviewRequest) => post<Preview>("/jobs/previews", request),
  submit: (request: Submission) => post<Job>("/jobs", request),
  list: (cursor?: string) => get<JobPage>(`/jobs${cursor ? `?cursor=${cursor}` : ""}`),
  status: (id: string) => get<Job>(jobPath(id)),
  cancel: (id: string) => post<Job>(`${jobPath(id)}/cancel`),
  resume: (id: string, time: number) => post<Job>(`${jobPath(id)}/resume`, { time }),
  replan: (id: string, request: ReplanRequest) => post<Job>(`${jobPath(id)}/replan`, request),
  delete: (id: string) => call("DELETE", jobPath(id)),
  plan: (id: string, format: string) => call("GET", `${jobPath(id)}/plan?format=${format}`),

  /** Returns the key by which a request names the file. */
  async upload(file: Blob): Promise<string> {
    const { key, url } = await post<Upload>("/jobs/uploads", { size: file.size });
    await call("PUT", url, file);
    return key;
  },

  /** The data that the job's report draws. Only that is taken from it: none of its markup reaches this page. */
  async report(id: string): Promise<Report> {
    const html = await (await api.plan(id, "html")).text();
    return JSON.parse(/<script type="application\/json" id="report">([^<]*)/.exec(html)?.[1] ?? "");
  },
};
