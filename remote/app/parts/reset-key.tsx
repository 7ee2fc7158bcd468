import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { AppModel } from "../model/app-model.ts";
import { Button } from "./button.tsx";
import { Warning } from "./warning.tsx";

export function ResetKey({ app }: { app: AppModel }): VNode {
  const [isAsking, setAsking] = useState(false);
  if (!isAsking) return <Button onClick={() => setAsking(true)}>Reset key…</Button>;
  return (
    <Warning action="Reset key" onConfirm={() => app.attempt(app.reset())} onCancel={() => setAsking(false)}>
      This destroys this remote's key and cannot be undone. Every browser is forgotten and must be paired
      again. Revoke the old key in each one's options.
    </Warning>
  );
}
