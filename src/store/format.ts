/** The key under which every object that holds anything says in which format it does. */
export const VERSION_KEY = "schemaVersion";

/** The formats that this release writes. A Thread object's is the number of its migrations. */
const VERSIONS = { thread: 1, machine: 1, account: 1, gateway: 1 } as const;
type Kind = keyof typeof VERSIONS;

/** An error that leaves an object's constructor keeps only its message, so callers know it by this. */
export const LATER_FORMAT =
  "A later release of Threadline has stored this, in a format that this one cannot read. Nothing was changed. Deploy that release again.";

/** Goes first in an object's constructor, so that no call, socket or alarm reads or overwrites what it would misread. */
export function refuseLaterFormat(kv: SyncKvStorage, kind: Kind): void {
  if ((kv.get<number>(VERSION_KEY) ?? 0) > VERSIONS[kind]) throw new Error(LATER_FORMAT);
}

/** Goes before a write, not into a constructor: an object that is only asked stays empty, and so unbilled. */
export function markFormat(kv: SyncKvStorage, kind: Exclude<Kind, "thread">): void {
  if (kv.get(VERSION_KEY) === undefined) kv.put(VERSION_KEY, VERSIONS[kind]);
}
