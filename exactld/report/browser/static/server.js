// Asking the server. Dropping a request stops the work behind it.

import { complain, progressBar } from "./messages.js";

/** The server's refusal, or its silence. Anything else that is thrown is a fault of the page. */
export class Refusal extends Error {}

export const token = new URLSearchParams(location.search).get("token") ?? "";

/** Work of one kind, of which only the latest matters. */
export class Lane {
  #controller = new AbortController();

  /**
   * Drop what is under way, and do this.
   * @param {(signal: AbortSignal) => Promise<unknown>} work
   * @param {() => void} [onGivingUp] Runs if it fails or is cancelled, but not if it is replaced.
   */
  async run(work, onGivingUp) {
    this.#controller.abort();
    this.#controller = new AbortController();
    const { signal } = this.#controller;
    try {
      await work(signal);
    } catch (error) {
      if (signal.aborted) return;
      if (error instanceof Refusal) complain(error.message);
      else if (!(error instanceof DOMException && error.name === "AbortError")) throw error;
      onGivingUp?.();
    }
  }

  stop() {
    this.#controller.abort();
  }
}

/** @type {Record<keyof Tasks, string>} */
const TITLES = {
  read: "Reading the file",
  power: "Computing power",
  explain: "Looking for a coalition",
  coalition: "Looking for a coalition",
  verify: "Trying deviations",
  solve: "Solving",
  sweep: "Sweeping the quota",
  save: "Preparing the file",
};

/**
 * @template {keyof Tasks} Task
 * @param {Task} task @param {Draft} draft @param {object} more @param {AbortSignal} signal
 * @returns {Promise<Tasks[Task]>}
 */
export function ask(task, draft, more, signal) {
  const body = JSON.stringify({ ...draft, ...more });
  return post(`task/${task}`, {}, body, TITLES[task], signal);
}

/** Send a file, and get its key. @param {File} file @param {AbortSignal} signal
 * @returns {Promise<string>}
 */
export function upload(file, signal) {
  return post("upload", { name: file.name }, file, "Opening the file", signal);
}

/**
 * @param {string} path @param {Record<string, string>} query @param {string | File} body A text is JSON.
 * @param {string} title @param {AbortSignal} replaced
 */
async function post(path, query, body, title, replaced) {
  const cancelled = new AbortController();
  const signal = AbortSignal.any([replaced, cancelled.signal]);
  const bar = progressBar(title, () => cancelled.abort());
  let last;
  try {
    const address = `${path}?${new URLSearchParams({ token, ...query })}`;
    const headers = typeof body === "string" ? { "Content-Type": "application/json" } : undefined;
    const response = await fetch(address, { method: "POST", headers, body, signal });
    for await (const line of lines(response)) {
      last = JSON.parse(line);
      if (last.progress) bar.update(last.progress);
    }
  } catch {
    last = undefined;
  } finally {
    bar.remove();
  }
  signal.throwIfAborted();
  if (last && "result" in last) return last.result;
  throw new Refusal(last?.error ?? "There is no answer. Is exactld explore still running?");
}

/** The lines of a response that are not blank, as they arrive. @param {Response} response */
async function* lines(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let read = await reader?.read(); read?.value; read = await reader?.read()) {
    const pieces = read.value.split("\n");
    pieces[0] = unfinished + pieces[0];
    unfinished = pieces.pop() ?? "";
    yield* pieces.filter(Boolean);
  }
}
