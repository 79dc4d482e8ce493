import { Bind } from 'scopeway/core';
import { apiBindings } from '../api/bindings.js';
import { AuthCubit } from '../auth/auth-cubit.js';
import { TokenStore } from '../auth/token-store.js';
import { ToastCubit } from './toast-cubit.js';

export const appBindings = [apiBindings, TokenStore, Bind.singleton(AuthCubit), Bind.singleton(ToastCubit)];
