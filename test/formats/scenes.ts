// What people do to a Worker before its sample is taken.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MEMBER } from "../fakes/slack.ts";
import { apiAt, until } from "../support/api.ts";
import type { RelayProcess } from "../support/relay.ts";
import type { Known } from "./sample.ts";
import type { Stage } from "./stage.ts";

/** Turns with a tool, a context and a file, by a key that is metered. Then two schedules, a fork and a child. */
export async function finishTurns({ api, call }: Stage, key: string): Promise<Known["threads"]> {
  await apiAt(api.url, key).ask("list", "add marzipan", { id: "first" });
  const body = new FormData();
  body.set("text", "Keep this recipe");
  body.set("file", new Blob(["Almonds; 'sugar'.\n"], { type: "text/plain" }), "recipe.txt");
  const headers = { authorization: `Bearer ${key}` };
  const sent = await fetch(api.url + api.path("list", "messages"), { method: "POST", headers, body });
  await api.turn("list", (await sent.json()).turnId, 30);
  const fork = (await call("POST", api.path("list", "fork"), {})).key;
  await api.ask("list", "!remind me in 3000 days to water the oak");
  await api.ask("list", "!schedule in 3001 days count the acorns");
  await call("PATCH", "/api/threads/list", { title: "Groceries", pinned: true });

  await api.ask("parent", "delegate errand");
  const parts = async () => (await api.items("parent")).flatMap((item) => item.parts);
  const child = (await parts()).find(({ type }) => type === "data-child").data.key;
  await until(async () => JSON.stringify(await parts()).includes("Heard errand"));
  return { fork, child };
}

/** A pending approval with a turn queued behind it, a finished run, and a run at its gate. */
export async function openQuestions({ api }: Stage): Promise<Omit<Known["turns"], "offline" | "journalled">> {
  const approval = await api.send("shop", "buy piano");
  await api.untilStatus("shop", approval, "waiting");
  const queued = await api.send("shop", "and then");

  const finished = await api.send("runs", "!gate");
  await api.decide("runs", await api.pendingApproval("runs"), "allow_once");
  await api.untilStatus("runs", finished, "completed");
  const gate = await api.send("runs", "!gate");
  await api.untilStatus("runs", gate, "waiting");
  return { approval, queued, gate };
}

/** One answer is delivered. Slack then goes down, and the next one is owed. */
export async function oweAnswer({ api, slack }: Stage): Promise<Known["slack"]> {
  const { thread } = await slack.mention("hello", { user: MEMBER });
  await slack.answer(thread, "Heard hello");
  for (const method of ["chat.postMessage", "chat.startStream"] as const)
    slack.inject(method, { status: 503, times: Infinity });
  await slack.followUp(thread, "again", { user: MEMBER });
  await until(async () => {
    const { turns } = (await api.request("GET", api.path(thread.key, "items"))).body;
    return turns[1]?.status === "completed" && slack.calls.some(({ outcome }) => outcome === "503");
  });
  return { thread, messages: slack.workspace.messages };
}

/** Kills the runtime in an agent's turn, and the relay once it has journalled the rest of that turn. */
export async function cutOffRelay(
  { api, runtime }: Stage,
  relay: RelayProcess,
): Promise<{ turnId: string; journal: string }> {
  const journal = (): string => readFileSync(join(relay.stateDir, "journal.jsonl"), "utf8");
  await api.ask("code", "say ready", { agent: "laptop/mock" });
  const turnId = await api.send("code", "say before; sleep 1500; tool 2; say after");
  await until(async () => (await api.turn("code", turnId)).text);
  await runtime.kill();
  const isEnd = (line: string): boolean => line.includes(turnId) && line.includes('"type":"end"');
  if (journal().split("\n").some(isEnd)) throw new Error("The agent finished before the kill. Record again.");
  await until(() => journal().split("\n").some(isEnd));
  await relay.kill();
  return { turnId, journal: journal() };
}
