import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Part } from "../later.ts";
import { Button } from "./button.tsx";

interface LazyProps<Module> {
  part: Part<Module>;
  /** For a part that draws nothing: neither the wait nor a failure is shown. */
  isQuiet?: boolean;
  /** Offered as Close when the part cannot be fetched. */
  onGiveUp?(): void;
  children(module: Module): VNode | null;
}

/** Draws a part of the app once it has been fetched. */
export function Lazy<Module>({ part, isQuiet, onGiveUp, children }: LazyProps<Module>): VNode | null {
  const [hasFailed, setFailed] = useState<boolean>();
  useLayoutEffect(() => {
    part.load().then(
      () => setFailed(false),
      () => setFailed(true),
    );
  }, [part]);
  if (part.module) return children(part.module);
  if (isQuiet) return null;
  return hasFailed ? <NotLoaded onGiveUp={onGiveUp} /> : <Spinner />;
}

export function Spinner(): VNode {
  return <div class="spinner" role="status" aria-label="Loading" />;
}

function NotLoaded({ onGiveUp }: { onGiveUp?(): void }): VNode {
  const [isHostDown, setHostDown] = useState(false);
  // Browsers remember a failed import until a reload, and a reload with the host down would lose the app.
  const reload = async (): Promise<void> => {
    const response = await fetch("./", { method: "HEAD", cache: "no-store" }).catch(() => undefined);
    if (response?.ok) location.reload();
    else setHostDown(true);
  };
  return (
    <div class="card stack not-loaded">
      <p role="alert">
        {isHostDown
          ? `${location.host} still does not answer. Try again once it is back.`
          : `This part of the app could not be loaded from ${location.host}.`}
      </p>
      <Button onClick={reload}>Try again</Button>
      {onGiveUp && <Button onClick={onGiveUp}>Close</Button>}
    </div>
  );
}
