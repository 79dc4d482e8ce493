import { bindingsOf, factoryMethod, injectable, lazySingleton, page, singleton } from 'scopeway/annotations';
import { token } from 'scopeway/di';

abstract class Store {
  abstract read(): string;
}
const Url = token<string>('Url');

@lazySingleton({ as: Store, dispose: (store) => store.read() })
export class Disk {
  read = () => '';
}

// @ts-expect-error It is not a Store.
@lazySingleton({ as: Store })
export class Unrelated {}

@singleton()
export class Private {
  private constructor() {}
  @factoryMethod static create() {
    return new Private();
  }
}
bindingsOf([Private, Store]);

// @ts-expect-error A factory has no instance to keep.
injectable({ keepAlive: true });

export class ThirdParty {
  @singleton({ as: Url }) static field = '/api';
  @singleton({ as: Url, async: true }) static method() {
    return Promise.resolve('/api');
  }
  // @ts-expect-error A number is not a string.
  @singleton({ as: Url }) static wrongField = 1;
  // @ts-expect-error A number is not a string.
  @singleton({ as: Url }) static wrongMethod() {
    return 1;
  }
}

// @ts-expect-error A page needs a path.
page({});
