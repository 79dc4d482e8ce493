import { expect } from '@open-wc/testing';
import { Scope, inject } from 'scopeway/di';
import { Cubit, ValueNotifier, dispatchState } from 'scopeway/state';
import { errorOf, flush, reportedDuring } from '../support/async.js';

class Auth extends Cubit<string> {
  constructor() {
    super('ada');
  }
}

class Cart extends Cubit<number> {
  heard: string[] = [];
  onUser(user) {
    this.heard.push(user);
  }
}

describe('dispatchState', () => {
  let app: Scope;
  const start = (options?) =>
    app.run(() => dispatchState(inject(Auth), (bloc: any, user) => bloc.onUser?.(user), options));
  const newCart = (parent = app) => parent.child({ bindings: [Cart] }).get(Cart);
  beforeEach(() => (app = new Scope({ bindings: [Auth] })));
  afterEach(() => app.dispose());

  it('tells blocs made earlier and later the current state, then each change', async () => {
    const earlier = [newCart(), new Cart(0)];
    start();
    const carts = [...earlier, newCart(), new Cart(0)];
    await flush();
    app.get(Auth).emit('');
    for (const cart of carts) expect(cart.heard).to.eql(['ada', '']);
  });

  it('sends only changes without replay', async () => {
    start({ replay: false });
    const cart = newCart();
    await flush();
    app.get(Auth).emit('');
    expect(cart.heard).to.eql(['']);
  });

  it('sends a change at once, and only once, to a bloc that was just made', async () => {
    start();
    const cart = newCart();
    app.get(Auth).emit('');
    expect(cart.heard).to.eql(['']);
    await flush();
    expect(cart.heard).to.eql(['']);
  });

  it('waits for a constructor that changes the state itself', async () => {
    class Eager extends Cubit<number> {
      signedIn = inject(Auth).emit('grace');
      heard: string[] = [];
      onUser = (user) => this.heard.push(user);
    }
    start({ replay: false });
    const eager = app.child({ bindings: [Eager] }).get(Eager);
    await flush();
    expect(eager.heard).to.eql(['grace']);
  });

  it('tells a closed bloc nothing more', async () => {
    start();
    const cart = newCart();
    cart.close();
    app.get(Auth).emit('');
    await flush();
    expect(cart.heard).to.eql([]);
  });

  it('reaches blocs above its scope, but not those of another app', async () => {
    const [above, foreign] = [newCart(), newCart(new Scope())];
    dispatchState(new ValueNotifier('x'), (bloc: any, user) => bloc.onUser?.(user), { scope: app.child() });
    await flush();
    expect([above.heard, foreign.heard]).to.eql([['x'], []]);
  });

  it('ends with its scope, or when stopped', async () => {
    const [source, scope, cart] = [new ValueNotifier('x'), app.child(), newCart()];
    const deliver = (bloc, user) => bloc.onUser?.(user);
    scope.run(() => dispatchState(source, deliver));
    dispatchState(source, deliver)();
    await scope.dispose();
    source.value = 'y';
    await flush();
    expect(cart.heard).to.eql([]);
  });

  it('reports a failing listener and reaches the rest', async () => {
    start({ replay: false });
    const [broken, cart] = [newCart(), newCart()];
    broken.onUser = () => {
      throw 'boom';
    };
    expect(await reportedDuring(() => app.get(Auth).emit(''))).to.eql(['boom']);
    expect(cart.heard).to.eql(['']);
  });

  it('refuses a token in place of an instance', async () => {
    expect((await errorOf(() => dispatchState(Auth as any, () => {}))).code).to.equal('invalid-argument');
  });
});
