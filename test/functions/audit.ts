/** The relay's guarantees, as checks on a simulated account that holds one job. They share no code with the relay. */

const isAtOrPast = (a, b) => a !== undefined && (a.run - b.run || a.segment - b.segment) >= 0;

/** Checks each write and send as it happens, and asks `chooseFault` about each call. Returns the rules that broke. */
export function audit(cloud, chooseFault = (_call) => undefined) {
  const broken = [];
  // It is replaced and never changed, so that a search through courses can go back to an earlier one.
  cloud.audited = { job: cloud.records[0], checkpoints: {}, committers: {} };

  cloud.onInvoke = (invocation) => {
    if (!["segment", "dead-letter"].includes(invocation.handler)) return;
    const position = JSON.parse(invocation.message.body);
    Object.assign(invocation, {
      position,
      wasCommitted: isAtOrPast(cloud.audited.checkpoints[position.chain], position),
    });
  };

  function checkJob(before, after) {
    if (before.deleted && !after.deleted) broken.push("a deleted job came back");
    if (after.deleted) return;
    if (before.best && !(after.best?.score.soft >= before.best.score.soft)) broken.push("the best plan got worse");
    const hasChanged = JSON.stringify({ ...before, announced: true }) !== JSON.stringify({ ...after, announced: true });
    if (before.endedAt && before.run === after.run && hasChanged) broken.push("an ended run changed");
    const { position, wasCommitted, handler } = cloud.current;
    if (position && position.run !== before.run && hasChanged) broken.push("a message changed another run");
    for (const [chain, { stopReason, segments, steps }] of after.chains.entries()) {
      const earlier = before.chains[chain];
      if (segments < earlier.segments || steps < earlier.steps) broken.push("a chain's counters fell");
      if (stopReason !== "error" || earlier.stopReason === "error") continue;
      if (handler !== "dead-letter") broken.push("a chain failed without a dead letter");
      if (wasCommitted) broken.push("a dead letter failed a chain that had got past it");
    }
  }

  cloud.s3.onWrite = (key, body) => {
    const [isStored, chain] = /\/(?:job|chain-(\d+))\.json$/.exec(key) ?? [];
    if (!isStored) return;
    const after = JSON.parse(body).data;
    const { job, checkpoints, committers } = cloud.audited;
    if (chain === undefined) {
      if (job) checkJob(job, after);
      cloud.audited = { job: after, checkpoints, committers };
      return;
    }
    if (!job.deleted && isAtOrPast(checkpoints[chain], after)) broken.push("a chain went back");
    const committed = { [`${after.run} ${chain} ${after.segment}`]: after.messageId };
    cloud.audited = {
      job,
      checkpoints: { ...checkpoints, [chain]: after },
      committers: { ...committers, ...committed },
    };
  };

  cloud.fault = (call) => {
    const { handler, message, input } = call;
    const { job, committers } = cloud.audited;
    if (input.QueueUrl === "segments" && input.MessageBody && handler === "segment" && !job.deleted) {
      const { run, chain, segment } = JSON.parse(input.MessageBody);
      if (committers[`${run} ${chain} ${segment - 1}`] !== message.id) broken.push("a chain doubled");
    }
    return chooseFault(call);
  };
  return broken;
}

/** The rules that are broken once the account has come to rest. */
export function auditAtRest(cloud) {
  const [job, ...others] = cloud.records;
  const { results } = cloud;
  const wordings = (run) => new Set(results.filter((each) => each.run === run).map((each) => JSON.stringify(each)));
  const runs = Array.from({ length: job.run ?? Math.max(1, ...results.map(({ run }) => run)) }, (_, at) => at + 1);
  const rules = {
    "there is one job": others.length === 0,
    "each run has one result": runs.every((run) => wordings(run).size === 1),
    "only injected faults were thrown": cloud.errors.every((error) => error.$metadata || /changed under/.test(error)),
    ...(job.deleted ? rulesOfDeleted(cloud, job) : rulesOfEnded(cloud, job)),
  };
  return Object.keys(rules).filter((rule) => !rules[rule]);
}

function rulesOfEnded({ s3, results }, job) {
  const tellsOfJob = (result) =>
    result?.id === job.id &&
    result.run === job.run &&
    result.status === job.status &&
    result.score?.soft === job.best?.score.soft;
  const holdsJob = (key) => s3.objects.has(key) && tellsOfJob(s3.json(key));
  const hasPlan = job.best && job.status !== "failed";
  return {
    "the job has ended, and is announced": job.endedAt && job.announced,
    "its result is what the job says": results.some(tellsOfJob),
    "its plan is stored": !hasPlan || holdsJob(`jobs/${job.id}/plans/${job.run}/result.json`),
    "its upload is answered": !job.origin.key || holdsJob(`outbox/${job.origin.key.slice(6)}/result.json`),
  };
}

function rulesOfDeleted({ s3 }, job) {
  // Index entries are empty; the other two hold an id and a sum of dollars.
  const left = s3.keys("").filter((key) => !/^jobs\/(index|inbox|spending)\//.test(key));
  return {
    [`only the tombstone is left, not ${left}`]: left.join() === `jobs/${job.id}/job.json`,
    "the tombstone names no file": !job.upload,
  };
}
