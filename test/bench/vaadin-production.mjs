// On localhost Vaadin takes itself to be in development, and sends usage statistics. Import this before it.
globalThis.Vaadin = { developmentMode: false };
