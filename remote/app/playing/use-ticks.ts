import { useEffect, useState } from "preact/hooks";

/** Draws the component again at intervals, for what runs on with the clock. */
export function useTicks(intervalMs: number, isRunning: boolean): void {
  const [, setTicks] = useState(0);
  useEffect(() => {
    if (!isRunning) return;
    const timer = setInterval(() => document.hidden || setTicks((ticks) => ticks + 1), intervalMs);
    return () => clearInterval(timer);
  }, [intervalMs, isRunning]);
}
