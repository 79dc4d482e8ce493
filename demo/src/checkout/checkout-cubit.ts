import { Cubit, inject } from 'scopeway';
import { CurrentUser } from '../account/user.js';
import { CartCubit } from '../cart/cart-cubit.js';
import { Api } from '../network/api.js';
import { OrderStore } from '../orders/order-store.js';
import { type Address, type Delivery, type Order, newOrderId } from '../orders/order.js';

export const DELIVERIES = [
  { id: 'post', name: 'Standard post', note: 'Three to five working days', price: 0 },
  { id: 'courier', name: 'Bicycle courier', note: 'Tomorrow, weather permitting', price: 450 },
] as const satisfies Delivery[];

export interface Draft {
  readonly address: Address;
  readonly delivery: Delivery;
  readonly status: 'untouched' | 'edited' | 'placed';
}

/** The order being put together, which all the steps share. */
export class CheckoutCubit extends Cubit<Draft> {
  #api = inject(Api);
  #cart = inject(CartCubit);
  #orders = inject(OrderStore);
  #customer = inject(CurrentUser).name;
  /** The same for every attempt, which is what makes retrying safe. */
  #orderId = newOrderId();

  constructor() {
    const address = { name: inject(CurrentUser).name, street: '', town: '', postcode: '' };
    super({ address, delivery: DELIVERIES[0], status: 'untouched' });
  }

  get hasAddress(): boolean {
    return Object.values(this.state.address).every((line) => line.trim());
  }

  get hasUnsavedWork(): boolean {
    return this.state.status === 'edited';
  }

  editAddress(change: Partial<Address>) {
    this.emit({ ...this.state, address: { ...this.state.address, ...change }, status: 'edited' });
  }

  chooseDelivery(delivery: Delivery) {
    this.emit({ ...this.state, delivery, status: 'edited' });
  }

  async submit(signal: AbortSignal): Promise<Order> {
    const { address, delivery } = this.state;
    const order: Order = {
      id: this.#orderId,
      customer: this.#customer,
      placedAt: Date.now(),
      status: 'packing',
      cart: this.#cart.state,
      address,
      delivery,
    };
    await this.#api.submitOrder(order, signal);
    await this.#orders.save(order);
    this.#cart.clear();
    this.emit({ ...this.state, status: 'placed' });
    return order;
  }
}
