import type { Model } from "../../core/engine/model/model.ts";
import type { Assignment } from "../../core/engine/variables/assignment.ts";
import type { Problem, UserModel } from "../../core/library/problem.ts";
import type { NamedFile } from "../../core/library/read-plan.ts";
import { readProblem } from "../../core/library/read-problem.ts";
import { roadsOf, routeLinesOf } from "../../core/library/roads.ts";
import type { RouteLines } from "../../core/routing/plan/route-lines.ts";
import type { RoadServers } from "../../core/routing/problem/roads.ts";
import { sha256 } from "../digest.ts";
import type { ObjectStore } from "../ports.ts";
import type { InputFile, JobInput, JobRecord } from "./job.ts";
import { keys } from "./keys.ts";
import { DamagedError } from "./stored.ts";
import { storedInputOf } from "./stored-input.ts";
import { readStrip } from "./strips.ts";

/** For all routes of a plan. The API must answer within 29 s. */
const DRAWING_SECONDS = 20;

class OpenProblem {
  private idleModel?: Model;
  private explainingModel?: Model;
  private drawn?: { assignment: Assignment; lines: Promise<RouteLines> };

  constructor(readonly problem: Problem) {}

  /** A model serves one solver at a time. One whose user threw may be in any state, and is not kept. */
  async withModel<Result>(use: (model: Model) => Promise<Result>): Promise<Result> {
    this.explainingModel = undefined;
    const model = this.takeModel();
    const result = await use(model);
    this.idleModel = model;
    return result;
  }

  /** For explaining a plan's score: another would take seconds to build. It then searches no more, as it is slower. */
  spareModel(): Model {
    this.explainingModel ??= this.takeModel();
    return this.explainingModel;
  }

  /** One plan is often written in several formats, and its routes are fetched once for all. */
  routeLines(assignment: Assignment, servers: RoadServers): Promise<RouteLines> {
    if (this.drawn?.assignment !== assignment) {
      const lines = routeLinesOf(this.problem, assignment, servers, AbortSignal.timeout(DRAWING_SECONDS * 1000));
      this.drawn = { assignment, lines };
    }
    return this.drawn.lines;
  }

  private takeModel(): Model {
    const model = this.idleModel ?? this.problem.createModel();
    this.idleModel = undefined;
    return model;
  }
}

/** Reads problems and keeps the last, so that a warm process pays for set-up once. One may fill most of the memory. */
export class Problems {
  /** `roadsFrom` is the job whose strips it holds. Another may have met another map. */
  private last?: { identity: string; open: OpenProblem; roadsFrom?: string };

  constructor(
    private readonly store: ObjectStore,
    private readonly models: readonly UserModel[],
  ) {}

  read(input: JobInput, { name, bytes }: NamedFile, from?: NamedFile): OpenProblem {
    this.last = undefined;
    const { rounding, model, reading, readerVersion, edits, servers } = input;
    const { models } = this;
    const open = new OpenProblem(
      readProblem(bytes, { ...reading, readerVersion, name, rounding, from, edits, model, models, servers }),
    );
    this.last = { identity: JSON.stringify(input), open };
    return open;
  }

  async of(job: JobRecord): Promise<OpenProblem> {
    const open = await this.unloaded(job);
    await roadsOf(open.problem)?.load((strip) => readStrip(this.store, job.id, strip));
    return open;
  }

  /** Its roads may still be empty. */
  async unloaded(job: JobRecord): Promise<OpenProblem> {
    const open = this.kept(job) ?? (await this.readAgain(job));
    if (this.last?.open === open && roadsOf(open.problem)) this.last.roadsFrom = job.id;
    return open;
  }

  private kept(job: JobRecord): OpenProblem | undefined {
    const { identity, open, roadsFrom = job.id } = this.last ?? {};
    return identity === JSON.stringify(storedInputOf(job)) && roadsFrom === job.id ? open : undefined;
  }

  private async readAgain(job: JobRecord): Promise<OpenProblem> {
    const input = storedInputOf(job);
    this.last = undefined;
    const problem = await this.load(job.id, input.problem);
    return this.read(input, problem, input.from && (await this.load(job.id, input.from)));
  }

  private async load(job: string, file: InputFile): Promise<NamedFile> {
    const key = keys.input(job, file.sha256);
    const object = await this.store.get(key);
    if (!object) throw new DamagedError(key, "has been deleted");
    if (sha256(object.body) !== file.sha256) throw new DamagedError(key, "is damaged: its checksum does not match");
    return { name: file.name, bytes: object.body };
  }
}
