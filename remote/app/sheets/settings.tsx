import type { VNode } from "preact";
import { MAX_NAME_LENGTH } from "../../../crypto/text.ts";
import { FieldForm } from "../parts/field-form.tsx";
import { OwnKey } from "../parts/own-key.tsx";
import { ResetKey } from "../parts/reset-key.tsx";
import type { SheetScene } from "../scene.ts";

export function Settings({ app, remote }: SheetScene): VNode {
  const rename = async (name: string): Promise<void> => {
    await remote.rename(name);
    app.tell(`This remote is now called “${remote.name}”.`);
  };
  return (
    <>
      <FieldForm
        label="This remote's name"
        action="Rename"
        initial={remote.name}
        maxLength={MAX_NAME_LENGTH}
        onSubmit={rename}
      />
      <OwnKey remote={remote} />
      <ResetKey app={app} />
    </>
  );
}
