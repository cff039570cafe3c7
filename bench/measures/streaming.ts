import { apiAt, sleep, until } from "../../test/support/api.ts";
import type { Stage } from "../stage.ts";
import { alternate, atMost, type Row, round } from "../stats.ts";
import { converse } from "../subjects.ts";

const THREADS = 50;
const TURNS_EACH = 4;
/** Lets what one contender still does after its answer end before the next is timed. */
const SETTLE_MS = 500;

async function firstToken(subject, url, compress = true) {
  using thread = await converse(subject, url, { compress });
  const times = [];
  for (let turn = 0; turn <= 10; turn++) {
    times.push((await thread.turn(20, { paceMs: 1 })).firstMs);
    await sleep(30);
  }
  return times.slice(1);
}

async function longTurn(subject, url) {
  using thread = await converse(subject, url);
  await thread.turn(1);
  return (await thread.turn(2000)).totalMs;
}

async function turnsPerSecond(subject, url) {
  const group = crypto.randomUUID();
  using sockets = new DisposableStack();
  const threads = await Promise.all(
    Array.from({ length: THREADS }, async (_, n) =>
      sockets.use(await converse(subject, url, { key: `${group}-${n}` })),
    ),
  );
  const start = performance.now();
  await Promise.all(
    threads.map(async (thread) => {
      // Only the last answer holds the word w101, so a search for it shows that the copy is whole.
      for (let turn = 1; turn <= TURNS_EACH; turn++) await thread.turn(turn < TURNS_EACH ? 100 : 101);
    }),
  );
  if (subject === "threadline") {
    const search = `/api/threads?limit=200&q=${group}+w101`;
    await until(async () => (await apiAt(url).request("GET", search)).body.threads.length === THREADS);
  }
  return (THREADS * TURNS_EACH * 1000) / (performance.now() - start);
}

/** Threadline as shipped, the peer and the floor, side by side. */
export async function streaming(stage: Stage): Promise<Row[]> {
  await using threadline = await stage.run("threadline");
  await using peer = await stage.run("peer");
  await using floor = await stage.run("floor");
  const compare = (rounds, measure) => {
    const on =
      (subject, { url }) =>
      () =>
        measure(subject, url).finally(() => sleep(SETTLE_MS));
    return alternate(rounds, {
      threadline: on("threadline", threadline),
      peer: on("peer", peer),
      floor: on("floor", floor),
    });
  };
  const ratio = (figures) => figures.threadline.median / figures.peer.median;
  const first = await compare(10, firstToken);
  const plain = await compare(10, (subject, url) => firstToken(subject, url, false));
  const long = await compare(7, longTurn);
  const rate = await compare(3, turnsPerSecond);
  return [
    atMost("Message to first token, warm thread (ms)", first, ratio(first), 0.6, "of the peer"),
    atMost("The same, on sockets without compression (ms)", plain, ratio(plain), 0.6, "of the peer"),
    atMost("A 2,000-token turn (ms)", long, ratio(long), 0.4, "of the peer"),
    {
      measure: "Turns a second, 50 threads",
      figures: rate,
      target: "at least 2 times the peer",
      result: round(ratio(rate)),
      holds: ratio(rate) >= 2,
    },
  ];
}
