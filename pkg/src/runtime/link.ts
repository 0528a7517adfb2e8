import { KstepError } from "../error.js";
import { nextTask } from "../worker/next-task.js";
import type { Answers, Failure, Question, Reply, Request } from "../worker/protocol.js";
import { Server } from "../worker/server.js";

/** A call's line to one server, for as long as the call holds it. */
export interface Link {
  /** The end of the worker arrives here too, as `"failed"`. */
  onReply: (reply: Reply) => void;
  post(request: Request): void;
  keepAlive(alive: boolean): void;
  /** Ends the work in hand. No reply follows. */
  release(): void;
}

export const ignore = (): undefined => undefined;

/** A server on the calling thread. Its messages are as asynchronous as a worker's. */
export function localLink(): Link {
  const server = new Server((reply) => {
    queueMicrotask(() => {
      link.onReply(reply);
    });
  });
  let released = false;
  const link: Link = {
    onReply: ignore,
    post(request) {
      nextTask(() => {
        if (!released) server.receive(request);
      });
    },
    keepAlive: ignore,
    release() {
      released = true;
      link.onReply = ignore;
      server.receive({ type: "close" });
    },
  };
  return link;
}

export function ask<Q extends Question>(link: Link, question: Q): Promise<Answers[Q["type"]]> {
  return new Promise((resolve, reject) => {
    link.onReply = (reply) => {
      if (reply.type === "answer") resolve(reply.value as Answers[Q["type"]]);
      else if (reply.type === "failed") reject(errorOf(reply.failure));
    };
    link.post(question);
  });
}

export function errorOf(failure: Failure): KstepError {
  switch (failure.kind) {
    case "error":
      return new KstepError(failure.code, failure.message, failure);
    case "memory":
      return new KstepError("too-large", "The model does not fit in the memory allowed.");
    case "crash":
      return new KstepError("internal", `A worker failed: ${failure.message}`);
  }
}
