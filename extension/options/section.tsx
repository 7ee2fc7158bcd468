import type { ComponentChildren, JSX } from "preact";

interface Props {
  title: string;
  /** One sentence under the title. */
  lead?: ComponentChildren;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Section({ title, lead, actions, children }: Props): JSX.Element {
  return (
    <section class="card">
      <div class="card-head">
        <div>
          <h2>{title}</h2>
          {lead && <p class="hint">{lead}</p>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </div>
      {children}
    </section>
  );
}
