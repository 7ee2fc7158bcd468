/** What makes the remote an installed app. Browsers offer none of it on plain HTTP. */
import type { AppModel } from "../model/app-model.ts";

export function install(app: AppModel): void {
  keepOffline(app);
  // Asked once there is a pairing to lose, since Firefox puts the question to the user.
  const stop = app.changes.add(() => {
    if (!app.remote?.players.length) return;
    stop();
    navigator.storage?.persist?.().catch(() => {});
  });
}

function keepOffline(app: AppModel): void {
  const workers = navigator.serviceWorker;
  if (!workers) return;
  let hasWorker = workers.controller !== null;
  workers.addEventListener("controllerchange", () => {
    if (hasWorker) app.tell("Couchkey was updated. The new version starts the next time you open it.");
    hasWorker = true;
  });
  // Without the worker, or with no network to check for a newer one, the app runs as it is.
  workers.register("service-worker.js").then(
    (registration) => {
      document.addEventListener(
        "visibilitychange",
        () => document.hidden || registration?.update().catch(() => {}),
      );
    },
    () => {},
  );
}
