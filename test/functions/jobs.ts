import { defineModel, forEach } from "baton-solver";
import { Cloud } from "./cloud.ts";

/** A model that costs next to nothing to build and search, and has no plan that is known to be optimal. */
export const errandsModel = (describe = undefined) =>
  defineModel({
    name: "errands",
    read: () => ({ owners: [{ id: "van", list: [] }], elements: ["mill", "farm"].map((id) => ({ id })) }),
    owners: "owners",
    elements: "elements",
    list: "list",
    constraints: ({ elements }) => [
      forEach(elements)
        .penalize("soft", () => 1)
        .named("errands"),
    ],
    describe,
  });

export const errands = (options = { steps: 2 }, rest = {}) => ({
  problem: {},
  options: { model: "errands", ...options },
  ...rest,
});
export const errandsMetadata = (options = { steps: 2 }) =>
  Object.fromEntries(Object.entries(errands(options).options).map(([name, value]) => [`baton-${name}`, `${value}`]));

export const cloudWith = (environment = {}) => new Cloud(1, { models: [errandsModel()], environment });

export async function submitted(cloud, request = errands()) {
  const { status, json } = await cloud.call("POST", "/jobs", request);
  if (status !== 202) throw new Error(json.detail);
  const record = () => cloud.s3.json(`jobs/${json.id}/job.json`).data;
  return { id: json.id, path: `/jobs/${json.id}`, record };
}

/** Holds back the first call that `isWanted` picks, and runs the rest of the account. Returns the way to let it go. */
export async function holdCall(cloud, isWanted) {
  await cloud.run(() => cloud.waiting.some(isWanted));
  const call = cloud.waiting.find(isWanted);
  const { invocation } = call;
  const without = (list, item) => list.filter((other) => other !== item);
  [cloud.waiting, cloud.running] = [without(cloud.waiting, call), without(cloud.running, invocation)];
  cloud.sqs.delete(invocation.message);
  return (fault = undefined) => {
    cloud.running.push(invocation);
    cloud.answer(call, fault);
  };
}
