import { messageOf } from "../../crypto/errors.ts";
import { chromiumPath } from "./chromium.ts";

try {
  console.log(`The browser tests use ${chromiumPath()}. Set COUCHKEY_CHROMIUM to use another.`);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
