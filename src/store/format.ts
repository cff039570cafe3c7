/** The key under which every object that holds anything says in which format it does. */
export const VERSION_KEY = "schemaVersion";

/** The formats of the objects that keep only keys and values. A Thread object counts its migrations. */
export const VERSIONS = { machine: 1, account: 1, gateway: 1 } as const;

/** An error that leaves an object's constructor keeps only its message, so callers know it by this. */
export const LATER_FORMAT =
  "A later release of Threadline has stored this, in a format that this one cannot read. Nothing was changed. Deploy that release again.";

/** Goes first in an object's constructor, so that no call, socket or alarm reads or overwrites what it would misread. */
export function refuseLaterFormat(kv: SyncKvStorage, version: number): void {
  if ((kv.get<number>(VERSION_KEY) ?? 0) > version) throw new Error(LATER_FORMAT);
}

/** Goes before a write, not into a constructor: an object that is only asked stays empty, and so unbilled. */
export function markFormat(kv: SyncKvStorage, kind: keyof typeof VERSIONS): void {
  if (kv.get(VERSION_KEY) === undefined) kv.put(VERSION_KEY, VERSIONS[kind]);
}
