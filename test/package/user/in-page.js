import { tour } from './tour.js';

globalThis.tour = tour;
