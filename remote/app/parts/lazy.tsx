import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Button } from "./button.tsx";

interface LazyProps<Module> {
  /** The same function on every draw. */
  load(): Promise<Module>;
  children(module: Module): VNode | null;
}

/** Draws a part of the app that is fetched only when it is wanted. */
export function Lazy<Module>({ load, children }: LazyProps<Module>): VNode | null {
  const [loaded, setLoaded] = useState<{ module?: Module }>();
  useEffect(() => {
    load().then(
      (module) => setLoaded({ module }),
      () => setLoaded({}),
    );
  }, [load]);
  if (!loaded) return <Spinner />;
  return loaded.module ? children(loaded.module) : <NotLoaded />;
}

export function Spinner(): VNode {
  return <div class="spinner" role="status" aria-label="Loading" />;
}

function NotLoaded(): VNode {
  const [isHostDown, setHostDown] = useState(false);
  // Browsers remember a failed import until a reload, and a reload with the host down would lose the app.
  const reload = async (): Promise<void> => {
    const response = await fetch("./", { method: "HEAD", cache: "no-store" }).catch(() => undefined);
    if (response?.ok) location.reload();
    else setHostDown(true);
  };
  return (
    <div class="stack">
      <p role="alert">
        {isHostDown
          ? `${location.host} still does not answer. Try again once it is back.`
          : `This part of the app could not be loaded from ${location.host}.`}
      </p>
      <Button onClick={reload}>Try again</Button>
    </div>
  );
}
