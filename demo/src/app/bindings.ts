import { Bind } from 'scopeway';
import { AuthCubit } from '../account/auth-cubit.js';
import { SavedUser } from '../account/saved-user.js';
import { SavedCart } from '../cart/saved-cart.js';
import { Catalogue } from '../catalogue/catalogue.js';
import { LeakSwitch } from '../lab/leak-switch.js';
import { Api } from '../network/api.js';
import { Network } from '../network/network.js';

/** What lives as long as the app. The first page waits for the catalogue, behind the splash. */
export const appBindings = [
  Network,
  Api,
  Bind.singletonAsync(Catalogue, (scope) => Catalogue.fetch(scope.get(Api), scope.signal)),
  Bind.singleton(AuthCubit),
  SavedUser,
  SavedCart,
  LeakSwitch,
];
