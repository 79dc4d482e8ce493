import { expect } from '@open-wc/testing';
import { blocTest, collect, createTestScope } from 'scopeway/testing';
import { ATLAS, fakeApi } from '../app/test-support.js';
import type { Api } from '../network/api.js';
import { SearchBloc } from './search-bloc.js';

const scopeWith = (search: Api['search']) =>
  createTestScope({ bindings: [SearchBloc], overrides: [fakeApi({ search })] });

describe('SearchBloc', () => {
  it('searches once for a burst of typing', async () => {
    await using scope = scopeWith(() => Promise.resolve([ATLAS]));
    await blocTest({
      build: () => scope.get(SearchBloc),
      act: (bloc) => ['a', 'at', 'atl '].forEach((text) => bloc.add({ type: 'typed', text })),
      expect: [
        { status: 'searching', text: 'atl', books: [] },
        { status: 'found', text: 'atl', books: [ATLAS] },
      ],
      timeout: 10_000,
    });
  });

  it('turns a failure into a state', async () => {
    await using scope = scopeWith(() => Promise.reject(new Error('down')));
    await blocTest({
      build: () => scope.get(SearchBloc),
      act: (bloc) => bloc.add({ type: 'typed', text: 'atlas' }),
      expect: [
        { status: 'searching', text: 'atlas', books: [] },
        { status: 'failed', text: 'atlas', message: 'down' },
      ],
      timeout: 10_000,
    });
  });

  it('aborts a search that a newer one replaces, and the last when its scope closes', async () => {
    const signals: AbortSignal[] = [];
    const scope = scopeWith((_text, signal) => new Promise(() => signals.push(signal)));
    const bloc = scope.get(SearchBloc);
    const states = collect(bloc);
    for (const [index, text] of ['atlas', 'ballads'].entries()) {
      bloc.add({ type: 'typed', text });
      await states.waitFor(index + 1, { timeout: 10_000 });
    }
    expect(signals.map(({ aborted }) => aborted)).to.deep.equal([true, false]);

    await scope.dispose();
    expect(signals[1]?.aborted).to.equal(true);
  });
});
