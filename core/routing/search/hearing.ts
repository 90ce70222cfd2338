import type { OwnRules } from "../../engine/search/own-rules.ts";
import type { ListVariable } from "../../engine/variables/list-variable.ts";
import type { Score } from "../../engine/variables/score.ts";
import { BY_ORDER } from "./kernel/contract.ts";
import type { LoneRoute } from "./lone-route.ts";
import { HEARING_EFFORT } from "./parameters.ts";
import type { RouteKernel } from "./route-kernel.ts";
import { tariffIn, VIEWS, type View } from "./views.ts";

/** A view is tried on the beginnings of so many routes that have a charge, up to so many stops. */
const TRIED = { routes: 4, stops: 64 };
const NOISE = 1e-9;
const NOTHING: Score = { hard: 0, soft: 0 };
const FULL_VIEW = VIEWS.length - 1;

/** Rules are listed by their indices. One that has never matched is in neither list. */
export interface SavedHearing {
  heard: number[];
  /** Their score is no sum over the routes. */
  spanning: number[];
  view: number;
  /** The next walk is to hear them. */
  isDue: boolean;
}

const OUTSET: SavedHearing = { heard: [], spanning: [], view: 0, isDue: false };

/**
 * Lets the kernel hear a user's rules within its steps, as a charge for each route. Rules are opaque, so it takes the
 * simplest view of them that the plans bear out, and revises that whenever a walk ends on another score than foreseen.
 */
export class Hearing {
  private state = OUTSET;
  private effort = 0;
  private lone: LoneRoute | undefined;
  private chargedBefore = NOTHING;

  constructor(
    private readonly rules: OwnRules,
    private readonly lists: ListVariable,
    private readonly kernel: RouteKernel,
    private readonly createLoneRoute: () => LoneRoute,
  ) {}

  beginWalk(): void {
    if (!this.state.isDue) return;
    this.kernel.calls.hearCharges(this.effort);
    this.chargedBefore = this.charged;
  }

  /** With the walk's end in the lists. If it has heard the rules, returns the change of their score that it counted on. */
  endWalk(): Score | undefined {
    const { calls } = this.kernel;
    const { heard, spanning, isDue } = this.state;
    const charged = isDue ? this.charged : undefined;
    const hasMetAny = isDue && calls.metCharges();
    calls.hearCharges(0);
    const matching = [...this.rules.constraints.keys()].filter((rule) => !isSame(this.scoreOf([rule]), NOTHING));
    const unknown = matching.filter((rule) => !heard.includes(rule) && !spanning.includes(rule));
    if (unknown.length > 0 || (charged && !this.explains(charged, heard))) this.revise([...heard, ...unknown]);
    this.state = { ...this.state, isDue: this.state.heard.some((rule) => hasMetAny || matching.includes(rule)) };
    return charged && { hard: this.chargedBefore.hard - charged.hard, soft: this.chargedBefore.soft - charged.soft };
  }

  save(): SavedHearing {
    return this.state;
  }

  restore(state = OUTSET): void {
    this.state = state;
    if (state.heard.length === 0) return;
    this.loneRoute.choose(state.heard);
    const tariff = tariffIn(VIEWS[state.view], this.loneRoute);
    this.kernel.setTariff(tariff);
    const hasFewKinds = new Set(tariff.kinds).size * HEARING_EFFORT.stopsPerKind <= tariff.kinds.length;
    this.effort = hasFewKinds ? HEARING_EFFORT.remembered : HEARING_EFFORT.asked;
  }

  private get loneRoute(): LoneRoute {
    this.lone ??= this.createLoneRoute();
    return this.lone;
  }

  private get charged(): Score {
    return { hard: this.kernel.calls.totalCharge(true), soft: this.kernel.calls.totalCharge(false) };
  }

  private scoreOf(rules: readonly number[]): Score {
    const score = { ...NOTHING };
    this.rules.share();
    for (const rule of rules) this.rules.constraints[rule].addScore(score);
    return score;
  }

  /** Whether this charge for all routes accounts for the score of the rules, which must be those that are chosen. */
  private explains({ hard, soft }: Score, rules: readonly number[]): boolean {
    const { base } = this.loneRoute;
    return isSame({ hard: base.hard - hard, soft: base.soft - soft }, this.scoreOf(rules));
  }

  private revise(rules: number[]): void {
    const heard = rules.filter((rule) => this.fits([rule], VIEWS[FULL_VIEW]));
    const spanning = [...this.state.spanning, ...rules.filter((rule) => !heard.includes(rule))];
    let { view } = this.state;
    while (heard.length > 0 && view < FULL_VIEW && !this.fits(heard, VIEWS[view])) view++;
    this.restore({ ...this.state, heard, spanning, view });
  }

  /**
   * A wrong view that is too strict would never be found out, as the kernel avoids what it forbids. So it must also agree
   * on where along a route the charge begins.
   */
  private fits(rules: readonly number[], view: View): boolean {
    const { lists, loneRoute } = this;
    loneRoute.choose(rules);
    const { chargeFor } = tariffIn(view, loneRoute);
    const total = { ...NOTHING };
    for (let owner = 0, tried = 0; owner < lists.ownerCount; owner++) {
      const route = lists.items[owner].subarray(0, lists.lengths[owner]);
      const charge = chargeFor(owner, route);
      total.hard += charge.hard;
      total.soft += charge.soft;
      if (view.basis === BY_ORDER || isSame(charge, NOTHING) || tried++ >= TRIED.routes) continue;
      for (let length = Math.min(route.length, TRIED.stops); length > 0; length--) {
        const head = route.subarray(0, length);
        if (!isSame(chargeFor(owner, head), loneRoute.chargeFor(owner, head))) return false;
      }
    }
    return this.explains(total, rules);
  }
}

function isSame(a: Score, b: Score): boolean {
  const isNear = (x: number, y: number): boolean => Math.abs(x - y) <= NOISE * (1000 + Math.abs(x));
  return isNear(a.hard, b.hard) && isNear(a.soft, b.soft);
}
