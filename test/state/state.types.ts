import { LitElement } from 'lit';
import { BehaviorSubject, type Observable } from 'rxjs';
import {
  Bloc,
  ChangeNotifier,
  Cubit,
  type Snapshot,
  ValueNotifier,
  WatchController,
  Watching,
  WatchingElement,
  createOnce,
  debounce,
  derive,
  readinessOf,
  sequential,
  token,
} from 'scopeway';
import { Command, RetryableCommand, exponentialBackoff, renderResult } from 'scopeway/commands';
import { blocTest } from 'scopeway/testing';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(..._: Same<Actual, Expected> extends true ? [] : [never]): void;
};

class Cart extends Cubit<string[]> {}
class Model extends ChangeNotifier {
  title = '';
}
class Plain {
  field = 1;
}
declare const ticks: Observable<number>;
declare const lines: AsyncGenerator<string>;

export class Page extends WatchingElement {
  override render() {
    typeOf(this.watch(Cart)).is<string[]>();
    typeOf(this.watch(Cart, { name: 'saved' })).is<string[]>();
    typeOf(this.watch(Cart, (ids) => ids.length)).is<number>();
    typeOf(this.watch(Model, (model) => model.title)).is<string>();
    typeOf(this.watch(token<ValueNotifier<Date>>('Now'))).is<Date>();
    typeOf(this.watch(Promise.resolve(1))).is<Snapshot<number>>();
    typeOf(this.watch(ticks)).is<Snapshot<number>>();
    typeOf(this.watch(new BehaviorSubject('a'))).is<Snapshot<string>>();
    typeOf(this.watch(lines)).is<Snapshot<string>>();
    typeOf(this.watch(readinessOf(Plain)).status).is<'waiting' | 'ready' | 'error'>();
    typeOf(createOnce(this, 'model', () => new Model())).is<Model>();
    this.listen(Cart, (ids) => typeOf(ids).is<string[]>());
    this.listen(
      Cart,
      (ids) => ids.length,
      (count) => typeOf(count).is<number>(),
    );
    // @ts-expect-error Plain cannot be watched.
    this.watch(Plain);
  }
}

export class Mixed extends Watching(LitElement) {
  static override styles = [];
  cart: Cart = this.get(Cart);
  count: number = new WatchController(this).watch(Cart, (ids) => ids.length);
}

type Event = { type: 'typed'; text: string } | { type: 'cleared' };
export class Search extends Bloc<Event, string> {
  constructor() {
    super('');
    this.on('typed', (event, emit) => emit(event.text), { transformer: debounce(1, sequential()) });
    this.on('cleared', (_, emit) => emit.forEach(ticks, (tick) => tick.toFixed()));
    // @ts-expect-error There is no such event.
    this.on('pasted', () => {});
  }
}

class Typed {
  text = '';
}
new Bloc<Typed | Plain, string>('').on(Typed, (event, emit) => emit(event.text));
typeOf(derive([new Cart([]), new ValueNotifier(1)], (ids, n) => ids.length * n).value).is<number>();

const load = Command.createAsync((id: number) => Promise.resolve({ id }), { initialValue: null });
typeOf(load.value).is<{ id: number } | null>();
typeOf(Command.createAsync(() => Promise.resolve(1)).value).is<number | undefined>();
typeOf(Command.createAsync(() => Promise.resolve(['a']), { initialValue: [] }).value[0]).is<
  string | undefined
>();
typeOf(Command.createSync((n: number) => n, { initialValue: 0 }).value).is<number>();
Command.createSync(() => {}).run();
// @ts-expect-error The parameter is a number.
load.run('7');
typeOf(new RetryableCommand(load, { onRetry: exponentialBackoff() }).value).is<{ id: number } | null>();
new RetryableCommand(load, { onRetry: (_, id) => (id > 1 ? { param: id - 1 } : 'give-up') });
renderResult(load.results.value, { data: (item) => item?.id, running: () => 'wait', error: () => null });
void blocTest({ build: () => new Search(), act: (bloc) => bloc.add({ type: 'cleared' }), expect: [''] });
