/** Injected, in the page's world, once a frame has media: reads and controls it through the site's adapter. */
import { siteFor } from "../../sites/registry.ts";
import { Driver } from "../driver/driver.ts";
import type { ToDriver } from "../messages.ts";
import { emit, listen, takeOver } from "../page-events.ts";
import { existingSightings } from "../sightings.ts";

const { signal } = takeOver("new-driver");
let driver: Driver | undefined;

function stop(): void {
  driver?.stop();
  driver = undefined;
}

function obey(message: ToDriver): void {
  const sightings = existingSightings();
  if (message.type === "run") {
    void driver
      ?.run(message.command)
      .then((outcome) => emit("result", JSON.stringify({ id: message.id, outcome })));
  } else if (message.configuration.active && sightings) {
    driver ??= new Driver(siteFor(location.hostname), sightings, (json) => emit("report", json));
    driver.configure(message.configuration);
  } else {
    stop();
  }
}

listen("to-driver", (json) => obey(JSON.parse(json)), signal);
signal.addEventListener("abort", stop);
