import * as z from "zod/mini";
import { type RecordFormat, StoredRecord } from "../../../storage/record.ts";
import type { Store } from "../../../storage/store.ts";

const WELCOMED: RecordFormat<boolean> = {
  name: "welcomed",
  description: "record of the first launch",
  version: 1,
  schema: z.boolean(),
};

/** Opens the options page. A browser started with --load-extension reports an install at every start. */
export async function welcomeOnce(store: Store): Promise<void> {
  const record = new StoredRecord(store, WELCOMED);
  // If storage fails, the page is where the owner learns of it.
  if (await record.read().catch(() => false)) return;
  await record.replace(true).catch(() => {});
  await chrome.runtime.openOptionsPage();
}
