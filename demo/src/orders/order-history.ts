import { Cubit, inject } from 'scopeway';
import { postConstruct, singleton } from 'scopeway/annotations';
import { CurrentUser } from '../account/user.js';
import { OrderStore } from './order-store.js';
import type { Order } from './order.js';

/** The signed-in shopper's orders. The module waits for `load`, so its pages never see it empty by mistake. */
@singleton()
export class OrderHistory extends Cubit<readonly Order[]> {
  #store = inject(OrderStore);
  #user = inject(CurrentUser);

  constructor() {
    super([]);
  }

  @postConstruct
  async load() {
    this.emit((await this.#store.all()).filter((order) => order.customer === this.#user.name));
  }
}
