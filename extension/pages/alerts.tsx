/** What the owner should know at once, on the options page and in the popup alike. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { formatKeyLine } from "../../crypto/key-line.ts";
import { bytesOf } from "../../protocol/fields.ts";
import { CopyButton } from "../../ui/copy-button.tsx";
import { DEFAULT_RELAY } from "../link-route.ts";
import type { PlayerView } from "../page-messages.ts";
import { nameOf } from "./key-name.tsx";
import { Notice } from "./notice.tsx";
import { useAction } from "./use-action.ts";
import { ask } from "./worker.ts";

/** A failure needs no message of its own, since the fault stays on screen. */
function tryAgain(): void {
  ask({ type: "reopen" }).catch(() => {});
}

export function Fault({ fault }: { fault: string }): JSX.Element {
  const action = (
    <button type="button" onClick={tryAgain}>
      Try again
    </button>
  );
  return (
    <Notice tone="problem" action={action}>
      {fault} Until it can be read, no remote gets in and nothing is overwritten. To start afresh instead,
      remove the extension and add it again.
    </Notice>
  );
}

export function Alerts({ view }: { view: PlayerView }): JSX.Element {
  return (
    <>
      <RelayProblem view={view} />
      <SiteAccess />
      {view.contested.map((claim) => (
        <Notice key={claim.key} tone="warning">
          A second device tried the link that paired “<bdi>{nameOf(claim)}</bdi>”, and was refused. If that
          was not you, check that the listed fingerprint is your own device's.
        </Notice>
      ))}
      {view.unseenStrangers > 0 && <Strangers attempts={view.unseenStrangers} />}
    </>
  );
}

function RelayProblem({ view: { relay, settings, playerId } }: { view: PlayerView }): JSX.Element | null {
  if (relay.phase !== "offline") return null;
  if (relay.problem === "locked") {
    const line = formatKeyLine(bytesOf(playerId), settings.name);
    return (
      <Notice tone="problem" action={<CopyButton text={line} label="Copy" />}>
        {relay.message}
        <br />
        <code>{line}</code>
      </Notice>
    );
  }
  if (settings.relayAddress !== DEFAULT_RELAY || relay.problem !== "unreachable") {
    return <Notice tone="problem">{relay.message}</Notice>;
  }
  return (
    <Notice tone="info">
      {relay.message}
      <br />
      Start it with <code>npm start</code>, or enter another relay under Connection.
    </Notice>
  );
}

function Strangers({ attempts }: { attempts: number }): JSX.Element {
  const { problem, run } = useAction();
  const dismiss = (
    <button type="button" onClick={() => run(() => ask({ type: "dismissStrangers" }))}>
      Dismiss
    </button>
  );
  return (
    <Notice tone="warning" action={dismiss}>
      {attempts === 1
        ? "An unlisted key tried to connect"
        : `Unlisted keys tried to connect ${attempts} times`}{" "}
      and got nowhere. The audit log has the details. {problem}
    </Notice>
  );
}

/** Browsers let the user take back an extension's access to sites. */
function SiteAccess(): JSX.Element | null {
  const needed = { origins: chrome.runtime.getManifest().host_permissions };
  const [granted, setGranted] = useState(true);
  useEffect(() => void chrome.permissions.contains(needed).then(setGranted), []);
  if (granted) return null;
  const allow = (
    <button type="button" onClick={() => chrome.permissions.request(needed).then(setGranted)}>
      Allow
    </button>
  );
  return (
    <Notice tone="warning" action={allow}>
      The browser lets Couchkey onto only some sites. It cannot find video on the others.
    </Notice>
  );
}
