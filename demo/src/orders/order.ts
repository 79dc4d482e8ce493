import type { Cart, Extra } from '../cart/cart.js';

export type Address = Readonly<Record<'name' | 'street' | 'town' | 'postcode', string>>;

export interface Delivery extends Extra {
  readonly note: string;
}

export interface Order {
  readonly id: string;
  readonly customer: string;
  readonly placedAt: number;
  readonly status: 'packing' | 'sent';
  readonly cart: Cart;
  readonly address: Address;
  readonly delivery: Delivery;
}

export const newOrderId = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(4)), (byte) => byte.toString(16).padStart(2, '0'))
    .join('')
    .toUpperCase();

export const formatAddress = ({ name, street, town, postcode }: Address) =>
  `${name}, ${street}, ${town} ${postcode}`;
