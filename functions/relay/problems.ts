import type { Model } from "../../core/engine/model/model.ts";
import type { Problem, UserModel } from "../../core/library/problem.ts";
import type { NamedFile } from "../../core/library/read-plan.ts";
import { readProblem } from "../../core/library/read-problem.ts";
import { sha256 } from "../digest.ts";
import type { ObjectStore } from "../ports.ts";
import { type InputFile, type JobInput, type JobRecord, specOf } from "./job.ts";
import { keys } from "./keys.ts";
import { DamagedError } from "./stored.ts";

class OpenProblem {
  private idleModel?: Model;
  private explainingModel?: Model;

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

  private takeModel(): Model {
    const model = this.idleModel ?? this.problem.createModel();
    this.idleModel = undefined;
    return model;
  }
}

/** Reads problems and keeps the last, so that a warm process pays for set-up once. One may fill most of the memory. */
export class Problems {
  private last?: { identity: string; open: OpenProblem };

  constructor(
    private readonly store: ObjectStore,
    private readonly models: readonly UserModel[],
  ) {}

  read(input: JobInput, { name, bytes }: NamedFile, from?: NamedFile): OpenProblem {
    this.last = undefined;
    const { rounding, model, reading } = input;
    const open = new OpenProblem(readProblem(bytes, { ...reading, name, rounding, from, model, models: this.models }));
    this.last = { identity: JSON.stringify(input), open };
    return open;
  }

  async of(job: JobRecord): Promise<OpenProblem> {
    const { input } = specOf(job);
    if (this.last?.identity === JSON.stringify(input)) return this.last.open;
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
