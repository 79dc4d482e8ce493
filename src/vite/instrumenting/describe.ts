import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { CellInfo, Code, Manifest, Use } from '../../hot/manifest.js';
import { AT_TOP, type Node } from './names.js';
import { partsIn } from './parts.js';
import type { Link, Outline, Statement } from './read-module.js';
import { type Span, spanOf } from './read-statement.js';

/** A module as Vite is about to compile it. */
export interface Source {
  readonly id: string;
  readonly root: string;
  readonly text: string;
  /** The ids of the app's own modules that it imports, by specifier. */
  readonly ids: ReadonlyMap<string, string | undefined>;
}

const hashOf = (text: string) =>
  createHash('sha256').update(text.replace(/\r\n?/g, '\n')).digest('base64url').slice(0, 11);

/** Every specifier that {@link describe} needs the id of. */
export const specifiersIn = ({ statements, imports, exports, stars }: Outline): Set<string> =>
  new Set([
    ...stars,
    ...[...imports.values(), ...exports.values()].flatMap((link) =>
      typeof link === 'string' ? [] : link.source,
    ),
    ...statements
      .flatMap((each) => [each, ...each.settings])
      .flatMap(({ fetches }) => fetches.flatMap(({ source, isPrefix }) => (isPrefix ? [] : source))),
  ]);

/** A module's manifest, and the node of each of its parts. */
export function describe(outline: Outline, source: Source): { manifest: Manifest; parts: Node[] } {
  const { statements, imports, obstacle } = outline;
  const { id, root, text, ids } = source;
  const keys = keysOf(statements, text);
  const owners = new Map(statements.flatMap((each) => each.declares.map((name) => [name, keys.get(each)])));

  function linked({ source, name }: Link): Use | undefined {
    const target = ids.get(source);
    return target ? [target, name] : undefined;
  }

  function useOf(name: string): Use | undefined {
    const link = imports.get(name);
    return owners.get(name) ?? (link && linked(link));
  }

  function fetched({ source, isPrefix }: Span['fetches'][number]): Use | undefined {
    // Where an alias leads is not known here, so such a glob stands for the whole app.
    const start = source.startsWith('.') ? posix.dirname(id) : source.startsWith('/') ? root : undefined;
    const target = isPrefix ? (start ? posix.join(start, source) : root) : ids.get(source);
    return target ? [target, isPrefix ? '**' : '*', 1] : undefined;
  }

  const codeOf = ({ node, names, fetches }: Span, own = text.slice(node.start, node.end)): Code => ({
    hash: hashOf(own),
    uses: [...[...names].map(useOf), ...fetches.map(fetched)].filter((use) => use !== undefined),
  });

  const lineStarts = [...text.matchAll(/\n/g)].map(({ index }) => index);
  function cellOf(statement: Statement): CellInfo {
    const { kind, declares, settings, callEnds, makes, hasGlob } = statement;
    const key = keys.get(statement) as string;
    const { hash, uses } = codeOf(statement, ownText(statement, text) + (hasGlob ? Math.random() : ''));
    // What sets a variable, or a property of a class, is part of its making.
    const makers = statements.filter(({ assigns, amends }) =>
      declares.some((name) => assigns.has(name) || amends === name),
    );
    const last = settings.at(-1)?.node.start ?? 0;
    const leads = last && settings.every(({ isLater }) => !isLater) && callEnds.every((end) => end > last);
    return {
      key,
      kind,
      hash,
      line: lineStarts.findLastIndex((start) => start < startOf(statement)) + 2,
      uses: [...uses, ...makers.map((each) => keys.get(each) as string)].filter((use) => use !== key),
      ...(callEnds.length > 0 && { calls: 1 }),
      ...(makes && { makes: 1 }),
      ...(settings.length > 0 && { settings: settings.map((each) => codeOf(each)) }),
      ...(leads && { leadsWithSettings: 1 }),
    };
  }

  const exports: Record<string, Manifest['exports'][string]> = Object.create(null) as never;
  for (const [name, target] of outline.exports) {
    const isOwn = typeof target === 'string' && owners.has(target);
    const use = typeof target === 'string' ? useOf(target) : linked(target);
    if (use && !(obstacle && isOwn)) exports[name] = { use, ...(isOwn && { local: target }) };
  }
  const known = {
    id,
    file: id.startsWith('\0') ? id.slice(1) : posix.relative(root, id),
    exports,
    stars: outline.stars.flatMap((each) => ids.get(each) ?? []),
  };
  if (obstacle) {
    const all = statements.flatMap((each) => [each, ...each.settings]).flatMap((each) => codeOf(each).uses);
    const uses = all.filter((use) => typeof use !== 'string');
    const cell = { key: '', kind: 'effect', line: 1, hash: hashOf(text), uses } as const;
    return { manifest: { ...known, cells: [cell], parts: [], whole: obstacle }, parts: [] };
  }

  const parts = statements.flatMap(({ node, kind, settings }) => [
    ...(kind === 'effect' || kind === 'variable' || settings.length ? [] : partsIn(node)),
    ...settings.flatMap((each) => partsIn(each.node)),
  ]);
  const manifest = {
    ...known,
    cells: statements.map(cellOf),
    parts: parts.map((node) => codeOf(spanOf(node, AT_TOP))),
  };
  return { manifest, parts };
}

/** Decorators may stand before `export`, and the parser leaves those outside both nodes. */
export const startOf = ({ outer, node }: Statement): number =>
  Math.min(outer.start, ...('decorators' in node ? (node.decorators ?? []) : []).map(({ start }) => start));

/** A statement's text, without the settings that can be changed while it stays. */
function ownText(statement: Statement, text: string): string {
  let [own, from] = ['', startOf(statement)];
  for (const { node, isLater } of statement.settings) {
    if (isLater) continue;
    own += text.slice(from, node.start);
    from = node.end;
  }
  return (own + text.slice(from, statement.outer.end)).replace(/^export\s+/, '');
}

function keysOf(statements: readonly Statement[], text: string): Map<Statement, string> {
  const taken = new Set<string>();
  return new Map(
    statements.map((statement) => {
      let key = statement.declares.join(', ') || `#${hashOf(ownText(statement, text))}`;
      while (taken.has(key)) key += '+';
      taken.add(key);
      return [statement, key];
    }),
  );
}
