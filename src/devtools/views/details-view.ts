import { type TemplateResult, html, nothing } from 'lit';
import { FULL } from '../preview.js';
import type { DataRow } from '../route-data.js';
import type { InjectionEnd } from '../snapshot.js';
import type { BindingRow, ScopeRow } from '../survey.js';
import {
  type ViewContext,
  chip,
  clockTime,
  emptyState,
  iconButton,
  kindOf,
  plural,
  stateOf,
} from './parts.js';

/** A list that is longer ends with a count of the rest. */
const MOST_LISTED = 40;

const DEFERRED_TONES = { waiting: 'pending', data: 'ready', error: 'failed' };

type Fact = readonly [term: string, description: string | undefined];

const section = (title: string, body: unknown) =>
  html`<h3>${title}</h3>
    ${body}`;

const facts = (...all: Fact[]) =>
  html`<dl>
    ${all.map(([term, text]) =>
      text
        ? html`<dt>${term}</dt>
            <dd>${text}</dd>`
        : nothing,
    )}
  </dl>`;

const rest = ({ length }: readonly unknown[]) =>
  length > MOST_LISTED ? `and ${length - MOST_LISTED} more` : '';

/** The id to select for a node of the graph. A page, guard or hook has no line of its own. */
export function idsByNode({ survey }: ViewContext): Map<string, string> {
  const rows = survey.scopes.flatMap(({ bindings }) => bindings);
  return new Map(rows.reverse().map(({ node, id }) => [node, id]));
}

function links(ends: readonly InjectionEnd[], context: ViewContext, otherwise: string) {
  if (!ends.length) return html`<p class="none">${otherwise}</p>`;
  const ids = idsByNode(context);
  const follow = (event: Event, node: string) => {
    // The button is about to go, and would take the focus with it.
    (event.target as Element).closest<HTMLElement>('.details')?.focus();
    context.select(ids.get(node) ?? node);
  };
  return html`<ul class="links">
    ${ends.slice(0, MOST_LISTED).map(
      ({ node, label, scope }) =>
        html`<li>
          <button @click=${(event: Event) => follow(event, node)}>${label} <small>${scope}</small></button>
        </li>`,
    )}
    ${rest(ends) && html`<li class="none">${rest(ends)}</li>`}
  </ul>`;
}

function injected(node: string, context: ViewContext) {
  const ends = context.survey.injections.filter(({ by }) => by.node === node).map(({ of }) => of);
  return section('Injects', links(ends, context, 'Nothing seen.'));
}

function bindingBody(row: BindingRow, context: ViewContext) {
  const { node, peek, states, shadowedIn } = row;
  const askers = context.survey.injections.filter(({ of }) => of.node === node).map(({ by }) => by);
  return html`
    ${facts(
      ['Scope', row.scope],
      ['Kind', row.kind === 'unbound' ? 'unbound: made with new, so no scope closes it' : kindOf(row)],
      ['Shadows', row.shadows && `the binding in ${row.shadows}`],
      ['Shadowed in', `${shadowedIn.slice(0, MOST_LISTED).join(', ')} ${rest(shadowedIn)}`.trim()],
    )}
    ${peek && section(row.state === 'failed' ? 'Error' : 'Value', html`<pre>${peek.text(FULL)}</pre>`)}
    ${section('Injected by', links(askers, context, 'Nothing seen.'))} ${injected(node, context)}
    ${
      states.length
        ? section(
            'Recent states',
            html`<ol class="states">
              ${states
                .toReversed()
                .map(
                  ({ time, value, cause }) =>
                    html`<li>
                      <time>${clockTime(time)}</time><code>${cause && html`<b>${cause}</b> → `}${value}</code>
                    </li>`,
                )}
            </ol>`,
          )
        : nothing
    }
  `;
}

const dataList = (data: readonly DataRow[]) =>
  html`<ul class="states data">
    ${data.map(
      ({ key, status, peek }) =>
        html`<li>
          <code><b>${key}</b></code> ${status && chip(`deferred: ${status}`, DEFERRED_TONES[status])}
          <code>${peek?.text()}</code>
        </li>`,
    )}
  </ul>`;

function scopeBody(row: ScopeRow, context: ViewContext) {
  const { scopes, injections } = context.survey;
  const askers = new Map(
    injections.filter(({ by }) => by.node.startsWith(`${row.id}:`)).map(({ by }) => [by.node, by]),
  );
  const bindings = row.bindings.map((binding) => ({ ...binding, node: binding.id, scope: stateOf(binding) }));
  return html`
    ${facts(
      ['Route', row.route],
      ['URL', row.url],
      ['Parent', scopes.find(({ id }) => id === row.parent)?.name],
      ['Children', String(row.children.length)],
      ['Reloaded', row.reloads ? plural(row.reloads, 'time') : undefined],
    )}
    ${row.data?.length ? section('Data', dataList(row.data)) : nothing}
    ${section('Bindings', links(bindings, context, 'None.'))}
    ${askers.size ? section('Elements, guards and hooks', links([...askers.values()], context, '')) : nothing}
  `;
}

/** The title, status and body for what is selected, if that is still there. */
function describe(context: ViewContext): [string, unknown, unknown] | undefined {
  const { survey, selected } = context;
  for (const scope of selected ? survey.scopes : []) {
    if (scope.id === selected) return [scope.name, chip(scope.status), scopeBody(scope, context)];
    const row = scope.bindings.find(({ id }) => id === selected);
    if (row) return [row.label, chip(stateOf(row)), bindingBody(row, context)];
  }
  const asker = survey.injections.find(({ by }) => by.node === selected)?.by;
  return asker && [asker.label, nothing, [facts(['Runs in', asker.scope]), injected(asker.node, context)]];
}

/** The pane beside the tree and the graph. */
export function renderDetails(context: ViewContext): TemplateResult {
  const [title, status, body] = describe(context) ?? [];
  const deselect = ({ currentTarget }: Event) => {
    // The button is about to go, and would take the focus with it.
    (currentTarget as Element)
      .closest('.split')
      ?.querySelector<HTMLElement>('[tabindex="0"]')
      ?.focus({ preventScroll: true });
    context.select(undefined);
  };
  return html`<div class="details ${body ? '' : 'vacant'}" role="group" aria-label="Details" tabindex="0">
    ${
      body
        ? html`<div class="heading">
              <h2>${title}</h2>
              ${status} ${iconButton('close', 'Clear the selection', deselect)}
            </div>
            ${body}`
        : context.selected
          ? emptyState('It has closed', 'What was selected is no longer alive.')
          : emptyState(
              'Nothing selected',
              'Select a scope to outline it, or an instance to see why it is alive.',
            )
    }
  </div>`;
}
