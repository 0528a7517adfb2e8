/** Runs one check on its workers: passes their messages round, and ends it at its limits. */
import type { CoreEvent, CoreMessage, CoreOptions } from "../bindings.js";
import { KstepError } from "../error.js";
import { messageOf } from "../message.js";
import type { Progress, PropertyResult, Solver, Stats, Warning } from "../result.js";
import { errorOf, ignore, type Link } from "../runtime/link.js";
import { indexOf, labelOf } from "../selection.js";
import type { DesignGoals } from "../shared/goals.js";
import { without } from "../shared/lazy.js";
import type { Part } from "../shared/proofs.js";
import type { Failure, Reply, Report, Request } from "../worker/protocol.js";
import type { Clock } from "./clock.js";
import type { CutShort, Ledger, Outcome as Change } from "./ledger.js";
import { type Plan, shareOf } from "./plan.js";
import { type Standing, sum, totalStats } from "./stats.js";

/** Workers stop themselves at the deadline. One that is this late is in a long step. */
const OVERRUN_MS = 50;
/** Timers overflow at 2^31 ms. */
const LONGEST_TIMER_MS = 2 ** 30;

export interface Job {
  options: CoreOptions;
  plan: Plan;
  ledger: Ledger;
  clock: Clock;
  goals: DesignGoals | undefined;
  /** Gives one more server that has read the model. */
  recruit(): Promise<Link>;
  explainClaims(unproved: number[]): Warning[];
  onProgress: ((progress: Progress) => void) | undefined;
  onEvent: ((event: CoreEvent) => void) | undefined;
  /** The run and its clock stand still until `resume` is called. */
  onPause: ((resume: () => void) => void) | undefined;
}

export interface Outcome {
  properties: PropertyResult[];
  stats: Stats;
}

interface Member extends Standing {
  /** Set while it is at work. */
  link?: Link | undefined;
  done?: boolean;
  /** Its proofs so far, by their numbers. */
  parts: Part[];
}

export class Team {
  private readonly members: Member[] = [];
  /** The lemmas that the workers yet to start have missed. */
  private backlog: Request[] = [];
  private cutShortBy: CutShort | undefined;
  private death: Error | undefined;
  private claimsAnswered = false;
  private stopped = false;
  private joinTimer: ReturnType<typeof setTimeout> | undefined;
  private watchdog: ReturnType<typeof setTimeout> | undefined;
  private resolve: (outcome: Outcome) => void = ignore;
  private reject: (error: unknown) => void = ignore;

  constructor(private readonly job: Job) {}

  run(first: Link): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
      if (this.job.ledger.open.size === 0) {
        this.finish();
        return;
      }
      const member = { memoryBytes: 0, parts: [] };
      this.members.push(member);
      this.start(member, first);
      this.watch();
      const { workers, joinDelayMs } = this.job.plan;
      if (joinDelayMs === 0) this.recruit();
      else if (workers > 1) this.joinTimer = setTimeout(this.recruit, joinDelayMs);
    });
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.joinTimer);
    clearTimeout(this.watchdog);
    for (const { link } of this.members) link?.release();
  }

  /** Ends the check with what has been found. The workers get a moment to hand in their lemmas. */
  readonly cutShort = (): void => {
    if (this.stopped) return;
    this.cutShortBy = "stopped";
    this.job.clock.expire();
    clearTimeout(this.joinTimer);
    clearTimeout(this.watchdog);
    for (const { link } of this.members) link?.post({ type: "resume", timeLeftMs: 0 });
    this.watch();
  };

  private readonly recruit = (): void => {
    while (this.members.length < this.job.plan.workers) {
      const member = { memoryBytes: 0, parts: [] };
      this.members.push(member);
      this.job.recruit().then(
        (link) => {
          this.guarded(() => {
            this.start(member, link);
          });
        },
        (error: unknown) => {
          this.guarded(() => {
            this.lose(member, error as Error);
          });
        },
      );
    }
  };

  private start(member: Member, link: Link): void {
    const { plan, ledger, clock } = this.job;
    const worker = this.members.indexOf(member);
    const options = { ...this.job.options, worker, workers: plan.workers };
    if (options.maxQueries !== undefined) {
      options.maxQueries = shareOf(options.maxQueries, worker, plan.workers);
    }
    member.link = link;
    link.onReply = (reply) => {
      this.guarded(() => {
        this.receive(member, reply);
      });
    };
    link.post({ type: "run", options, timeLeftMs: clock.leftMs });
    for (const holds of [true, false]) {
      link.post({ type: "settle", properties: ledger.settled(holds), holds });
    }
    for (const request of this.backlog) link.post(request);
    if (!this.expectsMore) this.backlog = [];
  }

  private get expectsMore(): boolean {
    const started = this.members.filter(({ link, done }) => link ?? done);
    return started.length < this.job.plan.workers;
  }

  /** Whatever goes wrong in an event handler, the user's callback included, rejects the call. */
  private guarded(handle: () => void): void {
    if (this.stopped) return;
    try {
      handle();
    } catch (error) {
      this.stop();
      this.reject(error);
    }
  }

  private receive(member: Member, reply: Reply): void {
    if (reply.type === "report") this.readReport(member, reply);
    else if (reply.type === "failed") this.readFailure(member, reply.failure);
  }

  private readFailure(member: Member, failure: Failure): void {
    if (failure.kind === "error") throw errorOf(failure);
    if (failure.kind === "memory") this.retire(member, "memory");
    else this.lose(member, errorOf(failure));
  }

  private readReport(member: Member, { state, messages, progress, memoryBytes }: Report): void {
    member.memoryBytes = memoryBytes;
    if (progress) member.progress = progress;
    for (const message of messages) this.readMessage(member, message);
    const isSettled = this.job.ledger.open.size === 0;
    if (isSettled) this.job.goals?.onSettled();
    if (isSettled && !this.awaitsVacuity) this.finish();
    else if (state === "finished") this.retire(member);
    else if (state === "timeout" || state === "memory") this.retire(member, state);
    else if (state === "paused") this.pause(member);
    else if (state === "checking" || member === this.spokesman) this.tell(member);
  }

  /** The first worker goes on after the last verdict, to find out whether a proof is vacuous. */
  private get awaitsVacuity(): boolean {
    const { goals, options } = this.job;
    const isAsked = goals !== undefined || options.properties.some((each) => each.startsWith("j"));
    return isAsked && !this.members[0]?.done;
  }

  private readMessage(member: Member, message: CoreMessage): void {
    const { ledger } = this.job;
    switch (message.type) {
      case "proof":
        this.announce(member, ledger.recordProof(message, member.parts), true);
        break;
      case "trace":
        this.announce(member, ledger.recordTrace(message), false);
        break;
      case "live":
      case "lasso":
        this.announce(member, ledger.recordJustice(message), message.type === "live");
        break;
      case "lemmas":
        this.broadcast(member, message);
        if (this.expectsMore) this.backlog.push(message);
        break;
      case "warning":
        ledger.warn(without(message, ["type"]));
        break;
      case "enabled":
        this.job.goals?.onEnabled(message.properties, message.isEver);
        break;
      case "runs":
        this.job.goals?.onRuns(message.end);
        break;
      case "claims":
        if (this.claimsAnswered) break;
        this.claimsAnswered = true;
        for (const warning of this.job.explainClaims(message.unproved)) ledger.warn(warning);
        break;
      case "event":
        this.job.onEvent?.({ ...message.event, property: message.property });
        break;
      case "induction-path":
        ledger.recordPath(message);
        break;
      default:
        ledger.record(message);
    }
  }

  private announce(from: Member, { decided, closed }: Change, holds: boolean): void {
    if (closed.length > 0) this.broadcast(from, { type: "settle", properties: closed, holds });
    for (const result of decided) this.tell(from, result);
  }

  private broadcast(from: Member, request: Request): void {
    for (const member of this.members) if (member !== from) member.link?.post(request);
  }

  /** The worker whose progress is shown: always the same one, so that the picture holds still. */
  private get spokesman(): Member | undefined {
    const working = this.members.filter(({ link }) => link);
    return working.find(({ progress }) => progress?.lemmas.length) ?? working[0];
  }

  private tell(member: Member, decided?: PropertyResult): void {
    const { onProgress, clock } = this.job;
    // The callback may have aborted the call at the message before.
    if (!onProgress || this.stopped) return;
    const { phase = "searching", property = "b0", depth = 0, lemmas = [] } = member.progress ?? {};
    const engine = decided && "engine" in decided ? decided.engine : member.progress?.engine;
    const label = decided ? labelOf(decided) : property;
    onProgress({
      phase,
      property: indexOf(label),
      ...(label.startsWith("j") && { kind: "justice" }),
      ...(engine && { engine: engine as Solver }),
      depth,
      lemmas,
      queries: sum(this.members, ({ progress }) => progress?.queries ?? 0),
      elapsedMs: clock.elapsedMs,
      ...(decided && { decided }),
    });
  }

  private pause(member: Member): void {
    const { clock, onPause } = this.job;
    this.tell(member);
    clock.pause();
    clearTimeout(this.watchdog);
    // A reader that never comes back must not keep Node running.
    member.link?.keepAlive(false);
    onPause?.(() => {
      if (this.stopped) return;
      clock.resume();
      this.watch();
      member.link?.keepAlive(true);
      member.link?.post({ type: "resume", timeLeftMs: clock.leftMs });
    });
  }

  private watch(): void {
    const { leftMs } = this.job.clock;
    if (leftMs === Infinity) return;
    const expire = (): void => {
      this.blame("timeout");
      this.finish();
    };
    this.watchdog = setTimeout(
      () => {
        // If this thread was busy, reports that came in time are still waiting behind the timer.
        if (this.job.clock.leftMs > 0) this.watch();
        else this.watchdog = setTimeout(expire, 1);
      },
      Math.min(leftMs + OVERRUN_MS, LONGEST_TIMER_MS),
    );
  }

  private lose(member: Member, error: Error): void {
    if (error instanceof KstepError && error.code === "too-large") {
      this.retire(member, "memory");
      return;
    }
    this.death ??= error;
    this.job.ledger.warn({ code: "worker-failed", message: messageOf(error) });
    this.retire(member);
  }

  private retire(member: Member, cause?: "timeout" | "memory"): void {
    member.link?.release();
    member.link = undefined;
    member.done = true;
    if (cause) this.blame(cause);
    if (this.job.ledger.open.size === 0 && !this.awaitsVacuity) {
      this.finish();
      return;
    }
    if (cause !== "timeout" && !this.job.ledger.atMaxDepth) this.recruit();
    if (this.members.every(({ done }) => done)) this.finish();
  }

  private blame(cause: CutShort): void {
    if (this.cutShortBy === undefined || this.cutShortBy === "memory") this.cutShortBy = cause;
  }

  private finish(): void {
    this.stop();
    const properties = this.job.ledger.results(this.cutShortBy);
    if (!properties) {
      this.reject(this.death ?? new KstepError("internal", "The search ended without a verdict."));
      return;
    }
    this.resolve({ properties, stats: totalStats(this.members, this.job.clock.elapsedMs) });
  }
}
