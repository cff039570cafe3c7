import { type Context, Hono } from "hono";
import { currentTurn } from "../../../protocol/fold.ts";
import type { View } from "../../../protocol/frames.ts";
import { isFinal } from "../../../protocol/status.ts";
import type { Turn } from "../../../protocol/thread.ts";
import { askThread } from "../../../store/objects.ts";
import { type Room, withRoom } from "../../../store/room.ts";
import { type App, callerOf, keyOf, readJson } from "../../context.ts";
import type { Operation } from "../../openapi/operation.ts";
import { requireReach } from "../../rights.ts";
import { openView } from "../live-view.ts";
import { answerApprovals } from "./approvals.ts";
import { ChatBody, incomingOf, MAX_CHAT_BYTES, subjectOf } from "./request.ts";
import { uiStream } from "./stream.ts";

/** A client resumes into its last message, so a run that the chat has gone on from is left alone. */
function turnToResume(view: View): Turn | undefined {
  const last = view.turns.at(-1);
  return currentTurn(view) ?? (last && !isFinal("turn", last.status) ? last : undefined);
}

async function chat(c: Context<App>, room: Room): Promise<Response> {
  const { actor } = c.var;
  const body = await readJson(c, ChatBody, MAX_CHAT_BYTES, room);
  // The key comes in the body, where `guardThread` does not see it.
  const key = requireReach(actor, body.id);
  const message = subjectOf(body);
  if (message.role === "assistant") {
    const turnId = await answerApprovals(c.env, key, actor, message);
    const live = await openView(callerOf(c), key);
    // A review asks within the answer of the turn that waits for it.
    const calledBy = live.view.turns.find(({ id }) => id === turnId)?.run?.calledBy;
    return uiStream(live, calledBy ?? turnId, message.parts);
  }
  const incoming = { ...incomingOf(body, message), actor };
  const { turnId } = await askThread(c.env, key, (thread) => thread.accept(incoming));
  return uiStream(await openView(callerOf(c), key), turnId);
}

export const uiStreamRoutes: Hono<App> = new Hono<App>()
  .post("/", (c) => withRoom((room) => chat(c, room)))
  .get("/:key/stream", async (c) => {
    const live = await openView(callerOf(c), keyOf(c));
    const turn = turnToResume(live.view);
    if (turn) return uiStream(live, turn.id);
    live.close();
    return c.body(null, 204);
  });

export const UI_STREAM_OPERATIONS: readonly Operation[] = [
  {
    method: "POST",
    path: "/api/chat",
    summary: "Send a message or an approval response, and get the answer as an AI SDK UI message stream",
    body: ChatBody,
    mediaTypes: ["text/event-stream"],
  },
  {
    method: "GET",
    path: "/api/chat/:key/stream",
    summary: "Replay and follow the open turn as an AI SDK UI message stream",
    otherStatuses: { 204: "No turn is open." },
    mediaTypes: ["text/event-stream"],
  },
];
