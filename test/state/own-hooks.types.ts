import { Bloc, type BlocHooks, type Change, Cubit, PersistedCubit, sequential } from 'scopeway/state';

// Under noImplicitOverride, a subclass may give these names any kind, signature and visibility.
export class Unrelated extends Bloc<string, number> {
  onChange = 5;
  private onError(code: number, detail: string): string {
    return `${code} ${detail}`;
  }
  protected get onEvent(): boolean {
    return !!this.onError(1, '');
  }
  readonly onTransition?: () => void;
  async onDone(): Promise<Date> {
    return Promise.resolve(new Date());
  }
}

export class Form extends Cubit<string> {
  protected onChange(text: string): void {
    this.emit(text);
  }
}

export class Hooked extends Bloc<'add', number> implements BlocHooks<'add', number> {
  onChange({ next }: Change<number>): void {
    next.toFixed();
  }
  // @ts-expect-error The events are strings.
  onEvent(event: number): void {
    event.toFixed();
  }
}

Bloc.defaultTransformer = sequential();
new Bloc<'add', number>(0, { transformer: sequential() });

new PersistedCubit(0, { key: 'count', version: 2, migrate: Number, storage: sessionStorage }).emit(1);
// @ts-expect-error It must give a number.
new PersistedCubit(0, { key: 'count', version: 2, migrate: String });
