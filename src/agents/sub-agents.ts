import { z } from "zod";
import { type Actions, action, type TurnInfo } from "../engine/definition.ts";

const Start = z.object({
  title: z.string().min(1).describe("A few words on the task."),
  prompt: z.string().min(1).describe("The whole task. The sub-agent sees nothing of this conversation."),
  agent: z
    .string()
    .optional()
    .describe("A thread definition, or MACHINE/AGENT. This thread's agent unless given."),
});
const Child = z.object({ key: z.string().describe("As start_agent gave it.") });
const Check = Child.extend({ waitSeconds: z.number().min(0).max(60).default(60) });

/**
 * The tools with which a model starts, checks and aborts child threads.
 *
 * @example createThread("lead").actions((_context, turn) => subAgentTools(turn)).build()
 */
export function subAgentTools({ children }: Pick<TurnInfo, "children">): Actions {
  return {
    start_agent: action({
      description:
        "Has a sub-agent work on a task in a thread of its own, and gives that thread's key at once. " +
        "If you end your answer first, the sub-agent's answer is posted here later.",
      inputSchema: Start,
      // A prompt that a model wrote would run code on somebody's machine.
      needsApproval: ({ agent }) => agent?.includes("/") ?? false,
      safeToRepeat: true,
      execute: async (task, { partId }) => ({ key: await children.start(partId, task) }),
    }),
    check_agent: action({
      description:
        "Waits for a sub-agent to finish, and gives its status and its answer so far. " +
        "What it needs approved is put to the people here without you, so check again if it was waiting.",
      inputSchema: Check,
      safeToRepeat: true,
      async execute({ key, waitSeconds }) {
        const { status, text, error } = await children.check(key, waitSeconds);
        return { status, text, error: error?.message };
      },
    }),
    abort_agent: action({
      description: "Stops a sub-agent, and those that it started.",
      inputSchema: Child,
      safeToRepeat: true,
      async execute({ key }) {
        await children.abort(key);
        return { status: (await children.check(key)).status };
      },
    }),
  };
}
