import { expect, test } from "vitest";
import { apiAt } from "../support/api.ts";
import {
  button,
  expectAccessible,
  field,
  keyOf,
  messages,
  say,
  shown,
  threadAt,
  useConsole,
} from "./support.ts";

const app = useConsole({ bundle: "tester", vars: () => ({ SUB_AGENTS: "on" }) });

test("a run waits while chat goes on, is found again, and is sent back with a comment", async () => {
  const page = await app.openPage({ width: 375, colorScheme: "dark" });
  await say(page, '!asker {"form":"revise","timeoutMs":270000000,"onTimeout":"approve"}');
  const run = page.getByRole("article", { name: "Run: asker" });
  await run.getByText("Asking.").waitFor();
  await run.getByText(/^Allowed in 3 d \d h$/).waitFor();
  expect(await button(run, "Revise").isDisabled()).toBe(true);
  await expectAccessible(page);

  app.model.respond = () => `${"A line.\n\n".repeat(40)}The end.`;
  await say(page, "meanwhile");
  await shown(page, "The end.");
  await button(page, "Needs an answer: Go on?").click();
  await button(page, "Needs an answer: Go on?").waitFor({ state: "detached" });
  await run.getByRole("textbox", { name: "What to revise" }).fill("Use <b>blue</b>.");
  await button(run, "Revise").click();
  await run.getByText(/Sent back by .*: Use <b>blue<\/b>\./).waitFor();
  await button(run, "Result").click();
  await run.getByText('"outcome": "revise"').waitFor();
  expect(await run.locator(".run-card").allInnerTexts()).toEqual(["It was revise."]);
  expect(await button(run, "Cancel the run").count()).toBe(0);
});

test("a quorum shows who may answer and who has, and the Runs page cancels the run", async () => {
  const { body: ann } = await app.api.request("POST", "/api/keys", { name: "Ann", scope: "chat" });
  await app.api.send("quorum", `!asker ${JSON.stringify({ approvers: [ann.id, "slack:U2"], quorum: 2 })}`);
  const hers = await app.openPage({ key: ann.token, at: threadAt("quorum") });
  await button(hers, "Approve").click();
  await shown(hers, "1 of 2 approvals: Ann. Yours is counted.");
  expect(await button(hers, "Approve").isDisabled()).toBe(true);
  expect(await button(hers, "Cancel the run").count()).toBe(0);

  const page = await app.openPage({ at: threadAt("quorum") });
  await shown(page, `Only ${ann.id}, slack:U2 can approve.`);
  expect(await button(page, "Approve").isDisabled()).toBe(true);
  expect(await button(page, "Reject").isDisabled()).toBe(false);
  await page.getByRole("link", { name: "Runs", exact: true }).click();
  const row = page.getByRole("row").filter({ hasText: "in quorum" });
  await row.getByText("Waiting").waitFor();
  await expectAccessible(page);
  page.once("dialog", (dialog) => dialog.accept());
  await row.getByRole("button").click();
  await shown(hers, "Cancelled");
});

test("the Runs page lets a member cancel their own run, and offers it for no other", async () => {
  const { body: bob } = await app.api.request("POST", "/api/keys", { name: "Bob", scope: "chat" });
  await app.api.send("shared", '!asker {"form":"acknowledge"}');
  await apiAt(app.api.url, bob.token).send("shared", "!asker");
  const page = await app.openPage({ key: bob.token });
  await page.getByRole("link", { name: "Runs", exact: true }).click();
  const rows = page.getByRole("row").filter({ hasText: "in shared" });
  await rows.getByText("Waiting").nth(1).waitFor();
  expect(await rows.getByRole("button").count()).toBe(1);
  page.once("dialog", (dialog) => dialog.accept());
  await rows.getByRole("button").click();
  await rows.getByText("Cancelled").waitFor();
  expect(await rows.getByRole("button").count()).toBe(0);
});

test("a bare command opens its form, and a run is cancelled in its block", async () => {
  const page = await app.openPage();
  const fields = [
    { label: "Key", choices: ['{"form":'] },
    { label: "Note", optional: true },
    { label: "Value" },
  ];
  const commands = [{ name: "asker", summary: "Asks", form: { title: "Ask", fields } }];
  await page.route("**/api/commands", (route) => route.fulfill({ json: { commands } }));
  await page.reload();
  await field(page).fill("/asker");
  await page.getByRole("listbox").waitFor();
  await field(page).press("Enter");
  const form = page.getByRole("form", { name: "Ask" });
  await form.getByLabel("Key").selectOption({ index: 1 });
  await form.getByLabel("Value").fill('"acknowledge"}');
  await expectAccessible(page);
  await button(form, "Submit").click();
  await shown(page, '!asker {"form": "acknowledge"}');
  await shown(page, /^Expires in /);
  expect(
    await page.getByRole("region", { name: "Approval: Go on?" }).getByRole("button").allInnerTexts(),
  ).toEqual(["Acknowledge"]);
  await button(page, "Cancel the run").click();
  await shown(page, "Cancelled");
});

test("a child opens within its parent, connected only meanwhile, and is folded under it in the list", async () => {
  const page = await app.openPage();
  const parent = keyOf(page);
  const sockets = [];
  page.on("websocket", (socket) => socket.url().includes("~") && sockets.push(socket));
  app.model.respond = ({ lastUserText, toolResults }) => {
    if (lastUserText !== "delegate") return "Unused.";
    const input = { title: "Errand", prompt: "write hello to child.txt", agent: "local/demo" };
    return toolResults.length > 0 ? "Started." : { toolCalls: [{ name: "start_agent", input }] };
  };
  await say(page, "delegate");
  await button(page, "Allow").click();
  await shown(page, "Started.");
  expect(sockets).toEqual([]);
  const row = messages(page).locator(".child > .fold-summary");
  await row.click();
  await button(page.locator(".child"), "Allow").click();
  await page
    .locator(".child")
    .getByText(/^Allowed by/)
    .waitFor();
  await expectAccessible(page);
  // The browser reports a close only long after the page has asked for it.
  await page.evaluate(() => {
    const { close } = WebSocket.prototype;
    WebSocket.prototype.close = function (...args) {
      globalThis.closedUrl = this.url;
      close.apply(this, args);
    };
  });
  await row.click();
  expect(sockets).toHaveLength(1);
  await expect.poll(() => page.evaluate(() => globalThis.closedUrl)).toBe(sockets[0].url());

  const list = page.getByRole("navigation", { name: "Thread list" });
  const fold = list.getByRole("button", { name: /1 child thread/ });
  await fold.waitFor();
  expect(await list.getByRole("link", { name: /^Errand/ }).count()).toBe(0);
  await fold.click();
  await list.getByRole("link", { name: /^Errand/ }).click();
  await page.getByRole("link", { name: "Parent thread" }).click();
  await expect.poll(() => keyOf(page)).toBe(parent);
});
