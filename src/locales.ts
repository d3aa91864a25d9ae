export { de } from './errors/locales/de.js';
export { en } from './errors/locales/en.js';
export { es } from './errors/locales/es.js';
export { fr } from './errors/locales/fr.js';
