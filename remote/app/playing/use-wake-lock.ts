import { useEffect } from "preact/hooks";
import { hasFlag } from "../model/flags.ts";

/** Keeps the screen on, where the browser can and the user has not asked otherwise. */
export function useWakeLock(isWanted: boolean): void {
  const isOn = isWanted && "wakeLock" in navigator && !hasFlag("let-screen-sleep");
  useEffect(() => {
    if (!isOn) return;
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    // The browser lets go whenever the page is hidden, and refuses on a low battery.
    const acquire = (): void => {
      if (!document.hidden) lock = navigator.wakeLock.request("screen").catch(() => undefined);
    };
    acquire();
    document.addEventListener("visibilitychange", acquire);
    return () => {
      document.removeEventListener("visibilitychange", acquire);
      void lock?.then((held) => held?.release());
    };
  }, [isOn]);
}
