// One way to hold a conversation with each of the three, each in its own wire protocol.
import { once } from "node:events";
import WebSocket from "ws";
import { ADMIN_TOKEN } from "../test/support/api.ts";

const tokensOf = (count) => Array.from({ length: count }, (_, n) => `w${n + 1} `);

/** The fake model's side. `stream N MS` asks for N tokens, MS apart; the mock ACP agent reads the same words. */
export function respond({ lastUserText }) {
  const [, count = 1, paceMs = 0] = /stream (\d+) ([\d.]+)/.exec(lastUserText) ?? [];
  const tokens = tokensOf(Number(count));
  if (Number(paceMs) === 0) return { text: tokens };
  // By the clock, so that ten times the tokens at a tenth of the pace take the same time.
  async function* paced() {
    const start = performance.now();
    for (const [index, token] of tokens.entries()) {
      const wait = start + index * Number(paceMs) - performance.now();
      if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
      yield token;
    }
  }
  return { text: paced() };
}

const PROTOCOLS = {
  threadline: (agent = "assistant") => ({
    path: (key) => `/api/threads/${key}/ws`,
    ask: (text) => JSON.stringify({ type: "message", id: crypto.randomUUID(), text, agent }),
    read: ({ type, text, status }) => ({
      text: type === "delta" ? text : "",
      done: type === "error" || (type === "turn.status.changed" && !["running", "waiting"].includes(status)),
    }),
  }),
  peer() {
    // Its client sends the whole conversation with each message.
    const messages = [];
    return {
      path: (key) => `/agents/chat-agent/${key}`,
      ask(text) {
        messages.push({ id: crypto.randomUUID(), role: "user", parts: [{ type: "text", text }] });
        const init = { method: "POST", body: JSON.stringify({ messages, trigger: "submit-message" }) };
        return JSON.stringify({ type: "cf_agent_use_chat_request", id: crypto.randomUUID(), init });
      },
      read({ type, body, done }) {
        if (type !== "cf_agent_use_chat_response") return {};
        const chunk = body ? JSON.parse(body) : {};
        if (chunk.type === "start") {
          messages.push({
            id: chunk.messageId,
            role: "assistant",
            parts: [{ type: "step-start" }, { type: "text", text: "", state: "done" }],
          });
        }
        if (chunk.type === "text-delta") messages.at(-1).parts[1].text += chunk.delta;
        return { text: chunk.delta, done };
      },
    };
  },
  floor: () => ({ path: (key) => `/${key}`, ask: (text) => text, read: (frame) => frame }),
};
export type Subject = keyof typeof PROTOCOLS;

/** Opens a socket to a thread, a new one unless `key` is given. */
export async function converse(
  subject: Subject,
  url: string,
  { key = crypto.randomUUID(), agent = undefined, compress = true } = {},
) {
  const protocol = PROTOCOLS[subject](agent);
  const socket = new WebSocket(url.replace("http", "ws") + protocol.path(key), {
    headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
    perMessageDeflate: compress,
  });
  await once(socket, "open");
  socket.on("error", () => {});

  /** Times the next answer from now, and throws unless its text is exactly right. */
  function hear(tokens: number, onFirst = () => {}): Promise<{ firstMs: number; totalMs: number }> {
    const start = performance.now();
    let firstMs: number;
    let answer = "";
    return new Promise((resolve, reject) => {
      const closed = () => reject(new Error(`${subject} closed its socket.`));
      const listen = (data) => {
        const { text, done } = protocol.read(JSON.parse(String(data)));
        if (text && answer === "") {
          firstMs = performance.now() - start;
          onFirst();
        }
        answer += text ?? "";
        if (!done) return;
        const totalMs = performance.now() - start;
        socket.off("message", listen).off("close", closed);
        if (answer === tokensOf(tokens).join("")) resolve({ firstMs, totalMs });
        else reject(new Error(`${subject} gave a wrong answer: "${answer.slice(0, 80)}", then ${data}`));
      };
      socket.on("message", listen).on("close", closed);
    });
  }

  return {
    key,
    hear,
    turn(tokens: number, { paceMs = 0, onFirst = undefined } = {}) {
      const frame = protocol.ask(`stream ${tokens} ${paceMs} w`);
      const heard = hear(tokens, onFirst);
      socket.send(frame);
      return heard;
    },
    [Symbol.dispose]: () => socket.close(),
  };
}
