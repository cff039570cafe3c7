import type { LanguageModelV4Prompt } from "@ai-sdk/provider";
import type { Model } from "../../engine/definition.ts";
import { FILES_WARNING } from "../../engine/handover.ts";
import { estimateTokens } from "../../engine/history.ts";
import { type Reactor, type StepInput, TurnError } from "../../engine/reactor.ts";
import { type Item, isFile, isTool } from "../../protocol/items.ts";
import { preferencesOf, type Usage } from "../../protocol/thread.ts";
import { type Attachments, attachmentsOf } from "./attachments.ts";
import { callModel } from "./call.ts";
import { toModelMessages } from "./messages.ts";
import { loadModel, modelChoices, modelSettings } from "./providers.ts";

/** The rest of the window is left to the tools' schemas and the answer. */
const HISTORY_SHARE = 0.75;
/** How often the history is cut further when the model says that it is too long. */
const MAX_CUTS = 3;

/** Has a hosted model produce each step, through the AI SDK. A thread definition uses it by default. */
export function modelReactor(): Reactor {
  return {
    async react(step) {
      const choice = choiceFor(step);
      const { model, contextTokens } = await loadModel(choice, step.env);
      const stallMs = modelSettings(step.env).MODEL_STALL_SECONDS * 1000;
      let budget =
        (step.options.contextTokens ?? contextTokens) * HISTORY_SHARE -
        estimateTokens(step.instructions ?? "");
      let binary = true;
      for (let cuts = 0; ; ) {
        const items = await step.items(Math.floor(budget));
        const attachments = await attachmentsOf(step, items, binary, budget * 2);
        const prompt = promptFor(step, items, attachments);
        try {
          const usage = await callModel(step, model, prompt, stallMs);
          if (!binary && step.iteration === 0 && step.trigger.parts.some(isFile)) {
            step.output.notice("This model refused the images or PDFs, so it was told only their names.");
          }
          return { status: "done", usage: priced(step, choice, usage) };
        } catch (error) {
          if (!(error instanceof TurnError)) throw error;
          const sentBinary = [...attachments.values()].some(({ type }) => type === "file");
          // Otherwise one file that the model cannot take would fail every later turn of the thread.
          if (
            sentBinary &&
            (error.code === "model_refused" || (error.code === "context_too_long" && cuts > 0))
          )
            binary = false;
          else if (error.code !== "context_too_long" || cuts++ === MAX_CUTS) throw error;
          else budget = Math.min(budget, estimateTokens(JSON.stringify(prompt, withoutBytes))) / 3;
        }
      }
    },
  };
}

function withoutBytes(_key: string, value: unknown): unknown {
  return value instanceof Uint8Array ? undefined : value;
}

function choiceFor({ model, thread, turn, env }: StepInput): Model {
  const preferred = preferencesOf(thread, turn).options?.model;
  return model ?? modelChoices(env).find((choice) => choice === preferred) ?? modelSettings(env).MODEL;
}

function promptFor(
  { instructions }: StepInput,
  items: Item[],
  attachments: Attachments,
): LanguageModelV4Prompt {
  const handedOver = items.some(({ parts }) => parts.some((part) => isTool(part) && part.providerExecuted));
  const warning =
    handedOver &&
    `Another agent gave some of the earlier answers, with tools that you do not have. ${FILES_WARNING}`;
  const content = [instructions, warning].filter(Boolean).join("\n\n");
  return [...(content ? [{ role: "system" as const, content }] : []), ...toModelMessages(items, attachments)];
}

/** The prices in the settings are those of `MODEL`, for a million tokens. */
function priced({ env }: StepInput, choice: Model, usage: Usage): Usage {
  const { MODEL, MODEL_INPUT_PRICE: input, MODEL_OUTPUT_PRICE: output } = modelSettings(env);
  const known = choice === MODEL && input !== undefined && output !== undefined;
  const model = typeof choice === "string" ? choice : `${choice.provider}/${choice.modelId}`;
  return {
    ...usage,
    model,
    ...(known && { cost: (usage.inputTokens * input + usage.outputTokens * output) / 1e6 }),
  };
}
