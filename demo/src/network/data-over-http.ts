import { Bind } from 'scopeway';
import { FetchData } from './api.js';

export const dataOverHttp = Bind.value(FetchData, (path, signal) =>
  fetch(`${import.meta.env.BASE_URL}data/${path}`, { signal }),
);
